//! Composition. The second transducer takes its arcs that read nothing only right after a symbol,
//! so each pair of paths gives one path, and what it writes has the origin of that symbol.

use super::{Read, State, Transducer, Write};
use crate::draft::{START, Worklist};
use crate::limit::{Budget, ITEM_STEPS};
use crate::{SizeError, SizeLimit, StateId};

impl Transducer {
    /// One transducer that does what `self` does, and then what `next` does to the result.
    ///
    /// The marks of both are kept: those of `self` pass `next` unread.
    pub fn compose(&self, next: &Transducer, limit: SizeLimit) -> Result<Transducer, SizeError> {
        let mut budget = limit.budget("composition", self.size() + next.size());
        let first = self.ready_for(next.reads_holes);
        let mut writes = first.states.iter().flat_map(State::arcs).map(|(_, write, _)| write);
        let second = next.ready_for(writes.any(|write| write == Write::Hole));
        let mut composer = Composer {
            second: &second,
            pairs: Worklist::new(Pair::new(&second, START, START, true)),
            result: Transducer { reads_holes: first.reads_holes, ..Transducer::new() },
            budget: &mut budget,
        };
        while let Some((pair, from)) = composer.pairs.pop() {
            composer.leave(first.state(pair.first), pair, from)?;
        }
        Ok(composer.result)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    first: StateId,
    second: StateId,
    second_moves_alone: bool,
}

impl Pair {
    fn new(next: &Transducer, first: StateId, second: StateId, has_moved: bool) -> Pair {
        Pair { first, second, second_moves_alone: has_moved && !next.state(second).free.is_empty() }
    }
}

struct Composer<'a> {
    second: &'a Transducer,
    pairs: Worklist<Pair>,
    result: Transducer,
    budget: &'a mut Budget,
}

impl Composer<'_> {
    fn leave(&mut self, first: &State, pair: Pair, from: StateId) -> Result<(), SizeError> {
        let second = self.second.state(pair.second);
        if first.accepts && second.accepts {
            self.result.accept(from);
        }
        if pair.second_moves_alone {
            for &(write, to) in &second.free {
                self.add(from, Pair::new(self.second, pair.first, to, true), None, write)?;
            }
        }
        for (read, middle, first_to) in first.arcs() {
            if let Write::Nothing | Write::Mark(_) = middle {
                let to = Pair::new(self.second, first_to, pair.second, false);
                self.add(from, to, read.cloned(), middle)?;
                continue;
            }
            let ranges = read.map_or(0, |read| read.label().size());
            for (wanted, write, second_to) in &second.reading {
                self.budget.spend(1 + ranges + wanted.label().size())?;
                let read = match (read, middle, wanted) {
                    (Some(Read::Set(set)), Write::Copy, Read::Set(wanted)) => {
                        Some(Read::Set(set.intersection(wanted)))
                    }
                    (_, Write::Char(c), Read::Set(wanted)) if wanted.contains(c) => read.cloned(),
                    (_, Write::Hole, Read::Hole) => read.cloned(),
                    _ => continue,
                };
                if !matches!(&read, Some(Read::Set(set)) if set.is_empty()) {
                    let write = if *write == Write::Copy { middle } else { *write };
                    self.add(
                        from,
                        Pair::new(self.second, first_to, *second_to, true),
                        read,
                        write,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        from: StateId,
        to: Pair,
        read: Option<Read>,
        write: Write,
    ) -> Result<(), SizeError> {
        self.budget.spend(ITEM_STEPS + read.as_ref().map_or(0, |read| read.label().size()))?;
        let to = self.pairs.state(to, || self.result.add_state_within(self.budget))?;
        self.result.add_arc(from, to, read, write);
        Ok(())
    }
}
