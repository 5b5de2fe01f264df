use ysc_grammar::Status;

use crate::support::{Compiled, problems, rules};

#[test]
fn all_mistakes_are_reported_at_once() {
    let compiled = rules(
        "s: expresion | loop | broken | t<A>\nexpression: A\nloop: loop B\nbroken: (A\nt<a b>: a\nloop: C loop",
    );
    assert_eq!(
        compiled.problems(),
        [
            "2:4: no rule is named `expresion`",
            "2:32: the template `t` takes 2 arguments, but is given 1",
            "4:1: the rule `loop` derives nothing",
            "6:1: expected `|` or `)`, found `t`",
            "7:1: the rule `loop` is defined twice",
        ]
    );
    assert_eq!(compiled.notes()[0], "did you mean `expression`?");
    assert_eq!(compiled.outcome.status, Status::Invalid);
}

#[test]
fn a_broken_grammar_still_has_its_tokens() {
    let grammar = rules("s: A missing 'b'").outcome.grammar;
    assert_eq!((grammar.tokens.len(), grammar.rules.len()), (2, 0));
}

#[test]
fn only_the_cause_is_said_to_derive_nothing() {
    assert_eq!(problems("s: s X | a\na: B b\nb: (C b)+"), ["4:1: the rule `b` derives nothing"]);
    assert_eq!(problems("s: list<s>\nlist<x>: x+"), ["2:1: the rule `s` derives nothing"]);
}

#[test]
fn unused_rules_are_checked_warned_of_and_dropped() {
    assert_eq!(
        problems("s: A\nt: t B\n_u: v"),
        [
            "3:1: the rule `t` derives nothing",
            "3:1: warning: no start rule reaches `t`",
            "4:5: no rule is named `v`",
        ]
    );
    let grammar = rules("s: A\nt: 'word'").grammar();
    assert_eq!((grammar.tokens.len(), grammar.definitions.len()), (1, 1));
}

#[test]
fn definitions_that_follow_one_another_are_alternatives_as_in_yacc() {
    assert_eq!(problems("s: s A\ns: B"), ["3:1: warning: the rule `s` is defined twice"]);
    assert_eq!(rules("s: s A\ns: B").bnf(), ["s: s A | B"]);
}

#[test]
fn a_grammar_needs_a_start_rule() {
    assert_eq!(Compiled::text("s: A", &[]).problems()[0], "1:1: the grammar has no start rule");
    assert_eq!(Compiled::text("", &[]).problems(), ["the grammar has no start rule"]);
}

#[test]
fn conjunctive_and_boolean_operators_are_refused_by_name() {
    assert_eq!(
        problems("s: A & !B | C || D"),
        [
            "2:6: conjunction (`&`) is not supported",
            "2:8: negation (`!`) is not supported",
            "2:15: shuffle (`||`) is not supported",
        ]
    );
}

#[test]
fn a_syntax_error_gives_one_message_in_the_terms_of_yard() {
    let mut wrong = Vec::new();
    for (text, message) in [
        ("s: A | | B", "2:8: expected an alternative, found `|`"),
        ("s: A |\nt: B", "3:1: expected an alternative, found `t`"),
        ("s: A )", "2:6: expected an item, `|` or the next rule, found `)`"),
        ("s: [A", "2:6: expected an item, `|` or `]`, found the end of the file"),
        ("s A", "2:3: expected `:`, found `A`"),
        ("s: A $", "2:6: expected an item, `|` or the next rule, found `$`"),
        ("s: A { x } B", "2:12: expected `|` or the next rule, found `B`"),
        ("s: A { x } b=B", "2:12: expected `|` or the next rule, found `b`"),
        ("s: x= | B", "2:7: expected a token or a rule, found `|`"),
        ("s: A { '}' ", "2:6: this `{` is never closed"),
        ("s: t (* B", "2:6: this comment is never closed"),
        ("s: 'a\nt: s", "2:4: this quote is not closed on its line"),
        ("s: ''", "2:4: a literal cannot be empty"),
        ("s: A*[3..2]", "2:5: the lower bound is above the upper one"),
        ("S: A", "2:1: `S` is the name of a token, not of a rule"),
        ("[<Skin>] s: A", "2:3: `Skin` is not an attribute of rules"),
        ("s: A %prec B", "2:12: B has no precedence"),
        ("s: A\n%left A\n%right A", "4:8: the precedence of A is declared twice"),
        ("s: A\n%token A", "3:1: expected an item, `|` or the next rule, found `%token`"),
        ("s: t; { code } t: A", "2:8: this code is between two rules"),
    ] {
        if problems(text) != [message] {
            wrong.push((text, problems(text)));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
