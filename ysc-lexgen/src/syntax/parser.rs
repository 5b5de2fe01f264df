//! Recursive descent over the words of a spec. It recurses only at a bracket, after counting it.

use ysc_source::{Diagnostic, FileId, Span};

use super::escapes::unescape;
use super::words::{self, Kind as WordKind, Word};
use super::{Clause, Definition, File, Kind, Name, Pattern, Repetition, Rule};
use crate::problems::{Problems, Reported, quoted};
use crate::{Code, Lexeme, limits};

type Parsed<T> = Result<T, Reported>;

pub(crate) fn parse(file: FileId, text: &str, problems: &mut Problems) -> File {
    let mut words = words::split(file, text);
    let mut cut_short = None;
    if let [.., last, _end] = &mut words[..]
        && let WordKind::Unclosed(what) = last.kind
    {
        cut_short = Some(problems.error(format!("this {what} is never closed"), last.span));
        last.kind = WordKind::End;
    }
    Parser { words: &words, at: 0, has_gaps: cut_short.is_some(), cut_short, problems }.file()
}

struct Parser<'a> {
    words: &'a [Word<'a>],
    at: usize,
    has_gaps: bool,
    /// The words end early for a reason that has been reported.
    cut_short: Option<Reported>,
    problems: &'a mut Problems,
}

/// The structure of a file.
impl Parser<'_> {
    fn file(mut self) -> File {
        let mut file = File { header: self.code(), ..File::default() };
        while self.peek().kind != WordKind::End {
            if self.item(&mut file).is_err() {
                self.has_gaps = true;
                self.skip_until(|_| false);
            }
        }
        File { has_gaps: self.has_gaps, ..file }
    }

    fn item(&mut self, file: &mut File) -> Parsed<()> {
        let first = self.peek();
        if self.eat("let") {
            file.definitions.push(self.definition()?);
        } else if self.at_include() {
            self.advance();
            let path = self.advance();
            file.includes.push(Name { text: self.text_of(path)?, span: path.span });
        } else if self.eat("rule") || self.eat("and") {
            let (expected, which) =
                if file.rules.is_empty() { ("rule", "the first") } else { ("and", "a further") };
            if !first.is(expected) && !self.has_gaps {
                self.problems.error(format!("{which} rule begins with `{expected}`"), first.span);
            }
            file.rules.push(self.rule()?);
        } else if first.kind == WordKind::Code && self.words[self.at + 1].kind == WordKind::End {
            file.footer = self.code();
        } else {
            let expected = if file.rules.is_empty() { "`let` or `rule`" } else { "`|` or `and`" };
            let reported = self.unexpected(expected);
            self.advance();
            return Err(reported);
        }
        Ok(())
    }

    fn definition(&mut self) -> Parsed<Definition> {
        let name = self.name("a name for the pattern")?;
        let pattern = self.expect("=").and_then(|_| self.choice(0)).and_then(|pattern| {
            let ends = self.at_item() || self.peek().kind == WordKind::Code;
            if ends { Ok(pattern) } else { Err(self.unexpected("a pattern, `let` or `rule`")) }
        });
        if pattern.is_err() {
            self.skip_until(|word| word.kind == WordKind::Code);
        }
        Ok(Definition { name, pattern: pattern.ok() })
    }

    fn rule(&mut self) -> Parsed<Rule> {
        let has_literals = self.peek().kind == WordKind::Attribute;
        if has_literals {
            let attribute = self.advance();
            if attribute.text != "[<Literals>]" {
                self.problems.error("a rule's only attribute is `[<Literals>]`", attribute.span);
            }
        }
        let name = self.name("a name for the rule")?;
        self.skip_arguments();
        self.expect("=")?;
        self.expect("parse")?;
        self.eat("|");
        let mut clauses = vec![];
        loop {
            clauses.extend(self.clause());
            if self.starts_pattern() {
                self.unexpected("`|` before the next pattern");
            } else if !self.eat("|") {
                return Ok(Rule { name, has_literals, clauses });
            }
        }
    }

    /// A rule's arguments are names, perhaps with types: `depth (start: Position)`.
    fn skip_arguments(&mut self) {
        loop {
            if self.eat("(") {
                self.skip_until(|word| word.is(")") || word.is("="));
                self.eat(")");
            } else if self.peek().kind == WordKind::Name || self.peek().is("_") {
                self.advance();
            } else {
                return;
            }
        }
    }

    fn clause(&mut self) -> Option<Clause> {
        let pattern = self.choice(0).and_then(|pattern| match self.peek().kind {
            WordKind::Code => Ok(pattern),
            _ => Err(self.unexpected("an action in braces")),
        });
        self.skip_until(|word| word.kind == WordKind::Code);
        let action = self.code();
        self.has_gaps |= action.is_none();
        Some(Clause { pattern: pattern.ok(), action: action? })
    }

    fn code(&mut self) -> Option<Code> {
        let (text, span) = (self.peek().kind == WordKind::Code).then(|| self.advance().inside())?;
        Some(Code { text: text.to_owned(), span })
    }

    fn name(&mut self, expected: &str) -> Parsed<Name> {
        if self.peek().kind != WordKind::Name {
            return Err(self.unexpected(expected));
        }
        let word = self.advance();
        Ok(Name { text: word.text.to_owned(), span: word.span })
    }
}

