//! What holds for the tables of every grammar.

use std::collections::{BTreeMap, BTreeSet};

use ysc_runtime::tables::{END, Grammar, Item, Parser, Symbol};
use ysc_tablegen::{Conflict, ConflictCounts, ConflictKind, Evidence, Options, generate};

use crate::canonical::Canonical;
use crate::support::{self, random_grammar, random_options, set, transitions};

/// Random grammars, and some with a conflict from merging, which chance seldom makes.
fn grammars(count: u64) -> impl Iterator<Item = (String, Grammar)> {
    let merged = [
        "s: A e C | A f D | B f C | B e D; e: E; f: E",
        "s: A e C | A f D | B f C | B e D | G G G e C | G G G f C; e: E; f: E",
        "s: A e C | A f D | B f C | B e D; e: E x; f: E y; x: ; y: ",
    ];
    let random = (0..count).map(|seed| random_grammar(&mut fastrand::Rng::with_seed(seed)));
    merged.map(|text| (text.to_owned(), support::grammar(text))).into_iter().chain(random)
}

fn with_precedence(count: u64) -> impl Iterator<Item = (String, Grammar, Parser)> {
    grammars(count).zip(0..).map(|((text, grammar), seed)| {
        let options = random_options(&mut fastrand::Rng::with_seed(!seed), &grammar);
        let parser = generate(&grammar, &options).unwrap().into_parser();
        (format!("{text}{options:?}"), grammar, parser)
    })
}

fn tokens(grammar: &Grammar) -> std::ops::Range<Symbol> {
    0..grammar.tokens.len() as Symbol
}

/// The reductions of a state on a token, full or not.
fn reduced(parser: &Parser, state: u32, token: Symbol) -> BTreeSet<Item> {
    let reductions = parser.states[state as usize].reductions.iter();
    reductions.filter(|r| set(parser, r.lookaheads).contains(&token)).map(|r| r.item).collect()
}

fn fully_reduced(grammar: &Grammar, parser: &Parser, state: u32, token: Symbol) -> BTreeSet<u32> {
    let is_full = |item: &Item| {
        grammar.productions[item.production as usize].symbols.len() == item.dot as usize
    };
    reduced(parser, state, token).into_iter().filter(is_full).map(|item| item.production).collect()
}

/// For each canonical state, the state of `parser` that the same symbols lead to.
fn merge(canonical: &Canonical, grammar: &Grammar, parser: &Parser) -> Vec<u32> {
    let mut merged: BTreeMap<usize, u32> = (0..grammar.starts.len()).zip(0..).collect();
    for (id, state) in canonical.states.iter().enumerate() {
        let ours = transitions(parser, merged[&id]);
        assert!(ours.keys().eq(state.transitions.keys()));
        for (symbol, &target) in &state.transitions {
            assert_eq!(*merged.entry(target).or_insert(ours[symbol]), ours[symbol]);
        }
    }
    merged.into_values().collect()
}

#[test]
fn the_tables_are_canonical_lr1_merged_by_core() {
    for (text, grammar) in grammars(1500) {
        let generated = generate(&grammar, &Options::default()).unwrap();
        let (parser, canonical) = (generated.parser(), Canonical::new(&grammar));
        let merged = merge(&canonical, &grammar, parser);
        let cores: BTreeSet<_> = (0..merged.len()).map(|id| canonical.core(id)).collect();
        assert_eq!(parser.states.len(), cores.len(), "{text}");

        let mut counts = ConflictCounts::default();
        for (state, ours) in (0..).zip(&parser.states) {
            let parts: Vec<usize> = (0..merged.len()).filter(|&id| merged[id] == state).collect();
            let core = canonical.core(parts[0]).into_iter();
            let kernel: Vec<_> =
                core.filter(|&item| item.dot > 0 && !canonical.is_goal(item)).collect();
            assert_eq!(ours.kernel, kernel, "{text}");
            assert_eq!(ours.accepts, canonical.states[parts[0]].accepts, "{text}");
            for token in tokens(&grammar) {
                let expected: BTreeSet<u32> =
                    parts.iter().flat_map(|&id| canonical.reductions(id, token)).collect();
                assert_eq!(fully_reduced(&grammar, parser, state, token), expected, "{text}");
                counts.reduce_reduce += expected.len().saturating_sub(1);
                counts.shift_reduce +=
                    usize::from(!expected.is_empty() && canonical.shifts(parts[0], token));
            }
        }
        assert_eq!(generated.conflict_counts(), counts, "{text}");
        assert!(!parser.pruned);
    }
}

