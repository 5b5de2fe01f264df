use std::fs;
use std::path::{Path, PathBuf};

use ysc_languages::{Catalog, ErrorKind};
use ysc_runtime::Verdict;

use crate::support::{Folder, MANIFEST, accepts, assert_mentions};

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn every_bundled_pack_passes_its_samples() {
    let mut failures = Vec::new();
    for pack in Catalog::bundled().packs() {
        let report = pack.test(in_crate("packs").join(pack.name()).join("samples")).unwrap();
        failures.extend((report.failed() > 0).then(|| report.render(false)));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn release_23_of_oracle_accepts_what_earlier_ones_do() {
    let pack = Catalog::bundled().find("oracle23").unwrap();
    let parser = pack.language().unwrap().parser();
    for entry in fs::read_dir(in_crate("packs/oracle/samples/valid")).unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        let is_lines = path.extension().is_some_and(|extension| extension == "lines");
        for sample in if is_lines { text.lines().collect() } else { vec![&*text] } {
            assert_eq!(parser.check_text(sample).unwrap().verdict, Verdict::Valid, "{sample}");
        }
    }
}

#[test]
fn every_pack_folder_is_bundled_under_its_own_name_and_has_a_feature() {
    let features = fs::read_to_string(in_crate("Cargo.toml")).unwrap();
    let mut folders: Vec<String> = fs::read_dir(in_crate("packs"))
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.path().join("pack.toml").exists())
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect();
    folders.sort();
    let catalog = Catalog::bundled();
    assert_eq!(catalog.packs().iter().map(|pack| pack.name()).collect::<Vec<_>>(), folders);
    for folder in folders {
        assert_mentions(&features, &[&format!("\n{folder} = [")]);
    }
}

#[test]
fn every_name_and_alias_finds_its_pack_in_any_letter_case() {
    let catalog = Catalog::bundled();
    for pack in catalog.packs() {
        for name in pack.aliases().chain([pack.name()]) {
            assert_eq!(catalog.resolve(name.to_uppercase()).unwrap().name(), pack.name());
        }
    }
}

#[test]
fn an_unknown_name_is_an_error_that_lists_the_known_ones() {
    let error = Catalog::bundled().resolve("cobol").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnknownName);
    assert_mentions(error, &["unknown language `cobol`", "calc, ", "json, ", "oracle"]);
}

#[test]
fn a_path_that_leads_to_no_pack_is_not_taken_for_a_name() {
    let folder = Folder::new();
    let resolve = |path| folder.catalog().resolve(folder.path().join(path)).unwrap_err();
    assert_mentions(resolve("nowhere"), &["is not a pack: it is no folder"]);
    assert_mentions(resolve(".."), &["is not a pack: it has no `pack.toml`"]);
}

#[test]
fn an_added_folder_replaces_the_bundled_pack_of_its_name() {
    let folder = Folder::new();
    folder.write("pack.toml", MANIFEST.replace("sums", "CALC"));
    let mut catalog = folder.catalog();
    let count = catalog.packs().len();
    catalog.add_folder(folder.path()).unwrap();
    assert_eq!(catalog.packs().len(), count);
    assert!(!accepts(&catalog.find("calc").unwrap(), "1 * 2"));
    assert!(accepts(&Catalog::bundled().find("calc").unwrap(), "1 * 2"));
}

#[test]
fn an_alias_does_not_hide_a_name() {
    let folder = Folder::new();
    folder.write("pack.toml", format!("{MANIFEST}aliases = ['json', 'Plus']"));
    let mut catalog = folder.catalog();
    catalog.add_folder(folder.path()).unwrap();
    assert_eq!(catalog.find("json").unwrap().name(), "json");
    assert_eq!(catalog.find("plus").unwrap().name(), "sums");
}

#[test]
fn oracle_messages_name_what_is_missing_and_not_its_keywords() {
    let pack = Catalog::bundled().find("oracle").unwrap();
    let parser = pack.language().unwrap().parser();
    for (text, expected) in [
        ("SELECT a, FROM t", "an expression"),
        ("SELECT a FROM WHERE", "a table name"),
        ("SELECT a FROM t WHERE AND b = 1", "a condition"),
        ("UPDATE t SET a = 1, WHERE b = 2", "a column name"),
        ("BEGIN x := ; END;", "an expression"),
        ("SELCT 1", "a statement"),
        ("SELECT f( FROM t", "expected an expression, `)`, `"),
        ("SELECT a FROM (", "a table name"),
        ("SELECT N'it''s FROM t", "this `'` is never closed"),
        ("SELECT a /* FROM t", "this `/*` is never closed"),
    ] {
        let message = parser.check_text(text).unwrap().errors.remove(0).message;
        assert_mentions(&message, &[expected]);
        assert!(message.len() < 100, "{message}");
    }
}