/// Patterns, from the loosest operator to the tightest. `depth` counts the open brackets.
impl Parser<'_> {
    fn choice(&mut self, depth: usize) -> Parsed<Pattern> {
        let mut options = vec![self.sequence(depth)?];
        while self.eat("|") {
            options.push(self.sequence(depth)?);
        }
        Ok(joined(options, Kind::Choice))
    }

    fn sequence(&mut self, depth: usize) -> Parsed<Pattern> {
        let mut items = vec![self.repetition(depth)?];
        while self.starts_pattern() {
            items.push(self.repetition(depth)?);
        }
        Ok(joined(items, Kind::Sequence))
    }

    fn repetition(&mut self, depth: usize) -> Parsed<Pattern> {
        let mut pattern = self.atom(depth)?;
        let start = pattern.span;
        let mut removed = vec![];
        while self.eat("#") {
            removed.push(self.atom(depth)?);
        }
        if !removed.is_empty() {
            pattern = self.since(start, Kind::Difference(Box::new(pattern), removed));
        }
        let mut repetition = Repetition::default();
        while let Some(operator) = ["?", "*", "+"].into_iter().find(|operator| self.eat(operator)) {
            repetition.optional |= operator != "+";
            repetition.many |= operator != "?";
        }
        if repetition != Repetition::default() {
            pattern = self.since(start, Kind::Repeat(Box::new(pattern), repetition));
        }
        Ok(pattern)
    }

    fn atom(&mut self, depth: usize) -> Parsed<Pattern> {
        let start = self.peek().span;
        if self.eat("(") {
            limits::NESTING
                .check(depth + 1)
                .map_err(|limit| self.problems.exceeded(limit, start))?;
            let inner = self.choice(depth + 1)?;
            self.expect(")")?;
            Ok(self.since(start, inner.kind))
        } else if self.eat("[") {
            self.class(start)
        } else if self.eat("_") {
            Ok(self.since(start, Kind::Any))
        } else if self.eat("eof") {
            Ok(self.since(start, Kind::Eof))
        } else {
            self.leaf("a pattern")
        }
    }

    fn class(&mut self, start: Span) -> Parsed<Pattern> {
        let negated = self.eat("^");
        let mut items = vec![self.class_item("a character in quotes")?];
        while !self.eat("]") {
            items.push(self.class_item("a character in quotes or `]`")?);
        }
        Ok(self.since(start, Kind::Class { negated, items }))
    }

    fn class_item(&mut self, expected: &str) -> Parsed<Pattern> {
        let first = self.peek();
        if first.kind != WordKind::Character || !self.words[self.at + 1].is("-") {
            return self.leaf(expected);
        }
        let from = self.character()?;
        self.advance();
        let to = self.character()?;
        Ok(self.since(first.span, Kind::Range(from, to)))
    }

    fn leaf(&mut self, expected: &str) -> Parsed<Pattern> {
        let word = self.peek();
        let kind = match word.kind {
            WordKind::Character => {
                let text = self.character()?.to_string();
                return Ok(self.since(word.span, Kind::Text(Lexeme { text, ignore_case: false })));
            }
            WordKind::String { ignore_case } => {
                Kind::Text(Lexeme { text: self.text_of(word)?, ignore_case })
            }
            WordKind::Name => Kind::Named(word.text.to_owned()),
            WordKind::Category => Kind::Property(format!(r"\p{{gc={}}}", &word.inside().0[1..])),
            WordKind::Property => Kind::Property(word.inside().0.to_owned()),
            WordKind::StrayQuote => return Err(self.not_one_character(word)),
            _ => return Err(self.unexpected(expected)),
        };
        self.advance();
        Ok(Pattern { kind, span: word.span })
    }

    fn character(&mut self) -> Parsed<char> {
        if self.peek().kind != WordKind::Character {
            return Err(self.unexpected("a character in single quotes"));
        }
        let word = self.advance();
        self.text_of(word)?.parse().map_err(|_| self.not_one_character(word))
    }

    fn text_of(&mut self, word: Word<'_>) -> Parsed<String> {
        let (written, span) = word.inside();
        unescape(written, span, self.problems)
    }

    fn not_one_character(&mut self, word: Word<'_>) -> Reported {
        let error = Diagnostic::error("expected one character between single quotes", word.span);
        self.problems.report(error.with_note(r#"a string is "text", and a backslash is '\\'"#))
    }

    fn starts_pattern(&self) -> bool {
        let word = self.peek();
        match word.kind {
            WordKind::Keyword | WordKind::Symbol => matches!(word.text, "(" | "[" | "_" | "eof"),
            WordKind::Name => !self.at_include(),
            WordKind::Code | WordKind::Attribute | WordKind::Unclosed(_) | WordKind::End => false,
            _ => true,
        }
    }

    /// A pattern from `start` to the last word read.
    fn since(&self, start: Span, kind: Kind) -> Pattern {
        Pattern { kind, span: start.to(self.words[self.at - 1].span) }
    }
}

/// Moving through the words. Nothing moves past the end.
impl<'a> Parser<'a> {
    fn peek(&self) -> Word<'a> {
        self.words[self.at]
    }

    fn advance(&mut self) -> Word<'a> {
        let word = self.peek();
        self.at += usize::from(word.kind != WordKind::End);
        word
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&quoted(text))) }
    }

    fn at_include(&self) -> bool {
        self.peek().text == "include"
            && matches!(self.words[self.at + 1].kind, WordKind::String { .. })
    }

    fn at_item(&self) -> bool {
        let word = self.peek();
        let is_keyword = word.is("let") || word.is("rule") || word.is("and");
        is_keyword || word.kind == WordKind::End || self.at_include()
    }

    /// Stops at such a word, or where the next item of the file starts.
    fn skip_until(&mut self, stops: impl Fn(Word<'_>) -> bool) {
        while !self.at_item() && !stops(self.peek()) {
            self.advance();
        }
    }

    fn unexpected(&mut self, expected: &str) -> Reported {
        let word = self.peek();
        let found = match (word.kind, self.cut_short) {
            (WordKind::End, Some(reported)) => return reported,
            (WordKind::End, None) => "the end of the spec".to_owned(),
            (WordKind::Code, _) => "code in braces".to_owned(),
            _ => quoted(word.text),
        };
        self.problems.error(format!("expected {expected}, found {found}"), word.span)
    }
}

/// The only part, or all parts under one operator.
fn joined(mut parts: Vec<Pattern>, operator: fn(Vec<Pattern>) -> Kind) -> Pattern {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let span = parts[0].span.to(parts[parts.len() - 1].span);
    Pattern { kind: operator(parts), span }
}
