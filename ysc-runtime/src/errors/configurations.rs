//! Walks the token graph with *configurations*: the whole set of stacks that one prefix leads to.
//!
//! Stack vertices and configurations are each stored once, so equal ones merge where paths join, and a loop that
//! comes back to the same stacks ends. A configuration that cannot read a token shows an error.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Suspect, Witnesses};
use crate::digraph::{Digraph, NONE};
use crate::forest::NodeId;
use crate::graph::{TokenGraph, TokenId, Walk};
use crate::stack::{BOTTOM, Machine, Mode, Top, VertexId};
use crate::{LimitError, Parser, TokenKind};

/// On a loop, a new configuration is compared with this many earlier ones, to this depth.
const COMPARED: usize = 8;
const DEPTH: u8 = 24;

type ConfigurationId = u32;

struct Visit {
    vertex: u32,
    configuration: ConfigurationId,
    /// The visit before it, and the token between them unless that edge is empty.
    before: u32,
    token: Option<TokenId>,
}

/// Reports the suspects that are errors, and says whether the others are certainly none.
pub(super) fn search(
    parser: Parser<'_>,
    graph: &TokenGraph<'_>,
    walk: &Walk<'_, '_>,
    witnesses: &mut Witnesses<'_>,
) -> bool {
    let mode = Mode { forest: false, ..walk.machine.mode };
    let machine = Machine::new(parser.language, mode, parser.limits.search(graph.input_size));
    let mut search = Search {
        graph,
        walk,
        matters: matters(graph, &witnesses.open),
        stacks: Configurations::new(machine),
        visits: Vec::new(),
        seen: FxHashSet::default(),
        earlier: FxHashMap::default(),
        skipped: false,
    };
    search.run(parser.start, witnesses) == Ok(true)
}

/// For each vertex, whether a suspect lies ahead.
fn matters(graph: &TokenGraph<'_>, suspects: &FxHashSet<Suspect>) -> Vec<bool> {
    let is_suspect = |&token: &TokenId| {
        suspects.contains(&Suspect::Token(token)) || suspects.contains(&Suspect::End(Some(token)))
    };
    let near =
        graph.vertices().filter(|&vertex| graph.leaving.successors(vertex).iter().any(is_suspect));
    Digraph::new(graph.vertices().len(), graph.edges().map(|(from, to)| (to, from)))
        .flood(near.collect())
}

struct Search<'a> {
    graph: &'a TokenGraph<'a>,
    walk: &'a Walk<'a, 'a>,
    matters: Vec<bool>,
    stacks: Configurations<'a>,
    /// Breadth first, so that witnesses are short.
    visits: Vec<Visit>,
    seen: FxHashSet<(u32, ConfigurationId)>,
    earlier: FxHashMap<u32, Vec<ConfigurationId>>,
    /// A configuration was left out because it has all the stacks of another. It fails only where that one has
    /// failed already, so the verdict stands, but an error may be missing.
    skipped: bool,
}

