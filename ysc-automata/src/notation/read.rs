//! Reads the notation in one pass, without recursion. Every state of the result is on some path.
//!
//! An edge is left loose until it is known what follows it, so the alternatives of a choice meet
//! without empty edges. Only a loop adds edges *into* an existing state, and it has its own.

use std::ops::Range;

use super::NotationError;
use super::tokens::{Token, Tokens};
use crate::builder::LooseEdge;
use crate::{Automaton, Builder, Label, Origin, StateId};

impl Automaton {
    /// Reads an abstract string.
    ///
    /// | form | meaning |
    /// | --- | --- |
    /// | `"text"` | a literal, with the escapes `\\ \" \n \r \t \u{…}` |
    /// | `a b` | concatenation |
    /// | `{a, b}` | a choice; an alternative may be empty |
    /// | `(a)*`, `(a)+` | a loop |
    /// | `[0-9abc]` | one character of a set; it also has the escapes `\[ \] \-` |
    /// | `?` | a hole |
    ///
    /// Origins are bytes of `line`, in source 0. An escape is an edge of its own, and a set comes
    /// from its brackets and all between them. Time and memory are linear in the line.
    ///
    /// ```
    /// # use ysc_automata::Automaton;
    /// let query = Automaton::from_notation(r#""SELECT a" (", b")* " FROM " ?"#).unwrap();
    /// assert!(query.has_holes());
    ///
    /// let error = Automaton::from_notation(r#""a" {"b""#).unwrap_err();
    /// assert_eq!((error.range(), error.to_string()), (4..5, "this `{` has no closing `}`".into()));
    /// ```
    pub fn from_notation(line: &str) -> Result<Automaton, NotationError> {
        if line.len() > MAX_LINE_BYTES {
            return Err(NotationError::new(0..0, "an abstract string is limited to 1 GiB"));
        }
        let mut tokens = Tokens::new(line);
        let mut reader = Reader::new();
        while let Some((token, range)) = tokens.next()? {
            reader.read(token, range)?;
        }
        reader.finish()
    }
}

/// Keeps offsets, and the ids of states and edges, within 32 bits.
const MAX_LINE_BYTES: usize = 1 << 30;

/// Where the text read so far leads.
#[derive(Clone, Copy)]
enum Frontier {
    State(StateId),
    /// Along the loose edges from this index on.
    Loose(usize),
}

struct Group {
    bracket: usize,
    entry: StateId,
    kind: GroupKind,
}

enum GroupKind {
    Choice { first_loose: usize, has_comma: bool, has_empty_alternative: bool },
    Loop,
}

struct Reader {
    builder: Builder,
    loose: Vec<LooseEdge>,
    frontier: Frontier,
    groups: Vec<Group>,
}

impl Reader {
    fn new() -> Reader {
        let builder = Builder::new();
        let frontier = Frontier::State(builder.start());
        Reader { builder, loose: Vec::new(), frontier, groups: Vec::new() }
    }

    fn read(&mut self, token: Token<'_>, range: Range<usize>) -> Result<(), NotationError> {
        let at = range.start;
        match token {
            Token::Run(text) => self.append(Label::Text(text), range),
            Token::Escape(c) => self.append(Label::Text(c.encode_utf8(&mut [0; 4])), range),
            Token::Set(set) => self.append(Label::Set(&set), range),
            Token::Hole => self.append(Label::Hole, range),
            Token::OpenChoice => self.open_choice(at),
            Token::Comma => return self.next_alternative(at),
            Token::CloseChoice => return self.close_choice(at),
            Token::OpenLoop => self.open_loop(at),
            Token::CloseLoop { at_least_once } => return self.close_loop(at, at_least_once),
        }
        Ok(())
    }

    fn append(&mut self, label: Label<'_>, range: Range<usize>) {
        let from = self.settle();
        self.frontier = Frontier::Loose(self.loose.len());
        self.loose.extend(self.builder.add_loose_edge(from, label, origin(range)));
    }

