//! Large grammars: those that fit, and those that do not.

use ysc_runtime::tables::Grammar;
use ysc_tablegen::{LimitError, Options, generate};

use crate::support::grammar;

/// A grammar whose LR(0) automaton has more than `2 ^ size` states.
fn exponential(size: usize) -> Grammar {
    let starts: Vec<String> = (0..size).map(|rule| format!("r{rule}")).collect();
    let mut text = format!("s: {};", starts.join(" | "));
    for rule in 0..size {
        let others = (0..size).filter(|&other| other != rule);
        let others: String = others.map(|other| format!("A{other} r{rule} | ")).collect();
        text += &format!("r{rule}: {others} B{rule};");
    }
    grammar(&text)
}

#[test]
fn too_many_states_are_an_error_that_names_the_limit() {
    let mut options = Options::default();
    options.limits.states = 500;
    let error = generate(&exponential(20), &options).unwrap_err();
    assert_eq!(error.to_string(), "the grammar exceeds the limit of 500 parser states");
}

#[test]
fn the_limit_on_states_is_exact() {
    let (grammar, mut options) = (exponential(3), Options::default());
    options.limits.states = generate(&grammar, &options).unwrap().parser().states.len();
    assert!(generate(&grammar, &options).is_ok());
    options.limits.states -= 1;
    assert!(generate(&grammar, &options).is_err());
}

#[test]
fn too_much_work_is_an_error_that_names_the_limit() {
    let mut options = Options::default();
    options.limits.steps = 100_000;
    assert_eq!(generate(&exponential(20), &options).unwrap_err(), LimitError::Steps(100_000));
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    let chain: String = (0..30_000).map(|rule| format!("r{rule}: r{};", rule + 1)).collect();
    let grammar = grammar(&format!("s: r0 X; {chain} r30000: | X"));
    let conflicts = generate(&grammar, &Options::default()).unwrap().conflicts();
    assert_eq!(conflicts[0].notes(&grammar)[0], "example: • X");
}

#[test]
fn keywords_as_names_cost_a_sum_and_not_a_product() {
    let keywords: Vec<String> = (0..1000).map(|index| format!("K{index}")).collect();
    let statements: Vec<String> = keywords.iter().map(|word| format!("{word} name name")).collect();
    let grammar =
        grammar(&format!("s: {}; name: {}", statements.join(" | "), keywords.join(" | ")));
    let mut options = Options::default();
    // There are two million transitions.
    options.limits.steps = 1_000_000;
    assert!(generate(&grammar, &options).unwrap().parser().deterministic);
}
