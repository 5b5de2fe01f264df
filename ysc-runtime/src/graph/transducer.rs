//! A lexer's tables as a transducer, with exact longest match.
//!
//! As in `lexing`, a cut leaves its DFA state *pending*, and a path dies if a pending state accepts later. Whether a
//! piece is a token or is skipped is guessed at its start. So each text has exactly one accepting path.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use ysc_automata::{CharSet, Label, Output, StateId, Transducer};

use super::lookahead::class_ranges;
use crate::digraph::Digraph;
use crate::limits::Budget;
use crate::tables::{DEAD, INVALID, LexAction, Lexer, ModeChange, Outcome};
use crate::{LimitError, Parser};

impl Parser<'_> {
    /// The lexer as a transducer. It copies the text of each token and then writes a mark, the
    /// [index](crate::TokenKind::index) of its kind. Skipped text is dropped.
    ///
    /// No finite transducer can count without bound, so it accepts only the texts that never have more than `nesting`
    /// modes suspended. A lexer that pushes no mode needs 0. The parser does not use this, and has no such limit.
    pub fn lexer_transducer(self, nesting: usize) -> Result<Transducer, LimitError> {
        let lexer = self.language.tables().lexer.as_ref().ok_or(LimitError::NoLexer)?;
        let mut ranges = vec![Vec::new(); lexer.class_count];
        class_ranges(lexer, &CharSet::all()).for_each(|(class, r)| ranges[class as usize].push(r));
        let mut transducer = Transducer::new();
        let last = transducer.add_state();
        transducer.accept(last);
        let first = State {
            phase: Phase::Between,
            is_skipped: false,
            has_ended: false,
            modes: SmallVec::from_slice(&[0]),
            pending: SmallVec::new(),
        };
        let mut builder = Builder {
            lexer,
            nesting,
            ranges,
            may_skip: may_skip(lexer),
            budget: self.limits.work(0),
            ids: FxHashMap::from_iter([(first.clone(), transducer.start())]),
            unexplored: vec![(first, transducer.start())],
            transducer,
            last,
        };
        while let Some((state, id)) = builder.unexplored.pop() {
            builder.read(&state, id)?;
            builder.cut_or_end(&state, id)?;
        }
        Ok(builder.transducer)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    Between,
    /// Between two matches of one piece.
    Kept,
    Matching(u16),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    phase: Phase,
    /// The guess for the present piece.
    is_skipped: bool,
    /// A rule has matched `eof`.
    has_ended: bool,
    /// The current mode is the last.
    modes: SmallVec<[u16; 4]>,
    pending: SmallVec<[u16; 4]>,
}

struct Builder<'l> {
    lexer: &'l Lexer,
    nesting: usize,
    /// By class.
    ranges: Vec<Vec<RangeInclusive<char>>>,
    may_skip: Vec<bool>,
    budget: Budget,
    ids: FxHashMap<State, StateId>,
    unexplored: Vec<(State, StateId)>,
    transducer: Transducer,
    last: StateId,
}

