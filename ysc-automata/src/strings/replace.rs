//! Replacement. A transducer turns each match into a mark, and each mark becomes a copy of the
//! replacement. It guesses where matches begin, and follows the matches that it passed over, so
//! that a path ends when one of them is completed.
//!
//! The form on three automata is that of Polubelova, "Lexical analysis of dynamically generated
//! string expressions", which intersects two automata with markers to the same effect.

use std::iter::once;

use super::strip::add_copier;
use super::widen::widen_holes;
use crate::classes::classes;
use crate::draft::{START, Worklist};
use crate::limit::{Budget, ITEM_STEPS};
use crate::{Automaton, CharSet, Label, Origin, Output, SizeError, SizeLimit, StateId, Transducer};

impl Automaton {
    /// Replaces values of `pattern` by values of `replacement`, in every way that leaves no match
    /// within the text that is kept between them.
    ///
    /// That covers leftmost, longest and shortest matching at once, so it is a superset of each.
    /// If one of the three automata has no value, the result is `self`. If the empty string is a
    /// pattern, it is replaced at each place where no longer match ends. Holes of `self` are treated
    /// as by [`Automaton::replace_all`]. A hole in the pattern makes the whole result a hole.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let [subject, pattern, replacement] =
    ///     [r#""a = 12""#, "([0-9])+", r#""?""#].map(|line| Automaton::from_notation(line).unwrap());
    /// let masked = subject.replace(&pattern, &replacement, SizeLimit::default())?;
    /// let values: Vec<_> = masked.values().map(|value| value.to_string()).collect();
    /// assert_eq!(values, ["a = ?", "a = ??"]);
    /// # Ok::<(), ysc_automata::SizeError>(())
    /// ```
    pub fn replace(
        &self,
        pattern: &Automaton,
        replacement: &Automaton,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        self.replace_matches(pattern, replacement, Matches::Any, limit)
    }

    /// Replaces each `pattern`, from the left and without overlaps, as [`str::replace`] does.
    ///
    /// Each match takes a value of `replacement` on its own, so with several values this is a
    /// superset. With none, the result is `self`. Text next to a hole that could be part of a match
    /// with it becomes part of the hole.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, Origin, SizeLimit};
    /// let query = Automaton::from_notation(r#""SELECT " ? " FROM {prefix}users""#)?;
    /// let prefix = Automaton::text("wp_", Origin::default());
    /// let query = query.replace_all("{prefix}", &prefix, SizeLimit::default())?;
    /// assert_eq!(query.shortest_value().unwrap().to_string(), "SELECT … FROM wp_users");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_all(
        &self,
        pattern: &str,
        replacement: &Automaton,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        self.replace_matches(&literal(pattern), replacement, Matches::All, limit)
    }

    /// Like [`Automaton::replace_all`], for the leftmost match alone.
    ///
    /// A hole may hold that match, so if the first known match is behind one, it becomes a hole.
    pub fn replace_first(
        &self,
        pattern: &str,
        replacement: &Automaton,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        if pattern.is_empty() && !replacement.is_empty() {
            return Automaton::concat([replacement, self], limit);
        }
        self.replace_matches(&literal(pattern), replacement, Matches::First, limit)
    }

    /// Like [`Automaton::replace_all`], on the assumption that no match is partly in a hole.
    ///
    /// Holes then take in no text, and so no quote or bracket that stands next to them.
    pub fn replace_between_holes(
        &self,
        pattern: &str,
        replacement: &Automaton,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        self.replace_matches(&literal(pattern), replacement, Matches::BetweenHoles, limit)
    }

    fn replace_matches(
        &self,
        pattern: &Automaton,
        replacement: &Automaton,
        matches: Matches,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        if self.is_empty() || pattern.is_empty() || replacement.is_empty() {
            return Ok(self.clone());
        }
        if let Some(hole) = pattern.trim().all_edges().find(|edge| edge.label == Label::Hole) {
            return Ok(Automaton::hole(hole.origin));
        }
        let size = self.size() + pattern.size() + replacement.size();
        let budget = &mut limit.budget("replacement", size);
        let pattern = pattern.char_dfa(budget)?;
        let marker = Marker::build(&pattern, matches, budget)?;
        let has_long_matches = pattern.edges(START).any(|edge| pattern.edges(edge.to).len() > 0);
        let marked = if self.has_holes() && has_long_matches && matches != Matches::BetweenHoles {
            marker.apply_within(&widen_holes(self, &pattern, budget)?, budget)?
        } else {
            marker.apply_within(self, budget)?
        };
        let replaced = marked.rewrite_edges(budget, |draft, edge| match marked.mark(edge.id) {
            Some(_) => draft.bridge(edge.from, edge.to, Some(replacement)),
            None => draft.keep(edge),
        })?;
        Ok(replaced.compact())
    }
}

