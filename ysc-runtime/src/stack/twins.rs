//! Merges finished stack vertices that stand for the same stacks, wherever in the input they were made.
//!
//! After n choices between `+ a` and `* b`, a product may have begun at any of them, so its vertex has n edges. A
//! forest needs them all. A verdict does not, and with them merged it takes time in proportion to n.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::gss::{Gss, Top, VertexId};

#[derive(Default)]
pub(crate) struct Twins {
    /// For each finished vertex, the first that is like it.
    first: Vec<VertexId>,
    /// By state and the vertices below.
    known: FxHashMap<(u32, SmallVec<[VertexId; 2]>), VertexId>,
}

impl Twins {
    /// Takes in the new vertices. They must get no more edges, and not be reused.
    pub(crate) fn finish(&mut self, gss: &Gss) {
        for vertex in self.first.len() as VertexId..gss.len() as VertexId {
            let mut below: SmallVec<_> =
                gss.links(vertex).map(|link| self.of(link.below)).collect();
            below.sort_unstable();
            below.dedup();
            self.first.push(*self.known.entry((gss.state(vertex), below)).or_insert(vertex));
        }
    }

    /// The same stacks, on the first vertex that will do.
    pub(crate) fn merge(&self, top: Top) -> Top {
        Top { below: self.of(top.below), ..top }
    }

    fn of(&self, vertex: VertexId) -> VertexId {
        self.first.get(vertex as usize).copied().unwrap_or(vertex)
    }
}
