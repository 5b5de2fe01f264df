use ysc_highlighting::Highlighting;

use crate::{CALC, colours, language, pairs};

#[test]
fn colours_are_guessed_from_what_the_lexer_matches_whatever_the_names() {
    let lexer = r#"rule token = parse
        | "long" [' ' '\t']+ "int" { INT } | ['a'-'z']+ { A } | '-'? ['0'-'9']+ { B } | '"' [^ '"']* '"' { C }
        | '@' ['a'-'z']+ { D } | "<>" | "!=" { E } | ';' { F }"#;
    let language = language("s: (INT | A | B | C | D | E | F | 'if' | '+' | ',')*", lexer);
    assert_eq!(
        colours(&language, &Highlighting::guess(&language), "INT A B C D E F 'if' '+' ',' INVALID"),
        "keyword name number string parameter operator punctuation keyword operator punctuation invalid"
    );
}

#[test]
fn without_a_lexer_the_names_decide() {
    let grammar = format!("{CALC} | IF STRING_LITERAL ENDIF | OPEN_LIST IDENT CLOSE_LIST");
    let language = language(&grammar, "");
    let guess = Highlighting::guess(&language);
    assert_eq!(
        colours(&language, &guess, "NUMBER POW LBRACE IF STRING_LITERAL IDENT"),
        "number operator punctuation keyword string name"
    );
    assert_eq!(pairs(&language, &guess), ["IF ENDIF", "LBRACE RBRACE", "OPEN_LIST CLOSE_LIST"]);
}

#[test]
fn only_what_the_grammar_puts_around_something_is_a_pair() {
    let grammar =
        "s: 'do' s 'done' | '[|' s '|]' | '<b>' s '</b>' | 'ltrim' s 'rtrim' | 'begin' | 'end'
                    | s '<' s | s '>' s | s '<' '>' s";
    let language = language(grammar, "rule token = parse | ' ' { skip }");
    let expected = ["'<b>' '</b>'", "'[|' '|]'", "'do' 'done'"];
    assert_eq!(pairs(&language, &Highlighting::guess(&language)), expected);
}

#[test]
fn a_keyword_is_a_name_where_every_tree_takes_it_for_one() {
    let grammar =
        "s: 'get' name ['key' value]  name: IDENT | IDENT '@' 'get' | 'key'  value: name | 'true'";
    let language = language(grammar, "rule token = parse | ' ' { skip } | ['a'-'z']+ { IDENT }");
    let shown = |text| {
        let forest = language.parser().parse_text(text).unwrap().forest;
        let colours = Highlighting::guess(&language).colours(&forest);
        Vec::from_iter(colours.iter().map(|(_, colour)| colour.name())).join(" ")
    };
    assert_eq!(shown("get key key key"), "keyword name keyword name");
    assert_eq!(shown("get a key true"), "keyword name keyword keyword");
    assert_eq!(shown("get a @ get"), "keyword name operator keyword");
    assert_eq!(shown("get key key"), "keyword keyword keyword");
}