impl Search<'_> {
    fn run(&mut self, start: u32, witnesses: &mut Witnesses<'_>) -> Result<bool, LimitError> {
        let graph = self.graph;
        let configuration = self.stacks.intern(vec![Top::start(start)]);
        let mut all_shown = true;
        if graph.ends[graph.start as usize]
            && self.stacks.step(configuration, TokenKind::END)?.is_none()
        {
            all_shown &= witnesses.try_prefix(&[], Suspect::End(None))?;
        }
        self.add(Visit { vertex: graph.start, configuration, before: NONE, token: None })?;
        let mut before = 0;
        while let Some(&Visit { vertex, configuration, .. }) = self.visits.get(before as usize) {
            if witnesses.open.is_empty() {
                break;
            }
            for &vertex in graph.empty.successors(vertex) {
                self.add(Visit { vertex, configuration, before, token: None })?;
            }
            for &token in graph.leaving.successors(vertex) {
                let vertex = graph.tokens[token as usize].to;
                let failure = match self.stacks.step(configuration, graph.kind(token))? {
                    None => Some(Suspect::Token(token)),
                    Some(configuration) => {
                        self.add(Visit { vertex, configuration, before, token: Some(token) })?;
                        let ends = graph.ends[vertex as usize];
                        let fails =
                            ends && self.stacks.step(configuration, TokenKind::END)?.is_none();
                        fails.then_some(Suspect::End(Some(token)))
                    }
                };
                if let Some(suspect) = failure.filter(|suspect| witnesses.open.contains(suspect)) {
                    all_shown &= witnesses.try_prefix(&self.prefix(before), suspect)?;
                }
            }
            before += 1;
        }
        Ok(all_shown && !(self.skipped && witnesses.has_errors()))
    }

    fn add(&mut self, visit: Visit) -> Result<(), LimitError> {
        self.stacks.machine.budget.spend(2)?;
        if !self.matters[visit.vertex as usize]
            || !self.seen.insert((visit.vertex, visit.configuration))
        {
            return Ok(());
        }
        if self.walk.is_on_loop(visit.vertex) {
            let earlier = self.earlier.entry(visit.vertex).or_default();
            // The first few are always followed, so that the errors of a loop's first rounds are all found.
            if earlier.len() < COMPARED {
                earlier.push(visit.configuration);
            } else {
                for &other in earlier.iter() {
                    if self.stacks.includes(visit.configuration, other)? {
                        self.skipped = true;
                        return Ok(());
                    }
                }
            }
        }
        self.visits.push(visit);
        Ok(())
    }

    fn prefix(&self, last: u32) -> Vec<TokenId> {
        let find = |index: u32| self.visits.get(index as usize);
        let visits = std::iter::successors(find(last), |visit| find(visit.before));
        let mut tokens: Vec<TokenId> = visits.filter_map(|visit| visit.token).collect();
        tokens.reverse();
        tokens
    }
}

/// The state of a vertex, and what lies below it.
type Shape = (u32, Vec<Below>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Below {
    Stored(VertexId),
    /// A vertex of the same level, named by its state.
    Fresh(u32),
}

struct Configurations<'l> {
    machine: Machine<'l>,
    tops: Vec<Vec<Top>>,
    ids: FxHashMap<Vec<Top>, ConfigurationId>,
    /// The first vertex of each group. A group is one vertex, or some that empty rules have tied into a cycle.
    groups: FxHashMap<Vec<Shape>, VertexId>,
    steps: FxHashMap<(ConfigurationId, TokenKind), Option<ConfigurationId>>,
    inclusions: FxHashMap<(VertexId, VertexId), bool>,
}

