//! Reads the code of an action as data. What cannot be read so is reported, and never guessed.

mod depth;
mod statement;
mod terms;

use std::ops::Range;

pub(crate) use depth::Depth;
use depth::Exit;
use rustc_hash::FxHashMap;
use statement::Statement;
use terms::Term;
use ysc_runtime::tables::ModeChange;
use ysc_source::{Diagnostic, Span};

use crate::Code;
use crate::problems::{Problems, Reported, quoted};
use crate::syntax::Name;

/// The index of each rule.
pub(crate) type ModeNames<'a> = FxHashMap<&'a str, u16>;

const FORMS: &str = "an action is `NAME`, `NAME(payload)`, `skip`, `more` or `error`, \
                     and may go on with `; push rule`, `; pop` or `; enter rule`";

#[derive(Debug)]
pub(crate) struct Action {
    pub makes: Makes,
    pub moves: Moves,
    /// The variables that it counts with.
    pub updates: Vec<Update>,
    pub span: Span,
}

/// A statement that sets a variable, or counts with it.
#[derive(Debug)]
pub(crate) struct Update {
    pub variable: String,
    pub depth: Depth,
    pub span: Span,
}

/// What becomes of the text.
#[derive(Debug)]
pub(crate) enum Makes {
    Token {
        name: Name,
        payload: Option<Code>,
    },
    Skip,
    More,
    Error,
    /// The grammar's literal that it is, and otherwise an error.
    Literal,
}

/// Where lexing goes on. FsLex says that with calls, whose meaning depends on the other actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moves {
    /// The action does not say.
    Unsaid,
    /// `push`, `pop` or `enter`.
    Explicit(ModeChange),
    /// `{ () }`.
    Return,
    /// `{ other lexbuf }`: the other rule's result is this rule's.
    TailCall(u16, Depth),
    /// `{ other lexbuf; ... }`: the other rule's result is dropped.
    Call(u16, Depth),
    /// Leaves one level of a rule that counts its depth from this number. If that is in a variable,
    /// it is that of the action's last update. A token is made only on leaving the outermost level.
    Unnest(u32),
}

/// Reads an action of the rule `mode`.
pub(crate) fn read(
    code: &Code,
    mode: u16,
    modes: &ModeNames<'_>,
    problems: &mut Problems,
) -> Result<Action, Reported> {
    let mut reader = Reader {
        code,
        mode,
        modes,
        makes: None,
        moves: Moves::Unsaid,
        updates: vec![],
        ends_in_change: false,
        problems,
    };
    let Some(terms) = terms::split(&code.text) else {
        return Err(reader.problems.error("the brackets in this action do not pair", code.span));
    };
    reader.action(&terms)?;
    let span = if terms.is_empty() { code.span } else { reader.span(terms::extent(&terms)) };
    let Reader { makes, moves, updates, .. } = reader;
    Ok(Action { makes: makes.unwrap_or(Makes::Skip), moves, updates, span })
}

/// A side effect, such as filling a buffer, does not change which tokens are made.
pub(crate) fn warn_not_run(span: Span, problems: &mut Problems) {
    let warning = Diagnostic::warning("this statement is never run", span)
        .with_note("an action is data; the only code that runs is in `NAME(payload)`");
    problems.report(warning);
}

/// Whether a payload is one of FsLex's ways to say "the lexeme".
pub(crate) fn is_lexeme(payload: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let words: Vec<&str> = payload.split(|c| !is_part(c)).filter(|word| !word.is_empty()).collect();
    let is_plain = payload.chars().all(|c| is_part(c) || c.is_whitespace() || "().<>|".contains(c));
    is_plain
        && matches!(
            words[..],
            ["gr"]
                | ["lexeme", "lexbuf"]
                | ["lexbuf", "lexeme" | "Lexeme"]
                | ["LexBuffer", "_" | "char", "LexemeString", "lexbuf"]
        )
}

struct Reader<'a> {
    code: &'a Code,
    mode: u16,
    modes: &'a ModeNames<'a>,
    makes: Option<Makes>,
    moves: Moves,
    updates: Vec<Update>,
    /// The last statement is `push`, `pop` or `enter`.
    ends_in_change: bool,
    problems: &'a mut Problems,
}

