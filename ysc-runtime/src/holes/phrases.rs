//! The grammar laid out for the chart, with what each part of it costs in a hole.
//!
//! Two brackets are a pair if they nest in one production. A hole takes a pair whole or not at all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::words::{Nesting, Words};
use crate::digraph::{Digraph, NONE};
use crate::tables::{END, Grammar, Symbol};

/// An index into [`Phrases::slots`]: a production with a dot in it.
pub(super) type Dot = u32;

const TOKEN_COST: u32 = 4;
const SKIM_COST: u32 = 400;

/// What follows a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Symbol(Symbol),
    /// The end of a production of this rule.
    Done(Symbol),
    /// The end of a whole text.
    Accept,
}

pub(super) struct Phrases {
    pub(super) token_count: u32,
    pub(super) slots: Vec<Slot>,
    /// For each dot, the dot after the least that a hole can take there, and its cost. [`NONE`] before a closing bracket.
    pub(super) strides: Vec<(Dot, u32)>,
    /// For each symbol, the first dots of its productions.
    pub(super) productions: Digraph,
    /// For each start rule, the dot before it and the end.
    pub(super) starts: Vec<Dot>,
    /// For each symbol, the cost of its cheapest text and, for a rule, the production of that.
    pub(super) cheapest: Vec<Option<(u32, Dot)>>,
    pub(super) nullable: Vec<bool>,
    pub(super) skimmed: Vec<bool>,
    pub(super) reserved: Vec<bool>,
    /// For each symbol, the rules that it can begin.
    corners: Digraph,
    /// For each token, the symbols whose text can begin with it.
    beginners: Vec<OnceLock<Vec<bool>>>,
}

impl Phrases {
    pub(super) fn new(grammar: &Grammar, words: &Words, skim: bool) -> Phrases {
        let (token_count, size) = (grammar.tokens.len() as u32, grammar.symbol_count());
        let mut skimmed = vec![false; token_count as usize];
        skimmed.extend(grammar.rules.iter().map(|rule| rule.skimmed));
        let mut reserved = vec![false; token_count as usize];
        reserved.extend(grammar.rules.iter().map(|rule| rule.reserved));
        let (mut slots, mut firsts) = (Vec::new(), Vec::new());
        for production in &grammar.productions {
            let rule = grammar.rule_symbol(production.rule);
            if skim || !skimmed[rule as usize] {
                firsts.push((rule, slots.len() as Dot));
                slots.extend(production.symbols.iter().map(|&symbol| Slot::Symbol(symbol)));
                slots.push(Slot::Done(rule));
            }
        }
        let starts = grammar.starts.iter().map(|&rule| {
            slots.extend([
                Slot::Symbol(grammar.rule_symbol(rule)),
                Slot::Symbol(END),
                Slot::Accept,
            ]);
            slots.len() as Dot - 3
        });
        let starts = starts.collect();
        let nestings: Vec<Nesting> = (0..token_count).map(|kind| words.nesting(kind)).collect();
        let spelt = (0..token_count).filter(|&kind| words.spellings[kind as usize].is_some());
        let costs = spelt.map(|kind| (kind, token_cost(words, kind)));
        let cheapest = cheapest(&slots, &firsts, &skimmed, costs);
        let empty = self::cheapest(&slots, &firsts, &skimmed, std::iter::empty());
        let nullable: Vec<bool> = empty.iter().map(Option::is_some).collect();
        let corners = firsts.iter().flat_map(|&(rule, dot)| {
            opening(&slots, &nullable, dot).map(move |symbol| (symbol, rule))
        });
        Phrases {
            token_count,
            strides: strides(&slots, &cheapest, &nestings),
            productions: Digraph::new(size, firsts.iter().copied()),
            corners: Digraph::new(size, corners),
            beginners: vec![OnceLock::new(); token_count as usize],
            slots,
            starts,
            cheapest,
            nullable,
            skimmed,
            reserved,
        }
    }

    /// Whether the text after a dot can begin with a token.
    pub(super) fn may_begin(&self, dot: Dot, token: u32) -> bool {
        let beginners =
            self.beginners[token as usize].get_or_init(|| self.corners.flood(vec![token]));
        opening(&self.slots, &self.nullable, dot).any(|symbol| beginners[symbol as usize])
    }

    /// The symbols from a dot to the end of its production.
    pub(super) fn symbols(&self, dot: Dot) -> impl Iterator<Item = Symbol> + Clone {
        symbols(&self.slots, dot)
    }
}

