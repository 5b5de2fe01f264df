//! Picks few trees that together show every token: `GetTree` of A. Ivanov, "Support of string-embedded languages in
//! IDE". Each tree is the one with the most tokens that no earlier tree has shown.
//!
//! The paper has no cycles. Here the search for new tokens follows only edges that lead to an earlier node of a
//! depth-first order. Those still reach every node, and any other edge gets the least tree.

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::Origin;

use super::tokens::Part;
use crate::forest::{Alternative, Leaves, NodeId, SPLICE, Step, leaves, weigh};
use crate::{Forest, Tree};

impl<'a> Forest<'a> {
    /// A few trees, made one at a time, that together hold every token that any tree holds. Where a token has several
    /// texts, each place that they came from is in some tree.
    ///
    /// Each tree takes time linear in the forest. There are few, but not always the fewest.
    pub fn covering_trees(&self) -> impl Iterator<Item = Tree<'a>> {
        let mut cover = None;
        std::iter::from_fn(move || cover.get_or_insert_with(|| Cover::new(self)).next_tree())
    }
}

struct Cover<'f, 'a> {
    forest: &'f Forest<'a>,
    order: Vec<NodeId>,
    /// By node, its place in `order`.
    ranks: Vec<u32>,
    weights: Vec<u64>,
    /// By node, how many wanted tokens its best tree has.
    gains: Vec<u32>,
    /// By leaf: a tree has held it, and all its places have been shown.
    done: Vec<bool>,
    /// For each token that a tree has held, its parts that may not have been shown, the first one last.
    remaining: FxHashMap<u32, Vec<Part>>,
    shown: FxHashSet<Origin>,
    is_first: bool,
}

impl<'f, 'a> Cover<'f, 'a> {
    fn new(forest: &'f Forest<'a>) -> Self {
        let nodes = &forest.nodes;
        let order = nodes.order(forest.root.as_slice()).nodes;
        let mut ranks = vec![0; nodes.size()];
        (0..).zip(&order).for_each(|(rank, node)| ranks[node.index()] = rank);
        let leaf_count = forest.leaves_in_trees().last().map_or(0, |&last| last as usize + 1);
        Cover {
            forest,
            order,
            ranks,
            weights: nodes.weights(forest.root.as_slice()),
            gains: vec![0; nodes.size()],
            done: vec![false; leaf_count],
            remaining: FxHashMap::default(),
            shown: FxHashSet::default(),
            is_first: true,
        }
    }

    fn next_tree(&mut self) -> Option<Tree<'a>> {
        let root = self.forest.root?;
        for rank in 0..self.order.len() {
            let node = self.order[rank];
            let gains = self.forest.nodes.alternatives(node).map(|way| self.gain(node, way));
            self.gains[node.index()] = gains.max().unwrap_or(0);
        }
        if !std::mem::take(&mut self.is_first) && self.gains[root.index()] == 0 {
            return None;
        }
        self.show(self.derive(root)?)
    }

    fn gain(&self, node: NodeId, alternative: Alternative<'_>) -> u32 {
        let gains = alternative.children.iter().map(|&child| match child.as_leaf() {
            Some(leaf) => u32::from(!self.done[leaf as usize]),
            None if self.leads_down(node, child) => self.gains[child.index()],
            None => 0,
        });
        gains.fold(0, u32::saturating_add)
    }

    fn leads_down(&self, node: NodeId, child: NodeId) -> bool {
        child.as_leaf().is_none() && self.ranks[child.index()] < self.ranks[node.index()]
    }

    /// A node looks for new tokens only once in a tree, so the tree stays as small as the forest.
    fn derive(&self, root: NodeId) -> Option<Vec<Step>> {
        enum Task {
            Emit(Step),
            Expand { node: NodeId, seeks: bool },
        }
        let mut sought = FxHashSet::default();
        let (mut steps, mut tokens_left) = (Vec::new(), self.forest.nodes.most_tokens());
        let mut pending = vec![Task::Expand { node: root, seeks: true }];
        while let Some(task) = pending.pop() {
            let (node, seeks) = match task {
                Task::Emit(step) => {
                    let is_token = matches!(step, Step::Leaf(_));
                    tokens_left = tokens_left.checked_sub(is_token.into())?;
                    steps.push(step);
                    continue;
                }
                Task::Expand { node, seeks } => {
                    (node, seeks && self.gains[node.index()] > 0 && sought.insert(node))
                }
            };
            let best = self.forest.nodes.alternatives(node).min_by_key(|&way| {
                let gain = if seeks { self.gain(node, way) } else { 0 };
                (u32::MAX - gain, weigh(way, &self.weights))
            });
            let Some(Alternative { production, children, .. }) = best else { continue };
            pending.extend((production != SPLICE).then_some(Task::Emit(Step::Reduce(production))));
            pending.extend(children.iter().rev().map(|&child| match child.as_leaf() {
                Some(leaf) => Task::Emit(Step::Leaf(leaf)),
                None => Task::Expand { node: child, seeks: seeks && self.leads_down(node, child) },
            }));
        }
        Some(steps)
    }

    /// Spells each token by a part that has not been shown, and notes what the tree shows.
    fn show(&mut self, steps: Vec<Step>) -> Option<Tree<'a>> {
        let Cover { forest, done, remaining, shown, .. } = self;
        let held: Vec<u32> = leaves(&steps).collect();
        let (tree, arcs) = forest.tree_through(steps, |leaf| {
            let parts = remaining.entry(leaf).or_insert_with(|| {
                let mut parts = forest.parts(leaf);
                parts.sort_unstable_by(|a, b| b.cmp(a));
                parts
            });
            std::iter::from_fn(|| parts.pop()).find(|part| shown.insert(part.origin)).map(|p| p.arc)
        })?;
        if let Leaves::Graph(graph) = &forest.leaves {
            let pieces = arcs.split_inclusive(|&arc| graph.lexing.ends_piece(arc));
            let is_token = |piece: &&[u32]| {
                piece.last().is_some_and(|&last| graph.lexing.arcs[last as usize].is_token())
            };
            shown.extend(pieces.filter(is_token).flatten().filter_map(|&a| graph.text_origin(a)));
        }
        for leaf in held {
            done[leaf as usize] = remaining.get_mut(&leaf).is_none_or(|parts| {
                while parts.pop_if(|part| shown.contains(&part.origin)).is_some() {}
                parts.is_empty()
            });
        }
        Some(tree)
    }
}
