use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use ysc_languages::ErrorKind;

use crate::support::{Folder, accepts, assert_mentions};

fn only_entry(folder: &Folder) -> PathBuf {
    let entries: Vec<_> = fs::read_dir(folder.cache()).unwrap().map(Result::unwrap).collect();
    assert_eq!(entries.len(), 1);
    entries[0].path()
}

fn set_modified(path: &PathBuf, time: SystemTime) {
    File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

fn modified(path: &PathBuf) -> SystemTime {
    fs::metadata(path).unwrap().modified().unwrap()
}

#[test]
fn a_pack_is_compiled_on_first_use_and_not_again() {
    let folder = Folder::new();
    let pack = folder.open().unwrap();
    assert!(!folder.cache().exists());
    assert!(accepts(&pack, "1 + 2"));
    let entry = only_entry(&folder);
    set_modified(&entry, SystemTime::UNIX_EPOCH);
    assert!(folder.accepts("1 + 2"));
    assert_eq!(modified(&entry), SystemTime::UNIX_EPOCH);
}

#[test]
fn a_change_to_an_included_file_is_seen_though_its_size_and_time_stay() {
    let folder = Folder::new();
    assert!(folder.accepts("1 + 2"));
    let included = folder.path().join("operator.yrd");
    let before = modified(&included);
    folder.write("operator.yrd", "operator: '-'");
    set_modified(&included, before);
    assert!(folder.accepts("1 - 2"));
    assert!(!folder.accepts("1 + 2"));
    only_entry(&folder);
}

#[test]
fn a_change_to_the_lexer_spec_is_seen() {
    let folder = Folder::new();
    assert!(!folder.accepts("a"));
    folder.write("l.fsl", "rule token = parse | 'a' { NUMBER }");
    assert!(folder.accepts("a"));
}

#[test]
fn a_pack_that_has_become_wrong_is_not_served_from_the_cache() {
    let folder = Folder::new();
    assert!(folder.accepts("1"));
    folder.write("operator.yrd", "operator: missing");
    let error = folder.open().unwrap().language().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    assert_mentions(error, &["`missing`", "operator.yrd:1:11"]);
}

#[test]
fn a_damaged_or_half_written_entry_is_rebuilt() {
    let folder = Folder::new();
    assert!(folder.accepts("1"));
    let entry = only_entry(&folder);
    let whole = fs::read(&entry).unwrap();
    for at in (0..whole.len()).step_by(whole.len() / 20) {
        let mut flipped = whole.clone();
        flipped[at] ^= 1;
        for damaged in [&whole[..at], &flipped] {
            fs::write(&entry, damaged).unwrap();
            assert!(folder.accepts("1 + 2"));
            assert_eq!(fs::read(&entry).unwrap(), whole);
        }
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_no_error() {
    let folder = Folder::new();
    fs::write(folder.cache(), "a file where the folder should be").unwrap();
    assert!(folder.accepts("1 + 2"));
    let uncached = folder.catalog().with_cache(None).open(folder.path()).unwrap();
    assert!(accepts(&uncached, "1 + 2"));
}

#[test]
fn several_may_fill_the_cache_at_once() {
    let folder = Folder::new();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert!(folder.accepts("1 + 2")));
        }
    });
    only_entry(&folder);
}

#[test]
fn old_entries_are_removed_and_other_files_are_not() {
    let folder = Folder::new();
    fs::create_dir(folder.cache()).unwrap();
    let [entry, other] = ["gone.ysc-tables", "notes.txt"].map(|name| folder.cache().join(name));
    for path in [&entry, &other] {
        fs::write(path, "").unwrap();
        set_modified(path, SystemTime::now() - Duration::from_secs(100 * 24 * 60 * 60));
    }
    assert!(folder.accepts("1"));
    assert_eq!((entry.exists(), other.exists()), (false, true));
}

#[test]
fn the_code_in_a_pack_is_never_run() {
    let folder = Folder::new();
    folder.write("g.yrd", "{ not even Rust }\n[<Start>] one: NUMBER { std::process::abort() }");
    folder.write("l.fsl", "rule token = parse | '1' { NUMBER(std::process::abort()) }");
    assert!(folder.accepts("1"));
}
