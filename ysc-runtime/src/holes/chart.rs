//! Reads a lattice with the grammar, and gives the cheapest fillings or the place where all readings are stuck.
//!
//! This is Earley's algorithm with an agenda ordered by cost (Nederhof, "Weighted deductive parsing and Knuth's
//! algorithm"). At a hole an item moves over any symbol, so the text after it is read as a substring in the sense of
//! Bates and Lavie, "Recognizing substrings of LR(k) languages in linear time", but with what is known of the text before.
//! Precedence is not applied, so it may find a reading that the parser refuses, but it misses none.
//!
//! Two kinds of rule would let a hole hide nearly every error after it: a skimmed rule, and one that takes reserved words
//! as names. An item's [`Standing`] keeps them to where the written text leads into them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lattice::{Edge, Lattice, Role};
use super::phrases::{Dot, Phrases, Slot};
use super::words::{Nesting, Words};
use crate::LimitError;
use crate::digraph::NONE;
use crate::limits::Budget;
use crate::tables::{END, Symbol};

pub(super) enum Reading {
    /// Ways to write the cheapest reading, each with a text for every hole.
    Found(Vec<Vec<String>>),
    /// No reading gets past this place.
    Stuck(usize),
}

/// How an item came from the one before it.
#[derive(Clone, Copy)]
enum Link {
    Predicted,
    /// By the edge with this index at a node.
    Edge(u32, u32),
    /// By a rule that this item completes.
    Child(u32),
    /// By symbols that are empty or left out.
    Free,
    /// By symbols that stand in this hole.
    Filled(u32),
}

/// How far the written text vouches for an item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Standing {
    /// Its production is written, or is what a written one waits for.
    Written,
    /// The same, but it has just completed a part. What it goes on to in a hole is a guess.
    Moved,
    /// Its production began in a hole, after what was written before had ended there.
    Guessed,
    /// The same, but it has just read a written token.
    Led,
}

impl Standing {
    fn is_guess(self) -> bool {
        matches!(self, Standing::Guessed | Standing::Led)
    }

    /// That of the productions which an item predicts at a node.
    fn predicts(self, role: Role) -> Standing {
        match (self, role) {
            (Standing::Written, Role::Hole(_))
            | (Standing::Written | Standing::Moved, Role::Text) => Standing::Written,
            (Standing::Led, Role::Text) => Standing::Led,
            _ => Standing::Guessed,
        }
    }
}

#[derive(Clone, Copy)]
struct Item {
    dot: Dot,
    /// The node where its production began. The whole text begins at [`NONE`].
    origin: u32,
    standing: Standing,
    cost: u32,
    before: u32,
    link: Link,
}

struct Chart<'a> {
    phrases: &'a Phrases,
    lattice: &'a Lattice,
    items: Vec<Item>,
    /// For each node, the items that edges have brought.
    arrivals: Vec<Vec<Item>>,
    /// For each node and rule, the items that wait for it there.
    waiting: FxHashMap<(u32, Symbol), Vec<u32>>,
    /// The rest is about the present node.
    node: u32,
    agenda: BinaryHeap<Reverse<(u32, u32)>>,
    costs: FxHashMap<(Dot, u32, Standing), u32>,
    predicted: FxHashSet<(Symbol, Standing)>,
    completed: FxHashSet<(Symbol, u32)>,
}

pub(super) fn read(
    phrases: &Phrases,
    words: &Words,
    lattice: &Lattice,
    start: u32,
    budget: &mut Budget,
) -> Result<Reading, LimitError> {
    let (items, waiting, agenda, costs, predicted, completed) = Default::default();
    let arrivals = vec![Vec::new(); lattice.nodes.len()];
    let mut chart = Chart {
        phrases,
        lattice,
        items,
        arrivals,
        waiting,
        node: 0,
        agenda,
        costs,
        predicted,
        completed,
    };
    let dot = phrases.starts[start as usize];
    let first = Item {
        dot,
        origin: NONE,
        standing: Standing::Written,
        cost: 0,
        before: NONE,
        link: Link::Predicted,
    };
    chart.arrivals[0].push(first);
    let mut reached = 0;
    for (index, node) in (0..).zip(&lattice.nodes) {
        if !chart.arrivals[index as usize].is_empty() {
            reached = node.at;
            if let Some(accepted) = chart.visit(index, budget)? {
                return chart.write(accepted, words, budget).map(Reading::Found);
            }
        }
    }
    Ok(Reading::Stuck(reached))
}

