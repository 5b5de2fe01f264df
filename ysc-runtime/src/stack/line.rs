//! The general parser on a line of tokens, taken one at a time.

use smallvec::{SmallVec, smallvec};

use super::{BOTTOM, Machine, Mode, Top};
use crate::errors::{Expectation, describe};
use crate::forest::{NodeId, Nodes};
use crate::limits::Budget;
use crate::{Language, LimitError, Limits, TokenKind};

/// The stacks of a [`TokenParser`] between two tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tops(pub(crate) SmallVec<[Top; 2]>);

/// Takes tokens one at a time. A token that it refuses leaves it as it was.
#[derive(Clone)]
pub struct TokenParser<'l> {
    pub(crate) machine: Machine<'l>,
    pub(crate) tops: Tops,
}

impl<'l> TokenParser<'l> {
    /// A parser for the start rule with the index `start`. It builds a forest.
    pub fn new(language: &'l Language, start: u32, limits: Limits) -> TokenParser<'l> {
        TokenParser::in_mode(language, start, Mode { forest: true, skim: true }, limits.work(0))
    }

    pub(crate) fn in_mode(language: &'l Language, start: u32, mode: Mode, budget: Budget) -> Self {
        let tops = Tops(smallvec![Top::start(start)]);
        TokenParser { machine: Machine::new(language, mode, budget), tops }
    }

    /// Reads a token if it can stand here. In the forest it is the leaf `index`, which is below 2^31.
    pub fn push(&mut self, kind: TokenKind, index: u32) -> Result<bool, LimitError> {
        self.machine.budget.extend(4);
        self.advance(kind, NodeId::leaf(index))
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, kind: TokenKind, node: NodeId) -> Result<bool, LimitError> {
        if self.machine.nodes.is_full() {
            return Err(LimitError::Size);
        }
        if let [top] = &mut self.tops.0[..] {
            match self.machine.run_alone(*top, kind) {
                Ok((below, state)) => {
                    *top = Top { state, below, node };
                    return Ok(true);
                }
                Err(top) => self.machine.run_level(&[top], kind)?,
            }
        } else {
            self.machine.run_level(&self.tops.0, kind)?;
        }
        if self.machine.shifts.is_empty() {
            return Ok(false);
        }
        self.tops.0.clear();
        self.tops.0.extend(self.machine.shifts.iter().map(|&(_, below, state)| Top {
            state,
            below,
            node,
        }));
        Ok(true)
    }

    /// Reads the end of the input, if it can stand here, and gives the root of the forest.
    pub fn finish(&mut self) -> Result<Option<NodeId>, LimitError> {
        self.advance(TokenKind::END, NodeId::NONE)?;
        Ok(self.machine.nodes.union(&self.machine.accepted))
    }

    /// The forest so far.
    pub fn nodes(&self) -> &Nodes {
        &self.machine.nodes
    }

    /// The forest.
    pub fn into_nodes(self) -> Nodes {
        self.machine.nodes
    }

    /// The present stacks, to come back to. They stay good for the life of this parser.
    pub fn save(&mut self) -> Tops {
        self.machine.gss.share();
        self.tops.clone()
    }

    /// Goes back to saved stacks.
    pub fn restore(&mut self, tops: &Tops) {
        self.tops.clone_from(tops);
    }

    /// Drops the top symbol of every stack, for error recovery. Does nothing and says no if all are empty.
    pub fn pop(&mut self) -> Result<bool, LimitError> {
        let mut below: Vec<_> = self.tops.0.iter().map(|top| top.below).collect();
        below.retain(|&vertex| vertex != BOTTOM);
        below.sort_unstable();
        below.dedup();
        let mut tops = SmallVec::new();
        for vertex in below {
            let before = tops.len();
            tops.extend(self.machine.tops_of(vertex));
            if tops.len() == before {
                tops.push(Top::start(self.machine.gss.state(vertex)));
            }
        }
        self.machine.budget.spend(tops.len())?;
        let popped = !tops.is_empty();
        if popped {
            self.tops = Tops(tops);
        }
        Ok(popped)
    }

    /// The states that would shift `kind`, or `None` if it cannot stand here.
    pub(crate) fn shifting_states(
        &mut self,
        kind: TokenKind,
    ) -> Result<Option<Vec<u32>>, LimitError> {
        let rows = self.machine.language.rows();
        if self
            .tops
            .0
            .iter()
            .all(|top| rows.row(top.state).action(kind) == crate::rows::Action::Error)
        {
            return Ok(None);
        }
        let machine = &mut self.machine;
        let (mark, mode, skimmed) = (machine.gss.mark(), machine.mode, machine.skimmed);
        machine.mode.forest = false;
        machine.gss.share();
        let states = match self.tops.0[..] {
            [top] => match machine.run_alone(top, kind) {
                Ok((vertex, _)) => Ok(Some(vec![machine.gss.state(vertex)])),
                Err(top) => try_level(machine, &[top], kind),
            },
            _ => try_level(machine, &self.tops.0, kind),
        };
        machine.gss.rewind(mark);
        (machine.mode, machine.skimmed) = (mode, skimmed);
        states
    }

    /// Whether a token, or the end, can stand here.
    pub fn can_take(&mut self, kind: TokenKind) -> Result<bool, LimitError> {
        Ok(self.shifting_states(kind)?.is_some())
    }

    /// Exactly what can stand here, but for the token `ERROR`.
    pub fn expectation(&mut self) -> Result<Expectation, LimitError> {
        let language = self.machine.language;
        let recovery = language.tables().grammar.recovery;
        let mut found = Vec::new();
        for kind in language.token_kinds().filter(|kind| Some(kind.0.into()) != recovery) {
            found.extend(self.shifting_states(kind)?.map(|states| (kind, states)));
        }
        Ok(describe(language, &found))
    }
}

fn try_level(
    machine: &mut Machine<'_>,
    tops: &[Top],
    kind: TokenKind,
) -> Result<Option<Vec<u32>>, LimitError> {
    machine.run_level(tops, kind)?;
    let states: Vec<u32> = machine.shifts.iter().map(|shift| machine.gss.state(shift.1)).collect();
    Ok((!states.is_empty() || !machine.accepted.is_empty()).then_some(states))
}
