//! A right-nulled LALR(1) automaton, after precedence has removed the actions that lose.
//!
//! There is no added start production. A parse of `grammar.starts[i]` begins in state `i`, and accepts
//! when that rule has been reduced on top of that state and the lookahead is the end. State `i` always
//! has a transition on its start rule, to a state of its own that [`ParserState::accepts`].

use super::Symbol;

/// An index into [`Parser::sets`].
pub type SetId = u32;

/// The LR automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parser {
    /// The states.
    pub states: Vec<ParserState>,
    /// Distinct sets of symbols, one bit for each. Words past the end are zero.
    pub sets: Vec<Vec<u64>>,
    /// For each symbol, the state that most transitions on it lead to; 0 if it has none.
    pub usual_targets: Vec<u32>,
    /// No lookahead ever leaves a choice among shifting, accepting and the full reductions, and all of those are
    /// [`Reduction::direct`]. A plain LR loop then parses every text.
    pub deterministic: bool,
    /// Precedence removed some action, so the tables may accept less than the productions derive.
    pub pruned: bool,
}

/// One LR state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParserState {
    /// The symbols whose shift or goto leads to their [usual target](Parser::usual_targets).
    pub usual: SetId,
    /// The other shifts and gotos, sorted by symbol.
    pub transitions: Vec<(Symbol, u32)>,
    /// The reductions.
    pub reductions: Vec<Reduction>,
    /// The items with at least one symbol before the dot.
    pub kernel: Vec<Item>,
    /// The input may end here.
    pub accepts: bool,
}

/// A production with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// An index into the grammar's productions.
    pub production: u32,
    /// The number of symbols before the dot.
    pub dot: u32,
}

/// A reduction that pops `item.dot` symbols. It is *full* if that is the whole production.
///
/// Otherwise it is *right-nulled*: the rest of the production derives the empty string. It has a lookahead exactly
/// if full reductions, starting here with that lookahead, can derive the rest as empty and then reduce the production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The production, and how much of it is on the stack.
    pub item: Item,
    /// The tokens on which it applies.
    pub lookaheads: SetId,
    /// A plain LR loop may take it: it is full, and no run of direct reductions is endless.
    pub direct: bool,
}
