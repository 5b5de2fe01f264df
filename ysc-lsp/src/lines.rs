//! Converts between bytes of a text and the protocol's positions. A line ends with LF, CRLF or CR. A position past the
//! end of its line or of the text means that end, and one inside a character means its start.

use std::cell::Cell;
use std::ops::Range;

use serde_json::{Value, json};

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    fn units(self, c: char) -> usize {
        match self {
            Encoding::Utf8 => c.len_utf8(),
            Encoding::Utf16 => c.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub line: usize,
    pub character: usize,
}

impl Position {
    pub fn read(value: &Value) -> Option<Position> {
        let number = |key| Some(usize::try_from(value.get(key)?.as_u64()?).unwrap_or(usize::MAX));
        Some(Position { line: number("line")?, character: number("character")? })
    }

    pub fn to(self, end: Position) -> Value {
        let write = |it: Position| json!({ "line": it.line, "character": it.character });
        json!({ "start": write(self), "end": write(end) })
    }
}

pub(crate) struct Lines<'t> {
    pub text: &'t str,
    encoding: Encoding,
    starts: Vec<usize>,
    /// The last conversion, so that going along one long line takes linear time.
    last: Cell<(usize, Position)>,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str, encoding: Encoding) -> Lines<'t> {
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        let after_returns = text.match_indices('\r').map(|(at, _)| at + 1);
        starts.extend(after_returns.filter(|&at| !text[at..].starts_with('\n')));
        starts.sort();
        Lines { text, encoding, starts, last: Cell::default() }
    }

    /// The bytes of a line, without its end.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start_of = |line| self.starts.get(line).copied().unwrap_or(self.text.len());
        let (start, next) = (start_of(line), start_of(line.saturating_add(1)));
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line);
        let mut units = 0;
        let found = self.text[line.clone()].char_indices().find(|&(_, c)| {
            units += self.encoding.units(c);
            units > position.character
        });
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let offset = self.text.floor_char_boundary(offset).min(self.line(line).end);
        let (from, before) = match self.last.get() {
            (at, last) if last.line == line && at <= offset => (at, last.character),
            _ => (self.starts[line], 0),
        };
        let units: usize = self.text[from..offset].chars().map(|c| self.encoding.units(c)).sum();
        let position = Position { line, character: before + units };
        self.last.set((offset, position));
        position
    }

    pub fn range(&self, range: Range<usize>) -> Value {
        self.position(range.start).to(self.position(range.end))
    }

    pub fn read_range(&self, range: &Value) -> Option<Range<usize>> {
        let offset = |key| Some(self.offset(Position::read(&range[key])?));
        let (start, end) = (offset("start")?, offset("end")?);
        Some(start.min(end)..start.max(end))
    }

    /// The start and the end of each line's part of a range, unless that part is empty.
    pub fn split(&self, range: Range<usize>) -> impl Iterator<Item = [Position; 2]> {
        let first = self.starts.partition_point(|&start| start <= range.start) - 1;
        let after = self.starts.partition_point(|&start| start < range.end);
        let parts = (first..after).map(|line| self.line(line));
        let parts = parts.map(move |line| [line.start.max(range.start), line.end.min(range.end)]);
        parts.filter(|[start, end]| start < end).map(|ends| ends.map(|at| self.position(at)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "aé😀b\r\nc\rd\n";

    fn at(line: usize, character: usize) -> Position {
        Position { line, character }
    }

    #[test]
    fn each_encoding_counts_its_own_units() {
        for (encoding, units) in [(Encoding::Utf8, 7), (Encoding::Utf16, 4), (Encoding::Utf32, 3)] {
            let lines = Lines::new(TEXT, encoding);
            assert_eq!(lines.position(7), at(0, units));
            assert_eq!(lines.offset(at(0, units)), 7);
        }
    }

    #[test]
    fn a_position_that_is_no_place_means_the_nearest_before_it() {
        let lines = Lines::new(TEXT, Encoding::Utf16);
        let wanted = [at(0, 3), at(0, 99), at(1, 99), at(3, 0), at(usize::MAX, usize::MAX)];
        assert_eq!(wanted.map(|it| lines.offset(it)), [3, 8, 11, 14, 14]);
        assert_eq!([9, 99].map(|it| lines.position(it)), [at(0, 5), at(3, 0)]);
    }

    #[test]
    fn a_range_is_split_at_every_kind_of_line_end() {
        let parts: Vec<_> = Lines::new(TEXT, Encoding::Utf16).split(7..14).collect();
        assert_eq!(parts, [[at(0, 4), at(0, 5)], [at(1, 0), at(1, 1)], [at(2, 0), at(2, 1)]]);
    }
}
