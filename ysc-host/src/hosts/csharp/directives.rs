//! Takes out the `#if` directives that cut through a construct.
//!
//! A group around whole members, statements or expressions stays in the tree, as a branch. Any
//! other is settled before parsing: its symbols get the values that take the first branch that
//! names them, and what is then not compiled is blanked, so that all places stay as they are.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

/// No real condition has more brackets. A deeper one is false.
const CONDITION_DEPTH: usize = 32;

pub(super) struct Directive<'s> {
    /// Its line, from the `#`.
    range: Range<usize>,
    keyword: &'s str,
    condition: &'s str,
}

/// The lines `#if`, `#elif`, `#else` and `#endif`.
pub(super) fn conditionals(source: &str) -> Vec<Directive<'_>> {
    let mut end = 0;
    let lines = source.split_inclusive('\n').filter_map(|line| {
        end += line.len();
        let line = line.trim_start();
        let rest = line.strip_prefix('#')?.split("//").next()?.trim();
        let condition = rest.trim_start_matches(is_word);
        let keyword = &rest[..rest.len() - condition.len()];
        let is_conditional = ["if", "elif", "else", "endif"].contains(&keyword);
        is_conditional.then(|| Directive { range: end - line.len()..end, keyword, condition })
    });
    lines.collect()
}

pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The source without the groups that are not `understood`, and others that share their symbols.
pub(super) fn settle(
    source: &str,
    directives: &[Directive<'_>],
    understood: &FxHashSet<usize>,
) -> String {
    let mut values = Values::default();
    let openings = directives.iter().filter(|directive| directive.keyword == "if");
    for opening in openings.filter(|opening| !understood.contains(&opening.range.start)) {
        values.holds(opening.condition);
    }
    let mut text = source.as_bytes().to_vec();
    // For each open group that is settled: whether a branch was taken, and whether this one is.
    let mut groups: Vec<Option<(bool, bool)>> = Vec::new();
    let (mut skipping, mut previous) = (0, 0);
    for Directive { range, keyword, condition } in directives {
        let skipped = skipping > 0;
        if *keyword == "if" {
            let mut symbols = condition.split(|c| !is_word(c));
            let stays = understood.contains(&range.start)
                && !symbols.any(|symbol| values.symbols.contains_key(symbol));
            groups.push((!stays).then_some((false, true)));
        }
        let settled = groups.last_mut().and_then(Option::as_mut);
        if skipped || settled.is_some() {
            let start = if skipped { previous } else { range.start };
            text[start..range.end].iter_mut().filter(|b| **b != b'\n').for_each(|b| *b = b' ');
        }
        if let Some((taken, active)) = settled {
            skipping -= usize::from(!*active);
            *active =
                *keyword == "endif" || !*taken && (*keyword == "else" || values.holds(condition));
            *taken |= *active;
            skipping += usize::from(!*active);
        }
        if *keyword == "endif" {
            groups.pop();
        }
        previous = range.end;
    }
    String::from_utf8_lossy(&text).into_owned()
}

#[derive(Default)]
struct Values<'s> {
    symbols: FxHashMap<&'s str, bool>,
    /// What is left of the condition that is being read.
    rest: &'s str,
}

impl<'s> Values<'s> {
    /// Evaluates a condition. A new symbol gets the value that helps it to hold.
    fn holds(&mut self, condition: &'s str) -> bool {
        self.rest = condition.trim_start();
        self.alternatives(true, CONDITION_DEPTH)
    }

    fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest.strip_prefix(token);
        self.rest = rest.unwrap_or(self.rest).trim_start();
        rest.is_some()
    }

    fn alternatives(&mut self, wanted: bool, depth: usize) -> bool {
        let (mut any, mut all) = (false, self.operand(wanted, depth));
        loop {
            if self.eat("||") {
                any |= all;
                all = self.operand(wanted, depth);
            } else if self.eat("&&") {
                all &= self.operand(wanted, depth);
            } else if self.eat("==") {
                all = all == self.operand(wanted, depth);
            } else if self.eat("!=") {
                all ^= self.operand(wanted, depth);
            } else {
                return any || all;
            }
        }
    }

    fn operand(&mut self, wanted: bool, depth: usize) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return false };
        if self.eat("!") {
            return !self.operand(!wanted, depth);
        }
        if self.eat("(") {
            return self.alternatives(wanted, depth) & self.eat(")");
        }
        let symbol = self.rest.split(|c| !is_word(c)).next().unwrap_or("");
        self.eat(symbol);
        !symbol.is_empty()
            && symbol.parse().unwrap_or_else(|_| *self.symbols.entry(symbol).or_insert(wanted))
    }
}
