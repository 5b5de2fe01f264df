//! The LALR(1) lookaheads of every item of every state.
//!
//! After DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead sets". Two departures: `Read` comes from
//! the first tokens of the rest of each item; and `includes` and `lookback` pass through the kernel items one
//! transition at a time, so no production is walked from every state that starts it.

use crate::bits::{self, Matrix};
use crate::graph::Graph;
use crate::items::{ItemId, Items};
use crate::limits::{Budget, LimitError};
use crate::lr0::{Closure, Lr0, Move, StateId};
use ysc_runtime::tables::END;

pub(crate) struct Lookaheads {
    rows: Rows,
    sets: Matrix,
}

impl Lookaheads {
    pub(crate) fn new(items: &Items, lr0: &Lr0, budget: &mut Budget) -> Result<Self, LimitError> {
        let rows = Rows::new(lr0, budget)?;
        let sets = Matrix::new(rows.count, items.width(), budget)?;
        let mut flow = Flow { items, lr0, rows: &rows, sets, includes: Vec::new() };
        let mut users = vec![Vec::new(); lr0.closures.len()];
        for (id, state) in lr0.states.iter().enumerate() {
            users[state.closure].push(id as StateId);
            budget.spend(state.kernel.len() * flow.edge_cost())?;
            flow.leave_kernel(id as StateId);
        }
        for (closure, users) in users.iter().enumerate() {
            flow.stay_in_closure(closure, users, budget)?;
            flow.leave_closure(closure, users, budget)?;
        }
        let Flow { mut sets, includes, .. } = flow;
        for start in 0..items.goals.len() {
            bits::insert(sets.row_mut(rows.kernels[start]), END);
        }
        Graph::new(rows.count, &includes).gather(&mut sets);
        Ok(Lookaheads { rows, sets })
    }

    /// The tokens that may follow the production of `item`, which is in the kernel or the closure of `state`.
    pub(crate) fn of(&self, items: &Items, lr0: &Lr0, state: StateId, item: ItemId) -> &[u64] {
        let facts = items.get(item);
        self.sets.row(match facts.rule {
            Some(rule) if facts.item.dot == 0 => {
                self.rows.rules[state as usize] + place(&lr0.closure(state).rules, rule)
            }
            _ => self.rows.kernel_item(lr0, state, item),
        })
    }
}

/// The first row of each group of sets.
struct Rows {
    /// For each state, a set for each item of its kernel.
    kernels: Vec<u32>,
    /// For each state, a set for each rule of its closure: the paper's `Follow`.
    rules: Vec<u32>,
    /// For each closure, a set for each of its rules: the union over the states that share it.
    shared: Vec<u32>,
    count: usize,
}

impl Rows {
    fn new(lr0: &Lr0, budget: &mut Budget) -> Result<Rows, LimitError> {
        let mut count = 0;
        let mut take = |rows: usize| {
            count += rows;
            (count - rows) as u32
        };
        let kernels = lr0.states.iter().map(|state| take(state.kernel.len())).collect();
        let rules = lr0.states.iter().map(|s| take(lr0.closures[s.closure].rules.len())).collect();
        let shared = lr0.closures.iter().map(|closure| take(closure.rules.len())).collect();
        // The search for components keeps a few words for each row.
        budget.spend(count.saturating_mul(4))?;
        Ok(Rows { kernels, rules, shared, count })
    }

    fn kernel_item(&self, lr0: &Lr0, state: StateId, item: ItemId) -> u32 {
        self.kernels[state as usize] + place(&lr0.states[state as usize].kernel, item)
    }
}

/// The index of a member of a sorted list.
fn place(list: &[u32], member: u32) -> u32 {
    let (mut low, mut high) = (0, list.len());
    while high - low > 1 {
        let middle = (low + high) / 2;
        if list[middle] <= member { low = middle } else { high = middle }
    }
    debug_assert!(list[low] == member);
    low as u32
}

