//! Reductions on the stack graph: Scott and Johnstone, "Right nulled GLR parsers", with these departures.
//!
//! - A level is a place in the input *and* a lookahead, so that no reduction serves another branch's token.
//! - A reduction pops one edge at a time. That is cubic at worst, and an edge that a loop adds late resumes the
//!   reductions that have passed its vertex.
//! - Only a state that shifts, accepts or reduces nothing gets a vertex.
//! - A forest node belongs to the stack vertex under it, not to the place where it starts, so the forest holds no
//!   reading that precedence has removed.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::gss::{BOTTOM, Gss, Link, Top, VertexId};
use crate::forest::{NodeId, Nodes, SPLICE};
use crate::limits::Budget;
use crate::rows::{Action, RowReader};
use crate::tables::{Item, Reduction, Symbol};
use crate::{Language, LimitError, TokenKind};

/// A place in the input with one lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level {
    /// It differs among the levels that are worked on together.
    pub(crate) id: u32,
    pub(crate) kind: TokenKind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mode {
    /// Build the forest.
    pub(crate) forest: bool,
    /// Reduce skimmed rules.
    pub(crate) skim: bool,
}

/// A reduction that has popped all but `item.dot` symbols, and got to `vertex`.
#[derive(Clone, Copy, Debug)]
struct Partial {
    level: Level,
    item: Item,
    vertex: VertexId,
    /// What it has popped.
    node: NodeId,
}

#[derive(Clone)]
pub(crate) struct Machine<'l> {
    pub(crate) language: &'l Language,
    rows: RowReader<'l>,
    pub(crate) gss: Gss,
    pub(crate) nodes: Nodes,
    pub(crate) budget: Budget,
    pub(crate) mode: Mode,
    /// A skimmed rule was reduced.
    pub(crate) skimmed: bool,
    /// Tops that have done their reductions, and can be [settled](Machine::settle).
    pub(crate) ready: Vec<(Level, Top)>,
    /// Vertices that shift the lookahead, each with the state after it.
    pub(crate) shifts: Vec<(Level, VertexId, u32)>,
    /// Tops that may have no way on.
    pub(crate) stuck: Vec<(Level, Top)>,
    /// The trees of the start rule that were followed by the end.
    pub(crate) accepted: Vec<NodeId>,
    tops: Vec<(Level, Top)>,
    partials: Vec<Partial>,
    unsettled: Vec<Top>,
    /// By level, state and the vertex below.
    top_nodes: FxHashMap<(u32, u32, VertexId), NodeId>,
    partial_nodes: FxHashMap<(u32, Item, VertexId), NodeId>,
    /// By level and state.
    vertices: FxHashMap<(u32, u32), VertexId>,
    /// Vertices from this one on may still get edges, so reductions that pass them wait there.
    first_open: VertexId,
    waiting: FxHashMap<VertexId, Vec<Partial>>,
    children: Vec<NodeId>,
}

