//! Answers questions about all values of a text at once, in time that follows its new nodes.
//!
//! A hole is taken not to be empty, and not to hold what is asked for.

use std::rc::Rc;

use super::{Edit, Node, TextId, Texts};
use crate::lower::with_stack;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Probe {
    /// It has more characters than this.
    Longer(i64),
    Contains(Rc<str>),
    StartsWith(Rc<str>),
    EndsWith(Rc<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Answer {
    Yes,
    No,
    /// It differs between values, or cannot be told.
    Mixed,
}

impl Answer {
    fn of(holds: bool) -> Answer {
        if holds { Answer::Yes } else { Answer::No }
    }

    fn or_else(self, other: Answer) -> Answer {
        if self == other { self } else { Answer::Mixed }
    }
}

impl Texts {
    pub fn probe(&mut self, id: TextId, probe: &Probe) -> Answer {
        let length = self.length(id);
        let needle = match probe {
            Probe::Longer(bound) if length.low > *bound => return Answer::Yes,
            Probe::Longer(bound) if length.high <= *bound => return Answer::No,
            Probe::Longer(_) => return Answer::Mixed,
            Probe::Contains(it) | Probe::StartsWith(it) | Probe::EndsWith(it) => it,
        };
        if needle.is_empty() || length.high < needle.chars().count() as i64 {
            return Answer::of(needle.is_empty());
        }
        let key = (id, probe.clone());
        if let Some(&known) = self.answers.get(&key) {
            return known;
        }
        let answer = with_stack(|| self.search(id, probe, needle));
        self.answers.insert(key, answer);
        answer
    }

    fn search(&mut self, id: TextId, probe: &Probe, needle: &str) -> Answer {
        match (self.node(id).clone(), probe) {
            (Node::Literal(text, _), Probe::StartsWith(_)) => Answer::of(text.starts_with(needle)),
            (Node::Literal(text, _), Probe::EndsWith(_)) => Answer::of(text.ends_with(needle)),
            (Node::Literal(text, _), _) => Answer::of(text.contains(needle)),
            (Node::Union(a, b), _) => self.probe(a, probe).or_else(self.probe(b, probe)),
            (Node::Concat(a, b), Probe::Contains(_)) => {
                match (self.probe(a, probe), self.probe(b, probe)) {
                    (Answer::Yes, _) | (_, Answer::Yes) => Answer::Yes,
                    (a, b) => a.or_else(b),
                }
            }
            (Node::Concat(a, b), Probe::StartsWith(_)) => self.at_end(a, b, probe, needle),
            (Node::Concat(a, b), _) => self.at_end(b, a, probe, needle),
            (Node::Cycle(index), _) => {
                let answers = &self.cycles[index].answers;
                answers.iter().find(|it| it.0 == *probe).map_or(Answer::Mixed, |it| it.1)
            }
            (Node::Edit(..), _) if let Some(plain) = self.applied(id) => self.probe(plain, probe),
            (Node::Edit(edit, text), _) => self.through(&edit, text, probe, needle),
            _ => Answer::No,
        }
    }

    /// `near` is the part of a concatenation at the end that is asked about.
    fn at_end(&mut self, near: TextId, far: TextId, probe: &Probe, needle: &str) -> Answer {
        let length = self.length(near);
        if length.low >= needle.chars().count() as i64 || length.high == i64::MAX && length.low > 0
        {
            return self.probe(near, probe);
        }
        let known = if length.high == 0 { Some(String::new()) } else { self.constant(near) };
        let Some(known) = known else {
            let answer = self.probe(near, probe);
            return if length.low > 0 { answer } else { answer.or_else(self.probe(far, probe)) };
        };
        let rest = match probe {
            Probe::StartsWith(_) => {
                needle.strip_prefix(&known).map(|it| Probe::StartsWith(it.into()))
            }
            _ => needle.strip_suffix(&known).map(|it| Probe::EndsWith(it.into())),
        };
        rest.map_or(Answer::No, |rest| self.probe(far, &rest))
    }

    fn through(&mut self, edit: &Edit, text: TextId, probe: &Probe, needle: &str) -> Answer {
        match (edit, probe) {
            (Edit::Upper | Edit::Lower, Probe::Contains(_)) => {
                let cases = [needle.to_uppercase(), needle.to_lowercase()];
                match cases.map(|case| self.probe(text, &Probe::Contains(case.into()))) {
                    [Answer::Yes, _] | [_, Answer::Yes] => Answer::Yes,
                    [a, b] => a.or_else(b),
                }
            }
            (Edit::KeepLast(_), Probe::EndsWith(_)) => self.probe(text, probe),
            (Edit::Trim(..), Probe::Contains(_)) => self.probe(text, probe),
            (Edit::Trim(..), Probe::EndsWith(_)) => {
                match self.probe(text, &Probe::EndsWith(format!("{needle} ").into())) {
                    Answer::No => self.probe(text, probe),
                    answer => answer,
                }
            }
            _ => Answer::Mixed,
        }
    }
}
