//! One value of an input, with the origin of each piece of it.

use std::borrow::Cow;
use std::ops::Range;

use ysc_automata::Origin;

#[derive(Clone, Debug, Default)]
pub(crate) struct Value<'a> {
    pub(crate) text: Cow<'a, str>,
    /// Where each piece ends in the text, and its origin. No piece is empty.
    pieces: Vec<(u32, Origin)>,
    /// Where the value is, if it has no text.
    pub(crate) anchor: Origin,
}

impl<'a> Value<'a> {
    /// A plain text, which is its own source.
    pub(crate) fn plain(text: &'a str) -> Value<'a> {
        let end = text.len() as u32;
        let pieces = Vec::from_iter((end > 0).then_some((end, Origin::new(0, 0..end))));
        Value { text: text.into(), pieces, anchor: Origin::default() }
    }

    pub(crate) fn push(&mut self, text: &str, origin: Origin) {
        if !text.is_empty() {
            self.text.to_mut().push_str(text);
            self.pieces.push((self.text.len() as u32, origin));
        }
    }

    /// The pieces of some bytes of the text.
    pub(crate) fn parts(&self, range: Range<usize>) -> impl Iterator<Item = (&str, Origin)> {
        let first = self.pieces.partition_point(|&(end, _)| end as usize <= range.start);
        (first..self.pieces.len()).map_while(move |index| {
            let start = index.checked_sub(1).map_or(0, |before| self.pieces[before].0 as usize);
            let (end, origin) = (self.pieces[index].0 as usize, self.pieces[index].1);
            let part = range.start.max(start)..range.end.min(end);
            let within = part.start - start..part.end.saturating_sub(start);
            (!part.is_empty()).then(|| (&self.text[part], origin.part(end - start, within)))
        })
    }

    /// One range for some bytes of the text: their pieces as far as they go forward in one source.
    pub(crate) fn origin(&self, range: Range<usize>) -> Origin {
        let mut parts = self.parts(range.clone()).map(|(_, origin)| origin);
        let Some(mut whole) = parts.next() else {
            return self.point(range.start);
        };
        for part in parts {
            if part.source != whole.source || part.start < whole.end {
                break;
            }
            whole.end = part.end;
        }
        whole
    }

    /// The empty range after the character that ends at `offset`, or else before the first.
    fn point(&self, offset: usize) -> Origin {
        let before = self.text.floor_char_boundary(offset.saturating_sub(1))..offset;
        if let Some((_, origin)) = self.parts(before).last() {
            return Origin { start: origin.end, ..origin };
        }
        let origin = self.pieces.first().map_or(self.anchor, |piece| piece.1);
        Origin { end: origin.start, ..origin }
    }
}
