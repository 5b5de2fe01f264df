//! Lists the correct values of a set, each once, from its forest. Wrong values cost nothing, however many they are.
//!
//! A tree stands for all texts with its tokens. Trees come with the fewest tokens first, and the texts of the next
//! [`AHEAD`] of them are merged by length.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::{Builder, CharSet, Label};

use crate::forest::{Leaves, leaves};
use crate::graph::{FINAL, Read, START, TokenGraph};
use crate::limits::Budget;
use crate::tables::Lexer;
use crate::{Automaton, Forest, LimitError, Origin, Parser};

const AHEAD: usize = 256;

/// The rest of a sequence that borrows what we own. It is listed anew for each batch, and batches double.
pub(super) struct Batches<T> {
    ready: VecDeque<T>,
    listed: usize,
    ended: bool,
}

impl<T> Batches<T> {
    pub fn new() -> Self {
        Batches { ready: VecDeque::new(), listed: 0, ended: false }
    }

    /// `list` gives so many from the start of the sequence, or all that there are.
    pub fn next(&mut self, list: impl FnOnce(usize) -> Vec<T>) -> Option<T> {
        if self.ready.is_empty() && !self.ended {
            self.ready.extend(list(2 * self.listed + 1).into_iter().skip(self.listed));
            self.ended = self.ready.len() <= self.listed;
            self.listed += self.ready.len();
        }
        self.ready.pop_front()
    }
}

pub(super) struct Spellings<'set> {
    parser: Parser<'static>,
    forest: Forest<'set>,
    trees: Batches<Vec<u32>>,
    /// The rows of tokens that trees have had so far.
    rows: FxHashSet<Vec<u32>>,
    /// The texts of each of those.
    texts: Vec<(Automaton, Batches<String>)>,
    /// The next text of each row that has one, by its length.
    queue: BinaryHeap<Reverse<(usize, String, usize)>>,
    given: FxHashSet<String>,
}

impl<'set> Spellings<'set> {
    pub fn new(parser: Parser<'static>, set: &'set Automaton) -> Result<Self, LimitError> {
        let (rows, texts, queue, given) = Default::default();
        Ok(Spellings {
            parser,
            forest: parser.parse(set)?.forest,
            trees: Batches::new(),
            rows,
            texts,
            queue,
            given,
        })
    }

    fn step(&mut self) -> Result<Option<String>, LimitError> {
        // An ambiguous value has many trees with one row, and they must all be passed over.
        let mut budget = self.parser.limits.search(0);
        loop {
            let mut room = (AHEAD + self.given.len())
                .saturating_sub(self.trees.listed - self.trees.ready.len());
            while (room > 0 || self.queue.is_empty()) && self.add_tree(&mut budget)? {
                room = room.saturating_sub(1);
            }
            let Some(Reverse((_, text, row))) = self.queue.pop() else { return Ok(None) };
            self.enqueue(row);
            budget.spend(1)?;
            if self.given.insert(text.clone()) {
                return Ok(Some(text));
            }
        }
    }

    fn add_tree(&mut self, budget: &mut Budget) -> Result<bool, LimitError> {
        let Forest { nodes, root, leaves: Leaves::Graph(graph), language } = &self.forest else {
            return Ok(false);
        };
        let all = |count| {
            let trees = root.iter().flat_map(|&root| nodes.derivations(root)).take(count);
            trees.map(|steps| leaves(&steps).collect()).collect()
        };
        let (Some(row), Some(lexer)) = (self.trees.next(all), &language.tables().lexer) else {
            return Ok(false);
        };
        if self.rows.contains(&row) {
            if self.queue.is_empty() {
                budget.spend(4 + 4 * row.len())?;
            }
            return Ok(true);
        }
        self.texts.push((spell(graph, lexer, &row), Batches::new()));
        self.rows.insert(row);
        self.enqueue(self.texts.len() - 1);
        Ok(true)
    }

    fn enqueue(&mut self, row: usize) {
        let (set, batches) = &mut self.texts[row];
        let text =
            batches.next(|count| set.values().take(count).map(|it| it.to_string()).collect());
        self.queue.extend(text.map(|text| Reverse((text.chars().count(), text, row))));
    }
}

impl Iterator for Spellings<'_> {
    type Item = Result<String, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.step();
        if next.is_err() {
            self.forest.root = None;
            self.trees = Batches::new();
            self.queue.clear();
        }
        next.transpose()
    }
}

/// The values that have this row of tokens.
fn spell(graph: &TokenGraph<'_>, lexer: &Lexer, row: &[u32]) -> Automaton {
    let mut builder = Builder::new();
    let mut states = FxHashMap::from_iter([((START, 0), builder.start())]);
    let mut pending = vec![(START, 0)];
    while let Some((node, read)) = pending.pop() {
        let from = states[&(node, read)];
        if node == FINAL && read == row.len() {
            builder.accept(from);
        }
        for id in graph.lexing.leaving.successors(node) {
            let arc = &graph.lexing.arcs[*id as usize];
            let is_next = |&token: &u32| graph.cuts.successors(token).binary_search(id).is_ok();
            if arc.is_token() && !row.get(read).is_some_and(is_next) {
                continue;
            }
            let target = (arc.to, read + usize::from(arc.is_token()));
            let to = *states.entry(target).or_insert_with(|| {
                pending.push(target);
                builder.add_state()
            });
            let chars;
            let label = match arc.read {
                Read::End => Label::Empty,
                Read::Text { edge, start, end } => match graph.input.edge(edge).label {
                    Label::Text(text) => Label::Text(&text[start as usize..end as usize]),
                    other => other,
                },
                Read::Class { edge, sample } => match graph.input.edge(edge).label {
                    Label::Set(set) => {
                        chars = set.intersection(&class_of(lexer, sample));
                        Label::Set(&chars)
                    }
                    other => other,
                },
            };
            builder.add_edge(from, to, label, Origin::default());
        }
    }
    builder.build()
}

/// The characters that the lexer cannot tell from this one.
fn class_of(lexer: &Lexer, sample: char) -> CharSet {
    let starts = &lexer.class_starts;
    let class = starts[starts.partition_point(|&(start, _)| start <= sample.into()) - 1].1;
    let ends = starts.iter().skip(1).map(|&(start, _)| start - 1).chain([char::MAX.into()]);
    // A range may start or end among the surrogates, which are no characters.
    let range = |(&(start, _), end)| {
        char::from_u32(start).unwrap_or('\u{e000}')..=char::from_u32(end).unwrap_or('\u{d7ff}')
    };
    CharSet::new(
        starts
            .iter()
            .zip(ends)
            .filter(|((_, own), _)| *own == class)
            .map(range)
            .filter(|it| !it.is_empty()),
    )
}
