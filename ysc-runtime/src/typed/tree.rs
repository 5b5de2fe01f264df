//! The tree of a generated parser. It is stored flat, so no depth overflows the stack.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::OnceLock;

use super::driver::Tables;
use crate::TokenKind;
use crate::lex::{Piece, Scanner};

pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Entry {
    /// Its alternative, or the kind of its token.
    pub kind: u32,
    /// Which item of its parent it is, or is an element of.
    pub item: u32,
    pub span: Range<usize>,
    /// Its part of [`Tree::children`], which for a token starts at [`NONE`].
    pub children: Range<u32>,
}

/// A lossless tree: the texts of its leaves, comments and spaces among them, make up the whole input.
///
/// Groups, options and repetitions have no nodes. `Display` gives the tree on one line without the skipped text,
/// as in `(sum (term "1") "+" (term "2"))`.
#[derive(Clone)]
pub struct Tree<'input> {
    pub(super) tables: &'static Tables,
    text: &'input str,
    /// Children before their parents, so the root is last.
    pub(super) entries: Vec<Entry>,
    pub(super) children: Vec<u32>,
    /// Where each token and each skipped match ends, and whether it is a token. Few users ask for it.
    cuts: OnceLock<Vec<(usize, bool)>>,
}

impl<'input> Tree<'input> {
    pub(super) fn new(tables: &'static Tables, text: &'input str) -> Self {
        Tree { tables, text, entries: Vec::new(), children: Vec::new(), cuts: OnceLock::new() }
    }

    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        self.node(self.entries.len() as u32 - 1)
    }

    /// The whole input.
    pub fn text(&self) -> &'input str {
        self.text
    }

    fn node(&self, id: u32) -> Node<'_> {
        let Range { start, end } = self.entries[id as usize].span;
        Node { tree: self, id, start, end }
    }

    /// The end of the piece that the lexer makes of the text from `start`, and whether it is a token.
    fn cut(&self, start: usize) -> Option<(usize, bool)> {
        let cuts = self.cuts.get_or_init(|| {
            let Ok(mut scanner) = Scanner::new(self.tables.language(), self.text) else {
                return Vec::new();
            };
            let cut = || match scanner.next_piece() {
                Piece::Token(token) => {
                    (token.kind != TokenKind::END).then_some((token.end as usize, true))
                }
                Piece::Skipped(bytes) => Some((bytes.end, false)),
            };
            std::iter::from_fn(cut).collect()
        });
        cuts.get(cuts.partition_point(|&(end, _)| end <= start)).copied()
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule. The others are leaves.
    Rule,
    /// A token.
    Token,
    /// A comment, spaces, or another match that the lexer skips.
    Skipped,
    /// Text that recovery has passed over.
    Error,
}

/// A part of a [`Tree`]. `Debug` gives it as the tree's `Display` does.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    tree: &'tree Tree<'tree>,
    /// Its entry, or [`NONE`] for text between the entries.
    id: u32,
    start: usize,
    end: usize,
}

