//! Talks to Cargo on behalf of a build script.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use ysc_source::printable;

use crate::Spec;
use crate::spec::Source;

pub(crate) fn build(spec: &Spec) {
    if let Err(message) = try_build(spec) {
        eprintln!("{message}");
        process::exit(1);
    }
}

fn try_build(spec: &Spec) -> Result<(), String> {
    let folder = env::var_os("OUT_DIR")
        .ok_or("error: `OUT_DIR` is not set: outside a build script, call `Spec::generate`")?;
    // Cargo runs a script that failed again anyway, so files need watching only after a success.
    let generated = spec.generate().map_err(|error| error.to_string())?;
    // To Cargo, a file that does not exist has always changed.
    for file in generated.files().iter().filter(|file| file.exists()) {
        println!("cargo::rerun-if-changed={}", printable(&file.to_string_lossy()));
    }
    for line in generated.warnings().to_string().lines() {
        println!("cargo::warning={}", line.strip_prefix("warning: ").unwrap_or(line));
    }
    let path = PathBuf::from(folder).join(format!("{}.rs", name(spec)));
    let source = generated.source().as_bytes();
    if fs::read(&path).is_ok_and(|old| old == source) {
        return Ok(());
    }
    ysc_source::write_whole(&path, source)
        .map_err(|error| format!("error: cannot write {}: {error}", path.display()))
}

fn name(spec: &Spec) -> String {
    let path = match &spec.grammar {
        Source::File(path) => path,
        Source::Text { name, .. } => Path::new(name),
    };
    let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    spec.name.clone().unwrap_or_else(stem)
}
