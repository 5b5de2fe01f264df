//! The LR(0) automaton. State `i` starts the goal `i`, and the others are numbered breadth first.
//!
//! In a grammar of SQL, a thousand states expect a name, and each can shift five hundred keywords. So that this
//! costs a sum and not a product, states that expect the same rules share one [`Closure`] with its transitions,
//! and hold only those that their kernel takes part in.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use ysc_runtime::tables::Symbol;

use crate::bits;
use crate::items::{ItemId, Items};
use crate::limits::{Budget, LimitError};

/// An index into [`Lr0::states`].
pub(crate) type StateId = u32;

/// The steps charged for storing a small record in a list.
const RECORD: usize = 8;

pub(crate) struct Lr0 {
    pub(crate) states: Vec<State>,
    pub(crate) closures: Vec<Closure>,
}

pub(crate) struct State {
    /// Sorted.
    pub(crate) kernel: Vec<ItemId>,
    /// An index into [`Lr0::closures`].
    pub(crate) closure: usize,
    /// The transitions on the symbols after the kernel's dots, sorted. They override those of the closure.
    pub(crate) own: Vec<(Symbol, StateId)>,
}

/// The items with the dot at the start that some rules bring in.
pub(crate) struct Closure {
    /// The rules of these items, sorted.
    pub(crate) rules: Vec<u32>,
    /// Sorted by symbol.
    pub(crate) moves: Vec<Move>,
    /// The tokens among the symbols of `moves`.
    pub(crate) tokens: Vec<u64>,
    /// The items whose whole production can be empty.
    pub(crate) nullable: Vec<ItemId>,
}

/// The items of a closure that start with one symbol.
pub(crate) struct Move {
    pub(crate) symbol: Symbol,
    /// The items after the symbol, sorted.
    pub(crate) items: Vec<ItemId>,
    /// The state with just these items; `None` if every state with this closure overrides the move.
    pub(crate) target: Option<StateId>,
}

impl Closure {
    /// The index of the move on `symbol`.
    pub(crate) fn find(&self, symbol: Symbol) -> Option<usize> {
        self.moves.binary_search_by(|step| step.symbol.cmp(&symbol)).ok()
    }
}

impl State {
    pub(crate) fn own_target(&self, symbol: Symbol) -> Option<StateId> {
        let index = self.own.binary_search_by(|own| own.0.cmp(&symbol)).ok()?;
        Some(self.own[index].1)
    }
}

impl Lr0 {
    pub(crate) fn new(items: &Items, limit: usize, budget: &mut Budget) -> Result<Lr0, LimitError> {
        let mut builder = Builder {
            items,
            limit,
            budget,
            kernels: IndexSet::default(),
            seeds: IndexSet::default(),
            closures: Vec::new(),
            untaken: Vec::new(),
            in_closure: vec![false; items.grammar.rules.len()],
            buckets: vec![Vec::new(); items.grammar.symbol_count()],
        };
        for &goal in &items.goals {
            builder.state(&[goal])?;
        }
        let mut states = Vec::new();
        while let Some(kernel) = builder.kernels.get_index(states.len()) {
            states.push(builder.expand(kernel.clone())?);
        }
        Ok(Lr0 { states, closures: builder.closures })
    }

    pub(crate) fn closure(&self, state: StateId) -> &Closure {
        &self.closures[self.states[state as usize].closure]
    }

    /// The target of a transition that some item of the state calls for.
    pub(crate) fn target(&self, state: StateId, symbol: Symbol) -> StateId {
        let closure = self.closure(state);
        self.states[state as usize]
            .own_target(symbol)
            .or_else(|| closure.moves[closure.find(symbol)?].target)
            .expect("the symbol follows a dot in the state")
    }

    /// All transitions of a state, which may be many.
    pub(crate) fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        let closure = self.closure(state);
        let state = &self.states[state as usize];
        let shared = closure.moves.iter().filter(|step| state.own_target(step.symbol).is_none());
        state.own.iter().copied().chain(shared.filter_map(|step| Some((step.symbol, step.target?))))
    }
}

