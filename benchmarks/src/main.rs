//! Runs ysc beside its peers, and prints ratios and peak memory.
//!
//! With no argument it runs all suites, and otherwise those that are named. It fails if a bound is missed.

mod conflicts;
mod editor;
mod growth;
mod json;
mod measure;
mod race;

use std::process::ExitCode;

/// Prints its tables, and says whether all their bounds hold.
type Suite = fn() -> bool;

const SUITES: [(&str, Suite); 4] = [
    ("json", json::run),
    ("growth", growth::run),
    ("conflicts", conflicts::run),
    ("editor", editor::run),
];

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
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = SUITES.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("error: there is no suite {unknown:?}; the suites are {}", names.join(", "));
        return ExitCode::from(2);
    }
    let mut holds = true;
    for (name, run) in SUITES {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            holds &= run();
        }
    }
    if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
