//! Finds the first error of each wrong value of a token graph, or proves that there is none.
//!
//! A stack with no sure way on makes *suspects* of the tokens ahead of it. No suspect is a proof. In tables with
//! conflicts a suspect may be only a reading that loses, which `configurations` settles as far as its budget goes.
//! What is left is tried on a shortest prefix. Either way an error counts only when the plain parser has failed on
//! its witness.

mod configurations;
mod suspects;
mod witnesses;
mod wording;

pub(crate) use witnesses::spot;
pub use wording::Expectation;
pub(crate) use wording::{Quoted, describe, unexpected, unreadable};

use crate::graph::{TokenGraph, Walk};
use crate::stack::Mode;
use crate::{LimitError, Parser, Report};
use suspects::{Prefixes, Suspect};
use witnesses::Witnesses;

pub(crate) fn find(
    parser: Parser<'_>,
    graph: &TokenGraph<'_>,
    walk: &mut Walk<'_, '_>,
) -> Result<Report, LimitError> {
    let is_whole = !graph.lexing.truncated;
    if walk.machine.stuck.is_empty() {
        return Ok(Report::new(Vec::new(), is_whole));
    }
    let mode = walk.machine.mode;
    let open = suspects::ahead(graph, walk, 0..walk.machine.stuck.len(), 1)
        .into_iter()
        .map(|found| found.0);
    let mut witnesses = Witnesses::new(parser, graph, mode.skim, open.collect());
    let has_conflicts = !parser.language.tables().parser.deterministic;
    let mut settled = has_conflicts && configurations::search(parser, graph, walk, &mut witnesses);
    if !settled && mode.forest {
        try_shortest_prefixes(graph, walk, &mut witnesses);
    } else if !settled {
        // A forest can grow with the square of the branches, where stacks alone merge.
        let build = |parser| Walk::run(parser, graph, Mode { forest: true, ..mode });
        let mut built = build(parser.with_limits(parser.limits.brief()));
        if built.is_err() && !has_conflicts {
            settled = configurations::search(parser, graph, walk, &mut witnesses);
        }
        if !settled {
            built = built.or_else(|_| build(parser));
            try_shortest_prefixes(graph, &mut built?, &mut witnesses);
        }
    }
    let settled = settled && !witnesses.gave_up || witnesses.open.is_empty();
    Ok(Report::new(witnesses.into_errors(), settled && is_whole))
}

fn try_shortest_prefixes(
    graph: &TokenGraph<'_>,
    walk: &mut Walk<'_, '_>,
    witnesses: &mut Witnesses<'_>,
) {
    /// How many of the stacks that are stuck at one place get a try.
    const TRIES: u8 = 4;
    let prefixes = Prefixes::new(&mut walk.machine);
    for (suspect, stuck) in suspects::ahead(graph, walk, prefixes.shortest_first(), TRIES) {
        if witnesses.open.contains(&suspect) {
            let Some(mut tokens) = prefixes.tokens(&walk.machine.nodes, stuck) else { return };
            if let Suspect::End(Some(_)) = suspect {
                tokens.pop();
            }
            if witnesses.try_prefix(&tokens, suspect).is_err() {
                return;
            }
        }
    }
}
