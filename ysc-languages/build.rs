//! Compiles each pack whose feature is on, and lists them in `bundled.rs`. No pack is named here.

use std::path::{Path, PathBuf};
use std::{env, fs, process, thread};

// Bundled packs take the way of those in a user's folder. This script needs only a part of it.
#[allow(dead_code)]
#[path = "src/cache.rs"]
mod cache;
#[allow(dead_code)]
#[path = "src/error.rs"]
mod error;
#[allow(dead_code)]
#[path = "src/manifest.rs"]
mod manifest;

use manifest::{Definition, Manifest};

type Failure = Box<dyn std::error::Error + Send + Sync>;

fn main() {
    if let Err(failure) = run() {
        eprintln!("{failure}");
        process::exit(1);
    }
}

fn run() -> Result<(), Failure> {
    println!("cargo::rerun-if-changed=packs");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("`OUT_DIR` is not set")?);
    let folders = wanted_folders()?;
    let entries: Vec<Result<String, Failure>> = thread::scope(|scope| {
        let jobs: Vec<_> = folders.iter().map(|it| scope.spawn(|| bundle(it, &out))).collect();
        jobs.into_iter()
            .map(|job| job.join().unwrap_or(Err("a compiler panicked".into())))
            .collect()
    });
    let entries: String = entries.into_iter().collect::<Result<_, _>>()?;
    Ok(ysc_source::write_whole(&out.join("bundled.rs"), format!("&[\n{entries}]\n").as_bytes())?)
}

fn wanted_folders() -> Result<Vec<PathBuf>, Failure> {
    let is_on = |feature: &str| {
        let feature = feature.to_uppercase().replace('-', "_");
        env::var_os(format!("CARGO_FEATURE_{feature}")).is_some()
    };
    let mut folders = Vec::new();
    for entry in fs::read_dir("packs")? {
        let entry = entry?;
        let wanted = is_on("all") || is_on(&entry.file_name().to_string_lossy());
        if wanted && entry.path().join(manifest::FILE_NAME).exists() {
            folders.push(entry.path());
        }
    }
    folders.sort();
    Ok(folders)
}

/// Writes the tables of one pack, and gives its entry in the list.
fn bundle(folder: &Path, out: &Path) -> Result<String, Failure> {
    let Manifest { name, description, aliases, definition, highlighting, unambiguous } =
        Manifest::read(folder)?;
    let (tables, members) = match definition {
        Definition::AnyOf(members) => ("&[]".to_owned(), members),
        Definition::Specs(specs) => {
            // The cache spares the packs that an edit did not touch.
            let (language, warnings) = cache::load_or_compile(&specs, Some(&out.join("cache")))?;
            for line in warnings.unwrap_or_default().to_string().lines() {
                println!("cargo::warning={line}");
            }
            ysc_source::write_whole(&out.join(format!("{name}.tables")), &language.to_bytes())?;
            (format!("include_bytes!(\"{name}.tables\")"), Vec::new())
        }
    };
    Ok(format!(
        "Bundled {{ name: {name:?}, description: {description:?}, aliases: &{aliases:?}, \
         highlighting: {highlighting:?}, unambiguous: {unambiguous}, \
         tables: {tables}, members: &{members:?} }},\n"
    ))
}
