//! `ysc languages`. No pack's tables are loaded.

use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::{Value, json};
use ysc_languages::{Catalog, Pack};
use ysc_source::printable;

use crate::status::{Failure, Status};
use crate::terminal::Output;

#[derive(clap::Args)]
pub struct Args {
    /// Folders of packs to list beside the bundled ones
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// How to print the list
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A line for each language
    Text,
    /// An array, with an object for each language
    Json,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let mut catalog = Catalog::bundled();
    for folder in &args.folders {
        catalog.add_folder(folder)?;
    }
    let packs = catalog.packs();
    let width = packs.iter().map(|pack| pack.name().chars().count()).max().unwrap_or(0);
    let mut output = Output::new();
    output.write(|out| match args.format {
        Format::Text => packs.iter().try_for_each(|pack| writeln!(out, "{}", line(pack, width))),
        Format::Json => writeln!(out, "{}", packs.iter().map(object).collect::<Value>()),
    })?;
    output.flush()?;
    Ok(Status::Fine)
}

fn line(pack: &Pack, width: usize) -> String {
    let mut line = format!("{:width$}  {}", pack.name(), pack.description());
    let aliases: Vec<&str> = pack.aliases().collect();
    if !aliases.is_empty() {
        line += &format!(" (also {})", aliases.join(", "));
    }
    if let Some(folder) = pack.folder() {
        line += &format!(" [{}]", folder.display());
    }
    printable(line.trim_end()).into_owned()
}

fn object(pack: &Pack) -> Value {
    json!({
        "name": pack.name(),
        "description": pack.description(),
        "aliases": pack.aliases().collect::<Vec<_>>(),
        "folder": pack.folder().map(|folder| folder.to_string_lossy()),
    })
}
