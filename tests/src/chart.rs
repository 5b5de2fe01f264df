//! Earley, "An efficient context-free parsing algorithm", keeping every way to derive each item.
//!
//! Where precedence has removed actions, an item also follows the LR states, and takes only the shifts and full
//! reductions that the tables still have.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use ysc_runtime::TokenKind;
use ysc_runtime::tables::Parser;

use crate::{Grammar, Symbol};

/// A tree in postorder. A token is given by its kind, and a rule by its production.
pub type Derivation = Vec<Result<TokenKind, usize>>;

/// A number of trees, or `None` if there is no end to them. It stops at `u128::MAX`.
pub type Count = Option<u128>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    /// Where the dot is in the input.
    end: usize,
    /// Where the production began, and the state there.
    start: (usize, u32),
    production: usize,
    dot: usize,
    state: u32,
}

/// The item with the dot one symbol earlier, and that symbol: a token or a complete item.
type Way = (Item, Result<TokenKind, Item>);

/// The items that end at one place.
type Column = BTreeMap<Item, BTreeSet<Way>>;

/// The items of one prefix. It remembers the charts of longer ones, since many values share their starts.
#[derive(Debug)]
pub(crate) struct Chart {
    grammar: Rc<Grammar>,
    pruned: Option<Rc<Parser>>,
    skim: bool,
    columns: Vec<Rc<Column>>,
    /// The complete items of the start rule, once the end has been read.
    roots: Vec<Item>,
    longer: RefCell<BTreeMap<TokenKind, Option<Rc<Chart>>>>,
}

impl Chart {
    pub(crate) fn new(grammar: &Grammar, tables: &Parser, skim: bool) -> Rc<Chart> {
        let first = predictions(grammar, 0, (0, 0)).map(|item| (item, BTreeSet::new()));
        Rc::new(Chart {
            grammar: Rc::new(grammar.clone()),
            pruned: tables.pruned.then(|| Rc::new(tables.clone())),
            skim,
            columns: vec![Rc::new(first.collect())],
            roots: Vec::new(),
            longer: RefCell::default(),
        })
    }

    /// The chart after a token or the end, if that can stand here.
    pub(crate) fn after(&self, kind: TokenKind) -> Option<Rc<Chart>> {
        self.longer.borrow_mut().entry(kind).or_insert_with(|| self.scan(kind)).clone()
    }

    fn scan(&self, kind: TokenKind) -> Option<Rc<Chart>> {
        let (here, mut next, mut roots) = (self.close(kind), Column::new(), Vec::new());
        for &item in here.keys() {
            if kind == TokenKind::END {
                let is_root = item.start == (0, 0) && self.finished_rule(item, kind) == Some(0);
                roots.extend(is_root.then_some(item));
            } else if let Some(moved) = self.advance(item, Symbol::Token(kind), item.end + 1) {
                next.entry(moved).or_default().insert((item, Ok(kind)));
            }
        }
        (!roots.is_empty() || !next.is_empty()).then(|| {
            let earlier = &self.columns[..self.columns.len() - 1];
            Rc::new(Chart {
                grammar: self.grammar.clone(),
                pruned: self.pruned.clone(),
                skim: self.skim,
                columns: [earlier, &[Rc::new(here), Rc::new(next)]].concat(),
                roots,
                longer: RefCell::default(),
            })
        })
    }

    /// The last column with all that prediction and completion add to it.
    fn close(&self, lookahead: TokenKind) -> Column {
        let end = self.columns.len() - 1;
        let mut column = Column::clone(&self.columns[end]);
        let mut pending: Vec<Item> = column.keys().copied().collect();
        let complete = |parent: Item, child: Item| {
            let fits = (parent.end, parent.state) == child.start;
            let rule = fits.then(|| self.finished_rule(child, lookahead))??;
            Some((self.advance(parent, Symbol::Rule(rule), end)?, Some((parent, Err(child)))))
        };
        while let Some(item) = pending.pop() {
            let found: Vec<(Item, Option<Way>)> = match self.next(item) {
                Some(Symbol::Token(_)) => continue,
                Some(Symbol::Rule(rule)) => predictions(&self.grammar, rule, (end, item.state))
                    .map(|predicted| (predicted, None))
                    .chain(column.keys().filter_map(|&empty| complete(item, empty)))
                    .collect(),
                None => {
                    let start = item.start.0;
                    let parents = if start == end { &column } else { &self.columns[start] };
                    parents.keys().filter_map(|&parent| complete(parent, item)).collect()
                }
            };
            for (item, way) in found {
                pending.extend((!column.contains_key(&item)).then_some(item));
                column.entry(item).or_default().extend(way);
            }
        }
        column
    }

    /// The item after a symbol that ends at `end`, if it expects that symbol.
    fn advance(&self, item: Item, over: Symbol, end: usize) -> Option<Item> {
        self.next(item).filter(|&next| next == over)?;
        Some(Item { end, dot: item.dot + 1, state: self.target(item.state, over)?, ..item })
    }

