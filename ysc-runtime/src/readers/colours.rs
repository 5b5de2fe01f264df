//! Colours each character by what it ends up in. Only the lexer's work is needed, so incorrect values are coloured too.

use std::collections::BinaryHeap;

use ysc_automata::Origin;

use super::InputToken;
use super::tokens::origin_of;
use crate::Forest;
use crate::forest::Leaves;
use crate::lex::Piece;

/// What a character can be a part of.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Stretch<'f> {
    /// A token. Text that the lexer cannot read is one of the kind [`INVALID`](crate::TokenKind::INVALID).
    Token(InputToken<'f>),
    /// Text that the lexer skips and that is not all white space.
    Comment,
}

impl Forest<'_> {
    /// The colour of each character that is in a token or a comment, as sorted ranges that do not overlap.
    /// Neighbours of one colour are joined.
    ///
    /// `colour` says what a token or a comment looks like. A character that ends up in several, on different paths
    /// or because its literal is used twice, gets the greatest of their colours.
    ///
    /// ```
    /// # use ysc_runtime::{Forest, Origin, Stretch, TokenKind};
    /// /// The places that are in a keyword in some value.
    /// fn keywords(forest: &Forest<'_>, keywords: &[TokenKind]) -> Vec<Origin> {
    ///     let colours = forest.colours(|stretch| match stretch {
    ///         Stretch::Token(token) => keywords.contains(&token.kind()),
    ///         _ => false,
    ///     });
    ///     colours.into_iter().filter(|&(_, is_keyword)| is_keyword).map(|(place, _)| place).collect()
    /// }
    /// ```
    pub fn colours<C: Ord + Clone>(
        &self,
        mut colour: impl FnMut(Stretch<'_>) -> C,
    ) -> Vec<(Origin, C)> {
        let of_tokens: Vec<C> = self.tokens().map(|token| colour(Stretch::Token(token))).collect();
        let of_comments = colour(Stretch::Comment);
        let mut ranges = Vec::new();
        match &self.leaves {
            Leaves::Text { text, .. } => {
                let mut of_tokens = of_tokens.into_iter();
                ranges.extend(self.pieces(text).filter_map(|piece| match piece {
                    Piece::Token(lexeme) => Some((origin_of(lexeme), of_tokens.next()?)),
                    Piece::Skipped(range) if text[range.clone()].trim().is_empty() => None,
                    Piece::Skipped(range) => Some((
                        Origin::new(0, range.start as u32..range.end as u32),
                        of_comments.clone(),
                    )),
                }));
            }
            Leaves::Graph(graph) => {
                let mut paint = |arc: u32, colour: &C| {
                    ranges.extend(graph.text_origin(arc).map(|origin| (origin, colour.clone())));
                };
                graph.rate_arcs(&of_tokens, &mut paint);
                graph.comments().into_iter().for_each(|arc| paint(arc, &of_comments));
            }
        }
        flatten(ranges)
    }
}

/// Sweeps over ranges that may overlap, and keeps the greatest colour of each byte.
fn flatten<C: Ord + Clone>(mut ranges: Vec<(Origin, C)>) -> Vec<(Origin, C)> {
    ranges.sort_by_key(|(origin, _)| *origin);
    let mut flat: Vec<(Origin, C)> = Vec::new();
    for mut ahead in ranges.chunk_by(|a, b| a.0.source == b.0.source) {
        let source = ahead[0].0.source;
        let mut open: BinaryHeap<(&C, u32)> = BinaryHeap::new();
        let mut at = 0;
        loop {
            while let Some(((origin, colour), rest)) =
                ahead.split_first().filter(|(first, _)| first.0.start <= at)
            {
                open.push((colour, origin.end));
                ahead = rest;
            }
            while open.peek().is_some_and(|&(_, end)| end <= at) {
                open.pop();
            }
            let next_start = ahead.first().map(|(origin, _)| origin.start);
            let Some(&(colour, end)) = open.peek() else {
                let Some(start) = next_start else { break };
                at = start;
                continue;
            };
            let end = next_start.map_or(end, |start| start.min(end));
            match flat.last_mut() {
                Some((last, same)) if (last.source, last.end) == (source, at) && same == colour => {
                    last.end = end;
                }
                _ => flat.push((Origin::new(source, at..end), colour.clone())),
            }
            at = end;
        }
    }
    flat
}
