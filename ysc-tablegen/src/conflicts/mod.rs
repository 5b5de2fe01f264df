//! The conflicts that precedence has left, grouped by the productions that they reduce.

mod search;
mod wording;
mod yields;

use std::collections::{BTreeMap, BTreeSet};

use ysc_runtime::tables::{END, Item, Symbol};

use crate::actions::{Actions, StateActions};
use crate::analysis::Analysis;
use crate::items::ItemId;
use crate::lr0::StateId;
use crate::{Limits, bits};
use search::{Explorer, Site};

/// The number of conflicts, counted as bison counts them: once for each state and lookahead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// The choices between shifting and reducing.
    pub shift_reduce: usize,
    /// The reductions beyond the first.
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    /// Whether there is no conflict.
    pub fn is_empty(self) -> bool {
        self == ConflictCounts::default()
    }
}

/// One choice that a token of lookahead does not settle, in all the places where it arises.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// What the choice is between.
    pub kind: ConflictKind,
    /// The productions that may end here, ascending: one against a shift, otherwise several.
    pub reductions: Vec<u32>,
    /// The items that may go on with a lookahead, ascending. Empty if the shift is that of the end of the input.
    pub shifts: Vec<Item>,
    /// The tokens before which the choice arises, ascending.
    pub lookaheads: Vec<u32>,
    /// An input that leads to the choice.
    pub example: Example,
    cause: Cause,
}

/// What a conflict is between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConflictKind {
    /// Ending a production, and reading on.
    ShiftReduce,
    /// Ending one production, and ending another.
    ReduceReduce,
}

/// The start of an input, up to a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The start rule.
    pub start: u32,
    /// The tokens before the choice; only the last 200 if there are more.
    pub prefix: Vec<u32>,
    /// Tokens are missing from the start of `prefix`.
    pub truncated: bool,
    /// The symbols that those tokens have been reduced to.
    pub stack: Vec<Symbol>,
    /// The token after the choice.
    pub lookahead: u32,
    /// What the example shows.
    pub evidence: Evidence,
}

/// What an [`Example`] shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// After the prefix, two of the actions can each go on to read the lookahead. No shorter prefix does that.
    Exact,
    /// No prefix does that: the conflict comes from LALR(1) merging contexts. The prefix is a shortest one after
    /// which the parser tries the actions.
    Merged,
    /// The search ran out of steps. The prefix is a shortest one after which the parser tries the actions.
    Unknown,
}

/// The usual reasons for a conflict, each of which has its own way out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Cycle,
    EmptyInSeveralWays,
    Operators,
    OptionalTail,
    Other,
}

/// The conflicts of one kind that reduce the same items.
type Groups = BTreeMap<(Vec<ItemId>, ConflictKind), Vec<Site>>;

pub(crate) fn report(analysis: &Analysis, actions: &Actions, limits: Limits) -> Vec<Conflict> {
    let mut groups = Groups::new();
    for (state, actions) in actions.reachable() {
        add_sites(&mut groups, state, actions);
    }
    if groups.is_empty() {
        return Vec::new();
    }
    let explorer = Explorer::new(analysis, actions);
    let steps = limits.steps / groups.len().max(10) as u64;
    let conflicts = groups.into_iter().map(|((reduced, kind), sites)| {
        let mut lookaheads = vec![0; analysis.items.width()];
        for site in &sites {
            bits::union(&mut lookaheads, &site.tokens);
        }
        let reductions: Vec<u32> =
            reduced.iter().map(|&item| analysis.items.get(item).item.production).collect();
        let shifts = match kind {
            ConflictKind::ShiftReduce => shifted_items(analysis, &sites),
            ConflictKind::ReduceReduce => Vec::new(),
        };
        Conflict {
            kind,
            cause: cause(analysis, &reductions, &shifts),
            reductions,
            shifts,
            lookaheads: bits::members(&lookaheads),
            example: explorer.example(&reduced, &sites, steps),
        }
    });
    conflicts.collect()
}

fn add_sites(groups: &mut Groups, state: StateId, actions: &StateActions) {
    let mut seen = vec![0; actions.shifts.len()];
    let mut repeated = seen.clone();
    for (item, lookaheads) in &actions.reductions {
        let tokens = bits::intersection(lookaheads, &actions.shifts);
        if !bits::is_empty(&tokens) {
            let key = (vec![*item], ConflictKind::ShiftReduce);
            groups.entry(key).or_default().push(Site { state, tokens });
        }
        bits::union(&mut repeated, &bits::intersection(&seen, lookaheads));
        bits::union(&mut seen, lookaheads);
    }
    // Each round takes out all tokens that have the same reductions as the first one left.
    while let Some(&token) = bits::members(&repeated).first() {
        let (mut reduced, mut tokens) = (Vec::new(), repeated.clone());
        for (item, lookaheads) in &actions.reductions {
            if bits::contains(lookaheads, token) {
                reduced.push(*item);
                tokens = bits::intersection(&tokens, lookaheads);
            } else {
                bits::subtract(&mut tokens, lookaheads);
            }
        }
        bits::subtract(&mut repeated, &tokens);
        let key = (reduced, ConflictKind::ReduceReduce);
        groups.entry(key).or_default().push(Site { state, tokens });
    }
}

fn shifted_items(analysis: &Analysis, sites: &[Site]) -> Vec<Item> {
    let Analysis { items, lr0, .. } = analysis;
    let mut targets = BTreeSet::new();
    for site in sites {
        let tokens = bits::members(&site.tokens).into_iter().filter(|&token| token != END);
        targets.extend(tokens.map(|token| lr0.target(site.state, token)));
    }
    let kernels = targets.into_iter().flat_map(|target| &lr0.states[target as usize].kernel);
    let shifted: BTreeSet<Item> = kernels.map(|&item| items.get(item - 1).item).collect();
    shifted.into_iter().collect()
}

fn cause(analysis: &Analysis, reductions: &[u32], shifts: &[Item]) -> Cause {
    let Analysis { items, hazards, .. } = analysis;
    if reductions.iter().any(|&production| hazards.is_cyclic(production)) {
        return Cause::Cycle;
    }
    if reductions.iter().all(|&production| hazards.is_protected(production)) {
        return Cause::EmptyInSeveralWays;
    }
    let productions = &items.grammar.productions;
    let reduced = &productions[reductions[0] as usize];
    let rule = items.grammar.rule_symbol(reduced.rule);
    let is_operator = |item: &Item| {
        let shifted = &productions[item.production as usize];
        shifted.rule == reduced.rule
            && shifted.symbols[..item.dot as usize] == [rule]
            && reduced.symbols.last() == Some(&rule)
    };
    let is_tail = |item: &Item| {
        let shifted = &productions[item.production as usize];
        shifted.rule == reduced.rule && shifted.symbols[..item.dot as usize] == reduced.symbols
    };
    if shifts.iter().any(is_operator) {
        Cause::Operators
    } else if shifts.iter().any(is_tail) {
        Cause::OptionalTail
    } else {
        Cause::Other
    }
}
