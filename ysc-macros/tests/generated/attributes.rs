use ysc_macros::grammar;
use ysc_runtime::typed::ParseErrorKind;

grammar! {
    mod inherited;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        [<Start>] depths: nest<<0>>
        nest<<depth: u32>> -> Vec<u32>:
              NAME { vec![depth] }
            | '(' inner=nest<<depth + 1>>* ')' { inner.concat() }

        [<Start>] difference -> i64: first=NUMBER all=rest<<first>> { all }
        rest<<left: i64>> -> i64: '-' right=NUMBER all=rest<<left - right>> { all } | { left }

        [<Start>] scaled: factor=NUMBER ':' all=times<<factor>> { all }
        times<<factor: i64>> -> i64: sum=times<<factor>> n=NUMBER { sum + factor * n } | { 0 }

        [<Start>] element -> &str: '<' open=NAME '>' element* '/' close=NAME =>{ open == close }=> { open }
    }
}

#[test]
fn l_attributes_go_down_and_to_the_right() {
    assert_eq!(inherited::parse("(a (b (c)) () d)"), Ok(vec![1, 2, 3, 1]));
    assert_eq!(inherited::DifferenceParser::new().parse("10 - 3 - 2"), Ok(5));
}

#[test]
fn l_attributes_go_through_left_recursion() {
    assert_eq!(inherited::ScaledParser::new().parse("10: 1 2 3"), Ok(60));
}

#[test]
fn a_predicate_that_does_not_hold_is_an_error_at_its_place() {
    let parser = inherited::ElementParser::new();
    assert_eq!(parser.parse("<a> <b> /b /a"), Ok("a"));
    let error = parser.parse("<a> <b> /c /a").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ParseErrorKind::Rejected, 4..10));
}

grammar! {
    mod typedefs;
    lexer = "tests/generated/specs/names.fsl";
    grammar {
        options { state = "Vec<String>" }

        [<Start>] program: (statement ';')*
        statement -> &str:
              "type" name=NAME { state.push(name.into()); "type" }
            | a=NAME =>{ state.iter().any(|it| it == a) }=> '*' NAME { "pointer" }
            | a=NAME =>{ state.iter().all(|it| it != a) }=> '*' NAME { "product" }
    }
}

#[test]
fn predicates_choose_a_reading_by_the_state() {
    let mut types = Vec::new();
    let kinds = typedefs::parse(&mut types, "a * b; type a; a * b; c * d;");
    assert_eq!(kinds, Ok(vec!["product", "type", "pointer", "product"]));
    assert_eq!(types, ["a"]);
}

#[test]
fn separate_choices_cost_their_sum() {
    let text = "type a;".to_owned() + &"a * b; c * d;".repeat(2000);
    assert_eq!(typedefs::parse(&mut Vec::new(), &text).unwrap().len(), 4001);
}

grammar! {
    mod counted;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        [<Start>] rows: -NAME? row*
        row -> Vec<i64>: count=NUMBER cells=NUMBER* =>{ i64::try_from(cells.len()) == Ok(count) }=> { cells }
    }
}

#[test]
fn predicates_choose_where_a_rule_ends() {
    assert_eq!(counted::parse("2 7 8 0 1 9"), Ok(vec![vec![7, 8], vec![], vec![9]]));
    assert_eq!(counted::parse("3 7 8").unwrap_err().kind(), ParseErrorKind::Rejected);
}
