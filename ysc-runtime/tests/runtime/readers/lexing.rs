//! What needs only the lexer's work, or a prefix: colours, completion, and the lexer as a transducer.

use std::collections::BTreeSet;

use fastrand::Rng;
use ysc_automata::{Label, SizeLimit};
use ysc_runtime::{Automaton, Language, Origin, Stretch};

use super::support::{WORDS, byte, forest, language, read};

fn queries() -> Language {
    language("s: ('insert' | 'select') IDENT ['where' (IDENT | NUMBER)]", WORDS)
}

/// The written text of each range, with its colour.
fn colours(notation: &str) -> Vec<String> {
    let colours = forest(&queries(), &read(notation)).colours(|stretch| match stretch {
        Stretch::Token(token) => token.name().to_owned(),
        _ => "comment".to_owned(),
    });
    colours.iter().map(|(place, colour)| format!("{} {colour}", &notation[place.range()])).collect()
}

#[test]
fn a_character_is_coloured_by_the_token_that_it_ends_up_in() {
    assert_eq!(colours(r#""ins" "ert t""#), ["ins 'insert'", "ert 'insert'", "t IDENT"]);
    assert_eq!(colours(r#""where" "v""#), ["where IDENT", "v IDENT"]);
    assert_eq!(colours(r#""1" ([0-9])* "\u{32}""#), ["1 NUMBER", "[0-9] NUMBER", r"\u{32} NUMBER"]);
}

#[test]
fn what_follows_an_error_is_still_coloured() {
    let expected = ["where 'where'", "$ INVALID", "1 NUMBER", "#a comment", " b; comment"];
    assert_eq!(colours(r#""where $ 1 #a" " b;""#), expected);
    let language = queries();
    let forest = language.parser().parse_text("where $ 1 #a;").unwrap().forest;
    let places =
        forest.colours(|stretch| format!("{stretch:?}")).into_iter().map(|it| it.0.range());
    assert_eq!(Vec::from_iter(places), [0..5, 6..7, 8..9, 10..13]);
}

#[test]
fn completion_gives_what_can_stand_at_the_caret() {
    let language = queries();
    let names = |kinds: Vec<_>| Vec::from_iter(kinds.into_iter().map(|it| language.token_name(it)));
    let at = |text: &str| {
        let (offset, text) = (text.find('|').unwrap(), text.replace('|', ""));
        names(language.parser().next_tokens_in_text(&text, offset).unwrap()).join(" ")
    };
    assert_eq!(at("|"), "'insert' 'select'");
    assert_eq!(at("select a |"), "EOF 'where'");
    assert_eq!(at("select a w|h $ $"), "EOF 'where'");
    assert_eq!(at("select a where | where"), "IDENT NUMBER");
    assert_eq!(at("select #a |b; a"), "");
    assert_eq!(at("select 1 |"), "");

    let notation = r#""select " {"a ", "a where "} "  ""#;
    let kinds = language.parser().next_tokens(&read(notation), byte(notation.len() - 2)).unwrap();
    assert_eq!(names(kinds), ["EOF", "IDENT", "'where'", "NUMBER"]);
}

#[test]
fn completion_and_covering_trees_reach_past_a_hole() {
    let (language, notation) = (queries(), r#""select " ? " where " {"1", "a"}"#);
    let input = read(notation);
    let kinds = language.parser().next_tokens(&input, byte(notation.find('1').unwrap())).unwrap();
    let names = kinds.into_iter().map(|kind| language.token_name(kind));
    assert_eq!(Vec::from_iter(names), ["IDENT", "NUMBER"]);
    let forest = forest(&language, &input);
    let last = forest.covering_trees().map(|tree| tree.text().chars().last().unwrap());
    assert_eq!(BTreeSet::from_iter(last), ['1', 'a'].into());
}

/// The text and the kind of each token on the one path of a transducer's output.
fn marked_tokens(output: &Automaton) -> Vec<(String, usize)> {
    let (mut tokens, mut text, mut state) = (Vec::new(), String::new(), output.start());
    while let Some(edge) = output.edges(state).next() {
        assert_eq!(output.edges(state).count(), 1);
        if let Label::Text(more) = edge.label {
            text += more;
        }
        tokens.extend(output.mark(edge.id).map(|kind| (std::mem::take(&mut text), kind as usize)));
        state = edge.to;
    }
    assert!(output.is_accepting(state));
    tokens
}

#[test]
fn the_transducer_of_a_lexer_cuts_a_text_as_the_lexer_does() {
    let lexer = r#"rule token = parse | ' ' { skip } | 'a' { A } | 'a'+ 'b' { B } | "aba" { C }
                                      | '(' { skip; push comment }
                   and comment = parse | '(' { skip; push comment } | ')' { skip; pop } | _ { skip }"#;
    let language = language("s: (A | B | C)*", lexer);
    let transducer = language.parser().lexer_transducer(10).unwrap();
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let text: String = (0..rng.usize(..10))
            .map(|_| rng.choice("aaabb ()é".chars().collect::<Vec<_>>()).unwrap())
            .collect();
        let input = Automaton::text(&text, Origin::new(0, 0..text.len() as u32));
        let output = transducer.apply(&input, SizeLimit::default()).unwrap();
        let forest = language.parser().parse_text(&text).unwrap().forest;
        let expected = forest.tokens().map(|token| token.kind().index());
        let found = marked_tokens(&output);
        assert_eq!(Vec::from_iter(found.iter().map(|it| it.1)), Vec::from_iter(expected), "{text}");
        for (token, (lexeme, _)) in forest.tokens().zip(found).filter(|it| it.0.name() != "INVALID")
        {
            assert_eq!(text[token.origins()[0].range()], lexeme, "{text}");
        }
    }
    let shallow = language.parser().lexer_transducer(1).unwrap();
    assert!(shallow.apply(&read(r#""(())""#), SizeLimit::default()).unwrap().is_empty());
}
