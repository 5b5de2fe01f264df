//! The tables as bytes: a signature, the format version, the fields in order, and a checksum.
//!
//! Numbers are LEB128, and a list is its length and its elements. A release that changes the order or the meaning
//! of a field raises [`VERSION`] and goes on reading the earlier ones.

use super::{
    Grammar, Item, LexAction, Lexer, LexerState, Mode, ModeChange, Outcome, Parser, ParserState,
    Production, Reduction, Rule, Tables, TablesError, Token,
};

const SIGNATURE: &[u8] = b"ysc-tables\0";
const VERSION: u32 = 1;
/// More than any lexer within the generator's limits has.
const MAX_LEXER_CELLS: usize = 1 << 28;

pub(crate) fn encode(tables: &Tables) -> Vec<u8> {
    let mut bytes = SIGNATURE.to_vec();
    VERSION.put(&mut bytes);
    tables.put(&mut bytes);
    bytes.extend(checksum(&bytes).to_le_bytes());
    bytes
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Tables, TablesError> {
    let mut rest = bytes.strip_prefix(SIGNATURE).ok_or(TablesError::NotTables)?;
    match u32::take(&mut rest).ok_or(TablesError::Damaged)? {
        VERSION => {}
        version => return Err(TablesError::UnknownVersion(version)),
    }
    let (mut fields, sum) = rest.split_last_chunk().ok_or(TablesError::Damaged)?;
    if checksum(&bytes[..bytes.len() - sum.len()]) != u64::from_le_bytes(*sum) {
        return Err(TablesError::Damaged);
    }
    Tables::take(&mut fields).filter(|_| fields.is_empty()).ok_or(TablesError::Damaged)
}

/// FNV-1a.
fn checksum(bytes: &[u8]) -> u64 {
    let mut sum = 0xcbf2_9ce4_8422_2325_u64;
    for &byte in bytes {
        sum = (sum ^ byte as u64).wrapping_mul(0x100_0000_01b3);
    }
    sum
}

trait Wire: Sized {
    fn put(&self, out: &mut Vec<u8>);
    fn take(input: &mut &[u8]) -> Option<Self>;
}

impl Wire for u64 {
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn take(input: &mut &[u8]) -> Option<u64> {
        let (mut value, mut shift) = (0, 0);
        while let ([byte, rest @ ..], ..64) = (*input, shift) {
            *input = rest;
            value |= (*byte as u64 & 0x7f) << shift;
            if *byte < 0x80 {
                return Some(value);
            }
            shift += 7;
        }
        None
    }
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Wire for $number {
            fn put(&self, out: &mut Vec<u8>) {
                (*self as u64).put(out);
            }

            fn take(input: &mut &[u8]) -> Option<Self> {
                u64::take(input)?.try_into().ok()
            }
        }
    )*};
}

numbers!(u16, u32, usize);

impl Wire for bool {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(*self as u8);
    }

    fn take(input: &mut &[u8]) -> Option<bool> {
        Some(u64::take(input)? != 0)
    }
}

impl Wire for String {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        out.extend(self.as_bytes());
    }

    fn take(input: &mut &[u8]) -> Option<String> {
        let length = usize::take(input)?;
        String::from_utf8(input.split_off(..length)?.to_vec()).ok()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_some().put(out);
        if let Some(value) = self {
            value.put(out);
        }
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        Some(if bool::take(input)? { Some(T::take(input)?) } else { None })
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        for element in self {
            element.put(out);
        }
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        let length = usize::take(input).filter(|&length| length <= input.len())?;
        let mut elements = Vec::with_capacity(length);
        while elements.len() < length {
            elements.push(T::take(input)?);
        }
        Some(elements)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, out: &mut Vec<u8>) {
        self.0.put(out);
        self.1.put(out);
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        Some((A::take(input)?, B::take(input)?))
    }
}

macro_rules! records {
    ($($record:ident { $($field:ident),* })*) => {$(
        impl Wire for $record {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }

            fn take(input: &mut &[u8]) -> Option<Self> {
                Some($record { $($field: Wire::take(input)?),* })
            }
        }
    )*};
}

records! {
    Tables { grammar, parser, lexer }
    Grammar { tokens, rules, productions, starts, recovery }
    Token { name, label }
    Rule { name, label, hidden, skimmed, reserved }
    Production { rule, symbols, preferred }
    Parser { states, sets, usual_targets, deterministic, pruned }
    ParserState { usual, transitions, reductions, kernel, accepts }
    Item { production, dot }
    Reduction { item, lookaheads, direct }
    LexerState { accept, at_end }
    Mode { name, start }
}

impl Wire for LexAction {
    fn put(&self, out: &mut Vec<u8>) {
        let outcome: (u16, (u16, u16)) = match self.outcome {
            Outcome::Token { kind, tag } => (0, (kind, tag)),
            Outcome::Skip => (1, (0, 0)),
            Outcome::More => (2, (0, 0)),
            Outcome::Invalid => (3, (0, 0)),
        };
        let mode: (u16, u16) = match self.mode {
            ModeChange::Stay => (0, 0),
            ModeChange::Enter(mode) => (1, mode),
            ModeChange::Push(mode) => (2, mode),
            ModeChange::Pop => (3, 0),
        };
        (outcome, mode).put(out);
    }

    fn take(input: &mut &[u8]) -> Option<LexAction> {
        let outcome = match Wire::take(input)? {
            (0_u16, (kind, tag)) => Outcome::Token { kind, tag },
            (1, _) => Outcome::Skip,
            (2, _) => Outcome::More,
            (3, _) => Outcome::Invalid,
            _ => return None,
        };
        let mode = match Wire::take(input)? {
            (0_u16, _) => ModeChange::Stay,
            (1, mode) => ModeChange::Enter(mode),
            (2, mode) => ModeChange::Push(mode),
            (3, _) => ModeChange::Pop,
            _ => return None,
        };
        Some(LexAction { outcome, mode })
    }
}

/// The transitions are stored as runs of equal targets.
impl Wire for Lexer {
    fn put(&self, out: &mut Vec<u8>) {
        self.class_starts.put(out);
        self.class_count.put(out);
        let runs = self.transitions.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
        runs.collect::<Vec<_>>().put(out);
        self.states.put(out);
        self.actions.put(out);
        self.modes.put(out);
    }

    fn take(input: &mut &[u8]) -> Option<Lexer> {
        let (class_starts, class_count) = Wire::take(input)?;
        let mut transitions = Vec::new();
        for (target, length) in Vec::<(u16, usize)>::take(input)? {
            let end =
                length.checked_add(transitions.len()).filter(|&end| end <= MAX_LEXER_CELLS)?;
            transitions.resize(end, target);
        }
        let (states, (actions, modes)) = Wire::take(input)?;
        Some(Lexer { class_starts, class_count, transitions, states, actions, modes })
    }
}
