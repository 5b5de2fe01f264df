//! Random automata against the judge.

use ysc_runtime::engine::parse_flat;
use ysc_runtime::{Automaton, Limits, Report, Verdict};
use ysc_tests::GrammarKind::{Any, Deterministic, Precedence, Skimmed, Universal};
use ysc_tests::InputKind::{Acyclic, Loops};
use ysc_tests::LexerKind::{Letters, Modal, Overlapping};
use ysc_tests::{
    GrammarKind, Input, InputKind, LexerKind, Rng, Subject, assert_forest, assert_report, for_seeds,
};

/// How the inputs of one property came out.
#[derive(Debug, Default)]
struct Tally {
    valid: usize,
    invalid: usize,
    unproved: usize,
    incomplete: usize,
}

/// There is no report where a loop pushes modes in so many ways that the work exceeds its limit.
fn judge(subject: &Subject, input: &Input) -> Option<Report> {
    let mut limits = Limits::default();
    limits.steps = 1_000_000;
    // A search round a loop often has no end, and would only use up a larger budget.
    limits.search_steps = if input.has_loop() { 3_000 } else { 500_000 };
    let (parser, automaton) = (subject.language.parser().with_limits(limits), input.automaton());
    let Ok(parse) = parser.parse(&automaton) else {
        assert!(input.has_loop() && subject.lexer.to_string().contains("push"));
        return None;
    };
    let checked = parser.check(&automaton).unwrap();
    assert_report(subject, input, &checked);
    assert_eq!(parse.report, checked);
    assert_forest(subject, input, &parse);
    if let Ok(flat) = parse_flat(parser, &automaton) {
        assert_eq!(flat.report, checked);
        assert_eq!(flat.forest.tree_count(), parse.forest.tree_count());
        assert_forest(subject, input, &flat);
    }
    Some(checked)
}

fn tally(
    seeds: u64,
    (grammar, lexer): (GrammarKind, LexerKind),
    random_input: impl Fn(&Subject, &mut Rng) -> Input,
) -> Tally {
    let mut tally = Tally::default();
    for_seeds(seeds, |rng, notes| {
        let subject = Subject::random(rng, grammar, lexer);
        for _ in 0..3 {
            let input = random_input(&subject, rng);
            *notes = format!("{subject}{input}");
            let Some(report) = judge(&subject, &input) else { continue };
            // Only a loop that pushes modes has more stacks of them than are followed.
            let is_exact = subject.language.tables().parser.deterministic && lexer != Modal;
            assert!(report.complete || !is_exact, "without conflicts all is settled: {report:#?}");
            tally.incomplete += usize::from(!report.complete);
            match report.verdict {
                Verdict::Valid => tally.valid += 1,
                Verdict::Invalid => tally.invalid += 1,
                Verdict::Unproved => tally.unproved += 1,
            }
        }
    });
    println!("{grammar:?}, {lexer:?}: {tally:?}");
    assert!(tally.valid > 0 && tally.invalid > 0, "both verdicts are tried: {tally:?}");
    tally
}

fn woven(seeds: u64, grammar: GrammarKind, lexer: LexerKind, kind: InputKind) -> Tally {
    tally(seeds, (grammar, lexer), |subject, rng| subject.random_input(rng, kind))
}

#[test]
fn branches_are_settled_for_any_grammar() {
    assert_eq!(woven(60, Any, Letters, Acyclic).unproved, 0);
}

#[test]
fn branches_are_settled_under_precedence() {
    assert_eq!(woven(60, Precedence, Letters, Acyclic).unproved, 0);
}

#[test]
fn branches_are_settled_with_lexers_that_back_up() {
    assert_eq!(woven(30, Any, Overlapping, Acyclic).unproved, 0);
    assert_eq!(woven(30, Deterministic, Modal, Acyclic).unproved, 0);
}

#[test]
fn loops_are_settled_without_conflicts() {
    assert_eq!(woven(30, Deterministic, Letters, Loops).unproved, 0);
    assert_eq!(woven(15, Deterministic, Overlapping, Loops).unproved, 0);
}

#[test]
fn loops_are_mostly_proved_or_refuted_with_conflicts() {
    for (grammar, lexer) in [(Any, Letters), (Precedence, Letters), (Any, Modal)] {
        let tally = woven(15, grammar, lexer, Loops);
        assert!(10 * tally.unproved < tally.valid + tally.invalid, "{tally:?}");
    }
}

#[test]
fn a_value_that_is_only_skimmed_is_never_proved() {
    assert!(woven(30, Skimmed, Letters, Acyclic).unproved > 0);
    assert!(woven(10, Skimmed, Letters, Loops).unproved > 0);
}

#[test]
fn every_path_is_cut_by_longest_match() {
    for (seeds, lexer, kind) in [
        (30, Overlapping, Acyclic),
        (30, Overlapping, Loops),
        (30, Modal, Acyclic),
        (8, Modal, Loops),
    ] {
        tally(seeds, (Universal, lexer), |subject, rng| subject.random_graph(rng, kind, 2));
    }
}

#[test]
fn longest_match_backs_up_far_across_edges() {
    for lexer in [Overlapping, Modal] {
        tally(15, (Universal, lexer), |subject, rng| subject.random_graph(rng, Acyclic, 50));
    }
}

#[test]
fn copies_of_an_input_get_its_verdict() {
    for kind in [Acyclic, Loops] {
        for_seeds(15, |rng, notes| {
            let subject = Subject::random(rng, Deterministic, Letters);
            let inputs = [0, 1].map(|_| subject.random_input(rng, kind));
            *notes = format!("{subject}{}\n{}", inputs[0], inputs[1]);
            let [many, one] = inputs.map(|input| input.automaton());
            let is_valid = |input: &Automaton| {
                subject.language.parser().check(input).unwrap().verdict == Verdict::Valid
            };
            let copies = std::iter::repeat_n(&many, 30);
            let all = Automaton::union(copies.chain([&one]), Default::default()).unwrap();
            assert_eq!(is_valid(&all), is_valid(&many) && is_valid(&one));
        });
    }
}
