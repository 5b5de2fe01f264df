//! Walks over the nodes that some roots reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Alternative, NodeId, Nodes};
use crate::digraph::Digraph;
use crate::tables::Grammar;

/// The nodes that some roots reach, each once.
#[derive(Clone, Debug)]
pub struct Order {
    /// Children stand before their parents, as far as cycles allow.
    pub nodes: Vec<NodeId>,
    /// Some node is its own descendant, so there are infinitely many trees.
    pub cyclic: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

/// The size of a tree: its tokens in the upper half, its nodes in the lower.
pub(crate) type Weight = u64;

const TOKEN: Weight = 1 << 32;

impl Nodes {
    /// The nodes that `roots` reach.
    pub fn order(&self, roots: &[NodeId]) -> Order {
        let mut order = Order { nodes: Vec::new(), cyclic: false };
        let mut visits = vec![Visit::New; self.size()];
        let inner = |node: &&NodeId| node.as_leaf().is_none();
        let mut pending: Vec<_> = roots.iter().filter(inner).map(|&root| (root, false)).collect();
        while let Some((node, is_finished)) = pending.pop() {
            if is_finished {
                visits[node.index()] = Visit::Done;
                order.nodes.push(node);
            } else if visits[node.index()] == Visit::New {
                visits[node.index()] = Visit::Open;
                pending.push((node, true));
                for &child in self.alternatives(node).flat_map(|a| a.children).filter(inner) {
                    match visits[child.index()] {
                        Visit::New => pending.push((child, false)),
                        Visit::Open => order.cyclic = true,
                        Visit::Done => {}
                    }
                }
            }
        }
        order
    }

    /// By index, the weight of the least tree of each node that `roots` reach.
    pub(crate) fn weights(&self, roots: &[NodeId]) -> Vec<Weight> {
        let order = self.order(roots);
        let mut weights = vec![Weight::MAX; self.size()];
        if order.cyclic {
            self.weigh_with_cycles(&order.nodes, &mut weights);
        } else {
            for node in order.nodes {
                let all = self.alternatives(node).map(|alternative| weigh(alternative, &weights));
                weights[node.index()] = all.min().unwrap_or(Weight::MAX);
            }
        }
        weights
    }

    /// Knuth, "A generalization of Dijkstra's algorithm".
    fn weigh_with_cycles(&self, nodes: &[NodeId], weights: &mut [Weight]) {
        let mut owner = vec![NodeId::NONE; self.size()];
        let mut missing = vec![0_u32; self.size()];
        let mut uses = Vec::new();
        let mut queue = BinaryHeap::new();
        for &node in nodes {
            for alternative in self.alternatives(node) {
                owner[alternative.id as usize] = node;
                for child in alternative.children.iter().filter(|child| child.as_leaf().is_none()) {
                    missing[alternative.id as usize] += 1;
                    uses.push((child.index() as u32, alternative.id));
                }
                if missing[alternative.id as usize] == 0 {
                    queue.push(Reverse((weigh(alternative, weights), node)));
                }
            }
        }
        let uses = Digraph::new(self.size(), uses.iter().copied());
        let mut is_weighed = vec![false; self.size()];
        while let Some(Reverse((weight, node))) = queue.pop() {
            if std::mem::replace(&mut is_weighed[node.index()], true) {
                continue;
            }
            weights[node.index()] = weight;
            for &user in uses.successors(node.index() as u32) {
                missing[user as usize] -= 1;
                if missing[user as usize] == 0 {
                    queue.push(Reverse((
                        weigh(self.alternative(user), weights),
                        owner[user as usize],
                    )));
                }
            }
        }
    }

    /// Where a node has alternatives marked `%prefer`, drops the others. A node on a cycle keeps all, since the
    /// marked ones might have no finite tree. The forest must be that of a single line of tokens.
    pub fn prefer(&mut self, grammar: &Grammar, root: NodeId) {
        if !self.has_choice() || !grammar.productions.iter().any(|production| production.preferred)
        {
            return;
        }
        let order = self.order(&[root]);
        let component = order.cyclic.then(|| {
            let children = order.nodes.iter().flat_map(|&node| {
                let children = self.alternatives(node).flat_map(|alternative| alternative.children);
                let inner = children.filter(|child| child.as_leaf().is_none());
                inner.map(move |child| (node.index() as u32, child.index() as u32))
            });
            Digraph::new(self.size(), children).components().0
        });
        for node in order.nodes {
            let is_preferred = |alternative: &Alternative<'_>| {
                grammar
                    .productions
                    .get(alternative.production as usize)
                    .is_some_and(|p| p.preferred)
            };
            let kept: Vec<u32> =
                self.alternatives(node).filter(is_preferred).map(|a| a.id).collect();
            let on_cycle = component.as_ref().is_some_and(|component| {
                let mut children =
                    self.alternatives(node).flat_map(|alternative| alternative.children);
                children.any(|child| component.get(child.index()) == component.get(node.index()))
            });
            if !kept.is_empty() && !on_cycle {
                self.retain(node, &kept);
            }
        }
    }
}

/// The weight of the least tree of a node or leaf.
pub(crate) fn weight_of(node: NodeId, weights: &[Weight]) -> Weight {
    if node.as_leaf().is_some() { TOKEN } else { weights[node.index()] }
}

/// The weight of the least tree of an alternative. It is more than that of any child.
pub(crate) fn weigh(alternative: Alternative<'_>, weights: &[Weight]) -> Weight {
    alternative.children.iter().fold(1, |sum, &child| sum.saturating_add(weight_of(child, weights)))
}