    fn ways(&self, item: Item) -> &BTreeSet<Way> {
        &self.columns[item.end][&item]
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.grammar.productions[item.production].symbols.get(item.dot).copied()
    }

    fn target(&self, state: u32, symbol: Symbol) -> Option<u32> {
        let Some(tables) = &self.pruned else { return Some(0) };
        let (state, symbol) = (&tables.states[state as usize], symbol.number());
        let own = state.transitions.iter().find(|own| own.0 == symbol).map(|own| own.1);
        own.or(has(tables, state.usual, symbol).then_some(tables.usual_targets[symbol as usize]))
    }

    /// The rule of an item that is complete and may be reduced before `lookahead`.
    fn finished_rule(&self, item: Item, lookahead: TokenKind) -> Option<usize> {
        let rule = self.grammar.productions[item.production].rule;
        let kept = |tables: &Parser| {
            tables.states[item.state as usize].reductions.iter().any(|reduction| {
                (reduction.item.production, reduction.item.dot)
                    == (item.production as u32, item.dot as u32)
                    && has(tables, reduction.lookaheads, lookahead.index() as u32)
            })
        };
        let allowed = self.skim || !self.grammar.skimmed[rule];
        (self.next(item).is_none() && allowed && self.pruned.as_deref().is_none_or(kept))
            .then_some(rule)
    }

    pub(crate) fn count(&self) -> Count {
        let mut known = BTreeMap::new();
        let mut counts = self.roots.iter().map(|&root| self.count_of(root, &mut known));
        counts.try_fold(0_u128, |sum, count| Some(sum.saturating_add(count?)))
    }

    /// An item that is met while it is being counted lies on a cycle.
    fn count_of(&self, item: Item, known: &mut BTreeMap<Item, Count>) -> Count {
        if let Some(&count) = known.get(&item) {
            return count;
        }
        known.insert(item, None);
        let mut sum = u128::from(item.dot == 0);
        for &(before, child) in self.ways(item) {
            let last = child.err().map_or(Some(1), |child| self.count_of(child, known))?;
            sum = sum.saturating_add(self.count_of(before, known)?.saturating_mul(last));
        }
        known.insert(item, Some(sum));
        Some(sum)
    }

    /// The derivations with up to `size` steps.
    pub(crate) fn derivations(&self, size: usize) -> Vec<Derivation> {
        self.roots.iter().flat_map(|&root| self.trees_of(root, size)).collect()
    }

    fn trees_of(&self, item: Item, size: usize) -> Vec<Derivation> {
        let mut trees = size.checked_sub(1).map_or(Vec::new(), |size| self.read_by(item, size));
        trees.iter_mut().for_each(|tree| tree.push(Err(item.production)));
        trees
    }

    /// The derivations of the symbols before the dot.
    fn read_by(&self, item: Item, size: usize) -> Vec<Derivation> {
        if item.dot.max(item.end - item.start.0) > size {
            return Vec::new();
        }
        let mut found = vec![Vec::new(); usize::from(item.dot == 0)];
        for &(before, child) in self.ways(item) {
            for first in self.read_by(before, size - 1) {
                let lasts = match child {
                    Ok(kind) => vec![vec![Ok(kind)]],
                    Err(child) => self.trees_of(child, size - first.len()),
                };
                found.extend(lasts.into_iter().map(|last| [first.clone(), last].concat()));
            }
        }
        found
    }

    /// Whether `steps` is a derivation of the input.
    pub(crate) fn has_derivation(&self, steps: &Derivation) -> bool {
        self.roots.iter().any(|&root| self.strip_tree(root, steps) == Some(0))
    }

    /// If `steps` ends with a tree of a complete item, how many steps come before that.
    fn strip_tree(&self, item: Item, steps: &[Result<TokenKind, usize>]) -> Option<usize> {
        self.strip_symbols(item, steps.strip_suffix(&[Err(item.production)])?)
    }

    fn strip_symbols(&self, item: Item, steps: &[Result<TokenKind, usize>]) -> Option<usize> {
        if item.dot == 0 {
            return Some(steps.len());
        }
        self.ways(item).iter().find_map(|&(before, child)| {
            let rest = match child {
                Ok(kind) => steps.strip_suffix(&[Ok(kind)])?.len(),
                Err(child) => self.strip_tree(child, steps)?,
            };
            self.strip_symbols(before, &steps[..rest])
        })
    }
}

fn predictions(grammar: &Grammar, rule: usize, start: (usize, u32)) -> impl Iterator<Item = Item> {
    let (end, state) = start;
    grammar.alternatives(rule).map(move |(production, _)| Item {
        end,
        start,
        production,
        dot: 0,
        state,
    })
}

fn has(tables: &Parser, set: u32, symbol: u32) -> bool {
    let word = tables.sets[set as usize].get(symbol as usize / 64);
    word.is_some_and(|word| word >> (symbol % 64) & 1 == 1)
}
