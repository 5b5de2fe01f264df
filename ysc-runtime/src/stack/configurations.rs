//! *Configurations*: the whole set of stacks that one prefix leads to.
//!
//! Stack vertices and configurations are each stored once, so equal ones have one number.

use rustc_hash::FxHashMap;

use super::{BOTTOM, Machine, Top, VertexId};
use crate::forest::NodeId;
use crate::{LimitError, TokenKind};

/// Stacks are compared for inclusion to this depth.
const DEPTH: u8 = 24;

pub(crate) type ConfigurationId = u32;

/// The state of a vertex, and what lies below it.
type Shape = (u32, Vec<Below>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Below {
    Stored(VertexId),
    /// A vertex of the same level, named by its state.
    Fresh(u32),
}

pub(crate) struct Configurations<'l> {
    pub(crate) machine: Machine<'l>,
    tops: Vec<Vec<Top>>,
    ids: FxHashMap<Vec<Top>, ConfigurationId>,
    /// The first vertex of each group. A group is one vertex, or some that empty rules have tied into a cycle.
    groups: FxHashMap<Vec<Shape>, VertexId>,
    steps: FxHashMap<(ConfigurationId, TokenKind), Option<ConfigurationId>>,
    inclusions: FxHashMap<(VertexId, VertexId), bool>,
}

impl<'l> Configurations<'l> {
    pub(crate) fn new(machine: Machine<'l>) -> Configurations<'l> {
        let (ids, groups, steps, inclusions) = Default::default();
        Configurations { machine, tops: Vec::new(), ids, groups, steps, inclusions }
    }

    /// The one stack of a parse that begins with this start rule.
    pub(crate) fn start(&mut self, start: u32) -> ConfigurationId {
        self.intern(vec![Top::start(start)])
    }

    fn intern(&mut self, mut tops: Vec<Top>) -> ConfigurationId {
        tops.sort_unstable();
        *self.ids.entry(tops).or_insert_with_key(|tops| {
            self.tops.push(tops.clone());
            self.tops.len() as ConfigurationId - 1
        })
    }

    /// The stacks after a token, if any can read it.
    pub(crate) fn step(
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
    pub(crate) fn includes(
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
