//! The operations on automata as sets.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use ysc_automata::{Automaton, Builder, CharSet, Label, Origin, StateId};

use crate::model::*;

const LONGEST: usize = 4;

fn short(automaton: &Automaton) -> Words {
    words_up_to(automaton, LONGEST)
}

fn short_product(left: &Words, right: &Words) -> Words {
    let fitting = |a: &Word| {
        let rest = right.iter().filter(|b| a.len() + b.len() <= LONGEST);
        rest.map(|b| [&a[..], b].concat()).collect::<Vec<_>>()
    };
    left.iter().flat_map(fitting).collect()
}

#[test]
fn a_union_has_the_values_and_origins_of_its_choices() {
    for_seeds(200, |rng| {
        let choices: Vec<_> = (0..rng.usize(..4)).map(|_| random_automaton(rng, ANY)).collect();
        let union = Automaton::union(&choices, limit()).unwrap();
        assert_eq!(short(&union), choices.iter().flat_map(short).collect());
    });
}

#[test]
fn concatenating_at_once_in_place_or_with_a_builder_gives_the_same() {
    for_seeds(200, |rng| {
        let parts = [(); 4].map(|()| random_automaton(rng, ANY));
        let expected = parts.iter().map(short).reduce(|a, b| short_product(&a, &b)).unwrap();
        assert_eq!(short(&Automaton::concat(&parts, limit()).unwrap()), expected);

        let mut appended = parts[0].clone();
        parts[1..].iter().for_each(|part| appended.append(part, limit()).unwrap());
        assert_eq!(short(&appended), expected);

        let mut builder = Builder::new();
        let end = parts.iter().fold(builder.start(), |from, part| {
            let to = builder.add_state();
            builder.add_automaton(from, to, part);
            to
        });
        builder.accept(end);
        assert_eq!(short(&builder.build()), expected);
    });
}

