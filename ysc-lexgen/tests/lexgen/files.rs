//! Specs in files.

use std::fs;

use ysc_source::Sources;

use crate::support::{Linked, link_reading};

/// Links the first of some files.
fn link_files(files: &[(&str, &[u8])]) -> (Linked, usize) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("common")).unwrap();
    for (name, contents) in files {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    let mut sources = Sources::default();
    let reading = ysc_lexgen::read_file(&folder.path().join(files[0].0), &mut sources);
    let file_count = reading.files.len();
    (link_reading(reading, &[], &sources), file_count)
}

#[test]
fn includes_are_relative_to_their_file_and_are_read_once() {
    let (linked, file_count) = link_files(&[
        ("l.fsl", br#"include "common/a.fsl" include "common/b.fsl" rule t = parse n { N }"#),
        ("common/a.fsl", br#"include "b.fsl" let n = d+"#),
        ("common/b.fsl", br#"include "../common/a.fsl" let d = ['0'-'9']"#),
    ]);
    assert_eq!((linked.lex("12").as_str(), file_count), ("N<12>", 3));
}

#[test]
fn a_missing_include_is_one_error_and_is_still_watched() {
    let (linked, file_count) = link_files(&[("l.fsl", br#"include "no" rule t = parse n { N }"#)]);
    assert_eq!((linked.messages.len(), linked.gave_up, file_count), (1, true, 2));
    assert!(linked.messages[0].starts_with("1:9 error: cannot read "));
}

#[test]
fn a_spec_gives_the_same_tables_however_it_was_saved() {
    let clean = "// café\nrule t = parse\n| 'é' { E }\n| \"a\nb\" { AB }\n";
    let tables = |bytes: &[u8]| link_files(&[("l.fsl", bytes)]).0.tables().clone();
    let marked = format!("\u{feff}{clean}");
    for saved in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.chars().map(|c| c as u8).collect(),
    ] {
        assert_eq!(tables(&saved), tables(clean.as_bytes()));
    }
}
