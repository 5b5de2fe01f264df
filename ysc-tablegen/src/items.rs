//! The grammar as numbered items, with what each rest of a production can start with.
//!
//! The items of a production have consecutive numbers, so moving the dot is adding one. After the grammar's own
//! productions comes a *goal* for each start rule: a production of no rule, which holds just that start rule.

use ysc_runtime::tables::{Grammar, Item, Symbol};

use crate::bits::{self, Matrix};
use crate::graph::Graph;
use crate::limits::{Budget, LimitError};

/// An index into [`Items::all`].
pub(crate) type ItemId = u32;

/// What is known about one item.
#[derive(Clone, Copy)]
pub(crate) struct ItemFacts {
    pub(crate) item: Item,
    /// The rule of the production; `None` for a goal.
    pub(crate) rule: Option<u32>,
    /// The symbol after the dot.
    pub(crate) next: Option<Symbol>,
    /// Everything after the dot can be empty.
    pub(crate) rest_is_nullable: bool,
}

pub(crate) struct Items<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) token_count: u32,
    pub(crate) all: Vec<ItemFacts>,
    /// For each start rule, the first item of its goal.
    pub(crate) goals: Vec<ItemId>,
    /// From each rule to the first item of each of its productions.
    pub(crate) initial: Graph,
    /// For each symbol, whether it derives the empty string.
    pub(crate) nullable: Vec<bool>,
    /// For each item, the tokens that can come first after the dot.
    pub(crate) first: Matrix,
}

impl<'g> Items<'g> {
    pub(crate) fn new(grammar: &'g Grammar, budget: &mut Budget) -> Result<Items<'g>, LimitError> {
        let nullable = nullable_symbols(grammar);
        let mut all = Vec::new();
        let mut production = 0;
        let mut add = |rule: Option<u32>, symbols: &[Symbol]| {
            let start = all.len() as ItemId;
            let solid = symbols.iter().rposition(|&symbol| !nullable[symbol as usize]);
            all.extend((0..=symbols.len()).map(|dot| ItemFacts {
                item: Item { production, dot: dot as u32 },
                rule,
                next: symbols.get(dot).copied(),
                rest_is_nullable: solid.is_none_or(|solid| solid < dot),
            }));
            production += 1;
            start
        };
        let initial: Vec<_> =
            grammar.productions.iter().map(|p| (p.rule, add(Some(p.rule), &p.symbols))).collect();
        let goals =
            grammar.starts.iter().map(|&rule| add(None, &[grammar.rule_symbol(rule)])).collect();
        let width = bits::words_for(grammar.tokens.len());
        let mut items = Items {
            grammar,
            token_count: grammar.tokens.len() as u32,
            first: Matrix::new(all.len() + grammar.rules.len(), width, budget)?,
            all,
            goals,
            initial: Graph::new(grammar.rules.len(), &initial),
            nullable,
        };
        items.find_first_tokens(&initial);
        Ok(items)
    }

    /// The words in a set of tokens.
    pub(crate) fn width(&self) -> usize {
        self.first.width()
    }

    pub(crate) fn get(&self, item: ItemId) -> &ItemFacts {
        &self.all.as_slice()[item as usize]
    }

    /// The rule after the dot, if it is a rule.
    pub(crate) fn next_rule(&self, item: ItemId) -> Option<u32> {
        match self.get(item).next {
            Some(symbol) if symbol >= self.token_count => Some(symbol - self.token_count),
            _ => None,
        }
    }

    /// The rows of `first` past the items are those of the rules.
    fn find_first_tokens(&mut self, initial: &[(u32, ItemId)]) {
        let rule_rows = self.all.len() as u32;
        let mut edges: Vec<_> =
            initial.iter().map(|&(rule, item)| (rule_rows + rule, item)).collect();
        for item in 0..rule_rows {
            let Some(symbol) = self.get(item).next else { continue };
            match self.next_rule(item) {
                Some(rule) => edges.push((item, rule_rows + rule)),
                None => bits::insert(self.first.row_mut(item), symbol),
            }
            if self.nullable[symbol as usize] {
                edges.push((item, item + 1));
            }
        }
        Graph::new(self.all.len() + self.grammar.rules.len(), &edges).gather(&mut self.first);
    }
}

/// From each symbol to the productions that hold it, once for each place.
pub(crate) fn uses(grammar: &Grammar) -> Graph {
    let mut edges = Vec::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        edges.extend(production.symbols.iter().map(|&symbol| (symbol, index as u32)));
    }
    Graph::new(grammar.symbol_count(), &edges)
}

fn nullable_symbols(grammar: &Grammar) -> Vec<bool> {
    let uses = uses(grammar);
    let mut nullable = vec![false; grammar.symbol_count()];
    let mut unknown: Vec<usize> = grammar.productions.iter().map(|p| p.symbols.len()).collect();
    let mut pending: Vec<usize> = (0..unknown.len()).filter(|&p| unknown[p] == 0).collect();
    while let Some(production) = pending.pop() {
        let symbol = grammar.rule_symbol(grammar.productions[production].rule);
        if std::mem::replace(&mut nullable[symbol as usize], true) {
            continue;
        }
        for &user in uses.successors(symbol) {
            unknown[user as usize] -= 1;
            if unknown[user as usize] == 0 {
                pending.push(user as usize);
            }
        }
    }
    nullable
}
