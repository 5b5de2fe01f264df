//! A shortest string of tokens for each symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ysc_runtime::tables::{Grammar, Symbol};

use crate::items::uses;

pub(super) struct Yields<'g> {
    grammar: &'g Grammar,
    /// By symbol. A length can be exponential in the size of the grammar, so it saturates.
    lengths: Vec<u64>,
    /// For each rule, the production that its shortest string starts from.
    productions: Vec<Option<usize>>,
}

impl<'g> Yields<'g> {
    /// Knuth, "A generalization of Dijkstra's algorithm".
    pub(super) fn new(grammar: &'g Grammar) -> Yields<'g> {
        let uses = uses(grammar);
        let lengths = vec![1; grammar.symbol_count()];
        let mut yields = Yields { grammar, lengths, productions: vec![None; grammar.rules.len()] };
        let rules_in =
            |symbols: &[Symbol]| symbols.iter().filter_map(|&s| grammar.as_rule(s)).count();
        let mut unknown: Vec<_> =
            grammar.productions.iter().map(|p| rules_in(&p.symbols)).collect();
        let mut ready: BinaryHeap<_> =
            (0..unknown.len()).filter(|&p| unknown[p] == 0).map(|p| yields.entry(p)).collect();
        while let Some(Reverse((length, production))) = ready.pop() {
            let rule = grammar.productions[production].rule;
            if yields.productions[rule as usize].is_some() {
                continue;
            }
            yields.productions[rule as usize] = Some(production);
            yields.lengths[grammar.rule_symbol(rule) as usize] = length;
            for &user in uses.successors(grammar.rule_symbol(rule)) {
                unknown[user as usize] -= 1;
                if unknown[user as usize] == 0 {
                    ready.push(yields.entry(user as usize));
                }
            }
        }
        yields
    }

    fn entry(&self, production: usize) -> Reverse<(u64, usize)> {
        let symbols = self.grammar.productions[production].symbols.iter();
        Reverse((symbols.map(|&s| self.length(s)).fold(0, u64::saturating_add), production))
    }

    pub(super) fn length(&self, symbol: Symbol) -> u64 {
        self.lengths[symbol as usize]
    }

    /// The last tokens, at most `limit`, of a shortest string of `symbols`; and whether it has more.
    pub(super) fn spell(&self, symbols: &[Symbol], limit: usize) -> (Vec<u32>, bool) {
        let mut tokens = Vec::new();
        let mut pending = symbols.to_vec();
        while tokens.len() <= limit
            && let Some(symbol) = pending.pop()
        {
            match self.grammar.as_rule(symbol) {
                None => tokens.push(symbol),
                Some(_) if self.length(symbol) == 0 => {}
                Some(rule) => {
                    if let Some(production) = self.productions[rule as usize] {
                        pending.extend(&self.grammar.productions[production].symbols);
                    }
                }
            }
        }
        let truncated = tokens.len() > limit;
        tokens.truncate(limit);
        tokens.reverse();
        (tokens, truncated)
    }
}
