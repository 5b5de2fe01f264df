//! Small lexers, and lexing by trying every pattern at every place.

use std::fmt;
use std::ops::Range;

use ysc_lexgen::Numbering;
use ysc_runtime::{TokenKind, tables};

use crate::{ALPHABET, KINDS, NAMES, Rng, one_in, pick};

/// What a random lexer has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexerKind {
    /// It is not random: `a`, `b` and `c` are the tokens, and a space is skipped.
    Letters,
    /// Patterns that overlap, so that it must back up.
    Overlapping,
    /// Those, and modes, `more`, `error` and `eof`.
    Modal,
}

#[derive(Clone, Debug)]
enum Pattern {
    OneOf(Vec<char>),
    Sequence(Vec<Pattern>),
    Either(Box<[Pattern; 2]>),
    Star(Box<Pattern>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Makes {
    Token(TokenKind),
    Skip,
    More,
    Error,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Enter(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug)]
struct Clause {
    pattern: Pattern,
    then_eof: bool,
    makes: Makes,
    change: Option<Change>,
}

/// A lexer spec. `Display` gives its text.
#[derive(Clone, Debug)]
pub struct Lexer {
    modes: Vec<Vec<Clause>>,
}

/// A token of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its kind.
    pub kind: TokenKind,
    /// Its bytes.
    pub range: Range<usize>,
    /// It is the error of an input that ends outside the first mode.
    pub unclosed: bool,
}

impl Pattern {
    fn random(rng: &mut Rng, depth: u32) -> Pattern {
        let inner = |rng: &mut Rng| Pattern::random(rng, depth - 1);
        match if depth == 0 { rng.u8(..3) } else { rng.u8(..9) } {
            0 | 1 => Pattern::OneOf(vec![pick(rng, &ALPHABET)]),
            2 => Pattern::OneOf(vec![pick(rng, &ALPHABET), pick(rng, &ALPHABET)]),
            3 | 4 => Pattern::Sequence((0..rng.usize(2..=3)).map(|_| inner(rng)).collect()),
            5 => Pattern::Either(Box::new([inner(rng), inner(rng)])),
            6 => Pattern::Sequence(vec![inner(rng), Pattern::Star(Box::new(inner(rng)))]),
            _ => Pattern::Sequence(vec![inner(rng), Pattern::Star(inner(rng).into()), inner(rng)]),
        }
    }

    /// Adds the ends of its matches from `at` to those that are known.
    fn ends(&self, text: &str, at: usize, found: &mut Vec<usize>) {
        let reached = match self {
            Pattern::OneOf(chars) => match text[at..].chars().next() {
                Some(c) if chars.contains(&c) => vec![at + c.len_utf8()],
                _ => return,
            },
            Pattern::Sequence(parts) => parts.iter().fold(vec![at], |starts, part| {
                let mut ends = Vec::new();
                starts.iter().for_each(|&start| part.ends(text, start, &mut ends));
                ends
            }),
            Pattern::Either(sides) => return sides.iter().for_each(|s| s.ends(text, at, found)),
            Pattern::Star(body) => {
                let (mut ends, mut next) = (vec![at], 0);
                while let Some(&start) = ends.get(next) {
                    body.ends(text, start, &mut ends);
                    next += 1;
                }
                ends
            }
        };
        for end in reached {
            if !found.contains(&end) {
                found.push(end);
            }
        }
    }

    fn sample(&self, rng: &mut Rng, rounds: usize) -> String {
        match self {
            Pattern::OneOf(chars) => pick(rng, chars).into(),
            Pattern::Sequence(parts) => parts.iter().map(|part| part.sample(rng, rounds)).collect(),
            Pattern::Either(sides) => sides[rng.usize(..2)].sample(rng, rounds),
            Pattern::Star(body) => (0..rng.usize(..=rounds)).map(|_| body.sample(rng, 1)).collect(),
        }
    }
}

impl Clause {
    fn letter(c: char, makes: Makes) -> Clause {
        Clause { pattern: Pattern::OneOf(vec![c]), then_eof: false, makes, change: None }
    }

    fn random(rng: &mut Rng, kind: LexerKind, modes: usize) -> Clause {
        let makes = if one_in(rng, 4) { Makes::Skip } else { Makes::Token(pick(rng, &KINDS)) };
        let depth = rng.u32(..=2);
        let pattern = Pattern::random(rng, depth);
        let mut clause = Clause { pattern, then_eof: false, makes, change: None };
        if kind == LexerKind::Modal {
            clause.makes = pick(rng, &[makes, makes, makes, makes, Makes::More, Makes::More]);
            if one_in(rng, 12) {
                clause.makes = Makes::Error;
            }
            let other = rng.usize(..modes);
            let changes = [Change::Enter(other), Change::Push(other), Change::Pop];
            clause.change = rng.bool().then(|| pick(rng, &changes));
            clause.then_eof = one_in(rng, 6);
            if clause.then_eof && rng.bool() {
                clause.pattern = Pattern::Sequence(Vec::new());
            }
        }
        clause
    }
}

impl Lexer {
    /// A lexer of that kind, with its tables.
    pub(crate) fn random(rng: &mut Rng, kind: LexerKind) -> (Lexer, tables::Lexer) {
        loop {
            let modes = if kind == LexerKind::Modal { rng.usize(1..=3) } else { 1 };
            let lexer =
                Lexer { modes: (0..modes).map(|_| random_mode(rng, kind, modes)).collect() };
            if let Some(tables) = lexer.tables() {
                return (lexer, tables);
            }
        }
    }

