//! `ysc highlight`: one file with the colours, the pairs and the errors that an editor shows in it.

mod html;
mod listing;
mod text;

use std::io;
use std::path::{Path, PathBuf};

use anstream::ColorChoice;
use clap::ValueEnum;
use rayon::prelude::*;
use ysc_check::{Baseline, Finding, Inspection, Report, SourceFile, Workspace};

use crate::check::project::{self, Settings};
use crate::status::{Failure, Status};
use crate::terminal::Output;
use crate::{explain, files};
use listing::Listing;

#[derive(clap::Args)]
pub struct Args {
    /// The file to show; `-` is standard input
    file: PathBuf,
    /// The files and folders that it can share text with [default: the project around FILE]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// How to print it
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// When the text has colours; `auto` is on a terminal
    #[arg(long, value_enum, value_name = "WHEN", default_value_t = When::Auto)]
    color: When,
    /// The name of the file on standard input, which shows its language
    #[arg(long, value_name = "NAME")]
    stdin_name: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For a terminal
    Text,
    /// One page that needs no other file
    Html,
}

#[derive(Clone, Copy, ValueEnum)]
enum When {
    Auto,
    Always,
    Never,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    match args.color {
        When::Auto => {}
        When::Always => ColorChoice::Always.write_global(),
        When::Never => ColorChoice::Never.write_global(),
    }
    let (workspace, file) = load(args)?;
    let (mut report, sites) = examine(&workspace, file.path());
    if let Some(baseline) = workspace.config().baseline() {
        Baseline::read(baseline)?.apply(&mut report);
    }
    let concerns = |it: &Finding| it.places_in(file.path()).next().is_some();
    report.findings.retain(concerns);

    let listing = Listing::new(&workspace, &file, &sites, &report.findings);
    let mut output = Output::new();
    let colour = output.colour;
    output.write(|out| match args.format {
        Format::Text => text::write(out, &listing, colour),
        Format::Html => html::write(out, &listing),
    })?;
    output.flush()?;
    Ok(if report.has_errors() { Status::Errors } else { Status::Fine })
}

fn load(args: &Args) -> Result<(Workspace, SourceFile), Failure> {
    let is_piped = files::is_dash(&args.file);
    let path = project::plain(match is_piped {
        true => project::piped_name(args.stdin_name.as_deref())?,
        false => project::existing(&args.file)?,
    });
    let in_no_host = || Failure::new(format!("{} is in no host language", path.display()));
    if !SourceFile::is_source(&path) {
        return Err(in_no_host());
    }
    let mut workspace = explain::load(&path, &args.paths, &args.settings)?;
    let (limit, encoding) = (SourceFile::SIZE_LIMIT, workspace.config().encoding(&path));
    let text = match is_piped {
        true => ysc_source::read_from(io::stdin(), limit, encoding),
        false => ysc_source::read(&path, limit, encoding),
    };
    let text =
        text.map_err(|error| Failure::new(format!("cannot read {}: {error}", path.display())))?;
    let file = SourceFile::from_reading(&path, Ok(text)).ok_or_else(in_no_host)?;
    workspace.insert(file.clone());
    Ok((workspace, file))
}

/// The sites in a file, and in those that take text from it.
fn examine(workspace: &Workspace, file: &Path) -> (Report, Vec<Inspection>) {
    let checker = workspace.checker();
    let paths = workspace.files().par_iter().map(SourceFile::path);
    let concerned = paths.filter(|&path| path == file || checker.lenders(path).contains(&file));
    let results = concerned.map(|path| {
        let mut sites = Vec::new();
        (checker.check_with(path, |site| sites.push(site)), sites)
    });
    let (reports, sites): (Vec<_>, Vec<_>) = results.unzip();
    (Report::merge(reports), sites.into_iter().flatten().collect())
}
