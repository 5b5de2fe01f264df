//! Finds where a keyword serves as a name, like `key` in `SELECT key FROM t`.
//!
//! A *name rule* matches only single words, a name among them: `identifier: IDENT | any_word_except<reserved>`.
//! A keyword that the grammar has nowhere else, like `true` in `atom: IDENT | 'true'`, stays a keyword even there.

use std::collections::HashSet;

use ysc_runtime::tables::{Grammar, Symbol};
use ysc_runtime::{Forest, Language, TokenKind};

use crate::Colour;

#[derive(Clone, Debug)]
pub(crate) struct Names {
    /// By production, whether it is of a name rule.
    is_name: Vec<bool>,
    /// By kind of token.
    may_be_name: Vec<bool>,
}

impl Names {
    pub(crate) fn new(
        language: &Language,
        colours: &[Colour],
        is_word: impl Fn(TokenKind) -> bool,
    ) -> Names {
        let grammar = &language.tables().grammar;
        let (mut up, mut down) = (empty_graph(grammar), empty_graph(grammar));
        let (mut phrases, mut in_phrases) = (Vec::new(), Vec::new());
        for production in &grammar.productions {
            let rule = grammar.rule_symbol(production.rule);
            if let [only] = production.symbols[..] {
                up[only as usize].push(rule);
                down[rule as usize].push(only);
            } else {
                phrases.push(rule);
                in_phrases.extend(&production.symbols);
            }
        }
        let is_name_token = |kind: &TokenKind| colours[kind.index()] == Colour::Name;
        let symbol = |kind: TokenKind| kind.index() as Symbol;
        let signs = language.token_kinds().filter(|kind| !is_name_token(kind) && !is_word(*kind));
        let has_other = flood(&up, signs.map(symbol).chain(phrases), |_| true);
        let has_name = flood(&up, language.token_kinds().filter(is_name_token).map(symbol), |_| true);
        let is_name = |symbol: Symbol| has_name[symbol as usize] && !has_other[symbol as usize];

        let starts = grammar.starts.iter().map(|&rule| grammar.rule_symbol(rule));
        let is_used_outside = flood(&down, starts.chain(in_phrases), |symbol| !is_name(symbol));
        let may_be_name = |kind| is_word(kind) && is_used_outside[kind.index()];
        let rules = grammar.productions.iter().map(|it| grammar.rule_symbol(it.rule));
        Names {
            is_name: rules.map(is_name).collect(),
            may_be_name: language.token_kinds().map(may_be_name).collect(),
        }
    }

    pub(crate) fn may_be_name(&self, kind: TokenKind) -> bool {
        self.may_be_name[kind.index()]
    }

    /// The indices of the tokens that some tree has outside all name rules.
    pub(crate) fn tokens_outside(&self, forest: &Forest<'_>) -> HashSet<usize> {
        let (nodes, root) = forest.raw();
        let (mut seen, mut tokens) = (vec![false; nodes.size()], HashSet::new());
        let mut pending = Vec::from_iter(root);
        while let Some(node) = pending.pop() {
            if let Some(leaf) = node.as_leaf() {
                tokens.insert(leaf as usize);
            } else if !std::mem::replace(&mut seen[node.index()], true) {
                let ways = nodes.alternatives(node);
                let ways = ways.filter(|way| self.is_name.get(way.production as usize) != Some(&true));
                pending.extend(ways.flat_map(|way| way.children));
            }
        }
        tokens
    }
}

fn empty_graph(grammar: &Grammar) -> Vec<Vec<Symbol>> {
    vec![Vec::new(); grammar.symbol_count()]
}

/// By symbol, whether a path from `starts` leads to it that has only symbols which `admit` lets in.
fn flood(
    graph: &[Vec<Symbol>],
    starts: impl Iterator<Item = Symbol>,
    admit: impl Fn(Symbol) -> bool,
) -> Vec<bool> {
    let mut reached = vec![false; graph.len()];
    let mut pending = Vec::from_iter(starts);
    while let Some(symbol) = pending.pop() {
        if admit(symbol) && !std::mem::replace(&mut reached[symbol as usize], true) {
            pending.extend(&graph[symbol as usize]);
        }
    }
    reached
}
