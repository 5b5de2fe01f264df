//! Application and composition, against running a transducer on one value at a time.

use std::collections::BTreeSet;

use fastrand::Rng;
use ysc_automata::{Automaton, CharSet, Label, Origin, Output, Transducer};

use crate::model::*;

const STATES: usize = 3;

/// An edge reads one character of a set, a run, or nothing.
struct Rule {
    from: usize,
    to: usize,
    set: Option<CharSet>,
    run: String,
    output: Output<'static>,
}

impl Rule {
    fn input(&self) -> Label<'_> {
        self.set.as_ref().map_or(Label::Text(&self.run), Label::Set)
    }
}

/// Every state but the second accepts. Edges that read nothing form no cycle.
fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    let outputs =
        [Output::Copy, Output::Copy, Output::Empty, Output::Text("b"), Output::Text("éa")];
    let rules = (0..9).map(|_| Rule {
        from: rng.usize(..STATES),
        to: rng.usize(..STATES),
        set: rng.bool().then(|| random_set(rng)),
        run: random_text(rng, 2),
        output: outputs[rng.usize(..outputs.len())],
    });
    rules.filter(|rule| rule.input() != Label::Text("") || rule.from < rule.to).collect()
}

fn transducer(rules: &[Rule]) -> Transducer {
    let mut transducer = Transducer::new();
    let states = [transducer.start(), transducer.add_state(), transducer.add_state()];
    transducer.accept(states[0]);
    transducer.accept(states[2]);
    for rule in rules {
        transducer.add_edge(states[rule.from], states[rule.to], rule.input(), rule.output);
    }
    transducer
}

fn run(rules: &[Rule], word: &[Symbol]) -> Words {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(0, 0, Word::new())];
    while let Some((state, at, written)) = pending.pop() {
        if !seen.insert((state, at, written.clone())) {
            continue;
        }
        for rule in rules.iter().filter(|rule| rule.from == state) {
            let rest = text(&word[at..]);
            let end = match &rule.set {
                Some(set) if rest.starts_with(|c| set.contains(c)) => at + 1,
                None if rest.starts_with(&rule.run) => at + rule.run.chars().count(),
                _ => continue,
            };
            let origin = word[..end].last().map_or(Origin::default(), |symbol| symbol.1);
            let more = match rule.output {
                Output::Copy => word[at..end].to_vec(),
                Output::Text(text) => text.chars().map(|c| (Some(c), origin)).collect(),
                _ => Vec::new(),
            };
            pending.push((rule.to, end, [written.clone(), more].concat()));
        }
    }
    seen.into_iter()
        .filter(|(state, at, _)| *state != 1 && *at == word.len())
        .map(|end| end.2)
        .collect()
}

#[test]
fn a_transducer_writes_for_a_set_what_it_writes_for_each_value() {
    for_seeds(500, |rng| {
        let (rules, input) = (random_rules(rng), random_automaton(rng, FINITE));
        let expected: Words = words(&input).iter().flat_map(|word| run(&rules, word)).collect();
        assert_eq!(words(&transducer(&rules).apply(&input, limit()).unwrap()), expected);
    });
}

#[test]
fn a_composition_does_what_its_parts_do_in_turn() {
    for_seeds(500, |rng| {
        let (first, second) = (random_rules(rng), random_rules(rng));
        let input = read(&format!("{:?} [ab]", random_text(rng, 2)));
        let middle: Words = words(&input).iter().flat_map(|word| run(&first, word)).collect();
        let expected: Words = middle.iter().flat_map(|word| run(&second, word)).collect();
        let both = transducer(&first).compose(&transducer(&second), limit()).unwrap();
        assert_eq!(words(&both.apply(&input, limit()).unwrap()), expected);
    });
}

#[test]
fn a_transducer_that_knows_no_holes_covers_every_filling() {
    for_seeds(200, |rng| {
        let (rules, input) = (random_rules(rng), read(r#""a" ? "b""#));
        let mut passing = Transducer::new();
        let state = passing.start();
        passing.accept(state);
        passing.add_edge(state, state, Label::Set(&CharSet::all()), Output::Copy);
        passing.add_edge(state, state, Label::Hole, Output::Copy);
        let plain = transducer(&rules);
        let variants =
            [passing.compose(&plain, limit()), plain.compose(&passing, limit()), Ok(plain)];
        let results = variants.map(|variant| variant.unwrap().apply(&input, limit()).unwrap());
        let value = words(&read(&format!(r#""a{}b""#, random_text(rng, 3))));
        for written in texts(&run(&rules, value.first().unwrap())).iter().take(10) {
            assert!(results.iter().all(|result| result.contains(written)));
        }
    });
}

/// Each path, with `<n>` for a mark.
fn marked_paths(automaton: &Automaton) -> BTreeSet<String> {
    let mut paths = BTreeSet::new();
    let mut pending = vec![(automaton.start(), String::new())];
    while let Some((state, path)) = pending.pop() {
        for edge in automaton.edges(state) {
            let mark = automaton.mark(edge.id).map(|mark| format!("<{mark}>")).unwrap_or_default();
            let longer = |word: Word| (edge.to, format!("{path}{mark}{}", text(&word)));
            pending.extend(readings(edge.label, edge.origin).into_iter().map(longer));
        }
        paths.extend(automaton.is_accepting(state).then_some(path));
    }
    paths
}

/// Marks the longest runs of digits with 0 and each `+` with 1, and drops spaces.
fn lexer() -> Transducer {
    let digits = CharSet::new(['0'..='9']);
    let mut lexer = Transducer::new();
    let start = lexer.start();
    let [number, after_number, plus] = [(); 3].map(|()| lexer.add_state());
    lexer.add_edge(start, number, Label::Set(&digits), Output::Copy);
    lexer.add_edge(number, number, Label::Set(&digits), Output::Copy);
    lexer.add_edge(number, after_number, Label::Empty, Output::Mark(0));
    lexer.add_edge(plus, start, Label::Empty, Output::Mark(1));
    for between in [start, after_number] {
        lexer.accept(between);
        lexer.add_edge(between, plus, Label::Text("+"), Output::Copy);
        lexer.add_edge(between, start, Label::Text(" "), Output::Empty);
    }
    lexer
}

#[test]
fn a_lexer_is_a_transducer_that_marks_tokens() {
    let tokens = lexer().apply(&read(r#""1" {"2", " 3", "x"} "+4""#), limit()).unwrap();
    let expected = ["12<0>+<1>4<0>", "1<0>3<0>+<1>4<0>"].map(String::from).into();
    assert_eq!(marked_paths(&tokens), expected);
    assert_eq!(marked_paths(&tokens.trim()), expected);
}

#[test]
fn a_composition_keeps_the_marks_of_both_parts() {
    let twice = lexer().compose(&lexer(), limit()).unwrap();
    let tokens = twice.apply(&read(r#""1 2""#), limit()).unwrap();
    assert_eq!(marked_paths(&tokens), ["1<0>2<0><0>".to_string()].into());
}