    /// Makes the frontier one state.
    fn settle(&mut self) -> StateId {
        match self.frontier {
            Frontier::State(state) => state,
            Frontier::Loose(first) => {
                let state = self.builder.add_state();
                self.tie(first, state);
                state
            }
        }
    }

    fn tie(&mut self, first_loose: usize, state: StateId) {
        for edge in self.loose.drain(first_loose..) {
            self.builder.tie(edge, state);
        }
        self.frontier = Frontier::State(state);
    }

    /// Moves the frontier to `target` without reading anything.
    fn lead_to(&mut self, target: StateId, at: usize) {
        match self.frontier {
            Frontier::Loose(first) => self.tie(first, target),
            Frontier::State(state) if state == target => {}
            Frontier::State(state) => {
                self.builder.add_edge(state, target, Label::Empty, origin(at..at));
                self.frontier = Frontier::State(target);
            }
        }
    }

    fn open_choice(&mut self, bracket: usize) {
        let entry = self.settle();
        let first_loose = self.loose.len();
        let kind =
            GroupKind::Choice { first_loose, has_comma: false, has_empty_alternative: false };
        self.groups.push(Group { bracket, entry, kind });
    }

    fn next_alternative(&mut self, at: usize) -> Result<(), NotationError> {
        let Some(Group {
            entry,
            kind: GroupKind::Choice { has_comma, has_empty_alternative, .. },
            ..
        }) = self.groups.last_mut()
        else {
            return Err(NotationError::new(at..at + 1, "a `,` belongs between `{` and `}`"));
        };
        *has_comma = true;
        if let Frontier::State(end) = self.frontier {
            let is_repeated = end == *entry && std::mem::replace(has_empty_alternative, true);
            if !is_repeated {
                self.loose.extend(self.builder.add_loose_edge(end, Label::Empty, origin(at..at)));
            }
        }
        self.frontier = Frontier::State(*entry);
        Ok(())
    }

    fn close_choice(&mut self, at: usize) -> Result<(), NotationError> {
        match self.groups.last().map(|group| &group.kind) {
            Some(&GroupKind::Choice { first_loose, has_comma: true, .. }) => {
                self.next_alternative(at)?;
                self.frontier = Frontier::Loose(first_loose);
            }
            Some(GroupKind::Choice { .. }) => {}
            Some(GroupKind::Loop) => {
                return Err(NotationError::new(at..at + 1, "expected `)` before this `}`"));
            }
            None => return Err(NotationError::new(at..at + 1, "this `}` has no opening `{`")),
        }
        self.groups.pop();
        Ok(())
    }

    fn open_loop(&mut self, bracket: usize) {
        let entry = self.builder.add_state();
        self.lead_to(entry, bracket);
        self.groups.push(Group { bracket, entry, kind: GroupKind::Loop });
    }

    fn close_loop(&mut self, at: usize, at_least_once: bool) -> Result<(), NotationError> {
        let entry = match self.groups.pop() {
            Some(Group { entry, kind: GroupKind::Loop, .. }) => entry,
            Some(_) => return Err(NotationError::new(at..at + 1, "expected `}` before this `)`")),
            None => return Err(NotationError::new(at..at + 1, "this `)` has no opening `(`")),
        };
        let exit = if at_least_once { self.settle() } else { entry };
        self.lead_to(entry, at);
        self.frontier = Frontier::State(exit);
        Ok(())
    }

    fn finish(mut self) -> Result<Automaton, NotationError> {
        if let Some(group) = self.groups.last() {
            let message = match group.kind {
                GroupKind::Choice { .. } => "this `{` has no closing `}`",
                GroupKind::Loop => "this `(` has no closing `)*` or `)+`",
            };
            return Err(NotationError::new(group.bracket..group.bracket + 1, message));
        }
        let end = self.settle();
        self.builder.accept(end);
        Ok(self.builder.build())
    }
}

fn origin(range: Range<usize>) -> Origin {
    Origin::new(0, range.start as u32..range.end as u32)
}
