//! Computes one value for all trees of a forest, visiting each node once, children first.

use super::InputToken;
use crate::Forest;
use crate::forest::{Alternative, NodeId};

/// What [`Forest::fold`] computes. A value stands for a *set* of sequences of tokens and rules.
///
/// The result is that of all trees together if [`sequence`](Fold::sequence) is associative, and if it and
/// [`rule`](Fold::rule) distribute over [`choice`](Fold::choice).
///
/// ```
/// use ysc_runtime::{Fold, InputToken};
///
/// /// The greatest number of tokens in a correct value, or `None` if there is no bound.
/// struct Longest;
///
/// impl Fold for Longest {
///     type Value = Option<usize>;
///
///     fn token(&mut self, _: InputToken<'_>) -> Option<usize> {
///         Some(1)
///     }
///     fn empty(&mut self) -> Option<usize> {
///         Some(0)
///     }
///     fn sequence(&mut self, left: Option<usize>, right: Option<usize>) -> Option<usize> {
///         Some(left? + right?)
///     }
///     fn choice(&mut self, one: Option<usize>, other: Option<usize>) -> Option<usize> {
///         Some(one?.max(other?))
///     }
///     fn rule(&mut self, _name: &str, children: Option<usize>) -> Option<usize> {
///         children
///     }
///     fn cycle(&mut self) -> Option<usize> {
///         None
///     }
/// }
/// ```
pub trait Fold {
    /// The value of a node. It is cloned for each use but the last.
    type Value: Clone;

    /// The value of a token.
    fn token(&mut self, token: InputToken<'_>) -> Self::Value;

    /// The value of the sequence of nothing.
    fn empty(&mut self) -> Self::Value;

    /// Any of `left` followed by any of `right`.
    fn sequence(&mut self, left: Self::Value, right: Self::Value) -> Self::Value;

    /// All of `one` and all of `other`.
    fn choice(&mut self, one: Self::Value, other: Self::Value) -> Self::Value;

    /// A rule over these children. As in a [`Tree`](crate::Tree), groups and repetitions are no rules.
    fn rule(&mut self, name: &str, children: Self::Value) -> Self::Value;

    /// Stands in for a node that is met inside itself, as a loop in the input or a cycle in the grammar makes it.
    ///
    /// Give "anything" for a result that covers all trees, or "nothing" for one that is true of some.
    /// It is called only if the forest has infinitely many trees.
    fn cycle(&mut self) -> Self::Value;
}

impl Forest<'_> {
    /// The value of all trees together, unless there is none. Each node and each token is visited once.
    pub fn fold<F: Fold>(&self, fold: &mut F) -> Option<F::Value> {
        let root = self.root?;
        let order = self.nodes.order(&[root]).nodes;
        let mut run = Run { forest: self, fold, uses: Vec::new(), values: Vec::new() };
        let children = order.iter().flat_map(|&node| self.nodes.alternatives(node));
        for &child in children.flat_map(|alternative| alternative.children).chain([&root]) {
            let slot = run.slot(child);
            run.uses.resize(run.uses.len().max(slot + 1), 0);
            run.uses[slot] += 1;
        }
        run.values.resize(run.uses.len(), None);
        for node in order {
            let mut all = None;
            for alternative in self.nodes.alternatives(node) {
                let value = run.alternative(alternative);
                all = Some(match all {
                    Some(others) => run.fold.choice(others, value),
                    None => value,
                });
            }
            run.values[node.index()] = all;
        }
        Some(run.take(root))
    }
}

struct Run<'f, F: Fold> {
    forest: &'f Forest<'f>,
    fold: &'f mut F,
    /// By slot, the uses that are still to come. A value is given away at its last.
    uses: Vec<u32>,
    values: Vec<Option<F::Value>>,
}

impl<F: Fold> Run<'_, F> {
    fn slot(&self, node: NodeId) -> usize {
        node.as_leaf().map_or(node.index(), |leaf| self.forest.nodes.size() + leaf as usize)
    }

    fn alternative(&mut self, alternative: Alternative<'_>) -> F::Value {
        let mut children = None;
        for &child in alternative.children {
            let value = self.take(child);
            children = Some(match children {
                Some(before) => self.fold.sequence(before, value),
                None => value,
            });
        }
        let children = children.unwrap_or_else(|| self.fold.empty());
        let grammar = &self.forest.language.tables().grammar;
        let production = grammar.productions.get(alternative.production as usize);
        match production.map(|production| &grammar.rules[production.rule as usize]) {
            Some(rule) if !rule.hidden => self.fold.rule(&rule.name, children),
            _ => children,
        }
    }

    fn take(&mut self, node: NodeId) -> F::Value {
        let slot = self.slot(node);
        let value = &mut self.values[slot];
        if let Some(leaf) = node.as_leaf().filter(|_| value.is_none()) {
            *value = Some(self.fold.token(self.forest.token(leaf)));
        }
        self.uses[slot] -= 1;
        let value = if self.uses[slot] == 0 { value.take() } else { value.clone() };
        value.unwrap_or_else(|| self.fold.cycle())
    }
}
