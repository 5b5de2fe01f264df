//! Merges finished stack vertices that stand for the same stacks, wherever in the input they were made.
//!
//! After n optional items, a list may have begun at any of them. After n choices between `+ a` and `* b`, so may a
//! product. Without merging, the vertex of either has n edges, and the work grows with the square of n. The vertices
//! under the list have the same trees, so they always merge. Those under the product do while no forest is built.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::gss::{Gss, Top, VertexId};
use crate::forest::NodeId;

type Edges = SmallVec<[(VertexId, NodeId); 2]>;

#[derive(Default)]
pub(crate) struct Twins {
    /// For each finished vertex, the first that is like it.
    first: Vec<VertexId>,
    /// By state and edges.
    known: FxHashMap<(u32, Edges), VertexId>,
}

impl Twins {
    /// Takes in the new vertices. They must get no more edges, and not be reused.
    pub(crate) fn finish(&mut self, gss: &mut Gss, forest: bool) {
        for vertex in self.first.len() as VertexId..gss.len() as VertexId {
            gss.redirect(vertex, |below| self.of(below));
            let node = |node| if forest { node } else { NodeId::NONE };
            let mut edges: Edges =
                gss.links(vertex).map(|link| (link.below, node(link.node))).collect();
            edges.sort_unstable();
            edges.dedup();
            self.first.push(*self.known.entry((gss.state(vertex), edges)).or_insert(vertex));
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
