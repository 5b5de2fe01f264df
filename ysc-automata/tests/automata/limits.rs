//! Work follows the size of the automata, and blow-up ends in an error.

use ysc_automata::{Automaton, CharSet, Origin, SizeLimit};

use crate::model::*;

#[test]
fn exponential_work_ends_in_an_error_that_names_the_limit() {
    let hard = read(&format!(r#"([ab])* "a" {}"#, "[ab]".repeat(40)));
    let small = SizeLimit::steps(50_000);
    let errors = [
        hard.determinize(small).err(),
        hard.unambiguous(small).err(),
        hard.minimize(small).err(),
        hard.complement(Origin::default(), small).err(),
        hard.is_subset(&hard, small).err(),
        hard.replace(&hard, &hard, small).err(),
        hard.repeat(usize::MAX.., small).err(),
        hard.substring(usize::MAX.., small).err(),
        hard.drop_last(usize::MAX, small).err(),
    ];
    assert!(errors.iter().all(|error| error.is_some_and(|error| error.limit() == 50_000)));
    let error = hard.determinize(limit()).unwrap_err();
    let steps = 2_000_000 + 16 * hard.size();
    assert_eq!(
        error.to_string(),
        format!("determinisation exceeds the size limit of {steps} steps")
    );
}

#[test]
fn a_string_that_keeps_doubling_ends_at_the_limit_and_is_left_whole() {
    let mut text = Automaton::text(&"a".repeat(1000), Origin::default());
    let doublings = (0..64).take_while(|_| text.append(&text.clone(), limit()).is_ok()).count();
    assert_eq!(doublings, 14);
    assert_eq!(text.edge_count(), 1 << 14);
}

/// If appending copied what is there, this would move 100 GB.
#[test]
fn appending_piece_by_piece_is_linear() {
    let piece = read(r#"{" AND a = 1", }"#);
    let mut query = read(r#""WHERE 1""#);
    (0..50_000).for_each(|_| query.append(&piece, limit()).unwrap());
    assert_eq!((query.state_count(), query.edge_count()), (50_002, 100_001));
}

#[test]
fn two_hundred_optional_clauses_cost_little() {
    let clauses: String =
        (0..200).map(|index| format!(r#"{{"c{index} = " ? " AND ", }}"#)).collect();
    let query = read(&format!(r#""WHERE " {clauses}"#));
    let tight = SizeLimit::steps(40 * query.size());
    let results = [
        query.strip_suffix(" AND ", tight),
        query.trim_matches(&CharSet::new([' '..=' ']), tight),
        query.drop_last(5, tight),
        query.substring(6.., tight),
        query.replace_all("AND", &read(r#""OR""#), tight),
        query.to_lowercase(tight),
    ];
    assert!(results.into_iter().all(|result| result.unwrap().size() < 4 * query.size()));
    assert_eq!(query.values().take(1000).count(), 1000);
}

#[test]
fn a_long_run_costs_a_few_steps_a_character() {
    let text = Automaton::text(&"SELECT a, b FROM t; ".repeat(5000), Origin::new(0, 0..100_000));
    let tight = SizeLimit::steps(5 * text.size());
    assert_eq!(text.replace_all("{table}", &read("?"), tight).unwrap().edge_count(), 1);
    assert_eq!(text.intersection(&text, tight).unwrap().edge_count(), 1);
    let suffix = "SELECT a, b FROM t; ".repeat(100);
    let stripped = text.strip_suffix(&suffix, SizeLimit::steps(8 * text.size())).unwrap();
    assert_eq!(stripped.shortest_value().unwrap().symbols().len(), 98_000);
    let twice = Automaton::union([&text, &text], limit()).unwrap();
    assert_eq!(twice.unambiguous(tight).unwrap().edge_count(), 1);
}
