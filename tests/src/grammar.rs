//! Small grammars in which every rule derives some text.

use std::fmt;

use ysc_runtime::{TokenKind, tables};
use ysc_tablegen::{Associativity, Options, Precedence};

use crate::{KINDS, NAMES, Rng, one_in, pick};

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// One of [`KINDS`].
    Token(TokenKind),
    /// The rule of this number.
    Rule(usize),
}

impl Symbol {
    pub(crate) fn number(self) -> tables::Symbol {
        match self {
            Symbol::Token(kind) => kind.index() as u32,
            Symbol::Rule(rule) => (NAMES.len() + rule) as u32,
        }
    }
}

/// One alternative of a rule.
#[derive(Clone, Debug)]
pub struct Production {
    /// The number of its rule.
    pub rule: usize,
    /// Its right-hand side.
    pub symbols: Vec<Symbol>,
}

/// What a random grammar has, besides ambiguity, empty rules, hidden left recursion and cycles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GrammarKind {
    /// Nothing.
    Any,
    /// Its tables have no conflict.
    Deterministic,
    /// Precedence removes some action.
    Precedence,
    /// Some rule is skimmed.
    Skimmed,
    /// It is not random, and has one tree for every sequence of tokens.
    Universal,
}

/// A grammar whose start is rule 0. The first alternative of a rule uses only later rules.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The productions, by rule.
    pub productions: Vec<Production>,
    /// For each rule, whether it is skimmed.
    pub skimmed: Vec<bool>,
    /// For each rule, whether trees show its children in its place.
    pub hidden: Vec<bool>,
    options: Options,
}

impl Grammar {
    /// A grammar of that kind, with its tables.
    pub(crate) fn random(rng: &mut Rng, kind: GrammarKind) -> (Grammar, tables::Tables) {
        loop {
            let candidate = Grammar::candidate(rng, kind);
            let grammar = candidate.plain();
            let generated = ysc_tablegen::generate(&grammar, &candidate.options);
            let parser = generated.expect("the grammar is small").into_parser();
            let fits = match kind {
                GrammarKind::Deterministic => parser.deterministic && parser.states.len() > 5,
                GrammarKind::Precedence => parser.pruned,
                _ => true,
            };
            if fits {
                return (candidate, tables::Tables { grammar, parser, lexer: None });
            }
        }
    }

    fn candidate(rng: &mut Rng, kind: GrammarKind) -> Grammar {
        let mut productions = Vec::new();
        let rules = if kind == GrammarKind::Universal { 1 } else { rng.usize(1..=4) };
        if kind == GrammarKind::Universal {
            let longer = KINDS.map(|kind| vec![Symbol::Rule(0), Symbol::Token(kind)]);
            let all = [Vec::new()].into_iter().chain(longer);
            productions.extend(all.map(|symbols| Production { rule: 0, symbols }));
        } else {
            for rule in 0..rules {
                for index in 0..rng.usize(1..=3) {
                    let usable = if index == 0 { rule + 1..rules } else { 0..rules };
                    let length = pick(rng, &[0, 0, 1, 1, 2, 2, 2, 3, 3, 4]);
                    let symbols = (0..length).map(|_| match rng.choice(usable.clone()) {
                        Some(inner) if rng.bool() => Symbol::Rule(inner),
                        _ => Symbol::Token(pick(rng, &KINDS)),
                    });
                    productions.push(Production { rule, symbols: symbols.collect() });
                }
            }
        }
        let mut skimmed = vec![false; rules];
        skimmed[rng.usize(..rules)] = kind == GrammarKind::Skimmed;
        let hidden = (0..rules).map(|rule| rule > 0 && one_in(rng, 4)).collect();
        let options = match kind {
            GrammarKind::Precedence => random_precedence(rng, productions.len()),
            _ => Options::default(),
        };
        Grammar { productions, skimmed, hidden, options }
    }

    /// The productions of a rule, with their numbers.
    pub fn alternatives(&self, rule: usize) -> impl Iterator<Item = (usize, &Production)> {
        self.productions.iter().enumerate().filter(move |(_, production)| production.rule == rule)
    }

    fn plain(&self) -> tables::Grammar {
        let rules = (0..self.hidden.len()).map(|rule| tables::Rule {
            name: format!("r{rule}"),
            hidden: self.hidden[rule],
            skimmed: self.skimmed[rule],
            reserved: false,
            ..tables::Rule::default()
        });
        let productions = self.productions.iter().map(|production| tables::Production {
            rule: production.rule as u32,
            symbols: production.symbols.iter().map(|symbol| symbol.number()).collect(),
            ..tables::Production::default()
        });
        let token = |name: &str| tables::Token { name: name.into(), label: name.into() };
        tables::Grammar {
            tokens: NAMES.map(token).into(),
            rules: rules.collect(),
            productions: productions.collect(),
            starts: vec![0],
            ..tables::Grammar::default()
        }
    }
}

fn random_precedence(rng: &mut Rng, productions: usize) -> Options {
    use Associativity::{Left, Nonassoc, Right};
    let mut options = Options::default();
    for _ in NAMES {
        let associativity = pick(rng, &[Left, Left, Right, Nonassoc, Associativity::None]);
        let precedence = Precedence { level: rng.u32(..2), associativity };
        options.token_precedence.push((!one_in(rng, 4)).then_some(precedence));
    }
    options.production_levels =
        (0..productions).map(|_| rng.bool().then(|| rng.u32(..2))).collect();
    options.prefer_shift = one_in(rng, 4);
    options
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rule, &skimmed) in self.skimmed.iter().enumerate() {
            write!(f, "{}r{rule}:", if skimmed { "[<Skim>] " } else { "" })?;
            for (index, (_, production)) in self.alternatives(rule).enumerate() {
                f.write_str(if index > 0 { " |" } else { "" })?;
                for symbol in &production.symbols {
                    match symbol {
                        Symbol::Token(kind) => write!(f, " {}", NAMES[kind.index()])?,
                        Symbol::Rule(inner) => write!(f, " r{inner}")?,
                    }
                }
            }
            writeln!(f)?;
        }
        match self.options.production_levels.is_empty() {
            true => Ok(()),
            false => writeln!(f, "{:?}", self.options),
        }
    }
}
