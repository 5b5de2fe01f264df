//! How time and memory grow with the input.

use ysc_runtime::engine::parse_flat;
use ysc_runtime::{Automaton, Language, Verdict};

use crate::measure::{measure, outcome, size};
use crate::{conflicts, documents, language};

/// Two sizes of an input, and how many times more the larger may cost.
#[derive(Clone, Copy)]
struct Scale {
    sizes: [usize; 2],
    bound: f64,
}

const fn linear(size: usize) -> Scale {
    Scale { sizes: [size, 10 * size], bound: 15.0 }
}

const TEXT: Scale = linear(100_000);
const BRANCHES: Scale = linear(1_000);
/// Twice the size is 4 times the work, or 8 times. The margin is that of the linear bound.
const SQUARE: Scale = Scale { sizes: [300, 600], bound: 6.0 };
const CUBIC: Scale = Scale { sizes: [200, 400], bound: 12.0 };

pub fn run() -> bool {
    println!("Growth\n");
    println!(
        "| {:<48} | {:>17} | larger takes | peak heap | time | memory | bound |",
        "input", "sizes"
    );
    println!("| {:-<48} | {:->17} | -----------: | --------: | ---: | -----: | ----- |", "", ":");
    let holds = texts() & automata();
    println!();
    holds
}

fn texts() -> bool {
    let (json, statements, sums) =
        (language!("json"), conflicts::with::ProgramParser::new().language(), language!("sums"));
    let records = |bytes| documents::records(bytes, false);
    let nested = |bytes| "[".repeat(bytes / 2) + &"]".repeat(bytes / 2);
    let operands = |count| vec!["1"; count].join("+");
    let check = |text: &String| json.parser().check_text(text).unwrap().verdict == Verdict::Valid;
    let tree = |language: &Language, text: &str| {
        language.parser().parse_text(text).unwrap().forest.trees().next().is_some()
    };
    row("JSON, recognised", TEXT, records, check)
        & row("JSON, into a tree", TEXT, records, |text| tree(&json, text))
        & row("nested JSON, into a tree", TEXT, nested, |text| tree(&json, text))
        & row("statements with a conflict, into a tree", TEXT, conflicts::program, |text| {
            tree(statements, text)
        })
        & row("operands of `e: e '+' e`, into a forest", CUBIC, operands, |text| {
            !sums.parser().parse_text(text).unwrap().forest.is_empty()
        })
}

fn automata() -> bool {
    let (calc, json, statements) =
        (language!("calc"), language!("json"), conflicts::with::ProgramParser::new().language());
    let repeated = |first: &'static str, part: &'static str, last: &'static str| {
        move |count| {
            Automaton::from_notation(&format!("{first} {} {last}", part.repeat(count))).unwrap()
        }
    };
    let forest = |language: &Language, input: &Automaton, errors: usize| {
        let parse = language.parser().parse(input).unwrap();
        parse.report.complete && parse.report.errors.len() == errors && !parse.forest.is_empty()
    };
    let check = |input: &Automaton, errors: usize| {
        let report = calc.parser().check(input).unwrap();
        report.complete && report.errors.len() == errors
    };
    let counted = |language: &Language, input: &Automaton| {
        let forest = parse_flat(language.parser(), input).unwrap().forest;
        forest.tree_count().to_u64().is_none() && forest.trees().next().is_some()
    };
    let valid = |input: &Automaton| forest(&calc, input, 0);
    let (choices, mixed) = (r#"{"+ a", "- (b * 2)", "- 3"}"#, r#"{"+ a", "* b"}"#);
    let wide = |count| {
        let branches: Vec<_> = (0..count).map(|index| format!(r#""a{index} * {index}""#)).collect();
        Automaton::from_notation(&format!(r#""1 + " {{{}}} "- 2""#, branches.join(","))).unwrap()
    };
    let nested = |count| {
        let (open, close) = (r#"{"1", "(2 + " "#.repeat(count), r#" ")"}"#.repeat(count));
        Automaton::from_notation(&format!(r#"{open} "3" {close}"#)).unwrap()
    };
    let calls = repeated("", r#""a.b" {" = 1;", "(2);"}"#, "");
    row("choices in a row", BRANCHES, repeated(r#""1""#, choices, ""), valid)
        & row("branches of one choice", BRANCHES, wide, valid)
        & row("nested choices", BRANCHES, nested, valid)
        & row("optional parts in a row", BRANCHES, repeated(r#""1""#, r#"{" + a",}"#, ""), valid)
        & row(
            "optional items of a JSON array",
            BRANCHES,
            repeated(r#""[1""#, r#"{",1",}"#, r#""]""#),
            |input| forest(&json, input, 0),
        )
        & row("loops in a row", BRANCHES, repeated(r#""1""#, r#"(" + a")*"#, ""), valid)
        & row("choices inside one token", BRANCHES, repeated("", r#"{"a", "b"}"#, ""), valid)
        & row("choices in a loop", BRANCHES, repeated(r#""1" ("#, choices, ")*"), valid)
        & row(
            "choices, then an error",
            BRANCHES,
            repeated(r#""1""#, choices, r#"{")",}"#),
            |input| forest(&calc, input, 1),
        )
        & row("choices with a conflict", BRANCHES, calls, |input| forest(statements, input, 0))
        & row("choices of `+` or `*`, checked", BRANCHES, repeated(r#""1""#, mixed, ""), |input| {
            check(input, 0)
        })
        & row(
            "the same, then an error",
            BRANCHES,
            repeated(r#""1""#, mixed, r#"{")",}"#),
            |input| check(input, 1),
        )
        & row("choices of `+` or `*`, into a forest", SQUARE, repeated(r#""1""#, mixed, ""), valid)
        & row(
            "choices of `+` or `*`, trees counted",
            BRANCHES,
            repeated(r#""1""#, mixed, ""),
            |input| counted(&calc, input),
        )
        & row(
            "optional items with commas, trees counted",
            BRANCHES,
            repeated(r#""[""#, r#"{"1,",}"#, r#""1]""#),
            |input| counted(&json, input),
        )
}

fn row<T>(name: &str, scale: Scale, make: impl Fn(usize) -> T, run: impl Fn(&T) -> bool) -> bool {
    let [small, large] = scale.sizes.map(make);
    let costs = measure(&[&|| run(&small), &|| run(&large)]);
    let time = costs[1].seconds / costs[0].seconds;
    let memory = costs[1].bytes as f64 / costs[0].bytes as f64;
    let holds = time <= scale.bound && memory <= scale.bound;
    println!(
        "| {name:<48} | {:>17} | {:>9.1} ms | {:>9} | {time:>4.1} | {memory:>6.1} | {} {} |",
        format!("{}, {}", scale.sizes[0], scale.sizes[1]),
        costs[1].seconds * 1e3,
        size(costs[1].bytes),
        scale.bound,
        outcome(holds),
    );
    holds
}
