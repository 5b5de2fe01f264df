//! Merges finished stack vertices although their symbols have different trees. The forest is then *flat*.
//!
//! After n choices between `+ a` and `* b`, a product may have begun at any of them and ended at any later one. A
//! forest with a node for each phrase needs n² nodes for that. But a tree is also a sequence of steps, and sequences
//! can be split anywhere. So the trees of the lower symbols are moved up to the top of the stack, which leaves
//! vertices with no trees of their own, and those merge.
//!
//! The derivations of a flat forest are those of the other. But the children of a production are not its symbols.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{BOTTOM, Machine, Top, VertexId};
use crate::LimitError;
use crate::forest::{NodeId, Nodes, SPLICE};

/// A vertex that stands for more stacks than this keeps its trees, as their number can grow exponentially.
const MOST_STACKS: usize = 32;

/// Vertices, each with the steps that its edges lack, if they lack any.
type Bare = SmallVec<[(VertexId, Option<NodeId>); 1]>;

#[derive(Default)]
pub(crate) struct Flattener {
    /// For each finished vertex, those that stand for its stacks.
    bare: Vec<Bare>,
    /// By state and the vertex below.
    known: FxHashMap<(u32, VertexId), VertexId>,
    /// The node of no steps.
    nothing: Option<NodeId>,
}

impl Flattener {
    /// Takes in the new vertices. They must get no more edges, and not be reused.
    pub(crate) fn finish(&mut self, machine: &mut Machine<'_>) -> Result<(), LimitError> {
        let Machine { gss, nodes, budget, .. } = machine;
        let nothing = *self.nothing.get_or_insert_with(|| nodes.add(SPLICE, std::iter::empty()));
        let mut tops = Vec::new();
        for vertex in self.bare.len() as VertexId..gss.len() as VertexId {
            let state = gss.state(vertex);
            tops.clear();
            for link in gss.links(vertex) {
                tops.extend(self.split(nodes, Top { state, below: link.below, node: link.node }));
            }
            budget.spend(tops.len())?;
            tops.sort_unstable();
            let stacks = tops.chunk_by(|one, other| one.below == other.below);
            let bare = match stacks.clone().count() {
                0 => smallvec![(*self.known.entry((state, BOTTOM)).or_insert(vertex), None)],
                1..=MOST_STACKS => Bare::from_iter(stacks.map(|tops| {
                    let add = || gss.push(Top { node: nothing, ..tops[0] });
                    let bare = *self.known.entry((state, tops[0].below)).or_insert_with(add);
                    let all: SmallVec<[_; 4]> = tops.iter().map(|top| top.node).collect();
                    (bare, nodes.union(&all))
                })),
                _ => smallvec![(vertex, None)],
            };
            self.bare.push(bare);
        }
        let added = self.bare.len() as VertexId..gss.len() as VertexId;
        self.bare.extend(added.map(|vertex| smallvec![(vertex, None)]));
        gss.share();
        Ok(())
    }

    /// The same stacks with the same steps, on vertices that have as few of the steps as may be.
    pub(crate) fn split(&self, nodes: &mut Nodes, top: Top) -> SmallVec<[Top; 2]> {
        let Some(bare) = self.bare.get(top.below as usize) else { return smallvec![top] };
        let lift = |&(below, steps): &(VertexId, Option<NodeId>)| {
            let node = steps.map(|steps| nodes.add(SPLICE, [steps, top.node].into_iter()));
            Top { state: top.state, below, node: node.unwrap_or(top.node) }
        };
        bare.iter().map(lift).collect()
    }
}
