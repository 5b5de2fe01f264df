//! Judges a verdict and its errors.

use std::collections::BTreeSet;

use ysc_runtime::{ErrorKind, Origin, Report, SyntaxError, TokenKind, Verdict};

use crate::{Failure, Input, Path, Subject};

/// How many paths of an input are tried.
pub(crate) const PATHS: usize = 32;

/// Where an error is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// On the token that starts at this byte of this source.
    On(u32, u32),
    /// After the token that ends there.
    After(u32, u32),
    /// At the start of a value that has no tokens. One such error stands for all.
    Blank,
    /// On what opened a mode that is never left, or beside a token of no text, which only `eof` makes. One such
    /// error stands for all.
    AtEof,
}

impl Place {
    fn of(origin: Origin) -> Place {
        match origin.range().is_empty() {
            true => Place::After(origin.source, origin.start),
            false => Place::On(origin.source, origin.start),
        }
    }
}

/// The origin of a failure, unless it is not shown at a token.
fn origin_on(path: &Path, failure: &Failure) -> Result<Origin, Place> {
    let range = failure.token.range.clone();
    match range.end {
        _ if failure.at_eof => Err(Place::AtEof),
        0 => Err(Place::Blank),
        end if range.is_empty() => {
            let last = path.origins[end - 1];
            Ok(Origin { start: last.end, ..last })
        }
        _ => Ok(path.origin(range)),
    }
}

/// Asserts that all that `report` says about `input` is true, as far as its shortest paths show.
pub fn assert_report(subject: &Subject, input: &Input, report: &Report) {
    assert_eq!(report.verdict == Verdict::Invalid, !report.errors.is_empty());
    assert!(report.errors.is_sorted_by_key(|error| error.origin));
    let mut places: BTreeSet<_> = report.errors.iter().map(|e| Place::of(e.origin)).collect();
    assert_eq!(places.len(), report.errors.len(), "a place is reported twice: {report:#?}");
    let (paths, are_all) = input.paths(PATHS);
    for error in &report.errors {
        let failure = assert_witness(subject, input, error);
        let origins = paths.iter().filter(|path| path.text == error.witness);
        let mut origins = origins.map(|path| origin_on(path, &failure));
        let is_there = origins.any(|origin| origin.is_err() || origin == Ok(error.origin));
        assert!(is_there || !are_all, "no path has this origin: {error:#?}");
        match failure.token.range.end {
            _ if failure.at_eof => places.insert(Place::AtEof),
            0 => places.insert(Place::Blank),
            _ => false,
        };
    }
    let mut needs_skimming = false;
    for path in &paths {
        let text = &path.text;
        if let Some(failure) = subject.failure(text) {
            assert_ne!(report.verdict, Verdict::Valid, "{text:?} is wrong: {failure:?}");
            let place = origin_on(path, &failure).map_or_else(|place| place, Place::of);
            // An error that is not shown at a token may share its place with one that is.
            let is_shown = places.contains(&place)
                || matches!(place, Place::Blank | Place::AtEof) && !places.is_empty();
            assert!(is_shown || !report.complete, "{text:?} fails at {place:?}: {report:#?}");
        } else if subject.skims() && subject.read(&subject.kinds(text), false).stuck_at.is_some() {
            assert_ne!(report.verdict, Verdict::Valid, "{text:?} is only skimmed");
            needs_skimming = true;
        }
    }
    if are_all {
        assert!(report.complete, "a small input is settled: {report:#?}");
        assert!(report.verdict != Verdict::Unproved || needs_skimming, "all values are correct");
    }
}

fn assert_witness(subject: &Subject, input: &Input, error: &SyntaxError) -> Failure {
    let Some(failure) = subject.failure(&error.witness) else {
        panic!("the witness is correct: {error:#?}")
    };
    let is_lexical = failure.token.kind == TokenKind::INVALID;
    assert_eq!(error.kind == ErrorKind::Lexical, is_lexical, "{error:#?}");
    assert_eq!(error.expected, failure.expected, "{error:#?}");
    assert!(failure.token.unclosed || error.witness_range == failure.token.range, "{error:#?}");
    let range = error.witness_range.clone();
    let fits = |at: usize, origin: Origin| match Place::of(error.origin) {
        Place::On(source, start) if at == range.start => {
            (origin.source, origin.start) == (source, start)
        }
        Place::After(source, end) if at + 1 == range.end => {
            (origin.source, origin.end) == (source, end)
        }
        _ => true,
    };
    assert_eq!(range.is_empty(), error.origin.range().is_empty(), "{error:#?}");
    assert!(input.reads(&error.witness, fits), "no such value with that origin: {error:#?}");
    failure
}
