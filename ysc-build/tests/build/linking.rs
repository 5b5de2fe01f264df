use ysc_build::{ErrorKind, Spec};
use ysc_runtime::{Language, Verdict};

use crate::{places, spec};

fn verdict(language: &Language, text: &str) -> Verdict {
    language.parser().check_text(text).unwrap().verdict
}

#[test]
fn the_smallest_specs_parse_and_generate() {
    let spec = Spec::from_text("g.yrd", "(* g.yrd *)\n[<Start>]\ns: A s B s | { () }")
        .lexer_text("g.fsl", "rule token = parse\n| ' '  { None }\n| 'a'  { A }\n| \"b\"+ { B }");
    let compiled = spec.compile().unwrap();
    let reloaded = Language::from_bytes(&compiled.language().to_bytes()).unwrap();
    assert_eq!(
        ["a abb b", "", "ba"].map(|it| verdict(&reloaded, it)),
        [Verdict::Valid, Verdict::Valid, Verdict::Invalid]
    );
    assert!(compiled.generate().unwrap().source().contains("pub struct SParser"));
}

#[test]
fn the_mistakes_of_both_specs_come_at_once() {
    let error = Spec::from_text("g.yrd", "[<Start>] s: NUMBER missing | NAME")
        .lexer_text("g.fsl", "rule token = parse | digit+ { NUMBER }")
        .compile()
        .unwrap_err();
    let found = places(error.messages());
    assert_eq!(error.kind(), ErrorKind::Invalid);
    let starts: Vec<&str> = found.iter().filter_map(|it| it.split(' ').next()).collect();
    assert_eq!(starts, ["g.yrd:1:21", "g.yrd:1:31", "g.fsl:1:22"], "{found:?}");
}

#[test]
fn a_token_that_is_never_used_is_a_warning_and_a_syntax_error() {
    let compiled = spec("[<Start>] s: 'a'").compile().unwrap();
    assert_eq!(
        places(compiled.warnings()),
        ["g.fsl:1:50 the grammar never uses the token `NUMBER`"]
    );
    let report = compiled.language().parser().check_text("1").unwrap();
    assert_eq!(report.errors[0].kind, ysc_runtime::ErrorKind::Syntax);
}

#[test]
fn a_literal_and_the_lexers_token_for_it_are_one() {
    let spec = Spec::from_text("g.yrd", "[<Start>] s: PLUS '+'");
    let compiled = spec.lexer_text("g.fsl", "rule token = parse '+' { PLUS }").compile().unwrap();
    assert_eq!(verdict(compiled.language(), "++"), Verdict::Valid);
}

#[test]
fn conflicts_are_silent_reported_or_refused() {
    let sums = spec("[<Start>] e: e '+' e | NUMBER");
    assert!(sums.compile().unwrap().warnings().is_empty());
    let reported = sums.clone().report_conflicts(true).compile().unwrap();
    assert!(reported.warnings().to_string().contains("example: NUMBER '+' NUMBER • '+'"));
    assert_eq!(sums.deny_conflicts(true).compile().unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn every_included_file_is_listed() {
    let folder = tempfile::tempdir().unwrap();
    let [main, part] = ["main.yrd", "part.yrd"].map(|name| folder.path().join(name));
    std::fs::write(&main, "include \"part.yrd\"\n[<Start>] s: t").unwrap();
    std::fs::write(&part, "t: 'a'").unwrap();
    assert_eq!(Spec::new(&main).literals_only().compile().unwrap().files(), [main, part]);
}

#[test]
fn a_missing_file_stops_the_job() {
    assert_eq!(Spec::new("no/such.yrd").compile().unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn a_declared_label_wins_over_the_only_spelling() {
    let spec = Spec::from_text("g.yrd", "%label \"a sign\" PLUS\n[<Start>] s: PLUS | STAR")
        .lexer_text("g.fsl", "rule token = parse '+' { PLUS } | '*' { STAR }");
    let report = spec.compile().unwrap().language().parser().check_text("").unwrap();
    assert_eq!(report.errors[0].message, "expected a sign or `*`, found the end of the input");
}
