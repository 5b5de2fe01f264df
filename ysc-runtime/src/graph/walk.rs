//! RNGLR over the token graph, one strongly connected component at a time, until nothing is new.
//!
//! Stacks reduce where their last token ended, once for each kind of token that can come next. Only then do they
//! cross empty edges, so the stacks of n optional clauses have merged before they meet the next one.

use std::collections::hash_map::Entry;
use std::iter::once;

use rustc_hash::FxHashMap;

use super::tokens::{TokenGraph, TokenId};
use crate::digraph::{Digraph, NONE};
use crate::forest::{NodeId, Nodes, SPLICE};
use crate::stack::{Flattener, Level, Machine, Mode, Top, Twins, VertexId, reset};
use crate::{LimitError, Parser, TokenKind};

/// What a level stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// A vertex, with this lookahead.
    Before(u32, TokenKind),
    /// The end of the input, after this token or after none. Each has a level, since an error there is shown on it.
    End(Option<TokenId>),
}

/// What becomes of the stack vertices that are finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Merging {
    /// All stay, so there are no plain LR steps, which reuse those that they pop.
    None,
    /// See [`Twins`].
    Twins,
    /// See [`Flattener`]. A forest must be built.
    Flat,
}

/// Stacks on their way to a vertex.
#[derive(Clone, Copy, Debug)]
enum Arrival {
    /// They have just read a token, or are at the start.
    Shifted(Top),
    /// They have done their reductions for the lookahead of this level, and crossed an empty edge.
    Ready(u32, Top),
}

/// The stacks that have come to one level over empty edges, with one state on one vertex.
#[derive(Clone, Copy, Debug)]
enum Crossed {
    /// One top has, which keeps its own node. This is its place among the ready ones.
    Alone(usize),
    /// This node is a choice among theirs.
    Joined(NodeId),
}

pub(crate) struct Walk<'g, 'l> {
    graph: &'g TokenGraph<'g>,
    pub(crate) machine: Machine<'l>,
    component: Vec<u32>,
    /// For each component, whether it has a loop.
    on_loop: Vec<bool>,
    /// For each vertex, how many edges enter it, up to 2.
    entries: Vec<u8>,
    /// For each component, the last of its arrivals.
    inboxes: Vec<u32>,
    /// Each with its vertex, and the arrival before it in the same inbox.
    arrivals: Vec<(u32, Arrival, u32)>,
    /// What has crossed an empty edge, by level, state and the vertex below.
    crossed: FxHashMap<(u32, u32, VertexId), Crossed>,
    twins: Twins,
    flattener: Flattener,
}

impl<'g, 'l> Walk<'g, 'l> {
    pub(crate) fn run(
        parser: Parser<'l>,
        graph: &'g TokenGraph<'g>,
        mode: Mode,
    ) -> Result<Self, LimitError> {
        Walk::run_with(parser, graph, mode, Merging::Twins)
    }

    pub(crate) fn run_with(
        parser: Parser<'l>,
        graph: &'g TokenGraph<'g>,
        mode: Mode,
        merging: Merging,
    ) -> Result<Self, LimitError> {
        let size = graph.vertices().len();
        let (component, count) = Digraph::new(size, graph.edges()).components();
        let (mut on_loop, mut entries) = (vec![false; count], vec![0; size]);
        for (from, to) in graph.edges() {
            on_loop[component[to as usize] as usize] |=
                component[from as usize] == component[to as usize];
            entries[to as usize] = 2.min(entries[to as usize] + 1);
        }
        let mut walk = Walk {
            graph,
            machine: Machine::new(parser.language, mode, parser.limits.work(graph.input_size)),
            component,
            on_loop,
            entries,
            inboxes: vec![NONE; count],
            arrivals: Vec::new(),
            crossed: FxHashMap::default(),
            twins: Twins::default(),
            flattener: Flattener::default(),
        };
        let has_empty = graph.vertices().any(|vertex| !graph.empty.successors(vertex).is_empty());
        let has_twins = merging == Merging::Twins && (has_empty || !mode.forest);
        walk.post(graph.start, Arrival::Shifted(Top::start(parser.start)));
        for component in 0..count {
            if walk.inboxes[component] != NONE {
                walk.work_off(component, merging != Merging::None)?;
                if has_twins {
                    walk.twins.finish(&mut walk.machine.gss, mode.forest);
                } else if merging == Merging::Flat {
                    walk.flattener.finish(&mut walk.machine)?;
                }
            }
        }
        Ok(walk)
    }

