//! Builds the tables: rules in their order of priority, an NFA, a DFA, and then the minimal DFA.

mod alphabet;
mod dfa;
mod minimize;
mod nfa;
mod rules;
mod shadows;
mod tables;

use ysc_runtime::tables::Lexer;

use crate::limits::{self, Budget, Exceeded};
use crate::problems::Problems;
use crate::{Built, Literal, Numbering, Spec};

pub(crate) fn build(spec: &Spec, literals: &[Literal], numbering: &[Numbering]) -> Built {
    let mut problems = Problems::default();
    let lexer = try_build(spec, literals, numbering, &mut problems).unwrap_or_else(|limit| {
        problems.exceeded(limit, spec.modes.first().map(|mode| mode.span));
        None
    });
    Built { lexer, gave_up: problems.gave_up(), diagnostics: problems.into_sorted() }
}

fn try_build(
    spec: &Spec,
    literals: &[Literal],
    numbering: &[Numbering],
    problems: &mut Problems,
) -> Result<Option<Lexer>, Exceeded> {
    let mut work = Budget::new(&limits::WORK);
    let rules = rules::in_order(spec, literals, numbering)?;
    let nfa = nfa::Nfa::new(&spec.patterns, &rules, spec.modes.len());
    let alphabet = alphabet::Alphabet::new(&nfa.sets, &mut work)?;
    let dfa = dfa::determinize(&nfa, &alphabet, rules.len(), &mut work)?;
    shadows::report(spec, &rules, &dfa.contests, problems);
    if spec.has_errors || problems.has_errors() {
        return Ok(None);
    }
    tables::minimal(spec, &rules, &alphabet, &dfa).map(Some)
}
