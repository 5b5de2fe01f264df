//! Finds a shortest input after which two conflicting actions can both read the lookahead.
//!
//! The shortest way to the state is not enough, as the lookahead may belong to another way in. So the search goes
//! backwards from the conflict, down the stack, and follows each reduction outwards until it meets an item that
//! reads the lookahead: the lookahead-sensitive path of Isradisaikul and Myers, "Finding counterexamples from
//! parsing conflicts", here for two reductions at once and for a whole set of lookaheads. It is A*, guided by the
//! distance of each state from the start.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use ysc_runtime::tables::{END, Symbol};

use super::yields::Yields;
use super::{Evidence, Example};
use crate::actions::Actions;
use crate::analysis::Analysis;
use crate::bits;
use crate::graph::Graph;
use crate::items::ItemId;
use crate::limits::{Budget, LimitError};
use crate::lr0::StateId;

/// The most tokens in an example.
const PREFIX_LIMIT: usize = 200;

/// A state, and the lookaheads on which it has a given conflict.
pub(super) struct Site {
    pub(super) state: StateId,
    pub(super) tokens: Vec<u64>,
}

/// The ways into each state that precedence has left.
pub(super) struct Explorer<'a> {
    analysis: &'a Analysis<'a>,
    yields: Yields<'a>,
    predecessors: Graph,
    /// For each reachable state, the fewest tokens that lead to it, and the state before it on that way.
    shortest: Vec<(u64, Option<StateId>)>,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(analysis: &'a Analysis<'a>, actions: &Actions) -> Explorer<'a> {
        let Analysis { items, lr0, .. } = analysis;
        let mut edges = Vec::new();
        for (state, actions) in actions.reachable() {
            let kept = lr0.transitions(state).filter(|&(symbol, _)| actions.keeps(symbol));
            edges.extend(kept.map(|(_, target)| (state, target)));
        }
        let successors = Graph::new(lr0.states.len(), &edges);
        for edge in &mut edges {
            *edge = (edge.1, edge.0);
        }
        let mut explorer = Explorer {
            analysis,
            yields: Yields::new(items.grammar),
            predecessors: Graph::new(lr0.states.len(), &edges),
            shortest: vec![(0, None); lr0.states.len()],
        };
        let mut pending: BinaryHeap<_> =
            (0..items.goals.len() as StateId).map(|start| Reverse((0_u64, start))).collect();
        while let Some(Reverse((distance, state))) = pending.pop() {
            for &next in successors.successors(state) {
                // All edges into a state are equally long, so the first to be found is a shortest.
                if explorer.shortest[next as usize].1.is_none() {
                    let distance = distance.saturating_add(explorer.entry_length(next));
                    explorer.shortest[next as usize] = (distance, Some(state));
                    pending.push(Reverse((distance, next)));
                }
            }
        }
        explorer
    }

    /// An example of the conflict among the items `reduced`, or if there is just one, between it and a shift.
    pub(super) fn example(&self, reduced: &[ItemId], sites: &[Site], steps: u64) -> Example {
        let search = Search {
            explorer: self,
            budget: Budget::new(steps),
            visits: Vec::new(),
            pending: BinaryHeap::new(),
            seen: FxHashMap::default(),
        };
        let evidence = match search.run(reduced, sites) {
            Ok(Some(example)) => return example,
            Ok(None) => Evidence::Merged,
            Err(_) => Evidence::Unknown,
        };
        let site = sites.iter().min_by_key(|site| self.distance(site.state));
        let site = site.expect("a conflict arises somewhere");
        self.example_through(site.state, &[], &site.tokens, evidence)
    }

    /// The input that takes the shortest way to `state` and then reads `rest`.
    fn example_through(
        &self,
        mut state: StateId,
        rest: &[Symbol],
        lookaheads: &[u64],
        evidence: Evidence,
    ) -> Example {
        let mut stack = Vec::new();
        while let Some(previous) = self.shortest[state as usize].1 {
            stack.extend(self.entry_symbol(state));
            state = previous;
        }
        stack.reverse();
        stack.extend(rest);
        let (prefix, truncated) = self.yields.spell(&stack, PREFIX_LIMIT);
        let start = self.analysis.items.grammar.starts[state as usize];
        let lookahead = bits::members(lookaheads)[0];
        Example { start, prefix, truncated, stack, lookahead, evidence }
    }

    fn distance(&self, state: StateId) -> u64 {
        self.shortest[state as usize].0
    }

    /// The symbol on every transition into a state, unless it is a start state.
    fn entry_symbol(&self, state: StateId) -> Option<Symbol> {
        let Analysis { items, lr0, .. } = self.analysis;
        let item = lr0.states[state as usize].kernel[0];
        (items.get(item).item.dot > 0).then(|| items.get(item - 1).next)?
    }

    fn entry_length(&self, state: StateId) -> u64 {
        self.entry_symbol(state).map_or(0, |symbol| self.yields.length(symbol))
    }
}

/// A state on the stack, and for each of the two actions the item there whose production the lookahead has to
/// follow. It is `None` once the action is known to read the lookahead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    state: StateId,
    open: [Option<ItemId>; 2],
}

