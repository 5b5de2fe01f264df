//! Inputs and grammars that are deep, or far larger inside than they look.

use ysc_runtime::engine::parse_flat;
use ysc_runtime::{Language, LimitError, Limits, Parser, Verdict};

use crate::support::{automaton, literal, literal_spec};

/// Recursion on the depth of any input here would overflow it.
fn on_small_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, work).unwrap();
    });
}

fn with_steps(language: &Language, steps: u64) -> Parser<'_> {
    let mut limits = Limits::default();
    limits.steps = steps;
    language.parser().with_limits(limits)
}

/// The rules `a1` to `a{top}`, each of which is the one before it twice, or else `other`.
fn doubling(top: usize, other: &str) -> String {
    (0..top).map(|n| format!("\na{}: a{n} a{n} {other}", n + 1)).collect()
}

#[test]
fn text_nested_a_million_deep_parses_prints_and_drops() {
    const DEPTH: usize = 1_000_000;
    let (language, text) = (literal("s: '(' s | 'x'"), "(".repeat(DEPTH) + "x");
    on_small_stack(|| {
        assert_eq!(language.parser().check_text(&text).unwrap().verdict, Verdict::Valid);
        let parse = language.parser().parse_text(&text).unwrap();
        let printed = parse.forest.trees().next().unwrap().to_string();
        assert!(printed == r#"(s "(" "#.repeat(DEPTH) + r#"(s "x")"# + &")".repeat(DEPTH));
    });
}

#[test]
fn deep_ambiguity_is_counted_listed_and_explained() {
    const DEPTH: usize = 20_000;
    let language = literal("s: '(' s ')' | a | b  a: 'x'  b: 'x'");
    let text = "(".repeat(DEPTH) + "x" + &")".repeat(DEPTH);
    on_small_stack(|| {
        let parse = language.parser().parse_text(&text).unwrap();
        assert_eq!(
            (parse.forest.tree_count().to_u64(), parse.forest.trees().count()),
            (Some(2), 2)
        );
        let report = language.parser().check_text(&text[1..]).unwrap();
        assert_eq!(report.errors[0].witness_range.end, 2 * DEPTH);
    });
}

#[test]
fn a_deep_automaton_is_parsed_and_explained() {
    const DEPTH: usize = 5_000;
    let language = literal("s: '(' s ')' | a | b  a: 'x'  b: 'x'");
    let (open, close) = (r#"{"x", "(" "#.repeat(DEPTH), r#" ")"}"#.repeat(DEPTH));
    on_small_stack(|| {
        let input = automaton(&format!(r#"{open} "xx" {close}"#));
        let parse = language.parser().parse(&input).unwrap();
        assert_eq!(parse.forest.tree_count().to_u64(), Some(2 * DEPTH as u64));
        let found: Vec<_> = parse.report.errors.iter().map(|e| e.witness_range.start).collect();
        assert_eq!(found, [DEPTH + 1]);
    });
}

#[test]
fn a_count_is_exact_however_large() {
    let language = literal("e: e '+' e | 'x' | '-' 'x'");
    let sum = vec!["x"; 41].join("+");
    let catalan = language.parser().parse_text(&sum).unwrap().forest.tree_count();
    assert_eq!(catalan.to_string(), "2622127042276492108820");
    let (language, input) = (literal("s: ('a' | 'b')*"), automaton(&r#"{"a", "b"}"#.repeat(127)));
    let count = language.parser().parse(&input).unwrap().forest.tree_count();
    assert_eq!(count.to_string(), (1_u128 << 127).to_string());
}

#[test]
fn too_much_work_is_an_error_that_names_the_limit() {
    let (language, sum) = (literal("e: e '+' e | 'x'"), vec!["x"; 1_000].join("+"));
    let (parser, input) = (with_steps(&language, 1_000), automaton(&format!("{sum:?}")));
    let limit = 1_000 + 32 * sum.len() as u64;
    let error = parser.check_text(&sum).unwrap_err();
    assert_eq!(error.to_string(), format!("the input exceeds the limit of {limit} steps of work"));
    assert_eq!(parser.parse_text(&sum).unwrap_err(), error);
    assert!(matches!(parser.check(&input), Err(LimitError::Steps(_))));
    assert!(matches!(parser.parse(&input), Err(LimitError::Steps(_))));
}

#[test]
fn a_search_that_runs_out_proves_nothing() {
    // Every value is a palindrome, but each round of the loop leads to new stacks.
    let language = literal("s: 'a' s 'a' | 'a' | 'a' 'a' | 'b' s 'b'");
    let mut limits = Limits::default();
    limits.search_steps = 0;
    let input = automaton(r#""b" ("a")+ "b""#);
    let report = language.parser().with_limits(limits).check(&input).unwrap();
    assert_eq!((report.verdict, report.complete), (Verdict::Unproved, false));
}

/// Work that grew with the square of the branches would take many times these steps.
#[test]
fn checking_branches_takes_steps_in_proportion_to_them() {
    const COUNT: usize = 1_000;
    let language = literal("e: e '+' t | t  t: t '*' f | f  f: 'x' | '(' e ')'");
    let parser = with_steps(&language, 50 * COUNT as u64);
    for part in [r#"{"+x", "*x"}"#, r#"{"+x",} {"*(x)",}"#] {
        let branches = part.repeat(COUNT);
        let valid = parser.check(&automaton(&format!(r#""x" {branches}"#))).unwrap();
        assert_eq!(valid.verdict, Verdict::Valid);
        let invalid = parser.check(&automaton(&format!(r#""x" {branches} {{")",}}"#))).unwrap();
        assert_eq!((invalid.errors.len(), invalid.complete), (1, true));
    }
}

#[test]
fn a_flat_forest_grows_in_proportion_to_the_branches() {
    let language = literal(
        "s: s '|' c | c  c: c '&' e | e  e: e '+' t | t  t: t '*' f | f  f: 'x' | '(' list ')'
         list: 'x' | list ',' 'x'",
    );
    for (first, part, last, branches) in [
        ("x", r#"{"+x", "*x"}"#, "", 2_u32),
        ("(", r#"{"x,",}"#, "x)", 2),
        ("x", r#"{"|x", "&x", "+x", "*x"}"#, "", 4),
    ] {
        let [small, large] = [50, 200].map(|count| {
            let input = automaton(&format!("{first:?} {} {last:?}", part.repeat(count)));
            let forest = parse_flat(language.parser(), &input).unwrap().forest;
            let trees: f64 = forest.tree_count().to_string().parse().unwrap();
            assert_eq!(trees, f64::from(branches).powi(count as i32));
            assert!(forest.trees().take(3).all(|tree| input.contains(tree.text())));
            forest.raw().0.size()
        });
        assert!(large < 5 * small, "{part}: {small} nodes, then {large}");
    }
}

#[test]
fn an_error_in_a_copied_prefix_is_shown_in_each_copy() {
    let language = literal("e: e '+' t | t  t: t '*' f | f  f: 'x'");
    let copied = |first: &str| {
        automaton(&(0..6).fold(first.to_owned(), |all, _| format!(r#"{{{all} "+x", {all} "*x"}}"#)))
    };
    let check = |input| language.parser().check(&input).unwrap();
    assert_eq!(check(copied(r#""x""#)).verdict, Verdict::Valid);
    assert_eq!(check(copied(r#""x+""#)).errors.len(), 1 << 6);
}

#[test]
fn the_forest_of_optional_items_grows_in_proportion_to_them() {
    const COUNT: usize = 100;
    let language = literal("s: '[' 'x' (',' 'x')* ']' | '(' list ')'  list: 'x' | list 'x'");
    for [first, item, last] in [["[x", ",x", "]"], ["(", "x", "x)"]] {
        let items = format!("{{{item:?},}}").repeat(COUNT);
        let input = automaton(&format!("{first:?} {items} {last:?}"));
        let forest = language.parser().parse(&input).unwrap().forest;
        assert_eq!(forest.tree_count().to_string(), (1_u128 << COUNT).to_string());
        assert!(forest.raw().0.size() < 20 * COUNT, "{} nodes", forest.raw().0.size());
    }
}

#[test]
fn a_huge_tree_of_the_empty_text_is_refused_at_its_rule() {
    let plain = format!("s: a60 'x'\na0: {{ () }}{}", doubling(60, ""));
    let ambiguous = format!("s: a60 'x'\na0: {{ () }}{}", doubling(60, "| { () }"));
    let cyclic = format!("s: a60 'x'\na0: {{ () }} | a60{}", doubling(60, ""));
    for grammar in [plain, ambiguous, cyclic] {
        let message = literal_spec(&grammar).compile().unwrap_err().to_string();
        assert!(message.contains("nodes in a tree of the empty text"), "{message}");
        assert!(message.contains("g.yrd:12:"), "{message}");
    }
    let language = literal(&format!("s: a8 'x'\na0: {{ () }}{}", doubling(8, "")));
    let parse = language.parser().parse_text("x").unwrap();
    assert_eq!(parse.forest.trees().next().unwrap().to_string().matches("(a0)").count(), 256);
}

#[test]
fn a_value_too_long_to_spell_is_neither_listed_nor_a_witness() {
    let language = literal(&format!("s: a60 'y' | 'x' 'y'\na0: 'x'{}", doubling(60, "")));
    let input = automaton(r#"("x")+ "y""#);
    let parse = language.parser().parse(&input).unwrap();
    assert_eq!(parse.forest.tree_count().to_u64(), Some(2));
    assert_eq!(parse.forest.trees().map(|tree| tree.tokens().len()).collect::<Vec<_>>(), [2]);

    let language = literal(&format!("s: a60 'y' 'z'\na0: 'x'{}", doubling(60, "")));
    let mut limits = Limits::default();
    limits.search_steps = 10_000;
    let report = language.parser().with_limits(limits).check(&automaton(r#"("x")+ "yy""#)).unwrap();
    assert_eq!((report.errors[0].witness.as_str(), report.complete), ("xyy", false));
}

#[test]
fn a_count_that_no_memory_could_hold_is_given_as_a_bound() {
    let language = literal(&format!("s: a60\na0: 'x' | 'y'{}", doubling(60, "")));
    let (mut limits, input) = (Limits::default(), automaton(r#"({"x", "y"})*"#));
    limits.search_steps = 1_000;
    let count = language.parser().with_limits(limits).parse(&input).unwrap().forest.tree_count();
    assert!(count.to_string().starts_with("at least 2^1") && !count.is_infinite());
}
