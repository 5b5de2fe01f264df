//! Thompson's construction, with `eof` as one more symbol. The NFA is linear in the expanded patterns,
//! and each distinct set of characters is stored once.

use rustc_hash::FxHashMap;

use super::rules::{Rule, RuleId, Source};
use crate::Lexeme;
use crate::chars::{self, CharSet};
use crate::pattern::{Pattern, PatternId, Patterns};

/// An index into [`Nfa::states`].
pub(super) type StateId = u32;
/// An index into [`Nfa::sets`].
pub(super) type SetId = u32;

pub(super) enum State {
    Step(SetId, StateId),
    Eof(StateId),
    Fork(Vec<StateId>),
    Accept(RuleId),
}

#[derive(Default)]
pub(super) struct Nfa {
    pub states: Vec<State>,
    pub sets: Vec<CharSet>,
    /// For each mode, where each of its rules starts.
    pub starts: Vec<Vec<StateId>>,
}

impl Nfa {
    pub fn new(patterns: &Patterns, rules: &[Rule<'_>], mode_count: usize) -> Nfa {
        let nfa = Nfa { starts: vec![vec![]; mode_count], ..Nfa::default() };
        let mut builder = Builder { nfa, ..Builder::default() };
        for (id, rule) in (0..).zip(rules) {
            let accept = builder.add(State::Accept(id));
            let start = match rule.source {
                Source::Literal(literal) => builder.text(&literal.lexeme, accept),
                Source::Clause(clause) => builder.pattern(patterns, clause.pattern, accept),
                Source::CatchAll => builder.step(SetKey::Any, chars::any, accept),
            };
            builder.nfa.starts[rule.mode].push(start);
        }
        builder.nfa
    }
}

/// A name for a set that is cheaper to look up than its ranges.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SetKey {
    Char { c: char, ignore_case: bool },
    Pattern(PatternId),
    Any,
}

/// Builds from the end backwards: each method returns a state from which its match leads to `next`.
#[derive(Default)]
struct Builder {
    nfa: Nfa,
    by_key: FxHashMap<SetKey, SetId>,
    by_ranges: FxHashMap<Vec<(char, char)>, SetId>,
}

impl Builder {
    /// Recurses no deeper than the nesting limit, which [`Patterns`] has checked.
    fn pattern(&mut self, patterns: &Patterns, id: PatternId, next: StateId) -> StateId {
        match patterns.get(id) {
            Pattern::Text(lexeme) => self.text(lexeme, next),
            Pattern::Set(set) => self.step(SetKey::Pattern(id), || set.clone(), next),
            Pattern::Eof => self.add(State::Eof(next)),
            Pattern::Sequence(parts) => {
                parts.iter().rfold(next, |next, &part| self.pattern(patterns, part, next))
            }
            Pattern::Choice(options) => {
                let starts = options.iter().map(|&option| self.pattern(patterns, option, next));
                let fork = State::Fork(starts.collect());
                self.add(fork)
            }
            Pattern::Repeat(part, repetition) if repetition.many => {
                let again = self.add(State::Fork(vec![]));
                let once = self.pattern(patterns, *part, again);
                self.nfa.states[again as usize] = State::Fork(vec![once, next]);
                if repetition.optional { again } else { once }
            }
            Pattern::Repeat(part, _) => {
                let once = self.pattern(patterns, *part, next);
                self.add(State::Fork(vec![once, next]))
            }
        }
    }

    fn text(&mut self, &Lexeme { ref text, ignore_case }: &Lexeme, next: StateId) -> StateId {
        text.chars().rfold(next, |next, c| {
            self.step(SetKey::Char { c, ignore_case }, || chars::matched_by(c, ignore_case), next)
        })
    }

    fn step(&mut self, key: SetKey, set: impl FnOnce() -> CharSet, next: StateId) -> StateId {
        let id = *self.by_key.entry(key).or_insert_with(|| {
            let set = set();
            let ranges = set.iter().map(|range| (range.start(), range.end())).collect();
            *self.by_ranges.entry(ranges).or_insert_with(|| {
                self.nfa.sets.push(set);
                self.nfa.sets.len() as SetId - 1
            })
        });
        self.add(State::Step(id, next))
    }

    fn add(&mut self, state: State) -> StateId {
        self.nfa.states.push(state);
        self.nfa.states.len() as StateId - 1
    }
}
