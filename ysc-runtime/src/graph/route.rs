//! Spells out a sequence of tokens as one real value of the input, by a short path through the lexing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use ysc_automata::Origin;

use super::lexing::{Arc, Cut, FINAL, Read, START, text_of};
use super::tokens::{TokenGraph, TokenId};
use crate::digraph::NONE;
use crate::lex::Lexeme;
use crate::stack::reset;
use crate::value::Value;

/// A path from the start of the input. A method that gives `None` found no way, and has left the path as it was.
#[derive(Clone)]
pub(crate) struct Route<'g> {
    graph: &'g TokenGraph<'g>,
    pub(crate) arcs: Vec<u32>,
    /// The arcs that were looked at.
    pub(crate) steps: usize,
    queue: BinaryHeap<Reverse<(usize, u32)>>,
    /// For each node that a search has reached, the arc that it came by.
    reached: FxHashMap<u32, u32>,
}

impl<'g> Route<'g> {
    pub(crate) fn new(graph: &'g TokenGraph<'g>) -> Route<'g> {
        Route {
            graph,
            arcs: Vec::new(),
            steps: 0,
            queue: BinaryHeap::new(),
            reached: FxHashMap::default(),
        }
    }

    fn node(&self) -> u32 {
        self.arcs.last().map_or(START, |&arc| self.graph.lexing.arcs[arc as usize].to)
    }

    /// Goes on through one token.
    pub(crate) fn take_token(&mut self, token: TokenId) -> Option<()> {
        let cuts = self.graph.cuts.successors(token);
        self.search(|id, _| cuts.binary_search(&id).is_ok(), |arc| !arc.is_token())
    }

    /// Goes on through one token, by a lexeme that has the arc `wanted` in it.
    pub(crate) fn take_token_by(&mut self, token: TokenId, wanted: u32) -> Option<()> {
        self.search(|id, _| id == wanted, |arc| !arc.is_token())?;
        if self.graph.lexing.arcs[wanted as usize].is_token() {
            return Some(());
        }
        let cuts = self.graph.cuts.successors(token);
        self.search(|id, _| cuts.binary_search(&id).is_ok(), |arc| arc.cut == Cut::None)
    }

    /// Goes to the end with no further token.
    pub(crate) fn end(&mut self) -> Option<()> {
        if self.node() == FINAL {
            return Some(());
        }
        self.search(|_, arc| arc.to == FINAL && !arc.is_token(), |arc| !arc.is_token())
    }

    /// Goes to the end by the shortest text.
    pub(crate) fn end_anyhow(&mut self) {
        let ways_out = self.graph.ways_out.get_or_init(|| ways_out(self.graph));
        while ways_out[self.node() as usize] != NONE {
            self.arcs.push(ways_out[self.node() as usize]);
        }
    }

    /// Dijkstra's search for a goal arc, over passable ones.
    fn search(
        &mut self,
        is_goal: impl Fn(u32, &Arc) -> bool,
        passable: impl Fn(&Arc) -> bool,
    ) -> Option<()> {
        let lexing = &self.graph.lexing;
        let first = self.node();
        self.queue.clear();
        reset(&mut self.reached);
        self.reached.insert(first, NONE);
        let mut reached = Some((first, 0));
        loop {
            if let Some((node, distance)) = reached.take() {
                for &id in lexing.leaving.successors(node) {
                    self.steps += 1;
                    let arc = &lexing.arcs[id as usize];
                    if passable(arc) || is_goal(id, arc) {
                        self.queue.push(Reverse((distance + cost(arc), id)));
                    }
                }
            }
            let Reverse((distance, id)) = self.queue.pop()?;
            let arc = &lexing.arcs[id as usize];
            if is_goal(id, arc) {
                let before = |&id: &u32| {
                    Some(self.reached[&lexing.arcs[id as usize].from]).filter(|&id| id != NONE)
                };
                let known = self.arcs.len();
                self.arcs.extend(std::iter::successors(Some(id), before));
                self.arcs[known..].reverse();
                return Some(());
            }
            self.reached.entry(arc.to).or_insert_with(|| {
                reached = Some((arc.to, distance));
                id
            });
        }
    }

    /// The text so far, and its tokens.
    pub(crate) fn value<'a>(&self) -> (Value<'a>, Vec<Lexeme>) {
        let (mut value, mut lexemes, mut start) = (Value::default(), Vec::new(), 0);
        for &arc in &self.arcs {
            let arc = &self.graph.lexing.arcs[arc as usize];
            let origin = self.graph.origin(arc);
            if value.anchor == Origin::default() {
                value.anchor = origin.unwrap_or_default();
            }
            let mut buffer = [0; 4];
            let text = match arc.read {
                Read::End => "",
                Read::Text { edge, start, end } => {
                    &text_of(self.graph.input.edge(edge))[start as usize..end as usize]
                }
                Read::Class { sample, .. } => sample.encode_utf8(&mut buffer),
            };
            value.push(text, origin.unwrap_or_default());
            let end = value.text.len() as u32;
            if let Cut::Token { kind, tag } = arc.cut {
                lexemes.push(Lexeme { kind, tag, start, end });
            }
            if arc.cut != Cut::None {
                start = end;
            }
        }
        (value, lexemes)
    }
}

impl TokenGraph<'_> {
    /// Where the text of an arc came from.
    pub(crate) fn origin(&self, arc: &Arc) -> Option<Origin> {
        match arc.read {
            Read::End => None,
            Read::Text { edge, start, end } => {
                let edge = self.input.edge(edge);
                Some(edge.origin.part(text_of(edge).len(), start as usize..end as usize))
            }
            Read::Class { edge, .. } => Some(self.input.edge(edge).origin),
        }
    }
}

/// An empty arc costs a little too, so that a search stays near its start.
fn cost(arc: &Arc) -> usize {
    1 + 4 * arc.length()
}

fn ways_out(graph: &TokenGraph<'_>) -> Vec<u32> {
    let lexing = &graph.lexing;
    let mut ways = vec![NONE; lexing.inside.len()];
    let mut queue = BinaryHeap::from([Reverse((0, FINAL, NONE))]);
    while let Some(Reverse((distance, node, way))) = queue.pop() {
        if ways[node as usize] == NONE {
            ways[node as usize] = way;
            for &id in lexing.entering.successors(node) {
                let arc = &lexing.arcs[id as usize];
                queue.push(Reverse((distance + cost(arc), arc.from, id)));
            }
        }
    }
    ways
}
