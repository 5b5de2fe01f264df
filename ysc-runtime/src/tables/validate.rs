//! Checks tables once. Afterwards every index in them is in range.

use std::fmt;

use super::{Grammar, INVALID, Item, Lexer, ModeChange, Outcome, Parser, Tables};

/// Why some bytes do not give a [`Language`](crate::Language).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TablesError {
    /// They are not ysc's tables.
    NotTables,
    /// They are in this format, which only a later release reads.
    UnknownVersion(u32),
    /// They were cut short or changed.
    Damaged,
}

impl fmt::Display for TablesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TablesError::NotTables => f.write_str("these are not parser tables"),
            TablesError::UnknownVersion(version) => {
                write!(
                    f,
                    "the parser tables have format {version}, which needs a newer ysc-runtime"
                )
            }
            TablesError::Damaged => {
                f.write_str("the parser tables are damaged; generate them again")
            }
        }
    }
}

impl std::error::Error for TablesError {}

/// States and productions share a table cell with two bits of tag.
const MAX_ENTRIES: usize = 1 << 29;

pub(crate) fn validate(tables: &Tables) -> Result<(), TablesError> {
    let Tables { grammar, parser, lexer } = tables;
    let sound = grammar_is_sound(grammar)
        && parser_is_sound(parser, grammar)
        && lexer.as_ref().is_none_or(|lexer| lexer_is_sound(lexer, grammar));
    if sound { Ok(()) } else { Err(TablesError::Damaged) }
}

fn grammar_is_sound(grammar: &Grammar) -> bool {
    let is_rule = |rule: u32| (rule as usize) < grammar.rules.len();
    let symbols = INVALID + 1..grammar.symbol_count() as u32;
    (2..=usize::from(u16::MAX)).contains(&grammar.tokens.len())
        && grammar.productions.len() < MAX_ENTRIES
        && !grammar.starts.is_empty()
        && grammar.starts.iter().all(|&rule| is_rule(rule))
        && grammar.recovery.is_none_or(|token| (token as usize) < grammar.tokens.len())
        && grammar.productions.iter().all(|production| {
            is_rule(production.rule) && production.symbols.iter().all(|s| symbols.contains(s))
        })
}

fn parser_is_sound(parser: &Parser, grammar: &Grammar) -> bool {
    let symbols = grammar.symbol_count();
    let is_state = |state: u32| (state as usize) < parser.states.len();
    let is_item = |item: &Item| {
        let production = grammar.productions.get(item.production as usize);
        production.is_some_and(|production| item.dot as usize <= production.symbols.len())
    };
    let is_set_below = |set: u32, end: usize| {
        parser.sets.get(set as usize).is_some_and(|words| match words.last() {
            Some(last) => words.len() * 64 - last.leading_zeros() as usize <= end,
            None => true,
        })
    };
    (grammar.starts.len()..MAX_ENTRIES).contains(&parser.states.len())
        && parser.usual_targets.len() == symbols
        && parser.usual_targets.iter().all(|&state| is_state(state))
        && parser.states.iter().all(|state| {
            is_set_below(state.usual, symbols)
                && state.transitions.iter().all(|&(on, to)| (on as usize) < symbols && is_state(to))
                && state.kernel.iter().all(is_item)
                && state.reductions.iter().all(|reduction| {
                    is_item(&reduction.item)
                        && is_set_below(reduction.lookaheads, grammar.tokens.len())
                })
        })
}

fn lexer_is_sound(lexer: &Lexer, grammar: &Grammar) -> bool {
    let is_state = |state: u16| usize::from(state) < lexer.states.len();
    let is_action =
        |action: Option<u16>| action.is_none_or(|a| usize::from(a) < lexer.actions.len());
    lexer.states.len() <= usize::from(u16::MAX)
        && lexer.class_starts.first().is_some_and(|first| first.0 == 0)
        && lexer.class_starts.is_sorted_by(|a, b| a.0 < b.0)
        && lexer.class_starts.iter().all(|start| usize::from(start.1) < lexer.class_count)
        && lexer.states.len().checked_mul(lexer.class_count) == Some(lexer.transitions.len())
        && lexer.transitions.iter().max().is_some_and(|&state| is_state(state))
        && lexer.states.iter().all(|state| is_action(state.accept) && is_action(state.at_end))
        && !lexer.modes.is_empty()
        && lexer.modes.iter().all(|mode| is_state(mode.start))
        && lexer.actions.iter().all(|action| {
            let kind_exists = match action.outcome {
                Outcome::Token { kind, .. } => (1..grammar.tokens.len()).contains(&kind.into()),
                _ => true,
            };
            let mode_exists = match action.mode {
                ModeChange::Enter(mode) | ModeChange::Push(mode) => {
                    usize::from(mode) < lexer.modes.len()
                }
                _ => true,
            };
            kind_exists && mode_exists
        })
}
