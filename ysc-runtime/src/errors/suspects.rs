//! The places that stuck stacks point at, and the shortest ways to those stacks.

use rustc_hash::FxHashMap;

use crate::forest::{NodeId, Nodes, SPLICE, leaves, weight_of};
use crate::graph::{Place, TokenGraph, TokenId, Walk};
use crate::stack::{BOTTOM, Machine, Top};

/// A place where some value may have its first error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Suspect {
    Token(TokenId),
    /// The end of the input, after this token or after none.
    End(Option<TokenId>),
}

/// The suspects ahead of some stuck stacks, each with the index of its stack. A level is passed by the first
/// `tries` stacks that get there.
pub(super) fn ahead(
    graph: &TokenGraph<'_>,
    walk: &Walk<'_, '_>,
    stuck: impl IntoIterator<Item = usize>,
    tries: u8,
) -> Vec<(Suspect, usize)> {
    let mut visits: FxHashMap<Place, u8> = FxHashMap::default();
    let (mut found, mut pending) = (Vec::new(), Vec::new());
    for index in stuck {
        pending.push(walk.place(walk.machine.stuck[index].0));
        while let Some(place) = pending.pop() {
            let visits = visits.entry(place).or_default();
            if *visits == tries {
                continue;
            }
            *visits += 1;
            match place {
                Place::End(last) => found.push((Suspect::End(last), index)),
                Place::Before(vertex, kind) => {
                    found.extend(
                        graph.leaving_as(vertex, kind).iter().map(|&t| (Suspect::Token(t), index)),
                    );
                    let next = graph.empty.successors(vertex).iter();
                    let next = next.filter(|&&next| graph.level(next, kind).is_some());
                    pending.extend(next.map(|&next| Place::Before(next, kind)));
                }
            }
        }
    }
    found
}

/// For each stuck stack, a forest node for all that was read on the way to it.
pub(super) struct Prefixes {
    roots: Vec<NodeId>,
    weights: Vec<u64>,
}

impl Prefixes {
    pub(super) fn new(machine: &mut Machine<'_>) -> Prefixes {
        let Machine { gss, nodes, stuck, .. } = machine;
        let read = |prefixes: &[NodeId], below: u32, node: NodeId| {
            (below != BOTTOM).then(|| [prefixes[below as usize], node]).into_iter().flatten()
        };
        // The first edge of a vertex leads to an older one.
        let mut prefixes = Vec::with_capacity(gss.len());
        for vertex in 0..gss.len() as u32 {
            let (below, node) = gss
                .first_link(vertex)
                .map_or((BOTTOM, NodeId::NONE), |link| (link.below, link.node));
            prefixes.push(nodes.add(SPLICE, read(&prefixes, below, node)));
        }
        for vertex in 0..gss.len() as u32 {
            for link in gss.links(vertex).skip(1) {
                nodes.add_alternative(
                    prefixes[vertex as usize],
                    SPLICE,
                    read(&prefixes, link.below, link.node),
                );
            }
        }
        let roots = stuck
            .iter()
            .map(|&(_, Top { below, node, .. })| nodes.add(SPLICE, read(&prefixes, below, node)));
        let roots: Vec<NodeId> = roots.collect();
        Prefixes { weights: nodes.weights(&roots), roots }
    }

    pub(super) fn shortest_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.roots.len()).collect();
        order.sort_by_key(|&index| weight_of(self.roots[index], &self.weights));
        order
    }

    /// The tokens of the shortest, unless they are too many.
    pub(super) fn tokens(&self, nodes: &Nodes, stuck: usize) -> Option<Vec<TokenId>> {
        Some(leaves(&nodes.least(self.roots[stuck], &self.weights)?).collect())
    }
}
