//! Runs the functions that may hold a site, on sets of strings.
//!
//! The machine follows a few *states* at once. They stay apart while they differ in something that
//! a later condition could ask: a flag, a small counter, null, whether a text or list is empty.
//! Otherwise they are merged, so that work follows the size of the code and not its paths.
//!
//! Everything that is evaluated takes states and gives states, each with one more value on its
//! stack. States that return, throw or jump are handed to the construct that receives them.

mod arguments;
mod calls;
mod collections;
mod conditions;
mod eval;
mod fields;
mod frames;
mod heads;
mod lists;
mod loops;
mod merge;
mod numbers;
mod operate;
mod page;
mod places;
mod relevance;
mod rows;
mod sites;
mod state;
mod strings;
mod symbols;
mod targets;
mod types;
mod value;

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::Origin;

use crate::ir::{ExprId, FunctionKind, Span, Unit};
use crate::project::FunctionRef;
use crate::text::logic::Symbol;
use crate::text::{Probe, TextId, Texts};
use crate::{Project, Site};
use collections::Collection;
use frames::{Activation, Attempt, Frame, FrameId};
use sites::Hits;
use state::{Slot, State, Trails};
use symbols::Symbols;
use types::Types;
use value::Value;

/// The steps of one run. Calls are followed only during the first half. A run that needs more is
/// made again without following any, and with fewer states.
const MAX_STEPS: usize = 1_000_000;
/// How often a function is run again with what the last run found to matter.
const MAX_RUNS: usize = 5;

type States = Vec<State>;

/// An expression in some file.
type Spot = (usize, ExprId);

/// What earlier runs of a function have found to matter.
#[derive(Clone, Default, PartialEq)]
struct Plan {
    /// The calls whose results reach a site.
    wanted: FxHashSet<Spot>,
    /// The questions that are asked about texts. States that answer them differently stay apart.
    probes: Vec<Probe>,
    frugal: bool,
}

struct Machine<'m, 'p> {
    project: &'m Project<'p>,
    types: &'m mut Types<'p>,
    plan: &'m Plan,
    /// The plan for the next run.
    next_plan: Plan,
    texts: Texts,
    /// The texts that are written as one literal.
    literals: FxHashSet<TextId>,
    symbols: Symbols,
    collections: Vec<Collection>,
    trails: Trails,
    /// The names of the fields that states hold.
    names: indexmap::IndexSet<&'p str, rustc_hash::FxBuildHasher>,
    frames: Vec<Frame>,
    frame_ids: FxHashMap<(Option<FrameId>, Option<ExprId>, FunctionRef), FrameId>,
    activations: Vec<Activation>,
    attempts: Vec<Attempt>,
    /// The values of fields that no state has assigned. `None` is being worked out.
    constants: FxHashMap<(Symbol, &'p str), Option<Value>>,
    /// A number for the current call and round of a loop.
    context: u32,
    contexts: u32,
    /// The context of the innermost round, or 0.
    round: u32,
    /// While a loop's condition is tested: the first symbol of the loop.
    testing: Option<Symbol>,
    /// The first bound that a counter was compared with, and the counter's distance from it.
    bound: Option<(Symbol, i64)>,
    /// The numbers that the tests of the running loops compare, each with its bound. States in which
    /// the next round is the last stay apart from the others.
    watched: Vec<(Symbol, i64)>,
    is_watching: bool,
    /// How many loops are running.
    loops: usize,
    /// The variables that something has been added to.
    stepped: FxHashSet<Slot>,
    hits: Hits<'p>,
    steps: usize,
}

pub(crate) fn sites(project: &Project<'_>, file: usize) -> Vec<Site> {
    let mut types = Types::new();
    let mut sites = Vec::new();
    for root in project.functions_of(file) {
        let writes_page = project.is_page(root);
        if project.function(root).kind != FunctionKind::Closure
            && (project.may_hold_site(root) || writes_page)
        {
            sites.extend(sites_of(project, &mut types, root));
        }
    }
    sites.sort_by_key(|site| (site.place.start, site.place.end));
    sites
}

fn sites_of<'p>(project: &Project<'p>, types: &mut Types<'p>, root: FunctionRef) -> Vec<Site> {
    let mut plan = Plan::default();
    for run in 1.. {
        let mut machine = Machine::new(project, types, &plan);
        machine.run_root(root);
        machine.want_missing_results();
        if machine.is_exhausted() && !plan.frugal {
            plan = Plan { frugal: true, ..Plan::default() };
        } else if machine.next_plan == plan || plan.frugal || run >= MAX_RUNS {
            return machine.into_sites(root);
        } else {
            plan = machine.next_plan;
        }
    }
    Vec::new()
}

impl<'m, 'p> Machine<'m, 'p> {
    fn new(project: &'m Project<'p>, types: &'m mut Types<'p>, plan: &'m Plan) -> Self {
        Machine {
            project,
            types,
            plan,
            next_plan: plan.clone(),
            texts: Texts::new(),
            literals: FxHashSet::from_iter([Texts::EMPTY]),
            symbols: Symbols::new(),
            collections: Vec::new(),
            trails: Trails::new(),
            names: indexmap::IndexSet::default(),
            frames: Vec::new(),
            frame_ids: FxHashMap::default(),
            activations: Vec::new(),
            attempts: Vec::new(),
            constants: FxHashMap::default(),
            context: 0,
            contexts: 0,
            round: 0,
            testing: None,
            bound: None,
            watched: Vec::new(),
            is_watching: false,
            loops: 0,
            stepped: FxHashSet::default(),
            hits: Hits::default(),
            steps: 0,
        }
    }

    /// A frugal run is linear in the size of its function, so it needs no limit.
    fn is_exhausted(&self) -> bool {
        self.steps > MAX_STEPS && !self.plan.frugal
    }

    fn can_afford_calls(&self) -> bool {
        self.steps < MAX_STEPS / 2 && !self.plan.frugal
    }

    fn new_context(&mut self) -> u32 {
        self.contexts += 1;
        self.contexts
    }

    fn file(&self) -> usize {
        self.frame().function.file
    }

    fn unit(&self) -> &'p Unit {
        &self.project.units[self.file()]
    }

    fn origin_of(&self, span: Span) -> Origin {
        Origin::new(self.file() as u32, span.start..span.end)
    }

    fn origin(&self, expr: ExprId) -> Origin {
        self.origin_of(self.unit().span(expr))
    }
}
