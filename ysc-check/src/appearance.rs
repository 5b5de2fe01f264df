//! What an editor shows of a site: colours, pairs and the keywords that may come next. Only characters that are written
//! in literals take part, so the host's own code is left alone. A site that exceeds a limit shows nothing.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use ysc_automata::{Automaton, Builder, Label, Origin};
use ysc_highlighting::{Colour, Highlighting};
use ysc_runtime::engine::Scanner;
use ysc_runtime::{Forest, Match};

use crate::{Inspection, Verdict, Workspace};

/// Characters of one colour and language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run<'a> {
    /// Their bytes in the file.
    pub range: Range<usize>,
    /// What they are.
    pub colour: Colour,
    /// The language of their site.
    pub language: &'a str,
}

impl Inspection {
    /// The characters of literals that the text comes from, as sorted ranges. An escape is a range of its own.
    pub fn literals(&self, workspace: &Workspace) -> Vec<Origin> {
        let text = self.text();
        let edges = text.states().flat_map(|state| text.edges(state));
        let written = edges.filter(|edge| {
            let (Label::Text(run), Some(place)) = (edge.label, workspace.place(edge.origin)) else {
                return false;
            };
            let source = place.text();
            // The case may have been changed. Any other text is the value of some code, such as a counter.
            source == run
                || source.len() == run.len() && source.to_lowercase() == run.to_lowercase()
                || source.starts_with('\\')
                || source.strip_prefix(run) == Some(run)
        });
        let mut origins: Vec<Origin> = written.map(|edge| edge.origin).collect();
        origins.sort_unstable();
        origins.dedup();
        origins
    }

    /// Each delimiter whose place is wanted, with its partners in all correct values.
    pub fn pairs(&self, is_wanted: impl Fn(Origin) -> bool) -> Vec<Match> {
        self.read_forest(|forest, highlighting| {
            let matches = forest.matches(highlighting.delimiters());
            matches.places().filter(|&it| is_wanted(it)).filter_map(|it| matches.at(it)).collect()
        })
    }

    /// The keywords that can stand at a caret, in place of the word `typed` that ends there.
    /// They are in small letters if that word is and the language allows it.
    pub fn keywords(&self, caret: Origin, typed: &str) -> Vec<String> {
        let (Ok(language), Ok(highlighting)) = (self.pack.language(), self.pack.highlighting())
        else {
            return Vec::new();
        };
        let at =
            caret.start.saturating_sub(typed.chars().next_back().map_or(0, char::len_utf8) as u32);
        let place = Origin::new(caret.source, at..at);
        let after = |input| highlighting.keywords(language, input, place).unwrap_or_default();
        // The parser may fill a hole with anything that makes the half-typed word right.
        let likely = self.input().has_holes().then(|| with_likely_fillings(self.input()));
        let keywords = likely.as_ref().map(after).filter(|keywords| !keywords.is_empty());
        let keywords = keywords.unwrap_or_else(|| after(self.input()));
        let kind =
            |text: &str| Scanner::new(language, text).ok().map(|mut it| it.next_token().kind);
        let spell = |keyword: &str| {
            let is_small = typed.starts_with(char::is_lowercase);
            let like = if is_small { keyword.to_lowercase() } else { keyword.to_uppercase() };
            if kind(&like) == kind(keyword) { like } else { keyword.to_owned() }
        };
        keywords.into_iter().map(spell).collect()
    }

    fn colours(&self) -> Vec<(Origin, Colour)> {
        let paint = || self.read_forest(|forest, highlighting| highlighting.colours(forest));
        self.recalled.as_ref().map_or_else(paint, |recalled| recalled.colours(paint))
    }

    fn read_forest<T>(&self, read: impl FnOnce(&Forest<'_>, &Highlighting) -> Vec<T>) -> Vec<T> {
        let language = self.pack.language().ok().filter(|_| self.site.verdict != Verdict::Opaque);
        let parse = language.and_then(|language| language.parser().parse(self.input()).ok());
        let both = parse.zip(self.pack.highlighting().ok());
        both.map(|(parse, highlighting)| read(&parse.forest, highlighting)).unwrap_or_default()
    }
}

impl Workspace {
    /// The colours that some sites give to one file, as sorted runs that do not overlap.
    /// A character that has several gets the greatest.
    pub fn colours<'a>(
        &self,
        path: &Path,
        sites: impl IntoIterator<Item = &'a Inspection>,
    ) -> Vec<Run<'a>> {
        let Some(source) = self.source(path) else { return Vec::new() };
        let mut changes = Vec::new();
        for site in sites {
            let mut literals = joined(site.literals(self));
            literals.retain(|literal| literal.source == source);
            if literals.is_empty() {
                continue;
            }
            for (origin, colour) in site.colours().into_iter().filter(|it| it.0.source == source) {
                let look = (colour, site.site.language.as_str());
                let near = &literals[literals.partition_point(|it| it.end <= origin.start)..];
                for literal in near.iter().take_while(|it| it.start < origin.end) {
                    changes.push((literal.start.max(origin.start) as usize, false, look));
                    changes.push((literal.end.min(origin.end) as usize, true, look));
                }
            }
        }
        flattened(changes)
    }
}

/// Each hole is a name, a number or nothing, which come from no file.
fn with_likely_fillings(input: &Automaton) -> Automaton {
    let mut builder = Builder::new();
    input.states().skip(1).for_each(|_| _ = builder.add_state());
    input.states().filter(|&it| input.is_accepting(it)).for_each(|it| builder.accept(it));
    for edge in input.states().flat_map(|state| input.edges(state)) {
        match edge.label {
            Label::Hole => ["x", "1", ""].into_iter().for_each(|text| {
                builder.add_edge(
                    edge.from,
                    edge.to,
                    Label::Text(text),
                    Origin::new(u32::MAX, 0..0),
                );
            }),
            label => builder.add_edge(edge.from, edge.to, label, edge.origin),
        }
    }
    builder.build()
}

/// A change is a byte, whether a look ends or begins there, and that look.
fn flattened(mut changes: Vec<(usize, bool, (Colour, &str))>) -> Vec<Run<'_>> {
    changes.sort_unstable();
    let (mut runs, mut open, mut from) = (Vec::<Run<'_>>::new(), BTreeMap::new(), 0);
    for (at, ends, look) in changes {
        if let Some((&(colour, language), _)) = open.last_key_value().filter(|_| from < at) {
            match runs.last_mut() {
                Some(it) if (it.range.end, it.colour, it.language) == (from, colour, language) => {
                    it.range.end = at;
                }
                _ => runs.push(Run { range: from..at, colour, language }),
            }
        }
        from = at;
        let count = open.entry(look).or_insert(0);
        *count += if ends { -1 } else { 1 };
        if *count == 0 {
            open.remove(&look);
        }
    }
    runs
}

/// The same bytes as sorted ranges, no two of which touch.
pub(crate) fn joined(origins: impl IntoIterator<Item = Origin>) -> Vec<Origin> {
    let mut origins = Vec::from_iter(origins);
    origins.sort_unstable();
    let mut ranges: Vec<Origin> = Vec::new();
    for origin in origins {
        match ranges.last_mut().filter(|it| it.source == origin.source && origin.start <= it.end) {
            Some(last) => last.end = last.end.max(origin.end),
            None => ranges.push(origin),
        }
    }
    ranges
}
