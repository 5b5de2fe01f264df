//! Reports the rules that can never win, with the rules that take their text.
//!
//! That is an error if it leaves the grammar with a token that nothing makes, and otherwise a warning.

use rustc_hash::FxHashSet;
use ysc_source::Diagnostic;

use super::dfa::Contest;
use super::rules::{Rule, Source};
use crate::Spec;
use crate::problems::{Problems, quoted};
use crate::spec::Effect;

pub(super) fn report(
    spec: &Spec,
    rules: &[Rule<'_>],
    contests: &[Contest],
    problems: &mut Problems,
) {
    let winners = rules.iter().zip(contests).filter(|(_, contest)| contest.wins);
    let made: FxHashSet<u16> = winners.filter_map(|(rule, _)| rule.kind()).collect();
    for (rule, contest) in rules.iter().zip(contests) {
        if contest.wins || rule.is_replaced {
            continue;
        }
        let (subject, span, token) = match rule.source {
            Source::CatchAll => continue,
            // Literals compete only with each other, and so alike in every mode.
            Source::Literal(_) if rule.mode > 0 => continue,
            Source::Literal(literal) => {
                (format!("the literal {}", quoted(&literal.lexeme.text)), literal.span, None)
            }
            Source::Clause(clause) => {
                let token = match clause.effect {
                    Effect::Token { token, .. } => Some(&spec.tokens()[token].name),
                    _ => None,
                };
                ("this pattern".to_owned(), Some(clause.span), token)
            }
        };
        let is_missed = !rule.is_unused && rule.kind().is_some_and(|kind| !made.contains(&kind));
        let mut message = format!("{subject} can never win");
        if let Some(token) = token.filter(|_| is_missed) {
            message += &format!(", so the lexer never makes {}", quoted(token));
        }
        let new = if is_missed { Diagnostic::error } else { Diagnostic::warning };
        let diagnostic = new(message, span);
        problems.report(with_cause(diagnostic, rules, contest));
    }
}

fn with_cause(mut diagnostic: Diagnostic, rules: &[Rule<'_>], contest: &Contest) -> Diagnostic {
    if contest.rivals.is_empty() {
        return diagnostic.with_note("it matches no text; an empty match does not count");
    }
    let mut loses_to_clause = false;
    for &rival in &contest.rivals {
        diagnostic = match rules[rival as usize].source {
            Source::Clause(clause) => {
                loses_to_clause = true;
                diagnostic.with_label(clause.span, "shadowed by this earlier pattern")
            }
            Source::Literal(literal) => {
                let text = quoted(&literal.lexeme.text);
                let cause = format!("shadowed by the literal {text} of the grammar");
                match literal.span {
                    Some(span) => diagnostic.with_label(span, cause),
                    None => diagnostic.with_note(cause),
                }
            }
            Source::CatchAll => diagnostic,
        };
    }
    if loses_to_clause {
        diagnostic.with_note("among matches of the same length the first wins: move it up")
    } else {
        diagnostic
    }
}
