//! Stacks of lexer modes, each stored once and named by a number.

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::StateId;

use crate::digraph::NONE;
use crate::tables::ModeChange;

/// A loop that pushes a mode makes stacks without end, so only this many are followed at one state of the input.
const MAX_STACKS: usize = 256;

pub(crate) type StackId = u32;

pub(crate) struct ModeStacks {
    /// The current mode, and the stack under it.
    stacks: Vec<(u16, StackId)>,
    ids: FxHashMap<(u16, StackId), StackId>,
    admitted: FxHashMap<StateId, FxHashSet<StackId>>,
}

impl ModeStacks {
    /// The first mode alone.
    pub(crate) const FIRST: StackId = 0;

    pub(crate) fn new() -> ModeStacks {
        let ids = FxHashMap::from_iter([((0, NONE), ModeStacks::FIRST)]);
        ModeStacks { stacks: vec![(0, NONE)], ids, admitted: FxHashMap::default() }
    }

    pub(crate) fn mode(&self, stack: StackId) -> u16 {
        self.stacks[stack as usize].0
    }

    pub(crate) fn change(&mut self, stack: StackId, change: ModeChange) -> StackId {
        let under = self.stacks[stack as usize].1;
        let changed = match change {
            ModeChange::Stay => return stack,
            ModeChange::Pop if under == NONE => return ModeStacks::FIRST,
            ModeChange::Pop => return under,
            ModeChange::Enter(mode) => (mode, under),
            ModeChange::Push(mode) => (mode, stack),
        };
        *self.ids.entry(changed).or_insert_with(|| {
            self.stacks.push(changed);
            self.stacks.len() as StackId - 1
        })
    }

    /// Whether `stack` is among those that are followed at `state`.
    pub(crate) fn admit(&mut self, state: StateId, stack: StackId) -> bool {
        if self.stacks[stack as usize].1 == NONE {
            return true;
        }
        let admitted = self.admitted.entry(state).or_default();
        admitted.contains(&stack) || admitted.len() < MAX_STACKS && admitted.insert(stack)
    }
}
