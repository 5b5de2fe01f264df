//! The place that a character came from.

use std::ops::Range;

/// A range of bytes in one of the caller's texts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin {
    /// Which text. The numbering is the caller's own.
    pub source: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Origin {
    /// The bytes `range` of the text `source`.
    pub fn new(source: u32, range: Range<u32>) -> Origin {
        Origin { source, start: range.start, end: range.end }
    }

    /// The bytes, for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The origin of the bytes `part` of a run of `length` bytes that came from here.
    ///
    /// A run that is as long as its origin stands there byte for byte. Any other, such as the
    /// meaning of an escape, came from its origin as a whole.
    pub fn part(self, length: usize, part: Range<usize>) -> Origin {
        if self.range().len() != length {
            return self;
        }
        Origin::new(self.source, self.start + part.start as u32..self.start + part.end as u32)
    }
}
