use crate::support::{bnf, problems, rules};

#[test]
fn an_instance_is_made_once_and_named_as_written() {
    assert_eq!(
        bnf("s: list<A ','> list<A, ','>\nlist<x sep>: x | list<x sep> sep x"),
        ["s: list<A, ','> list<A, ','>", "list<A, ','>: A | list<A, ','> ',' A",]
    );
}

#[test]
fn arguments_may_be_any_expressions() {
    assert_eq!(
        bnf("s: two<two<(A | B)>> two<C?>\ntwo<x>: x x"),
        [
            "s: two<two<(A | B)>> two<C?>",
            "two<two<(A | B)>>: two<(A | B)> two<(A | B)>",
            "two<C?>: {} | C | C | C C",
            "two<(A | B)>: A A | A B | B A | B B",
        ]
    );
}

#[test]
fn a_template_may_be_an_argument() {
    assert_eq!(
        bnf("s: apply<round A>\napply<f x>: f<x>\nround<x>: '(' x ')'"),
        ["s: apply<round, A>", "apply<round, A>: round<A>", "round<A>: '(' A ')'",]
    );
}

#[test]
fn a_parameter_hides_a_rule_or_a_token() {
    assert_eq!(bnf("s: t<A B>\nt<s T>: s T")[1], "t<A, B>: A B");
}

#[test]
fn the_number_of_arguments_is_checked() {
    assert_eq!(
        problems("s: t<A B> | t | s<A> | A<B>\nt<x>: x"),
        [
            "2:4: the template `t` takes 1 argument, but is given 2",
            "2:13: the template `t` takes 1 argument, but is given 0",
            "2:17: `s` is not a template",
            "2:24: `A` is a token, not a template",
        ]
    );
    assert_eq!(problems("s<x>: x"), ["2:1: a template cannot be a start rule"]);
}

#[test]
fn any_word_except_takes_the_words_that_are_left() {
    let text = "s: 'if' 'do' '+' NUM any_word_except<reserved 'do'>\nreserved: 'if' | ('goto' | more)\nmore: 'of'\n[<Extend>] s: 'then' 'of'";
    let grammar = rules(text).grammar();
    assert_eq!(grammar.to_string().lines().nth(1), Some("any_word_except<reserved, 'do'>: 'then'"));
    let goto = grammar.tokens.iter().find(|token| token.label == "`goto`").unwrap();
    assert!(!goto.required);
    assert!(grammar.definitions.iter().all(|it| it.name != "reserved"));
}

#[test]
fn any_token_except_takes_declared_tokens_too_but_never_error() {
    let text = "s: '(' until<')'>* ')' | ERROR\nuntil<end>: any_token_except<end>\ntokens { TEXT }";
    assert_eq!(bnf(text).last().unwrap(), "any_token_except<end>: '(' | TEXT");
}

#[test]
fn exceptions_are_single_tokens_and_leave_something() {
    assert_eq!(
        problems("s: 'a' any_word_except<r>\nr: A B"),
        ["2:8: the exceptions of `any_word_except` are tokens, or plain choices of tokens"]
    );
    assert_eq!(
        problems("s: any_word_except<'a'>"),
        ["2:4: this `any_word_except` has nothing left to accept"]
    );
}
