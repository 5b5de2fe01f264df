use ysc_grammar::Status;

use crate::support::{Compiled, rules};

#[track_caller]
fn assert_stops(compiled: Compiled, limit: &str) {
    let problems = compiled.problems();
    assert!(problems.iter().any(|it| it.contains(&format!("limit of {limit}"))), "{problems:?}");
    assert_eq!(compiled.outcome.status, Status::Stopped);
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn nesting_is_limited_however_it_is_written() {
    let nested = |open: &str, close: &str, depth| {
        rules(&format!("s: {}A{}\nt<x>: x", open.repeat(depth), close.repeat(depth)))
    };
    for (open, close) in
        [("(B ", ")"), ("[B ", "]"), ("(: ", " :)"), ("t<", ">"), ("", "+"), ("1 * ", "")]
    {
        assert_eq!(nested(open, close, 64).outcome.status, Status::Valid, "{open}{close}");
        assert_stops(nested(open, close, 65), "64");
        assert_stops(nested(open, close, 20_000), "64");
    }
}

#[test]
fn braces_and_comments_may_nest_without_limit() {
    let (braces, comment) =
        ("{".repeat(100_000) + &"}".repeat(100_000), "(* ".repeat(100_000) + &"*)".repeat(100_000));
    assert_eq!(rules(&format!("s: A {braces} {comment}")).bnf(), ["s: A"]);
}

#[test]
fn a_template_that_expands_for_ever_is_stopped() {
    assert_stops(rules("s: t<A>\nt<x>: x | t<(x x)>"), "64");
    assert_stops(rules("s: t<A>\nt<x>: x | t<x????>"), "64");
    assert_stops(rules("s: t<A>\nt<x>: x | t<(x A)> | t<(x B)>"), "20000 instances");
    assert_stops(
        rules(&format!("s: t<A>\nt<x>: x {{ {} }} | t<(x A)> | t<(x B)>", " ".repeat(100_000))),
        "1000000 items",
    );
}

#[test]
fn repetitions_productions_and_symbols_are_limited() {
    assert_stops(rules("s: A*[0..1001]"), "1000 repetitions");
    assert_stops(rules("s: A*[99999999999999999999..]"), "1000 repetitions");
    let wide = numbered(1000, |it| format!(" | T{it}"));
    assert_stops(
        rules(&format!("s: A{}\ninline w: A{wide}", " | w".repeat(300))),
        "250000 productions",
    );
    assert_stops(
        rules(&format!("s: w{}\ninline w: A{wide}", " A".repeat(6000))),
        "5000000 symbols",
    );
}

#[test]
fn sizes_and_counts_are_limited() {
    assert_stops(rules(&" ".repeat(8 << 20)), "8388608 bytes");
    assert_stops(Compiled::files(&[("g.yrd", " ".repeat(9 << 20))]), "8388608 bytes");
    assert_stops(rules(&format!("s: '{}'", "a".repeat(5000))), "4096 bytes");
    assert_stops(
        Compiled::text(&numbered(1001, |it| format!("module M{it}\n")), &[]),
        "1000 modules",
    );
    assert_stops(
        Compiled::text(&numbered(1001, |it| format!("include \"{it}\"\n")), &[]),
        "1000 files",
    );
    let contexts = numbered(65, |it| format!("[<Start; Context>] c{it}: A\n"));
    assert_stops(Compiled::text(&contexts, &[]), "64 contexts");
}

#[test]
fn a_chain_of_includes_is_limited() {
    let files: Vec<_> =
        (0..40).map(|it| (it.to_string(), format!("include \"{}\"", it + 1))).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text)).collect();
    assert_stops(Compiled::files(&files), "32");
}

#[test]
fn only_the_first_hundred_errors_are_shown() {
    let problems = rules(&format!("s:{}", numbered(5000, |it| format!(" missing{it}")))).problems();
    assert_eq!(
        (problems.len(), &*problems[100]),
        (101, "there are more errors than the limit of 100")
    );
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    let chain = numbered(10_000, |it| format!("r{it}: A r{}\n", it + 1));
    assert_eq!(rules(&format!("{chain}r10000: A")).grammar().rules.len(), 10_001);
    assert_eq!(rules(&format!("{chain}r10000: r0")).problems().len(), 1);
}