/// Whether full reductions on `token`, nested at most `depth` deep, derive the rest of `item` as empty and reduce it.
fn completes(
    g: &Grammar,
    parser: &Parser,
    state: u32,
    item: Item,
    token: Symbol,
    depth: usize,
) -> bool {
    let Some(&next) = g.productions[item.production as usize].symbols.get(item.dot as usize) else {
        return reduced(parser, state, token).contains(&item);
    };
    let mut inner = (0..).zip(&g.productions).filter(|(_, p)| g.rule_symbol(p.rule) == next);
    let moved = Item { dot: item.dot + 1, ..item };
    depth > 0
        && inner.any(|(production, _)| {
            completes(g, parser, state, Item { production, dot: 0 }, token, depth - 1)
        })
        && completes(g, parser, transitions(parser, state)[&next], moved, token, depth)
}

#[test]
fn a_right_nulled_reduction_applies_exactly_where_full_reductions_do_its_work() {
    for (text, grammar, parser) in with_precedence(500) {
        for (id, state) in (0..).zip(&parser.states) {
            let gotos = transitions(&parser, id);
            let closure = (0..).zip(&grammar.productions).filter_map(|(production, p)| {
                gotos
                    .contains_key(&grammar.rule_symbol(p.rule))
                    .then_some(Item { production, dot: 0 })
            });
            let items: Vec<Item> = closure.chain(state.kernel.iter().copied()).collect();
            for token in tokens(&grammar) {
                let expected = items.iter().copied().filter(|&item| {
                    completes(&grammar, &parser, id, item, token, grammar.rules.len() + 1)
                });
                assert_eq!(reduced(&parser, id, token), expected.collect(), "{text}");
            }
        }
    }
}

#[test]
fn no_run_of_direct_reductions_is_endless() {
    for (text, grammar, parser) in with_precedence(1500) {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..20 {
            let (mut stack, token) = (vec![0], rng.u32(tokens(&grammar)));
            for _ in 0..rng.usize(..6) {
                stack
                    .extend(rng.choice(transitions(&parser, stack[stack.len() - 1]).into_values()));
            }
            for step in 0.. {
                assert!(step < 500, "{text}");
                let reductions = parser.states[stack[stack.len() - 1] as usize].reductions.iter();
                let direct =
                    reductions.filter(|r| r.direct && set(&parser, r.lookaheads).contains(&token));
                let Some(item) = rng.choice(direct.map(|r| r.item).collect::<Vec<_>>()) else {
                    break;
                };
                let production = &grammar.productions[item.production as usize];
                assert_eq!(item.dot as usize, production.symbols.len(), "{text}");
                stack.truncate(stack.len() - production.symbols.len());
                let gotos = transitions(&parser, stack[stack.len() - 1]);
                stack.push(gotos[&grammar.rule_symbol(production.rule)]);
            }
        }
    }
}

#[test]
fn tables_are_deterministic_exactly_if_no_choice_is_left() {
    for (text, grammar, parser) in with_precedence(1500) {
        let is_plain = (0..).zip(&parser.states).all(|(id, state)| {
            tokens(&grammar).all(|token| {
                let shifts =
                    transitions(&parser, id).contains_key(&token) || token == END && state.accepts;
                let full = fully_reduced(&grammar, &parser, id, token);
                let is_direct = |&production: &u32| {
                    state.reductions.iter().any(|r| r.direct && r.item.production == production)
                };
                usize::from(shifts) + full.len() <= 1 && full.iter().all(is_direct)
            })
        });
        assert_eq!(parser.deterministic, is_plain, "{text}");
    }
}

