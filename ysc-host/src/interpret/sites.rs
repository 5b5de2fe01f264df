//! Gathers the texts that reach hotspots, and makes sites of them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use ysc_automata::{Label, Origin};

use super::arguments::Request;
use super::frames::Role;
use super::state::{State, TrailId};
use super::types::Kind;
use super::value::{At, Value};
use super::{Machine, States};
use crate::ir::{ExprId, FunctionId, last_name};
use crate::library::RowKind;
use crate::project::FunctionRef;
use crate::text::logic::Symbol;
use crate::text::{Node, Paths, TextId};
use crate::{Driver, Hole, HoleReason, Marker, Site};

/// What runs a text.
#[derive(Clone, Copy)]
pub(super) enum Sink<'p> {
    /// With whether it is only presumed.
    Driver(&'static Driver, bool),
    Language(&'p str),
    /// A value that is only declared to be in a language.
    Marked(&'p str),
}

struct Hit<'p> {
    place: Origin,
    sink: Sink<'p>,
    /// With the decisions that lead to the call, and without.
    texts: [TextId; 2],
}

/// What a call has passed to a wrapper.
pub(super) struct Given {
    at: At,
    literals: Vec<Origin>,
    unknowns: FxHashSet<Symbol>,
}

#[derive(Default)]
pub(super) struct Hits<'p> {
    all: BTreeMap<(ExprId, &'p str), Hit<'p>>,
    /// The closures that have been made and not yet run, each with a state that it could run in.
    dormant: BTreeMap<FunctionId, (Value, State)>,
    woken: FxHashSet<Value>,
    count: usize,
}

impl Hits<'_> {
    /// How often a text has reached a sink.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn wake(&mut self, closure: Value) {
        self.woken.insert(closure);
    }

    pub fn next_dormant(&mut self) -> Option<(Value, State)> {
        let mut all = std::iter::from_fn(|| self.dormant.pop_first()).map(|it| it.1);
        let next = all.find(|it| !self.woken.contains(&it.0))?;
        self.woken.insert(next.0);
        Some(next)
    }
}

