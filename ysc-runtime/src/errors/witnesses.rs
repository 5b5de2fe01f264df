//! Builds whole values through a suspect and parses them as plain text. Only that makes an error.

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::Origin;

use super::Suspect;
use crate::digraph::NONE;
use crate::graph::{Route, TokenGraph, TokenId};
use crate::limits::Budget;
use crate::stack::Mode;
use crate::{LimitError, Parser, SyntaxError, text};

/// A source, a start, and whether the range is empty. One place is reported once.
pub(crate) type Spot = (u32, u32, bool);

pub(crate) fn spot(origin: Origin) -> Spot {
    (origin.source, origin.start, origin.start == origin.end)
}

pub(super) struct Witnesses<'a> {
    parser: Parser<'a>,
    graph: &'a TokenGraph<'a>,
    skim: bool,
    budget: Budget,
    /// The suspects that have no error yet.
    pub(super) open: FxHashSet<Suspect>,
    /// The budget has run out.
    pub(super) gave_up: bool,
    errors: FxHashMap<Spot, SyntaxError>,
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(
        parser: Parser<'a>,
        graph: &'a TokenGraph<'a>,
        skim: bool,
        open: FxHashSet<Suspect>,
    ) -> Self {
        let budget = parser.limits.search(graph.input_size);
        Witnesses {
            parser,
            graph,
            skim,
            budget,
            open,
            gave_up: false,
            errors: FxHashMap::default(),
        }
    }

    pub(super) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(super) fn into_errors(self) -> Vec<SyntaxError> {
        self.errors.into_values().collect()
    }

    /// Tries the values that read `prefix` and then the suspect's token, one for each place that it can be shown at.
    /// Says whether all failed there. Fails if the budget has run out.
    pub(super) fn try_prefix(
        &mut self,
        prefix: &[TokenId],
        suspect: Suspect,
    ) -> Result<bool, LimitError> {
        let outcome =
            self.budget.spend(prefix.len()).and_then(|()| self.try_places(prefix, suspect));
        self.gave_up |= outcome.is_err();
        if outcome == Ok(true) {
            self.open.remove(&suspect);
        }
        outcome
    }

    fn try_places(&mut self, prefix: &[TokenId], suspect: Suspect) -> Result<bool, LimitError> {
        let graph = self.graph;
        let (token, places) = match suspect {
            Suspect::End(None) => return self.try_route(Route::new(graph), suspect, 0),
            Suspect::End(Some(last)) => (last, graph.last_arcs(last)),
            Suspect::Token(token) => {
                let mut arcs = graph.spelling(token);
                self.budget.spend(arcs.len())?;
                arcs.retain(|&arc| {
                    graph.vertex_of[graph.lexing.arcs[arc as usize].from as usize] != NONE
                });
                (token, arcs)
            }
        };
        let ends = matches!(suspect, Suspect::End(_));
        let mut common: Option<Route<'_>> = None;
        for arc in places {
            let origin = graph.origin(&graph.lexing.arcs[arc as usize]);
            let origin = origin
                .map(|origin| if ends { Origin { start: origin.end, ..origin } } else { origin });
            if origin.is_some_and(|origin| self.errors.contains_key(&spot(origin))) {
                continue;
            }
            if common.is_none() {
                let mut route = Route::new(graph);
                let found = prefix.iter().try_for_each(|&token| route.take_token(token));
                self.budget.spend(std::mem::take(&mut route.steps) / 4)?;
                common = found.map(|()| route);
            }
            let Some(mut route) = common.clone() else { return Ok(false) };
            let found = route.take_token_by(token, arc).is_some();
            if !found || !self.try_route(route, suspect, prefix.len() + usize::from(ends))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Records the error of the value, if it has one, and says whether that came after `token_count` tokens.
    fn try_route(
        &mut self,
        mut route: Route<'_>,
        suspect: Suspect,
        token_count: usize,
    ) -> Result<bool, LimitError> {
        match suspect {
            Suspect::Token(_) => route.end_anyhow(),
            Suspect::End(_) if route.end().is_none() => return Ok(false),
            Suspect::End(_) => {}
        }
        let value = route.value().0;
        self.budget.spend((route.steps + route.arcs.len()) / 4 + value.text.len() / 16)?;
        let run = text::run(self.parser, &value.text, Mode { forest: false, skim: self.skim })?;
        let Some(mut error) = run.error else { return Ok(false) };
        error.origin = value.origin(error.witness_range.clone());
        self.budget.spend(error.expected.len())?;
        self.errors.entry(spot(error.origin)).or_insert(error);
        Ok(run.token_count == token_count)
    }
}
