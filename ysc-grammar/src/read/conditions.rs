//! Follows `#if`, `#elif`, `#else`, `#endif` and `#define`, and says which text counts.

use rustc_hash::FxHashSet;
use ysc_source::{Diagnostic, Span};

use crate::report::Report;

pub(super) struct Conditions<'a> {
    inherited: &'a FxHashSet<String>,
    defined: FxHashSet<&'a str>,
    /// Each `#define` that counts, with its offset.
    definitions: Vec<(u32, String)>,
    open: Vec<Condition>,
}

struct Condition {
    span: Span,
    holds: bool,
    /// No later branch can count: one has, or the whole `#if` is left out.
    settled: bool,
    had_else: bool,
}

impl<'a> Conditions<'a> {
    pub fn new(inherited: &'a FxHashSet<String>) -> Conditions<'a> {
        let defined = FxHashSet::default();
        Conditions { inherited, defined, definitions: Vec::new(), open: Vec::new() }
    }

    /// Whether the text at this point counts.
    pub fn hold(&self) -> bool {
        self.open.last().is_none_or(|condition| condition.holds)
    }

    /// Obeys the directive `word` at `span`. Gives the number of bytes that it takes of `rest`, which follows.
    pub fn obey(&mut self, word: &str, rest: &'a str, span: Span, report: &mut Report) -> usize {
        let mut cursor = rest;
        let mut test = || {
            self.test(&mut cursor).unwrap_or_else(|| {
                let note = "a condition is `NAME` or `!NAME`, or several with `&&` and `||`";
                report.advise(format!("`#{word}` needs a condition"), span, note);
                false
            })
        };
        match word {
            "if" => {
                let (holds, outer) = (test(), self.hold());
                let (holds, settled) = (holds && outer, holds || !outer);
                self.open.push(Condition { span, holds, settled, had_else: false });
            }
            "elif" | "else" => {
                let holds = word == "else" || test();
                match self.open.last_mut() {
                    None => report.error(format!("this `#{word}` has no `#if`"), span),
                    Some(open) if open.had_else => {
                        report.error(format!("this `#{word}` comes after `#else`"), span);
                    }
                    Some(open) => {
                        open.holds = holds && !open.settled;
                        open.settled |= holds;
                        open.had_else = word == "else";
                    }
                }
            }
            "endif" if self.open.pop().is_none() => {
                report.error("this `#endif` has no `#if`", span)
            }
            "endif" => {}
            "define" => match name(&mut cursor) {
                None => report.error("`#define` needs a name", span),
                Some(name) if self.hold() => {
                    self.defined.insert(name);
                    self.definitions.push((span.start, name.to_owned()));
                }
                Some(_) => {}
            },
            _ => {
                let note = "the directives are `#if`, `#elif`, `#else`, `#endif` and `#define`";
                report.advise(format!("`#{word}` is not a directive"), span, note);
            }
        }
        rest.len() - cursor.len()
    }

    fn test(&self, cursor: &mut &str) -> Option<bool> {
        let (mut any, mut all) = (false, true);
        loop {
            let negated = take(cursor, "!");
            let name = name(cursor)?;
            all &= (self.defined.contains(name) || self.inherited.contains(name)) != negated;
            if take(cursor, "||") {
                (any, all) = (any || all, true);
            } else if !take(cursor, "&&") {
                return Some(any || all);
            }
        }
    }

    pub fn finish(self, report: &mut Report) -> Vec<(u32, String)> {
        for condition in self.open {
            report.add(Diagnostic::error("this `#if` has no `#endif`", condition.span));
        }
        self.definitions
    }
}

fn take(cursor: &mut &str, sign: &str) -> bool {
    let rest = cursor.trim_start_matches([' ', '\t']).strip_prefix(sign);
    *cursor = rest.unwrap_or(cursor);
    rest.is_some()
}

fn name<'a>(cursor: &mut &'a str) -> Option<&'a str> {
    let start = cursor.trim_start_matches([' ', '\t']);
    *cursor = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
    Some(&start[..start.len() - cursor.len()]).filter(|name| !name.is_empty())
}
