//! The findings that a project has decided to live with. One is known by its file and its text, not by its line
//! number or its message, so it stays known when lines move, are indented anew, or ysc is updated.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::error::read_text;
use crate::{Error, Finding, Report, paths};

/// The newest format that this release reads.
const FORMAT: u64 = 1;

/// The characters of a line that are kept on either side of a finding.
const CONTEXT: usize = 100;

/// A baseline file.
#[derive(Clone, Debug)]
pub struct Baseline {
    /// What its paths are relative to.
    folder: PathBuf,
    counts: BTreeMap<Key, u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    file: String,
    line: String,
    text: String,
}

impl Baseline {
    /// An empty baseline, which is to be kept in the file `path`.
    pub fn new(path: &Path) -> Baseline {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Baseline { folder, counts: BTreeMap::new() }
    }

    /// Reads a baseline file, in any encoding.
    pub fn read(path: &Path) -> Result<Baseline, Error> {
        Baseline::parse(path, &read_text(path)?)
    }

    /// Reads `text` as if it were in the file `path`.
    pub fn parse(path: &Path, text: &str) -> Result<Baseline, Error> {
        let refuse = |why: String| {
            Error::placeless(format!("cannot use the baseline {}: {why}", path.display()))
        };
        let whole: Value = serde_json::from_str(text).map_err(|error| refuse(error.to_string()))?;
        match whole["format"].as_u64() {
            Some(1..=FORMAT) => {}
            Some(newer @ 1..) => return Err(refuse(format!("format {newer} needs a newer ysc"))),
            _ => return Err(refuse(format!("it lacks `\"format\": {FORMAT}`"))),
        }
        let entries = whole["findings"].as_array();
        let entries = entries.ok_or_else(|| refuse("it lacks the list `findings`".to_owned()))?;
        let mut baseline = Baseline::new(path);
        for (number, entry) in (1..).zip(entries) {
            let lacks = |name: &str| refuse(format!("finding {number} lacks its `{name}`"));
            let field = |name| entry[name].as_str().map(str::to_owned).ok_or_else(|| lacks(name));
            let key = Key { file: field("file")?, line: field("line")?, text: field("text")? };
            let count = baseline.counts.entry(key).or_default();
            *count = count.saturating_add(entry["count"].as_u64().ok_or_else(|| lacks("count"))?);
        }
        Ok(baseline)
    }

    /// Forgets the files for which `is_outdated` holds.
    pub fn forget(&mut self, is_outdated: impl Fn(&Path) -> bool) {
        self.counts.retain(|key, _| !is_outdated(&paths::absolute(&self.folder.join(&key.file))));
    }

    /// Adds the findings of a report.
    pub fn record(&mut self, report: &Report) {
        for finding in &report.findings {
            *self.counts.entry(self.key(finding)).or_default() += 1;
        }
    }

    /// Takes the known findings out of a report, and counts them in [`Report::baselined`].
    /// Of several that look alike, it takes as many as were recorded, from the top of the file.
    pub fn apply(&self, report: &mut Report) {
        let mut taken = BTreeMap::<Key, u64>::new();
        let before = report.findings.len();
        report.findings.retain(|finding| {
            let key = self.key(finding);
            let known = self.counts.get(&key).copied().unwrap_or(0);
            let seen = taken.entry(key).or_default();
            *seen += 1;
            *seen > known
        });
        report.baselined += before - report.findings.len();
    }

    /// The text of the file: sorted, with one finding on a line.
    pub fn to_json(&self) -> String {
        let entries = self.counts.iter().map(|(Key { file, line, text }, count)| {
            let (file, line, text) = (json!(file), json!(line), json!(text));
            format!(
                "\n    {{\"file\": {file}, \"line\": {line}, \"text\": {text}, \"count\": {count}}}"
            )
        });
        let entries = entries.collect::<Vec<_>>().join(",");
        format!("{{\n  \"format\": {FORMAT},\n  \"findings\": [{entries}\n  ]\n}}\n")
    }

    fn key(&self, finding: &Finding) -> Key {
        let place = &finding.place;
        let (before, after) = place.file_text().split_at(place.range().start);
        let near = |text: &mut dyn Iterator<Item = char>| -> Vec<char> {
            let line = text.take_while(|&c| c != '\n');
            line.filter(|c| !c.is_whitespace()).take(CONTEXT).collect()
        };
        let (before, after) = (near(&mut before.chars().rev()), near(&mut after.chars()));
        Key {
            file: paths::relative(place.path(), &self.folder),
            line: before.into_iter().rev().chain(after).collect(),
            text: near(&mut place.text().chars()).into_iter().collect(),
        }
    }
}
