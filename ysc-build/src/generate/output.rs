//! Lays out generated source. The user's code is kept apart from ours until the end, as numbered fragments, so
//! that it can be given either a comment with its place or the spans that it has in a macro call.

use std::cell::RefCell;
use std::fmt::Write;
use std::path::Path;

use ysc_source::{Sources, Span, printable};

/// These enclose the number of a fragment. No other control character reaches our part of the source.
const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';
const INDENT: &str = "    ";
const WIDTH: usize = 100;

/// A piece of the user's code, whose brackets pair.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Fragment {
    /// The code. It is the text at `span`, unless it was derived from that.
    pub text: String,
    pub span: Option<Span>,
    /// A literal in it goes over several lines, so nothing may be added to its lines or taken from them.
    pub(super) rigid: bool,
}

#[derive(Default)]
pub(super) struct Fragments(RefCell<Vec<Fragment>>);

impl Fragments {
    /// What stands for the fragment in our part of the source.
    pub fn mark(&self, text: &str, span: Option<Span>, rigid: bool) -> String {
        let mut fragments = self.0.borrow_mut();
        fragments.push(Fragment { text: text.to_owned(), span, rigid });
        format!("{OPEN}{}{CLOSE}", fragments.len() - 1)
    }

    pub fn finish(&self) -> Vec<Fragment> {
        self.0.take()
    }
}

/// Indented lines.
#[derive(Default)]
pub(super) struct Lines {
    text: String,
    depth: usize,
}

impl Lines {
    /// Adds one or more lines. A final line break leaves an empty line after them.
    pub fn line(&mut self, text: impl AsRef<str>) {
        for line in text.as_ref().split('\n') {
            if !line.is_empty() {
                self.text.extend(std::iter::repeat_n(INDENT, self.depth));
            }
            self.text.push_str(line);
            self.text.push('\n');
        }
    }

    pub fn open(&mut self, text: impl AsRef<str>) {
        self.line(text);
        self.depth += 1;
    }

    pub fn close(&mut self, text: &str) {
        if self.text.ends_with("\n\n") {
            self.text.pop();
        }
        self.depth -= 1;
        self.line(text);
    }

    pub fn indented(&mut self, text: &str) {
        self.depth += 1;
        self.line(text);
        self.depth -= 1;
    }

    /// Adds `head { body }` and an empty line.
    pub fn block(&mut self, head: impl AsRef<str>, body: impl AsRef<str>) {
        self.open(format!("{} {{", head.as_ref()));
        self.line(body);
        self.close("}\n");
    }

    /// Adds a byte string and a comma. rustc reads one literal far faster than an array of numbers.
    pub fn bytes(&mut self, bytes: &[u8]) {
        let mut line = String::from("b\"");
        for &byte in bytes {
            match byte {
                0 => line.push_str("\\0"),
                b'!'..=b'~' if byte != b'"' && byte != b'\\' => line.push(char::from(byte)),
                _ => drop(write!(line, "\\x{byte:02x}")),
            }
            if line.len() > WIDTH - 16 {
                self.line(std::mem::take(&mut line) + "\\");
            }
        }
        self.line(line + "\",");
    }

    pub fn finish(self) -> String {
        self.text
    }
}

pub(super) fn with_placeholders(skeleton: &str) -> String {
    skeleton.replace(OPEN, " __ysc_code_").replace(CLOSE, " ")
}

/// The source with the fragments in it. rustc shows whole lines, so each line ends with where it came from.
pub(super) fn with_code(skeleton: &str, fragments: &[Fragment], sources: &Sources) -> String {
    let mut out = String::with_capacity(skeleton.len());
    for line in skeleton.lines() {
        let indent = &line[..line.len() - line.trim_start().len()];
        let mut pieces = line.split(OPEN);
        out.push_str(pieces.next().unwrap_or_default());
        let mut place = None;
        for (number, rest) in pieces.filter_map(|piece| piece.split_once(CLOSE)) {
            let fragment = &fragments[number.parse::<usize>().expect("`mark` wrote a number")];
            place = write_fragment(fragment, indent, !rest.is_empty(), sources, &mut out).or(place);
            out.push_str(rest);
        }
        out.extend(place);
        out.push('\n');
    }
    out
}

/// Returns the comment for the last line, which the caller ends.
fn write_fragment(
    fragment: &Fragment,
    indent: &str,
    followed: bool,
    sources: &Sources,
    out: &mut String,
) -> Option<String> {
    let start = fragment.span.map(|span| {
        let name = Path::new(sources.name(span.file)).file_name().unwrap_or_default();
        (printable(&name.to_string_lossy()).into_owned(), sources.line_column(span).line)
    });
    let lines: Vec<&str> = fragment.text.lines().collect();
    let comment = |index: usize| {
        let line = lines.get(index).map_or("code", |line| line.trim());
        let takes_one = !line.is_empty() && !line.starts_with("//");
        let (name, first) = start.as_ref().filter(|_| takes_one)?;
        Some(format!(" // {name}:{}", first + index))
    };
    let margin = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let written = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
    let common = written.map(margin).min().unwrap_or(0);
    for (index, line) in lines.iter().enumerate() {
        if fragment.rigid {
            out.extend([if index > 0 { "\n" } else { "" }, line]);
            continue;
        }
        if index > 0 {
            out.extend(comment(index - 1));
            out.push('\n');
            out.push_str(if line.trim().is_empty() { "" } else { indent });
        }
        out.push_str(line.trim_end().get(if index > 0 { common } else { 0 }..).unwrap_or_default());
    }
    if followed && lines.last().is_some_and(|line| line.contains("//")) {
        out.extend(["\n", indent]);
    }
    comment(lines.len().saturating_sub(1))
}
