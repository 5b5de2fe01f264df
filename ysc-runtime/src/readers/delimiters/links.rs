//! The pairs of a forest, packed as the forest is.
//!
//! A vertex is one delimiter of one node, and stands for the tokens that this delimiter is in the node's trees.
//! A link joins two vertices under one alternative. Its children vary independently, so every token of the one
//! pairs with every token of the other, and no pair need be listed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::roles::{Role, Slot};
use crate::digraph::Digraph;
use crate::forest::{Alternative, NodeId, Nodes, SPLICE};

/// A node, and one of its delimiters. A node that is the rest of a production counts positions from its own start.
type Vertex = (NodeId, Slot);

pub(super) struct Links {
    vertices: Vec<Vertex>,
    ids: FxHashMap<Vertex, u32>,
    down: Digraph,
    up: Digraph,
    /// From a right delimiter to its left ones, and the other way round.
    across: [Digraph; 2],
}

const WHOLE: Slot = Slot { position: 0, shown: 0 };

impl Links {
    pub(super) fn new(nodes: &Nodes, root: Option<NodeId>, roles: &FxHashMap<u32, Role>) -> Links {
        let (mut vertices, mut ids) = (Vec::new(), FxHashMap::default());
        let mut id = |vertices: &mut Vec<Vertex>, vertex: Vertex| {
            *ids.entry(vertex).or_insert_with(|| {
                vertices.push(vertex);
                vertices.len() as u32 - 1
            })
        };
        let mut links = Vec::new();
        for_each_link(nodes, root, roles, |ends| {
            links.push(ends.map(|end| id(&mut vertices, end)))
        });
        let mut edges = Vec::new();
        let mut next = 0;
        while let Some(&(node, slot)) = vertices.get(next as usize) {
            for way in
                node.as_leaf().is_none().then(|| nodes.alternatives(node)).into_iter().flatten()
            {
                let slot = match way.production {
                    SPLICE => Some(&slot),
                    number => roles.get(&number).and_then(|r| r.unpaired.get(slot.shown as usize)),
                };
                edges.extend(slot.map(|&slot| [next, id(&mut vertices, locate(way, slot).1)]));
            }
            next += 1;
        }
        let both_ways = |edges: &[[u32; 2]]| {
            [(1, 0), (0, 1)].map(|(from, to)| {
                Digraph::new(vertices.len(), edges.iter().map(|e| (e[from], e[to])))
            })
        };
        let ([up, down], across) = (both_ways(&edges), both_ways(&links));
        Links { vertices, ids, down, up, across }
    }

    /// The tokens that some link leads to.
    pub(super) fn leaves(&self) -> impl Iterator<Item = u32> {
        self.vertices.iter().filter_map(|(node, _)| node.as_leaf())
    }

    /// The tokens that are linked to these: those on their left, and those on their right.
    pub(super) fn across(&self, leaves: impl Iterator<Item = u32>) -> [Vec<u32>; 2] {
        let own = leaves.filter_map(|leaf| self.ids.get(&(NodeId::leaf(leaf), WHOLE)));
        let above = reach(&self.up, own.copied());
        self.across.each_ref().map(|across| {
            let others = above.iter().flat_map(|&vertex| across.successors(vertex));
            let below = reach(&self.down, others.copied()).into_iter();
            below.filter_map(|vertex| self.vertices[vertex as usize].0.as_leaf()).collect()
        })
    }
}

/// The child that has a delimiter, by its place and as a vertex. The last child may be all the rest of the production.
fn locate(alternative: Alternative<'_>, slot: Slot) -> (usize, Vertex) {
    let index = (slot.position as usize).min(alternative.children.len() - 1);
    (index, (alternative.children[index], Slot { position: slot.position - index as u32, ..slot }))
}

/// Follows each link of each production down to the alternatives where its two ends part.
fn for_each_link(
    nodes: &Nodes,
    root: Option<NodeId>,
    roles: &FxHashMap<u32, Role>,
    mut found: impl FnMut([Vertex; 2]),
) {
    let mut seen = FxHashSet::default();
    let mut pending = Vec::new();
    for node in nodes.order(root.as_slice()).nodes {
        for alternative in nodes.alternatives(node) {
            let links = roles.get(&alternative.production).map_or(&[][..], |role| &role.links);
            pending.extend(links.iter().map(|&link| (alternative, link)));
        }
        while let Some((alternative, link)) = pending.pop() {
            let [(one, left), (other, right)] = link.map(|slot| locate(alternative, slot));
            if one != other {
                found([left, right]);
            } else if seen.insert([left, right]) {
                pending.extend(nodes.alternatives(left.0).map(|rest| (rest, [left.1, right.1])));
            }
        }
    }
}

/// The vertices that `starts` lead to, in time that follows their number and not the size of the graph.
fn reach(graph: &Digraph, starts: impl Iterator<Item = u32>) -> FxHashSet<u32> {
    let mut pending: Vec<u32> = starts.collect();
    let mut seen = FxHashSet::default();
    while let Some(vertex) = pending.pop() {
        if seen.insert(vertex) {
            pending.extend(graph.successors(vertex));
        }
    }
    seen
}
