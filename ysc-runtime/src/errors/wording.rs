//! Puts errors into words.

use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lex::{Lexeme, Scanner};
use crate::tables::Symbol;
use crate::{Language, TokenKind};

/// A longer list of what was expected helps nobody.
const MAX_LISTED: usize = 8;
const MAX_QUOTED: usize = 40;

/// What can stand at some place. `Display` gives "a number, `(` or `-`".
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expectation {
    /// The tokens, in order.
    pub kinds: Vec<TokenKind>,
    /// The same for people: a rule that has a label stands for the tokens that start it.
    pub labels: Vec<String>,
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.labels[..] {
            [] => f.write_str("nothing"),
            [only] => f.write_str(only),
            all if all.len() > MAX_LISTED => {
                let (listed, rest) = all.split_at(MAX_LISTED - 2);
                write!(f, "{} or one of {} more", listed.join(", "), rest.len())
            }
            [others @ .., last] => write!(f, "{} or {last}", others.join(", ")),
        }
    }
}

/// `found` has each token that can stand somewhere, with the states that would shift it.
pub(crate) fn describe(language: &Language, found: &[(TokenKind, Vec<u32>)]) -> Expectation {
    let mut openings = FxHashMap::default();
    let mut labels: Vec<(u8, &str)> = Vec::new();
    for (kind, states) in found {
        let before = labels.len();
        for &state in states {
            let opened = openings.entry(state).or_insert_with(|| rule_labels(language, state));
            labels.extend(opened.get(&kind.0.into()).copied().flatten().map(|label| (0, label)));
        }
        if labels.len() == before {
            let label = language.token_label(*kind);
            labels.push((rank(*kind, label), label));
        }
    }
    labels.sort_by_key(|&(rank, _)| rank);
    let mut seen = FxHashSet::default();
    labels.retain(|&(_, label)| seen.insert(label));
    Expectation {
        kinds: found.iter().map(|(kind, _)| *kind).collect(),
        labels: labels.into_iter().map(|(_, label)| label.to_owned()).collect(),
    }
}

/// What is most often missing comes first, since a long list is cut.
fn rank(kind: TokenKind, label: &str) -> u8 {
    match label {
        _ if kind == TokenKind::END => 4,
        "`)`" | "`]`" | "`}`" | "`,`" | "`;`" => 2,
        _ if label.starts_with('`') => 3,
        _ => 1,
    }
}

/// For each symbol that a state expects, the label of the outermost rule that it would start.
/// There is none for a symbol that the state also expects outside such rules.
fn rule_labels(language: &Language, state: u32) -> FxHashMap<Symbol, Option<&str>> {
    let (grammar, parser) = (&language.tables().grammar, &language.tables().parser);
    let kernel = parser.states[state as usize].kernel.iter().filter_map(|item| {
        grammar.productions[item.production as usize].symbols.get(item.dot as usize).copied()
    });
    let start = grammar.starts.get(state as usize).map(|&rule| grammar.rule_symbol(rule));
    let mut labels = FxHashMap::default();
    let mut pending: Vec<_> = kernel.chain(start).map(|symbol| (symbol, None)).collect();
    let mut labelled = std::collections::VecDeque::new();
    while let Some((symbol, outer)) = pending.pop().or_else(|| labelled.pop_front()) {
        if labels.contains_key(&symbol) {
            continue;
        }
        labels.insert(symbol, outer);
        let Some(rule) = grammar.as_rule(symbol) else { continue };
        let label = outer.or(grammar.rules[rule as usize].label.as_deref());
        let productions = language.nullable().productions(rule).iter();
        let firsts = productions.filter_map(|&p| grammar.productions[p as usize].symbols.first());
        let firsts = firsts.map(|&first| (first, label));
        if label == outer { pending.extend(firsts) } else { labelled.extend(firsts) }
    }
    labels
}

/// The message for a token that cannot stand where it does.
pub(crate) fn unexpected(expectation: &Expectation, token: Lexeme, text: &str) -> String {
    match &text[token.range()] {
        "" => format!("expected {expectation}, found the end of the input"),
        found => format!("expected {expectation}, found {}", Quoted(found)),
    }
}

/// The message for text that is no token. `scanner` has just read it.
pub(crate) fn unreadable(scanner: &Scanner<'_, '_>, token: Lexeme) -> String {
    let text = scanner.text();
    if let Some(opener) = scanner.unclosed() {
        return format!("this {} is never closed", Quoted(&text[opener]));
    }
    let (found, reach) = (&text[token.range()], scanner.reach(token.range().start));
    if let Some(opener) = lone_opener(found).filter(|_| token.range().end == text.len()) {
        return format!("this {} is never closed", Quoted(opener));
    }
    let is_quote = matches!(found, "'" | "\"" | "`");
    match text[reach..].chars().next() {
        _ if found.is_empty() => "the input cannot end here".to_owned(),
        None | Some('\n' | '\r') if is_quote => format!("this {} is never closed", Quoted(found)),
        Some(next) if reach > token.range().end => format!(
            "{} is not a token, and cannot go on with {}",
            Quoted(&text[token.range().start..reach]),
            Quoted(next.encode_utf8(&mut [0; 4]))
        ),
        None if reach > token.range().end => {
            format!("the input ends inside the token {}", Quoted(&text[token.range().start..]))
        }
        _ if found.chars().nth(1).is_none() => format!("unexpected character {}", Quoted(found)),
        _ => format!("{} is not a valid token", Quoted(found)),
    }
}

/// The quote or the start of a comment that opens an `error` token and does not close it.
fn lone_opener(token: &str) -> Option<&'static str> {
    let token = token.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let pairs = [("'", "'"), ("\"", "\""), ("`", "`"), ("[", "]"), ("/*", "*/")];
    pairs.into_iter().find_map(|(opener, closer)| {
        (!token.strip_prefix(opener)?.ends_with(closer)).then_some(opener)
    })
}

/// Some input in a message: short, on one line, and with nothing that a terminal would act on or hide.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        for (count, c) in self.0.chars().enumerate() {
            match c {
                _ if count == MAX_QUOTED => return f.write_str("...`"),
                '\\' | '\'' | '"' => f.write_char(c)?,
                _ => write!(f, "{}", c.escape_debug())?,
            }
        }
        f.write_char('`')
    }
}