#[test]
fn every_state_is_reachable_and_a_usual_target_is_a_commonest_one() {
    for (text, grammar, parser) in with_precedence(1500) {
        let mut reached: Vec<u32> = (0..grammar.starts.len() as u32).collect();
        let mut entries: BTreeMap<(Symbol, u32), usize> = BTreeMap::new();
        for index in 0..parser.states.len() {
            for (symbol, target) in transitions(&parser, reached[index]) {
                *entries.entry((symbol, target)).or_default() += 1;
                if !reached.contains(&target) {
                    reached.push(target);
                }
            }
        }
        for (&(symbol, _), count) in &entries {
            assert!(entries[&(symbol, parser.usual_targets[symbol as usize])] >= *count, "{text}");
        }
        assert!(parser.states.iter().all(|state| state.transitions.is_sorted()), "{text}");
    }
}

#[test]
fn a_nullable_rule_keeps_all_of_its_empty_derivations_or_has_just_one() {
    for (text, grammar, parser) in with_precedence(1500) {
        let canonical = Canonical::new(&grammar);
        for (state, token) in
            (0..parser.states.len() as u32).flat_map(|s| tokens(&grammar).map(move |t| (s, t)))
        {
            let empty = reduced(&parser, state, token).into_iter().filter(|item| item.dot == 0);
            let empty: Vec<u32> = empty.map(|item| item.production).collect();
            // Merged lookaheads can let a rule be empty before a token that cannot follow it here.
            for &production in &empty {
                let rule = grammar.productions[production as usize].rule;
                let after = transitions(&parser, state)[&grammar.rule_symbol(rule)];
                if !transitions(&parser, after).contains_key(&token) {
                    continue;
                }
                for (sibling, p) in (0..).zip(&grammar.productions) {
                    if p.rule == rule && canonical.is_nullable(&p.symbols) {
                        assert!(empty.contains(&sibling), "{text}");
                    }
                }
            }
        }
    }
}

#[test]
fn an_example_is_a_shortest_prefix_after_which_canonical_lr1_has_the_conflict_too() {
    let mut merged_only = 0;
    for (text, grammar) in grammars(1000) {
        let generated = generate(&grammar, &Options::default()).unwrap();
        let (parser, canonical) = (generated.parser(), Canonical::new(&grammar));
        let (merged, distances) = (merge(&canonical, &grammar, parser), canonical.distances());
        let arises = |conflict: &Conflict, state: usize, token: Symbol| {
            let exact = canonical.reductions(state, token);
            match conflict.kind {
                ConflictKind::ShiftReduce => {
                    canonical.shifts(state, token) && exact.contains(&conflict.reductions[0])
                }
                ConflictKind::ReduceReduce => {
                    let ours = fully_reduced(&grammar, parser, merged[state], token);
                    exact.len() > 1 && ours.iter().eq(&conflict.reductions)
                }
            }
        };
        let conflicts = generated.conflicts();
        assert_eq!(conflicts.is_empty(), generated.conflict_counts().is_empty(), "{text}");
        for conflict in &conflicts {
            let example = &conflict.example;
            let states =
                (0..merged.len()).filter(|&s| tokens(&grammar).any(|t| arises(conflict, s, t)));
            let Some(shortest) = states.map(|state| distances[state]).min() else {
                assert_eq!(example.evidence, Evidence::Merged, "{text}");
                merged_only += 1;
                continue;
            };
            assert_eq!(
                (example.evidence, example.prefix.len()),
                (Evidence::Exact, shortest),
                "{text}"
            );
            let start = grammar.starts.iter().position(|&rule| rule == example.start).unwrap();
            let state = example
                .stack
                .iter()
                .fold(start, |s, symbol| canonical.states[s].transitions[symbol]);
            assert!(arises(conflict, state, example.lookahead), "{text}");
        }
    }
    assert!(merged_only >= 2);
}
