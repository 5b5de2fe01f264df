//! The reference: values as lists of characters with origins, found by walking every path.

use std::collections::BTreeSet;

use fastrand::Rng;
use ysc_automata::{Automaton, Builder, CharSet, Label, Origin, SizeLimit};

/// `None` is a hole.
pub type Symbol = (Option<char>, Origin);
pub type Word = Vec<Symbol>;
pub type Words = BTreeSet<Word>;

pub const ALPHABET: [char; 4] = ['a', 'b', 'é', 'ß'];

pub fn limit() -> SizeLimit {
    SizeLimit::default()
}

pub fn read(line: &str) -> Automaton {
    Automaton::from_notation(line).unwrap()
}

/// The first values, as they display.
pub fn listed(automaton: &Automaton) -> Vec<String> {
    automaton.values().take(20).map(|value| value.to_string()).collect()
}

/// Runs `check` with each of some seeds, and names the one that fails.
pub fn for_seeds(count: u64, check: impl Fn(&mut Rng) + std::panic::RefUnwindSafe) {
    for seed in 0..count {
        let outcome = std::panic::catch_unwind(|| check(&mut Rng::with_seed(seed)));
        assert!(outcome.is_ok(), "with seed {seed}");
    }
}

pub fn random_text(rng: &mut Rng, longest: usize) -> String {
    (0..rng.usize(..=longest))
        .map(|_| ['a', 'a', 'a', 'b', 'b', 'é', 'ß'][rng.usize(..7)])
        .collect()
}

pub fn random_set(rng: &mut Rng) -> CharSet {
    (0..2).map(|_| ALPHABET[rng.usize(..4)]).collect()
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub loops: bool,
    pub holes: bool,
}

pub const FINITE: Shape = Shape { loops: false, holes: false };
pub const LOOPS: Shape = Shape { loops: true, holes: false };
pub const HOLES: Shape = Shape { loops: false, holes: true };
pub const ANY: Shape = Shape { loops: true, holes: true };

/// A small graph, with useless states, empty edges, and runs that are not as long as their origins.
pub fn random_automaton(rng: &mut Rng, shape: Shape) -> Automaton {
    let mut builder = Builder::new();
    let mut states = vec![builder.start()];
    states.extend((0..rng.usize(1..5)).map(|_| builder.add_state()));
    let last = states.len() - 1;
    let mut ends: Vec<_> = (0..last).map(|from| (from, from + 1)).collect();
    ends.extend((0..rng.usize(..4)).map(|_| (rng.usize(..=last), rng.usize(..=last))));
    let (source, mut offset) = (rng.u32(..), 0);
    for (from, to) in ends.into_iter().filter(|(from, to)| shape.loops || from < to) {
        let (text, set) = (random_text(rng, 3), random_set(rng));
        let label = match rng.u8(..8) {
            0 => Label::Set(&set),
            1 | 2 if shape.holes => Label::Hole,
            _ => Label::Text(&text),
        };
        let length = if rng.u8(..4) == 0 { rng.u32(..4) } else { text.len() as u32 };
        builder.add_edge(
            states[from],
            states[to],
            label,
            Origin::new(source, offset..offset + length),
        );
        offset += length;
    }
    for (index, &state) in states.iter().enumerate() {
        if rng.u8(..10) < if index == last { 9 } else { 2 } {
            builder.accept(state);
        }
    }
    builder.build()
}

/// The ways to read one edge. Of a large set, only the characters of the alphabet.
pub fn readings(label: Label<'_>, origin: Origin) -> Vec<Word> {
    match label {
        Label::Empty => vec![Vec::new()],
        Label::Hole => vec![vec![(None, origin)]],
        Label::Set(set) => {
            let chars: Vec<_> = set.ranges().iter().cloned().flatten().take(20).collect();
            let chars = if chars.len() < 20 { &chars[..] } else { &ALPHABET };
            chars.iter().filter(|&&c| set.contains(c)).map(|&c| vec![(Some(c), origin)]).collect()
        }
        Label::Text(run) => {
            let symbol =
                |(at, c): (usize, char)| (Some(c), origin.part(run.len(), at..at + c.len_utf8()));
            vec![run.char_indices().map(symbol).collect()]
        }
    }
}

/// The values of at most `longest` symbols.
pub fn words_up_to(automaton: &Automaton, longest: usize) -> Words {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(automaton.start(), Word::new())];
    while let Some((state, word)) = pending.pop() {
        if word.len() <= longest && seen.insert((state, word.clone())) {
            for edge in automaton.edges(state) {
                let longer = |more: Word| (edge.to, [word.clone(), more].concat());
                pending.extend(readings(edge.label, edge.origin).into_iter().map(longer));
            }
        }
    }
    seen.into_iter()
        .filter(|(state, _)| automaton.is_accepting(*state))
        .map(|(_, word)| word)
        .collect()
}

/// All values of an automaton without loops.
pub fn words(automaton: &Automaton) -> Words {
    words_up_to(automaton, usize::MAX)
}

pub fn text(word: &[Symbol]) -> String {
    word.iter().map(|(c, _)| c.unwrap_or('…')).collect()
}

pub fn texts(words: &Words) -> BTreeSet<String> {
    words.iter().map(|word| text(word)).collect()
}

/// Each of `left` followed by each of `right`.
pub fn product(left: &Words, right: &Words) -> Words {
    left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect()
}

/// `word` with random text in its holes.
pub fn filled(rng: &mut Rng, word: &[Symbol]) -> String {
    word.iter().map(|(c, _)| c.map_or_else(|| random_text(rng, 3), String::from)).collect()
}

/// Every string over the alphabet of at most `longest` characters.
pub fn all_texts(longest: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for _ in 0..longest {
        let longer = texts.iter().flat_map(|text| ALPHABET.map(|c| format!("{text}{c}")));
        texts = longer.chain([String::new()]).collect();
    }
    texts
}