    pub(crate) fn is_on_loop(&self, vertex: u32) -> bool {
        self.on_loop[self.component[vertex as usize] as usize]
    }

    pub(crate) fn place(&self, level: Level) -> Place {
        match self.graph.lookaheads.get(level.id as usize) {
            Some(&(vertex, kind)) => Place::Before(vertex, kind),
            None => Place::End((level.id - self.graph.lookaheads.len() as u32).checked_sub(1)),
        }
    }

    /// The tokens that some stack has read, but for those inside a stretch of plain steps. They may repeat.
    /// Each comes with the state that it has led to.
    pub(crate) fn shifts(&self) -> impl Iterator<Item = (TokenId, u32)> {
        self.arrivals.iter().filter_map(|(_, arrival, _)| match arrival {
            Arrival::Shifted(top) if top.node != NodeId::NONE => {
                Some((top.node.as_leaf()?, top.state))
            }
            _ => None,
        })
    }

    pub(crate) fn into_forest(self) -> (Nodes, Option<NodeId>) {
        let Machine { mut nodes, accepted, mode, .. } = self.machine;
        let root = nodes.union(&accepted).filter(|_| mode.forest);
        (nodes, root)
    }

    fn post(&mut self, vertex: u32, arrival: Arrival) {
        let inbox = &mut self.inboxes[self.component[vertex as usize] as usize];
        let before = std::mem::replace(inbox, self.arrivals.len() as u32);
        self.arrivals.push((vertex, arrival, before));
    }

    fn work_off(&mut self, component: usize, plain_steps: bool) -> Result<(), LimitError> {
        if let (vertex, Arrival::Shifted(top), NONE) =
            self.arrivals[self.inboxes[component] as usize]
            && plain_steps
            && !self.on_loop[component]
            && self.only_token(vertex).is_some()
        {
            self.inboxes[component] = NONE;
            let Some((vertex, top)) = self.run_straight(vertex, self.twins.merge(top))? else {
                return Ok(());
            };
            self.machine.begin(false);
            self.deliver(vertex, Arrival::Shifted(top))?;
        } else {
            self.machine.begin(self.on_loop[component]);
        }
        reset(&mut self.crossed);
        loop {
            while let Some(&(vertex, arrival, before)) =
                self.arrivals.get(self.inboxes[component] as usize)
            {
                self.inboxes[component] = before;
                self.deliver(vertex, arrival)?;
            }
            self.machine.reduce()?;
            if self.machine.ready.is_empty() {
                return Ok(());
            }
            while let Some((level, top)) = self.machine.ready.pop() {
                self.pass_on(level, top)?;
            }
            self.shift()?;
        }
    }

    /// The token of a vertex where nothing else can happen.
    fn only_token(&self, vertex: u32) -> Option<TokenId> {
        let has_other =
            self.graph.ends[vertex as usize] || !self.graph.empty.successors(vertex).is_empty();
        match self.graph.leaving.successors(vertex) {
            &[token] if !has_other => Some(token),
            _ => None,
        }
    }

