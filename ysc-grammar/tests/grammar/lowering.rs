use ysc_grammar::Grammar;

use crate::support::{Compiled, bnf, problems, rules};

fn levels(grammar: &Grammar) -> Vec<Option<usize>> {
    grammar.productions.iter().map(|it| it.level.map(|level| level.index())).collect()
}

#[test]
fn options_and_small_groups_are_expanded_in_place() {
    assert_eq!(bnf("s: A? (B | C D)"), ["s: B | C D | A B | A C D"]);
    assert_eq!(bnf("s: [A [B]] C"), ["s: C | A C | A B C"]);
}

#[test]
fn equal_expansions_stay_different_trees() {
    assert_eq!(bnf("s: A? A?"), ["s: {} | A | A | A A"]);
}

#[test]
fn a_repetition_is_one_left_recursive_rule_wherever_it_is_written() {
    assert_eq!(
        bnf("s: (A B)* C | (: A B :) D | (A B)+"),
        ["s: C | (A B)+ C | D | (A B)+ D | (A B)+", "(A B)+: A B | (A B)+ A B",]
    );
}

#[test]
fn a_bounded_repetition_counts_up_from_the_left() {
    assert_eq!(
        bnf("s: A*[..2]"),
        ["s: {} | A*[1..1] | A*[2..2]", "A*[1..1]: A", "A*[2..2]: A*[1..1] A"]
    );
    assert_eq!(bnf("s: A*[2..]"), ["s: A*[2..]", "A*[2..]: A*[1..1] A | A*[2..] A", "A*[1..1]: A"]);
    assert_eq!(bnf("s: 2 * A"), bnf("s: A*[2..2]"));
    assert_eq!(rules("s: A*[0..1000]").grammar().productions.len(), 2002);
}

#[test]
fn many_options_give_a_linear_number_of_productions() {
    let items: String = (0..200).map(|index| format!(" T{index}?")).collect();
    let grammar = rules(&format!("s:{items}")).grammar();
    assert_eq!(grammar.productions.len(), 32 + 2 * 195);
    assert!(grammar.rules[1..].iter().all(|rule| rule.hidden));
}

#[test]
fn a_large_group_gets_a_hidden_rule() {
    let group = "A | B | C | D | E | F | G | H | I";
    assert_eq!(
        bnf(&format!("s: ({group}) X")),
        [format!("s: ({group}) X"), format!("({group}): {group}")]
    );
}

#[test]
fn an_inline_rule_is_expanded_however_many_alternatives_it_has() {
    assert_eq!(bnf("s: op X\ninline op: A|B|C|D|E|F|G|H|I").len(), 1);
    assert_eq!(
        problems("s: a\ninline a: X [b]\ninline b: a"),
        ["4:11: an inline rule cannot contain itself"]
    );
}

#[test]
fn inline_rules_that_double_or_chain_stay_small() {
    let chain = |body: &str, length| {
        let links = (0..length)
            .map(|it| format!("inline r{it}: {}\n", body.replace('#', &format!("r{}", it + 1))));
        Compiled::text(&format!("[<Start>] s: r0\n{}r{length}: A", links.collect::<String>()), &[])
            .grammar()
    };
    assert!(chain("# #", 60).productions.len() < 60);
    assert!(chain("#", 5_000).productions.len() < 5_000);
}

#[test]
fn a_production_has_the_precedence_of_its_prec_or_its_last_ranked_token() {
    let text = "e: e ('+' | '*') e | '-' e %prec NEG | '+' e '*' N | N\n%left '+' '-'\n%left '*'\n%precedence NEG";
    let grammar = rules(text).grammar();
    assert_eq!(levels(&grammar), [Some(0), Some(1), Some(2), Some(1), None]);
    assert!(grammar.tokens.iter().all(|token| token.name.to_string() != "NEG"));
}

#[test]
fn a_group_of_operators_is_expanded_even_if_it_is_large() {
    let grammar = rules("e: e (A|B|C|D|E|F|G|H|I|J) e | N\n%left A B C D E F G H I J").grammar();
    assert_eq!(levels(&grammar)[..10], [Some(0); 10]);
}

#[test]
fn a_precedence_that_cannot_be_expanded_is_warned_of() {
    let found = problems(&format!("s: {}\n%left A", "A? ".repeat(11)));
    assert!(
        matches!(&found[..], [only] if only.starts_with("2:34: warning: this is too large")),
        "{found:?}"
    );
}

#[test]
fn a_preference_inside_a_group_stays_inside_it() {
    assert_eq!(bnf("s: A? %prefer | B"), ["s: {} %prefer | A %prefer | B"]);
    assert_eq!(bnf("s: (A %prefer | B) | C"), ["s: (A | B) | C", "(A | B): A %prefer | B"]);
}

#[test]
fn error_is_the_recovery_token_only_where_a_production_has_it() {
    let grammar = rules("s: A | ERROR").grammar();
    assert_eq!(grammar[grammar.recovery.unwrap()].name.to_string(), "ERROR");
    assert_eq!(rules("s: A\n_unused: ERROR\ntokens { ERROR }").grammar().recovery, None);
}
