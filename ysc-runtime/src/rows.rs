//! The parse table as dense rows. A row is filled when its state is first entered, so a large grammar loads quickly.

use std::sync::OnceLock;

use crate::TokenKind;
use crate::tables::{END, Item, Reduction, Symbol, Tables};

/// What a plain LR loop may do for one lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Nothing: a syntax error.
    Error,
    /// Only shift, to this state.
    Shift(u32),
    /// Only reduce this production.
    Reduce(u32),
    /// It needs the general parser. In deterministic tables this happens only where the input is accepted.
    General,
}

// The two lowest bits of a cell say what it is. A test for each is quicker than a jump on both.
const ERROR: u32 = 0;
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
/// Each cell above this with neither bit is general too. It holds two more than the target of its shift.
const GENERAL: u32 = 4;

/// The cells of one state, by symbol, and then its number.
#[derive(Clone, Copy, Debug)]
pub struct Row<'l>(&'l [u32]);

impl Row<'_> {
    #[inline]
    pub(crate) fn state(self) -> u32 {
        self.0[self.0.len() - 1]
    }

    #[inline]
    pub(crate) fn is(self, other: Row<'_>) -> bool {
        self.0.as_ptr() == other.0.as_ptr()
    }

    /// The action for a lookahead.
    #[inline(always)]
    pub fn action(self, kind: TokenKind) -> Action {
        let cell = self.0[kind.0 as usize];
        if cell & SHIFT != 0 {
            Action::Shift(cell >> 2)
        } else if cell & REDUCE != 0 {
            Action::Reduce(cell >> 2)
        } else {
            std::hint::cold_path();
            if cell == ERROR { Action::Error } else { Action::General }
        }
    }

    /// The state after the symbol of a rule that this state expects.
    #[inline(always)]
    pub fn goto(self, symbol: Symbol) -> u32 {
        self.0[symbol as usize] >> 2
    }

    /// The state after a token, if shifting is among the choices.
    #[inline]
    pub fn shift(self, kind: TokenKind) -> Option<u32> {
        let cell = self.0[kind.0 as usize];
        match cell & 3 {
            SHIFT => Some(cell >> 2),
            REDUCE => None,
            _ => (cell >> 2).checked_sub(2),
        }
    }
}

/// What reducing a production does to the stack.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The number of symbols that it pops.
    pub length: u32,
    /// The symbol that it pushes.
    pub symbol: Symbol,
}

pub(crate) struct Rows {
    rows: Vec<OnceLock<Box<[u32]>>>,
    shapes: Vec<Shape>,
    shortcuts: bool,
}

impl Rows {
    pub(crate) fn new(tables: &Tables) -> Rows {
        let shapes = tables.grammar.productions.iter().map(|production| Shape {
            length: production.symbols.len() as u32,
            symbol: tables.grammar.rule_symbol(production.rule),
        });
        Rows {
            rows: vec![OnceLock::new(); tables.parser.states.len()],
            shapes: shapes.collect(),
            shortcuts: false,
        }
    }

    /// In these rows a transition passes over each state that can only reduce the one symbol that led to it.
    pub(crate) fn with_shortcuts(tables: &Tables) -> Rows {
        Rows { shortcuts: true, ..Rows::new(tables) }
    }

    #[inline]
    pub(crate) fn reader<'l>(&'l self, tables: &'l Tables) -> RowReader<'l> {
        RowReader { rows: &self.rows, shapes: &self.shapes, tables, shortcuts: self.shortcuts }
    }
}

/// Looks up actions and gotos in constant time. A parse of start rule `i` begins in state `i`.
#[derive(Clone, Copy, Debug)]
pub struct RowReader<'l> {
    rows: &'l [OnceLock<Box<[u32]>>],
    shapes: &'l [Shape],
    tables: &'l Tables,
    shortcuts: bool,
}

