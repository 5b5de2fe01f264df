use logos::Logos;
use ysc_macros::grammar;
use ysc_runtime::typed::ParseErrorKind;

#[derive(Clone, Debug, Logos)]
#[logos(skip " +")]
enum Token<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[regex("[a-z]+")]
    Name(&'input str),
    #[token("+=")]
    PlusEq,
    #[token(";")]
    Semi,
    #[token("!")]
    Bang,
}

grammar! {
    mod steps;
    grammar {
        options { token = "super::Token<'input>" }
        tokens { NUMBER of u32 | NAME of &str }
        [<Start>] steps: step*
        step -> Option<(&str, u32)>: name=NAME "+=" n=NUMBER ';' { Some((name, n)) } | ERROR ';' { None }
    }
}

fn lex(text: &str) -> logos::SpannedIter<'_, Token<'_>> {
    Token::lexer(text).spanned()
}

#[test]
fn a_logos_lexer_feeds_a_parser() {
    assert_eq!(steps::parse(lex("a += 1; b += 2;")), Ok(vec![Some(("a", 1)), Some(("b", 2))]));
}

#[test]
fn errors_have_the_lexers_places() {
    let error = steps::parse(lex("a += b;")).unwrap_err();
    assert_eq!(error.to_string(), "expected NUMBER, found NAME");
    assert!(error.excerpt("a += b;").starts_with("1:6: expected NUMBER"));
    let unknown = steps::parse(lex("a += !")).unwrap_err();
    assert_eq!((unknown.kind(), unknown.span()), (ParseErrorKind::UnexpectedToken, 5..6));
}

#[test]
fn recovery_goes_past_the_lexers_errors() {
    let recovered = steps::StepsParser::new().parse_recovering(lex("a ? 1; b += 2;"));
    assert_eq!(recovered.value, Some(vec![None, Some(("b", 2))]));
    let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
    assert_eq!((error.kind(), error.span()), (ParseErrorKind::Lexical, 2..3));
    assert_eq!(error.expected(), ["'+='"]);
}

#[test]
fn tokens_give_a_lossless_tree_of_their_text() {
    let text = " a += 1;";
    let tree = steps::StepsParser::new().parse_tree(text, lex(text)).into_result().unwrap();
    assert_eq!(tree.to_string(), r#"(steps (step "a" "+=" "1" ";"))"#);
    assert_eq!(tree.root().children_with_skipped().next().unwrap().text(), " ");
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Line(u32);

grammar! {
    mod lines;
    grammar {
        { use super::Line; }
        options { location = Line error = char }
        tokens { WORD of String }
        [<Start>] s: '(' words=WORD* ')' { (words, words_span) }
    }
}

#[test]
fn a_lexer_in_the_style_of_lalrpop_has_its_own_locations_and_errors() {
    use lines::Token::{LParen, RParen, Word};
    let at = |line, token| Ok((Line(line), token, Line(line)));
    let good: [Result<_, char>; 4] =
        [at(1, LParen), at(2, Word("a".into())), at(3, Word("b".into())), at(4, RParen)];
    assert_eq!(lines::parse(good), Ok((vec!["a".into(), "b".into()], Line(2)..Line(3))));
    let error = lines::parse([at(7, LParen), Err('?')]).unwrap_err();
    assert_eq!((error.cause(), error.span()), (Some(&'?'), Line(7)..Line(7)));
}

grammar! {
    mod typed;
    grammar {
        options { token = "super::Token<'input>" }
        [<Start>] step: NAME "+=" NUMBER
    }
}

#[test]
fn tokens_give_a_typed_tree() {
    let tree = typed::parse("ab += 12", lex("ab += 12")).unwrap();
    assert_eq!((tree.root().name().text(), tree.root().number().span()), ("ab", 6..8));
}
