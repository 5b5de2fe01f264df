//! Lists the trees that hold a token: `GetAllTreesWithToken` of A. Ivanov, "Support of string-embedded languages in
//! IDE".
//!
//! Each node is split into its trees with the token and those without. The first child that holds the token tells the
//! new alternatives apart, so the new forest has each wanted tree once, and no other, however cyclic it is.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use ysc_automata::Origin;

use super::tokens::meets;
use crate::digraph::Digraph;
use crate::forest::{Derivations, NodeId, Nodes};
use crate::{Forest, Tree};

impl<'a> Forest<'a> {
    /// The trees that hold a token with a character from `place`, made one at a time, those with fewer tokens first.
    /// There may be no end to them. An empty `place` stands for the character after it.
    pub fn trees_with(&self, place: Origin) -> impl Iterator<Item = Tree<'a>> {
        let wanted = self.leaves_in_trees().into_iter().filter_map(|leaf| {
            let part = self.parts(leaf).into_iter().find(|part| meets(part.origin, place))?;
            Some((leaf, part.arc))
        });
        let arcs: FxHashMap<u32, u32> = wanted.collect();
        let split =
            self.root.and_then(|root| holding(&self.nodes, root, |l| arcs.contains_key(&l)));
        let derivations = split.map(|(nodes, root)| Derivations::new(Cow::Owned(nodes), root));
        derivations.into_iter().flatten().filter_map(move |steps| {
            Some(self.tree_through(steps, |leaf| arcs.get(&leaf).copied())?.0)
        })
    }
}

/// A forest of the trees of `root` that have a wanted leaf, if there are any.
fn holding(
    nodes: &Nodes,
    root: NodeId,
    is_wanted: impl Fn(u32) -> bool,
) -> Option<(Nodes, NodeId)> {
    let order = nodes.order(&[root]).nodes;
    let (can_hold, can_avoid) = possibilities(nodes, &order, &is_wanted);
    let mut split = nodes.clone();
    let (mut with, mut without) = (vec![None; nodes.size()], vec![None; nodes.size()]);
    for &node in &order {
        (with[node.index()], without[node.index()]) =
            match (can_hold[node.index()], can_avoid[node.index()]) {
                (true, true) => (Some(split.reserve()), Some(split.reserve())),
                (true, false) => (Some(node), None),
                (false, _) => (None, Some(node)),
            };
    }
    let half = |child: NodeId, holds: bool| match child.as_leaf() {
        Some(leaf) => (is_wanted(leaf) == holds).then_some(child),
        None if holds => with[child.index()],
        None => without[child.index()],
    };
    for &node in &order {
        let (Some(with), Some(without)) = (half(node, true), half(node, false)) else { continue };
        for alternative in nodes.alternatives(node) {
            let mut avoiding = Vec::new();
            for (index, &child) in alternative.children.iter().enumerate() {
                if let Some(first) = half(child, true) {
                    let rest = alternative.children[index + 1..].iter().copied();
                    let children = avoiding.iter().copied().chain([first]).chain(rest);
                    split.add_alternative(with, alternative.production, children);
                }
                let Some(child) = half(child, false) else { break };
                avoiding.push(child);
            }
            if avoiding.len() == alternative.children.len() {
                split.add_alternative(without, alternative.production, avoiding.into_iter());
            }
        }
    }
    Some((split, half(root, true)?))
}

/// By node, whether it has a tree with a wanted leaf, and whether it has one without.
fn possibilities(
    nodes: &Nodes,
    order: &[NodeId],
    is_wanted: impl Fn(u32) -> bool,
) -> (Vec<bool>, Vec<bool>) {
    let mut owners = vec![0; nodes.size()];
    // By alternative, its children that are not yet known to have a tree without.
    let mut missing = vec![0_u32; nodes.size()];
    let (mut uses, mut holders, mut avoiders) = (Vec::new(), Vec::new(), Vec::new());
    for &node in order {
        let owner = node.index() as u32;
        for alternative in nodes.alternatives(node) {
            owners[alternative.id as usize] = owner;
            for child in alternative.children {
                match child.as_leaf() {
                    Some(leaf) if is_wanted(leaf) => holders.push(owner),
                    Some(_) => continue,
                    None => uses.push((child.index() as u32, alternative.id)),
                }
                missing[alternative.id as usize] += 1;
            }
            avoiders.extend((missing[alternative.id as usize] == 0).then_some(owner));
        }
    }
    let parents = uses.iter().map(|&(child, user)| (child, owners[user as usize]));
    let can_hold = Digraph::new(nodes.size(), parents).flood(holders);
    let uses = Digraph::new(nodes.size(), uses.iter().copied());
    let mut can_avoid = vec![false; nodes.size()];
    while let Some(node) = avoiders.pop() {
        if !std::mem::replace(&mut can_avoid[node as usize], true) {
            for &user in uses.successors(node) {
                missing[user as usize] -= 1;
                avoiders.extend((missing[user as usize] == 0).then_some(owners[user as usize]));
            }
        }
    }
    (can_hold, can_avoid)
}
