//! Splits a spec into words, without its comments. The last word is always [`Kind::End`].

use pest::Parser;
use pest::iterators::{Pair, Pairs};
use ysc_source::{FileId, Span};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/fslex.pest"]
struct Splitter;

/// The parts of a text, by one of the two rules that match everything.
pub(crate) fn pairs(rule: Rule, text: &str) -> Pairs<'_, Rule> {
    let whole = Splitter::parse(rule, text).ok().and_then(|mut pairs| pairs.next());
    whole.expect("the rule matches every text").into_inner()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Keyword,
    Symbol,
    Code,
    String {
        ignore_case: bool,
    },
    Character,
    Category,
    Property,
    Attribute,
    /// Single quotes around what is not one character.
    StrayQuote,
    /// The opening of something that runs to the end of the file, with what to call it.
    Unclosed(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Word<'a> {
    /// Whether it is this keyword or symbol.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Keyword | Kind::Symbol) && self.text == text
    }

    /// What is between its quotes or braces.
    pub fn inside(&self) -> (&'a str, Span) {
        let closing = if self.kind == (Kind::String { ignore_case: true }) { 2 } else { 1 };
        let span = Span { start: self.span.start + 1, end: self.span.end - closing, ..self.span };
        (&self.text[1..self.text.len() - closing as usize], span)
    }
}

pub(super) fn split(file: FileId, text: &str) -> Vec<Word<'_>> {
    pairs(Rule::spec, text).filter_map(|pair| word(file, pair)).collect()
}

fn word(file: FileId, pair: Pair<'_, Rule>) -> Option<Word<'_>> {
    let (rule, text, start) = (pair.as_rule(), pair.as_str(), pair.as_span().start());
    let last_part = pair.into_inner().next_back().map(|part| part.as_rule());
    let is_unclosed = last_part == Some(Rule::unclosed);
    let (kind, length) = match rule {
        Rule::comment if is_unclosed => (Kind::Unclosed("comment"), 2),
        Rule::code if is_unclosed => (Kind::Unclosed("`{`"), 1),
        Rule::string if is_unclosed => (Kind::Unclosed("string"), 1),
        Rule::comment => return None,
        _ => (kind_of(rule, text, last_part), text.len()),
    };
    Some(Word { kind, text, span: Span::new(file, start..start + length) })
}

fn kind_of(rule: Rule, text: &str, last_part: Option<Rule>) -> Kind {
    match rule {
        Rule::name if matches!(text, "let" | "rule" | "and" | "parse" | "eof") => Kind::Keyword,
        Rule::name => Kind::Name,
        Rule::code => Kind::Code,
        Rule::string => Kind::String { ignore_case: last_part == Some(Rule::ignore_case) },
        Rule::character => Kind::Character,
        Rule::category => Kind::Category,
        Rule::property => Kind::Property,
        Rule::attribute => Kind::Attribute,
        Rule::stray_quote => Kind::StrayQuote,
        Rule::EOI => Kind::End,
        _ => Kind::Symbol,
    }
}
