//! The comment `ysc-ignore`. It holds for its own line, and if it stands alone there, for the next line of code.

use crate::Place;

/// The word that starts a comment which suppresses a finding.
pub const SUPPRESSION: &str = "ysc-ignore";

const OPENERS: [&str; 5] = ["//", "#", "--", "/*", "<!--"];

/// Whether a comment covers the line on which the place starts.
pub(crate) fn covers(place: &Place) -> bool {
    let (document, number) = (&place.document, place.start().line);
    let above = (1..number).rev().map(|number| document.line(number).trim_start());
    has_comment(document.line(number)) || above.take_while(|line| is_comment(line)).any(has_comment)
}

fn is_comment(line: &str) -> bool {
    let has_code_after = line.split_once("*/").is_some_and(|(_, rest)| !rest.trim().is_empty());
    OPENERS.iter().any(|opener| line.starts_with(opener)) && !has_code_after
}

fn has_comment(line: &str) -> bool {
    line.match_indices(SUPPRESSION).any(|(at, _)| {
        let (before, after) = (line[..at].trim_end(), &line[at + SUPPRESSION.len()..]);
        OPENERS.iter().any(|opener| before.ends_with(opener))
            && !after.starts_with(|c: char| c.is_alphanumeric() || c == '_')
    })
}