fn literal(pattern: &str) -> Automaton {
    Automaton::text(pattern, Origin::default())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Matches {
    Any,
    All,
    First,
    BetweenHoles,
}

/// A state of the transducer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Scan {
    /// The pattern's state in the match that is being replaced.
    matching: Option<StateId>,
    /// Its states in the matches that were passed over, sorted. None of them may accept.
    passed_over: Vec<StateId>,
    /// The empty string is a pattern, and has not been replaced at this place.
    owes_empty_match: bool,
    /// Only the first match is wanted, and a hole may have held it.
    may_be_done: bool,
}

struct Marker<'a> {
    pattern: &'a Automaton,
    matches: Matches,
    scans: Worklist<Scan>,
    transducer: Transducer,
    /// The state that copies the rest.
    done: StateId,
    budget: &'a mut Budget,
}

impl<'a> Marker<'a> {
    fn build(
        pattern: &'a Automaton,
        matches: Matches,
        budget: &'a mut Budget,
    ) -> Result<Transducer, SizeError> {
        let start = Scan { owes_empty_match: pattern.is_accepting(START), ..Scan::default() };
        let mut transducer = Transducer::new();
        let done = add_copier(&mut transducer);
        let mut this =
            Marker { pattern, matches, scans: Worklist::new(start), transducer, done, budget };
        while let Some((scan, from)) = this.scans.pop() {
            this.add_ends(&scan, from)?;
            this.add_characters(&scan, from)?;
        }
        Ok(this.transducer)
    }

    /// Adds what can happen between characters: the end of a match, a hole, the end of the value.
    fn add_ends(&mut self, scan: &Scan, from: StateId) -> Result<(), SizeError> {
        let is_first = self.matches == Matches::First;
        if scan.matching.map_or(scan.owes_empty_match, |state| self.pattern.is_accepting(state)) {
            let output = if scan.may_be_done { Output::Hole } else { Output::Mark(0) };
            if is_first {
                self.transducer.add_edge(from, self.done, Label::Empty, output);
            } else {
                let passed_over = scan.matching.map_or(scan.passed_over.clone(), |_| Vec::new());
                self.add(from, Scan { passed_over, ..Scan::default() }, Label::Empty, output)?;
            }
        }
        if scan.matching.is_none() {
            let next = Scan { passed_over: Vec::new(), may_be_done: is_first, ..*scan };
            // An empty match before the hole covers one behind it, unless a longer match can
            // take its place.
            if !scan.owes_empty_match || self.pattern.edge_count() > 0 {
                self.add(from, next, Label::Hole, Output::Copy)?;
            }
            if !scan.owes_empty_match {
                self.transducer.accept(from);
            }
        }
        Ok(())
    }

    fn add_characters(&mut self, scan: &Scan, from: StateId) -> Result<(), SizeError> {
        let pattern = self.pattern;
        let leading = pattern.edges(scan.matching.unwrap_or(START));
        let leading_count = leading.len();
        let earlier = scan.passed_over.iter().flat_map(|&state| pattern.edges(state));
        let edges: Vec<_> = leading.chain(earlier).collect();
        let any = CharSet::all();
        let labels = edges.iter().map(|edge| edge.label).chain(once(Label::Set(&any)));
        for class in classes(labels, self.budget)? {
            let Some(chars) = &class.chars else { continue };
            let next: Vec<_> =
                class.members.iter().filter_map(|&member| Some(edges.get(member)?.to)).collect();
            if class.members[0] < leading_count {
                let others =
                    if self.matches == Matches::Any { Vec::new() } else { next[1..].to_vec() };
                if let Some(passed_over) = self.still_open(others) {
                    let matching = Some(next[0]);
                    let inside = Scan { matching, passed_over, owes_empty_match: false, ..*scan };
                    self.add(from, inside, Label::Set(chars), Output::Empty)?;
                }
            }
            if scan.matching.is_none()
                && !scan.owes_empty_match
                && let Some(passed_over) = self.still_open(next)
            {
                let owes_empty_match = pattern.is_accepting(START);
                let outside = Scan { passed_over, owes_empty_match, ..*scan };
                self.add(from, outside, Label::Set(chars), Output::Copy)?;
            }
        }
        Ok(())
    }

    /// The set of `states`, unless one of them completes a match.
    fn still_open(&self, mut states: Vec<StateId>) -> Option<Vec<StateId>> {
        states.sort_unstable();
        states.dedup();
        (!states.iter().any(|&state| self.pattern.is_accepting(state))).then_some(states)
    }

    fn add(
        &mut self,
        from: StateId,
        to: Scan,
        input: Label<'_>,
        output: Output<'_>,
    ) -> Result<(), SizeError> {
        self.budget.spend(ITEM_STEPS + input.size() + to.passed_over.len())?;
        let to = self.scans.state(to, || self.transducer.add_state_within(self.budget))?;
        self.transducer.add_edge(from, to, input, output);
        Ok(())
    }
}
