//! Random sets of bracketed words, and what their paths hold, worked out one path at a time without the parser.

use std::collections::BTreeSet;
use std::fmt::Debug;

use fastrand::Rng;
use ysc_automata::Label;
use ysc_runtime::Automaton;

/// Each accepts exactly the balanced texts. The first is unambiguous, the second gives every text a cyclic forest,
/// and the third has no bracket beside its partner.
pub const GRAMMARS: [&str; 3] = [
    "s: item*  item: WORD | 'ab' | '(' s ')' | '[' s ']'",
    "s: s s | WORD | 'ab' | '(' s ')' | '[' s ']' | { () }",
    "s: [item s]  item: WORD | 'ab' | open s close | start ']'  open: '('  close: ')'  start: '[' s",
];

pub const LEXER: &str = "rule token = parse | ' ' { skip } | ['a' 'b']+ { WORD }";

/// An abstract string in which most values are balanced, and many brackets have several partners.
/// It is short and has few loops, so that its paths can be listed.
pub fn small_notation(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    loop {
        let notation = notation(&mut rng, 3);
        let characters: usize = notation.split('"').skip(1).step_by(2).map(str::len).sum();
        if characters <= 14 && notation.matches(['*', '+']).count() <= 2 {
            return notation;
        }
    }
}

fn notation(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return format!(
            "{:?}",
            ["a", "b", "ab", "a ", " ", "()", "[b]", "a", ")", "("][rng.usize(..10)]
        );
    }
    let [one, other] = [(); 2].map(|()| {
        let depth = rng.usize(..depth);
        notation(rng, depth)
    });
    match rng.usize(..9) {
        0 | 1 => format!("{one} {other}"),
        2 => format!("{{{one}, {other}}}"),
        3 => format!("({one})*"),
        4 => format!(r#""(" {{{one} ")", {other} "b)"}}"#),
        5 => format!(r#"{{"(", "[", "a["}} {one} {{")", "]"}}"#),
        6 => format!(r#"("(")* {one} (")")+"#),
        7 => format!(r#"{{"[", }} "[" {one} "]" {{"]", }}"#),
        _ => format!(r#""[" {one} ("][")* "]""#),
    }
}

/// The characters of one path, as their offsets in the notation.
pub struct Path<'n> {
    pub notation: &'n [u8],
    pub offsets: Vec<usize>,
}

impl Path<'_> {
    fn characters(&self) -> impl Iterator<Item = (u8, usize)> {
        self.offsets.iter().map(|&offset| (self.notation[offset], offset))
    }

    /// The name and the offsets of each token.
    pub fn tokens(&self) -> Vec<(String, Vec<usize>)> {
        let is_letter = |&offset: &usize| self.notation[offset].is_ascii_alphabetic();
        let pieces = self.offsets.chunk_by(|a, b| is_letter(a) && is_letter(b));
        let token = |offsets: &[usize]| {
            let text: String = offsets.iter().map(|&it| char::from(self.notation[it])).collect();
            let is_word = is_letter(&offsets[0]) && text != "ab";
            let name = if is_word { "WORD".to_owned() } else { format!("'{text}'") };
            (text != " ").then(|| (name, offsets.to_vec()))
        };
        pieces.filter_map(token).collect()
    }

    /// The pairs and the brackets that are left open, unless a bracket closes nothing.
    pub fn brackets(&self) -> Option<(Vec<[usize; 2]>, Vec<usize>)> {
        let (mut pairs, mut open) = (Vec::new(), Vec::new());
        for (c, offset) in self.characters() {
            match c {
                b'(' | b'[' => open.push(offset),
                b')' | b']' => {
                    let left =
                        open.pop().filter(|&it| (self.notation[it] == b'(') == (c == b')'))?;
                    pairs.push([left, offset]);
                }
                _ => {}
            }
        }
        Some((pairs, open))
    }

    pub fn is_correct(&self) -> bool {
        self.brackets().is_some_and(|(_, open)| open.is_empty())
    }
}

/// The accepting paths with at most `longest` characters.
fn paths<'n>(notation: &'n str, input: &Automaton, longest: usize) -> Vec<Path<'n>> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![(input.start(), Vec::new())]);
    let mut paths = Vec::new();
    while let Some((state, offsets)) = pending.pop() {
        if offsets.len() > longest || !seen.insert((state.index(), offsets.clone())) {
            continue;
        }
        for edge in input.edges(state) {
            let more =
                if matches!(edge.label, Label::Text(_)) { edge.origin.range() } else { 0..0 };
            pending.push((edge.to, offsets.iter().copied().chain(more).collect()));
        }
        if input.is_accepting(state) {
            paths.push(Path { notation: notation.as_bytes(), offsets });
        }
    }
    paths
}

/// `found` is exactly what `of_path` gives for all paths together. Longer and longer paths are listed until they have
/// shown all of it: none may show anything else.
#[track_caller]
pub fn assert_enumerated<T: Ord + Debug>(
    notation: &str,
    found: &BTreeSet<T>,
    of_path: impl Fn(&Path<'_>) -> Vec<T>,
) {
    let input = Automaton::from_notation(notation).unwrap();
    let mut shown = BTreeSet::new();
    let first = if notation.contains(['*', '+']) { 7 } else { notation.len() };
    for longest in (first..).step_by(2).take(9) {
        shown = paths(notation, &input, longest).iter().flat_map(&of_path).collect();
        if !shown.is_subset(found) || shown == *found {
            break;
        }
    }
    assert_eq!(*found, shown, "{notation}");
}
