//! Random texts against the judge, and the ways through the engine against each other.

use std::cell::Cell;

use ysc_runtime::engine::{Action, Scanner, Step, recognises};
use ysc_runtime::{Automaton, Language, Origin, Parse, TokenKind, Verdict};
use ysc_tests::GrammarKind::{Any, Deterministic, Precedence, Skimmed, Universal};
use ysc_tests::LexerKind::{Letters, Modal, Overlapping};
use ysc_tests::{GrammarKind, Input, LexerKind, Subject, assert_forest, assert_report, for_seeds};

fn for_texts(seeds: u64, kinds: &[(GrammarKind, LexerKind)], property: impl Fn(&Subject, &str)) {
    for &(grammar, lexer) in kinds {
        for_seeds(seeds, |rng, notes| {
            let subject = Subject::random(rng, grammar, lexer);
            for _ in 0..5 {
                let text = subject.random_text(rng);
                *notes = format!("{subject}{text:?}");
                property(&subject, &text);
            }
        });
    }
}

const ALL: [(GrammarKind, LexerKind); 5] = [
    (Any, Letters),
    (Precedence, Letters),
    (Skimmed, Letters),
    (Deterministic, Overlapping),
    (Any, Modal),
];

fn assert_same(a: &Parse<'_>, b: &Parse<'_>) {
    assert_eq!(a.report, b.report);
    assert_eq!(a.forest.tree_count(), b.forest.tree_count());
    if a.forest.tree_count().to_u64().is_some_and(|count| count < 50) {
        let [a, b] = [a, b].map(|parse| {
            let mut trees: Vec<_> = parse.forest.trees().map(|tree| tree.to_string()).collect();
            trees.sort();
            trees
        });
        assert_eq!(a, b);
    }
}

#[test]
fn a_text_gets_the_verdict_and_the_trees_of_the_judge() {
    for_texts(60, &ALL, |subject, text| {
        let (parser, input) = (subject.language.parser(), Input::text(text));
        let mut parse = parser.parse_text(text).unwrap();
        assert_eq!(parser.check_text(text).unwrap(), parse.report);
        parse.report.errors.iter_mut().for_each(|error| error.origin.source += 1);
        assert_report(subject, &input, &parse.report);
        assert_forest(subject, &input, &parse);
    });
}

#[test]
fn a_text_is_the_automaton_with_one_path() {
    for_texts(60, &ALL, |subject, text| {
        let parser = subject.language.parser();
        let automaton = Automaton::text(text, Origin::new(0, 0..text.len() as u32));
        assert_same(&parser.parse_text(text).unwrap(), &parser.parse(&automaton).unwrap());
    });
}

#[test]
fn plain_lr_steps_change_no_result() {
    for_texts(
        60,
        &[(Deterministic, Letters), (Precedence, Letters), (Any, Letters)],
        |subject, text| {
            let mut tables = subject.language.tables().clone();
            tables.parser.deterministic = false;
            let reductions =
                tables.parser.states.iter_mut().flat_map(|state| &mut state.reductions);
            reductions.for_each(|reduction| reduction.direct = false);
            let general = Language::from_tables(tables).unwrap();
            let (fast, general) = (subject.language.parser(), general.parser());
            assert_eq!(fast.check_text(text), general.check_text(text));
            assert_same(&fast.parse_text(text).unwrap(), &general.parse_text(text).unwrap());
        },
    );
}

/// The steps of a plain LR loop that takes these actions at its conflicts.
fn replay(language: &Language, text: &str, choices: &[Action]) -> Vec<Step> {
    let (rows, mut scanner) = (language.rows(), Scanner::new(language, text).unwrap());
    let (mut states, mut steps, mut choices) = (vec![0], Vec::new(), choices.iter());
    for leaf in 0.. {
        let kind = scanner.next_token().kind;
        loop {
            let action = rows.row(states[states.len() - 1]).action(kind);
            match if action == Action::General { *choices.next().unwrap() } else { action } {
                Action::Shift(state) => {
                    states.push(state);
                    break;
                }
                Action::Reduce(production) => {
                    let shape = rows.shape(production);
                    states.truncate(states.len() - shape.length as usize);
                    states.push(rows.row(states[states.len() - 1]).goto(shape.symbol));
                    steps.push(Step::Reduce(production));
                }
                Action::General | Action::Error => return steps,
            }
        }
        steps.push(Step::Leaf(leaf));
    }
    steps
}

#[test]
fn reading_ahead_finds_the_only_tree_and_accepts_no_other_text() {
    let (settled, all) = (Cell::new(0), Cell::new(0));
    for_texts(60, &ALL, |subject, text| {
        let parse = subject.language.parser().parse_text(text).unwrap();
        let is_only =
            parse.report.verdict == Verdict::Valid && parse.forest.tree_count().to_u64() == Some(1);
        let mut choices = Vec::new();
        let found = recognises(subject.language.parser(), text, Some(&mut choices)).unwrap();
        assert!(is_only || !found);
        if found {
            let tree = parse.forest.trees().next().unwrap();
            assert_eq!(replay(&subject.language, text, &choices), tree.derivation().0);
        }
        // The last choice is to accept.
        settled.set(settled.get() + usize::from(found && choices.len() > 1));
        all.set(all.get() + usize::from(is_only && (!found || choices.len() > 1)));
    });
    assert!(settled.get() > 10 && 2 * settled.get() > all.get(), "{settled:?} of {all:?}");
}

#[test]
fn the_longest_match_wins_however_far_the_lexer_backs_up() {
    for lexer in [Overlapping, Modal] {
        for_seeds(100, |rng, notes| {
            let subject = Subject::random(rng, Universal, lexer);
            for rounds in [1, 1, 3, 3, 60, 60] {
                let text: String = (0..6).map(|_| subject.lexer.fragment(rng, rounds)).collect();
                *notes = format!("{subject}{text:?}");
                let mut scanner = Scanner::new(&subject.language, &text).unwrap();
                for wanted in subject.lexer.tokens(&text) {
                    let token = scanner.next_token();
                    assert_eq!((token.kind, token.range()), (wanted.kind, wanted.range));
                }
                assert_eq!(scanner.next_token().kind, TokenKind::END);
            }
        });
    }
}