struct Builder<'a> {
    items: &'a Items<'a>,
    limit: usize,
    budget: &'a mut Budget,
    kernels: IndexSet<Vec<ItemId>, FxBuildHasher>,
    /// For each closure, the rules that it grew from.
    seeds: IndexSet<Vec<u32>, FxBuildHasher>,
    closures: Vec<Closure>,
    /// For each closure, the moves that have no target yet.
    untaken: Vec<Vec<usize>>,
    /// Scratch space, by rule and by symbol. It is clear between uses.
    in_closure: Vec<bool>,
    buckets: Vec<Vec<ItemId>>,
}

impl Builder<'_> {
    fn state(&mut self, kernel: &[ItemId]) -> Result<StateId, LimitError> {
        self.budget.spend(RECORD + kernel.len())?;
        if let Some(state) = self.kernels.get_index_of(kernel) {
            return Ok(state as StateId);
        }
        if self.kernels.len() >= self.limit {
            return Err(LimitError::States(self.limit));
        }
        self.budget.spend(RECORD * kernel.len())?;
        Ok(self.kernels.insert_full(kernel.to_vec()).0 as StateId)
    }

    fn expand(&mut self, kernel: Vec<ItemId>) -> Result<State, LimitError> {
        let own_moves = self.moves(&kernel);
        let seeds = own_moves.iter().filter_map(|step| self.items.grammar.as_rule(step.symbol));
        let closure = self.closure(seeds.collect())?;
        let mut state = State { kernel, closure, own: Vec::with_capacity(own_moves.len()) };
        for Move { symbol, mut items, .. } in own_moves {
            if let Some(shared) = self.closures[closure].find(symbol) {
                items.extend_from_slice(&self.closures[closure].moves[shared].items);
                items.sort();
            }
            state.own.push((symbol, self.state(&items)?));
        }
        for index in std::mem::take(&mut self.untaken[closure]) {
            let step = &mut self.closures[closure].moves[index];
            if state.own_target(step.symbol).is_some() {
                self.untaken[closure].push(index);
                continue;
            }
            let items = std::mem::take(&mut step.items);
            let target = Some(self.state(&items)?);
            let step = &mut self.closures[closure].moves[index];
            (step.items, step.target) = (items, target);
        }
        Ok(state)
    }

    fn closure(&mut self, seeds: Vec<u32>) -> Result<usize, LimitError> {
        let (index, is_new) = self.seeds.insert_full(seeds);
        if !is_new {
            return Ok(index);
        }
        let items = self.items;
        let mut pending = self.seeds[index].clone();
        let (mut rules, mut members, mut nullable) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(rule) = pending.pop() {
            if std::mem::replace(&mut self.in_closure[rule as usize], true) {
                continue;
            }
            rules.push(rule);
            for &item in items.initial.successors(rule) {
                members.push(item);
                if let Some(next) = items.next_rule(item) {
                    pending.push(next);
                }
                if items.get(item).rest_is_nullable {
                    nullable.push(item);
                }
            }
        }
        for &rule in &rules {
            self.in_closure[rule as usize] = false;
        }
        self.budget.spend(RECORD * members.len() + items.width())?;
        rules.sort();
        let moves = self.moves(&members);
        let mut tokens = vec![0; items.width()];
        for step in moves.iter().take_while(|step| step.symbol < items.token_count) {
            bits::insert(&mut tokens, step.symbol);
        }
        self.untaken.push((0..moves.len()).collect());
        self.closures.push(Closure { rules, moves, tokens, nullable });
        Ok(index)
    }

    /// Groups items by the symbol after the dot, and steps over it.
    fn moves(&mut self, items: &[ItemId]) -> Vec<Move> {
        let buckets = self.buckets.as_mut_slice();
        let mut symbols = Vec::new();
        for &item in items {
            let Some(symbol) = self.items.get(item).next else { continue };
            if buckets[symbol as usize].is_empty() {
                symbols.push(symbol);
            }
            buckets[symbol as usize].push(item + 1);
        }
        symbols.sort();
        let mut moves = Vec::with_capacity(symbols.len());
        for symbol in symbols {
            let mut items = std::mem::take(&mut buckets[symbol as usize]);
            items.sort();
            moves.push(Move { symbol, items, target: None });
        }
        moves
    }
}