struct Visit {
    position: Position,
    /// The tokens from here to the conflict.
    length: u64,
    /// The visit that this one came from, which is nearer to the conflict.
    parent: Option<usize>,
    /// That visit is one symbol further up the stack.
    popped: Option<Symbol>,
}

struct Search<'a> {
    explorer: &'a Explorer<'a>,
    budget: Budget,
    /// Each with the lookaheads that it is made for, until it has been.
    visits: Vec<(Visit, Vec<u64>)>,
    /// The least possible length of the whole prefix, and the visit. Among equals the newest is first.
    pending: BinaryHeap<(Reverse<u64>, usize)>,
    /// The lookaheads for which each position has been visited.
    seen: FxHashMap<Position, Vec<u64>>,
}

impl Search<'_> {
    fn run(mut self, reduced: &[ItemId], sites: &[Site]) -> Result<Option<Example>, LimitError> {
        for site in sites.iter().rev() {
            if let [item] = *reduced {
                self.start(site, [Some(item), None])?;
            }
            for (index, &second) in reduced.iter().enumerate() {
                for &first in &reduced[..index] {
                    self.start(site, [Some(first), Some(second)])?;
                }
            }
        }
        while let Some((_, index)) = self.pending.pop() {
            let position = self.visits[index].0.position;
            let mut tokens = std::mem::take(&mut self.visits[index].1);
            let seen = self.seen.entry(position).or_insert_with(|| vec![0; tokens.len()]);
            bits::subtract(&mut tokens, seen);
            bits::union(seen, &tokens);
            if bits::is_empty(&tokens) {
                continue;
            }
            if position.open == [None, None] {
                return Ok(Some(self.example(index, &tokens)));
            }
            let items = &self.explorer.analysis.items;
            let at_start = (0..2).find_map(|side| {
                let item = position.open[side]?;
                (items.get(item).item.dot == 0).then_some((side, item))
            });
            match at_start {
                Some((side, item)) => self.step_out(index, side, item, &tokens)?,
                None => self.step_back(index, &tokens)?,
            }
        }
        Ok(None)
    }

    fn start(&mut self, site: &Site, open: [Option<ItemId>; 2]) -> Result<(), LimitError> {
        let position = Position { state: site.state, open };
        self.add(Visit { position, length: 0, parent: None, popped: None }, site.tokens.clone())
    }

    /// Goes from an item at the start of its production to each item of the same state that expects its rule.
    fn step_out(
        &mut self,
        index: usize,
        side: usize,
        item: ItemId,
        tokens: &[u64],
    ) -> Result<(), LimitError> {
        let Analysis { items, lr0, .. } = self.explorer.analysis;
        let Visit { position, length, .. } = self.visits[index].0;
        let visit = |outer: Option<ItemId>| {
            let mut position = position;
            position.open[side] = outer;
            Visit { position, length, parent: Some(index), popped: None }
        };
        let mut read = vec![0; tokens.len()];
        match items.get(item).rule {
            None => bits::insert(&mut read, END),
            Some(rule) => {
                let after = lr0.target(position.state, items.grammar.rule_symbol(rule));
                for &outer in &lr0.states[after as usize].kernel {
                    self.budget.spend(tokens.len())?;
                    bits::union(&mut read, items.first.row(outer));
                    if items.get(outer).rest_is_nullable {
                        self.add(visit(Some(outer - 1)), tokens.to_vec())?;
                    }
                }
            }
        }
        self.add(visit(None), bits::intersection(tokens, &read))
    }

    /// Pops one symbol.
    fn step_back(&mut self, index: usize, tokens: &[u64]) -> Result<(), LimitError> {
        let explorer = self.explorer;
        let Visit { position, length, .. } = self.visits[index].0;
        let open = position.open.map(|item| item.map(|item| item - 1));
        let length = length.saturating_add(explorer.entry_length(position.state));
        let popped = explorer.entry_symbol(position.state);
        for &state in explorer.predecessors.successors(position.state).iter().rev() {
            let position = Position { state, open };
            self.add(Visit { position, length, parent: Some(index), popped }, tokens.to_vec())?;
        }
        Ok(())
    }

    fn add(&mut self, visit: Visit, mut tokens: Vec<u64>) -> Result<(), LimitError> {
        self.budget.spend(16 + tokens.len())?;
        let Position { state, open } = visit.position;
        for item in open.into_iter().flatten() {
            tokens = bits::intersection(&tokens, self.explorer.analysis.lookaheads(state, item));
        }
        if !bits::is_empty(&tokens) {
            let least = visit.length.saturating_add(self.explorer.distance(state));
            self.pending.push((Reverse(least), self.visits.len()));
            self.visits.push((visit, tokens));
        }
        Ok(())
    }

    fn example(&self, index: usize, tokens: &[u64]) -> Example {
        let last = &self.visits[index].0;
        let way = std::iter::successors(Some(last), |visit| Some(&self.visits[visit.parent?].0));
        let rest: Vec<Symbol> = way.filter_map(|visit| visit.popped).collect();
        self.explorer.example_through(last.position.state, &rest, tokens, Evidence::Exact)
    }
}
