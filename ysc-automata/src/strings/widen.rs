//! Makes holes take in the text that a match of a pattern could share with them. Afterwards the
//! known text can be searched as if no match could touch a hole.
//!
//! A state is *spanned* if some match may have characters on both sides of it. The other states cut
//! each path into blocks that are searched independently. A block with a hole loses its text.

use rustc_hash::FxHashMap;

use crate::draft::{Draft, START, Worklist};
use crate::limit::Budget;
use crate::{Automaton, Edge, Label, SizeError, StateId};

/// What a path has done in its current block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Block {
    Fresh,
    Kept,
    /// It has dropped text, so a hole must follow.
    AwaitingHole,
    HasHole,
}

/// `pattern` is deterministic, with one character to an edge and no useless state.
pub(super) fn widen_holes(
    subject: &Automaton,
    pattern: &Automaton,
    budget: &mut Budget,
) -> Result<Automaton, SizeError> {
    let subject = subject.trim().split_runs(budget)?;
    let spanned = spanned_states(&subject, pattern, budget)?;
    let mut draft = Draft::new(budget);
    let mut places = Worklist::new((START, Block::Fresh));
    while let Some(((state, block), from)) = places.pop() {
        if subject.is_accepting(state) && block != Block::AwaitingHole {
            draft.accept(from);
        }
        for edge in subject.edges(state) {
            let ways: &[_] = match (edge.label, block) {
                (Label::Hole, Block::Kept) => &[],
                (Label::Hole, _) => &[(Block::HasHole, Label::Hole)],
                (Label::Empty, _) | (_, Block::Kept) => &[(block, edge.label)],
                (_, Block::Fresh) => {
                    &[(Block::Kept, edge.label), (Block::AwaitingHole, Label::Empty)]
                }
                _ => &[(block, Label::Empty)],
            };
            for &(block, label) in ways {
                let block = match block {
                    _ if spanned[edge.to.index()] => block,
                    Block::AwaitingHole => continue,
                    _ => Block::Fresh,
                };
                let to = places.state((edge.to, block), || draft.add_state())?;
                draft.add_edge(from, to, label, edge.origin)?;
            }
        }
    }
    Ok(draft.build().compact())
}

/// A match that has begun: a state of the subject, and one of the pattern.
type Attempt = (StateId, StateId);

fn spanned_states(
    subject: &Automaton,
    pattern: &Automaton,
    budget: &mut Budget,
) -> Result<Vec<bool>, SizeError> {
    let mut search = Search { pattern, sources: FxHashMap::default(), pending: Vec::new(), budget };
    for edge in subject.all_edges() {
        let states = match edge.label {
            Label::Empty => continue,
            Label::Hole => pattern.all_edges().map(|edge| edge.to).collect(),
            _ => search.step(START, edge)?,
        };
        states.into_iter().try_for_each(|state| search.reach((edge.to, state), None))?;
    }

    let mut completed = Vec::new();
    while let Some(attempt @ (at, state)) = search.pending.pop() {
        for edge in subject.edges(at) {
            match edge.label {
                Label::Empty => search.reach((edge.to, state), Some(attempt))?,
                Label::Hole => completed.extend(pattern.edges(state).next().map(|_| attempt)),
                _ => {
                    for next in search.step(state, edge)? {
                        completed.extend(pattern.is_accepting(next).then_some(attempt));
                        search.reach((edge.to, next), Some(attempt))?;
                    }
                }
            }
        }
        search.budget.spend(subject.edges(at).len())?;
    }

    let mut spanned = vec![false; subject.state_count()];
    while let Some(attempt) = completed.pop() {
        spanned[attempt.0.index()] = true;
        completed.extend(search.sources.remove(&attempt).unwrap_or_default());
    }
    Ok(spanned)
}

struct Search<'a> {
    pattern: &'a Automaton,
    /// Each attempt that was reached, with those that lead to it.
    sources: FxHashMap<Attempt, Vec<Attempt>>,
    pending: Vec<Attempt>,
    budget: &'a mut Budget,
}

impl Search<'_> {
    /// The states of the pattern after `state` has read `edge`.
    fn step(&mut self, state: StateId, edge: Edge<'_>) -> Result<Vec<StateId>, SizeError> {
        let mut next = Vec::new();
        for wanted in self.pattern.edges(state) {
            self.budget.spend(edge.label.size())?;
            let overlaps = match (wanted.label, edge.label) {
                (Label::Set(a), Label::Set(b)) => !a.intersection(b).is_empty(),
                (Label::Text(run), other) | (other, Label::Text(run)) => {
                    run.starts_with(|c| other.starts_with(c))
                }
                _ => false,
            };
            next.extend(overlaps.then_some(wanted.to));
        }
        Ok(next)
    }

    fn reach(&mut self, attempt: Attempt, source: Option<Attempt>) -> Result<(), SizeError> {
        let sources = self.sources.entry(attempt).or_insert_with(|| {
            self.pending.push(attempt);
            Vec::new()
        });
        sources.extend(source);
        self.budget.spend_on_item()
    }
}
