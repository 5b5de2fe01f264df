//! A random language, both as the engine has it and as the judge reads it.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use ysc_runtime::{Language, TokenKind};

use crate::chart::Chart;
use crate::{Count, Derivation, Grammar, GrammarKind, KINDS, Lexer, LexerKind, Rng, Token};

/// A grammar and a lexer. `Display` gives both.
#[derive(Debug)]
pub struct Subject {
    /// The grammar.
    pub grammar: Grammar,
    /// The lexer.
    pub lexer: Lexer,
    /// Their tables.
    pub language: Language,
    /// The charts of the empty prefix, without the skimmed rules and with them.
    charts: [Rc<Chart>; 2],
}

/// The first error of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// It lies at or after what the lexer makes of the end of the input.
    pub at_eof: bool,
    /// The offending token. If it has no text, it stands right after the token before it.
    pub token: Token,
    /// What could have stood there.
    pub expected: Vec<TokenKind>,
}

/// What the judge makes of a sequence of tokens.
pub struct Reading {
    /// The chart of the longest prefix that can be read.
    chart: Rc<Chart>,
    /// The index of the first token that cannot be read. The end counts as a token.
    pub stuck_at: Option<usize>,
}

impl Subject {
    /// A language of those kinds.
    pub fn random(rng: &mut Rng, grammar: GrammarKind, lexer: LexerKind) -> Subject {
        let (grammar, mut tables) = Grammar::random(rng, grammar);
        let (lexer, lexer_tables) = Lexer::random(rng, lexer);
        tables.lexer = Some(lexer_tables);
        let charts = [false, true].map(|skim| Chart::new(&grammar, &tables.parser, skim));
        let language = Language::from_tables(tables).expect("generated tables are sound");
        Subject { grammar, lexer, language, charts }
    }

    /// Whether some rule is skimmed.
    pub fn skims(&self) -> bool {
        self.grammar.skimmed.contains(&true)
    }

    /// The kinds of the tokens of a text.
    pub fn kinds(&self, text: &str) -> Vec<TokenKind> {
        self.lexer.tokens(text).iter().map(|token| token.kind).collect()
    }

    /// Parses tokens, with the skimmed rules or without them.
    pub fn read(&self, kinds: &[TokenKind], skim: bool) -> Reading {
        let mut chart = self.charts[usize::from(skim || !self.skims())].clone();
        for (index, &kind) in kinds.iter().chain([&TokenKind::END]).enumerate() {
            match chart.after(kind) {
                Some(next) => chart = next,
                None => return Reading { chart, stuck_at: Some(index) },
            }
        }
        Reading { chart, stuck_at: None }
    }

    /// The first error of a text.
    pub fn failure(&self, text: &str) -> Option<Failure> {
        let mut tokens = self.lexer.tokens(text);
        let reading = self.read(&Vec::from_iter(tokens.iter().map(|token| token.kind)), true);
        let index = reading.stuck_at?;
        tokens.push(Token { kind: TokenKind::END, range: 0..0, unclosed: false });
        let mut token = tokens[index].clone();
        let is_textless = |token: &Token| token.range.is_empty() && token.kind != TokenKind::END;
        let at_eof = token.unclosed || tokens[..=index].iter().any(is_textless);
        if token.range.is_empty() {
            let end = tokens[..index].last().map_or(0, |last| last.range.end);
            token.range = Range { start: end, end };
        }
        Some(Failure { at_eof, token, expected: reading.expected() })
    }
}

impl Reading {
    /// What could have stood where it got stuck.
    pub fn expected(&self) -> Vec<TokenKind> {
        let all = [TokenKind::END].into_iter().chain(KINDS);
        all.filter(|&kind| self.chart.after(kind).is_some()).collect()
    }

    /// The number of trees.
    pub fn count(&self) -> Count {
        self.chart.count()
    }

    /// The trees with up to `size` tokens and rules. If there is no end to them, `size` must be small.
    pub fn derivations(&self, size: usize) -> Vec<Derivation> {
        self.chart.derivations(size)
    }

    /// Whether this is one of the trees.
    pub fn has_derivation(&self, derivation: &Derivation) -> bool {
        self.chart.has_derivation(derivation)
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.grammar, self.lexer)
    }
}
