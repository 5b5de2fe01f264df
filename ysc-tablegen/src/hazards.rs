//! The reductions that need care: those that can run for ever, and those that precedence must leave alone.

use crate::graph::Graph;
use crate::items::{ItemId, Items};
use crate::lr0::{Lr0, StateId};

pub(crate) struct Hazards {
    /// For each production, whether it is a step of some derivation `A =>+ A`.
    cyclic: Vec<bool>,
    /// For each state, whether gotos over nullable rules lead from it back to it.
    on_empty_loop: Vec<bool>,
    /// For each production, whether it is part of an empty derivation of a rule that has several.
    protected: Vec<bool>,
}

impl Hazards {
    pub(crate) fn new(items: &Items, lr0: &Lr0) -> Hazards {
        Hazards {
            cyclic: cyclic_productions(items),
            on_empty_loop: states_on_empty_loops(items, lr0),
            protected: protected_productions(items),
        }
    }

    /// Whether the full reduction of `item` in `state` could be part of an endless run of reductions.
    ///
    /// Such a run either comes back to one stack, and so derives a rule from itself, or piles up rules that derive
    /// nothing, and so goes round a loop of gotos, leaving each state of it by an empty reduction.
    pub(crate) fn is_endless(&self, items: &Items, state: StateId, item: ItemId) -> bool {
        let item = items.get(item).item;
        self.cyclic[item.production as usize] || item.dot == 0 && self.on_empty_loop[state as usize]
    }

    /// Whether the production must keep its reductions. The parser has one forest of empty derivations for each
    /// rule, whatever the state and the lookahead, so it could not follow a choice among them.
    pub(crate) fn is_protected(&self, production: u32) -> bool {
        self.protected[production as usize]
    }

    pub(crate) fn is_cyclic(&self, production: u32) -> bool {
        self.cyclic[production as usize]
    }
}

fn cyclic_productions(items: &Items) -> Vec<bool> {
    let grammar = items.grammar;
    // From a rule to each rule that one of its productions can shrink to; and that production.
    let (mut edges, mut productions) = (Vec::new(), Vec::new());
    for rule in 0..grammar.rules.len() as u32 {
        for &start in items.initial.successors(rule) {
            let mut item = start;
            while let Some(inner) = items.next_rule(item) {
                item += 1;
                if items.get(item).rest_is_nullable {
                    edges.push((rule, inner));
                    productions.push(items.get(item).item.production);
                }
                if !items.nullable[grammar.rule_symbol(inner) as usize] {
                    break;
                }
            }
        }
    }
    let component = Graph::new(grammar.rules.len(), &edges).components().of;
    let mut cyclic = vec![false; grammar.productions.len()];
    for ((outer, inner), production) in edges.into_iter().zip(productions) {
        cyclic[production as usize] |= component[outer as usize] == component[inner as usize];
    }
    cyclic
}

fn states_on_empty_loops(items: &Items, lr0: &Lr0) -> Vec<bool> {
    let mut edges = Vec::new();
    for state in 0..lr0.states.len() as StateId {
        for &item in &lr0.closure(state).nullable {
            if let Some(rule) = items.get(item).rule {
                edges.push((state, lr0.target(state, items.grammar.rule_symbol(rule))));
            }
        }
    }
    let component = Graph::new(lr0.states.len(), &edges).components().of;
    let mut on_loop = vec![false; lr0.states.len()];
    for (from, to) in edges {
        on_loop[from as usize] |= component[from as usize] == component[to as usize];
    }
    on_loop
}

fn protected_productions(items: &Items) -> Vec<bool> {
    let grammar = items.grammar;
    let is_nullable: Vec<bool> = (grammar.productions.iter())
        .map(|production| production.symbols.iter().all(|&symbol| items.nullable[symbol as usize]))
        .collect();
    let mut nullable_productions = vec![0; grammar.rules.len()];
    let (mut down, mut up) = (Vec::new(), Vec::new());
    for (production, _) in grammar.productions.iter().zip(&is_nullable).filter(|pair| *pair.1) {
        nullable_productions[production.rule as usize] += 1;
        for inner in production.symbols.iter().filter_map(|&symbol| grammar.as_rule(symbol)) {
            down.push((production.rule, inner));
            up.push((inner, production.rule));
        }
    }
    let mut marked: Vec<bool> = nullable_productions.iter().map(|&count| count > 1).collect();
    Graph::new(grammar.rules.len(), &up).spread(&mut marked);
    Graph::new(grammar.rules.len(), &down).spread(&mut marked);
    (grammar.productions.iter().zip(is_nullable))
        .map(|(production, is_nullable)| is_nullable && marked[production.rule as usize])
        .collect()
}
