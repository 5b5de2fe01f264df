//! Turns a lexing into as few vertices as it can, joined by tokens and by empty edges.
//!
//! Empty edges stay, since removing them would make n optional clauses n² edges. Afterwards each leads to a higher
//! vertex. Within a vertex, every node where an edge enters has a path without tokens to every node where one leaves.

use super::lexing::{Cut, FINAL, Lexing, START};
use crate::digraph::{Digraph, NONE};
use crate::limits::Budget;
use crate::{LimitError, TokenKind};

/// Merging one way can allow more merging the other way. Real inputs settle at once; the rest is left as it is.
const ROUNDS: usize = 4;

/// One way to read a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reading {
    pub(super) from: u32,
    pub(super) kind: TokenKind,
    pub(super) to: u32,
    /// The arc that ends it.
    pub(super) cut: u32,
}

pub(super) struct Shrunk {
    /// For each node of the lexing its vertex, or none if it lies inside a token.
    pub(super) vertex_of: Vec<u32>,
    pub(super) size: usize,
    pub(super) readings: Vec<Reading>,
    /// Sorted, and each once.
    pub(super) empty: Vec<(u32, u32)>,
}

impl Shrunk {
    pub(super) fn new(lexing: &Lexing, budget: &mut Budget) -> Result<Shrunk, LimitError> {
        let mut graph = Shrunk::vertices(lexing);
        graph.find_edges(lexing, budget)?;
        let (component, count) = Digraph::new(graph.size, graph.empty.iter().copied()).components();
        graph.rename(&component, count);
        for _ in 0..ROUNDS {
            if !(graph.merge(Direction::Forward) | graph.merge(Direction::Backward)) {
                break;
            }
        }
        Ok(graph)
    }

    /// Nodes that no token passes become vertices. One whose only arc in is empty joins the vertex before it.
    fn vertices(lexing: &Lexing) -> Shrunk {
        let mut in_token = vec![false; lexing.inside.len()];
        let mut pending: Vec<u32> =
            lexing.arcs.iter().filter(|arc| arc.is_token()).map(|arc| arc.from).collect();
        while let Some(node) = pending.pop() {
            if lexing.inside[node as usize]
                && !std::mem::replace(&mut in_token[node as usize], true)
            {
                pending.extend(
                    lexing.entering.successors(node).iter().map(|&a| lexing.arcs[a as usize].from),
                );
            }
        }
        let mut vertex_of = vec![NONE; in_token.len()];
        let mut size = 0;
        for node in (0..in_token.len() as u32).filter(|&node| !in_token[node as usize]) {
            let joined = match lexing.entering.successors(node) {
                _ if node == START || node == FINAL => NONE,
                [] => continue,
                &[only] if !lexing.arcs[only as usize].is_token() => {
                    vertex_of[lexing.arcs[only as usize].from as usize]
                }
                _ => NONE,
            };
            vertex_of[node as usize] = if joined == NONE { size } else { joined };
            size += u32::from(joined == NONE);
        }
        Shrunk { vertex_of, size: size as usize, readings: Vec::new(), empty: Vec::new() }
    }

    /// Follows each token from its vertex. Tokens that start at different vertices share nodes, but no edges.
    fn find_edges(&mut self, lexing: &Lexing, budget: &mut Budget) -> Result<(), LimitError> {
        let nodes = self.vertex_of.iter().copied().zip(0..).filter(|&(vertex, _)| vertex != NONE);
        let members = Digraph::new(self.size, nodes);
        let mut last_visitor = vec![NONE; self.vertex_of.len()];
        let mut pending = Vec::new();
        for from in 0..self.size as u32 {
            pending.extend(members.successors(from));
            while let Some(node) = pending.pop() {
                budget.spend(lexing.leaving.successors(node).len())?;
                for &cut in lexing.leaving.successors(node) {
                    let arc = lexing.arcs[cut as usize];
                    match (arc.cut, self.vertex_of[arc.to as usize]) {
                        (Cut::Token { kind, .. }, to) => {
                            self.readings.push(Reading { from, kind, to, cut })
                        }
                        (_, NONE) if last_visitor[arc.to as usize] == from => {}
                        (_, NONE) => {
                            last_visitor[arc.to as usize] = from;
                            pending.push(arc.to);
                        }
                        (_, to) if to != from => self.empty.push((from, to)),
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    fn rename(&mut self, names: &[u32], size: usize) {
        self.size = size;
        for vertex in self.vertex_of.iter_mut().filter(|vertex| **vertex != NONE) {
            *vertex = names[*vertex as usize];
        }
        for reading in &mut self.readings {
            (reading.from, reading.to) = (names[reading.from as usize], names[reading.to as usize]);
        }
        self.empty.retain_mut(|edge| {
            *edge = (names[edge.0 as usize], names[edge.1 as usize]);
            edge.0 != edge.1
        });
        self.empty.sort_unstable();
        self.empty.dedup();
    }

    /// Merges each vertex whose edges on one side are all empty and have one other end into that end.
    fn merge(&mut self, direction: Direction) -> bool {
        if self.empty.is_empty() {
            return false;
        }
        let ends = |from: u32, to: u32| {
            if direction == Direction::Forward { (from, to) } else { (to, from) }
        };
        let neighbours =
            Digraph::new(self.size, self.empty.iter().map(|&(from, to)| ends(from, to)));
        let mut fixed = vec![false; self.size];
        fixed[self.vertex_of[FINAL as usize] as usize] = true;
        fixed[self.vertex_of[START as usize] as usize] |= direction == Direction::Backward;
        for reading in &self.readings {
            fixed[ends(reading.from, reading.to).0 as usize] = true;
        }
        let mut leader: Vec<u32> = (0..self.size as u32).collect();
        for step in 0..self.size {
            let vertex = if direction == Direction::Forward { self.size - 1 - step } else { step };
            let mut others =
                neighbours.successors(vertex as u32).iter().map(|&other| leader[other as usize]);
            let only =
                others.next().filter(|&first| !fixed[vertex] && others.all(|other| other == first));
            leader[vertex] = only.unwrap_or(vertex as u32);
        }
        let mut numbers = vec![NONE; self.size];
        let mut size = 0;
        for vertex in (0..self.size).filter(|&vertex| leader[vertex] as usize == vertex) {
            numbers[vertex] = size as u32;
            size += 1;
        }
        let changed = size < self.size;
        if changed {
            let names: Vec<u32> = leader.iter().map(|&leader| numbers[leader as usize]).collect();
            self.rename(&names, size);
        }
        changed
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward,
    Backward,
}
