//! The subset construction. State 0 is dead, then come the start states of the modes, to which no
//! transition leads. It stops at the limits on states, transitions and work.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use ysc_runtime::tables::DEAD;

use super::alphabet::{Alphabet, ClassId};
use super::nfa::{Nfa, SetId, State, StateId};
use super::rules::RuleId;
use crate::limits::{self, Budget, Exceeded};

/// A message names at most this many of the rules that beat another.
const MOST_RIVALS: usize = 3;

pub(super) struct Dfa {
    /// The next state, at `state * class_count + class`.
    pub transitions: Vec<u16>,
    pub winners: Vec<Winners>,
    /// One for each rule.
    pub contests: Vec<Contest>,
}

impl Dfa {
    pub fn start_of(mode: usize) -> usize {
        mode + 1
    }
}

/// The rules that match in a state.
#[derive(Clone, Copy, Default)]
pub(super) struct Winners {
    pub accept: Option<RuleId>,
    pub at_end: Option<RuleId>,
    pub is_start: bool,
}

/// How a rule fares on the texts that it matches.
#[derive(Clone, Default)]
pub(super) struct Contest {
    pub wins: bool,
    /// Some of the rules to which it loses a text.
    pub rivals: Vec<RuleId>,
}

/// The NFA states, other than forks, that make up a DFA state. Sorted.
type Subset = Rc<[StateId]>;

/// Classes that lie in just the same of a state's sets, and so lead to the same state.
struct Group {
    /// Indices into the state's list of sets.
    sets: Vec<u32>,
    classes: Vec<ClassId>,
}

pub(super) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    rule_count: usize,
    work: &mut Budget,
) -> Result<Dfa, Exceeded> {
    let mut builder = Builder {
        nfa,
        alphabet,
        work,
        dfa: Dfa {
            transitions: vec![],
            winners: vec![],
            contests: vec![Contest::default(); rule_count],
        },
        subsets: vec![Subset::default()],
        numbers: FxHashMap::from_iter([(Subset::default(), DEAD)]),
        groups: FxHashMap::default(),
        last_visit: vec![0; nfa.states.len()],
        visit: 0,
    };
    for starts in &nfa.starts {
        let subset = builder.closure(starts.clone(), false)?;
        builder.subsets.push(subset.into());
    }
    let starts = Dfa::start_of(0)..Dfa::start_of(nfa.starts.len());
    let mut state = 0;
    while let Some(subset) = builder.subsets.get(state).cloned() {
        builder.add_state(&subset, starts.contains(&state))?;
        state += 1;
    }
    Ok(builder.dfa)
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    work: &'a mut Budget,
    dfa: Dfa,
    subsets: Vec<Subset>,
    numbers: FxHashMap<Subset, u16>,
    /// Thousands of states inside keywords have the same few lists of sets.
    groups: FxHashMap<Vec<SetId>, Rc<[Group]>>,
    /// For each NFA state, the last closure that reached it.
    last_visit: Vec<u32>,
    visit: u32,
}

