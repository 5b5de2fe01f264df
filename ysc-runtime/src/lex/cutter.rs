//! Cuts text into tokens and skips with one table lookup for each byte.
//!
//! The byte that ends a match also gives the first state of the next. The table stops at whatever needs more: backing
//! up, a change of mode, a token of several matches, an error, a character to decode, and the end of the text.

use super::ByteDfa;
use crate::tables::{DEAD, Lexer, ModeChange, Outcome};

/// The state in which the table gives up.
pub(super) const STOP: u32 = 0;
/// In a cell: the match has ended before this byte, and the state is that of the next.
const CUT: u32 = 1 << 31;

/// No token is of this kind. In place of a kind and a tag, it means a skip or a reason to stop.
const NO_KIND: u16 = u16::MAX;
const SKIP: u32 = NO_KIND as u32;
const OTHER: u32 = SKIP | 1 << 16;

/// The table of one mode. A state is the index of its row, whose first cell says what it accepts.
pub(crate) struct Cutter {
    columns: [u8; 256],
    /// Any row is followed by enough cells for any column, so that a byte needs no check.
    cells: Vec<u32>,
    start: u32,
}

/// A match that needs nothing but the table.
pub(super) struct Cut {
    /// A kind and a tag, unless it is skipped.
    pub(super) token: Option<(u16, u16)>,
    pub(super) end: usize,
    /// The state after the first byte of the next match.
    pub(super) next: u32,
}

impl Cutter {
    /// One that stops at once.
    pub(super) fn idle() -> Cutter {
        Cutter { columns: [0; 256], cells: Vec::new(), start: STOP }
    }

    pub(super) fn new(lexer: &Lexer, dfa: &ByteDfa, start: u16) -> Cutter {
        // After the first cell come the later bytes of a longer character, its first byte, and the classes of ASCII.
        let mut classes = Vec::new();
        let columns = std::array::from_fn(|byte| match byte {
            ..0x80 => 3 + number(&mut classes, dfa.class(lexer, byte as u8 as char)) as u8,
            0x80..0xc0 => 1,
            _ => 2,
        });
        let width = 3 + classes.len();
        let targets = |state: u16| {
            let ascii = classes.iter().map(move |&class| Some(lexer.step(state, class)));
            std::iter::once(dfa.wide_target(state)).chain(ascii)
        };
        let (mut states, mut rows) = (Vec::new(), vec![STOP; lexer.states.len()]);
        let mut row_of = |states: &mut Vec<u16>, state: Option<u16>| {
            let Some(state) = state.filter(|&state| state != DEAD) else { return STOP };
            if rows[state as usize] == STOP {
                states.push(state);
                rows[state as usize] = (states.len() * width) as u32;
            }
            rows[state as usize]
        };
        let restarts: Vec<u32> = targets(start).map(|to| CUT | row_of(&mut states, to)).collect();
        let start = row_of(&mut states, Some(start));
        let mut cells = vec![CUT | STOP; width];
        cells[0] = OTHER;
        while let Some(&state) = states.get(cells.len() / width - 1) {
            cells.push(match lexer.accept(state).map(|action| (action.outcome, action.mode)) {
                Some((Outcome::Token { kind, tag }, ModeChange::Stay)) => {
                    u32::from(kind) | u32::from(tag) << 16
                }
                Some((Outcome::Skip, ModeChange::Stay)) => SKIP,
                _ => OTHER,
            });
            cells.push(row_of(&mut states, Some(state)));
            cells.extend(targets(state).zip(&restarts).map(|(to, &restart)| match to {
                Some(DEAD) => restart,
                to => row_of(&mut states, to),
            }));
        }
        cells.resize(cells.len() + 256, STOP);
        Cutter { columns, cells, start }
    }

    /// Its number of cells.
    pub(super) fn size(&self) -> usize {
        self.cells.len()
    }

    /// The state after the first byte of a match.
    pub(super) fn first(&self, byte: u8) -> u32 {
        self.row(self.start).map_or(STOP, |row| self.step(row, byte) & !CUT)
    }

    /// The match that begins at `start`, and is in `state` after that byte.
    #[inline(always)]
    pub(super) fn cut(&self, bytes: &[u8], start: usize, mut state: u32) -> Option<Cut> {
        let mut rest = bytes.get(start + 1..)?.iter();
        loop {
            let row = self.row(state)?;
            // The loads of this loop do not wait for each other, which makes names, spaces and strings quick.
            let next = loop {
                let next = self.step(row, *rest.next()?);
                if next != state {
                    break next;
                }
            };
            if next & CUT != 0 {
                let (kind, tag) = (row[0] as u16, (row[0] >> 16) as u16);
                let end = bytes.len() - rest.len() - 1;
                let token = (kind != NO_KIND).then_some((kind, tag));
                return (token.is_some() || row[0] == SKIP).then_some(Cut {
                    token,
                    end,
                    next: next & !CUT,
                });
            }
            state = next;
        }
    }

    #[inline(always)]
    fn row(&self, state: u32) -> Option<&[u32; 256]> {
        self.cells.get(state as usize..state as usize + 256)?.first_chunk()
    }

    #[inline(always)]
    fn step(&self, row: &[u32; 256], byte: u8) -> u32 {
        row[usize::from(self.columns[usize::from(byte)])]
    }
}

/// The index of an item, which is added if it is new.
fn number(items: &mut Vec<u16>, item: u16) -> usize {
    items.iter().position(|&known| known == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}
