//! Runs actions on one reading of a forest, without recursion.
//!
//! A reading is named by its [`Choices`]. Where predicates decide, the readings of each ambiguous rule are first
//! tried on their own, so that many separate decisions cost their sum and not their product.

use super::actions::{Actions, ActionsFor, Symbols, fold};
use super::general::Parsed;
use super::input::{Error, Input, Symbol};
use super::{ParseError, ParseErrorKind};
use crate::forest::{Alternative, NodeId, SPLICE, weight_of};
use crate::limits::Budget;

/// For each node with several alternatives that a walk meets, the one that it takes and their number.
#[derive(Clone, Default)]
pub(super) struct Choices {
    pub taken: Vec<(u32, u32)>,
    /// How many the last walk has used.
    used: usize,
}

impl Choices {
    /// Goes on to the next reading that differs in what the last walk got to, as an odometer does.
    pub fn advance(&mut self) -> bool {
        self.taken.truncate(self.used);
        while self.taken.pop_if(|(rank, count)| *rank + 1 == *count).is_some() {}
        self.taken.last_mut().map(|(rank, _)| *rank += 1).is_some()
    }
}

/// A production with the symbol before it and its own.
pub(super) type Watched<I> = (u32, Vec<Symbol<<I as Input>::Token, <I as Input>::Place>>);

pub(super) struct Walker<I: Input> {
    pub parsed: Parsed<I>,
    pub budget: Budget,
    /// The size of the least tree of each node. Taking the least first keeps every reading finite.
    weights: Vec<u64>,
    /// A choice whose production is to be kept in `watched`.
    pub watch: Option<usize>,
    pub watched: Option<Watched<I>>,
}

/// Where a walk is.
struct Progress<I: Input> {
    symbols: Vec<Symbol<I::Token, I::Place>>,
    /// The productions that have begun, each with the index of the symbol before it.
    open: Vec<(u32, usize)>,
    next_token: usize,
}

impl<I: Input> Walker<I> {
    pub fn new(parsed: Parsed<I>) -> Self {
        let budget = parsed.parser.limits.work(4 * parsed.tokens.len() + parsed.nodes.size());
        Walker { parsed, budget, weights: Vec::new(), watch: None, watched: None }
    }

    /// Runs the actions on the reading that starts with these choices, and adds the choices that it makes.
    pub fn run<A: ActionsFor<I>>(
        &mut self,
        choices: &mut Choices,
        actions: &mut A,
        state: &mut A::State,
    ) -> Result<(), Error<I>> {
        let progress =
            Progress { symbols: vec![Symbol::bottom()], open: Vec::new(), next_token: 0 };
        self.walk(self.parsed.root, progress, choices, actions, state, A::COPY_STATE.is_some())
    }

    fn walk<A: ActionsFor<I>>(
        &mut self,
        root: NodeId,
        mut at: Progress<I>,
        choices: &mut Choices,
        actions: &mut A,
        state: &mut A::State,
        tries: bool,
    ) -> Result<(), Error<I>> {
        choices.used = 0;
        let mut watched_depth = None;
        // `None` ends a production.
        let mut pending = vec![Some(root)];
        while let Some(next) = pending.pop() {
            self.budget.spend(1)?;
            let Some(node) = next else {
                let (production, base) = at.open.pop().expect("a production has begun");
                if watched_depth.take_if(|depth| *depth == at.open.len()).is_some() {
                    self.watched = Some((production, at.symbols[base..].to_vec()));
                }
                actions.reduce(production, state, &mut Symbols(&mut at.symbols[base..]))?;
                fold(&mut at.symbols, base, &self.parsed.tokens[at.next_token].1.start);
                continue;
            };
            if let Some(leaf) = node.as_leaf() {
                self.shift(leaf, &mut at);
                continue;
            }
            let (first, is_choice) = self.first(node);
            let production = first.production;
            if production != SPLICE {
                if let Some(&(parent, base)) = at.open.last().filter(|_| A::STAGED) {
                    actions.prepare(parent, state, &mut Symbols(&mut at.symbols[base..]))?;
                }
                if tries && choices.used == choices.taken.len() && self.is_ambiguous(node) {
                    choices.taken.extend(self.try_readings(node, production, &at, actions, state)?);
                }
            }
            if is_choice && self.watch == Some(choices.used) {
                watched_depth =
                    Some(at.open.len().saturating_sub(usize::from(production == SPLICE)));
            }
            let alternative =
                if is_choice { self.choose(node, choices)? } else { self.first(node).0 };
            if alternative.production != SPLICE {
                at.open.push((alternative.production, at.symbols.len() - 1));
                pending.push(None);
            }
            pending.extend(alternative.children.iter().rev().copied().map(Some));
        }
        Ok(())
    }