impl Chart<'_> {
    /// Finds all items of a node and sends them along its edges. Gives the item that accepts, if there is one.
    fn visit(&mut self, index: u32, budget: &mut Budget) -> Result<Option<u32>, LimitError> {
        (self.costs, self.predicted, self.completed) = Default::default();
        self.node = index;
        std::mem::take(&mut self.arrivals[index as usize]).into_iter().for_each(|it| self.add(it));
        let mut settled = Vec::new();
        while let Some(Reverse((_, id))) = self.agenda.pop() {
            let item = self.items[id as usize];
            if self.costs[&(item.dot, item.origin, item.standing)] < item.cost {
                continue;
            }
            settled.push(id);
            let steps = match self.phrases.slots[item.dot as usize] {
                Slot::Accept => return Ok(Some(id)),
                Slot::Done(rule) => self.complete(id, rule),
                Slot::Symbol(symbol) => self.expect(id, symbol),
            };
            budget.spend(1 + steps / 4)?;
        }
        self.leave(&settled, budget).map(|()| None)
    }

    fn add(&mut self, item: Item) {
        let is_done = matches!(self.phrases.slots[item.dot as usize], Slot::Done(_));
        // What begins and ends at one node is passed in one stride.
        if is_done && item.origin == self.node {
            return;
        }
        let known = self.costs.entry((item.dot, item.origin, item.standing)).or_insert(u32::MAX);
        let cost = item.cost.min(u32::MAX - 1);
        if cost < *known {
            *known = cost;
            self.agenda.push(Reverse((cost, self.items.len() as u32)));
            self.items.push(Item { cost, ..item });
        }
    }

    fn complete(&mut self, child: u32, rule: Symbol) -> usize {
        let Item { origin, cost, .. } = self.items[child as usize];
        if !self.completed.insert((rule, origin)) {
            return 0;
        }
        let parents = self.waiting.remove(&(origin, rule)).unwrap_or_default();
        for &before in &parents {
            let parent = self.items[before as usize];
            let (dot, cost) = (parent.dot + 1, parent.cost.saturating_add(cost));
            self.add(Item {
                dot,
                cost,
                standing: if parent.standing.is_guess() {
                    Standing::Guessed
                } else {
                    Standing::Moved
                },
                before,
                link: Link::Child(child),
                ..parent
            });
        }
        let steps = parents.len();
        self.waiting.insert((origin, rule), parents);
        steps
    }

    fn expect(&mut self, before: u32, symbol: Symbol) -> usize {
        let (phrases, item) = (self.phrases, self.items[before as usize]);
        let node = &self.lattice.nodes[self.node as usize];
        let free = Item { dot: item.dot + 1, before, link: Link::Free, ..item };
        let (dot, cost) = phrases.strides[item.dot as usize];
        if node.role == Role::Rest || phrases.nullable[symbol as usize] {
            self.add(free);
        } else if let Role::Hole(hole) = node.role
            && dot != NONE
        {
            let cost = item.cost.saturating_add(cost);
            self.add(Item { dot, cost, link: Link::Filled(hole), ..free });
        }
        let standing = item.standing.predicts(node.role);
        let is_barred = phrases.skimmed[symbol as usize] && item.standing.is_guess()
            || phrases.reserved[symbol as usize]
                && (node.role != Role::Text || standing == Standing::Guessed);
        if symbol < phrases.token_count || node.edges.is_empty() || is_barred {
            return 0;
        }
        self.waiting.entry((self.node, symbol)).or_default().push(before);
        if self.predicted.contains(&(symbol, Standing::Written))
            || !self.predicted.insert((symbol, standing))
        {
            return 0;
        }
        let productions = phrases.productions.successors(symbol);
        for &dot in productions {
            let may_begin =
                |edge: &Edge| edge.token.is_some_and(|token| phrases.may_begin(dot, token));
            if node.role != Role::Text || node.edges.iter().any(may_begin) {
                let (origin, link) = (self.node, Link::Predicted);
                self.add(Item { dot, origin, standing, cost: 0, before: NONE, link });
            }
        }
        productions.len()
    }

    fn leave(&mut self, settled: &[u32], budget: &mut Budget) -> Result<(), LimitError> {
        let (from, slots) = (self.node, &self.phrases.slots);
        let node = &self.lattice.nodes[from as usize];
        let mut edges: FxHashMap<Option<u32>, Vec<u32>> = FxHashMap::default();
        for (index, edge) in (0..).zip(&node.edges) {
            edges.entry(edge.token).or_default().push(index);
        }
        let is_whole = settled
            .iter()
            .any(|&id| slots[self.items[id as usize].dot as usize] == Slot::Symbol(END));
        for &before in settled {
            let item = self.items[before as usize];
            let Slot::Symbol(symbol) = slots[item.dot as usize] else { continue };
            let is_carried = item.origin != from || node.role != Role::Text;
            let empty = edges.get(&None).filter(|_| is_carried);
            for &index in edges.get(&Some(symbol)).into_iter().chain(empty).flatten() {
                budget.spend(1)?;
                let edge = node.edges[index as usize];
                let (dot, link) =
                    (item.dot + u32::from(edge.token.is_some()), Link::Edge(from, index));
                let cost = item.cost.saturating_add(2 * edge.length);
                let began_written =
                    self.lattice.nodes.get(item.origin as usize).is_some_and(|it| it.is_written);
                let standing = match (item.standing, edge.token) {
                    (Standing::Guessed | Standing::Led, Some(_)) if !began_written => Standing::Led,
                    (_, Some(_)) => Standing::Written,
                    // After a whole text, a hole would have to begin another.
                    (Standing::Moved, None) if node.role == Role::Text && !is_whole => {
                        Standing::Written
                    }
                    (standing, None) => standing,
                };
                self.arrivals[edge.to as usize].push(Item {
                    dot,
                    standing,
                    cost,
                    before,
                    link,
                    ..item
                });
            }
        }
        Ok(())
    }

    /// The fillings of the derivation of an item: with spaces around their tokens, and without.
    fn write(
        &self,
        accepted: u32,
        words: &Words,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<String>>, LimitError> {
        let (phrases, lattice) = (self.phrases, self.lattice);
        // The pieces of each hole, last first. A piece that is `None` is a place for a space.
        let mut pieces: Vec<Vec<Option<String>>> = vec![Vec::new(); lattice.hole_count];
        let mut depths = vec![0i32; lattice.hole_count];
        let mut pending = vec![accepted];
        while let Some(id) = pending.pop() {
            let Some(item) = self.items.get(id as usize) else { continue };
            pending.push(item.before);
            match item.link {
                Link::Child(child) => pending.push(child),
                Link::Edge(from, index) => {
                    let edge = lattice.nodes[from as usize].edges[index as usize];
                    if let Role::Hole(hole) = lattice.nodes[edge.to as usize].role {
                        pieces[hole as usize].push(None);
                    }
                    let find = |index: u32| lattice.trails.get(index as usize);
                    for trail in std::iter::successors(find(edge.trail), |trail| find(trail.before))
                    {
                        pieces[trail.hole as usize].push(Some(trail.c.into()));
                    }
                }
                Link::Filled(hole) => {
                    let first = self.items[item.before as usize].dot;
                    let mut symbols: Vec<Symbol> =
                        phrases.symbols(first).take((item.dot - first) as usize).collect();
                    while let Some(symbol) = symbols.pop() {
                        budget.spend(1)?;
                        if symbol < phrases.token_count {
                            pieces[hole as usize]
                                .extend([None, words.spellings[symbol as usize].clone()]);
                            let depth = &mut depths[hole as usize];
                            *depth = match words.nesting(symbol) {
                                Nesting::Closes => *depth + 1,
                                Nesting::Opens if *depth == 0 => i32::MIN / 2,
                                Nesting::Opens => *depth - 1,
                                _ => *depth,
                            };
                        } else if let Some((1.., dot)) = phrases.cheapest[symbol as usize] {
                            symbols.extend(phrases.symbols(dot));
                        }
                    }
                }
                Link::Predicted | Link::Free => {}
            }
        }
        let join = |space: &str| {
            let texts = pieces.iter().map(|pieces| {
                pieces.iter().rev().map(|it| it.as_deref().unwrap_or(space)).collect()
            });
            texts.collect::<Vec<String>>()
        };
        // A bracket that has no partner in its production passes the chart, but a filling must be balanced.
        let is_balanced = depths.iter().all(|&depth| depth == 0);
        Ok(if is_balanced { vec![join(" "), join("")] } else { Vec::new() })
    }
}