impl<'l> RowReader<'l> {
    /// The row of a state.
    #[inline(always)]
    pub fn row(self, state: u32) -> Row<'l> {
        let row = &self.rows[state as usize];
        match row.get() {
            Some(cells) => Row(cells),
            None => Row(first_use(row, self.tables, state, self.shortcuts)),
        }
    }

    /// The shape of a production.
    #[inline(always)]
    pub fn shape(self, production: u32) -> Shape {
        self.shapes[production as usize]
    }

    /// The full and right-nulled reductions for a lookahead.
    #[inline]
    pub fn reductions(self, state: u32, kind: TokenKind) -> impl Iterator<Item = &'l Reduction> {
        let parser = &self.tables.parser;
        parser.states[state as usize].reductions.iter().filter(move |reduction| {
            let word = parser.sets[reduction.lookaheads as usize].get(kind.index() / 64);
            word.is_some_and(|word| word >> (kind.0 % 64) & 1 != 0)
        })
    }

    /// Whether the input may end in `state`, and `kind` is that end.
    #[inline]
    pub fn accepts(self, state: u32, kind: TokenKind) -> bool {
        kind == TokenKind::END && self.tables.parser.states[state as usize].accepts
    }
}

#[cold]
#[inline(never)]
fn first_use<'l>(
    row: &'l OnceLock<Box<[u32]>>,
    tables: &Tables,
    state: u32,
    shortcuts: bool,
) -> &'l [u32] {
    row.get_or_init(|| fill(tables, state, shortcuts))
}

fn fill(tables: &Tables, number: u32, shortcuts: bool) -> Box<[u32]> {
    let Tables { grammar, parser, .. } = tables;
    let state = &parser.states[number as usize];
    let mut cells = vec![ERROR; grammar.symbol_count() + 1];
    for symbol in members(&parser.sets[state.usual as usize]) {
        cells[symbol] = parser.usual_targets[symbol] << 2 | SHIFT;
    }
    for &(symbol, target) in &state.transitions {
        cells[symbol as usize] = target << 2 | SHIFT;
    }
    if shortcuts {
        take_shortcuts(tables, &mut cells);
    }
    cells[END as usize] = if state.accepts { GENERAL } else { ERROR };
    for Reduction { item, lookaheads, direct } in &state.reductions {
        if item.dot as usize != grammar.productions[item.production as usize].symbols.len() {
            continue;
        }
        for kind in members(&parser.sets[*lookaheads as usize]) {
            cells[kind] = match cells[kind] {
                ERROR if *direct => item.production << 2 | REDUCE,
                cell if cell == ERROR || cell & REDUCE != 0 => GENERAL,
                cell if cell & SHIFT != 0 => ((cell >> 2) + 2) << 2,
                cell => cell,
            };
        }
    }
    cells[grammar.symbol_count()] = number;
    cells.into()
}

/// Such a reduction ignores the lookahead. If that is wrong, no later state shifts it either.
fn take_shortcuts(tables: &Tables, cells: &mut [u32]) {
    let Tables { grammar, parser, .. } = tables;
    let renamed = |cell: u32| {
        let state = parser.states.get(cell as usize >> 2).filter(|_| cell != ERROR)?;
        let [Item { production, dot: 1 }] = state.kernel[..] else { return None };
        let production = &grammar.productions[production as usize];
        let is_direct = state.reductions.iter().all(|reduction| reduction.direct);
        (production.symbols.len() == 1 && !state.accepts && is_direct)
            .then(|| grammar.rule_symbol(production.rule))
    };
    let mut chain = Vec::new();
    for mut symbol in 0..cells.len() {
        while let Some(rule) = renamed(cells[symbol]).filter(|_| chain.len() < cells.len()) {
            chain.push(symbol);
            symbol = rule as usize;
        }
        chain.drain(..).for_each(|passed| cells[passed] = cells[symbol]);
    }
}

fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let nonzero = |word: u64| (word != 0).then_some(word);
        std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
            .map(move |word| index * 64 + word.trailing_zeros() as usize)
    })
}
