//! Actions as specs for FsLex itself have them.

use crate::support::{lex, link, link_with, messages};

fn lex_with_action(action: &str) -> String {
    let linked = link(&format!("rule token = parse 'a' {{ {action} }} | 'b' {{ B }}"));
    assert_eq!(linked.messages, [""; 0], "{action}");
    linked.lex("ab")
}

#[test]
fn the_usual_ways_to_skip_are_understood() {
    let new_line = "lexbuf.EndPos <- lexbuf.EndPos.NextLine; token lexbuf";
    let others = ["newline lexbuf\n token lexbuf", "token lexbuf (* why *)", "(token lexbuf)"];
    for action in ["None", "skip", "()", "", "token lexbuf", new_line].into_iter().chain(others) {
        assert_eq!(lex_with_action(action), "B<b>", "{action}");
    }
}

#[test]
fn the_usual_ways_to_make_a_token_are_understood() {
    let plain = ["A", "A 0", "A(lexeme lexbuf)", "Parser.A", "Token::A", "A <| lexeme lexbuf"];
    let wrapped = ["A(gr) |> Some", "Some A", "Some(A(1, 2))", "lexeme lexbuf |> int |> A"];
    for action in plain.into_iter().chain(wrapped) {
        assert_eq!(lex_with_action(action), "A<a> B<b>", "{action}");
    }
}

#[test]
fn the_usual_ways_to_fail_are_understood() {
    for action in [r#"failwithf "bad %s" <| lexeme lexbuf"#, "raise (Bad 1)", r#"panic!("no")"#] {
        assert_eq!(lex_with_action(action), "!<a> B<b>", "{action}");
    }
}

#[test]
fn a_called_rule_returns_with_its_token() {
    let spec = r#"rule token = parse 'x' { X } | '\'' { clear(); text lexbuf }
                  and text = parse
                  | "''" { text lexbuf } | '\'' { TEXT(string buffer) }
                  | eof { failwith "unclosed" } | _ { text lexbuf }"#;
    assert_eq!(lex(spec, "'x''x'x'x"), "TEXT<'x''x'> X<x> !<'x>");
    assert_eq!(messages(spec), ["1:39 warning: this statement is never run"]);
}

/// Checks a spec in which `(` and `)` are nested comments.
fn assert_nests(open: &str, deeper: &str, close: &str, same: &str) {
    let linked = link(&format!(
        "rule token = parse 'a' {{ A }} | '(' {{ {open} }}
         and comment n = parse '(' {{ {deeper} }} | ')' {{ {close} }} | _ {{ {same} }}"
    ));
    assert_eq!(linked.lex("a(a(a)a(()))a(a)a"), "A<a> A<a> A<a>", "{close}");
    assert_eq!(linked.lex("a(()"), "A<a> !<>", "{close}");
}

#[test]
fn comments_nest_by_recursion() {
    let again = "comment lexbuf; comment lexbuf";
    assert_nests("comment lexbuf; token lexbuf", again, "()", "comment lexbuf");
}

#[test]
fn comments_nest_by_an_argument() {
    for close in [
        "if n = 1 then token lexbuf else comment (n - 1) lexbuf",
        "if n > 1 then comment (n-1) lexbuf else token lexbuf",
    ] {
        assert_nests("comment 1 lexbuf", "comment (n + 1) lexbuf", close, "comment n lexbuf");
    }
}

#[test]
fn comments_nest_by_a_variable_and_other_variables_do_not_count() {
    let close = "decr d\n if !d = 0 then\n token lexbuf\n else\n keep(); comment lexbuf";
    let same = "incr characters; comment lexbuf";
    assert_nests("d := 1; comment lexbuf", "incr d; comment lexbuf", close, same);
    let (grow, close) = (
        "d <- d + 1; comment lexbuf",
        "d <- d - 1; if d > 0 then comment lexbuf else token lexbuf",
    );
    assert_nests(grow, grow, close, same);
}

#[test]
fn a_nested_block_may_be_one_token() {
    let spec = "rule token = parse 'a' { A } | '{' { block 1 lexbuf }
                and block n = parse
                | '{' { block (n + 1) lexbuf }
                | '}' { if n = 1 then BLOCK(text) else (block (n - 1) lexbuf) }
                | _ { block n lexbuf }";
    assert_eq!(lex(spec, "{a{{}a}}a{}"), "BLOCK<{a{{}a}}> A<a> BLOCK<{}>");
}

#[test]
fn a_depth_that_starts_elsewhere_than_it_ends_is_refused() {
    let spec = "rule t = parse '(' { c 2 lexbuf }
                and c n = parse ')' { if n = 1 then t lexbuf else c (n - 1) lexbuf }";
    assert_eq!(messages(spec), ["1:22 error: the depth that `c` counts must start at 1"]);
}

#[test]
fn looking_up_a_literal_gives_the_grammars_literal_or_an_error() {
    let spec = r#"rule t = parse
                  | '+' { getLiteral id lexbuf "+" }
                  | _ { match genLiteral c c with Some t -> t | None -> failwith "no" }"#;
    let linked = link_with(spec, &["+", ","]);
    assert_eq!((linked.lex("+,;").as_str(), linked.messages), ("'+'<+> ','<,> !<;>", vec![]));
}