impl<'tree> Node<'tree> {
    fn entry(self) -> Option<&'tree Entry> {
        self.tree.entries.get(self.id as usize)
    }

    fn shape(self) -> Option<&'static super::shapes::Shape> {
        let entry = self.entry().filter(|entry| entry.children.start != NONE)?;
        Some(&self.tree.tables.shapes().alternatives[entry.kind as usize])
    }

    fn stored(self) -> &'tree [u32] {
        let bounds = |entry: &Entry| entry.children.start as usize..entry.children.end as usize;
        self.entry().and_then(|entry| self.tree.children.get(bounds(entry))).unwrap_or_default()
    }

    /// What it is.
    pub fn kind(self) -> NodeKind {
        let recovery = self.tree.tables.language().tables().grammar.recovery;
        match self.entry() {
            Some(entry) if entry.children.start != NONE => NodeKind::Rule,
            Some(entry) if Some(entry.kind) != recovery => NodeKind::Token,
            None if self.tree.cut(self.start).is_none_or(|(_, is_token)| !is_token) => {
                NodeKind::Skipped
            }
            _ => NodeKind::Error,
        }
    }

    /// What the grammar calls the rule or the token: `expr`, `NUMBER`, `'+'`, `ERROR`. Skipped text has no name.
    pub fn name(self) -> &'static str {
        match (self.shape(), self.entry()) {
            (Some(shape), _) => shape.name,
            (None, Some(token)) => {
                self.tree.tables.language().token_name(TokenKind::from_raw(token.kind as u16))
            }
            (None, None) if self.kind() == NodeKind::Error => "ERROR",
            (None, None) => "",
        }
    }

    /// The name of its alternative, if that is written `@name( … )`.
    pub fn label(self) -> Option<&'static str> {
        self.shape().map(|shape| shape.label).filter(|label| !label.is_empty())
    }

    /// Its bytes in the input. Those of a rule go from its first token to its last.
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Its text. It is empty if an external lexer's locations are not bytes of the text that was given.
    pub fn text(self) -> &'tree str {
        self.tree.text.get(self.span()).unwrap_or_default()
    }

    /// Its rules and tokens, from left to right.
    pub fn children(self) -> impl Iterator<Item = Node<'tree>> {
        let (mut siblings, mut outer) = (self.stored().iter(), Vec::new());
        std::iter::from_fn(move || {
            loop {
                let Some(&id) = siblings.next() else {
                    siblings = outer.pop()?;
                    continue;
                };
                let child = self.tree.node(id);
                if child.shape().is_none_or(|shape| !shape.name.is_empty()) {
                    return Some(child);
                }
                outer.push(std::mem::replace(&mut siblings, child.stored().iter()));
            }
        })
    }

    /// Its children and the skipped text between them. The root also has that before and after all tokens.
    pub fn children_with_skipped(self) -> impl Iterator<Item = Node<'tree>> {
        let tree = self.tree;
        let is_root = self.id as usize + 1 == tree.entries.len();
        let (mut at, end) = if is_root { (0, tree.text.len()) } else { (self.start, self.end) };
        let (mut children, is_rule) = (self.children().peekable(), self.shape().is_some());
        std::iter::from_fn(move || {
            let next = children.peek().map_or(end, |child| child.start);
            if at >= next || !is_rule {
                return children.next().inspect(|child| at = at.max(child.end));
            }
            let start = at;
            at = tree.cut(start).map_or(next, |(end, _)| end.min(next));
            Some(Node { tree, id: NONE, start, end: at })
        })
    }

    /// Itself and all under it, skipped text included, each rule before its children.
    pub fn descendants(self) -> impl Iterator<Item = Node<'tree>> {
        let mut open = vec![self.children_with_skipped()];
        std::iter::once(self).chain(std::iter::from_fn(move || {
            loop {
                let Some(node) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                open.extend(node.shape().map(|_| node.children_with_skipped()));
                return Some(node);
            }
        }))
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut open, mut next) = (Vec::new(), Some(*self));
        loop {
            match next.map(|node| (node, node.kind())) {
                Some((node, NodeKind::Rule)) => {
                    write!(f, "({}", node.name())?;
                    open.push(node.children());
                }
                Some((node, NodeKind::Error)) => write!(f, "(ERROR {:?})", node.text())?,
                Some((node, _)) => write!(f, "{:?}", node.text())?,
                None => {
                    f.write_str(")")?;
                    open.pop();
                }
            }
            let Some(siblings) = open.last_mut() else { return Ok(()) };
            next = siblings.next();
            f.write_str(if next.is_some() { " " } else { "" })?;
        }
    }
}

/// A type of the typed tree.
pub trait View<'tree> {
    /// The view of a node of this type.
    fn view(node: Node<'tree>) -> Self;
}

impl<'tree> View<'tree> for Node<'tree> {
    fn view(node: Node<'tree>) -> Self {
        // A choice of tokens has a node of its own, which says nothing.
        node.shape().and(node.children().next()).unwrap_or(node)
    }
}

/// The elements of a repetition in a typed tree.
#[derive(Clone)]
pub struct List<'tree, T> {
    tree: &'tree Tree<'tree>,
    ids: std::slice::Iter<'tree, u32>,
    /// If each node is a group, the item of it that is the element.
    inner: Option<u32>,
    element: PhantomData<fn() -> T>,
}

impl<'tree, T> List<'tree, T> {
    fn node(&self, id: u32) -> Node<'tree> {
        let node = self.tree.node(id);
        self.inner.map_or(node, |item| self.tree.node(list::<T>(node, item).ids.as_slice()[0]))
    }
}

impl<'tree, T: View<'tree>> Iterator for List<'tree, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.nth(0)
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        self.ids.nth(n).map(|&id| T::view(self.node(id)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.ids.size_hint()
    }
}

impl<'tree, T: View<'tree>> DoubleEndedIterator for List<'tree, T> {
    fn next_back(&mut self) -> Option<T> {
        self.ids.next_back().map(|&id| T::view(self.node(id)))
    }
}

impl<'tree, T: View<'tree>> ExactSizeIterator for List<'tree, T> {}

impl<T> fmt::Debug for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.ids.clone().map(|&id| self.node(id))).finish()
    }
}

/// The number of a rule's alternative.
pub fn alternative(node: Node<'_>) -> u32 {
    node.entry().map_or(NONE, |entry| entry.kind)
}

/// The elements of a repeated item.
pub fn list<T>(node: Node<'_>, item: u32) -> List<'_, T> {
    let (tree, ids) = (node.tree, node.stored());
    let first = |item: u32| ids.partition_point(|&id| tree.entries[id as usize].item < item);
    List { tree, ids: ids[first(item)..first(item + 1)].iter(), inner: None, element: PhantomData }
}

/// One item of each group of a repeated item.
pub fn list_within<T>(node: Node<'_>, item: u32, inner: u32) -> List<'_, T> {
    List { inner: Some(inner), ..list(node, item) }
}

/// The element of an item that is neither optional nor repeated.
pub fn one<'tree, T: View<'tree>>(mut item: List<'tree, T>) -> T {
    item.next().expect("an item that is not optional has a node")
}
