//! Cuts a file into lines, and each line into stretches whose characters all look and act alike.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use ysc_automata::Origin;
use ysc_check::{Finding, Inspection, Run, SourceFile, Workspace};
use ysc_highlighting::Colour;

pub struct Listing<'a> {
    pub path: &'a Path,
    pub lines: Vec<Vec<Stretch<'a>>>,
    pub findings: &'a [Finding],
    /// For each delimiter, those that light up with it.
    pub partners: Vec<BTreeSet<usize>>,
}

pub struct Stretch<'a> {
    pub text: &'a str,
    /// With its language.
    pub colour: Option<(Colour, &'a str)>,
    pub findings: Vec<&'a Finding>,
    /// Indices into [`Listing::partners`].
    pub delimiters: Vec<usize>,
}

/// What holds for a range, by its index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Run(usize),
    Finding(usize),
    Delimiter(usize),
}

impl<'a> Listing<'a> {
    pub fn new(
        workspace: &Workspace,
        file: &'a SourceFile,
        sites: &'a [Inspection],
        findings: &'a [Finding],
    ) -> Listing<'a> {
        let (path, text) = (file.path(), file.text());
        let runs = workspace.colours(path, sites);
        let (delimiters, partners) = pairs(workspace.source(path), sites);
        let mut marks = Vec::new();
        marks.extend(runs.iter().enumerate().map(|(at, it)| (it.range.clone(), Mark::Run(at))));
        marks.extend(delimiters.into_iter().map(|(it, at)| (it.range(), Mark::Delimiter(at))));
        for (index, finding) in findings.iter().enumerate() {
            marks.extend(finding.places_in(path).map(|it| (it.range(), Mark::Finding(index))));
        }
        let mut lines = vec![Vec::new()];
        for (range, marks) in cut(text, marks) {
            for part in text[range].split_inclusive('\n') {
                let shown = part.trim_end_matches(['\r', '\n']);
                if let Some(line) = lines.last_mut().filter(|_| !shown.is_empty()) {
                    line.push(Stretch::new(shown, &marks, &runs, findings));
                }
                lines.extend(part.ends_with('\n').then(Vec::new));
            }
        }
        lines.pop_if(|last| last.is_empty());
        Listing { path, lines, findings, partners }
    }
}

impl<'a> Stretch<'a> {
    fn new(text: &'a str, marks: &[Mark], runs: &[Run<'a>], findings: &'a [Finding]) -> Self {
        let mut stretch =
            Stretch { text, colour: None, findings: Vec::new(), delimiters: Vec::new() };
        for &mark in marks {
            match mark {
                Mark::Run(at) => stretch.colour = Some((runs[at].colour, runs[at].language)),
                Mark::Finding(at) => stretch.findings.push(&findings[at]),
                Mark::Delimiter(at) => stretch.delimiters.push(at),
            }
        }
        stretch
    }
}

/// A number for each delimiter in one source, and by number those that light up with it.
fn pairs(
    source: Option<u32>,
    sites: &[Inspection],
) -> (BTreeMap<Origin, usize>, Vec<BTreeSet<usize>>) {
    let is_here = |origin: Origin| Some(origin.source) == source;
    let (mut numbers, mut partners) = (BTreeMap::new(), Vec::new());
    for pair in sites.iter().flat_map(|site| site.pairs(is_here)) {
        let [own, others] = [pair.delimiter, pair.partners].map(|origins| {
            let number = |origin| {
                let next = numbers.len();
                *numbers.entry(origin).or_insert(next)
            };
            Vec::from_iter(origins.into_iter().filter(|&it| is_here(it)).map(number))
        });
        partners.resize(numbers.len(), BTreeSet::new());
        own.iter().for_each(|&part| partners[part].extend(own.iter().chain(&others)));
    }
    (numbers, partners)
}

/// The whole text as ranges, each with the marks that cover it.
fn cut(text: &str, marks: Vec<(Range<usize>, Mark)>) -> Vec<(Range<usize>, Vec<Mark>)> {
    let marks = marks.into_iter().filter(|(range, _)| !range.is_empty());
    let changes =
        marks.flat_map(|(range, mark)| [(range.start, true, mark), (range.end, false, mark)]);
    let mut changes = Vec::from_iter(changes);
    changes.sort_unstable();
    let (mut ranges, mut open, mut from) = (Vec::new(), BTreeSet::new(), 0);
    for (at, begins, mark) in changes {
        let at = text.floor_char_boundary(at);
        ranges.extend((from < at).then(|| (from..at, open.iter().copied().collect())));
        from = at;
        match begins {
            true => open.insert(mark),
            false => open.remove(&mark),
        };
    }
    ranges.push((from..text.len(), Vec::new()));
    ranges
}
