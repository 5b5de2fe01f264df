use lalrpop_util::ParseError as Lalrpop;
use ysc_macros::grammar;
use ysc_runtime::Limits;
use ysc_runtime::typed::{ParseError, ParseErrorKind};

grammar! {
    mod calls;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        %label "a number" NUMBER
        %label "a name" NAME
        [<Start>] call -> i64: NAME '(' sum=sum ')' | '[' sum=sum ']'
        sum -> i64: a=sum '+' b=NUMBER { a + b } | NUMBER
    }
}

fn error(text: &str) -> ParseError {
    calls::parse(text).unwrap_err()
}

#[test]
fn a_message_has_a_line_a_column_in_characters_and_the_grammars_labels() {
    assert_eq!(error("\néé(1 + x)").to_string(), "2:8: expected a number, found `x`");
    assert_eq!(
        format!("{:?}", error("f(x)")),
        "UnexpectedToken at 2..3: expected a number, found `x`"
    );
}

#[test]
fn expected_tokens_are_exact_where_lalr_has_merged_states() {
    assert_eq!(error("f(1]").expected(), ["')'", "'+'"]);
    assert_eq!(error("[1)").expected(), ["']'", "'+'"]);
}

#[test]
fn an_early_end_stands_after_the_last_token() {
    let error = error("f(1  # comment\n");
    assert_eq!((error.kind(), error.span()), (ParseErrorKind::UnexpectedEnd, 3..3));
}

#[test]
fn an_excerpt_underlines_the_place() {
    let text = "f(1 +\n\t22 + éé\u{1b})\r\n";
    let shown = error(text).excerpt(text);
    assert_eq!(
        shown,
        "2:7: expected a number, found `éé`\n  |\n2 | \t22 + éé\u{fffd})\n  | \t     ^^"
    );
}

#[test]
fn an_excerpt_of_a_long_line_is_short() {
    let text = format!("f({}x{})", "1+".repeat(5000), "+1".repeat(5000));
    let shown = error(&text).excerpt(&text);
    assert!(
        shown.starts_with("1:10003: ") && shown.contains("1+x+1") && shown.len() < 400,
        "{shown}"
    );
    assert!(error(&text).excerpt("é").contains("expected a number"));
}

#[test]
fn errors_convert_to_those_of_lalrpop() {
    let convert = |text| error(text).into_lalrpop();
    let expected = vec!["NUMBER".to_owned()];
    assert_eq!(convert("f(?"), Lalrpop::InvalidToken { location: 2 });
    assert_eq!(convert("f("), Lalrpop::UnrecognizedEof { location: 2, expected: expected.clone() });
    assert_eq!(convert("f(x"), Lalrpop::UnrecognizedToken { token: (2, "x".into(), 3), expected });
    assert_eq!(convert("[1] 2"), Lalrpop::ExtraToken { token: (4, "2".into(), 5) });
    assert!(matches!(convert("[99999999999999999999]"), Lalrpop::User { .. }));
}

grammar! {
    mod cubic;
    literals_only;
    grammar { [<Start>] s: s s | 'x' }
}

#[test]
fn too_much_work_is_an_error() {
    let mut limits = Limits::default();
    limits.steps = 1000;
    let text = "x".repeat(300);
    let error = cubic::SParser::new().with_limits(limits).parse(&text).unwrap_err();
    assert!(matches!(error.kind(), ParseErrorKind::Limit(_)), "{error}");
}
