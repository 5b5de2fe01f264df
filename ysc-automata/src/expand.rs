//! Rewrites edges one by one, into the plainer forms that some algorithms need. States keep
//! their ids, and new ones come after them.

use crate::draft::Draft;
use crate::limit::Budget;
use crate::{Automaton, CharSet, Edge, Label, SizeError};

impl Automaton {
    /// Has `rewrite` add what stands for each edge.
    pub(crate) fn rewrite_edges(
        &self,
        budget: &mut Budget,
        mut rewrite: impl FnMut(&mut Draft<'_>, Edge<'_>) -> Result<(), SizeError>,
    ) -> Result<Automaton, SizeError> {
        let mut draft = Draft::new(budget);
        draft.add_states_of(self)?;
        self.states().filter(|&state| self.is_accepting(state)).for_each(|end| draft.accept(end));
        self.all_edges().try_for_each(|edge| rewrite(&mut draft, edge))?;
        Ok(draft.build())
    }

    /// The same, with runs of one character only.
    pub(crate) fn split_runs(&self, budget: &mut Budget) -> Result<Automaton, SizeError> {
        self.rewrite_edges(budget, |draft, edge| match edge.label {
            Label::Text(run) => draft.add_mapped(edge, run, String::from),
            _ => draft.keep(edge),
        })
    }

    /// The same, with every text in place of each hole.
    pub(crate) fn fill_holes(&self, budget: &mut Budget) -> Result<Automaton, SizeError> {
        let any = CharSet::all();
        self.rewrite_edges(budget, |draft, edge| {
            if edge.label != Label::Hole {
                return draft.keep(edge);
            }
            let inside = draft.add_state()?;
            draft.bridge(edge.from, inside, None)?;
            draft.add_edge(inside, inside, Label::Set(&any), edge.origin)?;
            draft.bridge(inside, edge.to, None)
        })
    }

    /// A deterministic automaton with one character to an edge.
    pub(crate) fn char_dfa(&self, budget: &mut Budget) -> Result<Automaton, SizeError> {
        self.determinize_within(budget)?.split_runs(budget)
    }
}
