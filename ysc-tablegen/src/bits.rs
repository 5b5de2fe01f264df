//! Sets as rows of `u64` words.
//!
//! Build scripts run this crate unoptimised, where each step of an iterator is several calls. The loops over
//! words are therefore plain `while` loops.

use crate::limits::{Budget, LimitError};

/// The words in a set of the numbers below `size`.
pub(crate) fn words_for(size: usize) -> usize {
    size.div_ceil(64)
}

pub(crate) fn contains(set: &[u64], member: u32) -> bool {
    set[member as usize / 64] >> (member % 64) & 1 != 0
}

pub(crate) fn insert(set: &mut [u64], member: u32) {
    set[member as usize / 64] |= 1 << (member % 64);
}

pub(crate) fn remove(set: &mut [u64], member: u32) {
    set[member as usize / 64] &= !(1 << (member % 64));
}

/// The set without its trailing zero words.
pub(crate) fn trimmed(set: &[u64]) -> &[u64] {
    let mut length = set.len();
    while length > 0 && set[length - 1] == 0 {
        length -= 1;
    }
    &set[..length]
}

pub(crate) fn is_empty(set: &[u64]) -> bool {
    trimmed(set).is_empty()
}

pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

pub(crate) fn union(set: &mut [u64], other: &[u64]) {
    let (mut word, words) = (0, other.len());
    while word < words {
        set[word] |= other[word];
        word += 1;
    }
}

pub(crate) fn subtract(set: &mut [u64], other: &[u64]) {
    let (mut word, words) = (0, other.len());
    while word < words {
        set[word] &= !other[word];
        word += 1;
    }
}

pub(crate) fn intersection(left: &[u64], right: &[u64]) -> Vec<u64> {
    let mut both = left.to_vec();
    let (mut word, words) = (0, left.len());
    while word < words {
        both[word] &= right[word];
        word += 1;
    }
    both
}

/// The members, ascending.
pub(crate) fn members(set: &[u64]) -> Vec<u32> {
    let mut members = Vec::new();
    let (mut word, words) = (0, set.len());
    while word < words {
        let mut rest = set[word];
        while rest != 0 {
            members.push(word as u32 * 64 + rest.trailing_zeros());
            rest &= rest - 1;
        }
        word += 1;
    }
    members
}

/// Sets of equal width, side by side.
pub(crate) struct Matrix {
    width: usize,
    words: Vec<u64>,
}

impl Matrix {
    /// `rows` empty sets of `width` words each.
    pub(crate) fn new(
        rows: usize,
        width: usize,
        budget: &mut Budget,
    ) -> Result<Matrix, LimitError> {
        budget.spend(rows.saturating_mul(width))?;
        Ok(Matrix { width, words: vec![0; rows * width] })
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn row(&self, row: u32) -> &[u64] {
        let start = row as usize * self.width;
        &self.words[start..start + self.width]
    }

    pub(crate) fn row_mut(&mut self, row: u32) -> &mut [u64] {
        let start = row as usize * self.width;
        &mut self.words[start..start + self.width]
    }

    /// Adds the row `source` to the row `target`.
    pub(crate) fn add_row(&mut self, target: u32, source: u32) {
        let words = self.words.as_mut_slice();
        let (mut target, mut source) = (target as usize * self.width, source as usize * self.width);
        let end = target + self.width;
        while target < end {
            words[target] |= words[source];
            target += 1;
            source += 1;
        }
    }

    /// Adds what the two `sources` have in common to the row `target`, and tells whether that grew.
    pub(crate) fn add_common(&mut self, target: u32, sources: [u32; 2]) -> bool {
        let (width, words) = (self.width, self.words.as_mut_slice());
        let target = target as usize * width;
        let (left, right) = (sources[0] as usize * width, sources[1] as usize * width);
        let (mut word, mut grew) = (0, false);
        while word < width {
            let new = words[left + word] & words[right + word] & !words[target + word];
            words[target + word] |= new;
            grew |= new != 0;
            word += 1;
        }
        grew
    }
}
