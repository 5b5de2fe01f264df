//! Reads an input into a forest, and recovers from errors on the way.
//!
//! `ERROR` takes the place of the fewest tokens from the wrong one on, and then of the fewest symbols before it,
//! that let the parser read another token. Errors are found with the stacks intact, so expected sets are exact.

use super::input::{Error, Input, Place, Symbol, Token};
use crate::forest::{NodeId, Nodes};
use crate::stack::{TokenParser, Tops};
use crate::{LimitError, Parser, TokenKind};

/// The places for `ERROR` that are tried for each skipped token, from the innermost outwards. Only the end of the
/// input tries all, or deep nesting would cost its depth for each token.
const PLACES: usize = 32;

/// The trees of an input. The leaf `2 * i` is the token `i`, and `2 * i + 1` is an `ERROR` that ends before it.
pub(super) struct Parsed<I: Input> {
    pub parser: Parser<'static>,
    /// All tokens, the end last.
    pub tokens: Vec<Token<I>>,
    pub nodes: Nodes,
    pub root: NodeId,
}

/// The error for the token that `input` has just given and `stacks` cannot take.
#[cold]
pub(super) fn refusal<I: Input>(
    parser: Parser<'static>,
    stacks: &mut TokenParser<'_>,
    input: &mut I,
    token: &Token<I>,
    before: &I::Place,
) -> Result<Error<I>, LimitError> {
    let expectation = stacks.expectation()?;
    let mut error = input.refuse(parser.language, token, before, &expectation);
    error.0.expected =
        expectation.kinds.iter().map(|&kind| parser.language.token_name(kind)).collect();
    Ok(error)
}

/// Adds to `errors` what is wrong. There is at least one if no forest is given.
pub(super) fn parse<I: Input>(
    parser: Parser<'static>,
    input: &mut I,
    recover: bool,
    errors: &mut Vec<Error<I>>,
) -> Option<Parsed<I>> {
    let grammar = &parser.language.tables().grammar;
    let stacks = TokenParser::new(parser.language, parser.start, parser.limits);
    let mut reader = Reader { parser, stacks, input, tokens: Vec::new(), errors };
    let recovery =
        grammar.recovery.filter(|_| recover).map(|kind| TokenKind::from_raw(kind as u16));
    let root = reader.run(recovery).unwrap_or_else(|limit| {
        reader.errors.push(limit.into());
        None
    })?;
    let mut nodes = reader.stacks.into_nodes();
    nodes.prefer(grammar, root);
    Some(Parsed { parser, tokens: reader.tokens, nodes, root })
}

struct Reader<'a, I: Input> {
    parser: Parser<'static>,
    stacks: TokenParser<'static>,
    input: &'a mut I,
    tokens: Vec<Token<I>>,
    errors: &'a mut Vec<Error<I>>,
}

/// The stacks that can take `ERROR`, found as they are needed.
struct Places {
    error: TokenKind,
    /// Each before and after it.
    found: Vec<(Tops, Tops)>,
    /// Where the search goes on.
    rest: Option<Tops>,
}

impl<I: Input> Reader<'_, I> {
    fn run(&mut self, recovery: Option<TokenKind>) -> Result<Option<NodeId>, LimitError> {
        self.input.check()?;
        let mut kind = self.read()?;
        loop {
            if kind == TokenKind::END {
                if let Some(root) = self.stacks.finish()? {
                    return Ok(Some(root));
                }
            } else if self.stacks.push(kind, self.leaf())? {
                kind = self.read()?;
                continue;
            }
            let error = refusal(
                self.parser,
                &mut self.stacks,
                self.input,
                &self.tokens[self.tokens.len() - 1],
                &before(&self.tokens),
            )?;
            self.errors.push(error);
            match recovery.map(|error| self.recover(error, kind)).transpose()?.flatten() {
                Some(next) => kind = next,
                None => return Ok(None),
            }
        }
    }

    fn read(&mut self) -> Result<TokenKind, LimitError> {
        if self.tokens.len() >= 1 << 30 {
            return Err(LimitError::Size);
        }
        self.tokens.push(self.input.next());
        Ok(self.tokens[self.tokens.len() - 1].0)
    }

    fn leaf(&self) -> u32 {
        2 * (self.tokens.len() as u32 - 1)
    }

    /// Gives the token that the stacks can then take.
    fn recover(
        &mut self,
        error: TokenKind,
        mut kind: TokenKind,
    ) -> Result<Option<TokenKind>, LimitError> {
        let start = self.stacks.save();
        let mut places = Places { error, found: Vec::new(), rest: Some(start.clone()) };
        // The tokens that no place takes. A long stretch has few kinds.
        let mut useless = vec![TokenKind::INVALID];
        while kind != TokenKind::END {
            if !useless.contains(&kind) && self.resume(&mut places, PLACES, kind)? {
                return Ok(Some(kind));
            }
            if !useless.contains(&kind) {
                useless.push(kind);
            }
            let skipped = kind;
            self.stacks.machine.budget.extend(4);
            kind = self.read()?;
            if kind == TokenKind::INVALID {
                self.report_unreadable(skipped);
            }
        }
        if self.resume(&mut places, usize::MAX, kind)? {
            return Ok(Some(kind));
        }
        // The input ends inside something that has no `ERROR` of its own. What came before it may be whole.
        self.stacks.restore(&start);
        while !self.stacks.can_take(kind)? {
            if !self.stacks.pop()? {
                return Ok(None);
            }
        }
        Ok(Some(kind))
    }

    /// A run of unreadable characters is one error.
    fn report_unreadable(&mut self, previous: TokenKind) {
        let (token, before) = (&self.tokens[self.tokens.len() - 1], before(&self.tokens));
        if previous != TokenKind::INVALID || before.order() != token.1.start.order() {
            let error =
                self.input.refuse(self.parser.language, token, &before, &Default::default());
            self.errors.extend((error.kind() == super::ParseErrorKind::Lexical).then_some(error));
        }
    }

    /// Reads `ERROR` at the first of so many places after which `kind` can stand.
    fn resume(
        &mut self,
        places: &mut Places,
        tries: usize,
        kind: TokenKind,
    ) -> Result<bool, LimitError> {
        for index in 0..tries {
            if index == places.found.len() && !self.find_place(places)? {
                break;
            }
            let (before, after) = &places.found[index];
            self.stacks.restore(after);
            if self.stacks.can_take(kind)? {
                self.stacks.restore(before);
                return self.stacks.push(places.error, self.leaf() + 1);
            }
        }
        Ok(false)
    }

    fn find_place(&mut self, places: &mut Places) -> Result<bool, LimitError> {
        while let Some(before) = places.rest.take() {
            self.stacks.restore(&before);
            places.rest = self.stacks.pop()?.then(|| self.stacks.save());
            self.stacks.restore(&before);
            if self.stacks.can_take(places.error)?
                && self.stacks.advance(places.error, NodeId::leaf(0))?
            {
                places.found.push((before, self.stacks.save()));
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The end of the token before the last.
fn before<T, P: Place>(tokens: &[(TokenKind, Symbol<T, P>)]) -> P {
    tokens.iter().nth_back(1).map_or_else(P::default, |(_, token)| token.end.clone())
}