/// Names and numbers are the most likely to suit other paths too, and brackets the least.
fn token_cost(words: &Words, kind: u32) -> u32 {
    let text = words.spellings[kind as usize].as_deref().unwrap_or("");
    match words.nesting(kind) {
        Nesting::Flat if text.len() == 1 && text.starts_with(char::is_alphanumeric) => {
            TOKEN_COST - 1
        }
        Nesting::Flat if !text.is_empty() => TOKEN_COST,
        _ => 2 * TOKEN_COST,
    }
}

fn symbols(slots: &[Slot], dot: Dot) -> impl Iterator<Item = Symbol> + Clone {
    slots[dot as usize..].iter().map_while(|slot| match slot {
        Slot::Symbol(symbol) => Some(*symbol),
        _ => None,
    })
}

/// The symbols after a dot, up to the first that cannot be empty.
fn opening<'a>(
    slots: &'a [Slot],
    nullable: &'a [bool],
    dot: Dot,
) -> impl Iterator<Item = Symbol> + Clone + 'a {
    symbols(slots, dot).scan(true, |is_open, symbol| {
        std::mem::replace(is_open, nullable[symbol as usize]).then_some(symbol)
    })
}

/// Knuth, "A generalization of Dijkstra's algorithm". Only the tokens that are given can be used.
fn cheapest(
    slots: &[Slot],
    firsts: &[(Symbol, Dot)],
    skimmed: &[bool],
    tokens: impl Iterator<Item = (Symbol, u32)>,
) -> Vec<Option<(u32, Dot)>> {
    let uses =
        (0..).zip(firsts).flat_map(|(id, it)| symbols(slots, it.1).map(move |symbol| (symbol, id)));
    let uses = Digraph::new(skimmed.len(), uses);
    let mut lacking: Vec<(usize, u32)> = firsts
        .iter()
        .map(|&(rule, dot)| {
            (symbols(slots, dot).count(), u32::from(skimmed[rule as usize]) * SKIM_COST)
        })
        .collect();
    let mut ready: BinaryHeap<_> = tokens.map(|(kind, cost)| Reverse((cost, kind, NONE))).collect();
    let empty = firsts.iter().zip(&lacking).filter(|(_, lacks)| lacks.0 == 0);
    ready.extend(empty.map(|(&(rule, dot), lacks)| Reverse((lacks.1, rule, dot))));
    let mut cheapest = vec![None; skimmed.len()];
    while let Some(Reverse((cost, symbol, dot))) = ready.pop() {
        if cheapest[symbol as usize].is_some() {
            continue;
        }
        cheapest[symbol as usize] = Some((cost, dot));
        for &id in uses.successors(symbol) {
            let (count, sum) = &mut lacking[id as usize];
            (*count, *sum) = (*count - 1, sum.saturating_add(cost));
            let (rule, dot) = firsts[id as usize];
            ready.extend((*count == 0).then_some(Reverse((*sum, rule, dot))));
        }
    }
    cheapest
}

fn strides(
    slots: &[Slot],
    cheapest: &[Option<(u32, Dot)>],
    nestings: &[Nesting],
) -> Vec<(Dot, u32)> {
    let cost = |slots: &[Slot]| {
        let mut costs = symbols(slots, 0).map(|symbol| cheapest[symbol as usize]);
        costs.try_fold(0u32, |sum, cost| Some(sum.saturating_add(cost?.0)))
    };
    let stride =
        |from: usize, to: usize| cost(&slots[from..to]).map_or((NONE, 0), |cost| (to as Dot, cost));
    let mut strides = vec![(NONE, 0); slots.len()];
    let mut open: Vec<(usize, Nesting)> = Vec::new();
    for (dot, slot) in slots.iter().enumerate() {
        let Slot::Symbol(symbol) = *slot else {
            open.clear();
            continue;
        };
        let nesting = nestings.get(symbol as usize).copied().unwrap_or(Nesting::Flat);
        match (open.last().copied(), nesting) {
            (Some((first, Nesting::Opens)), Nesting::Closes)
            | (Some((first, Nesting::Quote)), Nesting::Quote) => {
                open.pop();
                strides[first] = stride(first, dot + 1);
                continue;
            }
            (_, Nesting::Opens | Nesting::Quote) => open.push((dot, nesting)),
            _ => {}
        }
        strides[dot] = stride(dot, dot + 1);
    }
    strides
}