    /// There are none if, say, no pattern of some token can win.
    fn tables(&self) -> Option<tables::Lexer> {
        let mut sources = ysc_source::Sources::default();
        let file = sources.add("random.fsl", self.to_string());
        let spec = ysc_lexgen::read_text(file, ".".as_ref(), &mut sources).spec?;
        let numbers = spec.tokens().iter().map(|token| {
            let kind = NAMES.iter().position(|name| *name == token.name)?;
            Some(Numbering { kind: kind as u16, used: true })
        });
        spec.build(&[], &numbers.collect::<Option<Vec<_>>>()?).lexer
    }

    /// The tokens of a text, without the end.
    pub fn tokens(&self, text: &str) -> Vec<Token> {
        let (mut tokens, mut mode, mut suspended) = (Vec::new(), 0, Vec::new());
        let (mut start, mut at) = (0, 0);
        loop {
            let ended = at == text.len();
            let (end, makes, change) = match self.longest(mode, text, at) {
                Some((end, clause)) => (end, clause.makes, clause.change),
                None if ended && mode == 0 && start == at => (at, Makes::Skip, None),
                None => (text.ceil_char_boundary(at + 1), Makes::Error, None),
            };
            at = end;
            let kind = match makes {
                Makes::Token(kind) => Some(kind),
                Makes::Error => Some(TokenKind::INVALID),
                Makes::More if ended => Some(TokenKind::INVALID),
                Makes::More | Makes::Skip => None,
            };
            let unclosed = ended && mode != 0 && kind == Some(TokenKind::INVALID);
            tokens.extend(kind.map(|kind| Token { kind, range: start..at, unclosed }));
            if ended {
                return tokens;
            }
            start = if makes == Makes::More { start } else { at };
            match change {
                None => {}
                Some(Change::Enter(next)) => mode = next,
                Some(Change::Push(next)) => suspended.push(std::mem::replace(&mut mode, next)),
                Some(Change::Pop) => mode = suspended.pop().unwrap_or(0),
            }
        }
    }

    fn longest(&self, mode: usize, text: &str, at: usize) -> Option<(usize, &Clause)> {
        let matches = self.modes[mode].iter().rev().filter_map(|clause| {
            let mut ends = Vec::new();
            clause.pattern.ends(text, at, &mut ends);
            let end = *ends.iter().max()?;
            let counts = if clause.then_eof { end == text.len() } else { end > at };
            counts.then_some((end, clause))
        });
        matches.max_by_key(|(end, clause)| (*end, clause.then_eof))
    }

    /// Text that is likely to be a token of this kind.
    pub fn spell(&self, rng: &mut Rng, kind: TokenKind) -> String {
        let makers = self.modes[0].iter().filter(|clause| clause.makes == Makes::Token(kind));
        let makers: Vec<&Clause> = makers.collect();
        rng.choice(makers).map_or(String::new(), |clause| clause.pattern.sample(rng, 1))
    }

    /// A match of some pattern, often cut short. A repetition in it has up to `rounds` rounds.
    pub fn fragment(&self, rng: &mut Rng, rounds: usize) -> String {
        let clauses: Vec<&Clause> = self.modes.iter().flatten().collect();
        let mut text = pick(rng, &clauses).pattern.sample(rng, rounds);
        if rng.bool() && text.chars().count() > 1 {
            text.pop();
        }
        text
    }
}

/// Most characters also get a pattern of their own, so that most text has tokens.
fn random_mode(rng: &mut Rng, kind: LexerKind, modes: usize) -> Vec<Clause> {
    let [a, b, c] = KINDS.map(Makes::Token);
    let letters = ALPHABET.into_iter().zip([a, b, c, Makes::Skip, Makes::Skip]);
    let letters = letters.map(|(c, makes)| Clause::letter(c, makes));
    if kind == LexerKind::Letters {
        return letters.take(4).collect();
    }
    let mut clauses: Vec<_> =
        (0..rng.usize(1..=4)).map(|_| Clause::random(rng, kind, modes)).collect();
    clauses.extend(letters.filter(|_| !one_in(rng, 8)));
    clauses
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::OneOf(chars) if chars.len() == 1 => write!(f, "'{}'", chars[0]),
            Pattern::OneOf(chars) => write!(f, "[\"{}\"]", String::from_iter(chars)),
            Pattern::Sequence(parts) => parts.iter().try_for_each(|part| write!(f, " {part}")),
            Pattern::Either(sides) => write!(f, "({} | {})", sides[0], sides[1]),
            Pattern::Star(body) => write!(f, "({body})*"),
        }
    }
}

impl fmt::Display for Lexer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (mode, clauses) in self.modes.iter().enumerate() {
            writeln!(f, "{} m{mode} = parse", if mode == 0 { "rule" } else { "and" })?;
            for Clause { pattern, then_eof, makes, change } in clauses {
                let makes = match makes {
                    Makes::Token(kind) => NAMES[kind.index()],
                    Makes::Skip => "skip",
                    Makes::More => "more",
                    Makes::Error => "error",
                };
                let change = match change {
                    None => String::new(),
                    Some(Change::Enter(mode)) => format!("; enter m{mode}"),
                    Some(Change::Push(mode)) => format!("; push m{mode}"),
                    Some(Change::Pop) => "; pop".to_owned(),
                };
                let eof = if *then_eof { " eof" } else { "" };
                writeln!(f, "| {pattern}{eof} {{ {makes}{change} }}")?;
            }
        }
        Ok(())
    }
}
