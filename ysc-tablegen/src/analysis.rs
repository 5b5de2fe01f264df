//! Everything that follows from the productions alone, before precedence.

use ysc_runtime::tables::Grammar;

use crate::empty_trees;
use crate::hazards::Hazards;
use crate::items::{ItemId, Items};
use crate::limits::{Budget, LimitError};
use crate::lookaheads::Lookaheads;
use crate::lr0::{Lr0, StateId};

pub(crate) struct Analysis<'g> {
    pub(crate) items: Items<'g>,
    pub(crate) lr0: Lr0,
    pub(crate) hazards: Hazards,
    lookaheads: Lookaheads,
}

impl<'g> Analysis<'g> {
    pub(crate) fn new(
        grammar: &'g Grammar,
        state_limit: usize,
        budget: &mut Budget,
    ) -> Result<Analysis<'g>, LimitError> {
        let items = Items::new(grammar, budget)?;
        empty_trees::check(&items)?;
        let lr0 = Lr0::new(&items, state_limit, budget)?;
        let lookaheads = Lookaheads::new(&items, &lr0, budget)?;
        budget.spend(lr0.states.iter().map(|s| lr0.closures[s.closure].nullable.len()).sum())?;
        let hazards = Hazards::new(&items, &lr0);
        Ok(Analysis { items, lr0, hazards, lookaheads })
    }

    /// The LALR(1) lookaheads of an item of `state`.
    pub(crate) fn lookaheads(&self, state: StateId, item: ItemId) -> &[u64] {
        self.lookaheads.of(&self.items, &self.lr0, state, item)
    }
}
