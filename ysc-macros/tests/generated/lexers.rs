use ysc_macros::grammar;
use ysc_runtime::typed::ParseErrorKind;

grammar! {
    mod strings;
    grammar {
        tokens { NUMBER of u32 | TEXT of String }
        [<Start>] value -> String:
              n=NUMBER { n.to_string() }
            | QUOTE parts=(TEXT | OPEN value CLOSE)* QUOTE { parts.concat() }
            | quoted=RAW { quoted.trim_matches('`').to_owned() }
    }
    lexer {
        { fn hexadecimal(text: &str) -> Result<u32, std::num::ParseIntError> { u32::from_str_radix(&text[2..], 16) } }

        let digit = ['0'-'9']

        rule code = parse
        | ' '                        { skip }
        | digit+                     { NUMBER }
        | "0x"i (digit | ['a'-'f'])+ { NUMBER(hexadecimal(text)?) }
        | '"'                        { QUOTE; push string }
        | '}'                        { CLOSE; pop }
        | "/*"                       { push comment }
        | '`'                        { more; push raw }

        and string = parse
        | '"'               { QUOTE; pop }
        | "${"              { OPEN; push code }
        | "\\n"             { TEXT("\n".into()) }
        | (_ # ['"' '$' '\\'])+ { TEXT }

        and comment = parse
        | "/*" { push comment }
        | "*/" { pop }
        | _    { skip }

        and raw = parse
        | '`' { RAW; pop }
        | _   { more }
    }
}

#[test]
fn each_pattern_makes_the_payload_in_its_own_way() {
    assert_eq!(["12", "0X1f", "`a b`"].map(|it| strings::parse(it).unwrap()), ["12", "31", "a b"]);
}

#[test]
fn modes_nest() {
    let text = r#"/* a /* b */ " */ "x\n${ "y${ /* } */ 0x10 }" }z""#;
    assert_eq!(strings::parse(text).unwrap(), "x\ny16z");
}

#[test]
fn what_is_never_closed_is_marked_where_it_opens() {
    let error = strings::parse("1 /* a /* b */").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ParseErrorKind::Lexical, 2..4));
}

grammar! {
    mod blocks;
    grammar {
        tokens { NAME of String }
        [<Start>] program: statement+ EOF
        statement -> String: NAME | block
        [<Context("begin" "end" as NAME)>]
        block: "begin" inner=statement* "end" { format!("{inner:?}") }
    }
    lexer { rule token = parse | ' ' { skip } | ['a'-'z']+ { NAME(text.to_uppercase()) } | eof { EOF } }
}

#[test]
fn a_keyword_outside_its_context_gets_the_payload_of_a_name() {
    assert_eq!(blocks::parse("end begin a end end").unwrap(), ["END", r#"["A"]"#, "END"]);
}