impl Builder<'_> {
    fn add_state(&mut self, subset: &[StateId], is_start: bool) -> Result<(), Exceeded> {
        let (mut steps, mut after_eof) = (vec![], vec![]);
        for &state in subset {
            match self.nfa.states[state as usize] {
                State::Step(set, next) => steps.push((set, next)),
                State::Eof(next) => after_eof.push(next),
                State::Accept(_) | State::Fork(_) => {}
            }
        }
        // An empty match does not count.
        let accept = if is_start { None } else { self.winner(subset) };
        let at_end = self.closure(after_eof, true).map(|subset| self.winner(&subset))?;
        self.dfa.winners.push(Winners { accept, at_end, is_start });
        self.add_row(steps)
    }

    fn add_row(&mut self, mut steps: Vec<(SetId, StateId)>) -> Result<(), Exceeded> {
        let row = self.dfa.transitions.len();
        limits::TRANSITIONS.check(row + self.alphabet.class_count)?;
        self.dfa.transitions.extend_from_slice(&vec![DEAD; self.alphabet.class_count]);

        steps.sort_unstable();
        let by_set: Vec<&[(SetId, StateId)]> = steps.chunk_by(|a, b| a.0 == b.0).collect();
        for group in self.groups(by_set.iter().map(|steps| steps[0].0).collect())?.iter() {
            let mut targets = vec![];
            for &set in &group.sets {
                for &(_, next) in by_set[set as usize] {
                    targets.push(next);
                }
            }
            let target = self.closure(targets, false).and_then(|subset| self.number(subset))?;
            let cells = &mut self.dfa.transitions[row..];
            for &class in &group.classes {
                cells[class as usize] = target;
            }
        }
        Ok(())
    }

    /// The first rule that accepts. States are numbered in the order of their rules.
    fn winner(&mut self, subset: &[StateId]) -> Option<RuleId> {
        let mut winner = None;
        for &state in subset {
            let State::Accept(rule) = self.nfa.states[state as usize] else { continue };
            let best = *winner.get_or_insert(rule);
            let contest = &mut self.dfa.contests[rule as usize];
            if best == rule {
                contest.wins = true;
            } else if contest.rivals.len() < MOST_RIVALS && !contest.rivals.contains(&best) {
                contest.rivals.push(best);
            }
        }
        winner
    }

    fn groups(&mut self, sets: Vec<SetId>) -> Result<Rc<[Group]>, Exceeded> {
        if let Some(groups) = self.groups.get(&sets) {
            return Ok(Rc::clone(groups));
        }
        self.work.spend(self.alphabet.class_count)?;
        let mut sets_of_class = vec![vec![]; self.alphabet.class_count];
        for (index, &set) in (0..).zip(&sets) {
            let classes = &self.alphabet.classes_of[set as usize];
            self.work.spend(classes.len())?;
            for &class in classes {
                sets_of_class[usize::from(class)].push(index);
            }
        }
        let mut groups: Vec<Group> = vec![];
        let mut indices: FxHashMap<&[u32], usize> = FxHashMap::default();
        for (class, sets) in sets_of_class.iter().enumerate().filter(|(_, sets)| !sets.is_empty()) {
            let index = *indices.entry(sets).or_insert_with(|| {
                groups.push(Group { sets: sets.clone(), classes: vec![] });
                groups.len() - 1
            });
            groups[index].classes.push(class as ClassId);
        }
        Ok(Rc::clone(self.groups.entry(sets).or_insert(groups.into())))
    }

    /// The states that are reached without a character, and if `at_end` also by way of `eof`.
    fn closure(
        &mut self,
        mut pending: Vec<StateId>,
        at_end: bool,
    ) -> Result<Vec<StateId>, Exceeded> {
        self.visit += 1;
        let (states, last_visit) = (&self.nfa.states[..], &mut self.last_visit[..]);
        let (mut reached, mut steps) = (vec![], 0);
        while let Some(state) = pending.pop() {
            steps += 1;
            if last_visit[state as usize] == self.visit {
                continue;
            }
            last_visit[state as usize] = self.visit;
            match &states[state as usize] {
                State::Fork(targets) => pending.extend_from_slice(targets),
                State::Eof(next) if at_end => pending.push(*next),
                _ => reached.push(state),
            }
        }
        self.work.spend(steps)?;
        reached.sort_unstable();
        Ok(reached)
    }

    fn number(&mut self, subset: Vec<StateId>) -> Result<u16, Exceeded> {
        if let Some(&number) = self.numbers.get(&subset[..]) {
            return Ok(number);
        }
        limits::STATES.check(self.subsets.len() + 1)?;
        let (number, subset) = (self.subsets.len() as u16, Subset::from(subset));
        self.subsets.push(Rc::clone(&subset));
        self.numbers.insert(subset, number);
        Ok(number)
    }
}
