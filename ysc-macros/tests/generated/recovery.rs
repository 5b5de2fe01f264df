use ysc_macros::grammar;
use ysc_runtime::typed::ParseErrorKind::{self, Action, Lexical, UnexpectedEnd, UnexpectedToken};
use ysc_runtime::typed::{NodeKind, Recovered};

grammar! {
    mod program;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        [<Start>] program -> String: all=statement* { all.join(" ") }
        statement -> String:
              name=NAME '=' value=value ';' { format!("{name}={value}") }
            | '{' inner=program '}' { format!("{{{inner}}}") }
            | wrong=ERROR ';' { format!("<{wrong}>") }
        value -> String: n=NUMBER { n.to_string() } | '(' value ')' | '(' wrong=ERROR ')' { format!("<{wrong}>") }
    }
}

fn recover(text: &str) -> (String, Vec<(ParseErrorKind, &str, String)>) {
    let Recovered { value, errors, .. } = program::ProgramParser::new().parse_recovering(text);
    let errors = errors.iter().map(|it| (it.kind(), &text[it.span()], it.expected().join(" ")));
    (value.unwrap_or_else(|| "none".into()), errors.collect())
}

#[test]
fn every_error_comes_with_exactly_what_was_expected() {
    let (value, errors) = recover("a = 1; b = = 2; { c = (3 4); d 5; } e = 6;");
    assert_eq!(value, "a=1 <b = = 2> {c=<3 4> <d 5>} e=6");
    let expected = [("=", "NUMBER '('"), ("4", "')'"), ("5", "'='")];
    assert_eq!(errors, expected.map(|(found, set)| (UnexpectedToken, found, set.into())));
}

#[test]
fn recovery_goes_past_lexical_errors() {
    let (value, errors) = recover("a = ?? 1 $; b = 2;");
    assert_eq!(value, "<a = ?? 1 $> b=2");
    assert_eq!(errors, [(Lexical, "?", "NUMBER '('".into()), (Lexical, "$", String::new())]);
}

#[test]
fn what_came_before_an_early_end_is_kept() {
    assert_eq!(
        recover("a = 1; b ="),
        ("a=1".into(), vec![(UnexpectedEnd, "", "NUMBER '('".into())])
    );
}

#[test]
fn an_action_that_fails_leaves_no_value_and_comes_last() {
    let (value, errors) = recover("a = 99999999999999999999; b 1;");
    assert_eq!(value, "none");
    assert_eq!(errors.iter().map(|it| it.0).collect::<Vec<_>>(), [UnexpectedToken, Action]);
}

#[test]
fn without_recovery_the_first_error_ends_the_parse() {
    assert_eq!(program::parse("a 1; b 2;").unwrap_err().span(), 2..3);
}

#[test]
fn any_text_gives_a_lossless_tree_and_the_first_error_of_a_plain_parse() {
    let pieces = ["a", "=", "1", ";", "{", "}", "(", ")", "?", "é", " ", "#c\n", "a=1;", "b=(2);"];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..3000 {
        let text: String =
            (0..random.usize(..12)).map(|_| random.choice(pieces).unwrap()).collect();
        let Recovered { value, errors, .. } = program::ProgramParser::new().parse_tree(&text);
        assert_eq!(errors.first(), program::parse(&text).err().as_ref(), "{text}");
        assert!(errors.is_sorted_by_key(|error| error.span().start), "{text}: {errors:?}");
        let tree = value.unwrap_or_else(|| panic!("{text}: {errors:?}"));
        let leaves = tree.root().descendants().filter(|node| node.kind() != NodeKind::Rule);
        assert_eq!(leaves.map(ysc_runtime::typed::Node::text).collect::<String>(), text);
    }
}

grammar! {
    mod overlapping;
    literals_only;
    grammar {
        [<Start>] statements: statement*
        statement -> &str: value ';' | ERROR ';' { "statement" }
        value -> &str: 'x' | ERROR { "value" }
    }
}

#[test]
fn an_error_that_fits_in_two_ways_still_leaves_a_value() {
    let recovered = overlapping::StatementsParser::new().parse_recovering("x; ?; x;");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec!["x", "statement", "x"]), 1));
}
