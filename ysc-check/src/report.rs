//! What a check has found. A report is sorted by place, and has one finding for one place.

use std::fmt;
use std::ops::Range;

use ysc_source::Severity;

use crate::Place;

/// The sites and the findings of some files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// Each call that runs embedded code.
    pub sites: Vec<Site>,
    /// Each mistake. It stands where its text is written, which may be in another file than the call.
    pub findings: Vec<Finding>,
    /// The places of the findings that comments have taken out.
    pub suppressed: Vec<Place>,
    /// How many findings a baseline has taken out.
    pub baselined: usize,
}

impl Report {
    /// One report for several. The order in which they come does not matter.
    pub fn merge(reports: impl IntoIterator<Item = Report>) -> Report {
        let mut whole = Report::default();
        for mut report in reports {
            whole.sites.append(&mut report.sites);
            whole.findings.append(&mut report.findings);
            whole.suppressed.append(&mut report.suppressed);
            whole.baselined += report.baselined;
        }
        whole.sites.sort_by(|a, b| a.place.cmp(&b.place));
        whole.suppressed.sort();
        whole.suppressed.dedup();
        whole.findings.sort_by(|a, b| (a.spot(), a.rank()).cmp(&(b.spot(), b.rank())));
        whole.findings.dedup_by(|later, first| {
            let is_same = later.spot() == first.spot();
            if is_same {
                first.calls.append(&mut later.calls);
                first.calls.dedup();
            }
            is_same
        });
        whole
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity == Severity::Error)
    }
}

/// One call that runs embedded code, or one value that a marker names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Site {
    /// The call.
    pub place: Place,
    /// The name of its language.
    pub language: String,
    /// What was shown about its values.
    pub verdict: Verdict,
    /// Why it is unproved or opaque, as a sentence without its full stop.
    pub reason: Option<String>,
}

/// What was shown about all values of a site. `Display` gives the name in small letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// Each is correct, with some text for each part that is not known.
    Valid,
    /// One is wrong.
    Invalid,
    /// Neither was shown.
    Unproved,
    /// Nothing of the text is known.
    Opaque,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            Verdict::Unproved => "unproved",
            Verdict::Opaque => "opaque",
        })
    }
}

/// One mistake, or one reason why a file was not checked in full.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The offending characters.
    pub place: Place,
    /// A mistake in embedded code is only a warning if its path may be one that cannot run.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// The cause, in one line.
    pub message: String,
    /// A value that has the mistake.
    pub witness: Option<Witness>,
    /// The sites that can receive the mistake. The witness is of the first.
    pub calls: Vec<Place>,
}

impl Finding {
    /// What is said of a mistake that is only a warning.
    #[doc(hidden)]
    pub const DOUBT: &str =
        "this is no error if that cannot happen: ysc does not know how the conditions are related";

    pub(crate) fn plain(place: Place, severity: Severity, code: Code, message: String) -> Finding {
        Finding { place, severity, code, message, witness: None, calls: Vec::new() }
    }

    /// Where one file shows it: at its place, or if that is in another file, at each call.
    pub fn places_in(&self, path: &std::path::Path) -> impl Iterator<Item = &Place> {
        let is_here = self.place.path() == path;
        let places = if is_here { std::slice::from_ref(&self.place) } else { &self.calls[..] };
        places.iter().filter(move |place| place.path() == path)
    }

    /// Findings with one spot are one mistake.
    fn spot(&self) -> (&std::path::Path, usize, Option<Code>) {
        let kind = self.witness.is_none().then_some(self.code);
        (self.place.path(), self.place.range().start, kind)
    }

    /// Of those, the first by rank is shown.
    fn rank(&self) -> (Severity, Option<&Place>) {
        (self.severity, self.calls.first())
    }
}

/// One whole value that fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The value as the program builds it, with `…` for each part that is not known.
    pub text: String,
    /// The bytes of the offending token. It is empty where the value ends too early.
    pub range: Range<usize>,
    /// The branches that lead to it.
    pub choices: Vec<Choice>,
    pub(crate) is_sql: bool,
}

impl Witness {
    /// A longer text is shown only around the mistake.
    const LONGEST: usize = 400;
    /// The bytes that are then shown on either side.
    const CONTEXT: usize = 150;
    const MOST_CHOICES: usize = 6;
}

/// One short line, such as "when `open` is false, the query is: …". It may hold control characters.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = &self.choices[..self.choices.len().min(Witness::MOST_CHOICES)];
        let mut clauses: Vec<String> = listed.iter().map(|it| it.description.clone()).collect();
        match self.choices.len() - listed.len() {
            0 => {}
            1 => clauses.push(self.choices[listed.len()].description.clone()),
            more => clauses.push(format!("{more} more conditions go their way")),
        }
        match &clauses[..] {
            [] => {}
            [only] => write!(f, "when {only}, ")?,
            [others @ .., last] => write!(f, "when {} and {last}, ", others.join(", "))?,
        }
        let text = self.text.as_str();
        let (from, to) = match text.len() <= Witness::LONGEST {
            true => (0, text.len()),
            false => (
                text.floor_char_boundary(self.range.start.saturating_sub(Witness::CONTEXT)),
                text.floor_char_boundary(self.range.start + Witness::CONTEXT),
            ),
        };
        let lines: Vec<&str> =
            text[from..to].lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let noun = if self.is_sql { "query" } else { "text" };
        let dots = |is_cut: bool| if is_cut { "..." } else { "" };
        // Without a sign of its end, a comment would seem to take in the next line.
        let gap = |line: &str| if line.contains("--") { " ⏎ " } else { " " };
        let joined: String = lines.iter().flat_map(|line| [*line, gap(line)]).collect();
        match joined.trim_end_matches([' ', '⏎']) {
            "" => write!(f, "the {noun} is empty"),
            line => write!(f, "the {noun} is: {}{line}{}", dots(from > 0), dots(to < text.len())),
        }
    }
}

/// The outcome of one condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The condition.
    pub place: Place,
    /// A clause to follow "when", such as "`open` is false".
    pub description: String,
}

/// The kind of a finding. `Display` gives its name, such as `unknown-language`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Code {
    /// A token of embedded code cannot stand where it does, or the code ends too early.
    Syntax,
    /// Some embedded text is no token.
    Lexical,
    /// `InjectedLanguage` names a language that no pack has.
    UnknownLanguage,
    /// A file could not be read, or is too large.
    Unreadable,
    /// The encoding of a file had to be guessed.
    Encoding,
    /// Some code of the host was left out: it is broken or nested too deeply.
    Skipped,
}

impl Code {
    /// Every code.
    pub const ALL: &[Code] = &[
        Code::Syntax,
        Code::Lexical,
        Code::UnknownLanguage,
        Code::Unreadable,
        Code::Encoding,
        Code::Skipped,
    ];

    /// What it means, as a sentence.
    pub fn meaning(self) -> &'static str {
        self.name_and_meaning().1
    }

    fn name_and_meaning(self) -> (&'static str, &'static str) {
        match self {
            Code::Syntax => ("syntax", "Code that is built in a string can have a syntax error."),
            Code::Lexical => {
                ("lexical", "Code that is built in a string can hold an invalid token.")
            }
            Code::UnknownLanguage => ("unknown-language", "A marker names an unknown language."),
            Code::Unreadable => ("unreadable", "A file could not be read, and was not checked."),
            Code::Encoding => ("encoding", "The encoding of a file had to be guessed."),
            Code::Skipped => ("skipped", "A part of a file could not be analysed."),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name_and_meaning().0)
    }
}