    /// Takes plain LR steps along a stretch with no fork and no join. Gives the place where they will not do, if any.
    fn run_straight(
        &mut self,
        mut vertex: u32,
        mut top: Top,
    ) -> Result<Option<(u32, Top)>, LimitError> {
        let mut rest = None;
        while let Some(token) = self.only_token(vertex) {
            self.machine.budget.spend(1)?;
            match self.machine.run_alone(top, self.graph.kind(token)) {
                Ok((below, state)) => top = Top { state, below, node: NodeId::leaf(token) },
                Err(top) => {
                    rest = Some((vertex, top));
                    break;
                }
            }
            vertex = self.graph.tokens[token as usize].to;
            if self.entries[vertex as usize] > 1 {
                break;
            }
        }
        self.machine.gss.share();
        if rest.is_none() {
            self.post(vertex, Arrival::Shifted(top));
        }
        if self.machine.nodes.is_full() { Err(LimitError::Size) } else { Ok(rest) }
    }

    fn deliver(&mut self, vertex: u32, arrival: Arrival) -> Result<(), LimitError> {
        let level = |id: u32| Level { id, kind: self.graph.lookaheads[id as usize].1 };
        match arrival {
            Arrival::Shifted(top) => {
                let last = top.node.as_leaf().filter(|_| top.node != NodeId::NONE);
                for top in self.flattener.split(&mut self.machine.nodes, self.twins.merge(top)) {
                    self.machine.budget.spend(self.graph.levels(vertex).len())?;
                    self.graph.levels(vertex).for_each(|id| self.machine.arrive(level(id), top));
                    if self.graph.ends[vertex as usize] {
                        let id =
                            self.graph.lookaheads.len() as u32 + last.map_or(0, |token| token + 1);
                        self.machine.arrive(Level { id, kind: TokenKind::END }, top);
                    }
                }
            }
            Arrival::Ready(id, top) => {
                for top in self.flattener.split(&mut self.machine.nodes, self.twins.merge(top)) {
                    self.cross(vertex, level(id), top);
                }
            }
        }
        Ok(())
    }

    fn cross(&mut self, vertex: u32, level: Level, top: Top) {
        // The start has no symbol under it, and no twin to merge with.
        let has_node = self.machine.mode.forest && top.node != NodeId::NONE;
        // Only on a loop can another top come after this one has gone on.
        let is_open = has_node && self.is_on_loop(vertex);
        let Machine { nodes, ready, .. } = &mut self.machine;
        match self.crossed.entry((level.id, top.state, top.below)) {
            Entry::Vacant(entry) if is_open => {
                let node = nodes.add(SPLICE, once(top.node));
                entry.insert(Crossed::Joined(node));
                ready.push((level, Top { node, ..top }));
            }
            Entry::Vacant(entry) => {
                entry.insert(Crossed::Alone(ready.len()));
                ready.push((level, top));
            }
            Entry::Occupied(mut entry) if has_node => {
                let node = match *entry.get() {
                    Crossed::Joined(node) => node,
                    Crossed::Alone(index) => {
                        let first = &mut ready[index].1.node;
                        *first = nodes.add(SPLICE, once(*first));
                        *first
                    }
                };
                entry.insert(Crossed::Joined(node));
                nodes.add_alternative(node, SPLICE, once(top.node));
            }
            Entry::Occupied(_) => {}
        }
    }

    fn pass_on(&mut self, level: Level, top: Top) -> Result<(), LimitError> {
        let Place::Before(vertex, kind) = self.place(level) else {
            return self.machine.settle(level, top);
        };
        self.machine.budget.spend(self.graph.empty.successors(vertex).len())?;
        for &next in self.graph.empty.successors(vertex) {
            if let Some(level) = self.graph.level(next, kind) {
                self.post(next, Arrival::Ready(level, top));
            }
        }
        if self.graph.leaving_as(vertex, kind).is_empty() {
            Ok(())
        } else {
            self.machine.settle(level, top)
        }
    }

    fn shift(&mut self) -> Result<(), LimitError> {
        while let Some((level, below, state)) = self.machine.shifts.pop() {
            let tokens =
                self.graph.leaving_as(self.graph.lookaheads[level.id as usize].0, level.kind);
            self.machine.budget.spend(tokens.len())?;
            for &token in tokens {
                let top = Top { state, below, node: NodeId::leaf(token) };
                self.post(self.graph.tokens[token as usize].to, Arrival::Shifted(top));
            }
        }
        Ok(())
    }
}
