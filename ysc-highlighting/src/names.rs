//! Finds where a keyword serves as a name, like `key` in `SELECT key FROM t`.
//!
//! A *name rule* matches only single words, a name among them: `identifier: IDENT | any_word_except<reserved>`.
//! Beside a name token of its own it may also have such a token with a suffix, like `U&"a" UESCAPE '!'`.
//! A keyword that the grammar has nowhere else, like `true` in `atom: IDENT | 'true'`, stays a keyword even there.

use std::collections::HashSet;

use ysc_runtime::tables::{Grammar, Production, Symbol};
use ysc_runtime::{Forest, Language, TokenKind};

use crate::Colour;
use crate::guess::Guess;

#[derive(Clone, Debug)]
pub(crate) struct Names {
    /// By production.
    roles: Vec<Role>,
    /// By kind of token.
    may_be_name: Vec<bool>,
    /// By production, whether all that it does is to make a name of a word.
    makes_name: Vec<bool>,
}

#[derive(Clone, Copy, Debug)]
enum Role {
    /// It has one symbol, and is of a name rule.
    Name,
    /// It has one symbol, and is of another rule.
    Chain,
    Phrase,
}

impl Names {
    /// A token is a name if `colours` or the guess says so: a new colour for quoted names changes no name rule.
    pub(crate) fn new(language: &Language, colours: &[Colour], guess: &Guess<'_>) -> Names {
        let is_word = |kind| guess.is_word(kind);
        let is_name_token =
            |kind: &TokenKind| [colours[kind.index()], guess.colour(*kind)].contains(&Colour::Name);
        let symbol = |kind: TokenKind| kind.index() as Symbol;
        let names: HashSet<Symbol> =
            language.token_kinds().filter(is_name_token).map(symbol).collect();
        let grammar = &language.tables().grammar;
        let is_name_symbol = |symbol: &Symbol| names.contains(symbol);
        let bare = grammar
            .productions
            .iter()
            .filter(|it| matches!(&it.symbols[..], [only] if is_name_symbol(only)));
        let with_bare_name: HashSet<u32> = bare.map(|production| production.rule).collect();
        let (mut up, mut down) = (empty_graph(grammar), empty_graph(grammar));
        let (mut phrases, mut in_phrases) = (Vec::new(), Vec::new());
        for production in &grammar.productions {
            let rule = grammar.rule_symbol(production.rule);
            if let [only] = production.symbols[..] {
                up[only as usize].push(rule);
                down[rule as usize].push(only);
            } else {
                let is_suffixed = with_bare_name.contains(&production.rule)
                    && production.symbols.first().is_some_and(is_name_symbol);
                phrases.extend((!is_suffixed).then_some(rule));
                in_phrases.extend(&production.symbols);
            }
        }
        let signs = language.token_kinds().filter(|kind| !is_name_token(kind) && !is_word(*kind));
        let has_other = flood(&up, signs.map(symbol).chain(phrases), |_| true);
        let has_name = flood(&up, names.iter().copied(), |_| true);
        let is_name = |symbol: Symbol| has_name[symbol as usize] && !has_other[symbol as usize];

        let starts = grammar.starts.iter().map(|&rule| grammar.rule_symbol(rule));
        let is_used_outside = flood(&down, starts.chain(in_phrases), |symbol| !is_name(symbol));
        let may_be_name = |kind| is_word(kind) && is_used_outside[kind.index()];
        let role = |production: &Production| match production.symbols.len() {
            1 if is_name(grammar.rule_symbol(production.rule)) => Role::Name,
            1 => Role::Chain,
            _ => Role::Phrase,
        };
        let makes_name = |it: &Production| {
            it.symbols.len() == 1 && !is_used_outside[grammar.rule_symbol(it.rule) as usize]
        };
        Names {
            makes_name: grammar.productions.iter().map(makes_name).collect(),
            roles: grammar.productions.iter().map(role).collect(),
            may_be_name: language.token_kinds().map(may_be_name).collect(),
        }
    }

    pub(crate) fn may_be_name(&self, kind: TokenKind) -> bool {
        self.may_be_name[kind.index()]
    }

    /// Whether a token that has led to this state can only be a name.
    pub(crate) fn is_name_in(&self, language: &Language, kind: TokenKind, state: u32) -> bool {
        let kernel = &language.tables().parser.states[state as usize].kernel;
        self.may_be_name(kind) && kernel.iter().all(|it| self.makes_name[it.production as usize])
    }

    /// The indices of the tokens that some tree has as anything but the one word of a name rule.
    pub(crate) fn tokens_outside(&self, forest: &Forest<'_>) -> HashSet<usize> {
        let (nodes, root) = forest.raw();
        let (mut seen, mut tokens) = (vec![[false; 2]; nodes.size()], HashSet::new());
        let mut pending = Vec::from_iter(root.map(|root| (root, false)));
        while let Some((node, in_name)) = pending.pop() {
            if let Some(leaf) = node.as_leaf() {
                tokens.extend((!in_name).then_some(leaf as usize));
            } else if !std::mem::replace(&mut seen[node.index()][usize::from(in_name)], true) {
                for way in nodes.alternatives(node) {
                    // A node with no production is a choice, or a part of its parent's.
                    let in_name = match self.roles.get(way.production as usize) {
                        Some(Role::Name) => true,
                        Some(Role::Phrase) => false,
                        Some(Role::Chain) | None => in_name,
                    };
                    pending.extend(way.children.iter().map(|&child| (child, in_name)));
                }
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
