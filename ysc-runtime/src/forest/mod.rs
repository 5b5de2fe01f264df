//! The shared packed parse forest, and what is read from it.

mod count;
mod derivations;
mod nodes;
mod order;
mod tree;

use std::fmt;

pub use count::TreeCount;
pub use derivations::{Derivations, Step};
pub use nodes::{Alternative, NodeId, Nodes, SPLICE};
pub use order::Order;
pub(crate) use order::{weigh, weight_of};
pub use tree::{Event, Node, Token, Tree};

use crate::Language;
use crate::graph::{Route, TokenGraph};
use crate::lex::Lexeme;
use crate::value::Value;

/// What the leaves of a forest stand for.
pub(crate) enum Leaves<'a> {
    /// The tokens of a text, in order.
    Text { text: &'a str, lexemes: Vec<Lexeme> },
    /// The tokens of a graph.
    Graph(Box<TokenGraph<'a>>),
}

/// Every tree of every correct value of an input, and no other.
///
/// Values that differ only in what the lexer skips, or in the text of one token between the same two places, as
/// `"x" {"1", "2"}` does, share their trees.
pub struct Forest<'a> {
    pub(crate) language: &'a Language,
    pub(crate) nodes: Nodes,
    pub(crate) root: Option<NodeId>,
    pub(crate) leaves: Leaves<'a>,
}

impl<'a> Forest<'a> {
    /// Whether no value is correct.
    pub fn is_empty(&self) -> bool {
        self.root.is_none()
    }

    /// The exact number of trees.
    pub fn tree_count(&self) -> TreeCount {
        self.root.map_or(TreeCount::exactly(0), |root| self.nodes.count(root))
    }

    /// The trees, made one at a time, those with fewer tokens first. There may be no end to them.
    ///
    /// The list stops early at a tree that goes round loops for over 100,000 tokens more than the forest holds.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'a>> {
        let derivations = self.root.into_iter().flat_map(|root| self.nodes.derivations(root));
        derivations.filter_map(|steps| self.tree(steps))
    }

    /// The tree of a derivation of the root.
    #[doc(hidden)]
    pub fn tree(&self, steps: Vec<Step>) -> Option<Tree<'a>> {
        let (value, lexemes) = match &self.leaves {
            Leaves::Text { text, lexemes } => (Value::plain(text), lexemes.clone()),
            Leaves::Graph(graph) => {
                let mut route = Route::new(graph);
                leaves(&steps).try_for_each(|token| route.take_token(token))?;
                route.end()?;
                route.value()
            }
        };
        Some(Tree::new(self.language, value, lexemes, steps))
    }

    /// The nodes and the root.
    #[doc(hidden)]
    pub fn raw(&self) -> (&Nodes, Option<NodeId>) {
        (&self.nodes, self.root)
    }
}

/// The leaves of a derivation.
pub(crate) fn leaves(steps: &[Step]) -> impl Iterator<Item = u32> {
    steps.iter().filter_map(|&step| match step {
        Step::Leaf(leaf) => Some(leaf),
        Step::Reduce(_) => None,
    })
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("is_empty", &self.is_empty()).finish_non_exhaustive()
    }
}
