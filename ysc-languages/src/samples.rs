//! Runs the samples of a pack. Each that fails gives one message, at its place in its file.

use std::fs;
use std::path::{Path, PathBuf};

use ysc_runtime::{Automaton, Limits, Origin, Parser, Report, Verdict};
use ysc_source::{Diagnostic, FileId, Sources, Span};

use crate::manifest::read_text;
use crate::{Error, Pack, error};

/// In an invalid sample, where the error must start.
const MARK: &str = "<|>";

/// How the samples of a pack fared.
#[derive(Clone, Debug, Default)]
pub struct SampleReport {
    passed: usize,
    failures: Vec<Diagnostic>,
    sources: Sources,
}

impl SampleReport {
    /// How many samples gave what they should.
    pub fn passed(&self) -> usize {
        self.passed
    }

    /// How many did not.
    pub fn failed(&self) -> usize {
        self.failures.len()
    }

    /// A message for each that did not, for a terminal, with no final line break.
    pub fn render(&self, colour: bool) -> String {
        error::render(&self.failures, &self.sources, colour)
    }
}

impl Pack {
    /// Runs the samples in a folder, which is usually `samples` in that of the pack.
    ///
    /// They are in `valid`, `invalid` and `unproved`, by the verdict that they must get. A file is one sample, except
    /// that each line of a `*.lines` file is one. In an invalid sample, `<|>` marks where the error must start.
    /// It is an error if there is no sample.
    pub fn test(&self, samples: impl AsRef<Path>) -> Result<SampleReport, Error> {
        let (folder, parser) = (samples.as_ref(), self.language()?.parser());
        let mut report = SampleReport::default();
        for wanted in [Verdict::Valid, Verdict::Invalid, Verdict::Unproved] {
            for path in files(&folder.join(wanted.to_string()))? {
                let text = read_text(&path)?;
                let file = report.sources.add(path.display().to_string(), text.as_str());
                for (start, written) in split(&path, &text) {
                    let sample = Sample::new(file, start, written, wanted);
                    let failure = match self.has_dialects() {
                        true => sample
                            .judge(&self.check(&sample.automaton(), Limits::default())?.report),
                        false => sample.failure(&parser, self.is_unambiguous()),
                    };
                    match failure {
                        Some(failure) => report.failures.push(failure),
                        None => report.passed += 1,
                    }
                }
            }
        }
        if report.passed() + report.failed() == 0 {
            let folder = folder.display();
            let message = format!("there is no sample in `{folder}/valid` or `{folder}/invalid`");
            return Err(Error::stopped(message));
        }
        Ok(report)
    }
}

/// The files in a folder and below it that are not hidden, in order.
fn files(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    let mut folders = Vec::from_iter(root.exists().then(|| root.to_owned()));
    while let Some(folder) = folders.pop() {
        let refuse = |why| Error::stopped(format!("cannot read `{}`: {why}", folder.display()));
        for entry in fs::read_dir(&folder).map_err(refuse)? {
            let entry = entry.map_err(refuse)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            // A link to a folder is not followed, since it could lead in a circle.
            if entry.file_type().map_err(refuse)?.is_dir() {
                folders.push(entry.path());
            } else if entry.path().is_file() {
                found.push(entry.path());
            }
        }
    }
    found.sort();
    Ok(found)
}

/// The samples of a file, each with its offset.
fn split<'a>(path: &Path, text: &'a str) -> Vec<(usize, &'a str)> {
    if path.extension().is_none_or(|extension| extension != "lines") {
        return vec![(0, text)];
    }
    let mut next = 0;
    let lines = text.split('\n').map(|line| {
        next += line.len() + 1;
        (next - line.len() - 1, line)
    });
    lines.filter(|(_, line)| !line.trim().is_empty()).collect()
}

struct Sample {
    file: FileId,
    /// Its offset in the file.
    start: usize,
    /// Without the mark.
    text: String,
    mark: Option<usize>,
    wanted: Verdict,
}

impl Sample {
    fn new(file: FileId, start: usize, written: &str, wanted: Verdict) -> Sample {
        let mark = written.find(MARK).filter(|_| wanted == Verdict::Invalid);
        let text = written.replacen(MARK, "", usize::from(mark.is_some()));
        Sample { file, start, text, mark, wanted }
    }

    fn automaton(&self) -> Automaton {
        Automaton::text(&self.text, Origin::new(0, 0..self.text.len() as u32))
    }

    fn failure(&self, parser: &Parser<'_>, unambiguous: bool) -> Option<Diagnostic> {
        let parse = match parser.parse_text(&self.text) {
            Ok(parse) => parse,
            Err(limit) => return Some(self.blame(limit.to_string())),
        };
        if let Some(failure) = self.judge(&parse.report) {
            return Some(failure);
        }
        if !unambiguous || self.wanted != Verdict::Valid {
            return None;
        }
        let trees = parse.forest.tree_count().to_string();
        let note = "the manifest says `unambiguous = true`";
        (trees != "1").then(|| self.blame(format!("the sample has {trees} trees")).with_note(note))
    }

    fn judge(&self, report: &Report) -> Option<Diagnostic> {
        let wanted = self.wanted;
        let Some(error) = report.errors.first() else {
            let message = || format!("the sample should be {wanted}, but is {}", report.verdict);
            return (report.verdict != wanted).then(|| self.blame(message()));
        };
        let place = error.origin.range();
        let note = match self.mark {
            _ if wanted != Verdict::Invalid => format!("the sample should be {wanted}"),
            Some(mark) if mark != place.start => format!("the error should start at `{MARK}`"),
            _ => return None,
        };
        Some(Diagnostic::error(&error.message, self.span(place.start, place.end)).with_note(note))
    }

    fn blame(&self, message: String) -> Diagnostic {
        Diagnostic::error(message, self.span(0, self.text.len()))
    }

    fn span(&self, start: usize, end: usize) -> Span {
        let in_file = |offset: usize| {
            let past_mark = self.mark.is_some_and(|mark| offset > mark);
            self.start + offset + if past_mark { MARK.len() } else { 0 }
        };
        Span::new(self.file, in_file(start)..in_file(end))
    }
}
