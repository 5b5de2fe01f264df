//! Lists the trees of a node lazily: each once, those with fewer tokens first, also where cycles make them endless.
//!
//! A tree is named by where it deviates from the least one, which gives a best-first search (Lawler, "A procedure
//! for computing the K best solutions to discrete optimization problems").

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::order::{Weight, weigh};
use super::{NodeId, Nodes, SPLICE};
use crate::digraph::NONE;

/// Round a loop, a small forest can hold a tree of any size, even as its least. A derivation may have this many
/// tokens more than the forest has children of nodes.
const SPARE_TOKENS: usize = 100_000;

/// A step of a derivation, in the order in which an LR parser takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Shift the leaf with this number.
    Leaf(u32),
    /// Reduce this production.
    Reduce(u32),
}

/// At one of the choices that a walk meets, take an alternative other than the least.
#[derive(Clone, Copy, Debug)]
struct Deviation {
    /// The deviation before this one.
    earlier: u32,
    /// The choices are counted in the order of the walk.
    choice: u32,
    rank: u32,
}

/// The derivations of a node.
#[derive(Clone, Debug)]
pub struct Derivations<'f> {
    nodes: Cow<'f, Nodes>,
    root: NodeId,
    /// Empty until the first choice is met.
    weights: Vec<Weight>,
    /// The alternatives of a node, least first.
    ranked: FxHashMap<NodeId, Vec<(Weight, u32)>>,
    deviations: Vec<Deviation>,
    /// The last deviation of each tree in waiting, with its weight above the least.
    queue: BinaryHeap<Reverse<(Weight, u32)>>,
}

impl<'f> Derivations<'f> {
    pub(crate) fn new(nodes: Cow<'f, Nodes>, root: NodeId) -> Derivations<'f> {
        Derivations {
            nodes,
            root,
            weights: Vec::new(),
            ranked: FxHashMap::default(),
            deviations: Vec::new(),
            queue: [Reverse((0, NONE))].into(),
        }
    }
}

impl Nodes {
    /// The derivations of a node, those with fewer tokens first.
    pub fn derivations(&self, root: NodeId) -> Derivations<'_> {
        Derivations::new(Cow::Borrowed(self), root)
    }

    /// The most tokens that a derivation is spelt out with.
    pub(crate) fn most_tokens(&self) -> usize {
        self.child_count() + SPARE_TOKENS
    }

    /// One derivation, unless it has too many tokens. `choose` names an alternative of each node that has several,
    /// from left to right.
    pub(crate) fn derive(
        &self,
        root: NodeId,
        mut choose: impl FnMut(NodeId) -> u32,
    ) -> Option<Vec<Step>> {
        let mut steps = Vec::new();
        let mut tokens_left = self.most_tokens();
        let mut pending: Vec<Result<NodeId, u32>> = vec![Ok(root)];
        while let Some(next) = pending.pop() {
            match next.map(|node| (node, node.as_leaf())) {
                Err(production) => steps.push(Step::Reduce(production)),
                Ok((_, Some(leaf))) => {
                    tokens_left = tokens_left.checked_sub(1)?;
                    steps.push(Step::Leaf(leaf));
                }
                Ok((node, None)) => {
                    let first = self.first_alternative(node);
                    let id = self.next_alternative(first).map_or(first, |_| choose(node));
                    let alternative = self.alternative(id);
                    if alternative.production != SPLICE {
                        pending.push(Err(alternative.production));
                    }
                    pending.extend(alternative.children.iter().rev().map(|&child| Ok(child)));
                }
            }
        }
        Some(steps)
    }

    /// The least derivation of a node that has been weighed.
    pub(crate) fn least(&self, root: NodeId, weights: &[Weight]) -> Option<Vec<Step>> {
        self.derive(root, |node| {
            let least =
                self.alternatives(node).min_by_key(|&alternative| weigh(alternative, weights));
            least.map_or(self.first_alternative(node), |alternative| alternative.id)
        })
    }
}

impl Iterator for Derivations<'_> {
    type Item = Vec<Step>;

    fn next(&mut self) -> Option<Vec<Step>> {
        let Reverse((weight, last)) = self.queue.pop()?;
        let Derivations { nodes, root, weights, ranked, deviations, queue } = self;
        let find = |id: u32| deviations.get(id as usize).copied();
        let mut ahead: Vec<_> = std::iter::successors(find(last), |d| find(d.earlier)).collect();
        let mut choice = 0;
        let steps = nodes.derive(*root, |node| {
            if weights.is_empty() {
                *weights = nodes.weights(&[*root]);
            }
            let ranked = ranked.entry(node).or_insert_with(|| {
                let all = nodes.alternatives(node).map(|a| (weigh(a, weights), a.id));
                let mut ranked: Vec<_> = all.collect();
                ranked.sort_unstable();
                ranked
            });
            let here = ahead.pop_if(|deviation| deviation.choice == choice);
            let Deviation { earlier, rank, .. } =
                here.unwrap_or(Deviation { earlier: last, choice, rank: 0 });
            let (taken_weight, taken) = ranked[rank as usize];
            if let Some(&(next_weight, _)) =
                ranked.get(rank as usize + 1).filter(|_| ahead.is_empty())
            {
                let weight = weight.saturating_add(next_weight - taken_weight);
                queue.push(Reverse((weight, deviations.len() as u32)));
                deviations.push(Deviation { earlier, choice, rank: rank + 1 });
            }
            choice += 1;
            taken
        });
        if steps.is_none() {
            queue.clear();
        }
        steps
    }
}