    fn shift(&self, leaf: u32, at: &mut Progress<I>) {
        let (tokens, index) = (&self.parsed.tokens, leaf as usize / 2);
        if leaf.is_multiple_of(2) {
            at.symbols.push(tokens[index].1.clone());
            at.next_token = index + 1;
        } else {
            let end =
                tokens[..index].last().map_or_else(Default::default, |(_, last)| last.end.clone());
            at.symbols.push(Symbol {
                token: None,
                start: tokens[at.next_token].1.start.clone(),
                end,
            });
            at.next_token = index;
        }
    }

    /// The first alternative of a node, and whether it has others.
    fn first(&self, node: NodeId) -> (Alternative<'_>, bool) {
        let mut alternatives = self.parsed.nodes.alternatives(node);
        (alternatives.next().expect("a node has a tree"), alternatives.next().is_some())
    }

    fn choose(&mut self, node: NodeId, choices: &mut Choices) -> Result<Alternative<'_>, Error<I>> {
        let nodes = &self.parsed.nodes;
        if self.weights.is_empty() {
            self.weights = nodes.weights(&[self.parsed.root]);
        }
        let mut all: Vec<Alternative<'_>> = nodes.alternatives(node).collect();
        self.budget.spend(all.len())?;
        let weight = |child: &NodeId| weight_of(*child, &self.weights);
        all.sort_by_cached_key(|it| {
            (it.children.iter().map(weight).fold(0, u64::saturating_add), it.production)
        });
        if choices.used == choices.taken.len() {
            choices.taken.push((0, all.len() as u32));
        }
        choices.used += 1;
        Ok(all[choices.taken[choices.used - 1].0 as usize])
    }

    /// Whether the node of a rule has several productions, or several ways to share its text among the symbols.
    fn is_ambiguous(&self, node: NodeId) -> bool {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            let (first, is_choice) = self.first(node);
            if is_choice {
                return true;
            }
            let is_part = |child: &&NodeId| {
                child.as_leaf().is_none() && self.first(**child).0.production == SPLICE
            };
            pending.extend(first.children.iter().filter(is_part));
        }
        false
    }

    /// The choices of the first reading of a rule that its predicates allow. If no other is allowed, they are
    /// marked as the last ones.
    fn try_readings<A: ActionsFor<I>>(
        &mut self,
        node: NodeId,
        production: u32,
        at: &Progress<I>,
        actions: &A,
        state: &A::State,
    ) -> Result<Vec<(u32, u32)>, Error<I>> {
        let rule =
            self.parsed.parser.language.tables().grammar.productions[production as usize].rule;
        let mut search = Search::default();
        let mut attempt = |choices: &mut Choices| {
            let symbols = at.symbols[at.symbols.len() - 1..].to_vec();
            let progress = Progress { symbols, open: Vec::new(), next_token: at.next_token };
            self.walk(
                node,
                progress,
                choices,
                &mut actions.fork(Some(rule)),
                &mut copy::<A>(state),
                false,
            )
        };
        search.first(&mut attempt)?;
        let mut found = search.choices.taken.clone();
        if search.next(&mut attempt)?.is_none() {
            found.iter_mut().for_each(|(rank, count)| *count = *rank + 1);
        }
        Ok(found)
    }
}

pub(super) fn copy<A: Actions>(state: &A::State) -> A::State {
    A::COPY_STATE.expect("readings are tried only where predicates choose")(state)
}

/// Goes through the readings, and passes over those that fail.
pub(super) struct Search<E, L> {
    pub choices: Choices,
    started: bool,
    /// Why the readings so far have failed. An action's own error says more than a predicate's.
    failure: Option<ParseError<E, L>>,
}

impl<E, L> Default for Search<E, L> {
    fn default() -> Self {
        Search { choices: Choices::default(), started: false, failure: None }
    }
}

impl<E, L> Search<E, L> {
    pub fn first<T>(
        &mut self,
        attempt: impl FnMut(&mut Choices) -> Result<T, ParseError<E, L>>,
    ) -> Result<T, ParseError<E, L>> {
        self.next(attempt)?
            .ok_or_else(|| self.failure.take().expect("a forest has a reading, so that has failed"))
    }

    /// Fails only past a limit.
    pub fn next<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Choices) -> Result<T, ParseError<E, L>>,
    ) -> Result<Option<T>, ParseError<E, L>> {
        while !std::mem::replace(&mut self.started, true) || self.choices.advance() {
            match attempt(&mut self.choices) {
                Ok(value) => return Ok(Some(value)),
                Err(error) if matches!(error.kind(), ParseErrorKind::Limit(_)) => {
                    return Err(error);
                }
                Err(error) => {
                    let is_better = |known: &ParseError<E, L>| {
                        known.cause().is_none() && error.cause().is_some()
                    };
                    if self.failure.as_ref().is_none_or(is_better) {
                        self.failure = Some(error);
                    }
                }
            }
        }
        Ok(None)
    }
}
