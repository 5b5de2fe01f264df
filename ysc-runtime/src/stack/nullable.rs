//! The derivations of the empty string, which right-nulled reductions take for granted.

use crate::digraph::Digraph;
use crate::tables::{Grammar, Item};

pub(crate) struct Nullable {
    /// From each rule to its productions.
    productions: Digraph,
    /// For each production, whether it derives the empty string: with no skimmed rule, and in any way.
    empty: [Vec<bool>; 2],
    /// For each rule, whether it derives the empty string with no skimmed rule.
    empty_without_skimming: Vec<bool>,
}

impl Nullable {
    pub(crate) fn new(grammar: &Grammar) -> Nullable {
        let numbered = || (0..).zip(&grammar.productions);
        let productions = numbered().map(|(index, production)| (production.rule, index));
        let (empty_without_skimming, strictly_empty) = solve(grammar, false);
        Nullable {
            productions: Digraph::new(grammar.rules.len(), productions),
            empty: [strictly_empty, solve(grammar, true).1],
            empty_without_skimming,
        }
    }

    pub(crate) fn productions(&self, rule: u32) -> &[u32] {
        self.productions.successors(rule)
    }

    pub(crate) fn empty_productions(&self, rule: u32, skim: bool) -> impl Iterator<Item = u32> {
        let empty = &self.empty[usize::from(skim)];
        self.productions(rule).iter().copied().filter(|&index| empty[index as usize])
    }

    /// Whether a reduction leaves text unchecked, by its own rule or by those that it takes as empty.
    pub(crate) fn skims(&self, grammar: &Grammar, item: Item) -> bool {
        let production = &grammar.productions[item.production as usize];
        let mut nulled = production.symbols[item.dot as usize..].iter();
        grammar.rules[production.rule as usize].skimmed
            || nulled.any(|&symbol| {
                grammar.as_rule(symbol).is_none_or(|r| !self.empty_without_skimming[r as usize])
            })
    }
}

/// Which rules and which productions derive the empty string.
fn solve(grammar: &Grammar, with_skimmed: bool) -> (Vec<bool>, Vec<bool>) {
    let numbered = || (0..).zip(&grammar.productions);
    let uses = numbered().flat_map(|(index, production)| {
        production.symbols.iter().filter_map(move |&s| Some((grammar.as_rule(s)?, index)))
    });
    let uses = Digraph::new(grammar.rules.len(), uses);
    let mut missing: Vec<usize> = numbered().map(|(_, p)| p.symbols.len()).collect();
    let mut found: Vec<u32> =
        numbered().filter(|(_, p)| p.symbols.is_empty()).map(|p| p.0).collect();
    let mut rules = vec![false; grammar.rules.len()];
    while let Some(production) = found.pop() {
        let rule = grammar.productions[production as usize].rule;
        let allowed = with_skimmed || !grammar.rules[rule as usize].skimmed;
        if allowed && !std::mem::replace(&mut rules[rule as usize], true) {
            for &user in uses.successors(rule) {
                missing[user as usize] -= 1;
                if missing[user as usize] == 0 {
                    found.push(user);
                }
            }
        }
    }
    (rules, missing.into_iter().map(|count| count == 0).collect())
}