/// The sets as they start, and which includes which.
struct Flow<'a> {
    items: &'a Items<'a>,
    lr0: &'a Lr0,
    rows: &'a Rows,
    sets: Matrix,
    includes: Vec<(u32, u32)>,
}

impl Flow<'_> {
    fn edge_cost(&self) -> usize {
        self.items.width() + 2
    }

    /// From the items of a kernel to the rules that they expect, and to the next states.
    fn leave_kernel(&mut self, state: StateId) {
        let Flow { items, lr0, rows, .. } = *self;
        for (index, &item) in lr0.states[state as usize].kernel.iter().enumerate() {
            let Some(symbol) = items.get(item).next else { continue };
            let row = rows.kernels[state as usize] + index as u32;
            self.includes.push((rows.kernel_item(lr0, lr0.target(state, symbol), item + 1), row));
            if let Some(rule) = items.next_rule(item) {
                let follow = rows.rules[state as usize] + place(&lr0.closure(state).rules, rule);
                bits::union(self.sets.row_mut(follow), items.first.row(item + 1));
                if items.get(item + 1).rest_is_nullable {
                    self.includes.push((follow, row));
                }
            }
        }
    }

    /// From the rules of a closure to the rules that they start with, in each state that shares it.
    fn stay_in_closure(
        &mut self,
        index: usize,
        users: &[StateId],
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let Flow { items, lr0, rows, .. } = *self;
        let closure = &lr0.closures[index];
        let shared = rows.shared[index];
        let mut inner = Vec::new();
        for step in &closure.moves {
            if step.symbol < items.token_count {
                continue;
            }
            budget.spend(step.items.len() * items.width())?;
            let follow = place(&closure.rules, step.symbol - items.token_count);
            for &item in &step.items {
                // The shared row holds just what all users have in common, until the sets are gathered.
                bits::union(self.sets.row_mut(shared + follow), items.first.row(item));
                if items.get(item).rest_is_nullable {
                    inner.push((follow, self.rule_place(closure, item)));
                }
            }
        }
        budget.spend(users.len() * (inner.len() + 2 * closure.rules.len()) * self.edge_cost())?;
        for &state in users {
            let own = rows.rules[state as usize];
            for rule in 0..closure.rules.len() as u32 {
                self.sets.add_row(own + rule, shared + rule);
                self.includes.push((shared + rule, own + rule));
            }
            for &(follow, outer) in &inner {
                self.includes.push((own + follow, own + outer));
            }
        }
        Ok(())
    }

    /// From the rules of a closure to the next states: once for all users, unless one overrides the move.
    fn leave_closure(
        &mut self,
        index: usize,
        users: &[StateId],
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let Flow { lr0, rows, .. } = *self;
        let closure = &lr0.closures[index];
        let mut overridden = vec![false; closure.moves.len()];
        for &state in users {
            for &(symbol, _) in &lr0.states[state as usize].own {
                if let Some(step) = closure.find(symbol) {
                    overridden[step] = true;
                }
            }
        }
        for (step, overridden) in closure.moves.iter().zip(overridden) {
            let cost = step.items.len() * self.edge_cost();
            if let (Some(target), false) = (step.target, overridden) {
                budget.spend(cost)?;
                self.take_move(closure, step, rows.shared[index], target);
                continue;
            }
            budget.spend(users.len() * cost)?;
            for &state in users {
                let target = lr0.target(state, step.symbol);
                self.take_move(closure, step, rows.rules[state as usize], target);
            }
        }
        Ok(())
    }

    fn take_move(&mut self, closure: &Closure, step: &Move, rule_rows: u32, target: StateId) {
        for &item in &step.items {
            let follow = rule_rows + self.rule_place(closure, item);
            self.includes.push((self.rows.kernel_item(self.lr0, target, item), follow));
        }
    }

    fn rule_place(&self, closure: &Closure, item: ItemId) -> u32 {
        place(&closure.rules, self.items.get(item).rule.expect("no closure holds a goal"))
    }
}
