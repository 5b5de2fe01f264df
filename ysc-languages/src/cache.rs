//! Compiles a pack, and keeps its tables for the next time.
//!
//! An entry is used only if it is whole, this very program wrote it, and every file that the compiler read or looked
//! for is as it was. Nothing that goes wrong with the cache is an error: the pack is then compiled again.
//!
//! An entry is a checksum, then the fingerprint of the inputs, their paths as lines, an empty line, and the tables.

use std::hash::Hash;
use std::path::{self, Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, fs};

use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};
use ysc_build::{Compiled, Messages, Spec};
use ysc_runtime::Language;

use crate::error::{Error, ErrorKind};
use crate::manifest::Specs;

const EXTENSION: &str = "ysc-tables";

/// Entries this old are removed, so that those of packs that are gone do not pile up.
const LIFETIME: Duration = Duration::from_secs(90 * 24 * 60 * 60);

/// The language of a pack, and the compiler's warnings if it had to run.
pub(crate) fn load_or_compile(
    specs: &Specs,
    cache: Option<&Path>,
) -> Result<(Language, Option<Messages>), Error> {
    let entry = cache.and_then(|cache| entry_path(cache, specs));
    if let Some(language) = entry.as_deref().and_then(load) {
        return Ok((language, None));
    }
    let started = SystemTime::now();
    let compiled = compile(specs, false)?;
    if let Some(entry) = entry {
        store(&entry, &compiled, started);
    }
    let warnings = compiled.warnings().clone();
    Ok((compiled.into_language(), Some(warnings)))
}

pub(crate) fn compile(specs: &Specs, report_conflicts: bool) -> Result<Compiled, Error> {
    let spec = Spec::new(&specs.grammar).lexer(&specs.lexer).no_actions(true);
    spec.report_conflicts(report_conflicts).compile().map_err(|error| {
        let kind = match error.kind() {
            ysc_build::ErrorKind::Invalid => ErrorKind::Invalid,
            _ => ErrorKind::Stopped,
        };
        let messages = error.messages();
        Error::new(kind, messages.diagnostics().to_vec(), messages.sources().clone())
    })
}

/// Each program has entries of its own, so that two do not keep replacing each other's.
fn entry_path(cache: &Path, specs: &Specs) -> Option<PathBuf> {
    let mut key = Xxh3Default::new();
    env::current_exe().ok()?.hash(&mut key);
    path::absolute(&specs.grammar).ok()?.hash(&mut key);
    path::absolute(&specs.lexer).ok()?.hash(&mut key);
    Some(cache.join(format!("{:032x}.{EXTENSION}", key.digest128())))
}

/// Changes with the contents of any input, and with the generator, which a version number does not pin down.
fn fingerprint(inputs: &[PathBuf]) -> Option<[u8; 16]> {
    let mut hasher = Xxh3Default::new();
    let program = fs::metadata(env::current_exe().ok()?).ok()?;
    (env!("CARGO_PKG_VERSION"), program.len(), program.modified().ok()?).hash(&mut hasher);
    for input in inputs {
        input.is_file().then(|| fs::read(input).ok()).flatten().hash(&mut hasher);
    }
    Some(hasher.digest128().to_le_bytes())
}

fn load(entry: &Path) -> Option<Language> {
    let bytes = fs::read(entry).ok()?;
    let (checksum, body) = bytes.split_first_chunk()?;
    if *checksum != xxh3_128(body).to_le_bytes() {
        return None;
    }
    let (recorded, rest) = body.split_first_chunk()?;
    let end = rest.windows(2).position(|pair| pair == b"\n\n")?;
    let inputs: Vec<PathBuf> =
        str::from_utf8(&rest[..end]).ok()?.split('\n').map(PathBuf::from).collect();
    if *recorded != fingerprint(&inputs)? {
        return None;
    }
    Language::from_bytes(&rest[end + 2..]).ok()
}

fn store(entry: &Path, compiled: &Compiled, started: SystemTime) -> Option<()> {
    let inputs: Vec<PathBuf> =
        compiled.files().iter().map(|file| path::absolute(file).ok()).collect::<Option<_>>()?;
    let mut body = fingerprint(&inputs)?.to_vec();
    // A file saved during the compilation may not be the one that the tables come from.
    let during = started..=SystemTime::now();
    if inputs.iter().filter_map(|input| modified(input)).any(|time| during.contains(&time)) {
        return None;
    }
    for input in &inputs {
        body.extend(input.to_str().filter(|path| !path.contains('\n'))?.bytes());
        body.push(b'\n');
    }
    body.push(b'\n');
    body.extend(compiled.language().to_bytes());
    let cache = entry.parent()?;
    fs::create_dir_all(cache).ok()?;
    remove_old_entries(cache);
    ysc_source::write_whole(entry, &[&xxh3_128(&body).to_le_bytes()[..], &body].concat()).ok()
}

fn remove_old_entries(cache: &Path) {
    for path in fs::read_dir(cache).into_iter().flatten().flatten().map(|entry| entry.path()) {
        let age = modified(&path).and_then(|time| time.elapsed().ok());
        if path.extension().is_some_and(|it| it == EXTENSION) && age > Some(LIFETIME) {
            // One that cannot be removed only takes space.
            let _ = fs::remove_file(path);
        }
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}
