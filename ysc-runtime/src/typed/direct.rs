//! The plain LR loop, for conflict-free tables: actions run as it goes, and no forest is built.

use super::actions::{ActionsFor, Symbols, fold};
use super::general::refusal;
use super::input::{Error, Input, Symbol};
use crate::forest::NodeId;
use crate::rows::{Action, Row};
use crate::stack::{Mode, TokenParser, Top};
use crate::{Parser, TokenKind};

/// Stacks start with room for ordinary nesting.
const DEPTH: usize = 32;

#[inline]
pub(super) fn run<I: Input, A: ActionsFor<I>>(
    parser: Parser<'static>,
    input: &mut I,
    actions: &mut A,
    state: &mut A::State,
) -> Result<(), Error<I>> {
    input.check()?;
    let rows = parser.language.rows();
    let mut top = rows.row(parser.start);
    let mut states: Vec<(Row<'_>, u32)> = Vec::with_capacity(DEPTH);
    let mut symbols = Vec::with_capacity(DEPTH);
    // LALR tables may reduce before a wrong token. To say exactly what was expected, that must be undone.
    let mut reduced = Vec::with_capacity(DEPTH);
    states.push((top, parser.start));
    symbols.push(Symbol::bottom());
    loop {
        let (kind, token) = input.next();
        reduced.clear();
        loop {
            match top.action(kind) {
                Action::Shift(next) => {
                    top = rows.row(next);
                    states.push((top, next));
                    symbols.push(token);
                    break;
                }
                Action::Reduce(production) => {
                    let shape = rows.shape(production);
                    let base = symbols.len() - shape.length as usize - 1;
                    actions.reduce(production, state, &mut Symbols(&mut symbols[base..]))?;
                    fold(&mut symbols, base, &token.start);
                    let next = states[base].0.goto(shape.symbol);
                    top = rows.row(next);
                    states.truncate(base + 1);
                    states.push((top, next));
                    reduced.push(production);
                }
                Action::General if kind == TokenKind::END => return Ok(()),
                Action::General | Action::Error => {
                    let mut stacks = restore(parser, states, &reduced);
                    let before = &symbols[symbols.len() - 1].end;
                    return Err(refusal(parser, &mut stacks, input, &(kind, token), before)?);
                }
            }
        }
    }
}

/// The general parser, with the stack as it was before these reductions.
#[cold]
fn restore<'l>(
    parser: Parser<'l>,
    mut states: Vec<(Row<'l>, u32)>,
    reduced: &[u32],
) -> TokenParser<'l> {
    let (rows, grammar) = (parser.language.rows(), &parser.language.tables().grammar);
    for &production in reduced.iter().rev() {
        states.pop();
        for &symbol in &grammar.productions[production as usize].symbols {
            let next = states[states.len() - 1].0.goto(symbol);
            states.push((rows.row(next), next));
        }
    }
    let (mode, budget) = (Mode { forest: false, skim: true }, parser.limits.work(states.len()));
    let mut stacks = TokenParser::in_mode(parser.language, parser.start, mode, budget);
    for &(_, state) in &states[1..] {
        let below = stacks.machine.gss.push(stacks.tops.0[0]);
        stacks.tops.0[0] = Top { state, below, node: NodeId::NONE };
    }
    stacks
}
