//! Lays a DFA out as tables in which no two states, classes or actions are alike. The one exception:
//! a mode's start state is never shared with a state inside a token, as `eof` means more there.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use ysc_runtime::tables::{LexAction, Lexer, LexerState, Mode, Outcome};

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Winners};
use super::minimize;
use super::rules::Rule;
use crate::Spec;
use crate::limits::{self, Exceeded};

pub(super) fn minimal(
    spec: &Spec,
    rules: &[Rule<'_>],
    alphabet: &Alphabet,
    dfa: &Dfa,
) -> Result<Lexer, Exceeded> {
    let mut actions = Distinct::default();
    let state_of = |winners: &Winners| lexer_state(winners, rules, &mut actions);
    let states: Vec<LexerState> = dfa.winners.iter().map(state_of).collect();
    limits::STATES.check(actions.values.len())?;

    let mut colours = Distinct::default();
    let colour_of = |(&state, winners): (_, &Winners)| colours.number((state, winners.is_start));
    let colours = states.iter().zip(&dfa.winners).map(colour_of).collect();
    let blocks = minimize::blocks(&dfa.transitions, alphabet.class_count, colours);
    // Numbering by first member keeps the dead state first.
    let (merged_states, kept_states) = merge(blocks);

    let column = |class: usize| {
        let (table, merged) = (&dfa.transitions[..], &merged_states[..]);
        let mut column = Vec::with_capacity(kept_states.len());
        for &state in &kept_states {
            column.push(merged[table[state * alphabet.class_count + class] as usize]);
        }
        column
    };
    let columns: Vec<Vec<u16>> = (0..alphabet.class_count).map(column).collect();
    let (merged_classes, kept_classes) = merge(&columns);

    let class_count = kept_classes.len();
    let mut transitions = vec![0; kept_states.len() * class_count];
    for (new_class, &class) in kept_classes.iter().enumerate() {
        let (cells, mut cell) = (&mut transitions[..], new_class);
        for &target in &columns[class] {
            cells[cell] = target;
            cell += class_count;
        }
    }
    let stretch =
        |&(first, class): &(char, u16)| (first.into(), merged_classes[usize::from(class)]);
    let mut class_starts: Vec<(u32, u16)> = alphabet.stretches.iter().map(stretch).collect();
    class_starts.dedup_by_key(|&mut (_, class)| class);

    let modes = spec.modes.iter().enumerate().map(|(index, mode)| Mode {
        name: mode.name.clone(),
        start: merged_states[Dfa::start_of(index)],
    });
    Ok(Lexer {
        class_starts,
        class_count,
        transitions,
        states: kept_states.iter().map(|&state| states[state]).collect(),
        actions: actions.values,
        modes: modes.collect(),
    })
}

fn lexer_state(
    winners: &Winners,
    rules: &[Rule<'_>],
    actions: &mut Distinct<LexAction>,
) -> LexerState {
    let accept = winners.accept.map(|rule| rules[rule as usize].action);
    let at_end = winners.at_end.map(|rule| match &rules[rule as usize] {
        rule if rule.is_unused && winners.is_start => {
            LexAction { outcome: Outcome::Skip, ..rule.action }
        }
        rule => rule.action,
    });
    let mut number = |action: Option<LexAction>| Some(actions.number(action?) as u16);
    LexerState { accept: number(accept), at_end: number(at_end) }
}

/// Makes one of items that are equal: the new number of each item, and the first item of each number.
fn merge<T: Clone + Eq + Hash>(items: impl IntoIterator<Item = T>) -> (Vec<u16>, Vec<usize>) {
    let mut distinct = Distinct::default();
    let (mut numbers, mut firsts) = (vec![], vec![]);
    for (index, item) in items.into_iter().enumerate() {
        let number = distinct.number(item);
        if number == firsts.len() {
            firsts.push(index);
        }
        numbers.push(number as u16);
    }
    (numbers, firsts)
}

/// Numbers values in the order in which they are first seen.
struct Distinct<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T> Default for Distinct<T> {
    fn default() -> Self {
        Distinct { values: vec![], numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Distinct<T> {
    fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}
