//! The tokens that may come next at a place.
//!
//! The input is lexed whole, then cut off at the place and given one last token of every kind. Those that some stack
//! reads are the answer. So it is exact for conflicts, precedence and loops alike, and no later error matters.

use ysc_automata::{Automaton, Origin};

use super::lexing::{Arc, Cut, FINAL, Lexing, Read};
use super::tokens::TokenGraph;
use super::walk::Walk;
use crate::stack::Mode;
use crate::{LimitError, Parser, TokenKind};

impl Parser<'_> {
    /// Exactly the kinds of token that can stand at the start of `place` in some value, sorted, perhaps with
    /// [`TokenKind::END`]. It does not matter whether the rest of the value is correct.
    ///
    /// Between tokens these are the ones that can come next. Inside a token they are the ones that can stand in its
    /// place, so to complete a word, ask at the last character that has been typed. There are none inside a comment,
    /// after an error, or at a place that the input did not come from.
    pub fn next_tokens(
        self,
        input: &Automaton,
        place: Origin,
    ) -> Result<Vec<TokenKind>, LimitError> {
        let mut kinds = Vec::from_iter(self.next_shifts(input, place)?.iter().map(|it| it.0));
        kinds.dedup();
        Ok(kinds)
    }

    /// The same, each with every state that it leads to.
    #[doc(hidden)]
    pub fn next_shifts(
        self,
        input: &Automaton,
        place: Origin,
    ) -> Result<Vec<(TokenKind, u32)>, LimitError> {
        let whole = self.token_graph(input)?;
        let starts = token_starts(&whole, place);
        if starts.is_empty() {
            return Ok(Vec::new());
        }
        let recovery = self.language.tables().grammar.recovery;
        let kinds = self.language.token_kinds().filter(|&kind| kind > TokenKind::INVALID);
        let kinds = kinds.filter(|kind| Some(kind.0.into()) != recovery);
        let TokenGraph { input, input_size, lexing, .. } = whole;
        let (lexing, after) = with_probes(lexing, &starts, kinds);
        let graph =
            TokenGraph::of_lexing(input, input_size, lexing, &mut self.limits.work(input_size))?;
        let walk = Walk::run(self, &graph, Mode { forest: false, skim: true })?;
        let read = walk.shifts().map(|(token, state)| (graph.tokens[token as usize], state));
        let probes = read.filter(|(token, _)| token.to == graph.vertex_of[after as usize]);
        let mut kinds: Vec<_> = probes.map(|(token, state)| (token.kind, state)).collect();
        kinds.extend((!walk.machine.accepted.is_empty()).then_some((TokenKind::END, self.start)));
        kinds.sort_unstable();
        kinds.dedup();
        Ok(kinds)
    }

    /// As [`Parser::next_tokens`], at a byte of a plain text.
    pub fn next_tokens_in_text(
        self,
        text: &str,
        offset: usize,
    ) -> Result<Vec<TokenKind>, LimitError> {
        if text.len() > crate::limits::MAX_LENGTH {
            return Err(LimitError::Size);
        }
        let offset = offset.min(text.len() + 1) as u32;
        let input = Automaton::text(text, Origin::new(0, 0..text.len() as u32));
        self.next_tokens(&input, Origin::new(0, offset..offset))
    }
}

/// The nodes of the lexing where a token at `place` starts, or would start.
fn token_starts(graph: &TokenGraph<'_>, place: Origin) -> Vec<u32> {
    let lexing = &graph.lexing;
    let touching = (0..).zip(&lexing.arcs).filter_map(|(id, arc): (u32, _)| {
        let origin = graph.origin(arc).filter(|origin| origin.source == place.source)?;
        (origin.start <= place.start && place.start <= origin.end).then_some((id, arc, origin))
    });
    let touching: Vec<_> = touching.collect();
    // An empty edge says where it is only if no text does, as in an empty literal.
    let has_text = touching.iter().any(|(_, arc, _)| arc.length() > 0);
    let (mut nodes, mut inside) = (Vec::new(), Vec::new());
    for (id, arc, origin) in touching {
        match place.start {
            _ if has_text && arc.length() == 0 => {}
            at if at == origin.end && !lexing.inside[arc.to as usize] => nodes.push(arc.to),
            at if at == origin.start && !lexing.inside[arc.from as usize] => nodes.push(arc.from),
            _ => inside.push(id),
        }
    }
    // An arc may be in a comment on one path and in a token, or in white space, on another.
    let comments = graph.comments();
    let cuts = (0..).zip(&lexing.arcs).filter(|(_, arc)| arc.is_token()).map(|(id, _)| id);
    let in_tokens = lexing.spread(cuts, Lexing::earlier, |_| true);
    let is_free =
        |arc| in_tokens.binary_search(&arc).is_ok() || comments.binary_search(&arc).is_err();
    inside.retain(|&arc| is_free(arc));
    let firsts = lexing.spread(inside, Lexing::earlier, |_| true).into_iter();
    nodes.extend(firsts.map(|arc| lexing.arcs[arc as usize].from));
    nodes.retain(|&node| !lexing.inside[node as usize]);
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// The paths to `starts`, each followed by the end or by one token of any kind. Also gives the node after that token,
/// from which only a token that no stack reads leads to the end.
fn with_probes(
    lexing: Lexing,
    starts: &[u32],
    kinds: impl Iterator<Item = TokenKind>,
) -> (Lexing, u32) {
    let Lexing { mut arcs, mut inside, truncated, .. } = lexing;
    let (before, after) = (inside.len() as u32, inside.len() as u32 + 1);
    inside.extend([false; 2]);
    let arc = |from, to, cut| Arc { from, to, read: Read::End, cut };
    let token = |kind| Cut::Token { kind, tag: 0 };
    arcs.retain(|arc| arc.to != FINAL);
    arcs.extend(starts.iter().map(|&start| arc(start, before, Cut::None)));
    arcs.push(arc(before, FINAL, Cut::None));
    arcs.extend(kinds.map(|kind| arc(before, after, token(kind))));
    arcs.push(arc(after, FINAL, token(TokenKind::INVALID)));
    arcs.sort_by_key(|arc| arc.from);
    (Lexing::trimmed(arcs, inside, truncated), after)
}
