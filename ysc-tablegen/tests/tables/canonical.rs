//! Knuth's canonical LR(1) automaton, as plainly as it can be written.

use std::collections::{BTreeMap, BTreeSet};

use ysc_runtime::tables::{END, Grammar, Item, Symbol};

/// Items, each with one lookahead.
type ItemSet = BTreeSet<(Item, Symbol)>;

pub struct State {
    pub items: ItemSet,
    pub accepts: bool,
    pub transitions: BTreeMap<Symbol, usize>,
}

pub struct Canonical<'g> {
    grammar: &'g Grammar,
    /// The right-hand sides of the productions, and after them one for each start rule.
    bodies: Vec<Vec<Symbol>>,
    /// For each symbol, its first tokens; `None` stands for the empty string.
    first: Vec<BTreeSet<Option<Symbol>>>,
    pub states: Vec<State>,
}

impl<'g> Canonical<'g> {
    pub fn new(grammar: &'g Grammar) -> Canonical<'g> {
        let mut bodies: Vec<_> = grammar.productions.iter().map(|p| p.symbols.clone()).collect();
        bodies.extend(grammar.starts.iter().map(|&rule| vec![grammar.rule_symbol(rule)]));
        let tokens = 0..grammar.tokens.len() as Symbol;
        let mut first: Vec<_> = tokens.map(|token| BTreeSet::from([Some(token)])).collect();
        first.resize(grammar.symbol_count(), BTreeSet::new());
        let mut this = Canonical { grammar, bodies, first, states: Vec::new() };
        loop {
            let before = this.first.clone();
            for production in &grammar.productions {
                let first = this.first_of(&production.symbols);
                this.first[grammar.rule_symbol(production.rule) as usize].extend(first);
            }
            if this.first == before {
                break;
            }
        }
        this.add_states();
        this
    }

    fn first_of(&self, symbols: &[Symbol]) -> BTreeSet<Option<Symbol>> {
        let mut first = BTreeSet::from([None]);
        for &symbol in symbols {
            if first.remove(&None) {
                first.extend(&self.first[symbol as usize]);
            }
        }
        first
    }

    pub fn rest(&self, item: Item) -> &[Symbol] {
        &self.bodies[item.production as usize][item.dot as usize..]
    }

    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        self.first_of(symbols).contains(&None)
    }

    pub fn is_goal(&self, item: Item) -> bool {
        item.production as usize >= self.grammar.productions.len()
    }

    fn close(&self, kernel: &ItemSet) -> ItemSet {
        let mut items = ItemSet::new();
        let mut pending: Vec<_> = kernel.iter().copied().collect();
        while let Some((item, lookahead)) = pending.pop() {
            let (true, [next, rest @ ..]) = (items.insert((item, lookahead)), self.rest(item))
            else {
                continue;
            };
            for (production, inner) in (0..).zip(&self.grammar.productions) {
                if self.grammar.rule_symbol(inner.rule) == *next {
                    let follow = self.first_of(rest).into_iter().map(|t| t.unwrap_or(lookahead));
                    pending.extend(follow.map(|token| (Item { production, dot: 0 }, token)));
                }
            }
        }
        items
    }

    fn add_states(&mut self) {
        let goals = self.grammar.productions.len() as u32..self.bodies.len() as u32;
        let mut kernels: Vec<ItemSet> =
            goals.map(|production| [(Item { production, dot: 0 }, END)].into()).collect();
        while self.states.len() < kernels.len() {
            let items = self.close(&kernels[self.states.len()]);
            let mut moves: BTreeMap<Symbol, ItemSet> = BTreeMap::new();
            for &(item, lookahead) in &items {
                if let Some(&next) = self.rest(item).first() {
                    let moved = Item { dot: item.dot + 1, ..item };
                    moves.entry(next).or_default().insert((moved, lookahead));
                }
            }
            let mut transitions = BTreeMap::new();
            for (symbol, kernel) in moves {
                if !kernels.contains(&kernel) {
                    kernels.push(kernel.clone());
                }
                transitions.insert(symbol, kernels.iter().position(|k| *k == kernel).unwrap());
            }
            let accepts = items.iter().any(|&(item, _)| self.is_goal(item) && item.dot == 1);
            self.states.push(State { items, accepts, transitions });
        }
    }

    /// The items of a state without their lookaheads.
    pub fn core(&self, state: usize) -> BTreeSet<Item> {
        self.states[state].items.iter().map(|&(item, _)| item).collect()
    }

    /// The productions that a state reduces on `token`.
    pub fn reductions(&self, state: usize, token: Symbol) -> BTreeSet<u32> {
        let items = self.states[state].items.iter();
        items
            .filter(|&&(item, t)| t == token && self.rest(item).is_empty() && !self.is_goal(item))
            .map(|(item, _)| item.production)
            .collect()
    }

    /// Whether a state shifts `token`, or accepts on it.
    pub fn shifts(&self, state: usize, token: Symbol) -> bool {
        let state = &self.states[state];
        state.transitions.contains_key(&token) || token == END && state.accepts
    }

    /// For each state, the fewest tokens that lead to it.
    pub fn distances(&self) -> Vec<usize> {
        const FAR: usize = 1 << 20;
        let grammar = self.grammar;
        let mut lengths = vec![1; grammar.tokens.len()];
        lengths.resize(grammar.symbol_count(), FAR);
        for production in grammar.rules.iter().flat_map(|_| &grammar.productions) {
            let length = production.symbols.iter().map(|&symbol| lengths[symbol as usize]).sum();
            let known = &mut lengths[grammar.rule_symbol(production.rule) as usize];
            *known = (*known).min(length);
        }
        let mut distances = vec![0; grammar.starts.len()];
        distances.resize(self.states.len(), FAR);
        loop {
            let before = distances.clone();
            for (from, state) in self.states.iter().enumerate() {
                for (&symbol, &to) in &state.transitions {
                    distances[to] = distances[to].min(distances[from] + lengths[symbol as usize]);
                }
            }
            if distances == before {
                return distances;
            }
        }
    }
}
