use ysc_languages::SampleReport;

use crate::support::{Folder, MANIFEST, assert_mentions};

fn run(manifest: &str, files: &[(&str, &str)]) -> SampleReport {
    let folder = Folder::new();
    folder.write("pack.toml", manifest);
    for (name, text) in files {
        folder.write(&format!("samples/{name}"), text);
    }
    folder.open().unwrap().test(folder.path().join("samples")).unwrap()
}

#[test]
fn a_file_is_one_sample_and_a_lines_file_is_many() {
    let files = [
        ("valid/long.txt", "1 +\n2\n"),
        ("valid/deeper/short.lines", "1\r\n\r\n1 + 2\r\n"),
        ("valid/.hidden", "+"),
        ("invalid/all.lines", "1 + <|>+\n1 +<|>\n2 2"),
    ];
    let report = run(MANIFEST, &files);
    assert_eq!((report.passed(), report.failed()), (6, 0), "{}", report.render(false));
}

#[test]
fn a_wrong_verdict_is_shown_at_its_place() {
    let files = [("valid/a.lines", "1\n1 + + 2"), ("invalid/b", "1"), ("unproved/c", "1")];
    let report = run(MANIFEST, &files);
    assert_eq!((report.passed(), report.failed()), (1, 3));
    let parts = ["a.lines:2:5", "should be invalid, but is valid", "should be unproved, but is"];
    assert_mentions(report.render(false), &parts);
}

#[test]
fn an_error_must_start_at_the_mark() {
    let report = run(MANIFEST, &[("invalid/a", "1 <|>+ + 2")]);
    assert_mentions(report.render(false), &["a:1:8", "the error should start at `<|>`"]);
}

#[test]
fn a_second_tree_fails_only_a_pack_that_claims_to_have_none() {
    let files = [("valid/a", "1 + 2 + 3")];
    assert_eq!(run(MANIFEST, &files).failed(), 0);
    let report = run(&format!("{MANIFEST}unambiguous = true"), &files);
    assert_mentions(report.render(false), &["the sample has 2 trees"]);
}

#[test]
fn a_pack_without_samples_does_not_pass() {
    let folder = Folder::new();
    let error = folder.open().unwrap().test(folder.path().join("samples")).unwrap_err();
    assert_mentions(error, &["there is no sample"]);
}
