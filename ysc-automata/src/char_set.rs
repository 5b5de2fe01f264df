//! Sets of characters as sorted ranges.

use std::iter::once;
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

    /// Every character.
    pub fn all() -> CharSet {
        CharSet { ranges: vec!['\0'..=char::MAX] }
    }

    /// The characters that are not in the set.
    pub fn complement(&self) -> CharSet {
        let starts = once(Some('\0')).chain(self.ranges.iter().map(|range| after(*range.end())));
        let ends = self.ranges.iter().map(|range| before(*range.start())).chain([Some(char::MAX)]);
        CharSet {
            ranges: starts.zip(ends).filter_map(|(start, end)| Some(start?..=end?)).collect(),
        }
    }

    /// The characters that are in both sets.
    pub fn intersection(&self, other: &CharSet) -> CharSet {
        let mut ranges = Vec::new();
        for a in &self.ranges {
            let first = other.ranges.partition_point(|b| b.end() < a.start());
            let overlapping = other.ranges[first..].iter().take_while(|b| b.start() <= a.end());
            ranges.extend(overlapping.map(|b| *a.start().max(b.start())..=*a.end().min(b.end())));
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

    /// The least character of the set that is greater than `c`.
    pub(crate) fn next_after(&self, c: char) -> Option<char> {
        let range = self.ranges.get(self.ranges.partition_point(|range| *range.end() <= c))?;
        Some(after(c)?.max(*range.start()))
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

impl FromIterator<char> for CharSet {
    fn from_iter<I: IntoIterator<Item = char>>(chars: I) -> CharSet {
        CharSet::new(chars.into_iter().map(|c| c..=c))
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
