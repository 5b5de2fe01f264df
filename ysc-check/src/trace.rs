//! Finds the path that spells a witness, and so tells it in the user's own text, with the origin of each character.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::{Automaton, Edge, Label, Origin};
use ysc_runtime::SyntaxError;

/// The edges that a search may try, beyond [`STEPS_PER_EDGE`] for each edge of the automaton.
const BASE_STEPS: usize = 200_000;
const STEPS_PER_EDGE: usize = 32;

/// A path, edge by edge. Edges that read nothing and replace nothing are left out.
pub(crate) struct Trace<'a> {
    witness: &'a str,
    parts: Vec<Part<'a>>,
}

struct Part<'a> {
    /// The bytes of the witness.
    read: Range<usize>,
    /// The user's text, if it is another.
    written: Option<&'a str>,
    origin: Origin,
}

impl<'a> Trace<'a> {
    /// Of the paths that spell the witness, one through the error's origin is preferred.
    pub(crate) fn of(
        automaton: &Automaton,
        written: &'a FxHashMap<usize, String>,
        error: &'a SyntaxError,
    ) -> Option<Trace<'a>> {
        let witness = error.witness.as_str();
        let path = search(automaton, witness, |edge, read| passes(error, edge, read))
            .or_else(|| search(automaton, witness, |_, _| true))?;
        let parts = path.into_iter().filter_map(|(edge, read)| {
            let written = written.get(&edge.id.index()).map(String::as_str);
            let counts = written.is_some() || !read.is_empty();
            counts.then_some(Part { read, written, origin: edge.origin })
        });
        Some(Trace { witness, parts: parts.collect() })
    }

    /// The whole value as the user wrote it, and where some bytes of the witness are in it.
    pub(crate) fn shown(&self, range: &Range<usize>) -> (String, Range<usize>) {
        let (mut shown, mut start, mut end) = (String::new(), None, None);
        for part in &self.parts {
            let text = part.written.unwrap_or(&self.witness[part.read.clone()]);
            if let Some(within) = part.overlap(range) {
                let within = if part.written.is_some() { 0..text.len() } else { within };
                start.get_or_insert(shown.len() + within.start);
                end = Some(shown.len() + within.end);
            }
            shown.push_str(text);
        }
        let range = start.unwrap_or(shown.len())..end.unwrap_or(shown.len());
        (shown, range)
    }

    /// The origin of each character and hole.
    pub(crate) fn origins_by_character(&self) -> impl Iterator<Item = Origin> {
        self.parts.iter().flat_map(|part| {
            let text = part.written.unwrap_or(&self.witness[part.read.clone()]);
            // A hole is one symbol, even if its code has as many bytes as its sign.
            let length = if text == "…" { usize::MAX } else { text.len() };
            text.char_indices().map(move |(at, c)| part.origin.part(length, at..at + c.len_utf8()))
        })
    }

    /// Where some bytes of the witness came from, piece by piece.
    pub(crate) fn origins(&self, range: Range<usize>) -> impl Iterator<Item = Origin> {
        self.parts.iter().filter_map(move |part| {
            let within = part.overlap(&range)?;
            Some(match part.written {
                Some(_) => part.origin,
                None => part.origin.part(part.read.len(), within),
            })
        })
    }
}

impl Part<'_> {
    /// The bytes of the part that lie in a range of the witness, if any do.
    fn overlap(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let (start, end) = (range.start.max(self.read.start), range.end.min(self.read.end));
        (start < end).then(|| start - self.read.start..end - self.read.start)
    }
}

/// Whether the edge, if it reads the character at which the error stands, has that from the error's origin.
fn passes(error: &SyntaxError, edge: &Edge<'_>, read: &Range<usize>) -> bool {
    let is_end = error.witness_range.is_empty();
    let at = error.witness_range.start.wrapping_sub(usize::from(is_end));
    if !read.contains(&at) || edge.label == Label::Hole {
        return true;
    }
    let origin = edge.origin.part(read.len(), at - read.start..at - read.start + 1);
    origin.source == error.origin.source
        && error.origin.start == if is_end { origin.end } else { origin.start }
}

fn search<'a>(
    automaton: &'a Automaton,
    text: &str,
    allows: impl Fn(&Edge<'_>, &Range<usize>) -> bool,
) -> Option<Vec<(Edge<'a>, Range<usize>)>> {
    let mut seen = FxHashSet::from_iter([(automaton.start(), 0)]);
    let mut path: Vec<(Edge<'a>, Range<usize>)> = Vec::new();
    let mut untried = vec![automaton.edges(automaton.start())];
    for _ in 0..BASE_STEPS + STEPS_PER_EDGE * automaton.edge_count() + 4 * text.len() {
        let (state, at) =
            path.last().map_or((automaton.start(), 0), |(it, read)| (it.to, read.end));
        if at == text.len() && automaton.is_accepting(state) {
            return Some(path);
        }
        let Some(edge) = untried.last_mut()?.next() else {
            untried.pop();
            path.pop();
            continue;
        };
        let Some(read) = length(edge.label, &text[at..]).map(|length| at..at + length) else {
            continue;
        };
        if allows(&edge, &read) && seen.insert((edge.to, read.end)) {
            untried.push(automaton.edges(edge.to));
            path.push((edge, read));
        }
    }
    None
}

/// How many bytes at the start of `text` a label reads.
fn length(label: Label<'_>, text: &str) -> Option<usize> {
    match label {
        Label::Empty => Some(0),
        Label::Text(run) => text.starts_with(run).then_some(run.len()),
        Label::Set(set) => text.chars().next().filter(|&c| set.contains(c)).map(char::len_utf8),
        Label::Hole => text.starts_with('…').then_some('…'.len_utf8()),
    }
}
