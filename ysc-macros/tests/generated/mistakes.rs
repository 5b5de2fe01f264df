//! Runs rustc on calls that must not compile, or must warn.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

/// The library that Cargo has built last for this name. Building it again, as `trybuild` would, takes a minute.
fn library(folder: &Path, name: &str, extension: &str) -> String {
    let is_it = |path: &PathBuf| {
        let stem = path.file_stem().unwrap().to_string_lossy();
        stem.trim_start_matches("lib").starts_with(&format!("{name}-"))
            && path.extension().is_some_and(|it| it == extension)
    };
    let all = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(is_it);
    let newest = all.max_by_key(|path| path.metadata().unwrap().modified().unwrap());
    format!("--extern={name}={}", newest.unwrap().display())
}

/// What rustc says of a crate with these files, and the crate's folder.
fn compile(files: &[(&str, &str)], format: &str) -> (String, TempDir) {
    let (folder, test) = (tempfile::tempdir().unwrap(), env::current_exe().unwrap());
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let libraries = test.parent().unwrap();
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["lib.rs", "--crate-type=lib", "--edition=2021", "--emit=metadata,dep-info"])
        .arg(format!("--error-format={format}"))
        .arg(format!("-Ldependency={}", libraries.display()))
        .arg(library(libraries, "ysc_macros", env::consts::DLL_EXTENSION))
        .arg(library(libraries, "ysc_runtime", "rlib"))
        .env("CARGO_MANIFEST_DIR", folder.path())
        .current_dir(folder.path())
        .output();
    (String::from_utf8(output.unwrap().stderr).unwrap(), folder)
}

/// The first line of each message about a call whose settings start at line 2.
fn messages(settings: &str) -> Vec<String> {
    let source = format!("ysc_macros::grammar! {{ pub mod m;\n{settings}\n}}\npub use m::parse;");
    let (said, _) = compile(&[("lib.rs", &source)], "short");
    said.lines().filter_map(|line| line.strip_prefix("lib.rs:")).map(str::to_owned).collect()
}

#[test]
fn each_mistake_in_an_inline_spec_is_marked_where_it_stands() {
    let found = messages(
        "grammar { [<Start>] s: A missing\n  | absent }\nlexer { rule t = parse | digit { A } }",
    );
    assert_eq!(
        found,
        [
            "2:26: error: no rule is named `missing`",
            "3:5: error: no rule is named `absent`",
            "4:26: error: no pattern is named `digit`"
        ]
    );
}

#[test]
fn a_type_error_is_marked_in_the_action() {
    let found =
        messages("grammar { [<Start>] s -> u8:\n  a='x' { 1 }\n| a='y' { a } } literals_only;");
    assert_eq!(found, ["4:11: error[E0308]: mismatched types: expected `u8`, found `&str`"]);
}

#[test]
fn an_unknown_type_is_marked_where_it_is_declared() {
    let found = messages("grammar { [<Start>] s -> Missing: 'x' { panic!() } }");
    assert!(found.len() == 1 && found[0].starts_with("2:26: error[E0425]"), "{found:?}");
}

#[test]
fn a_conjunction_is_refused_by_name() {
    assert_eq!(
        messages("grammar { [<Start>] s: A & B }"),
        ["2:26: error: conjunction (`&`) is not supported"]
    );
}

#[test]
fn conflicts_are_warnings_or_errors_on_request() {
    let sums = "grammar { [<Start>] e: e '+' e | 'x' }";
    assert_eq!(messages(sums), [""; 0]);
    let conflict = "shift/reduce conflict in `e` before '+'";
    let warning = &messages(&format!("{sums} report_conflicts;"))[0];
    assert!(warning.starts_with("2:24: warning") && warning.ends_with(conflict), "{warning}");
    assert_eq!(messages(&format!("{sums} deny_conflicts;")), [format!("2:24: error: {conflict}")]);
}

#[test]
fn a_wrong_setting_is_marked() {
    assert!(messages("gramar {}")[0].starts_with("2:1: error: expected `grammar`, `lexer`"));
    assert_eq!(messages("grammar {} grammar {}")[0], "2:12: error: `grammar` is given twice");
    assert!(messages("lexer = 1;")[0].starts_with("2:9: error: expected `= \"PATH\";`"));
    assert!(messages("grammar = \"none.yrd\";")[0].contains("none.yrd"));
}

const CALL: &str = "ysc_macros::grammar! { pub mod m; literals_only; grammar = \"g.yrd\"; }";

#[test]
fn a_mistake_in_a_file_or_a_string_is_shown_with_its_line() {
    let (said, _) = compile(&[("lib.rs", CALL), ("g.yrd", "[<Start>]\ns: 'a' t")], "human");
    assert!(said.contains("g.yrd:2:8") && said.contains("2 | s: 'a' t"), "{said}");
    let source = "ysc_macros::grammar! { mod m;\ngrammar { r\"[<Start>]\ns: 'if' t\" } }";
    let (said, _) = compile(&[("lib.rs", source)], "human");
    assert!(said.contains("lib.rs:3:9"), "{said}");
}

#[test]
fn a_type_error_in_a_file_names_its_line() {
    let grammar = "[<Start>]\ns -> u8: 'a' { 1 }\n| b='b' { b }";
    let (said, _) = compile(&[("lib.rs", CALL), ("g.yrd", grammar)], "human");
    assert!(said.contains("mismatched types") && said.contains("b // g.yrd:3"), "{said}");
}

#[test]
fn cargo_is_told_of_every_file_that_was_read() {
    let files =
        [("lib.rs", CALL), ("g.yrd", "include \"h.yrd\"\n[<Start>] s: t"), ("h.yrd", "t: 'a'")];
    let (said, folder) = compile(&files, "human");
    assert_eq!(said, "");
    let watched = fs::read_to_string(folder.path().join("lib.d")).unwrap();
    assert!(watched.contains("g.yrd") && watched.contains("h.yrd"), "{watched}");
}
