//! Runs ysc beside its peers, and prints ratios and peak memory.
//!
//! With no argument it runs all suites, and otherwise those that are named. `--corpus FOLDER` adds the SQL of that
//! folder's `valid.txt` and `big.txt`. It fails if a bound is missed.

mod builds;
mod conflicts;
mod documents;
mod editor;
mod growth;
mod heap;
mod json;
mod measure;
mod race;
mod sql;
mod statements;
mod sums;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::thread;

/// Takes the corpus if there is one, prints its tables, and says whether all their bounds hold.
type Suite = fn(Option<&Path>) -> bool;

const SUITES: [(&str, Suite); 9] = [
    ("json", |_| json::recognised()),
    ("values", |_| json::into_values()),
    ("forest", |_| json::into_forest()),
    ("conflicts", |_| conflicts::run()),
    ("sums", |_| sums::run()),
    ("sql", sql::run),
    ("growth", |_| growth::run()),
    ("builds", |_| builds::run()),
    ("editor", |_| editor::run()),
];

/// Some peers recurse on the length of a list.
const STACK: usize = 1 << 30;

/// The language that the build script has compiled under this name.
macro_rules! language {
    ($name:literal) => {
        ysc_runtime::Language::from_bytes(include_bytes!(concat!(
            env!("OUT_DIR"),
            "/",
            $name,
            ".tables"
        )))
        .expect("the tables are of this build")
    };
}

use language;

fn main() -> ExitCode {
    let (mut wanted, mut corpus) = (Vec::new(), None);
    let (names, mut arguments) = (SUITES.map(|(name, _)| name), std::env::args().skip(1));
    while let Some(argument) = arguments.next() {
        if names.contains(&argument.as_str()) {
            wanted.push(argument);
        } else if let Some(folder) = arguments.next().filter(|_| argument == "--corpus") {
            corpus = Some(PathBuf::from(folder));
        } else {
            eprintln!("usage: ysc-benchmarks [--corpus FOLDER] [{}]...", names.join(" | "));
            return ExitCode::from(2);
        }
    }
    let run = move || {
        let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|it| it == name);
        let suites = SUITES.iter().filter(|(name, _)| is_wanted(name));
        suites.fold(true, |holds, (_, run)| holds & run(corpus.as_deref()))
    };
    match thread::Builder::new().stack_size(STACK).spawn(run).unwrap().join() {
        Ok(true) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}
