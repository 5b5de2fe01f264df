//! The token graph. Between two tokens that can follow each other it has exactly one path of empty edges.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::{Automaton, EdgeId};

use super::lexing::{FINAL, Lexing, START, text_of};
use super::shrink::Shrunk;
use crate::digraph::{Digraph, NONE};
use crate::limits::{Budget, MAX_LENGTH};
use crate::{Language, LimitError, Limits, TokenKind};

/// An index into [`TokenGraph::tokens`]. It is also the number of the token's leaf in a forest.
pub(crate) type TokenId = u32;

/// All lexemes of one kind between two vertices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

/// The tokens of a vertex, and its one empty edge.
type Exits = (Vec<TokenId>, Option<u32>);

pub(crate) struct TokenGraph<'a> {
    pub(crate) input: Cow<'a, Automaton>,
    /// The edges of the input that fill holes. Sorted.
    pub(crate) fillings: Vec<EdgeId>,
    /// The bytes and edges of the input.
    pub(crate) input_size: usize,
    pub(crate) lexing: Lexing,
    /// For each node of the lexing its vertex, or none if it lies inside a token.
    pub(crate) vertex_of: Vec<u32>,
    pub(crate) start: u32,
    pub(crate) tokens: Vec<Token>,
    /// For each token, the arcs that end its lexemes.
    pub(crate) cuts: Digraph,
    /// For each vertex, the tokens that are read there, by kind. Some may be another vertex's, in place of an empty
    /// edge to it.
    pub(crate) leaving: Digraph,
    /// Each leads to a higher vertex.
    pub(crate) empty: Digraph,
    /// For each vertex, whether the input can end there.
    pub(crate) ends: Vec<bool>,
    /// Each vertex with each kind of token that can come next there.
    pub(crate) lookaheads: Vec<(u32, TokenKind)>,
    lookahead_ranges: Vec<Range<u32>>,
    /// For each node of the lexing, the first arc of a shortest way to the end.
    pub(super) ways_out: OnceLock<Vec<u32>>,
}

impl<'a> TokenGraph<'a> {
    pub(crate) fn new(
        language: &Language,
        input: Cow<'a, Automaton>,
        limits: Limits,
    ) -> Result<Self, LimitError> {
        let edges = input.states().flat_map(|state| input.edges(state));
        let input_size = edges.map(|edge| 1 + text_of(edge).len()).sum();
        if input_size > MAX_LENGTH {
            return Err(LimitError::Size);
        }
        let budget = &mut limits.work(input_size);
        let lexing = Lexing::new(language, &input, budget)?;
        TokenGraph::of_lexing(input, input_size, lexing, budget)
    }

    pub(super) fn of_lexing(
        input: Cow<'a, Automaton>,
        input_size: usize,
        lexing: Lexing,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let Shrunk { vertex_of, size, mut readings, mut empty } = Shrunk::new(&lexing, budget)?;

        readings.sort_unstable();
        readings.dedup();
        let same = readings.chunk_by(|a, b| (a.from, a.kind, a.to) == (b.from, b.kind, b.to));
        let tokens = same.clone().map(|same| Token {
            kind: same[0].kind,
            from: same[0].from,
            to: same[0].to,
        });
        let tokens: Vec<Token> = tokens.collect();
        let cuts = (0..)
            .zip(same)
            .flat_map(|(id, same)| same.iter().map(move |reading| (id, reading.cut)));
        let cuts = Digraph::new(tokens.len(), cuts);

        let last = vertex_of[FINAL as usize];
        let ends = Digraph::new(size, empty.iter().map(|&(from, to)| (to, from))).flood(vec![last]);
        empty.retain(|&(_, to)| to != last);
        let mut graph = TokenGraph {
            input,
            fillings: Vec::new(),
            input_size,
            lexing,
            start: vertex_of[START as usize],
            vertex_of,
            leaving: Digraph::new(size, tokens.iter().map(|token| token.from).zip(0..)),
            tokens,
            cuts,
            empty: Digraph::new(size, empty.iter().copied()),
            ends,
            lookaheads: Vec::new(),
            lookahead_ranges: vec![0..0; size],
            ways_out: OnceLock::new(),
        };
        graph.make_empty_paths_unique(budget)?;
        graph.find_lookaheads(budget)?;
        Ok(graph)
    }

    /// Where empty paths from a vertex part and meet again, that vertex reads the tokens on them itself.
    fn make_empty_paths_unique(&mut self, budget: &mut Budget) -> Result<(), LimitError> {
        let mut rewritten: FxHashMap<u32, Exits> = FxHashMap::default();
        for vertex in self.vertices().filter(|&vertex| self.empty.successors(vertex).len() > 1) {
            let mut frontier: BTreeSet<u32> =
                self.empty.successors(vertex).iter().copied().collect();
            let mut passed = vec![vertex];
            let mut paths_meet = false;
            while frontier.len() > 1 {
                let Some(next) = frontier.pop_first() else { break };
                budget.spend(1 + self.empty.successors(next).len())?;
                for &successor in self.empty.successors(next) {
                    paths_meet |= !frontier.insert(successor);
                }
                passed.push(next);
            }
            if paths_meet {
                let tokens = passed.iter().flat_map(|&passed| self.leaving.successors(passed));
                let mut tokens: Vec<TokenId> = tokens.copied().collect();
                budget.spend(tokens.len())?;
                tokens.sort_by_key(|&token| self.kind(token));
                rewritten.insert(vertex, (tokens, frontier.pop_first()));
            }
        }
        if !rewritten.is_empty() {
            let rewrite = |old: &Digraph, new: fn(&Exits) -> &[u32]| {
                let entries =
                    |vertex: u32| rewritten.get(&vertex).map_or(old.successors(vertex), new);
                let pairs =
                    self.vertices().flat_map(|v| entries(v).iter().map(move |&entry| (v, entry)));
                Digraph::new(old.size(), pairs)
            };
            (self.leaving, self.empty) = (
                rewrite(&self.leaving, |new| &new.0),
                rewrite(&self.empty, |new| new.1.as_slice()),
            );
        }
        Ok(())
    }

