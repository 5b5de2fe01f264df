use ysc_highlighting::{Colour, Highlighting, new_xml, updated_xml};

use crate::{CALC, colours, language, pairs};

/// The file of A. Ivanov, "Support of string-embedded languages in IDE".
const PAPER: &str = r#"<?xml version="1.0"?>
<SyntaxDefinition name="CalcHighlighting">
  <Tokens color="OVERRIDES_ATTRIBUTE">
    <Token> LBRACE </Token>
    <Token> RBRACE </Token>
  </Tokens>
  <Tokens color="CONSTANT_IDENTIFIER_ATTRIBUTE">
    <Token> NUMBER </Token>
  </Tokens>
  <Tokens color="OPERATOR_IDENTIFIER_ATTRIBUTE">
    <Token> DIV </Token>
    <Token> MINUS </Token>
    <Token> MULT </Token>
    <Token> PLUS </Token>
    <Token> POW </Token>
  </Tokens>
  <Matched>
    <Pair>
      <Left> LBRACE </Left>
      <Right> RBRACE </Right>
    </Pair>
  </Matched>
</SyntaxDefinition>
"#;

/// Each as `line:column message`.
fn mistakes(xml: &str) -> Vec<String> {
    let error = Highlighting::from_xml(&language(CALC, ""), "h.xml", xml).unwrap_err();
    let each = error.diagnostics().iter().map(|mistake| {
        let place = error.sources().line_column(mistake.span.unwrap());
        format!("{}:{} {}", place.line, place.column, mistake.message)
    });
    each.collect()
}

#[test]
fn the_papers_file_loads_and_needs_no_update() {
    let calc = language(CALC, "");
    let loaded = Highlighting::from_xml(&calc, "h.xml", PAPER).unwrap();
    assert_eq!(colours(&calc, &loaded, "LBRACE NUMBER POW"), "punctuation constant operator");
    assert_eq!(pairs(&calc, &loaded), ["LBRACE RBRACE"]);
    assert_eq!(updated_xml(&calc, "h.xml", PAPER).unwrap(), PAPER);
}

#[test]
fn a_new_file_lists_the_colours_and_loads_as_the_guess_whatever_its_tokens() {
    let language =
        language(r"s: '<' s '>' | '&' | ']]>' | '<!--' | '\n' | '\u{1}' | ' ' | 'é'", "");
    let xml = new_xml(&language, "a\"<&\u{1}");
    let comment = xml.split_once("-->").unwrap().0;
    for colour in Colour::all() {
        assert!(
            comment.contains(colour.name()) && Colour::from_name(colour.name()) == Some(colour)
        );
    }
    let loaded = Highlighting::from_xml(&language, "h.xml", &xml).unwrap();
    let guess = Highlighting::guess(&language);
    assert!(language.token_kinds().all(|kind| loaded.colour(kind) == guess.colour(kind)));
    assert_eq!(pairs(&language, &loaded), ["'<' '>'"]);
    assert_eq!(updated_xml(&language, "h.xml", &xml).unwrap(), xml);
}

#[test]
fn what_a_file_leaves_out_is_guessed() {
    let calc = language(CALC, "");
    let load = |xml| Highlighting::from_xml(&calc, "h.xml", xml).unwrap();
    let bare = load("<SyntaxDefinition/>");
    assert_eq!((&*colours(&calc, &bare, "NUMBER"), pairs(&calc, &bare).len()), ("number", 1));
    assert!(pairs(&calc, &load("<SyntaxDefinition><Matched/></SyntaxDefinition>")).is_empty());
}

#[test]
fn an_update_only_adds_and_a_pair_that_was_taken_out_stays_out() {
    let larger = language(&format!("{CALC} | '[' IDENT ']'"), "");
    let (start, end) = (PAPER.find("<Pair>").unwrap(), PAPER.find("</Matched>").unwrap());
    let edited = format!("{}<!-- none -->\n  {}", &PAPER[..start], &PAPER[end..]);
    let updated = updated_xml(&larger, "h.xml", &edited).unwrap();
    let mut lines = updated.lines();
    assert!(edited.lines().all(|old| lines.any(|line| line == old)), "{updated}");
    assert!(updated.contains("RBRACE </Token>\n    <Token> '[' </Token>"), "{updated}");
    assert!(updated.contains("<Tokens color=\"name\">\n    <Token> IDENT"), "{updated}");
    let loaded = Highlighting::from_xml(&larger, "h.xml", &updated).unwrap();
    assert_eq!(pairs(&larger, &loaded), ["'[' ']'"]);
    assert_eq!(updated_xml(&larger, "h.xml", &updated).unwrap(), updated);
}

#[test]
fn empty_elements_are_filled_and_the_encoding_becomes_that_of_the_output() {
    let calc = language(CALC, "");
    for xml in [
        "<?xml version='1.0' encoding='utf-16'?><SyntaxDefinition/>",
        "<SyntaxDefinition><Matched/></SyntaxDefinition>",
        "<SyntaxDefinition><Matched></Matched><Tokens color='number' /></SyntaxDefinition>",
    ] {
        let updated = updated_xml(&calc, "h.xml", xml).unwrap();
        assert!(updated.matches("<Token>").count() == 8 && !updated.contains("16"), "{updated}");
        let loaded = Highlighting::from_xml(&calc, "h.xml", &updated).unwrap();
        assert_eq!(pairs(&calc, &loaded), ["LBRACE RBRACE"]);
    }
}

#[test]
fn all_mistakes_are_reported_at_their_places() {
    let xml = PAPER
        .replace("CONSTANT_IDENTIFIER_ATTRIBUTE", "blue")
        .replace("DIV", "DIVIDE")
        .replace("MINUS", "LBRACE")
        .replace("<Token> MULT </Token>", "MULT")
        .replace("POW", "")
        .replace("Right>", "Rigth>");
    let expected = [
        "7:11 no colour is named `blue`",
        "11:13 no token is named `DIVIDE`",
        "12:13 `LBRACE` has two colours",
        "13:5 expected `<Token>`, found text",
        "15:5 expected the name of a token",
        "18:5 a `<Pair>` needs one `<Left>` and one `<Right>`",
        "20:7 expected `<Left>` or `<Right>`, found `<Rigth>`",
    ];
    assert_eq!(mistakes(&xml), expected);
}

#[test]
fn what_is_no_highlighting_file_is_refused() {
    assert_eq!(mistakes("<a/>"), ["1:1 expected `<SyntaxDefinition>`, found `<a>`"]);
    assert!(mistakes("<a>\né</b>")[0].starts_with("2:2 cannot read the XML: "));
    assert!(mistakes("\n<!DOCTYPE a [<!ENTITY b 'c'>]><a/>")[0].starts_with("2:1 cannot read"));
    for element in ["<a>", "<a b='/>'>", "<a><!--</a>-->"] {
        assert!(mistakes(&element.repeat(100_000))[0].ends_with("the limit of 32"));
    }
    let calc = language(CALC, "");
    for end in 0..PAPER.trim_end().len() {
        let error = Highlighting::from_xml(&calc, "h.xml", &PAPER[..end]).unwrap_err();
        assert!(error.to_string().contains("h.xml:"));
    }
}
