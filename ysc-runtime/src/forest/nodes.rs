//! The forest as it is stored. A node is a list of alternatives, each a production and its children.
//!
//! Every node has a finite tree. A leaf is only a number, whose meaning is the business of whoever fed the parser.

use rustc_hash::FxHashMap;

use crate::Language;
use crate::digraph::NONE;
use crate::tables::Symbol;

/// In place of a production: the children belong to the parent. Such a node is a part of a production, or a choice.
pub const SPLICE: u32 = u32::MAX;

/// In place of a production: the alternative only names its node and leads to the others.
const DROPPED: u32 = u32::MAX - 1;

const LEAF: u32 = 1 << 31;

/// A node, named by its first alternative, or a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// What stands for every node while no forest is built.
    pub(crate) const NONE: NodeId = NodeId(NONE);

    #[inline(always)]
    pub(crate) fn leaf(index: u32) -> NodeId {
        NodeId(LEAF | index)
    }

    /// The number of a leaf.
    #[inline(always)]
    pub fn as_leaf(self) -> Option<u32> {
        (self.0 & LEAF != 0).then_some(self.0 & !LEAF)
    }

    /// For a node that is no leaf, a number below [`Nodes::size`].
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Stored {
    production: u32,
    /// Its children end here, and start where those of the alternative stored before it end.
    children_end: u32,
    next: u32,
}

/// One way to derive a node.
#[derive(Clone, Copy, Debug)]
pub struct Alternative<'f> {
    /// A number below [`Nodes::size`].
    pub id: u32,
    /// A production, or [`SPLICE`].
    pub production: u32,
    /// Once spliced, one child for each symbol of the production.
    pub children: &'f [NodeId],
}

/// The arena of a forest. It also holds nodes of readings that came to nothing, which no root reaches.
#[derive(Clone, Debug, Default)]
pub struct Nodes {
    stored: Vec<Stored>,
    children: Vec<NodeId>,
    /// For some rules, the node of all their empty derivations.
    empty: FxHashMap<Symbol, NodeId>,
    has_choice: bool,
}

impl Nodes {
    /// A bound on the indices of nodes and alternatives.
    pub fn size(&self) -> usize {
        self.stored.len()
    }

    pub(crate) fn child_count(&self) -> usize {
        self.children.len()
    }

    /// Whether any node has two alternatives. If none has, every node is one tree.
    pub fn has_choice(&self) -> bool {
        self.has_choice
    }

    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.stored.len() > 1 << 30
    }

    /// One alternative.
    #[inline]
    pub fn alternative(&self, id: u32) -> Alternative<'_> {
        let Stored { production, children_end, .. } = self.stored[id as usize];
        let start = id.checked_sub(1).map_or(0, |before| self.stored[before as usize].children_end);
        Alternative {
            id,
            production,
            children: &self.children[start as usize..children_end as usize],
        }
    }

    /// The alternatives of a node that is no leaf.
    #[inline]
    pub fn alternatives(&self, node: NodeId) -> impl Iterator<Item = Alternative<'_>> + Clone {
        std::iter::successors(Some(self.first_alternative(node)), |&id| self.next_alternative(id))
            .map(|id| self.alternative(id))
    }

    #[inline]
    pub(crate) fn first_alternative(&self, node: NodeId) -> u32 {
        let Stored { production, next, .. } = self.stored[node.index()];
        if production == DROPPED { next } else { node.0 }
    }

    #[inline]
    pub(crate) fn next_alternative(&self, id: u32) -> Option<u32> {
        Some(self.stored[id as usize].next).filter(|&next| next != NONE)
    }

    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        production: u32,
        children: impl Iterator<Item = NodeId>,
    ) -> NodeId {
        self.children.extend(children);
        self.stored.push(Stored {
            production,
            children_end: self.children.len() as u32,
            next: NONE,
        });
        NodeId(self.stored.len() as u32 - 1)
    }

    /// A node with no alternative yet, so that nodes can be made to need each other. It must get one.
    pub(crate) fn reserve(&mut self) -> NodeId {
        self.add(DROPPED, std::iter::empty())
    }

    #[inline]
    pub(crate) fn add_alternative(
        &mut self,
        node: NodeId,
        production: u32,
        children: impl Iterator<Item = NodeId>,
    ) {
        let added = self.add(production, children);
        self.stored[added.index()].next =
            std::mem::replace(&mut self.stored[node.index()].next, added.0);
        self.has_choice = true;
    }

    /// A node with the trees of all `members`, if there are any.
    pub(crate) fn union(&mut self, members: &[NodeId]) -> Option<NodeId> {
        let (&first, rest) = members.split_first()?;
        if rest.is_empty() || first == NodeId::NONE {
            return Some(first);
        }
        let node = self.add(SPLICE, [first].into_iter());
        for &member in rest {
            self.add_alternative(node, SPLICE, [member].into_iter());
        }
        Some(node)
    }

    /// Leaves a node only these of its alternatives, of which there is at least one.
    pub(crate) fn retain(&mut self, node: NodeId, kept: &[u32]) {
        if !kept.contains(&node.0) {
            self.stored[node.index()].production = DROPPED;
        }
        let mut last = node.0;
        for &id in kept.iter().filter(|&&id| id != node.0) {
            self.stored[last as usize].next = id;
            last = id;
        }
        self.stored[last as usize].next = NONE;
    }

    /// The node of all empty derivations of a rule. `skimmed` is there if they may use skimmed rules, and is set
    /// when a new one does.
    pub(crate) fn empty(
        &mut self,
        language: &Language,
        symbol: Symbol,
        mut skimmed: Option<&mut bool>,
    ) -> NodeId {
        if let Some(&node) = self.empty.get(&symbol) {
            return node;
        }
        let grammar = &language.tables().grammar;
        // Rules may need each other, so a child is first written as its symbol, and replaced when all have nodes.
        let first_child = self.children.len();
        let mut pending = vec![symbol];
        while let Some(symbol) = pending.pop() {
            let Some(rule) = grammar.as_rule(symbol).filter(|_| !self.empty.contains_key(&symbol))
            else {
                continue;
            };
            if let Some(skimmed) = &mut skimmed {
                **skimmed |= grammar.rules[rule as usize].skimmed;
            }
            for production in language.nullable().empty_productions(rule, skimmed.is_some()) {
                let symbols = &grammar.productions[production as usize].symbols;
                let children = symbols.iter().map(|&symbol| NodeId(symbol));
                match self.empty.get(&symbol) {
                    Some(&node) => self.add_alternative(node, production, children),
                    None => {
                        let node = self.add(production, children);
                        self.empty.insert(symbol, node);
                    }
                }
                pending.extend(symbols);
            }
        }
        for child in &mut self.children[first_child..] {
            *child = self.empty[&child.0];
        }
        self.empty[&symbol]
    }
}