#[test]
fn a_join_has_a_separator_between_any_two_items() {
    for_seeds(100, |rng| {
        let [a, b, comma] = [(); 3].map(|()| random_automaton(rng, HOLES));
        let joined = Automaton::join([&a, &b], &comma, limit()).unwrap();
        assert_eq!(words(&joined), product(&product(&words(&a), &words(&comma)), &words(&b)));
    });
    assert_eq!(listed(&Automaton::join([], &read(r#"",""#), limit()).unwrap()), [""]);
}

#[test]
fn a_repetition_has_each_allowed_number_of_items() {
    for_seeds(200, |rng| {
        let item = random_automaton(rng, ANY);
        let comma = Automaton::text([",", ""][rng.usize(..2)], Origin::default());
        let (least, most) = (rng.usize(..3), rng.usize(..4));
        let mut lists = vec![Words::from([Vec::new()]), short(&item)];
        let more = short_product(&short(&comma), &short(&item));
        (1..=LONGEST).for_each(|count| lists.push(short_product(&lists[count], &more)));
        let from_least_to =
            |most| lists.iter().take(most + 1).skip(least).flatten().cloned().collect();

        let bounded = item.repeat_joined(&comma, least..=most, limit()).unwrap();
        assert_eq!(short(&bounded), from_least_to(most));
        let endless = match comma.contains(",") {
            true => item.repeat_joined(&comma, least.., limit()),
            false => item.repeat(least.., limit()),
        };
        assert_eq!(short(&endless.unwrap()), from_least_to(LONGEST + 1));
    });
}

#[test]
fn trimming_keeps_values_and_origins_and_only_useful_states() {
    for_seeds(200, |rng| {
        let automaton = random_automaton(rng, ANY);
        let trimmed = automaton.trim();
        assert_eq!(short(&trimmed), short(&automaton));
        assert!(trimmed.states().skip(1).all(|state| !starting_at(&trimmed, state).is_empty()));
    });
}

fn starting_at(automaton: &Automaton, start: StateId) -> Automaton {
    let mut builder = Builder::new();
    let states: Vec<_> = automaton.states().map(|_| builder.add_state()).collect();
    builder.add_edge(builder.start(), states[start.index()], Label::Empty, Origin::default());
    for state in automaton.states() {
        if automaton.is_accepting(state) {
            builder.accept(states[state.index()]);
        }
        for edge in automaton.edges(state) {
            // A character that no test uses keeps holes apart from text.
            let label = if edge.label == Label::Hole { Label::Text("…") } else { edge.label };
            builder.add_edge(states[state.index()], states[edge.to.index()], label, edge.origin);
        }
    }
    builder.build()
}

/// Checks that `result` is deterministic, and has the values of `automaton` with real origins.
fn assert_deterministic_form(result: &Automaton, automaton: &Automaton) {
    assert_eq!(texts(&short(result)), texts(&short(automaton)));
    let edges = automaton.states().flat_map(|state| automaton.edges(state));
    let symbols: BTreeSet<_> =
        edges.flat_map(|edge| readings(edge.label, edge.origin)).flatten().collect();
    assert!(short(result).iter().flatten().all(|symbol| symbols.contains(symbol)));
    for state in result.states() {
        let starts = result.edges(state).flat_map(|edge| readings(edge.label, edge.origin));
        let starts: Vec<_> = starts.map(|word| word[0].0).collect();
        assert_eq!(starts.iter().collect::<BTreeSet<_>>().len(), starts.len());
    }
}

#[test]
fn determinisation_keeps_the_values_and_leaves_one_way_on() {
    for_seeds(500, |rng| {
        let automaton = random_automaton(rng, ANY);
        assert_deterministic_form(&automaton.determinize(limit()).unwrap(), &automaton);
    });
}

#[test]
fn minimisation_leaves_no_two_states_alike() {
    for_seeds(300, |rng| {
        let automaton = random_automaton(rng, ANY);
        let minimal = automaton.minimize(limit()).unwrap();
        assert_deterministic_form(&minimal, &automaton);
        let futures: Vec<_> =
            minimal.states().take(8).map(|state| starting_at(&minimal, state)).collect();
        for (index, a) in futures.iter().enumerate() {
            for b in &futures[..index] {
                assert!(!a.is_subset(b, limit()).unwrap() || !b.is_subset(a, limit()).unwrap());
            }
        }
    });
}

/// How many paths each short value has. There must be no cycle of empty edges.
fn path_counts(automaton: &Automaton) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    let mut pending = vec![(automaton.start(), Word::new())];
    while let Some((state, word)) = pending.pop() {
        if automaton.is_accepting(state) {
            *counts.entry(text(&word)).or_default() += 1;
        }
        for edge in automaton.edges(state) {
            let longer = readings(edge.label, edge.origin)
                .into_iter()
                .map(|more| [word.clone(), more].concat());
            pending.extend(longer.filter(|word| word.len() <= LONGEST).map(|word| (edge.to, word)));
        }
    }
    counts
}

#[test]
fn an_unambiguous_automaton_keeps_one_real_path_of_each_value() {
    for_seeds(1000, |rng| {
        let automaton = random_automaton(rng, ANY);
        let result = automaton.unambiguous(limit()).unwrap();
        assert!(short(&result).is_subset(&short(&automaton)));
        let once = texts(&short(&automaton)).into_iter().map(|text| (text, 1));
        assert_eq!(path_counts(&result.trim()), once.collect());
    });
}

#[test]
fn an_automaton_that_is_unambiguous_is_not_copied() {
    let automaton = read(r#"{"insert", "inside", "ins" ?} ("a")*"#);
    assert!(matches!(automaton.unambiguous(limit()), Ok(Cow::Borrowed(_))));
}

#[test]
fn an_intersection_has_the_common_values_with_the_left_origins() {
    for_seeds(1000, |rng| {
        let (left, right) = (random_automaton(rng, LOOPS), random_automaton(rng, LOOPS));
        let wanted = texts(&short(&right));
        let expected = short(&left).into_iter().filter(|word| wanted.contains(&text(word)));
        assert_eq!(short(&left.intersection(&right, limit()).unwrap()), expected.collect());
    });
}

#[test]
fn membership_and_complement_agree_with_the_listed_values() {
    for_seeds(100, |rng| {
        let automaton = random_automaton(rng, LOOPS);
        let origin = Origin::new(7, 1..3);
        let others = words_up_to(&automaton.complement(origin, limit()).unwrap(), 3);
        assert!(others.iter().flatten().all(|symbol| symbol.1 == origin));
        let (values, others) = (texts(&short(&automaton)), texts(&others));
        for text in all_texts(3) {
            assert_eq!(automaton.contains(&text), values.contains(&text));
            assert_ne!(others.contains(&text), values.contains(&text));
        }
    });
}

#[test]
fn inclusion_and_emptiness_agree_with_the_listed_values() {
    for_seeds(500, |rng| {
        let (left, right) = (random_automaton(rng, FINITE), random_automaton(rng, LOOPS));
        let expected = words(&left).iter().all(|word| right.contains(&text(word)));
        assert_eq!(left.is_subset(&right, limit()), Ok(expected));
        assert_eq!(left.is_empty(), words(&left).is_empty());
        let both = Automaton::union([&left, &right], limit()).unwrap();
        assert_eq!(right.is_subset(&both, limit()), Ok(true));
    });
}

#[test]
fn values_come_shortest_first_once_each_and_with_real_origins() {
    for_seeds(500, |rng| {
        let automaton = random_automaton(rng, ANY);
        let expected = short(&automaton);
        let values = automaton.values().map(|value| value.symbols().collect::<Word>());
        let values: Vec<_> = values.take_while(|word| word.len() <= LONGEST).collect();
        assert!(values.is_sorted_by_key(Vec::len));
        assert!(values.iter().all(|word| expected.contains(word)));
        assert_eq!(values.len(), texts(&expected).len());
        assert_eq!(texts(&values.into_iter().collect()), texts(&expected));
    });
}

#[test]
fn the_shortest_value_is_a_value_and_none_is_shorter() {
    for_seeds(500, |rng| {
        let automaton = random_automaton(rng, ANY);
        let Some(value) = automaton.shortest_value() else { return assert!(automaton.is_empty()) };
        let word: Word = value.symbols().collect();
        let as_short = words_up_to(&automaton, word.len());
        assert!(as_short.contains(&word) && as_short.iter().all(|other| other.len() == word.len()));
        assert_eq!(value.text().is_none(), value.to_string().contains('…'));
    });
}

#[test]
fn sets_of_characters_step_over_the_surrogates() {
    let low = CharSet::new(['\0'..='\u{d7ff}']);
    assert_eq!(low.complement(), CharSet::new(['\u{e000}'..=char::MAX]));
    assert!(low.intersection(&low.complement()).is_empty());
    assert!(CharSet::all().complement().is_empty());
    assert_eq!(CharSet::default().complement(), CharSet::all());
    assert_eq!(listed(&read(r"[\u{d7ff}-\u{e000}]")), ["\u{d7ff}", "\u{e000}"]);
}
