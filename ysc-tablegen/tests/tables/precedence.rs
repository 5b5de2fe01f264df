//! What precedence removes, and what it leaves.

use ysc_runtime::tables::{END, Grammar, Parser};
use ysc_tablegen::Associativity::{self, Left, Nonassoc, Right};
use ysc_tablegen::{Options, generate};

use crate::support::{grammar, levels, set, token, transitions};

/// Parses with deterministic tables, and brackets each production of several symbols.
fn bracket(grammar: &Grammar, options: &Options, input: &str) -> Option<String> {
    let parser = generate(grammar, options).unwrap().into_parser();
    assert!(parser.deterministic);
    let mut input = input.split(' ').peekable();
    let mut stack = vec![(0, String::new())];
    loop {
        let next = input.peek().map_or(END, |name| token(grammar, name));
        let top = stack.last()?.0;
        let state = &parser.states[top as usize];
        let reduction = state
            .reductions
            .iter()
            .find(|r| r.direct && set(&parser, r.lookaheads).contains(&next));
        if let Some(reduction) = reduction {
            let parts = stack.split_off(stack.len() - reduction.item.dot as usize);
            let text = parts.iter().map(|part| part.1.as_str()).collect::<Vec<_>>().join(" ");
            let rule = grammar.productions[reduction.item.production as usize].rule;
            let target = transitions(&parser, stack.last()?.0)[&grammar.rule_symbol(rule)];
            stack.push((target, if parts.len() > 1 { format!("({text})") } else { text }));
        } else if next == END && state.accepts {
            return Some(stack.pop()?.1);
        } else {
            stack.push((*transitions(&parser, top).get(&next)?, input.next()?.to_owned()));
        }
    }
}

fn prefer_shift() -> Options {
    let mut options = Options::default();
    options.prefer_shift = true;
    options
}

fn tables(grammar: &Grammar, options: &Options) -> Parser {
    generate(grammar, options).unwrap().into_parser()
}

#[test]
fn operators_group_by_level_and_associativity() {
    let grammar = grammar("e: e < e | e + e | e * e | e ^ e | 1");
    let options = levels(&grammar, &[(Nonassoc, "<"), (Left, "+"), (Left, "*"), (Right, "^")]);
    let read = |input| bracket(&grammar, &options, input);
    assert_eq!(read("1 + 1 * 1 + 1").unwrap(), "((1 + (1 * 1)) + 1)");
    assert_eq!(read("1 ^ 1 ^ 1 < 1").unwrap(), "((1 ^ (1 ^ 1)) < 1)");
    assert_eq!(read("1 < 1 < 1"), None);
    assert!(tables(&grammar, &options).pruned);
}

#[test]
fn a_production_has_the_level_of_its_last_token_unless_it_is_given_one() {
    let grammar = grammar("e: - e | e - e | e * e | 1");
    let mut options = levels(&grammar, &[(Left, "-"), (Left, "*")]);
    assert_eq!(bracket(&grammar, &options, "- 1 * 1").unwrap(), "(- (1 * 1))");
    options.production_levels = vec![Some(2)];
    assert_eq!(bracket(&grammar, &options, "- 1 * 1").unwrap(), "((- 1) * 1)");
}

#[test]
fn a_last_token_without_a_level_hides_the_levels_before_it() {
    let grammar = grammar("e: e + X e | 1");
    assert!(!tables(&grammar, &levels(&grammar, &[(Left, "+")])).pruned);
}

#[test]
fn a_level_without_associativity_leaves_the_conflict_with_itself() {
    let grammar = grammar("e: e + e | e * e | 1");
    let options = levels(&grammar, &[(Associativity::None, "+"), (Left, "*")]);
    assert_eq!(generate(&grammar, &options).unwrap().conflict_counts().shift_reduce, 1);
}

#[test]
fn preferring_shift_gives_else_to_the_nearest_if() {
    let grammar = grammar("s: IF s | IF s ELSE s | X");
    assert_eq!(bracket(&grammar, &prefer_shift(), "IF IF X ELSE X").unwrap(), "(IF (IF X ELSE X))");
}

#[test]
fn a_right_nulled_reduction_does_not_bring_back_what_was_removed() {
    let grammar = grammar("s: IF s tail | X; tail: | ELSE s");
    let parser = tables(&grammar, &prefer_shift());
    let reductions = parser.states.iter().flat_map(|state| &state.reductions);
    let nulled: Vec<_> = reductions.filter(|r| (r.item.production, r.item.dot) == (0, 2)).collect();
    assert_eq!(nulled.len(), 1);
    assert_eq!(set(&parser, nulled[0].lookaheads), [END].into());
    assert!(parser.deterministic);
}

#[test]
fn states_that_precedence_cuts_off_are_dropped_with_their_conflicts() {
    let grammar = grammar("s: a + | X + b; a: X; b: Y | Y");
    let options = levels(&grammar, &[(Left, "X +")]);
    assert!(generate(&grammar, &options).unwrap().conflict_counts().is_empty());
    assert_eq!(tables(&grammar, &options).states.len(), 5);
}

#[test]
fn precedence_does_not_choose_among_empty_derivations() {
    let several = grammar("s: o X | X X; o: a | b; a: ; b: ");
    assert!(!tables(&several, &prefer_shift()).pruned);
    let one = grammar("s: o X | X X; o: a; a: ");
    assert!(tables(&one, &prefer_shift()).pruned);
}

#[test]
fn a_reduction_that_can_run_for_ever_is_not_direct_and_never_wins() {
    for (text, endless) in [("s: o s X | Y; o: ", 2), ("s: a X; a: a | Y", 1)] {
        let grammar = grammar(text);
        let mut options = levels(&grammar, &[(Left, "X Y")]);
        options.production_levels = vec![Some(1); 3];
        let generated = generate(&grammar, &options).unwrap();
        let reductions = generated.parser().states.iter().flat_map(|state| &state.reductions);
        let indirect: Vec<u32> =
            reductions.filter(|r| !r.direct).map(|r| r.item.production).collect();
        assert_eq!(indirect, [endless], "{text}");
        assert!(!generated.parser().deterministic, "{text}");
    }
    let cycle = grammar("s: a X; a: a | Y");
    let mut options = levels(&cycle, &[(Left, "X")]);
    options.production_levels = vec![Some(1); 3];
    assert!(!tables(&cycle, &options).pruned);
}

#[test]
fn the_reductions_of_a_skimmed_rule_are_not_direct() {
    let mut grammar = grammar("s: X rest; rest: Y");
    grammar.rules[1].skimmed = true;
    let parser = tables(&grammar, &Options::default());
    for reduction in parser.states.iter().flat_map(|state| &state.reductions) {
        assert_eq!(reduction.direct, reduction.item.production == 0);
    }
    assert!(!parser.deterministic);
}
