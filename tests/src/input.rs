//! An automaton as a plain list of edges, and its paths one by one.

use std::collections::{BTreeSet, VecDeque};
use std::fmt;

use ysc_automata::{Automaton, Builder, CharSet, Label, Origin};

/// What an edge reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Read {
    /// This text, which may be empty.
    Text(String),
    /// One of these characters.
    OneOf(BTreeSet<char>),
}

/// An automaton that starts in state 0. Each edge is a source of its own, numbered from 1.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// Each with the state that it leaves and the state that it enters.
    pub edges: Vec<(usize, Read, usize)>,
    /// The accepting states.
    pub accepting: BTreeSet<usize>,
}

/// One path from the start to an accepting state.
#[derive(Clone, Debug, Default)]
pub struct Path {
    /// What it reads.
    pub text: String,
    /// For each byte, the origin of its character.
    pub origins: Vec<Origin>,
}

impl Path {
    /// Where some bytes came from, as far as they go forward in one source. There is at least one.
    pub fn origin(&self, bytes: std::ops::Range<usize>) -> Origin {
        let mut whole = self.origins[bytes.start];
        for (offset, _) in self.text[bytes.clone()].char_indices().skip(1) {
            let next = self.origins[bytes.start + offset];
            if next.source != whole.source || next.start < whole.end {
                break;
            }
            whole.end = next.end;
        }
        whole
    }
}

impl Input {
    /// The automaton with one edge.
    pub fn text(text: &str) -> Input {
        Input { edges: vec![(0, Read::Text(text.to_owned()), 1)], accepting: [1].into() }
    }

    /// A number above that of every state.
    pub fn state_count(&self) -> usize {
        let ends = self.edges.iter().flat_map(|edge| [edge.0, edge.2]);
        ends.chain(self.accepting.iter().copied()).max().unwrap_or(0) + 1
    }

    /// Whether some state can be reached from itself.
    pub fn has_loop(&self) -> bool {
        let mut edges: Vec<_> = self.edges.iter().map(|edge| (edge.0, edge.2)).collect();
        loop {
            let (count, entered) =
                (edges.len(), BTreeSet::from_iter(edges.iter().map(|edge| edge.1)));
            edges.retain(|edge| entered.contains(&edge.0));
            if edges.len() == count {
                return count > 0;
            }
        }
    }

    /// The same for the engine.
    pub fn automaton(&self) -> Automaton {
        let mut builder = Builder::new();
        let mut states = vec![builder.start()];
        states.resize_with(self.state_count(), || builder.add_state());
        for (index, (from, read, to)) in self.edges.iter().enumerate() {
            let set;
            let label = match read {
                Read::Text(text) => Label::Text(text),
                Read::OneOf(chars) => {
                    set = chars.iter().copied().collect::<CharSet>();
                    Label::Set(&set)
                }
            };
            builder.add_edge(states[*from], states[*to], label, self.origin(index));
        }
        self.accepting.iter().for_each(|&state| builder.accept(states[state]));
        builder.build()
    }

    /// A set is written with more bytes than any of its characters has.
    fn origin(&self, edge: usize) -> Origin {
        let length = match &self.edges[edge].1 {
            Read::Text(text) => text.len() as u32,
            Read::OneOf(_) => 5,
        };
        Origin::new(edge as u32 + 1, 0..length)
    }

    /// Each way over an edge from `state`, with the state that it enters.
    fn steps(&self, state: usize) -> Vec<(Path, usize)> {
        let mut steps = Vec::new();
        for (index, (_, read, to)) in self.edges.iter().enumerate().filter(|e| e.1.0 == state) {
            let whole = self.origin(index);
            match read {
                Read::Text(text) => {
                    let origins = text.char_indices().flat_map(|(at, c)| {
                        let bytes = at as u32..(at + c.len_utf8()) as u32;
                        vec![Origin::new(whole.source, bytes); c.len_utf8()]
                    });
                    steps.push((Path { text: text.clone(), origins: origins.collect() }, *to));
                }
                Read::OneOf(chars) => {
                    steps.extend(chars.iter().map(|&c| {
                        (Path { text: c.into(), origins: vec![whole; c.len_utf8()] }, *to)
                    }))
                }
            }
        }
        steps
    }

    /// Up to `limit` paths, those with fewer edges first, and whether they are all.
    pub fn paths(&self, limit: usize) -> (Vec<Path>, bool) {
        let steps: Vec<_> = (0..self.state_count()).map(|state| self.steps(state)).collect();
        let (mut paths, mut pending) = (Vec::new(), VecDeque::from([(Path::default(), 0)]));
        for _ in 0..40 * limit {
            let Some((path, state)) = pending.pop_front() else { return (paths, true) };
            if paths.len() == limit || path.text.len() > 1000 {
                break;
            }
            for (step, to) in &steps[state] {
                let origins = [&path.origins[..], &step.origins].concat();
                pending.push_back((Path { text: path.text.clone() + &step.text, origins }, *to));
            }
            if self.accepting.contains(&state) {
                paths.push(path);
            }
        }
        (paths, false)
    }

    /// Whether some path reads `text` with origins that `fits` allows, byte by byte.
    pub fn reads(&self, text: &str, fits: impl Fn(usize, Origin) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![(0, 0)], BTreeSet::new());
        while let Some((state, at)) = pending.pop() {
            if at == text.len() && self.accepting.contains(&state) {
                return true;
            }
            for (step, to) in self.steps(state) {
                let next = (to, at + step.text.len());
                let fit = (at..).zip(step.origins).all(|(at, origin)| fits(at, origin));
                if fit && text[at..].starts_with(&step.text) && seen.insert(next) {
                    pending.push(next);
                }
            }
        }
        false
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (source, (from, read, to)) in (1..).zip(&self.edges) {
            match read {
                Read::Text(text) => writeln!(f, "source {source}: {from} {text:?} {to}")?,
                Read::OneOf(chars) => writeln!(f, "source {source}: {from} {chars:?} {to}")?,
            }
        }
        writeln!(f, "accepting: {:?}", self.accepting)
    }
}
