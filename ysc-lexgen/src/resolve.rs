//! Replaces names in patterns and works out sets of characters. Afterwards no pattern refers to itself,
//! and each is within the limits on nesting and expansion.

use regex_syntax::hir::ClassUnicodeRange;
use rustc_hash::FxHashMap;
use ysc_source::{Diagnostic, Span};

use crate::chars::{self, CharSet};
use crate::limits::{self, Budget, Exceeded};
use crate::pattern::{Pattern, PatternId, Patterns};
use crate::problems::{Problems, Reported, quoted};
use crate::syntax::{self, Definition, Kind};

/// `None` if there is a mistake, which has been reported.
type Resolved<T> = Option<T>;

#[derive(Clone, Copy)]
enum Progress {
    Started,
    Done(Resolved<PatternId>),
}

pub(crate) struct Resolver<'a> {
    definitions: FxHashMap<&'a str, &'a Definition>,
    progress: FxHashMap<&'a str, Progress>,
    /// Definitions may be missing, so that an unknown name need not be a mistake.
    has_gaps: bool,
    patterns: Patterns,
    ranges: Budget,
    problems: &'a mut Problems,
}

impl<'a> Resolver<'a> {
    /// Checks all definitions, whether they are used or not.
    pub fn new(definitions: &'a [Definition], has_gaps: bool, problems: &'a mut Problems) -> Self {
        let mut resolver = Resolver {
            definitions: FxHashMap::default(),
            progress: FxHashMap::default(),
            has_gaps,
            patterns: Patterns::default(),
            ranges: Budget::new(&limits::RANGES),
            problems,
        };
        for definition in definitions {
            let name = &definition.name;
            let first = *resolver.definitions.entry(&name.text).or_insert(definition);
            if first.name.span != name.span {
                let message = format!("the pattern {} is defined twice", quoted(&name.text));
                let error = Diagnostic::error(message, name.span);
                resolver.problems.report(error.with_label(first.name.span, "first defined here"));
            }
        }
        for Definition { name, .. } in definitions {
            resolver.named(&name.text, name.span, 0);
        }
        resolver
    }

    pub fn resolve(&mut self, pattern: &'a syntax::Pattern) -> Resolved<PatternId> {
        self.pattern(pattern, 0)
    }

    pub fn finish(self) -> Patterns {
        self.patterns
    }

    fn pattern(&mut self, written: &'a syntax::Pattern, depth: usize) -> Resolved<PatternId> {
        let span = written.span;
        self.within(limits::NESTING.check(depth), span)?;
        let pattern = match &written.kind {
            Kind::Named(name) => return self.named(name, span, depth + 1),
            Kind::Text(lexeme) => Pattern::Text(lexeme.clone()),
            Kind::Eof => Pattern::Eof,
            Kind::Any => Pattern::Set(chars::any()),
            Kind::Range(from, to) => Pattern::Set(self.range(*from, *to, span).ok()?),
            Kind::Property(written) => Pattern::Set(self.property(written, span)?),
            Kind::Class { negated, items } => {
                let set = self.class(items, depth + 1)?;
                Pattern::Set(if *negated { chars::complement(&set) } else { set })
            }
            Kind::Difference(whole, removed) => {
                let (whole, removed) = (self.set(whole, depth + 1), self.union(removed, depth + 1));
                let mut set = whole?;
                set.difference(&removed?);
                Pattern::Set(set)
            }
            Kind::Sequence(items) => Pattern::Sequence(self.parts(items, depth + 1)?),
            Kind::Choice(options) => self.choice(options, span, depth + 1)?,
            Kind::Repeat(item, repetition) => {
                Pattern::Repeat(self.pattern(item, depth + 1)?, *repetition)
            }
        };
        let added = self.patterns.add(pattern);
        self.within(added, span)
    }

    fn named(&mut self, name: &'a str, span: Span, depth: usize) -> Resolved<PatternId> {
        match (self.progress.get(name), self.definitions.get(name)) {
            (Some(Progress::Done(id)), _) => *id,
            (Some(Progress::Started), _) => {
                let message = format!("the pattern {} contains itself", quoted(name));
                let advice = "repeat with `*` or `+`; for text that nests, use `push` and `pop`";
                self.problems.report(Diagnostic::error(message, span).with_note(advice));
                None
            }
            (None, Some(&definition)) => {
                self.progress.insert(name, Progress::Started);
                let id = definition.pattern.as_ref().and_then(|body| self.pattern(body, depth));
                self.progress.insert(name, Progress::Done(id));
                id
            }
            (None, None) if self.has_gaps => None,
            (None, None) => {
                let error =
                    Diagnostic::error(format!("no pattern is named {}", quoted(name)), span);
                self.problems.report(error.with_note("define it with `let`, or quote it as text"));
                None
            }
        }
    }

