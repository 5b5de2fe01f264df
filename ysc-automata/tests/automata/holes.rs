//! What becomes of text that nobody knows.

use ysc_automata::{Automaton, CharSet, Origin};

use crate::model::*;
use crate::strings::{Operation, random_pattern, replaced_texts};

#[test]
fn the_result_for_any_filling_is_among_the_results() {
    for_seeds(300, |rng| {
        let subject = random_automaton(rng, ANY);
        let values = Vec::from_iter(words_up_to(&subject, 6));
        for operation in Operation::each(rng) {
            let result = operation.on_automaton(&subject);
            for _ in 0..values.len().min(1) * 10 {
                let word = &values[rng.usize(..values.len())];
                let value = filled(rng, word);
                assert!(result.contains(&operation.on_text(&value)), "{operation:?} on {value}");
            }
        }
    });
}

#[test]
fn a_value_with_holes_gives_one_result_for_all_fillings() {
    for_seeds(300, |rng| {
        let [a, b, c] = [(); 3].map(|()| random_text(rng, 5));
        let subject = read(&format!("{a:?} ? {b:?} ? {c:?}"));
        for operation in Operation::each(rng) {
            assert_eq!(listed(&operation.on_automaton(&subject)).len(), 1, "{operation:?}");
        }
    });
}

#[test]
fn a_hole_on_one_branch_does_not_blur_the_others() {
    for_seeds(300, |rng| {
        let subject = random_automaton(rng, HOLES);
        let known = |word: &Word| word.iter().all(|symbol| symbol.0.is_some());
        for operation in Operation::each(rng) {
            let expected: Words = words(&subject)
                .into_iter()
                .filter(known)
                .map(|word| operation.on_word(&word))
                .collect();
            assert!(
                words(&operation.on_automaton(&subject)).is_superset(&expected),
                "{operation:?}"
            );
        }
    });
}

#[test]
fn replace_on_three_automata_covers_every_filling() {
    for_seeds(300, |rng| {
        let (subject, pattern) = (random_automaton(rng, HOLES), random_pattern(rng));
        let result = subject.replace(&pattern, &read(r#""X""#), limit()).unwrap();
        for word in words(&subject).iter().cycle().take(6) {
            for text in replaced_texts(&filled(rng, word), &pattern).iter().take(8) {
                assert!(result.contains(text), "{text}");
            }
        }
    });
}

#[test]
fn in_set_operations_a_hole_stands_for_every_text() {
    for_seeds(100, |rng| {
        let (left, right) = (random_automaton(rng, ANY), random_automaton(rng, ANY));
        let both = left.intersection(&right, limit()).unwrap();
        let outside = left.complement(Origin::default(), limit()).unwrap();
        for text in (0..30).map(|_| random_text(rng, 6)) {
            assert_eq!(both.contains(&text), left.contains(&text) && right.contains(&text));
            assert_ne!(outside.contains(&text), left.contains(&text));
        }
        assert_eq!(both.is_subset(&right, limit()), Ok(true));
        assert!(words_up_to(&left, 4).iter().take(9).all(|word| left.contains(&filled(rng, word))));
    });
}

#[test]
fn a_hole_takes_in_only_the_text_that_depends_on_it() {
    let x = read(r#""X""#);
    let commas: CharSet = ", ".chars().collect();
    let cases = [
        (read(r#""f(a, " ? ", ""#).trim_end_matches(&commas, limit()), "f(a…"),
        (read(r#""f(" ? ", ""#).strip_suffix(", ", limit()), "f(…"),
        (read(r#""f(" ?"#).strip_suffix(", ", limit()), "f(…"),
        (read(r#""a A" ?"#).strip_suffix(" AND", limit()), "a…"),
        (read(r#""ab" ? "c""#).drop_last(2, limit()), "a…"),
        (read(r#""abc" ? "d""#).substring(1..2, limit()), "b"),
        (read(r#""abc" ? "d""#).substring(1..9, limit()), "bc…"),
        (read(r#""{t} t {" ? "} {t}""#).replace_all("{t}", &x, limit()), "X t … X"),
        (read(r#""{t}" ? "{t}""#).replace_all("{t}", &x, limit()), "X…X"),
        (read(r#""{t} {" ? "}""#).replace_between_holes("{t}", &x, limit()), "X {…}"),
        (read(r#"? " a a""#).replace_first("a", &x, limit()), "… … a"),
        (read(r#""abc""#).replace(&read(r#""z" ?"#), &x, limit()), "…"),
    ];
    for (result, expected) in cases {
        assert_eq!(listed(&result.unwrap()), [expected]);
    }
}

#[test]
fn a_hole_keeps_its_origin() {
    let origin = Origin::new(3, 5..9);
    for operation in Operation::each(&mut fastrand::Rng::with_seed(1)) {
        let results = words(&operation.on_automaton(&Automaton::hole(origin)));
        assert!(results.iter().flatten().all(|symbol| symbol.0.is_some() || symbol.1 == origin));
    }
}
