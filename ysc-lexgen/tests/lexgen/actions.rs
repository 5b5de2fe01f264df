//! Actions in ysc's own words: tokens, payloads and modes.

use crate::support::{lex, link};

#[test]
fn comments_nest_with_push_and_pop() {
    let spec = r#"rule t = parse 'a' { A } | "/*" { push comment }
                  and comment = parse "/*" { push comment } | "*/" { pop } | _ { skip }"#;
    assert_eq!(lex(spec, "a/* a /* a */ a */a"), "A<a> A<a>");
    assert_eq!(lex(spec, "a/* /* */"), "A<a> !<>");
}

#[test]
fn interpolation_returns_to_the_string_that_it_is_in() {
    let spec = r#"rule code = parse
                  | 'x' { X } | '"' { OPEN; push string } | '{' { L; push code } | '}' { R; pop }
                  and string = parse
                  | '"' { CLOSE; pop } | "${" { HOLE; push code } | [^ '"' '$']+ { TEXT }"#;
    let expected = r#"OPEN<"> TEXT<x> HOLE<${> L<{> R<}> OPEN<"> CLOSE<"> R<}> CLOSE<"> X<x>"#;
    assert_eq!(lex(spec, r#""x${{}""}"x"#), expected);
}

#[test]
fn more_keeps_text_for_the_next_token() {
    let spec = "rule t = parse '<' { more; enter tag }
                and tag = parse '>' { TAG; enter t } | '<' { error } | _ { more }";
    assert_eq!(lex(spec, "<ab><c"), "TAG<<ab>> !<<c>");
    assert_eq!(lex(spec, "<a<b>"), "!<<a<> TAG<b>>");
    assert_eq!(link(spec).spec.unwrap().tokens()[0].only_lexeme, None);
}

#[test]
fn payloads_header_and_footer_are_kept_as_written() {
    let spec = link(
        r##"{ use std::fmt; /* } */ const A: &str = r#"}""#; fn f<'a>(_: &'a str) {} }
           rule t = parse
           | 'a' { A(lexeme.replace('}', ")")) } | 'b' { A(gr) |> Some } | 'c' { A(gr) } | 'd' { A }
           { fn g() {} }"##,
    );
    let spec = spec.spec.unwrap();
    let payloads: Vec<_> =
        spec.payloads().iter().map(|it| (it.tag, it.code.text.as_str(), it.is_lexeme)).collect();
    assert_eq!(payloads, [(1, r#"lexeme.replace('}', ")")"#, false), (2, "gr", true)]);
    assert!(spec.header().unwrap().text.ends_with("str) {} "));
    assert_eq!(spec.footer().unwrap().text, " fn g() {} ");
}

#[test]
fn a_token_knows_its_text_if_that_is_fixed() {
    let spec =
        r#"rule t = parse ['a' 'A'] ['s' 'S'] { AS } | '+' { OP } | '-' { OP } | ';' { SEMI }"#;
    let spec = link(spec).spec.unwrap();
    let texts = spec.tokens().iter().map(|token| token.only_lexeme.as_ref());
    let texts: Vec<_> = texts.map(|it| it.map(|it| (it.text.as_str(), it.ignore_case))).collect();
    assert_eq!(texts, [Some(("as", true)), None, Some((";", false))]);
}
