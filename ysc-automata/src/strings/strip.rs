//! Takes text off the ends of values. Each transducer works on the start of a value, and the end
//! is reached by turning the values round, so that nothing has to guess where the end begins.

use std::collections::BTreeMap;

use crate::draft::{Draft, START};
use crate::limit::{Budget, ITEM_STEPS};
use crate::{Automaton, CharSet, Label, Origin, Output, SizeError, SizeLimit, StateId, Transducer};

impl Automaton {
    /// Each value without the characters of `chars` at its start.
    ///
    /// A hole stays, and trimming goes on behind it, since it may be empty.
    pub fn trim_start_matches(
        &self,
        chars: &CharSet,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        trimmer(chars).apply_within(self, &mut limit.budget("trimming", self.size()))
    }

    /// Each value without the characters of `chars` at its end.
    ///
    /// A hole stays, and trimming goes on before it, since it may be empty.
    pub fn trim_end_matches(
        &self,
        chars: &CharSet,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        apply_backwards(&trimmer(chars), self, &mut limit.budget("trimming", self.size()))
    }

    /// Each value without the characters of `chars` at either end.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, CharSet, SizeLimit};
    /// let list = Automaton::from_notation(r#"" " ("a, ")+"#)?;
    /// let trimmed = list.trim_matches(&", ".chars().collect(), SizeLimit::default())?;
    /// assert!(trimmed.contains("a, a"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trim_matches(&self, chars: &CharSet, limit: SizeLimit) -> Result<Automaton, SizeError> {
        let (trimmer, budget) = (trimmer(chars), &mut limit.budget("trimming", self.size()));
        apply_backwards(&trimmer, &trimmer.apply_within(self, budget)?, budget)
    }

    /// Each value without `prefix`, if it starts with that, and otherwise as it is.
    ///
    /// If a hole leaves that open, the text that could belong to the prefix becomes part of it.
    pub fn strip_prefix(&self, prefix: &str, limit: SizeLimit) -> Result<Automaton, SizeError> {
        let budget = &mut limit.budget("stripping a prefix", self.size() + prefix.len());
        stripper(prefix.chars().collect(), budget)?.apply_within(self, budget)
    }

    /// Each value without `suffix`, if it ends with that, and otherwise as it is.
    ///
    /// If a hole leaves that open, the text that could belong to the suffix becomes part of it.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let filter = Automaton::from_notation(r#""WHERE " ("a AND ")*"#)?;
    /// let stripped = filter.strip_suffix(" AND ", SizeLimit::default())?;
    /// assert!(stripped.contains("WHERE a AND a") && stripped.contains("WHERE "));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn strip_suffix(&self, suffix: &str, limit: SizeLimit) -> Result<Automaton, SizeError> {
        let budget = &mut limit.budget("stripping a suffix", self.size() + suffix.len());
        apply_backwards(&stripper(suffix.chars().rev().collect(), budget)?, self, budget)
    }
}

fn apply_backwards(
    transducer: &Transducer,
    input: &Automaton,
    budget: &mut Budget,
) -> Result<Automaton, SizeError> {
    let output = transducer.apply_within(&mirrored(input, budget)?, budget)?;
    Ok(mirrored(&output, budget)?.compact())
}

/// The values backwards. Origins are mirrored too, so a run still stands in its origin byte for
/// byte, and mirroring once more restores them.
fn mirrored(automaton: &Automaton, budget: &mut Budget) -> Result<Automaton, SizeError> {
    let mut draft = Draft::new(budget);
    let first = draft.add_states(automaton.state_count())?;
    let renamed = |state: StateId| StateId(first.0 + state.0);
    draft.accept(first);
    for end in automaton.states().filter(|&state| automaton.is_accepting(state)) {
        draft.bridge(START, renamed(end), None)?;
    }
    let mut backwards = String::new();
    for edge in automaton.all_edges() {
        let mut label = edge.label;
        if let Label::Text(run) = label {
            backwards.clear();
            backwards.extend(run.chars().rev());
            label = Label::Text(&backwards);
        }
        let origin = Origin { start: !edge.origin.end, end: !edge.origin.start, ..edge.origin };
        draft.add_edge(renamed(edge.to), renamed(edge.from), label, origin)?;
    }
    Ok(draft.build())
}

/// Adds a state that copies all that is left.
pub(super) fn add_copier(transducer: &mut Transducer) -> StateId {
    let state = transducer.add_state();
    transducer.accept(state);
    transducer.add_edge(state, state, Label::Set(&CharSet::all()), Output::Copy);
    transducer.add_edge(state, state, Label::Hole, Output::Copy);
    state
}

fn trimmer(chars: &CharSet) -> Transducer {
    let mut trimmer = Transducer::new();
    let rest = add_copier(&mut trimmer);
    trimmer.accept(START);
    trimmer.add_edge(START, START, Label::Set(chars), Output::Empty);
    trimmer.add_edge(START, START, Label::Hole, Output::Copy);
    trimmer.add_edge(START, rest, Label::Set(&chars.complement()), Output::Copy);
    trimmer
}

/// Guesses at the start whether the prefix will be dropped. It is built from the prefix's end, with
/// three states before each character.
fn stripper(prefix: Vec<char>, budget: &mut Budget) -> Result<Transducer, SizeError> {
    let mut stripper = Transducer::new();
    let rest = add_copier(&mut stripper);
    let (mut dropping, mut keeping, mut after_hole) = (rest, None, rest);
    // Behind a hole, any character further on in the prefix may be the next. Taking it for its
    // nearest copy leaves the most of the prefix, and so covers the other copies.
    let mut nearest = BTreeMap::new();
    for &c in prefix.iter().rev() {
        nearest.insert(c, after_hole);
        budget.spend((ITEM_STEPS + 2) * (nearest.len() + 9))?;
        after_hole = stripper.add_state();
        stripper.accept(after_hole);
        stripper.add_edge(after_hole, after_hole, Label::Hole, Output::Copy);
        for (&c, &next) in &nearest {
            stripper.add_edge(after_hole, next, Label::Set(&CharSet::new([c..=c])), Output::Empty);
        }
        let foreign = nearest.keys().copied().collect::<CharSet>().complement();
        stripper.add_edge(after_hole, rest, Label::Set(&foreign), Output::Copy);

        let expected = CharSet::new([c..=c]);
        let state = stripper.add_state();
        stripper.add_edge(state, dropping, Label::Set(&expected), Output::Empty);
        stripper.add_edge(state, after_hole, Label::Hole, Output::Copy);
        dropping = state;

        let state = stripper.add_state();
        stripper.accept(state);
        stripper.add_edge(state, rest, Label::Set(&expected.complement()), Output::Copy);
        if let Some(next) = keeping.replace(state) {
            stripper.add_edge(state, next, Label::Set(&expected), Output::Copy);
        }
    }
    for first in keeping.into_iter().chain([dropping]) {
        stripper.add_edge(START, first, Label::Empty, Output::Empty);
    }
    Ok(stripper)
}