    fn find_lookaheads(&mut self, budget: &mut Budget) -> Result<(), LimitError> {
        let mut kinds = Vec::new();
        for vertex in self.vertices().rev() {
            kinds.extend(self.leaving.successors(vertex).iter().map(|&token| self.kind(token)));
            for &next in self.empty.successors(vertex) {
                kinds.extend(self.levels(next).map(|level| self.lookaheads[level as usize].1));
            }
            budget.spend(kinds.len())?;
            kinds.sort_unstable();
            kinds.dedup();
            let first = self.lookaheads.len() as u32;
            self.lookaheads.extend(kinds.drain(..).map(|kind| (vertex, kind)));
            self.lookahead_ranges[vertex as usize] = first..self.lookaheads.len() as u32;
        }
        Ok(())
    }

    pub(crate) fn vertices(&self) -> Range<u32> {
        0..self.ends.len() as u32
    }

    pub(crate) fn kind(&self, token: TokenId) -> TokenKind {
        self.tokens[token as usize].kind
    }

    /// The places of a vertex in [`TokenGraph::lookaheads`].
    pub(crate) fn levels(&self, vertex: u32) -> Range<u32> {
        self.lookahead_ranges[vertex as usize].clone()
    }

    /// The place of a vertex with a kind, if that kind can come next there.
    pub(crate) fn level(&self, vertex: u32, kind: TokenKind) -> Option<u32> {
        let Range { start, end } = self.levels(vertex);
        let found = self.lookaheads[start as usize..end as usize].binary_search(&(vertex, kind));
        found.ok().map(|index| start + index as u32)
    }

    /// The tokens of one kind that are read at a vertex.
    pub(crate) fn leaving_as(&self, vertex: u32, kind: TokenKind) -> &[TokenId] {
        let all = self.leaving.successors(vertex);
        let rest = &all[all.partition_point(|&token| self.kind(token) < kind)..];
        &rest[..rest.partition_point(|&token| self.kind(token) == kind)]
    }

    /// All edges, tokens and empty ones alike.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.vertices().flat_map(move |from| {
            let tokens =
                self.leaving.successors(from).iter().map(|&token| self.tokens[token as usize].to);
            tokens.chain(self.empty.successors(from).iter().copied()).map(move |to| (from, to))
        })
    }

    /// Whether there is only one sequence of tokens.
    pub(crate) fn is_line(&self) -> bool {
        self.vertices().all(|vertex| {
            let edges = self.leaving.successors(vertex).len() + self.empty.successors(vertex).len();
            edges + usize::from(self.ends[vertex as usize]) <= 1
        })
    }

    /// For each lexeme of a token, the arc that reads its last character. That is its cut, unless `eof` ends it.
    pub(crate) fn last_arcs(&self, token: TokenId) -> Vec<u32> {
        let arc = |id: u32| &self.lexing.arcs[id as usize];
        let is_last =
            |&id: &u32| arc(id).length() > 0 || self.vertex_of[arc(id).from as usize] != NONE;
        let (mut found, mut pending): (Vec<u32>, Vec<u32>) =
            self.cuts.successors(token).iter().partition(|id| is_last(id));
        let spelling = if pending.is_empty() { Vec::new() } else { self.spelling(token) };
        let mut seen = FxHashSet::default();
        while let Some(later) = pending.pop() {
            for id in self.lexing.entering.successors(arc(later).from) {
                if spelling.binary_search(id).is_ok() && seen.insert(*id) {
                    if is_last(id) { &mut found } else { &mut pending }.push(*id);
                }
            }
        }
        found
    }

    /// The arcs that spell the lexemes of a token. Those that start one leave a node that has a vertex.
    pub(crate) fn spelling(&self, token: TokenId) -> Vec<u32> {
        let arcs = &self.lexing.arcs;
        let mut pending = self.cuts.successors(token).to_vec();
        let mut onward: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        let mut spelling = Vec::new();
        while let Some(arc) = pending.pop() {
            let node = arcs[arc as usize].from;
            match self.vertex_of[node as usize] {
                NONE => {
                    let known = onward.entry(node).or_insert_with(|| {
                        pending.extend(self.lexing.entering.successors(node));
                        Vec::new()
                    });
                    known.push(arc);
                }
                vertex if vertex == self.tokens[token as usize].from => spelling.push(arc),
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&arc) = spelling.get(next) {
            let node = arcs[arc as usize].to;
            spelling.extend(onward.get(&node).filter(|_| seen.insert(node)).into_iter().flatten());
            next += 1;
        }
        spelling.sort_unstable();
        spelling
    }
}
