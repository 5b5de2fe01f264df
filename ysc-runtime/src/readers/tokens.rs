//! The tokens of an input, those of its incorrect values too, and where they came from.

use std::fmt;

use ysc_automata::{Automaton, Origin};

use crate::forest::{Leaves, Step, leaves};
use crate::graph::{Lexing, Route};
use crate::lex::{Lexeme, Piece, Scanner};
use crate::{Forest, TokenKind, Tree};

/// A token of a whole input: all texts of one kind between two places. Many values and trees can share it.
#[derive(Clone, Copy)]
pub struct InputToken<'f> {
    forest: &'f Forest<'f>,
    /// Its leaf in the forest.
    index: u32,
    /// For a token of an automaton, only the kind counts.
    lexeme: Lexeme,
    is_in_tree: bool,
}

impl<'f> InputToken<'f> {
    /// Its place among [`Forest::tokens`].
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// Its kind.
    pub fn kind(self) -> TokenKind {
        self.lexeme.kind
    }

    /// What the grammar calls its kind.
    pub fn name(self) -> &'f str {
        self.forest.language.token_name(self.lexeme.kind)
    }

    /// Whether some tree holds it. If not, it stands only in incorrect values.
    pub fn is_in_tree(self) -> bool {
        self.is_in_tree
    }

    /// All its texts, with the origin of each character.
    pub fn lexemes(self) -> Automaton {
        match (&self.forest.leaves, &self.forest.language.tables().lexer) {
            (Leaves::Text { text, .. }, _) => {
                Automaton::text(&text[self.lexeme.range()], origin_of(self.lexeme))
            }
            (Leaves::Graph(graph), Some(lexer)) => graph.lexemes(lexer, self.index),
            (Leaves::Graph(_), None) => Automaton::nothing(),
        }
    }

    /// Where its texts came from, in order. Ranges that touch are joined.
    pub fn origins(self) -> Vec<Origin> {
        match &self.forest.leaves {
            Leaves::Text { .. } => vec![origin_of(self.lexeme)],
            Leaves::Graph(_) => joined(self.forest.parts(self.index).iter().map(|p| p.origin)),
        }
    }
}

impl fmt::Debug for InputToken<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.name(), self.index)
    }
}

/// A run of characters of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub(super) origin: Origin,
    pub(super) leaf: u32,
    /// The arc of the lexing that reads it; in a text, 0.
    pub(super) arc: u32,
}

impl<'a> Forest<'a> {
    /// All tokens of all values, correct or not. Those of a text are in its order.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = InputToken<'_>> {
        let lexemes: Vec<Lexeme> = match &self.leaves {
            Leaves::Text { text, .. } => self.pieces(text).filter_map(token_of).collect(),
            Leaves::Graph(graph) => graph.tokens.iter().map(|token| bare(token.kind)).collect(),
        };
        let mut in_tree = vec![false; lexemes.len()];
        self.leaves_in_trees().into_iter().for_each(|leaf| in_tree[leaf as usize] = true);
        lexemes.into_iter().enumerate().map(move |(index, lexeme)| InputToken {
            forest: self,
            index: index as u32,
            lexeme,
            is_in_tree: in_tree[index],
        })
    }

    /// The token of a leaf that the root reaches.
    pub(super) fn token(&self, leaf: u32) -> InputToken<'_> {
        let lexeme = match &self.leaves {
            Leaves::Text { lexemes, .. } => lexemes[leaf as usize],
            Leaves::Graph(graph) => bare(graph.kind(leaf)),
        };
        InputToken { forest: self, index: leaf, lexeme, is_in_tree: true }
    }

    /// The leaves that the root reaches. Sorted.
    pub(super) fn leaves_in_trees(&self) -> Vec<u32> {
        let order = self.nodes.order(self.root.as_slice());
        let alternatives = order.nodes.iter().flat_map(|&node| self.nodes.alternatives(node));
        let children = alternatives.flat_map(|alternative| alternative.children);
        let mut leaves: Vec<u32> = children.filter_map(|child| child.as_leaf()).collect();
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }

    /// The tokens and skipped stretches of a whole text. The parser has kept only the tokens before an error.
    pub(super) fn pieces(&self, text: &'a str) -> impl Iterator<Item = Piece> {
        let mut scanner = Scanner::new(self.language, text).ok();
        std::iter::from_fn(move || Some(scanner.as_mut()?.next_piece())).take_while(
            |piece| !matches!(piece, Piece::Token(token) if token.kind == TokenKind::END),
        )
    }

    /// The parts of a token of the graph, or of one that the parser has read in a text.
    pub(super) fn parts(&self, leaf: u32) -> Vec<Part> {
        match &self.leaves {
            Leaves::Text { lexemes, .. } => {
                vec![Part { origin: origin_of(lexemes[leaf as usize]), leaf, arc: 0 }]
            }
            Leaves::Graph(graph) => {
                let part = |arc| Some(Part { origin: graph.text_origin(arc)?, leaf, arc });
                graph.spelling(leaf).into_iter().filter_map(part).collect()
            }
        }
    }

    /// The origins of those texts of a token that have this part in them.
    pub(super) fn around(&self, part: Part) -> Vec<Origin> {
        let Leaves::Graph(graph) = &self.leaves else { return vec![part.origin] };
        let spelling = graph.spelling(part.leaf);
        let spells = |arc| spelling.binary_search(&arc).is_ok();
        let arcs = [Lexing::earlier, Lexing::later]
            .map(|step| graph.lexing.spread([part.arc], step, spells));
        arcs.into_iter().flatten().filter_map(|arc| graph.text_origin(arc)).collect()
    }

    /// The tree of a derivation. For a token, `through` may name an arc that its text must have in it.
    /// Also gives the arcs of the whole value.
    pub(super) fn tree_through(
        &self,
        steps: Vec<Step>,
        mut through: impl FnMut(u32) -> Option<u32>,
    ) -> Option<(Tree<'a>, Vec<u32>)> {
        let Leaves::Graph(graph) = &self.leaves else {
            return Some((self.tree(steps)?, Vec::new()));
        };
        let mut route = Route::new(graph);
        leaves(&steps).try_for_each(|token| match through(token) {
            Some(arc) => route.take_token_by(token, arc),
            None => route.take_token(token),
        })?;
        route.end()?;
        let (value, lexemes) = route.value();
        Some((Tree::new(self.language, value, lexemes, steps), route.arcs))
    }
}

fn bare(kind: TokenKind) -> Lexeme {
    Lexeme { kind, tag: 0, start: 0, end: 0 }
}

fn token_of(piece: Piece) -> Option<Lexeme> {
    match piece {
        Piece::Token(lexeme) => Some(lexeme),
        Piece::Skipped(_) => None,
    }
}

pub(super) fn origin_of(lexeme: Lexeme) -> Origin {
    Origin::new(0, lexeme.start..lexeme.end)
}

/// A place as a range that is not empty: an empty one stands for the byte after it.
pub(super) fn widened(place: Origin) -> Origin {
    Origin { end: place.end.max(place.start.saturating_add(1)), ..place }
}

/// Whether `origin` has a byte of `place`.
pub(super) fn meets(origin: Origin, place: Origin) -> bool {
    let place = widened(place);
    origin.source == place.source && origin.start.max(place.start) < origin.end.min(place.end)
}

/// The same bytes as sorted ranges, no two of which touch.
pub(super) fn joined(origins: impl IntoIterator<Item = Origin>) -> Vec<Origin> {
    let mut origins = Vec::from_iter(origins);
    origins.sort_unstable();
    origins.dedup_by(|next, kept| {
        let touches = next.source == kept.source && next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    origins
}
