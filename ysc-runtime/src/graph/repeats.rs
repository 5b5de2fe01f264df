//! Merges the states of an automaton that are entered in the same way. The values stay, but origins and the number
//! of paths do not, so the result is good only for a proof.
//!
//! Where each branch of a choice has its own copy of what came before, this undoes an exponential growth.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use ysc_automata::{Automaton, Builder, Label, StateId};

use crate::digraph::Digraph;

/// A smaller automaton is checked quickly as it is.
const LEAST_EDGES: usize = 64;

/// The merged state that an edge leaves, and its text.
type Entry<'a> = (StateId, &'a str);

/// The automaton without its repeats, if they make up half of it.
pub(crate) fn without_repeats(input: &Automaton) -> Option<Automaton> {
    if input.edge_count() < LEAST_EDGES {
        return None;
    }
    let edges = || input.states().flat_map(|state| input.edges(state));
    let ids: Vec<_> = edges().map(|edge| edge.id).collect();
    let targets: Vec<u32> = edges().map(|edge| edge.to.index() as u32).collect();
    let entering = Digraph::new(input.state_count(), targets.iter().copied().zip(0..));
    let mut missing: Vec<usize> =
        (0..entering.size() as u32).map(|state| entering.successors(state).len()).collect();

    let mut builder = Builder::new();
    let mut merged = vec![None; input.state_count()];
    // For each state, whether the builder has the edges that enter it.
    let mut is_entered = vec![false; input.state_count()];
    let mut known: FxHashMap<SmallVec<[Entry<'_>; 2]>, StateId> = FxHashMap::default();
    let mut edges_left = input.edge_count() / 2;
    // A state has its turn after all that lead to it. Those on a loop or after one have none, and stay apart.
    merged[input.start().index()] = Some(builder.start());
    let mut ready = Vec::from_iter((missing[input.start().index()] == 0).then_some(input.start()));
    while let Some(from) = ready.pop() {
        for state in input.edges(from).map(|edge| edge.to) {
            missing[state.index()] -= 1;
            if missing[state.index()] > 0 {
                continue;
            }
            ready.push(state);
            let edges = entering.successors(state.index() as u32).iter();
            let edges = edges.map(|&edge| input.edge(ids[edge as usize]));
            let entries = edges.clone().map(|edge| match edge.label {
                Label::Text(text) => Some((merged[edge.from.index()]?, text)),
                Label::Empty => Some((merged[edge.from.index()]?, "")),
                _ => None,
            });
            let Some(entries) = entries.collect::<Option<SmallVec<_>>>() else {
                merged[state.index()] = Some(builder.add_state());
                continue;
            };
            is_entered[state.index()] = true;
            merged[state.index()] = Some(match known.get(&entries) {
                Some(&twin) => twin,
                None => {
                    edges_left = edges_left.checked_sub(entries.len())?;
                    let to = builder.add_state();
                    for (edge, &(from, _)) in edges.zip(&entries) {
                        builder.add_edge(from, to, edge.label, edge.origin);
                    }
                    known.insert(entries, to);
                    to
                }
            });
        }
    }
    let merged = merged.into_iter().map(|state| state.unwrap_or_else(|| builder.add_state()));
    let merged: Vec<StateId> = merged.collect();
    for state in input.states() {
        if input.is_accepting(state) {
            builder.accept(merged[state.index()]);
        }
        for edge in input.edges(state).filter(|edge| !is_entered[edge.to.index()]) {
            edges_left = edges_left.checked_sub(1)?;
            builder.add_edge(
                merged[state.index()],
                merged[edge.to.index()],
                edge.label,
                edge.origin,
            );
        }
    }
    Some(builder.build())
}
