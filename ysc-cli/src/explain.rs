//! `ysc explain`: what `ysc check` knows about the sites on one line.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use indicatif::ProgressBar;
use ysc_automata::SizeLimit;
use ysc_check::{Inspection, Place, SourceFile, Workspace};
use ysc_source::{Diagnostic, Sources, printable};

use crate::check::project::{self, Project, Settings};
use crate::check::text;
use crate::status::{Failure, Status};
use crate::terminal::Output;

/// The sites that are named when the line has none.
const MOST_SUGGESTIONS: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// A line of the call, or of a literal that it can receive
    #[arg(value_name = "FILE:LINE", value_parser = file_and_line)]
    place: (PathBuf, usize),
    /// The files and folders whose code it can use [default: the project around FILE]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// How many values to show, shortest first
    #[arg(long, value_name = "N", default_value_t = 8)]
    values: usize,
    /// How to print the site
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The verdict, the abstract string, some values and the mistakes
    Text,
    /// The automaton, for Graphviz
    Dot,
}

/// A column after the line is allowed, so that a place can be copied from a message.
fn file_and_line(text: &str) -> Result<(PathBuf, usize), &'static str> {
    fn split(text: &str) -> Option<(&str, usize)> {
        text.rsplit_once(':').and_then(|(file, number)| Some((file, number.parse().ok()?)))
    }
    let last = split(text).ok_or("expected a file and a line, such as src/Orders.java:14")?;
    let (file, line) = split(last.0).unwrap_or(last);
    Ok((project::plain(Path::new(file)), line))
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let (file, line) = (project::existing(&args.place.0)?, args.place.1);
    if !SourceFile::is_source(file) {
        return Err(Failure::new(format!("{} is in no host language", file.display())));
    }
    let workspace = load(file, &args.paths, &args.settings)?;
    let all: Vec<Inspection> = workspace.checker().inspect(file).collect();
    let is_here = |place: &Place| {
        place.path() == file && (place.start().line..=place.end().line).contains(&line)
    };
    let takes_text_from_here = |site: &&Inspection| {
        let text = site.text();
        let edges = text.states().flat_map(|state| text.edges(state));
        let mut origins = edges.map(|edge| edge.origin).filter(|origin| !origin.range().is_empty());
        origins.any(|origin| workspace.place(origin).is_some_and(|place| is_here(&place)))
    };
    let mut chosen: Vec<&Inspection> = all.iter().filter(|it| is_here(&it.site.place)).collect();
    if chosen.is_empty() {
        chosen = all.iter().filter(takes_text_from_here).collect();
    }
    if chosen.is_empty() {
        return Err(no_site(file, line, &all));
    }
    let mut output = Output::new();
    let colour = output.colour;
    for site in &chosen {
        output.write(|out| match args.format {
            Format::Text => write(out, &workspace, site, args.values, colour),
            Format::Dot => out.write_all(site.text().to_dot().as_bytes()),
        })?;
    }
    output.flush()?;
    let is_wrong = chosen.iter().any(|it| it.site.verdict == ysc_check::Verdict::Invalid);
    Ok(if is_wrong { Status::Errors } else { Status::Fine })
}

/// The project is the folder of the configuration, or else the repository, or else the folder of the file.
pub fn load(file: &Path, paths: &[PathBuf], settings: &Settings) -> Result<Workspace, Failure> {
    let config_file = settings.config_file(file);
    let mut project = Project::new(settings.config(config_file.as_deref())?);
    let real = project::identity(file);
    let mut seen = HashSet::from([real.clone()]);
    project.paths.push(file.to_owned());
    let config_file = config_file.as_deref().map(project::identity);
    let configured =
        config_file.as_deref().and_then(Path::parent).filter(|it| real.starts_with(it));
    let repository = || real.ancestors().find(|folder| folder.join(".git").exists());
    match configured.or_else(repository).or(real.parent()) {
        Some(root) if paths.is_empty() => project.add(&project::short(root), &mut seen),
        _ => {
            for path in paths {
                project.add(project::existing(path)?, &mut seen);
            }
        }
    }
    Ok(project.load(&ProgressBar::hidden()))
}

fn no_site(file: &Path, line: usize, all: &[Inspection]) -> Failure {
    let mut lines: Vec<usize> = all.iter().map(|it| it.site.place.start().line).collect();
    lines.dedup();
    lines.sort_by_key(|other| other.abs_diff(line));
    lines.truncate(MOST_SUGGESTIONS);
    lines.sort_unstable();
    let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
    let note = match &lines[..] {
        [] => "the file has none; a `[[hotspot]]` in ysc.toml can name the function".to_owned(),
        [only] => format!("there is one on line {only}"),
        _ => format!("there are some on lines {}", lines.join(", ")),
    };
    let error = Diagnostic::error(format!("there is no site at {}:{line}", file.display()), None);
    Failure::of(&error.with_note(note), &Sources::default())
}

fn write(
    out: &mut dyn Write,
    workspace: &Workspace,
    inspection: &Inspection,
    most_values: usize,
    colour: bool,
) -> io::Result<()> {
    let (site, automaton) = (&inspection.site, inspection.text());
    let mut line = |text: String| writeln!(out, "{}", printable(&text));
    let driver = inspection.driver().map(|name| format!(" through {name}")).unwrap_or_default();
    let reason = site.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
    line(format!("{}: {}{driver}, {}{reason}", site.place, site.language, site.verdict))?;

    line("abstract string:".to_owned())?;
    line(match automaton.to_notation(SizeLimit::default()) {
        Ok(Some(notation)) => format!("    {notation}"),
        Ok(None) => "    (it has no value)".to_owned(),
        Err(_) => "    (it is too long to print; `--format dot` draws it)".to_owned(),
    })?;

    let mut values = automaton.values();
    if most_values > 0 {
        line("values:".to_owned())?;
        for value in values.by_ref().take(most_values) {
            line(format!("    {value}"))?;
        }
        if values.next().is_some() {
            line("    (and more)".to_owned())?;
        }
    }

    let holes =
        inspection.holes().filter_map(|(origin, why)| Some((workspace.place(origin)?, why)));
    for (index, (place, why)) in holes.enumerate() {
        if index == 0 {
            line("not known:".to_owned())?;
        }
        let code = place.text().lines().next().unwrap_or_default();
        line(format!("    {place}: `{}` is {why}", &code[..code.floor_char_boundary(80)]))?;
    }
    writeln!(out)?;
    text::write_findings(out, &inspection.findings, colour)
}