impl<'l> Configurations<'l> {
    fn new(machine: Machine<'l>) -> Configurations<'l> {
        let (ids, groups, steps, inclusions) = Default::default();
        Configurations { machine, tops: Vec::new(), ids, groups, steps, inclusions }
    }

    fn intern(&mut self, mut tops: Vec<Top>) -> ConfigurationId {
        tops.sort_unstable();
        *self.ids.entry(tops).or_insert_with_key(|tops| {
            self.tops.push(tops.clone());
            self.tops.len() as ConfigurationId - 1
        })
    }

    /// The stacks after a token, if any can read it.
    fn step(
        &mut self,
        from: ConfigurationId,
        kind: TokenKind,
    ) -> Result<Option<ConfigurationId>, LimitError> {
        if let Some(&known) = self.steps.get(&(from, kind)) {
            return Ok(known);
        }
        let mark = self.machine.gss.mark();
        self.machine.budget.spend(8)?;
        self.machine.run_level(&self.tops[from as usize], kind)?;
        let gss = &self.machine.gss;
        let shifts: Vec<_> =
            self.machine.shifts.iter().map(|&(_, vertex, to)| (gss.state(vertex), to)).collect();
        let mut fresh: Vec<VertexId> = self.machine.shifts.iter().map(|shift| shift.1).collect();
        let mut shapes: Vec<Shape> = Vec::new();
        while let Some(&vertex) = fresh.get(shapes.len()) {
            let below = gss.links(vertex).map(|link| {
                if (link.below as usize) < mark.vertices {
                    return Below::Stored(link.below);
                }
                if !fresh.contains(&link.below) {
                    fresh.push(link.below);
                }
                Below::Fresh(gss.state(link.below))
            });
            shapes.push((gss.state(vertex), below.collect()));
        }
        self.machine.gss.rewind(mark);
        let next = if shifts.is_empty() {
            (!self.machine.accepted.is_empty()).then_some(from)
        } else {
            let stored = self.store(shapes);
            let tops = shifts.iter().map(|&(under, state)| Top {
                state,
                below: stored[&under],
                node: NodeId::NONE,
            });
            Some(self.intern(tops.collect()))
        };
        self.steps.insert((from, kind), next);
        Ok(next)
    }

    /// Finds or makes the vertices of one level, from the bottom up. Gives them by state.
    fn store(&mut self, mut shapes: Vec<Shape>) -> FxHashMap<u32, VertexId> {
        let mut stored = FxHashMap::default();
        shapes.sort_unstable();
        while !shapes.is_empty() {
            for (_, below) in &mut shapes {
                for below in below.iter_mut() {
                    if let Below::Fresh(state) = *below {
                        *below = stored.get(&state).map_or(*below, |&vertex| Below::Stored(vertex));
                    }
                }
                below.sort_unstable();
                below.dedup();
            }
            let is_ready = |shape: &mut Shape| !matches!(shape.1.last(), Some(Below::Fresh(_)));
            let mut groups: Vec<_> =
                shapes.extract_if(.., is_ready).map(|shape| vec![shape]).collect();
            if groups.is_empty() {
                groups.push(std::mem::take(&mut shapes));
            }
            for group in groups {
                let states: Vec<u32> = group.iter().map(|shape| shape.0).collect();
                stored.extend(states.into_iter().zip(self.store_group(group)..));
            }
        }
        stored
    }

    fn store_group(&mut self, group: Vec<Shape>) -> VertexId {
        let gss = &mut self.machine.gss;
        *self.groups.entry(group).or_insert_with_key(|group| {
            let first = gss.len() as VertexId;
            for (state, below) in group {
                let mut below = below.iter().map(|&below| match below {
                    Below::Stored(vertex) => vertex,
                    Below::Fresh(state) => {
                        first + group.partition_point(|shape| shape.0 < state) as VertexId
                    }
                });
                let vertex = gss.push(Top {
                    state: *state,
                    below: below.next().unwrap_or(BOTTOM),
                    node: NodeId::NONE,
                });
                below.for_each(|below| gss.add_link(vertex, below, NodeId::NONE));
            }
            first
        })
    }

    /// If this is true, `large` has every stack that `small` has.
    fn includes(
        &mut self,
        large: ConfigurationId,
        small: ConfigurationId,
    ) -> Result<bool, LimitError> {
        let (large, small) = (self.tops[large as usize].clone(), self.tops[small as usize].clone());
        self.covers(&large, &small, DEPTH)
    }

    fn covers(&mut self, large: &[Top], small: &[Top], depth: u8) -> Result<bool, LimitError> {
        'small: for wanted in small {
            self.machine.budget.spend(large.len())?;
            for offered in large.iter().filter(|top| top.state == wanted.state) {
                if self.vertex_covers(offered.below, wanted.below, depth)? {
                    continue 'small;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    fn vertex_covers(
        &mut self,
        large: VertexId,
        small: VertexId,
        depth: u8,
    ) -> Result<bool, LimitError> {
        if large == small {
            return Ok(true);
        }
        let gss = &self.machine.gss;
        if depth == 0 || large == BOTTOM || small == BOTTOM || gss.state(large) != gss.state(small)
        {
            return Ok(false);
        }
        if let Some(&known) = self.inclusions.get(&(large, small)) {
            return Ok(known);
        }
        let [above, under] =
            [large, small].map(|vertex| self.machine.tops_of(vertex).collect::<Vec<_>>());
        let covers = self.covers(&above, &under, depth - 1)?;
        self.inclusions.insert((large, small), covers);
        Ok(covers)
    }
}
