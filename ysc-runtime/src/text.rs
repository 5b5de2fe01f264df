//! Parses plain text: the automaton with one path, which needs no graph.

use ysc_automata::Origin;

use crate::errors::{unexpected, unreadable};
use crate::forest::{NodeId, Nodes};
use crate::lex::{Lexeme, Scanner};
use crate::rows::Action;
use crate::stack::{Mode, TokenParser};
use crate::{ErrorKind, LimitError, Parser, SyntaxError, TokenKind};

pub(crate) struct TextRun {
    pub(crate) error: Option<SyntaxError>,
    /// How many tokens were read before the error or the end.
    pub(crate) token_count: usize,
    pub(crate) skimmed: bool,
    /// These three are empty unless a forest was asked for.
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) nodes: Nodes,
    pub(crate) root: Option<NodeId>,
}

/// Runs the general parser, which takes plain LR steps wherever it can.
pub(crate) fn run(parser: Parser<'_>, text: &str, mode: Mode) -> Result<TextRun, LimitError> {
    let mut scanner = Scanner::new(parser.language, text)?;
    let budget = parser.limits.work(text.len());
    let mut stacks = TokenParser::in_mode(parser.language, parser.start, mode, budget);
    let (mut lexemes, mut token_count, mut last_end) = (Vec::new(), 0, 0);
    let outcome = loop {
        let token = scanner.next_token();
        if token.kind == TokenKind::END {
            break stacks.finish()?.ok_or(token);
        }
        if !stacks.advance(token.kind, NodeId::leaf(token_count as u32))? {
            break Err(token);
        }
        if mode.forest {
            lexemes.push(token);
        }
        (token_count, last_end) = (token_count + 1, token.end);
    };
    let error = outcome.err().map(|token| explain(&mut stacks, &scanner, token, last_end));
    let (error, skimmed) = (error.transpose()?, stacks.machine.skimmed);
    let root = outcome.ok().filter(|_| mode.forest);
    Ok(TextRun { error, token_count, skimmed, lexemes, nodes: stacks.into_nodes(), root })
}

/// The error for a token that `stacks` has refused. `scanner` has just read it, and the token before it ended at
/// `last_end`.
pub fn explain(
    stacks: &mut TokenParser<'_>,
    scanner: &Scanner<'_, '_>,
    token: Lexeme,
    last_end: u32,
) -> Result<SyntaxError, LimitError> {
    let expectation = stacks.expectation()?;
    let written =
        if token.start == token.end { last_end as usize..last_end as usize } else { token.range() };
    let (kind, message, range) = match token.kind {
        TokenKind::INVALID => {
            (ErrorKind::Lexical, unreadable(scanner, token), scanner.unclosed().unwrap_or(written))
        }
        _ => (ErrorKind::Syntax, unexpected(&expectation, token, scanner.text()), written),
    };
    Ok(SyntaxError {
        kind,
        message,
        origin: Origin::new(0, range.start as u32..range.end as u32),
        witness: scanner.text().to_owned(),
        witness_range: range,
        expected: expectation.kinds,
    })
}

/// Whether a plain LR loop accepts the text. The tables must be deterministic.
pub(crate) fn recognises(parser: Parser<'_>, text: &str) -> Result<bool, LimitError> {
    let mut scanner = Scanner::new(parser.language, text)?;
    let rows = parser.language.short_rows();
    let mut top = rows.row(parser.start);
    let mut below = Vec::with_capacity(64);
    loop {
        let kind = scanner.next_token().kind;
        loop {
            match top.action(kind) {
                Action::Shift(state) => {
                    below.push(top);
                    top = rows.row(state);
                    break;
                }
                Action::Reduce(production) => {
                    let shape = rows.shape(production);
                    match shape.length as usize {
                        0 => below.push(top),
                        length => below.truncate(below.len().saturating_sub(length - 1)),
                    }
                    let Some(base) = below.last() else { return Ok(false) };
                    top = rows.row(base.goto(shape.symbol));
                }
                Action::General => return Ok(kind == TokenKind::END),
                Action::Error => return Ok(false),
            }
        }
    }
}
