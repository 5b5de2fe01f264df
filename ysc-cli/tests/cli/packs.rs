//! `ysc languages`, `ysc pack`, and `--lang` with a folder.

use crate::support::Folder;

fn with_new_pack() -> Folder {
    let folder = Folder::new();
    assert_eq!(folder.run("pack new tools/query", "").status, 0);
    folder
}

#[test]
fn a_new_pack_passes_its_samples_without_a_warning() {
    let run = with_new_pack().run("pack test tools/query --conflicts", "");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "query: 6 passed, 0 failed\n", ""));
}

#[test]
fn a_pack_in_a_folder_parses_text_and_follows_its_edits() {
    let folder = with_new_pack();
    let parse = |folder: &Folder| folder.run("parse --lang tools/query -", "a < 1").status;
    assert_eq!([parse(&folder), parse(&folder)], [0, 0]);
    let grammar = folder.read("tools/query/grammar.yrd").replace("'<'", "'<='");
    assert_eq!(parse(&folder.with("tools/query/grammar.yrd", grammar)), 1);
}

#[test]
fn a_new_pack_replaces_nothing_and_needs_a_proper_name() {
    let folder = with_new_pack();
    folder.run("pack new tools/query", "").assert_refused(2, "is not an empty folder");
    folder.run("pack new g.yrd --name g", "").assert_refused(2, "is not an empty folder");
    folder.run("pack new a.b", "").assert_refused(2, "`a.b` cannot name a language");
    assert_eq!(folder.run("pack new a.b --name ab", "").status, 0);
}

#[test]
fn a_failing_sample_is_shown_at_its_place() {
    let folder = with_new_pack().with("tools/query/samples/valid/more.txt", "a = b");
    let run = folder.run("pack test tools/query", "");
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("more.txt:1:5"), "{}", run.stdout);
    assert!(run.stdout.ends_with("query: 6 passed, 1 failed\n"), "{}", run.stdout);
}

#[test]
fn a_mistake_in_a_pack_fails_its_test_and_stops_a_parse() {
    let folder = with_new_pack().with("tools/query/grammar.yrd", "[<Start>] s: missing");
    folder.run("pack test tools/query", "").assert_refused(1, "grammar.yrd:1:14");
    folder.run("parse --lang tools/query -", "").assert_refused(2, "grammar.yrd:1:14");
    folder.run("pack test tools", "").assert_refused(2, "it has no `pack.toml`");
}

#[test]
fn the_languages_are_the_bundled_ones_and_the_folders_named() {
    let folder = with_new_pack();
    let text = folder.run("languages tools/query", "").stdout;
    assert!(text.starts_with("calc ") && text.ends_with("[tools/query]\n"), "{text}");
    let list = folder.run("languages --format json", "").objects().remove(0);
    let oracle = list.as_array().unwrap().iter().find(|pack| pack["name"] == "oracle").unwrap();
    assert_eq!((oracle["aliases"][0].as_str(), oracle["folder"].is_null()), (Some("plsql"), true));
}