    /// Goes on after a mistake in one part, to find those in the others.
    fn parts(&mut self, parts: &'a [syntax::Pattern], depth: usize) -> Resolved<Vec<PatternId>> {
        let ids: Vec<_> = parts.iter().map(|part| self.pattern(part, depth)).collect();
        ids.into_iter().collect()
    }

    /// A choice among sets is a set, so that it can stand in a class or beside `#`.
    fn choice(
        &mut self,
        options: &'a [syntax::Pattern],
        span: Span,
        depth: usize,
    ) -> Resolved<Pattern> {
        let options = self.parts(options, depth)?;
        if !options.iter().all(|&option| self.patterns.is_set(option)) {
            return Some(Pattern::Choice(options));
        }
        let sets: Vec<_> = options.iter().map(|&option| self.copy_set(option, span)).collect();
        merged(sets).map(Pattern::Set)
    }

    /// In a class, a string stands for each of its characters.
    fn class(&mut self, items: &'a [syntax::Pattern], depth: usize) -> Resolved<CharSet> {
        let mut sets = vec![];
        for item in items {
            match &item.kind {
                Kind::Text(lexeme) => sets.extend(
                    lexeme.text.chars().map(|c| Some(chars::matched_by(c, lexeme.ignore_case))),
                ),
                _ => sets.push(self.set(item, depth)),
            }
        }
        merged(sets)
    }

    fn union(&mut self, items: &'a [syntax::Pattern], depth: usize) -> Resolved<CharSet> {
        merged(items.iter().map(|item| self.set(item, depth)).collect())
    }

    fn set(&mut self, written: &'a syntax::Pattern, depth: usize) -> Resolved<CharSet> {
        let id = self.pattern(written, depth)?;
        if !self.patterns.is_set(id) {
            let error = Diagnostic::error("expected a set of characters", written.span)
                .with_note("in a class and beside `#`, a pattern must match just one character");
            self.problems.report(error);
            return None;
        }
        self.copy_set(id, written.span)
    }

    fn copy_set(&mut self, id: PatternId, span: Span) -> Resolved<CharSet> {
        self.counted(span, |resolver| resolver.patterns.as_set(id))
    }

    fn range(&mut self, from: char, to: char, span: Span) -> Result<CharSet, Reported> {
        if from > to {
            let error = Diagnostic::error("this range is reversed", span);
            return Err(self.problems.report(error.with_note(format!("write {to:?}-{from:?}"))));
        }
        Ok(chars::range(from, to))
    }

    fn property(&mut self, written: &str, span: Span) -> Resolved<CharSet> {
        self.counted(span, |resolver| {
            let set = chars::property(written);
            if set.is_none() {
                let error = Diagnostic::error("Unicode has no such category or property", span)
                    .with_note(r"some that it has are '\Lu', '\Nd', '\p{Greek}', '\p{XID_Start}'");
                resolver.problems.report(error);
            }
            set
        })
    }

    /// Makes a set that may be far larger than its spelling, unless too many have been made.
    fn counted(
        &mut self,
        span: Span,
        make: impl FnOnce(&mut Self) -> Resolved<CharSet>,
    ) -> Resolved<CharSet> {
        let allowed = self.ranges.spend(0);
        self.within(allowed, span)?;
        let set = make(self)?;
        let allowed = self.ranges.spend(set.ranges().len());
        self.within(allowed, span).map(|()| set)
    }

    fn within<T>(&mut self, checked: Result<T, Exceeded>, span: Span) -> Resolved<T> {
        checked.map_err(|limit| self.problems.exceeded(limit, span)).ok()
    }
}

fn merged(sets: Vec<Resolved<CharSet>>) -> Resolved<CharSet> {
    let mut ranges: Vec<ClassUnicodeRange> = vec![];
    for set in sets {
        ranges.extend(set?.ranges());
    }
    Some(CharSet::new(ranges))
}
