//! Lists the correct values of a set that have no hole, each once and shortest first.
//!
//! The automaton lists its values in order, and the wrong ones are passed over. Where there are too many of those,
//! the rest is read from the forest, in which they cost nothing.

use rustc_hash::FxHashSet;
use ysc_automata::{Builder, Label, Values};

use super::spellings::{Batches, Spellings};
use crate::{Automaton, LimitError, Parser, Verdict};

/// The characters of wrong values that are passed over in search of one correct value.
const PATIENCE: usize = 20_000;

pub(super) struct Texts<'set> {
    parser: Parser<'static>,
    set: &'set Automaton,
    source: Source<'set>,
    /// What the automaton has given, which the forest has again.
    given: FxHashSet<String>,
}

enum Source<'set> {
    Automaton(Values<'set>),
    Forest(Batches<Result<String, LimitError>>),
    Failed,
}

impl<'set> Texts<'set> {
    pub fn new(parser: Parser<'static>, set: &'set Automaton) -> Self {
        Texts { parser, set, source: Source::Automaton(set.values()), given: FxHashSet::default() }
    }

    fn step(&mut self) -> Result<Option<String>, LimitError> {
        let mut wasted = 0;
        loop {
            match &mut self.source {
                Source::Automaton(_) if wasted > PATIENCE => {
                    self.source = Source::Forest(Batches::new());
                }
                Source::Automaton(values) => {
                    let Some(value) = values.next() else { return Ok(None) };
                    if let Some(text) = value.text()
                        && self.parser.check_text(&text)?.verdict != Verdict::Invalid
                    {
                        self.given.insert(text.clone());
                        return Ok(Some(text));
                    }
                    wasted += 16 + value.symbols().count();
                }
                Source::Forest(batches) => {
                    let list = |count| match Spellings::new(self.parser, &known(self.set)) {
                        Ok(all) => all.take(count).collect(),
                        Err(limit) => vec![Err(limit)],
                    };
                    let next = batches.next(list).transpose()?;
                    if next.as_ref().is_none_or(|text| !self.given.contains(text)) {
                        return Ok(next);
                    }
                }
                Source::Failed => return Ok(None),
            }
        }
    }
}

impl Iterator for Texts<'_> {
    type Item = Result<String, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.step().inspect_err(|_| self.source = Source::Failed).transpose()
    }
}

/// The values that have no hole.
fn known(set: &Automaton) -> Automaton {
    let mut builder = Builder::new();
    let states: Vec<_> = (set.states())
        .map(|state| if state == set.start() { builder.start() } else { builder.add_state() })
        .collect();
    for (state, &from) in set.states().zip(&states) {
        if set.is_accepting(state) {
            builder.accept(from);
        }
        for edge in set.edges(state).filter(|edge| !matches!(edge.label, Label::Hole)) {
            builder.add_edge(from, states[edge.to.index()], edge.label, edge.origin);
        }
    }
    builder.build()
}
