//! Adds the right-nulled reductions of Scott and Johnstone, "Right nulled GLR parsers".
//!
//! The paper gives them the lookaheads of their items. Here they are derived from the full reductions that
//! precedence has left, so that they never bring back a reading that it removed. They are the least solution of:
//!
//! - `A: α • B β` applies where `B` can be derived as empty, and `A: α B • β` applies after that;
//! - `B` can be derived as empty where some `B: • γ` applies.

use std::collections::VecDeque;
use std::ops::Range;

use crate::actions::Actions;
use crate::analysis::Analysis;
use crate::bits::{self, Matrix};
use crate::graph::Graph;
use crate::items::ItemId;
use crate::limits::{Budget, LimitError};
use crate::lr0::StateId;

/// The full and right-nulled reductions of all reachable states.
pub(crate) struct Reductions {
    /// For each state, its part of `items`, which is sorted.
    ranges: Vec<Range<usize>>,
    items: Vec<ItemId>,
    /// A row for each of `items`, and then one for each nullable rule that a state expects.
    lookaheads: Matrix,
}

/// The row `target` includes what the two `sources` have in common.
struct Constraint {
    target: u32,
    sources: [u32; 2],
}

impl Reductions {
    pub(crate) fn new(
        analysis: &Analysis,
        actions: &Actions,
        budget: &mut Budget,
    ) -> Result<Reductions, LimitError> {
        let Analysis { items, lr0, .. } = analysis;
        let mut ranges = vec![0..0; lr0.states.len()];
        let mut reducible = Vec::new();
        let mut rule_rows = 0;
        for (state, _) in actions.reachable() {
            let start = reducible.len();
            let nullable = &lr0.closure(state).nullable;
            let kernel = &lr0.states[state as usize].kernel;
            budget.spend(16 * nullable.len())?;
            reducible.extend(kernel.iter().chain(nullable).filter(|&&item| {
                items.get(item).rest_is_nullable && items.get(item).rule.is_some()
            }));
            reducible[start..].sort_unstable();
            ranges[state as usize] = start..reducible.len();
            rule_rows += nullable.len();
        }
        let rows = reducible.len() + rule_rows;
        let lookaheads = Matrix::new(rows, items.width(), budget)?;
        let mut reductions = Reductions { ranges, items: reducible, lookaheads };
        for (state, actions) in actions.reachable() {
            for (item, lookaheads) in &actions.reductions {
                let row = reductions.row(state, *item);
                reductions.lookaheads.row_mut(row).copy_from_slice(lookaheads);
            }
        }
        let constraints = reductions.constraints(analysis);
        solve(&constraints, rows, &mut reductions.lookaheads, budget)?;
        Ok(reductions)
    }

    /// The reductions of a state that have some lookahead.
    pub(crate) fn of(&self, state: StateId) -> impl Iterator<Item = (ItemId, &[u64])> {
        (self.ranges[state as usize].clone())
            .map(|row| (self.items[row], self.lookaheads.row(row as u32)))
            .filter(|(_, lookaheads)| !bits::is_empty(lookaheads))
    }

    fn row(&self, state: StateId, item: ItemId) -> u32 {
        let range = self.ranges[state as usize].clone();
        (range.start + self.items[range].partition_point(|&other| other < item)) as u32
    }

    fn constraints(&self, analysis: &Analysis) -> Vec<Constraint> {
        let Analysis { items, lr0, .. } = analysis;
        let mut constraints = Vec::new();
        // The row of each rule in the current state. One below `first_row` is left from an earlier state.
        let mut rule_rows = vec![0; items.grammar.rules.len()];
        let mut free_row = self.items.len() as u32;
        for (state, range) in (0..).zip(&self.ranges) {
            let first_row = free_row;
            let mut rule_row = |rule: u32| {
                if rule_rows[rule as usize] < first_row {
                    rule_rows[rule as usize] = free_row;
                    free_row += 1;
                }
                rule_rows[rule as usize]
            };
            for row in range.start as u32..range.end as u32 {
                let item = self.items[row as usize];
                let facts = items.get(item);
                if let (0, Some(rule)) = (facts.item.dot, facts.rule) {
                    constraints.push(Constraint { target: rule_row(rule), sources: [row, row] });
                }
                if let Some(rule) = items.next_rule(item) {
                    let next = lr0.target(state, items.grammar.rule_symbol(rule));
                    let sources = [rule_row(rule), self.row(next, item + 1)];
                    constraints.push(Constraint { target: row, sources });
                }
            }
        }
        constraints
    }
}

fn solve(
    constraints: &[Constraint],
    rows: usize,
    sets: &mut Matrix,
    budget: &mut Budget,
) -> Result<(), LimitError> {
    let mut readers = Vec::new();
    for (index, constraint) in (0..).zip(constraints) {
        readers.extend(constraint.sources.map(|source| (source, index)));
    }
    let readers = Graph::new(rows, &readers);
    let mut pending: VecDeque<u32> = (0..constraints.len() as u32).collect();
    let mut is_pending = vec![true; constraints.len()];
    while let Some(index) = pending.pop_front() {
        is_pending[index as usize] = false;
        let Constraint { target, sources } = constraints[index as usize];
        budget.spend(sets.width())?;
        if sets.add_common(target, sources) {
            budget.spend(readers.successors(target).len())?;
            for &reader in readers.successors(target) {
                if !std::mem::replace(&mut is_pending[reader as usize], true) {
                    pending.push_back(reader);
                }
            }
        }
    }
    Ok(())
}