impl<'p> Machine<'_, 'p> {
    pub(super) fn keep_dormant(&mut self, closure: Value, states: &States) {
        if let (Value::Closure(id, _), Role::Own, Some(state)) =
            (closure, &self.frame().role, states.first())
        {
            self.hits.dormant.entry(id).or_insert_with(|| (closure, state.clone()));
        }
    }

    /// Records that the call at `at` runs a text, or each of a list of texts.
    pub(super) fn hit(&mut self, sink: Sink<'p>, value: Value, state: &State, at: At) {
        if matches!(self.frame().role, Role::Silent) {
            return;
        }
        let values = match (state.content(value), self.kind(value, state)) {
            (Value::Collection(_), _) => self
                .elements(value, state)
                .unwrap_or_else(|| Vec::from_iter(self.summary(value, state, at).values.any)),
            (Value::Null, _)
            | (_, Some(Kind::Integer | Kind::Number | Kind::Bool | Kind::Closure)) => Vec::new(),
            _ => vec![value],
        };
        for value in values.into_iter().filter(|&it| it != Value::Null) {
            let text = self.text(value, state, at.origin);
            let at = match self.frame().role.clone() {
                Role::Wrapper(given) if self.gets(&given, text) => given.at,
                Role::Own if text != crate::text::Texts::EMPTY => at,
                _ => continue,
            };
            self.hits.count += 1;
            let (guard, _) = self.trails.guard(state.trail, TrailId::default(), &mut self.texts);
            let texts = [self.texts.concat(text, guard), text];
            let (Sink::Driver(&Driver { name, .. }, _) | Sink::Language(name) | Sink::Marked(name)) =
                sink;
            let hit = self.hits.all.entry((at.spot.1, name)).or_insert(Hit {
                place: at.origin,
                sink,
                texts,
            });
            hit.texts = [0, 1].map(|it| self.texts.union(hit.texts[it], texts[it]));
        }
    }

    pub(super) fn hit_marked(&mut self, marker: &'p Marker, state: &State, at: At) {
        if matches!(self.frame().role, Role::Own) {
            self.hit(Sink::Marked(&marker.language), state.top(), state, at);
        }
    }

    /// Records a call of a hotspot that the options list, if it is one.
    pub(super) fn hit_listed(&mut self, request: &Request<'_>, state: &State) -> bool {
        let (unit, receiver) = (self.unit(), request.receiver_in(state));
        let mut found = false;
        for (path, hotspot) in &self.project.hotspots {
            let (owner, name) = path.rsplit_once('.').unwrap_or(("", path));
            if unit.key(name) != unit.key(request.name) {
                continue;
            }
            let mut names = Vec::from_iter(self.path_of(receiver).map(|it| it.to_string()));
            names.extend(
                request
                    .receiver
                    .and_then(|it| unit.source.get(unit.span(it).range()))
                    .map(|it| it.replace('$', "")),
            );
            let holders = if request.has_receiver {
                self.as_holder(receiver).into_iter().collect()
            } else {
                self.holders(state)
            };
            for ty in holders.into_iter().map(|holder| &self.types[self.symbols[holder].ty]) {
                names.extend(ty.classes.iter().map(|&it| self.project.class(it).name.to_string()));
                names.extend(
                    ty.classes
                        .iter()
                        .flat_map(|&it| &self.project.class(it).bases)
                        .map(|it| it.name.to_string()),
                );
                names.extend(ty.names.iter().map(|it| it.to_string()).chain([ty.written.clone()]));
            }
            names.extend((!request.has_receiver).then(|| unit.module.to_string()));
            let is_owner = |name: &String| unit.key(last_name(name)) == unit.key(last_name(owner));
            if (owner.is_empty() || request.kind == RowKind::New || names.iter().any(is_owner))
                && let Some(&value) = request.values(state).get(hotspot.argument)
            {
                self.hit(Sink::Language(&hotspot.language), value, state, request.at);
                found = true;
            }
        }
        found
    }

    pub(super) fn given(&mut self, request: &Request<'_>, states: &States) -> Given {
        let mut texts = Vec::new();
        let mut unknowns = FxHashSet::default();
        for state in states {
            for &value in request.values(state) {
                match state.content(value) {
                    Value::Text(text) => texts.push(text),
                    Value::Object(symbol) => _ = unknowns.insert(self.symbols[symbol].subject.root),
                    Value::Collection(_) => {
                        texts.push(self.summary(value, state, request.at).values.row)
                    }
                    _ => {}
                }
            }
        }
        let mut literals = Vec::new();
        for id in self.texts.reachable(texts) {
            match *self.texts.node(id) {
                Node::Literal(_, origin) => literals.push(origin),
                Node::Hole(_, _, Some(symbol)) => {
                    _ = unknowns.insert(self.symbols[symbol].subject.root)
                }
                _ => {}
            }
        }
        literals.sort_unstable();
        Given { at: request.at, literals, unknowns }
    }

    /// Whether a wrapper's text tells more than the wrapper alone does: it has known text from the
    /// caller, or is all the caller's.
    fn gets(&mut self, given: &Given, text: TextId) -> bool {
        let (mut has_own_text, mut has_unknown) = (false, false);
        for id in self.texts.reachable([text]) {
            match self.texts.node(id) {
                Node::Literal(text, origin) => {
                    let after = given.literals.partition_point(|it| {
                        (it.source, it.start) <= (origin.source, origin.start)
                    });
                    if given.literals[..after]
                        .last()
                        .is_some_and(|it| it.source == origin.source && origin.end <= it.end)
                    {
                        return true;
                    }
                    has_own_text |= !text.trim().is_empty();
                }
                Node::Hole(_, _, Some(symbol))
                    if given.unknowns.contains(&self.symbols[*symbol].subject.root) =>
                {
                    has_unknown = true;
                    self.next_plan.wanted.extend(self.symbols[*symbol].pending);
                }
                _ => {}
            }
        }
        has_unknown && !has_own_text
    }

    /// Plans to follow the calls that holes of the sites come from.
    pub(super) fn want_missing_results(&mut self) {
        for id in self.texts.reachable(self.hits.all.values().map(|hit| hit.texts[1])) {
            if let Node::Hole(_, _, Some(symbol)) = *self.texts.node(id) {
                self.next_plan.wanted.extend(self.symbols[symbol].pending);
            }
        }
    }

    pub(super) fn into_sites(mut self, root: FunctionRef) -> Vec<Site> {
        let hits = std::mem::take(&mut self.hits.all);
        let is_marked = |hit: &&Hit<'_>| matches!(hit.sink, Sink::Marked(_));
        let mut used = FxHashSet::default();
        if hits.values().any(|hit| is_marked(&hit)) {
            used = self.texts.operands();
            used.extend(
                self.texts
                    .reachable(hits.values().filter(|it| !is_marked(it)).map(|it| it.texts[1])),
            );
        }
        let own = hits.values().filter(|hit| !is_marked(hit) || !used.contains(&hit.texts[1]));
        let mut sites: Vec<_> = own.map(|hit| self.site(hit)).collect();
        sites.retain(|site| !site.names_procedure());
        let is_passed_on = |site: &Site| {
            site.is_opaque() && site.holes.iter().any(|it| it.reason == HoleReason::Parameter)
        };
        sites.retain(|site| !is_passed_on(site) || !self.project.is_checked_at_callers(root));
        sites
    }

    fn site(&mut self, hit: &Hit<'p>) -> Site {
        let paths = Paths::new(&mut self.texts, hit.texts, hit.place);
        let edges = paths.text.states().flat_map(|state| paths.text.edges(state));
        let places: FxHashSet<_> =
            edges.filter(|it| it.label == Label::Hole).map(|it| it.origin).collect();
        let hole = |id| match *self.texts.node(id) {
            Node::Hole(place, reason, _) => Some(Hole { place, reason }),
            _ => None,
        };
        let known = self.texts.reachable([hit.texts[1]]).into_iter().filter_map(hole);
        let mut holes: Vec<_> = known
            .chain(self.texts.lost.iter().copied())
            .filter(|it| places.contains(&it.place))
            .collect();
        holes.sort_unstable();
        holes.dedup();
        let (language, driver, presumed) = match hit.sink {
            Sink::Driver(driver, presumed) => (None, Some(driver), presumed),
            Sink::Language(language) | Sink::Marked(language) => {
                (Some(language.to_owned()), None, false)
            }
        };
        Site { place: hit.place, language, driver, presumed, paths, holes }
    }
}
