//! The programs in `php/`. A comment on the line of each site says what is to be found there:
//! `//= VERDICT [in LANGUAGE] [at TEXT]...`, with the source text of each error that it causes.

use std::fs;
use std::path::{Path, PathBuf};

use ysc_check::{Severity, Site, SourceFile};

use crate::support::{marked, report, workspace};

fn files(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files(&entry.unwrap().path())).collect()
}

fn check(name: &str, settings: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/check/php");
    let mut workspace = workspace(settings, &[]);
    let (mut sites, mut errors) = (Vec::new(), Vec::new());
    for path in files(&root.join(name)) {
        let text = fs::read_to_string(&path).unwrap();
        let path = path.strip_prefix(&root).unwrap();
        for (line, text) in (1..).zip(text.lines()) {
            let Some((_, note)) = text.trim_end_matches(" -->").split_once("//= ") else {
                continue;
            };
            let mut parts = note.split(" at ");
            sites.push(format!("{}:{line}: {}", path.display(), parts.next().unwrap()));
            errors.extend(parts.map(str::to_owned));
        }
        workspace.insert(SourceFile::new(path, text).unwrap());
    }
    let report = report(&workspace);
    let describe = |site: &Site| {
        let (path, line) = (site.place.path().display(), site.place.start().line);
        let short = format!("{path}:{line}: {}", site.verdict);
        if sites.contains(&short) { short } else { format!("{short} in {}", site.language) }
    };
    assert_eq!(sorted(report.sites.iter().map(describe).collect()), sorted(sites));
    assert_eq!(sorted(marked(&report)), sorted(errors));
    assert!(report.findings.iter().all(|finding| finding.severity == Severity::Error));
}

fn sorted<T: Ord>(mut all: Vec<T>) -> Vec<T> {
    all.sort();
    all
}

#[test]
fn queries_are_built_from_strings_and_arrays() {
    check("building.php", "");
}

#[test]
fn every_form_of_control_is_followed() {
    check("control.php", "");
}

#[test]
fn a_driver_fixes_the_dialect_and_the_placeholders() {
    check("drivers.php", "");
}

#[test]
fn constants_globals_and_wrappers_are_seen_across_files() {
    check("project", "");
}

#[test]
fn what_a_script_writes_is_a_page() {
    check("pages", "echo = true");
}
