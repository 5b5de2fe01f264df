//! One tree of a forest. It is stored flat, so no depth overflows the stack.

use std::fmt;
use std::ops::Range;

use ysc_automata::Origin;

use super::Step;
use crate::lex::Lexeme;
use crate::value::Value;
use crate::{Language, TokenKind};

/// A node in preorder.
#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// Its production, or for a token `None`.
    production: Option<u32>,
    /// The entries that it covers, itself among them.
    size: u32,
    first_token: u32,
    token_end: u32,
}

/// A parse tree, with one value that it is the tree of.
///
/// Groups and repetitions have no nodes: their children stand in their place.
/// `Display` gives the tree on one line, as in `(sum (term "1") "+" (term "2"))`.
#[derive(Clone)]
pub struct Tree<'a> {
    language: &'a Language,
    value: Value<'a>,
    lexemes: Vec<Lexeme>,
    steps: Vec<Step>,
    entries: Vec<Entry>,
}

impl<'a> Tree<'a> {
    /// `lexemes` has one token for each leaf among the steps, in their order.
    pub(crate) fn new(
        language: &'a Language,
        value: Value<'a>,
        lexemes: Vec<Lexeme>,
        steps: Vec<Step>,
    ) -> Tree<'a> {
        let entries = to_preorder(&visible_postorder(language, &steps));
        Tree { language, value, lexemes, steps, entries }
    }

    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// The whole value, with its spaces and comments.
    pub fn text(&self) -> &str {
        &self.value.text
    }

    /// The tokens, from left to right.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = Token<'_>> {
        self.lexemes.iter().map(|&lexeme| Token { tree: self, lexeme })
    }

    /// A walk over the tree that needs no recursion.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        let mut open: Vec<Node<'_>> = Vec::new();
        let mut index = 0;
        std::iter::from_fn(move || {
            if let Some(node) = open.pop_if(|node| node.index + node.entry().size == index) {
                return Some(Event::Leave(node));
            }
            self.entries.get(index as usize)?;
            let node = Node { tree: self, index };
            index += 1;
            Some(node.token().map(Event::Token).unwrap_or_else(|| {
                open.push(node);
                Event::Enter(node)
            }))
        })
    }

    /// The derivation, hidden rules included. Its n-th leaf is the n-th of the lexemes.
    #[doc(hidden)]
    pub fn derivation(&self) -> (&[Step], &[Lexeme]) {
        (&self.steps, &self.lexemes)
    }
}

fn visible_postorder(language: &Language, steps: &[Step]) -> Vec<Entry> {
    let grammar = &language.tables().grammar;
    let mut entries: Vec<Entry> = Vec::with_capacity(steps.len());
    // For each symbol on the stack, its first entry and its first token.
    let mut stack: Vec<(usize, u32)> = Vec::new();
    let mut tokens = 0;
    for (index, &step) in steps.iter().enumerate() {
        let mut first = (entries.len(), tokens);
        let (production, is_visible) = match step {
            Step::Leaf(_) => {
                tokens += 1;
                (None, true)
            }
            Step::Reduce(number) => {
                let production = &grammar.productions[number as usize];
                let kept = stack.len() - production.symbols.len();
                first = stack.drain(kept..).next().unwrap_or(first);
                (Some(number), !grammar.rules[production.rule as usize].hidden)
            }
        };
        stack.push(first);
        if is_visible || index + 1 == steps.len() {
            let size = (entries.len() + 1 - first.0) as u32;
            entries.push(Entry { production, size, first_token: first.1, token_end: tokens });
        }
    }
    entries
}

/// A node's place in preorder is that of its first descendant in postorder, plus its depth.
fn to_preorder(postorder: &[Entry]) -> Vec<Entry> {
    let mut preorder = vec![Entry::default(); postorder.len()];
    let mut ancestors: Vec<usize> = Vec::new();
    for (index, &entry) in postorder.iter().enumerate().rev() {
        while ancestors.pop_if(|first| *first > index).is_some() {}
        let first = index + 1 - entry.size as usize;
        preorder[first + ancestors.len()] = entry;
        ancestors.push(first);
    }
    preorder
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.events().try_for_each(|event| match event {
            Event::Enter(node) if node.index == 0 => write!(f, "({}", node.name()),
            Event::Enter(node) => write!(f, " ({}", node.name()),
            Event::Token(token) => write!(f, " {:?}", token.text()),
            Event::Leave(_) => f.write_str(")"),
        })
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What a walk over a [`Tree`] meets.
#[derive(Clone, Copy, Debug)]
pub enum Event<'t> {
    /// A rule, before its children.
    Enter(Node<'t>),
    /// A token.
    Token(Token<'t>),
    /// A rule, after its children.
    Leave(Node<'t>),
}

/// A rule or a token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

impl<'t> Node<'t> {
    fn entry(self) -> Entry {
        self.tree.entries[self.index as usize]
    }

    /// What the grammar calls the rule or the token.
    pub fn name(self) -> &'t str {
        let (Entry { production, first_token, .. }, language) = (self.entry(), self.tree.language);
        let grammar = &language.tables().grammar;
        match production {
            Some(number) => &grammar.rules[grammar.productions[number as usize].rule as usize].name,
            None => language.token_name(self.tree.lexemes[first_token as usize].kind),
        }
    }

    /// The token, unless this is a rule.
    pub fn token(self) -> Option<Token<'t>> {
        let (Entry { production, first_token, .. }, tree) = (self.entry(), self.tree);
        production.is_none().then(|| Token { tree, lexeme: tree.lexemes[first_token as usize] })
    }

    /// The children, from left to right.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let end = self.index + self.entry().size;
        let at = move |index: u32| (index < end).then_some(Node { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.index + child.entry().size))
    }

    /// Its bytes in [`Tree::text`], from its first token to its last.
    pub fn range(self) -> Range<usize> {
        let Entry { first_token, token_end, .. } = self.entry();
        let lexemes = &self.tree.lexemes[..token_end as usize];
        let end = lexemes.last().map_or(0, |last| last.range().end);
        lexemes.get(first_token as usize).map_or(end, |first| first.range().start)..end
    }

    /// Its text, from its first token to its last.
    pub fn text(self) -> &'t str {
        &self.tree.text()[self.range()]
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.range())
    }
}

/// A token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Token<'t> {
    tree: &'t Tree<'t>,
    lexeme: Lexeme,
}

impl<'t> Token<'t> {
    /// Its kind.
    pub fn kind(self) -> TokenKind {
        self.lexeme.kind
    }

    /// What the grammar calls its kind.
    pub fn name(self) -> &'t str {
        self.tree.language.token_name(self.lexeme.kind)
    }

    /// Its bytes in [`Tree::text`].
    pub fn range(self) -> Range<usize> {
        self.lexeme.range()
    }

    /// Its text. Where it has several, this is a shortest.
    pub fn text(self) -> &'t str {
        &self.tree.text()[self.range()]
    }

    /// Where its text came from, as far as the parts follow each other in one source.
    pub fn origin(self) -> Origin {
        self.tree.value.origin(self.range())
    }

    /// The parts of its text, each with its origin. A token that spans literals has several.
    pub fn parts(self) -> impl Iterator<Item = (&'t str, Origin)> {
        self.tree.value.parts(self.range())
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name(), self.text())
    }
}
