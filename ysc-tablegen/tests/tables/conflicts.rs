//! What a report says.

use ysc_tablegen::{Evidence, Options, generate};

use crate::support::grammar;

/// The lines of the report.
fn report(text: &str) -> Vec<String> {
    let grammar = grammar(text);
    let conflicts = generate(&grammar, &Options::default()).unwrap().conflicts();
    let lines = conflicts.iter().flat_map(|c| [vec![c.summary(&grammar)], c.notes(&grammar)]);
    lines.flatten().collect()
}

#[test]
fn the_dangling_else_is_shown_with_the_outer_if_that_it_needs() {
    assert_eq!(
        report("s: IF s | IF s ELSE s | X"),
        [
            "shift/reduce conflict in `s` before ELSE",
            "example: IF IF X • ELSE",
            "read as: IF IF s • ELSE",
            "reduce: `s: IF s •`",
            "shift: `s: IF s • ELSE s`",
            "to give the optional part to the nearest construct, set `prefer = shift` or use `%prec`",
        ]
    );
}

#[test]
fn the_conflicts_of_one_production_are_grouped_but_counted_one_by_one() {
    let text = "e: e + e | e - e | e * e | 1";
    let grammar = grammar(text);
    let generated = generate(&grammar, &Options::default()).unwrap();
    assert_eq!(generated.conflict_counts().to_string(), "9 shift/reduce conflicts");
    assert_eq!(generated.conflicts().len(), 3);
    assert_eq!(
        report(text)[..2],
        ["shift/reduce conflict in `e` before +, - or *", "example: 1 + 1 • +"]
    );
    assert!(report(text).last().unwrap().contains("`%left`"));
}

#[test]
fn a_conflict_that_only_merging_makes_says_so() {
    let lines = report("s: A e C | A f D | B f C | B e D; e: E; f: E");
    assert_eq!(
        lines[..2],
        ["reduce/reduce conflict in `e` and `f` before C or D", "example: A E • C"]
    );
    assert!(lines.last().unwrap().contains("only because LALR(1) merges"));
}

#[test]
fn a_cycle_conflicts_with_the_end_of_the_input() {
    let lines = report("s: s | X");
    assert_eq!(lines[0], "shift/reduce conflict in `s` before the end of the input");
    assert!(lines.contains(&"accept: the input may end here".to_owned()));
    assert!(lines.last().unwrap().contains("derives itself"));
}

#[test]
fn hundreds_of_keywords_make_one_short_entry() {
    let words: Vec<String> = (0..300).map(|index| format!("K{index}")).collect();
    let lines = report(&format!("s: alias name; alias: | name; name: {}", words.join(" | ")));
    assert_eq!(lines[0], "shift/reduce conflict in `alias` before K0, K1, K2, K3, K4 or 295 more");
    assert!(lines.len() <= 10);
}

#[test]
fn an_example_of_exponential_length_is_cut() {
    let doublings: String = (0..100).map(|n| format!("r{n}: r{0} r{0}; ", n + 1)).collect();
    let grammar = grammar(&format!("s: r0 e; {doublings} r100: X; e: Y | Y"));
    let conflicts = generate(&grammar, &Options::default()).unwrap().conflicts();
    assert_eq!((conflicts[0].example.prefix.len(), conflicts[0].example.truncated), (200, true));
    assert!(conflicts[0].notes(&grammar)[0].starts_with("example: … X X"));
}

#[test]
fn a_search_that_runs_out_of_steps_says_so() {
    let grammar = grammar(&format!("s: X{}", " | X".repeat(300)));
    let mut options = Options::default();
    options.limits.steps = 100_000;
    let conflicts = generate(&grammar, &options).unwrap().conflicts();
    assert_eq!(conflicts[0].example.evidence, Evidence::Unknown);
    assert!(conflicts[0].notes(&grammar).concat().contains("ran out of steps"));
}