impl Reader<'_> {
    fn action(&mut self, terms: &[Term<'_>]) -> Result<(), Reported> {
        // The branches of a test run to the end of the action, over any `;`.
        let test = terms.iter().position(|term| term.text == "if").unwrap_or(0);
        if let Some(exit) = depth::exit(&terms[test..], self.mode, self.modes) {
            let before = terms::statements(&terms[..test]);
            before.iter().try_for_each(|terms| self.statement(terms, false))?;
            return self.exit(exit, self.span(terms::extent(&terms[test..])));
        }
        let statements = terms::statements(terms);
        let Some((last, others)) = statements.split_last() else {
            self.moves = Moves::Return;
            return Ok(());
        };
        self.ends_in_change = matches!(last[0].text, "push" | "pop" | "enter");
        others.iter().try_for_each(|terms| self.statement(terms, false))?;
        self.statement(last, true)
    }

    fn exit(&mut self, exit: Exit<'_, '_>, span: Span) -> Result<(), Reported> {
        let (own, others): (Vec<_>, _) =
            self.updates.drain(..).partition(|update| update.variable == exit.counter);
        others.iter().for_each(|update| warn_not_run(update.span, self.problems));
        let outermost = match (&own[..], exit.inside) {
            ([], Depth::Shrinks) => exit.last,
            ([Update { depth: Depth::Shrinks, .. }], Depth::Unchanged) => {
                exit.last.saturating_add(1)
            }
            _ => return Err(self.refuse("this action does not count its depth down by one", span)),
        };
        self.updates = own;
        for terms in exit.effects {
            let span = self.span(terms::extent(terms));
            match statement::read(terms, self.modes) {
                Statement::Unit | Statement::LineCounting => {}
                Statement::Other => warn_not_run(span, self.problems),
                _ => return Err(self.refuse("this action cannot be read as data", span)),
            }
        }
        let makes = match exit.outside {
            Statement::Token(path, payload) => self.token(path, payload),
            _ => Makes::Skip,
        };
        self.make(makes, span)?;
        self.go(Moves::Unnest(outermost), span)
    }

    fn statement(&mut self, terms: &[Term<'_>], is_last: bool) -> Result<(), Reported> {
        let span = self.span(terms::extent(terms));
        match statement::read(terms, self.modes) {
            // `Buffer.Clear(); ...` is a call of a method, but `Parser.OPEN; push ...` is a token.
            Statement::Token(path, _)
                if path.text.contains('.') && !is_last && !self.ends_in_change =>
            {
                self.not_run(span)
            }
            Statement::Token(path, payload) => self.make(self.token(path, payload), span),
            Statement::Skip => self.make(Makes::Skip, span),
            Statement::More => self.make(Makes::More, span),
            Statement::Error => self.make(Makes::Error, span),
            Statement::Pop => self.go(Moves::Explicit(ModeChange::Pop), span),
            Statement::Push(name) => {
                let mode = self.mode_named(name)?;
                self.go(Moves::Explicit(ModeChange::Push(mode)), span)
            }
            Statement::Enter(name) => {
                let mode = self.mode_named(name)?;
                self.go(Moves::Explicit(ModeChange::Enter(mode)), span)
            }
            Statement::Call(mode, depth) if !is_last => self.go(Moves::Call(mode, depth), span),
            Statement::Call(mode, depth) => {
                self.make(Makes::Skip, span)?;
                let goes_on_after_call = matches!(self.moves, Moves::Call(..)) && mode == self.mode;
                if goes_on_after_call {
                    Ok(())
                } else {
                    self.go(Moves::TailCall(mode, depth), span)
                }
            }
            Statement::Literal if is_last => self.make(Makes::Literal, span),
            Statement::Update(variable, depth) if !is_last => {
                self.updates.push(Update { variable: variable.to_owned(), depth, span });
                Ok(())
            }
            Statement::Unit | Statement::LineCounting if is_last && self.makes.is_none() => {
                self.go(Moves::Return, span)
            }
            Statement::Unit | Statement::LineCounting => Ok(()),
            Statement::UnknownCall(name) => self.mode_named(name).map(drop),
            Statement::Other if !is_last => self.not_run(span),
            Statement::Control => {
                let error = Diagnostic::error("an action cannot decide anything at run time", span);
                let advice = "give each case a pattern of its own, keywords before names; \
                              for text that nests, use `push` and `pop`";
                Err(self.problems.report(error.with_note(advice)))
            }
            Statement::Other | Statement::Literal | Statement::Update(..) => {
                Err(self.refuse("this action cannot be read as data", span))
            }
        }
    }

    fn token(&self, path: &Term<'_>, payload: Option<Range<usize>>) -> Makes {
        let (name, end) = (statement::last_name(path), path.start + path.text.len());
        Makes::Token {
            name: Name { text: name.to_owned(), span: self.span(end - name.len()..end) },
            payload: payload.map(|bytes| Code {
                text: self.code.text[bytes.clone()].to_owned(),
                span: self.span(bytes),
            }),
        }
    }

    fn make(&mut self, makes: Makes, span: Span) -> Result<(), Reported> {
        match self.makes.replace(makes) {
            None => Ok(()),
            Some(_) => Err(self.refuse("this action has already said what its text is", span)),
        }
    }

    fn go(&mut self, moves: Moves, span: Span) -> Result<(), Reported> {
        match std::mem::replace(&mut self.moves, moves) {
            Moves::Unsaid => Ok(()),
            _ => Err(self.refuse("an action can change the mode only once", span)),
        }
    }

    fn mode_named(&mut self, name: &Term<'_>) -> Result<u16, Reported> {
        self.modes.get(name.text).copied().ok_or_else(|| {
            let span = self.span(name.start..name.start + name.text.len());
            self.refuse(&format!("no lexer rule is named {}", quoted(name.text)), span)
        })
    }

    fn not_run(&mut self, span: Span) -> Result<(), Reported> {
        warn_not_run(span, self.problems);
        Ok(())
    }

    fn refuse(&mut self, message: &str, span: Span) -> Reported {
        self.problems.report(Diagnostic::error(message, span).with_note(FORMS))
    }

    fn span(&self, bytes: Range<usize>) -> Span {
        let base = self.code.span.start as usize;
        Span::new(self.code.span.file, base + bytes.start..base + bytes.end)
    }
}
