use crate::support::{Compiled, bnf, problems, rules, trees};

pub const SIMLANG: &str = "program: statement+
statement: IDENT | block
[<Context('begin' 'end' 'if' 'then' as IDENT)>]
block: 'begin' (statement | 'if' IDENT 'then' statement)* 'end'";

#[test]
fn the_sentence_of_the_paper_has_one_tree() {
    let sentence = "abcd if end then a begin b c if a then e if f then begin g end end end";
    assert_eq!(trees(&rules(SIMLANG).grammar(), sentence), 1);
}

#[test]
fn a_keyword_is_no_name_inside_and_a_hard_opener_is_none_outside() {
    let grammar = rules(SIMLANG).grammar();
    for sentence in ["begin then end", "begin if if then a end", "begin", "a begin b"] {
        assert_eq!(trees(&grammar, sentence), 0, "{sentence}");
    }
}

#[test]
fn a_soft_opener_is_a_name_outside_only() {
    let text = "e: IDENT | IDENT '+' e | q\n[<Context(soft 'from' 'select' as IDENT)>]\nq: 'from' IDENT 'in' e 'select' e";
    let grammar = rules(text).grammar();
    let counts = [
        "from + select",
        "from + from a in b select c",
        "from a in from select c",
        "from a in from b in c select d select e",
    ];
    assert_eq!(counts.map(|sentence| trees(&grammar, sentence)), [1, 1, 0, 1]);
}

#[test]
fn leaving_a_context_returns_to_the_one_that_it_was_entered_from() {
    let text = "a: (IDENT | b)*
[<Context('b' 'bend' 'bkey' as IDENT)>] b: 'b' (IDENT | 'bkey' '!' | c)* 'bend'
[<Context('c' 'cend' 'ckey' as IDENT)>] c: 'c' (IDENT | 'ckey' '!' | b)* 'cend'";
    let grammar = rules(text).grammar();
    assert_eq!(
        trees(&grammar, "c bkey ckey b ckey c b bkey ! bend bkey ckey ! cend bkey ! bend bend"),
        1
    );
    assert_eq!(trees(&grammar, "b c b bend ckey cend bend"), 0);
    assert_eq!(trees(&grammar, "b c cend bkey bend"), 0);
}

#[test]
fn a_context_without_keywords_makes_them_names_again() {
    let text = "s: q\n[<Context('q' 'by' as IDENT)>] q: 'q' (IDENT | round) 'by'\n[<Context>] round: '(' IDENT ')'";
    let grammar = rules(text).grammar();
    assert_eq!([trees(&grammar, "q ( by ) by"), trees(&grammar, "q by by")], [1, 0]);
}

#[test]
fn only_rules_that_depend_on_the_context_are_copied() {
    assert_eq!(
        bnf("s: n x | q\n[<Context(Q K as ID)>] q: Q n x K\nn: NUM\nx: ID"),
        ["s: n x | q", "n: NUM", "x: ID", "q: Q n x K", "ID: ID | K", "x: ID",]
    );
}

#[test]
fn any_word_takes_a_keyword_that_is_a_name_only_once() {
    let text =
        "s: 'go' (IDENT | any_word_except<'q'>) | q\n[<Context('q' 'by' as IDENT)>] q: 'q' 'by'";
    assert_eq!(trees(&rules(text).grammar(), "go by"), 1);
}

#[test]
fn a_way_in_that_misses_the_context_is_an_error() {
    let compiled =
        rules("s: IDENT | q | tail\n[<Context('q' 'by' as IDENT)>] q: 'q' tail\ntail: 'by' IDENT");
    assert_eq!(compiled.problems(), ["4:7: the keyword 'by' is used outside its context"]);
    assert_eq!(compiled.notes(), ["a start rule reaches this without passing through `q`"]);
}

#[test]
fn a_context_cannot_hold_for_only_some_alternatives() {
    assert_eq!(
        problems("s: IDENT\n[<Extend; Context('q' as IDENT)>] s: 'q'"),
        [
            "3:35: `inline`, `Label`, `Skim`, `Reserved` and `Context` hold for a whole rule, not for an extension"
        ]
    );
    assert_eq!(
        problems("s: q\n[<Context('q' as IDENT)>] inline q: 'q' IDENT"),
        ["3:34: `q` cannot be inline"]
    );
}

#[test]
fn declarations_that_cannot_be_meant_are_reported() {
    let declared = |keywords: &str| {
        Compiled::text(
            &format!("[<Context({keywords})>]\nq: 'q' 'by'\n[<Start>] s: ID | NUM | q"),
            &[],
        )
        .problems()
    };
    assert_eq!(declared("'q' soft 'by' as ID"), ["1:20: `q` never begins with 'by'"]);
    assert_eq!(declared("'q' 'bye' as ID"), ["1:15: warning: no rule uses the keyword 'bye'"]);
    assert_eq!(declared("'q' as IDNT"), ["1:11: this is to read as IDNT, which no rule uses"]);
    assert_eq!(
        declared("'q' as 'by', 'by' as ID"),
        ["1:11: this cannot read as 'by', which is a keyword itself"]
    );
    assert_eq!(
        declared("'q' as ID 'q' as NUM"),
        ["1:21: this context lists 'q' twice", "1:21: 'q' cannot read as both NUM and ID"]
    );
    assert_eq!(
        declared("'q'"),
        ["1:11: a context lists its keywords, then `as` and the token that they are outside"]
    );
}