impl<'l> Machine<'l> {
    pub(crate) fn new(language: &'l Language, mode: Mode, budget: Budget) -> Machine<'l> {
        Machine {
            language,
            rows: language.rows(),
            gss: Gss::default(),
            nodes: Nodes::default(),
            budget,
            mode,
            skimmed: false,
            ready: Vec::new(),
            shifts: Vec::new(),
            stuck: Vec::new(),
            accepted: Vec::new(),
            tops: Vec::new(),
            partials: Vec::new(),
            unsettled: Vec::new(),
            top_nodes: FxHashMap::default(),
            partial_nodes: FxHashMap::default(),
            vertices: FxHashMap::default(),
            first_open: BOTTOM,
            waiting: FxHashMap::default(),
            children: Vec::new(),
        }
    }

    /// Takes plain LR steps from the only top (McPeak and Necula, "Elkhound: a fast, practical GLR parser
    /// generator"). Gives the vertex that shifts and the state after it, or the top where a plain step will not do.
    /// In that case no vertex has been overwritten.
    #[inline(always)]
    pub(crate) fn run_alone(
        &mut self,
        mut top: Top,
        kind: TokenKind,
    ) -> Result<(VertexId, u32), Top> {
        loop {
            let production = match self.rows.row(top.state).action(kind) {
                Action::Shift(target) => return Ok((self.gss.push_alone(top), target)),
                Action::Reduce(production) => production,
                Action::Error | Action::General => return Err(top),
            };
            let shape = self.rows.shape(production);
            let (mut below, forest) = (top.below, self.mode.forest);
            let node = match shape.length {
                0 => {
                    below = self.gss.push(top);
                    self.plain_node(production, [])
                }
                1 => self.plain_node(production, [top.node]),
                2 => {
                    let link = self.gss.only_link(below).ok_or(top)?;
                    below = link.below;
                    self.plain_node(production, [link.node, top.node])
                }
                length => {
                    self.children.clear();
                    for _ in 1..length {
                        let link = self.gss.only_link(below).ok_or(top)?;
                        self.children.extend(forest.then_some(link.node));
                        below = link.below;
                    }
                    let children = self.children.iter().rev().copied().chain([top.node]);
                    if forest { self.nodes.add(production, children) } else { NodeId::NONE }
                }
            };
            top =
                Top { state: self.rows.row(self.gss.state(below)).goto(shape.symbol), below, node };
        }
    }

    #[inline(always)]
    fn plain_node<const N: usize>(&mut self, production: u32, children: [NodeId; N]) -> NodeId {
        match self.mode.forest {
            true => self.nodes.add(production, children.into_iter()),
            false => NodeId::NONE,
        }
    }

    /// Begins a group of levels. If they lie on a loop, their vertices can get edges after they have shifted.
    pub(crate) fn begin(&mut self, on_loop: bool) {
        reset(&mut self.top_nodes);
        reset(&mut self.partial_nodes);
        reset(&mut self.vertices);
        reset(&mut self.waiting);
        self.first_open = if on_loop { self.gss.len() as VertexId } else { BOTTOM };
    }

    /// Adds a top that is new to its level.
    pub(crate) fn arrive(&mut self, level: Level, top: Top) {
        self.tops.push((level, top));
    }

    /// Does all reductions that pop something.
    pub(crate) fn reduce(&mut self) -> Result<(), LimitError> {
        loop {
            if let Some((level, top)) = self.tops.pop() {
                self.reduce_top(level, top)?;
            } else if let Some(partial) = self.partials.pop() {
                if partial.vertex >= self.first_open {
                    self.waiting.entry(partial.vertex).or_default().push(partial);
                }
                let mut next = self.gss.first_link(partial.vertex);
                while let Some(link) = next {
                    self.resume(partial, link.below, link.node)?;
                    next = self.gss.next_link(link);
                }
            } else {
                return Ok(());
            }
        }
    }

    fn reduce_top(&mut self, level: Level, top: Top) -> Result<(), LimitError> {
        self.budget.spend(1)?;
        let mut ready = self.moves_on(top.state, level.kind);
        let mut sure = ready;
        for reduction in self.rows.reductions(top.state, level.kind) {
            if !self.allows(reduction) {
                continue;
            }
            sure |= reduction.direct;
            let Item { production, dot } = reduction.item;
            if dot == 0 {
                ready = true;
                continue;
            }
            self.children.clear();
            if self.mode.forest {
                self.children.push(top.node);
                let grammar = &self.language.tables().grammar;
                for &symbol in &grammar.productions[production as usize].symbols[dot as usize..] {
                    let empty = self.empty_node(symbol);
                    self.children.push(empty);
                }
            }
            self.popped(level, Item { production, dot: dot - 1 }, top.below)?;
        }
        if ready {
            self.ready.push((level, top));
        }
        if !sure {
            self.stuck.push((level, top));
        }
        Ok(())
    }

    fn resume(
        &mut self,
        partial: Partial,
        below: VertexId,
        node: NodeId,
    ) -> Result<(), LimitError> {
        self.children.clear();
        self.children.extend([node, partial.node]);
        self.popped(partial.level, Item { dot: partial.item.dot - 1, ..partial.item }, below)
    }

    /// Records that `children` are the symbols after the dot of `item`, and lie on `vertex`.
    #[inline]
    fn popped(&mut self, level: Level, item: Item, vertex: VertexId) -> Result<(), LimitError> {
        self.budget.spend(1)?;
        let children = self.mode.forest.then_some(&self.children[..]);
        if item.dot == 0 {
            let symbol = self.rows.shape(item.production).symbol;
            let state = self.rows.row(self.gss.state(vertex)).goto(symbol);
            let entry = self.top_nodes.entry((level.id, state, vertex));
            if let Some(node) = pack(&mut self.nodes, entry, item.production, children) {
                self.tops.push((level, Top { state, below: vertex, node }));
            }
        } else {
            let entry = self.partial_nodes.entry((level.id, item, vertex));
            if let Some(node) = pack(&mut self.nodes, entry, SPLICE, children) {
                self.partials.push(Partial { level, item, vertex, node });
            }
        }
        Ok(())
    }

    /// Makes a ready top an edge of its level's vertex. A new vertex shifts, and reduces the empty rules.
    pub(crate) fn settle(&mut self, level: Level, top: Top) -> Result<(), LimitError> {
        self.unsettled.push(top);
        while let Some(top) = self.unsettled.pop() {
            self.budget.spend(1)?;
            if self.rows.accepts(top.state, level.kind) {
                self.accepted.push(top.node);
            }
            match self.vertices.get(&(level.id, top.state)) {
                Some(&vertex) => {
                    self.gss.add_link(vertex, top.below, top.node);
                    for index in 0..self.waiting.get(&vertex).map_or(0, Vec::len) {
                        self.resume(self.waiting[&vertex][index], top.below, top.node)?;
                    }
                }
                None => self.add_vertex(level, top),
            }
        }
        Ok(())
    }

    fn add_vertex(&mut self, level: Level, top: Top) {
        let vertex = self.gss.push(top);
        self.gss.share();
        self.vertices.insert((level.id, top.state), vertex);
        let row = self.rows.row(top.state);
        if let Some(target) = row.shift(level.kind) {
            self.shifts.push((level, vertex, target));
        }
        let first = self.unsettled.len();
        for reduction in self.rows.reductions(top.state, level.kind) {
            if reduction.item.dot > 0 || !self.allows(reduction) {
                continue;
            }
            let symbol = self.rows.shape(reduction.item.production).symbol;
            let state = row.goto(symbol);
            if self.unsettled[first..].iter().any(|other| other.state == state) {
                continue;
            }
            let node = match self.mode.forest {
                true => self.empty_node(symbol),
                false => NodeId::NONE,
            };
            // Reductions that would pop this edge first were done in their right-nulled form.
            let top = Top { state, below: vertex, node };
            self.unsettled.push(top);
            let mut reductions = self.rows.reductions(state, level.kind);
            if !self.moves_on(state, level.kind) && !reductions.any(|reduction| reduction.direct) {
                self.stuck.push((level, top));
            }
        }
    }

    fn empty_node(&mut self, symbol: Symbol) -> NodeId {
        self.nodes.empty(self.language, symbol, self.mode.skim.then_some(&mut self.skimmed))
    }

    fn moves_on(&self, state: u32, kind: TokenKind) -> bool {
        self.rows.row(state).shift(kind).is_some() || self.rows.accepts(state, kind)
    }

    #[inline]
    fn allows(&mut self, reduction: &Reduction) -> bool {
        let grammar = &self.language.tables().grammar;
        let skims = !reduction.direct && self.language.nullable().skims(grammar, reduction.item);
        self.skimmed |= skims;
        self.mode.skim || !skims
    }

    /// Works one level off, for an input with no fork here. The outcome is in `shifts` and `accepted`.
    pub(crate) fn run_level(&mut self, tops: &[Top], kind: TokenKind) -> Result<(), LimitError> {
        let level = Level { id: 0, kind };
        self.begin(false);
        self.shifts.clear();
        self.accepted.clear();
        self.stuck.clear();
        self.tops.extend(tops.iter().map(|&top| (level, top)));
        self.reduce()?;
        while let Some((_, top)) = self.ready.pop() {
            self.settle(level, top)?;
        }
        Ok(())
    }

    /// The edges of a vertex, as the tops that it stands for.
    pub(crate) fn tops_of(&self, vertex: VertexId) -> impl Iterator<Item = Top> {
        let state = self.gss.state(vertex);
        self.gss.links(vertex).map(move |Link { below, node, .. }| Top { state, below, node })
    }
}

/// Adds an alternative to the node of `entry`. Gives the node if it is new.
#[inline]
fn pack<K>(
    nodes: &mut Nodes,
    entry: Entry<'_, K, NodeId>,
    production: u32,
    children: Option<&[NodeId]>,
) -> Option<NodeId> {
    let children = children.map(|children| children.iter().copied());
    match entry {
        Entry::Occupied(entry) => {
            nodes.add_alternative(*entry.get(), production, children?);
            None
        }
        Entry::Vacant(entry) => Some(
            *entry
                .insert(children.map_or(NodeId::NONE, |children| nodes.add(production, children))),
        ),
    }
}

/// Empties a map in time that follows its last use, not its largest.
pub(crate) fn reset<K: Eq + Hash, V>(map: &mut FxHashMap<K, V>) {
    if map.capacity() > 256 + 8 * map.len() {
        *map = FxHashMap::default();
    }
    map.clear();
}
