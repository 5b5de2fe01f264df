//! Grammars to test with, and ways to read tables.

use std::collections::{BTreeMap, BTreeSet};

use ysc_runtime::tables::{Grammar, Parser, Production, Rule, SetId, Symbol, Token};
use ysc_tablegen::{Associativity, Options, Precedence};

/// Reads `a: b C | ; b: D`. A name without a rule is a token, and the first rule is the start.
pub fn grammar(text: &str) -> Grammar {
    let rules: Vec<(&str, &str)> = (text.split(';').filter_map(|rule| rule.split_once(':')))
        .map(|(name, body)| (name.trim(), body))
        .collect();
    let rule_index: BTreeMap<&str, usize> = rules.iter().map(|rule| rule.0).zip(0..).collect();
    let mut tokens = vec!["END", "INVALID"];
    for word in rules.iter().flat_map(|rule| rule.1.split_whitespace()) {
        if word != "|" && !rule_index.contains_key(word) && !tokens.contains(&word) {
            tokens.push(word);
        }
    }
    let symbol = |word: &str| match rule_index.get(word) {
        Some(rule) => (tokens.len() + rule) as Symbol,
        None => tokens.iter().position(|&token| token == word).unwrap() as Symbol,
    };
    let mut productions = Vec::new();
    for (rule, (_, body)) in (0..).zip(&rules) {
        for alternative in body.split('|') {
            let symbols = alternative.split_whitespace().map(symbol).collect();
            productions.push(Production { rule, symbols, preferred: false });
        }
    }
    Grammar {
        tokens: tokens
            .iter()
            .map(|&name| Token { name: name.into(), label: name.into() })
            .collect(),
        rules: rules.iter().map(|rule| Rule { name: rule.0.into(), ..Rule::default() }).collect(),
        productions,
        starts: vec![0],
        recovery: None,
    }
}

pub fn token(grammar: &Grammar, name: &str) -> Symbol {
    grammar.tokens.iter().position(|token| token.name == name).unwrap() as Symbol
}

/// Options with these levels of tokens, loosest first.
pub fn levels(grammar: &Grammar, levels: &[(Associativity, &str)]) -> Options {
    let mut options = Options::default();
    options.token_precedence = vec![None; grammar.tokens.len()];
    for (level, &(associativity, names)) in (0..).zip(levels) {
        for name in names.split(' ') {
            options.token_precedence[token(grammar, name) as usize] =
                Some(Precedence { level, associativity });
        }
    }
    options
}

/// A small grammar in which every rule derives some text. It often has empty rules and cycles.
pub fn random_grammar(rng: &mut fastrand::Rng) -> (String, Grammar) {
    let rules = rng.usize(1..=4);
    let mut text = String::new();
    for rule in 0..rules {
        let alternatives = (0..rng.usize(1..=3)).map(|index| {
            // The first alternative uses only later rules, so that it ends.
            let usable = if index == 0 { rule + 1..rules } else { 0..rules };
            let symbols = (0..rng.usize(0..=3)).map(|_| match rng.choice(usable.clone()) {
                Some(inner) if rng.bool() => format!("r{inner}"),
                _ => rng.char('A'..='C').to_string(),
            });
            symbols.collect::<Vec<_>>().join(" ")
        });
        text += &format!("r{rule}: {}; ", alternatives.collect::<Vec<_>>().join(" | "));
    }
    let mut grammar = grammar(&text);
    if rules > 1 && rng.u8(..4) == 0 {
        grammar.starts.push(1);
    }
    (text, grammar)
}

pub fn random_options(rng: &mut fastrand::Rng, grammar: &Grammar) -> Options {
    use Associativity::{Left, Nonassoc, Right};
    let mut options = Options::default();
    for _ in &grammar.tokens {
        let associativity = [Left, Right, Nonassoc, Associativity::None][rng.usize(..4)];
        let precedence = Precedence { level: rng.u32(..2), associativity };
        options.token_precedence.push((rng.u8(..4) > 0).then_some(precedence));
    }
    for _ in &grammar.productions {
        options.production_levels.push(rng.bool().then(|| rng.u32(..2)));
    }
    options.prefer_shift = rng.u8(..4) == 0;
    options
}

pub fn set(parser: &Parser, id: SetId) -> BTreeSet<Symbol> {
    let words = &parser.sets[id as usize];
    (0..64 * words.len() as u32)
        .filter(|&bit| words[bit as usize / 64] >> (bit % 64) & 1 == 1)
        .collect()
}

pub fn transitions(parser: &Parser, state: u32) -> BTreeMap<Symbol, u32> {
    let state = &parser.states[state as usize];
    let usual = set(parser, state.usual).into_iter();
    let usual = usual.map(|symbol| (symbol, parser.usual_targets[symbol as usize]));
    usual.chain(state.transitions.iter().copied()).collect()
}
