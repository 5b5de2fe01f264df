//! Tells cheaply that a lexer state cannot go on at a state of the input. That keeps needless contexts from
//! splitting the token graph.

use rustc_hash::FxHashMap;
use ysc_automata::{Automaton, CharSet, Label, StateId};

use crate::digraph::Digraph;
use crate::tables::{DEAD, Lexer};

/// A set of character classes and the end. Classes may share a bit, so it can hold more than was put in.
type Classes = u128;

const END: Classes = 1 << 127;

fn bit(class: u16) -> Classes {
    1 << (class % 127)
}

pub(super) struct Lookahead<'a> {
    lexer: &'a Lexer,
    /// For each state of the input, what can come first from there.
    first: Vec<Classes>,
    /// For some states of the lexer, what they can go on with.
    alive: FxHashMap<u16, Classes>,
}

impl<'a> Lookahead<'a> {
    pub(super) fn new(lexer: &'a Lexer, input: &Automaton) -> Lookahead<'a> {
        let mut first = vec![0; input.state_count()];
        let mut empty_edges = Vec::new();
        for state in input.states() {
            let own = &mut first[state.index()];
            *own = if input.is_accepting(state) { END } else { 0 };
            for edge in input.edges(state) {
                match edge.label {
                    Label::Text(text) => {
                        *own |= text.chars().next().map_or(0, |c| bit(lexer.class(c)))
                    }
                    Label::Set(set) => {
                        class_ranges(lexer, set).for_each(|(class, _)| *own |= bit(class))
                    }
                    _ => empty_edges.push((edge.to.index() as u32, state.index() as u32)),
                }
            }
        }
        let sources = Digraph::new(first.len(), empty_edges.iter().copied());
        let mut changed: Vec<u32> = empty_edges.iter().map(|&(to, _)| to).collect();
        while let Some(state) = changed.pop() {
            let classes = first[state as usize];
            for &source in sources.successors(state) {
                if classes & !first[source as usize] != 0 {
                    first[source as usize] |= classes;
                    changed.push(source);
                }
            }
        }
        Lookahead { lexer, first, alive: FxHashMap::default() }
    }

    /// If this is false, the lexer's `state` dies on every path from `at`.
    pub(super) fn may_go_on(&mut self, state: u16, at: StateId) -> bool {
        let lexer = self.lexer;
        let alive = self.alive.entry(state).or_insert_with(|| {
            let classes = (0..lexer.class_count).map(|class| class as u16);
            let live = classes.filter(|&class| lexer.step(state, class) != DEAD);
            live.fold(lexer.at_end(state).map_or(0, |_| END), |all, class| all | bit(class))
        });
        *alive & self.first[at.index()] != 0
    }
}

/// The set cut where the class changes.
pub(crate) fn class_ranges(
    lexer: &Lexer,
    set: &CharSet,
) -> impl Iterator<Item = (u16, std::ops::RangeInclusive<char>)> {
    set.ranges().iter().flat_map(move |range| {
        let (low, high) = (*range.start() as u32, *range.end() as u32);
        let starts = &lexer.class_starts;
        let first = starts.partition_point(|start| start.0 <= low) - 1;
        let indices = (first..starts.len()).take_while(move |&index| starts[index].0 <= high);
        indices.filter_map(move |index| {
            let last = starts.get(index + 1).map_or(high, |next| high.min(next.0 - 1));
            // A bound among the surrogates moves to the nearest character inside the range.
            let from = char::from_u32(starts[index].0.max(low)).unwrap_or('\u{e000}');
            let to = char::from_u32(last).unwrap_or('\u{d7ff}');
            (from <= to).then_some((starts[index].1, from..=to))
        })
    })
}

/// One character of each class that a set meets, those that read best first.
pub(crate) fn samples(lexer: &Lexer, set: &CharSet) -> Vec<(u16, char)> {
    let mut ranges: Vec<_> = class_ranges(lexer, set).collect();
    ranges.sort_by_key(|(class, _)| *class);
    let classes = ranges.chunk_by(|a, b| a.0 == b.0).filter_map(|ranges| {
        Some((ranges[0].0, CharSet::new(ranges.iter().map(|(_, range)| range.clone())).sample()?))
    });
    let mut samples: Vec<_> = classes.collect();
    samples.sort_by_key(|&(_, c)| (!c.is_ascii_alphanumeric(), !matches!(c, ' '..='~'), c));
    samples
}