impl Builder<'_> {
    fn read(&mut self, state: &State, id: StateId) -> Result<(), LimitError> {
        let lexer = self.lexer;
        let (from, guesses) = match state.phase {
            _ if state.has_ended => return Ok(()),
            Phase::Between => (lexer.modes[mode(state) as usize].start, &[false, true][..]),
            Phase::Kept => (lexer.modes[mode(state) as usize].start, &[state.is_skipped][..]),
            Phase::Matching(from) => (from, &[state.is_skipped][..]),
        };
        self.budget.spend(lexer.class_count * (1 + state.pending.len()))?;
        let mut classes: BTreeMap<(u16, SmallVec<[u16; 4]>), Vec<u16>> = BTreeMap::new();
        for class in (0..lexer.class_count).map(|class| class as u16) {
            let to = lexer.step(from, class);
            let pending = state.pending.iter().map(|&pending| lexer.step(pending, class));
            let mut pending: SmallVec<_> = pending.filter(|&pending| pending != DEAD).collect();
            if to != DEAD
                && pending.iter().all(|&other| other != to && lexer.accept(other).is_none())
            {
                pending.sort_unstable();
                pending.dedup();
                classes.entry((to, pending)).or_default().push(class);
            }
        }
        for ((to, pending), classes) in classes {
            let set = CharSet::new(classes.iter().flat_map(|&c| self.ranges[c as usize].clone()));
            for &is_skipped in guesses {
                if is_skipped && !self.may_skip[to as usize] {
                    continue;
                }
                self.budget.spend(4 + set.ranges().len())?;
                let (phase, pending) = (Phase::Matching(to), pending.clone());
                let next = self.state(State { phase, is_skipped, pending, ..state.clone() })?;
                let output = if is_skipped { Output::Empty } else { Output::Copy };
                self.transducer.add_edge(id, next, Label::Set(&set), output);
            }
        }
        Ok(())
    }

    fn cut_or_end(&mut self, state: &State, id: StateId) -> Result<(), LimitError> {
        let lexer = self.lexer;
        let may_end = state.pending.iter().all(|&pending| lexer.at_end(pending).is_none());
        let Phase::Matching(matched) = state.phase else {
            let outcome = lexer.outcome_at_end(mode(state), state.phase == Phase::Kept);
            let fits = state.phase == Phase::Between || fits_guess(state, outcome);
            if may_end && fits {
                self.transducer.add_edge(id, self.last, Label::Empty, output(outcome));
            }
            return Ok(());
        };
        if let Some(action) = lexer.accept(matched) {
            let mut next = state.clone();
            let goes_on = |class| lexer.step(matched, class as u16) != DEAD;
            if lexer.at_end(matched).is_some() || (0..lexer.class_count).any(goes_on) {
                next.pending.insert(next.pending.partition_point(|&p| p < matched), matched);
            }
            self.cut(id, action, next)?;
        }
        if let Some(action) = lexer.at_end(matched).filter(|_| may_end) {
            self.cut(
                id,
                action,
                State { has_ended: true, pending: SmallVec::new(), ..state.clone() },
            )?;
        }
        Ok(())
    }

    fn cut(&mut self, id: StateId, action: LexAction, mut next: State) -> Result<(), LimitError> {
        match action.mode {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => next.modes.push(mode),
            ModeChange::Pop if next.modes.len() > 1 => next.modes.truncate(next.modes.len() - 1),
            ModeChange::Pop => next.modes[0] = 0,
            ModeChange::Enter(mode) => {
                next.modes.pop();
                next.modes.push(mode);
            }
        }
        if next.modes.len() - 1 > self.nesting || !fits_guess(&next, action.outcome) {
            return Ok(());
        }
        let next = self.state(match action.outcome {
            Outcome::More => State { phase: Phase::Kept, ..next },
            _ => State { phase: Phase::Between, is_skipped: false, ..next },
        })?;
        self.transducer.add_edge(id, next, Label::Empty, output(action.outcome));
        Ok(())
    }

    fn state(&mut self, state: State) -> Result<StateId, LimitError> {
        self.budget.spend(16 + state.modes.len() + state.pending.len())?;
        Ok(*self.ids.entry(state).or_insert_with_key(|state| {
            let id = self.transducer.add_state();
            self.unexplored.push((state.clone(), id));
            id
        }))
    }
}

fn mode(state: &State) -> u16 {
    state.modes.last().copied().unwrap_or(0)
}

fn fits_guess(state: &State, outcome: Outcome) -> bool {
    outcome == Outcome::More || state.is_skipped == (outcome == Outcome::Skip)
}

fn output(outcome: Outcome) -> Output<'static> {
    match outcome {
        Outcome::Token { kind, .. } => Output::Mark(kind.into()),
        Outcome::Invalid => Output::Mark(INVALID),
        Outcome::Skip | Outcome::More => Output::Empty,
    }
}

/// By DFA state, whether its match may still be skipped, or be kept for a later match to decide.
fn may_skip(lexer: &Lexer) -> Vec<bool> {
    let rows = (0..).zip(lexer.transitions.chunks(lexer.class_count));
    let sources = rows.flat_map(|(from, row)| row.iter().map(move |&to| (u32::from(to), from)));
    let skips = (0..lexer.states.len() as u32).filter(|&state| {
        let actions = [lexer.accept(state as u16), lexer.at_end(state as u16)];
        actions
            .iter()
            .flatten()
            .any(|action| matches!(action.outcome, Outcome::Skip | Outcome::More))
    });
    Digraph::new(lexer.states.len(), sources).flood(skips.collect())
}
