//! Walks the token graph with configurations. Equal ones merge where paths join, and a loop that comes back to the
//! same stacks ends. A configuration that cannot read a token shows an error.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Suspect, Witnesses};
use crate::digraph::{Digraph, NONE};
use crate::graph::{TokenGraph, TokenId, Walk};
use crate::stack::{ConfigurationId, Configurations, Machine, Mode};
use crate::{LimitError, Parser, TokenKind};

/// On a loop, a new configuration is compared with this many earlier ones.
const COMPARED: usize = 8;

struct Visit {
    vertex: u32,
    configuration: ConfigurationId,
    /// The visit before it, and the token between them unless that edge is empty.
    before: u32,
    token: Option<TokenId>,
}

/// Reports the suspects that are errors, and says whether the others are certainly none.
pub(super) fn search(
    parser: Parser<'_>,
    graph: &TokenGraph<'_>,
    walk: &Walk<'_, '_>,
    witnesses: &mut Witnesses<'_>,
) -> bool {
    let mode = Mode { forest: false, ..walk.machine.mode };
    let machine = Machine::new(parser.language, mode, parser.limits.search(graph.input_size));
    let mut search = Search {
        graph,
        walk,
        matters: matters(graph, &witnesses.open),
        stacks: Configurations::new(machine),
        visits: Vec::new(),
        seen: FxHashSet::default(),
        earlier: FxHashMap::default(),
        skipped: false,
    };
    search.run(parser.start, witnesses) == Ok(true)
}

/// For each vertex, whether a suspect lies ahead.
fn matters(graph: &TokenGraph<'_>, suspects: &FxHashSet<Suspect>) -> Vec<bool> {
    let is_suspect = |&token: &TokenId| {
        suspects.contains(&Suspect::Token(token)) || suspects.contains(&Suspect::End(Some(token)))
    };
    let near =
        graph.vertices().filter(|&vertex| graph.leaving.successors(vertex).iter().any(is_suspect));
    Digraph::new(graph.vertices().len(), graph.edges().map(|(from, to)| (to, from)))
        .flood(near.collect())
}

struct Search<'a> {
    graph: &'a TokenGraph<'a>,
    walk: &'a Walk<'a, 'a>,
    matters: Vec<bool>,
    stacks: Configurations<'a>,
    /// Breadth first, so that witnesses are short.
    visits: Vec<Visit>,
    seen: FxHashSet<(u32, ConfigurationId)>,
    earlier: FxHashMap<u32, Vec<ConfigurationId>>,
    /// A configuration was left out because it has all the stacks of another. It fails only where that one has
    /// failed already, so the verdict stands, but an error may be missing.
    skipped: bool,
}

impl Search<'_> {
    fn run(&mut self, start: u32, witnesses: &mut Witnesses<'_>) -> Result<bool, LimitError> {
        let graph = self.graph;
        let configuration = self.stacks.start(start);
        let mut all_shown = true;
        if graph.ends[graph.start as usize]
            && self.stacks.step(configuration, TokenKind::END)?.is_none()
        {
            all_shown &= witnesses.try_prefix(&[], Suspect::End(None))?;
        }
        self.add(Visit { vertex: graph.start, configuration, before: NONE, token: None })?;
        let mut before = 0;
        while let Some(&Visit { vertex, configuration, .. }) = self.visits.get(before as usize) {
            if witnesses.open.is_empty() {
                break;
            }
            for &vertex in graph.empty.successors(vertex) {
                self.add(Visit { vertex, configuration, before, token: None })?;
            }
            for &token in graph.leaving.successors(vertex) {
                let vertex = graph.tokens[token as usize].to;
                let failure = match self.stacks.step(configuration, graph.kind(token))? {
                    None => Some(Suspect::Token(token)),
                    Some(configuration) => {
                        self.add(Visit { vertex, configuration, before, token: Some(token) })?;
                        let ends = graph.ends[vertex as usize];
                        let fails =
                            ends && self.stacks.step(configuration, TokenKind::END)?.is_none();
                        fails.then_some(Suspect::End(Some(token)))
                    }
                };
                if let Some(suspect) = failure.filter(|suspect| witnesses.open.contains(suspect)) {
                    all_shown &= witnesses.try_prefix(&self.prefix(before), suspect)?;
                }
            }
            before += 1;
        }
        Ok(all_shown && !(self.skipped && witnesses.has_errors()))
    }

    fn add(&mut self, visit: Visit) -> Result<(), LimitError> {
        self.stacks.machine.budget.spend(2)?;
        if !self.matters[visit.vertex as usize]
            || !self.seen.insert((visit.vertex, visit.configuration))
        {
            return Ok(());
        }
        if self.walk.is_on_loop(visit.vertex) {
            let earlier = self.earlier.entry(visit.vertex).or_default();
            // The first few are always followed, so that the errors of a loop's first rounds are all found.
            if earlier.len() < COMPARED {
                earlier.push(visit.configuration);
            } else {
                for &other in earlier.iter() {
                    if self.stacks.includes(visit.configuration, other)? {
                        self.skipped = true;
                        return Ok(());
                    }
                }
            }
        }
        self.visits.push(visit);
        Ok(())
    }

    fn prefix(&self, last: u32) -> Vec<TokenId> {
        let find = |index: u32| self.visits.get(index as usize);
        let visits = std::iter::successors(find(last), |visit| find(visit.before));
        let mut tokens: Vec<TokenId> = visits.filter_map(|visit| visit.token).collect();
        tokens.reverse();
        tokens
    }
}
