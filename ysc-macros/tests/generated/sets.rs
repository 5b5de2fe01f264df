use ysc_macros::grammar;
use ysc_runtime::Automaton;

grammar! {
    mod calc;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        %left '+'
        %left '*'
        [<Start>] e -> i64: a=e '+' b=e { a + b } | a=e '*' b=e { a * b } | '(' e ')' | NUMBER | NAME { 0 }
    }
}

fn results(notation: &str, most: usize) -> Vec<String> {
    let set = Automaton::from_notation(notation).unwrap();
    let all =
        calc::EParser::new().parse_set(&set, |text, value| format!("{text}={}", value.unwrap()));
    all.take(most).collect()
}

#[test]
fn branches_give_each_result_once() {
    assert_eq!(results(r#"{"(1+2)", "10", "1" "0"} "*" "3""#, 9), ["10*3=30", "(1+2)*3=9"]);
}

#[test]
fn a_token_may_differ_between_values() {
    assert_eq!(results(r#""1" {"", [23]} "+1""#, 9), ["1+1=2", "12+1=13", "13+1=14"]);
}

#[test]
fn a_loop_gives_endless_results() {
    assert_eq!(results(r#""2" ("*2")*"#, 3), ["2=2", "2*2=4", "2*2*2=8"]);
    assert_eq!(results(r#"("(")* "1" (")")*"#, 3), ["1=1", "(1)=1", "((1))=1"]);
}

#[test]
fn the_shortest_text_is_first_however_many_have_fewer_tokens() {
    let long = r#""1000000000000000000" "#.to_owned() + &r#"{"+1", "*1"} "#.repeat(10);
    let set = format!(r#"{{{long}, "1{}", "+"}}"#, "+1".repeat(12));
    assert!(results(&set, 1)[0].ends_with("=13"));
}

#[test]
fn wrong_values_cost_nothing() {
    let wrong = r#"{"+", "*"} "#.repeat(200);
    let set = format!(r#"{{{wrong}, "7", "1{}" {{"", [12], ?}}}}"#, "+1".repeat(150));
    let found = results(&set, 9);
    let values = found.iter().map(|it| it.split_once('=').unwrap().1);
    assert_eq!(values.collect::<Vec<_>>(), ["7", "151", "161", "162"]);
    assert_eq!(results(r#""1" ("+")*"#, 9), ["1=1"]);
}

#[test]
fn the_first_of_very_many_results_come_at_once() {
    assert_eq!(results(&format!(r#""1" {}"#, r#"{"+1", "*1"} "#.repeat(200)), 3).len(), 3);
}

#[test]
fn a_value_with_a_hole_has_no_result() {
    assert_eq!(results(r#""1+" {?, "2"}"#, 9), ["1+2=3"]);
}

#[test]
fn the_results_are_those_of_the_correct_values_shortest_first() {
    let pieces = ["1", "23", "+", "*4", "+5", "(", ")", " ", "", "a"];
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let mut choice = |_| {
            let mut piece = || random.choice(pieces).unwrap();
            format!("{{{:?}, {:?}, {:?}}}", piece(), piece(), piece())
        };
        let notation: String = (0..4).map(&mut choice).collect();
        let values = Automaton::from_notation(&notation).unwrap();
        let texts = values.values().map(|value| value.to_string());
        let result = |text: String| Some(format!("{text}={}", calc::parse(&text).ok()?));
        let mut expected: Vec<String> = texts.filter_map(result).collect();
        let mut found = results(&notation, usize::MAX);
        assert!(found.is_sorted_by_key(|it| it.find('=')), "{notation}: {found:?}");
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{notation}");
    }
}
