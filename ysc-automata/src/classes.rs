//! Splits the symbols that some labels start with into disjoint classes.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::char_set::{after, before};
use crate::limit::Budget;
use crate::{CharSet, Label, SizeError};

/// Symbols that the same labels start with.
pub(crate) struct Class {
    /// `None` is the hole.
    pub(crate) chars: Option<CharSet>,
    /// Indices into the labels, in order. Never empty.
    pub(crate) members: Vec<usize>,
}

/// The classes by their first character, and the hole last.
pub(crate) fn classes<'a>(
    labels: impl Iterator<Item = Label<'a>>,
    budget: &mut Budget,
) -> Result<Vec<Class>, SizeError> {
    let mut holes = Vec::new();
    // A member is switched on at the start of each of its ranges, and off after the end.
    let mut switches = Vec::new();
    for (member, label) in labels.enumerate() {
        let mut add_range = |first: char, last: char| {
            switches.push((first, member));
            switches.extend(after(last).map(|next| (next, member)));
            budget.spend(1)
        };
        match label {
            Label::Text(run) => run.chars().take(1).try_for_each(|c| add_range(c, c))?,
            Label::Set(set) => {
                set.ranges().iter().try_for_each(|range| add_range(*range.start(), *range.end()))?
            }
            Label::Hole => holes.push(member),
            Label::Empty => {}
        }
    }
    switches.sort_unstable();

    let mut ranges_of: FxHashMap<Vec<usize>, Vec<_>> = FxHashMap::default();
    let mut active = BTreeSet::new();
    for (index, &(first, member)) in switches.iter().enumerate() {
        if !active.remove(&member) {
            active.insert(member);
        }
        let last = switches.get(index + 1).map_or(Some(char::MAX), |&(next, _)| before(next));
        if let Some(last) = last.filter(|&last| first <= last && !active.is_empty()) {
            budget.spend(active.len())?;
            ranges_of.entry(active.iter().copied().collect()).or_default().push(first..=last);
        }
    }
    let mut classes: Vec<_> = (ranges_of.into_iter())
        .map(|(members, ranges)| Class { chars: Some(CharSet::new(ranges)), members })
        .collect();
    classes.sort_unstable_by_key(|class| class.chars.as_ref().and_then(CharSet::first));
    if !holes.is_empty() {
        budget.spend(holes.len())?;
        classes.push(Class { chars: None, members: holes });
    }
    Ok(classes)
}
