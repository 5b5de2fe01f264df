//! Sets of characters as sorted ranges.

use std::ops::RangeInclusive;

/// A set of characters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    /// Sorted, and with a gap between any two.
    ranges: Vec<RangeInclusive<char>>,
}

impl CharSet {
    /// The characters of some ranges, in any order.
    pub fn new(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> CharSet {
        let mut sorted: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        sorted.sort_unstable_by_key(|range| *range.start());
        let mut ranges: Vec<RangeInclusive<char>> = Vec::with_capacity(sorted.len());
        for range in sorted {
            match ranges.last_mut() {
                Some(last) if (*last.end()..=*range.start()).nth(2).is_none() => {
                    *last = *last.start()..=*last.end().max(range.end());
                }
                _ => ranges.push(range),
            }
        }
        CharSet { ranges }
    }

    /// The fewest ranges that make up the set, in order.
    pub fn ranges(&self) -> &[RangeInclusive<char>] {
        &self.ranges
    }

    /// Whether the set holds no character.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether the set holds `c`.
    pub fn contains(&self, c: char) -> bool {
        let index = self.ranges.partition_point(|range| *range.end() < c);
        self.ranges.get(index).is_some_and(|range| range.contains(&c))
    }

    pub(crate) fn first(&self) -> Option<char> {
        self.ranges.first().map(|range| *range.start())
    }

    /// One character to show to a person: printable ASCII, if the set has any.
    pub fn sample(&self) -> Option<char> {
        let within = |wanted: RangeInclusive<char>| {
            let range = self.ranges.iter().find(|range| range.end() >= wanted.start())?;
            Some(*range.start().max(wanted.start())).filter(|c| wanted.contains(c))
        };
        ['a'..='z', '0'..='9', ' '..='~', '\0'..=char::MAX].into_iter().find_map(within)
    }
}

/// The next character, across the gap of the surrogates.
pub(crate) fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

/// The previous character, across the gap of the surrogates.
pub(crate) fn before(c: char) -> Option<char> {
    ('\0'..c).next_back()
}
