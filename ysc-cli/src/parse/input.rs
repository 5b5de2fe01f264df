//! Cuts a file into inputs, and maps places in an input back to the file as it was written.

use std::ops::Range;

use ysc_source::{FileId, Sources, Span, Text};

use super::Args;
use crate::files;
use crate::status::Failure;

const MOST_BYTES: u64 = 1 << 30;

pub struct InputFile {
    /// Holds the text that is parsed.
    sources: Sources,
    id: FileId,
    /// Knows which carriage returns that text has lost, unless it has kept them.
    decoded: Option<Text>,
}

/// A whole file, or one line of it.
pub struct Input<'a> {
    pub text: &'a str,
    pub is_abstract: bool,
    /// Its number, if it is one line.
    pub line: Option<usize>,
    start: usize,
    file: &'a InputFile,
}

impl InputFile {
    pub fn read(args: &Args) -> Result<InputFile, Failure> {
        let advice = "name its encoding with `--encoding`";
        let mut decoded = files::read(&args.file, MOST_BYTES, args.encoding, advice)?;
        let (text, decoded) = if args.keep_line_ends {
            (decoded.with_line_ends(), None)
        } else if args.each_line && !decoded.text.contains('\n') {
            // If such a file has lines, they end in a carriage return alone.
            (decoded.text.replace('\r', "\n"), None)
        } else {
            (std::mem::take(&mut decoded.text), Some(decoded))
        };
        let mut sources = Sources::default();
        let id = sources.add(files::name(&args.file), text);
        Ok(InputFile { sources, id, decoded })
    }

    pub fn inputs<'a>(&'a self, args: &'a Args) -> Box<dyn Iterator<Item = Input<'a>> + 'a> {
        let (whole, is_abstract) = (self.sources.text(self.id), args.is_abstract);
        let input = move |text, line, start| Input { text, is_abstract, line, start, file: self };
        // Empty lines at the end may be plain text that is meant, but they are no notation.
        let whole = if is_abstract { whole.trim_end() } else { whole };
        if !args.each_line {
            return Box::new(std::iter::once(input(whole, None, 0)));
        }
        let mut next = 0;
        Box::new((1..).zip(whole.split_inclusive('\n')).map(move |(number, line)| {
            let start = next;
            next += line.len();
            let bare = line.strip_suffix('\n').filter(|_| !args.keep_line_ends);
            input(bare.unwrap_or(line), Some(number), start)
        }))
    }
}

impl Input<'_> {
    /// The file's name, and the line if it is one.
    pub fn name(&self) -> String {
        let file = ysc_source::printable(self.file.sources.name(self.file.id));
        self.line.map_or_else(|| file.to_string(), |line| format!("{file}:{line}"))
    }

    pub fn sources(&self) -> &Sources {
        &self.file.sources
    }

    /// Where some bytes of [`Input::text`] are in [`Input::sources`].
    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.file.id, self.start + bytes.start..self.start + bytes.end)
    }

    /// An offset into [`Input::text`], with the carriage returns before it counted.
    pub fn as_written(&self, offset: usize) -> usize {
        self.file.decoded.as_ref().map_or(offset, |text| {
            text.offset_with_line_ends(self.start + offset) - text.offset_with_line_ends(self.start)
        })
    }
}
