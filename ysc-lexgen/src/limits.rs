//! The counts that bound the time and memory that any spec can take.

/// A count that must not be exceeded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// What its error calls it.
    pub name: &'static str,
    pub most: usize,
    pub unit: &'static str,
    /// The way out.
    pub advice: &'static str,
}

impl Limit {
    pub fn check(&'static self, count: usize) -> Result<(), Exceeded> {
        if count > self.most { Err(self) } else { Ok(()) }
    }
}

/// The limit that stopped a step.
pub(crate) type Exceeded = &'static Limit;

const BLOW_UP: &str = "a repetition followed by a long tail that it overlaps, as in `_* 'a' _ _ _`, \
                       doubles the states with every character";

pub(crate) const SIZE: Limit = Limit {
    name: "size",
    most: 2 << 20,
    unit: "bytes",
    advice: "a spec and the files that it includes count together",
};

pub(crate) const FILES: Limit =
    Limit { name: "include", most: 100, unit: "files", advice: "merge some of the files" };

pub(crate) const NESTING: Limit = Limit {
    name: "nesting",
    most: 128,
    unit: "levels",
    advice: "brackets, operators and the named patterns inside a pattern all count",
};

pub(crate) const MODES: Limit =
    Limit { name: "mode", most: 1_000, unit: "rules", advice: "each `rule` and `and` counts" };

pub(crate) const CLAUSES: Limit = Limit {
    name: "clause",
    most: 30_000,
    unit: "patterns with actions",
    advice: "patterns that have the same action can share it: `a | b { X }`",
};

pub(crate) const EXPANSION: Limit = Limit {
    name: "pattern expansion",
    most: 1_000_000,
    unit: "characters and operators",
    advice: "a named pattern counts in full wherever it is used",
};

pub(crate) const RANGES: Limit = Limit {
    name: "character set",
    most: 1_000_000,
    unit: "ranges",
    advice: "name a large set with `let`, so that it is built once",
};

pub(crate) const STATES: Limit =
    Limit { name: "lexer state", most: u16::MAX as usize, unit: "states", advice: BLOW_UP };

pub(crate) const CLASSES: Limit = Limit {
    name: "character class",
    most: u16::MAX as usize,
    unit: "classes",
    advice: "characters that the patterns tell apart are of different classes",
};

pub(crate) const TRANSITIONS: Limit = Limit {
    name: "lexer table",
    most: 1 << 23,
    unit: "transitions",
    advice: "every lexer state has a transition for every class of characters",
};

pub(crate) const WORK: Limit =
    Limit { name: "lexer work", most: 20_000_000, unit: "steps", advice: BLOW_UP };

/// A running count against a limit.
#[derive(Debug)]
pub(crate) struct Budget {
    limit: &'static Limit,
    spent: usize,
}

impl Budget {
    pub fn new(limit: &'static Limit) -> Budget {
        Budget { limit, spent: 0 }
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Exceeded> {
        self.spent = self.spent.saturating_add(amount);
        self.limit.check(self.spent)
    }

    pub fn left(&self) -> usize {
        self.limit.most.saturating_sub(self.spent)
    }
}
