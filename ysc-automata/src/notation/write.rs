//! Prints an automaton in the notation, by taking its states out one by one. States with the fewest
//! paths through them go first, so nested choices and loops print in linear size.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::limit::Budget;
use crate::{Automaton, Label, SizeError, SizeLimit};

impl Automaton {
    /// One line that [`Automaton::from_notation`] reads as the same values. Origins are left out.
    ///
    /// `None` if there is no value, which the notation cannot say.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let line = r#""SELECT " {"a", [x-z]} (", b")* " FROM " ?"#;
    /// let printed = Automaton::from_notation(line)?.to_notation(SizeLimit::default())?;
    /// assert_eq!(printed.as_deref(), Some(line));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_notation(&self, limit: SizeLimit) -> Result<Option<String>, SizeError> {
        let budget = &mut limit.budget("printing", self.size());
        let automaton = self.trim();
        let (start, end) = (automaton.state_count(), automaton.state_count() + 1);
        let mut graph = Graph {
            terms: vec![Term::Label(Label::Empty)],
            leaving: vec![BTreeMap::new(); end + 1],
            entering: vec![BTreeSet::new(); end + 1],
        };
        graph.connect(start, 0, EMPTY);
        for edge in automaton.all_edges() {
            let term = if edge.label == Label::Empty {
                EMPTY
            } else {
                graph.term(Term::Label(edge.label))
            };
            graph.connect(edge.from.index(), edge.to.index(), term);
        }
        for state in automaton.states().filter(|&state| automaton.is_accepting(state)) {
            graph.connect(state.index(), end, EMPTY);
        }
        graph.remove_states_below(start, budget)?;
        graph.leaving[start].get(&end).map(|&term| graph.print(term, budget)).transpose()
    }
}

/// Terms refer to each other by index, so that they share parts and drop without recursion.
#[derive(Clone, Copy)]
enum Term<'a> {
    Label(Label<'a>),
    Sequence(usize, usize),
    Choice(usize, usize),
    Loop(usize),
}

const EMPTY: usize = 0;

/// An automaton with at most one edge between two states, which reads a term.
struct Graph<'a> {
    terms: Vec<Term<'a>>,
    leaving: Vec<BTreeMap<usize, usize>>,
    entering: Vec<BTreeSet<usize>>,
}

impl<'a> Graph<'a> {
    fn term(&mut self, term: Term<'a>) -> usize {
        match term {
            Term::Sequence(EMPTY, only) | Term::Sequence(only, EMPTY) => only,
            Term::Choice(EMPTY, EMPTY) | Term::Loop(EMPTY) => EMPTY,
            _ => {
                self.terms.push(term);
                self.terms.len() - 1
            }
        }
    }

    fn connect(&mut self, from: usize, to: usize, mut term: usize) {
        if let Some(&other) = self.leaving[from].get(&to) {
            term = self.term(Term::Choice(other, term));
        }
        self.leaving[from].insert(to, term);
        self.entering[to].insert(from);
    }

    fn paths_through(&self, state: usize) -> usize {
        let own = usize::from(self.entering[state].contains(&state));
        (self.entering[state].len() - own) * (self.leaving[state].len() - own)
    }

    fn remove_states_below(&mut self, count: usize, budget: &mut Budget) -> Result<(), SizeError> {
        let entry = |graph: &Graph<'_>, state| Reverse((graph.paths_through(state), state));
        let mut due: BinaryHeap<_> = (0..count).map(|state| entry(self, state)).collect();
        while let Some(Reverse((paths, state))) = due.pop() {
            if paths != self.paths_through(state) {
                continue;
            }
            let body = self.leaving[state].remove(&state).unwrap_or(EMPTY);
            let repeated = self.term(Term::Loop(body));
            self.entering[state].remove(&state);
            let sources = std::mem::take(&mut self.entering[state]);
            let targets = std::mem::take(&mut self.leaving[state]);
            for &from in &sources {
                let before = self.leaving[from].remove(&state).unwrap_or(EMPTY);
                let before = self.term(Term::Sequence(before, repeated));
                for (&to, &after) in &targets {
                    budget.spend(8)?;
                    self.entering[to].remove(&state);
                    let through = self.term(Term::Sequence(before, after));
                    self.connect(from, to, through);
                }
            }
            let neighbours = sources.into_iter().chain(targets.into_keys());
            due.extend(neighbours.filter(|&state| state < count).map(|state| entry(self, state)));
        }
        Ok(())
    }

    fn print(&self, root: usize, budget: &mut Budget) -> Result<String, SizeError> {
        enum Task {
            Term(usize),
            /// A term that stands between the braces or commas of a choice.
            Alternative(usize),
            Text(&'static str),
        }
        let mut line = String::new();
        let mut pending = vec![Task::Term(root)];
        while let Some(task) = pending.pop() {
            let length = line.len();
            match task {
                Task::Text(text) => line.push_str(text),
                Task::Alternative(term) => match self.terms[term] {
                    Term::Choice(a, b) => {
                        pending.extend([
                            Task::Alternative(b),
                            Task::Text(", "),
                            Task::Alternative(a),
                        ]);
                    }
                    _ => pending.push(Task::Term(term)),
                },
                Task::Term(term) => match self.terms[term] {
                    Term::Label(Label::Empty) => line.push_str("\"\""),
                    Term::Label(Label::Text(run)) if line.ends_with("\" ") => {
                        line.truncate(length - 2);
                        write_text(&mut line, run);
                    }
                    Term::Label(label) => write_label(&mut line, label),
                    Term::Sequence(a, b) => {
                        pending.extend([Task::Term(b), Task::Text(" "), Task::Term(a)]);
                    }
                    Term::Choice(..) => {
                        pending.extend([Task::Text("}"), Task::Alternative(term), Task::Text("{")]);
                    }
                    Term::Loop(body) => {
                        pending.extend([Task::Text(")*"), Task::Term(body), Task::Text("(")]);
                    }
                },
            }
            budget.spend(line.len().saturating_sub(length))?;
        }
        Ok(line)
    }
}

/// Writes nothing for an empty label, and no character that does not print.
pub(crate) fn write_label(line: &mut String, label: Label<'_>) {
    match label {
        Label::Empty => {}
        Label::Text(run) => {
            line.push('"');
            write_text(line, run);
        }
        Label::Set(set) => {
            line.push('[');
            for range in set.ranges() {
                write_char(line, *range.start(), "[]-");
                if range.start() != range.end() {
                    line.push('-');
                    write_char(line, *range.end(), "[]-");
                }
            }
            line.push(']');
        }
        Label::Hole => line.push('?'),
    }
}

/// Writes the rest of a literal, with its closing quote.
fn write_text(line: &mut String, run: &str) {
    run.chars().for_each(|c| write_char(line, c, ""));
    line.push('"');
}

fn write_char(line: &mut String, c: char, special: &str) {
    match c {
        _ if special.contains(c) => line.extend(['\\', c]),
        '\'' => line.push(c),
        '\0' => line.extend(c.escape_unicode()),
        _ => line.extend(c.escape_debug()),
    }
}
