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

    /// The origin that makes an empty edge a *note*: a number of the caller's own on a path.
    ///
    /// Combining, trimming, cutting, replacing and changing case keep the notes of each path, except
    /// those past the end of a substring. Notes use up the `source` `u32::MAX`.
    pub fn note(number: u32) -> Origin {
        Origin::new(u32::MAX, number..number)
    }

    /// The number of a [note](Origin::note).
    pub fn as_note(self) -> Option<u32> {
        (self.source == u32::MAX).then_some(self.start)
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
