//! Each string operation against the same operation on one value at a time.

use fastrand::Rng;
use ysc_automata::{Automaton, CharSet, Origin};

use crate::model::*;

/// An operation with its arguments.
#[derive(Debug)]
pub enum Operation {
    TrimStart(CharSet),
    TrimEnd(CharSet),
    Trim(CharSet),
    StripPrefix(String),
    StripSuffix(String),
    DropLast(usize),
    From(usize),
    Between(usize, usize),
    Upper,
    Lower,
    ReplaceAll(String, String),
    ReplaceFirst(String, String),
}

const REPLACEMENT: Origin = Origin { source: 1, start: 10, end: 30 };

impl Operation {
    pub fn each(rng: &mut Rng) -> [Operation; 12] {
        [
            Operation::TrimStart(random_set(rng)),
            Operation::TrimEnd(random_set(rng)),
            Operation::Trim(random_set(rng)),
            Operation::StripPrefix(random_text(rng, 4)),
            Operation::StripSuffix(random_text(rng, 4)),
            Operation::DropLast(rng.usize(..6)),
            Operation::From(rng.usize(..6)),
            Operation::Between(rng.usize(..4), rng.usize(..8)),
            Operation::Upper,
            Operation::Lower,
            Operation::ReplaceAll(random_text(rng, 4), random_text(rng, 2).to_uppercase()),
            Operation::ReplaceFirst(random_text(rng, 3), random_text(rng, 2)),
        ]
    }

    pub fn on_automaton(&self, subject: &Automaton) -> Automaton {
        let literal = |text| Automaton::text(text, REPLACEMENT);
        match self {
            Operation::TrimStart(set) => subject.trim_start_matches(set, limit()),
            Operation::TrimEnd(set) => subject.trim_end_matches(set, limit()),
            Operation::Trim(set) => subject.trim_matches(set, limit()),
            Operation::StripPrefix(prefix) => subject.strip_prefix(prefix, limit()),
            Operation::StripSuffix(suffix) => subject.strip_suffix(suffix, limit()),
            Operation::DropLast(count) => subject.drop_last(*count, limit()),
            Operation::From(start) => subject.substring(start.., limit()),
            Operation::Between(start, end) => subject.substring(start..end, limit()),
            Operation::Upper => subject.to_uppercase(limit()),
            Operation::Lower => subject.to_uppercase(limit()).unwrap().to_lowercase(limit()),
            Operation::ReplaceAll(from, to) => subject.replace_all(from, &literal(to), limit()),
            Operation::ReplaceFirst(from, to) => subject.replace_first(from, &literal(to), limit()),
        }
        .unwrap()
    }

    pub fn on_text(&self, subject: &str) -> String {
        text(&self.on_word(&subject.chars().map(|c| (Some(c), Origin::default())).collect()))
    }

    /// Lets the standard library find the places in the text, and takes the symbols from there.
    pub fn on_word(&self, word: &Word) -> Word {
        let whole = text(word);
        let index = |byte: usize| whole[..byte].chars().count();
        let head = |kept: &str| word[..index(kept.len())].to_vec();
        let tail = |kept: &str| word[index(whole.len() - kept.len())..].to_vec();
        let mapped = |map: fn(String) -> String| -> Word {
            let images = word.iter().map(|&(c, origin)| (map(c.unwrap().into()), origin));
            images.flat_map(|(image, origin)| symbols(&image, origin)).collect()
        };
        let replaced = |from: &str, to: &str, count: usize| {
            let (mut result, mut done) = (Word::new(), 0);
            for (at, _) in whole.match_indices(from).take(count) {
                result
                    .extend(word[done..index(at)].iter().copied().chain(symbols(to, REPLACEMENT)));
                done = index(at + from.len());
            }
            result.extend(&word[done..]);
            assert_eq!(text(&result), whole.replacen(from, to, count));
            result
        };
        match self {
            Operation::TrimStart(set) => tail(whole.trim_start_matches(|c| set.contains(c))),
            Operation::TrimEnd(set) => head(whole.trim_end_matches(|c| set.contains(c))),
            Operation::Trim(set) => Operation::TrimEnd(set.clone())
                .on_word(&Operation::TrimStart(set.clone()).on_word(word)),
            Operation::StripPrefix(prefix) => tail(whole.strip_prefix(prefix).unwrap_or(&whole)),
            Operation::StripSuffix(suffix) => head(whole.strip_suffix(suffix).unwrap_or(&whole)),
            Operation::DropLast(count) => word[..word.len().saturating_sub(*count)].to_vec(),
            Operation::From(start) => word.iter().skip(*start).copied().collect(),
            Operation::Between(start, end) => {
                word.iter().take(*end).skip(*start).copied().collect()
            }
            Operation::Upper => mapped(|c| c.to_uppercase()),
            Operation::Lower => mapped(|c| c.to_uppercase().to_lowercase()),
            Operation::ReplaceAll(from, to) => replaced(from, to, usize::MAX),
            Operation::ReplaceFirst(from, to) => replaced(from, to, 1),
        }
    }
}

fn symbols(text: &str, origin: Origin) -> Word {
    text.chars().map(|c| (Some(c), origin)).collect()
}

#[test]
fn each_operation_gives_exactly_the_results_of_the_values_with_their_origins() {
    for_seeds(500, |rng| {
        let subject = random_automaton(rng, FINITE);
        for operation in Operation::each(rng) {
            let expected: Words =
                words(&subject).iter().map(|word| operation.on_word(word)).collect();
            assert_eq!(words(&operation.on_automaton(&subject)), expected, "{operation:?}");
        }
    });
}

#[test]
fn each_operation_follows_loops_and_adds_no_result() {
    for_seeds(100, |rng| {
        let [before, body, after] = [3, 2, 3].map(|longest| random_text(rng, longest));
        let subject = read(&format!("{before:?} ({body:?})* {after:?}"));
        let values = words_up_to(&subject, 40);
        for operation in Operation::each(rng) {
            let result = operation.on_automaton(&subject);
            let expected = values.iter().map(|word| operation.on_word(word));
            let expected: Words = expected.filter(|word| word.len() <= 6).collect();
            assert_eq!(words_up_to(&result, 6), expected, "{operation:?}");
        }
    });
}

/// Every way to cut `word` into matches and stretches that hold none, with the matches replaced.
fn replacements(word: &[Symbol], patterns: &[String], replacement: &Words) -> Words {
    let is_clean = |part: &[Symbol]| !patterns.iter().any(|pattern| text(part).contains(pattern));
    let mut results: Words = is_clean(word).then(|| word.to_vec()).into_iter().collect();
    for start in (0..word.len()).filter(|&start| is_clean(&word[..start])) {
        for pattern in patterns.iter().filter(|&pattern| text(&word[start..]).starts_with(pattern))
        {
            let rest =
                replacements(&word[start + pattern.chars().count()..], patterns, replacement);
            results.extend(product(&product(&[word[..start].to_vec()].into(), replacement), &rest));
        }
    }
    results
}

pub fn replaced_texts(subject: &str, pattern: &Automaton) -> Vec<String> {
    let patterns = Vec::from_iter(texts(&words_up_to(pattern, subject.chars().count())));
    let replacement = [symbols("X", REPLACEMENT)].into();
    Vec::from_iter(texts(&replacements(&symbols(subject, REPLACEMENT), &patterns, &replacement)))
}

/// A pattern that has values, and not the empty one.
pub fn random_pattern(rng: &mut Rng) -> Automaton {
    let [a, b, c] = [2, 2, 1].map(|longest| random_text(rng, longest));
    read(&format!(r#"{{"a" {a:?}, {b:?} [bé] ({c:?})*}}"#))
}

#[test]
fn replace_on_three_automata_takes_every_way_to_choose_the_matches() {
    for_seeds(300, |rng| {
        let (subject, pattern) = (random_automaton(rng, FINITE), random_pattern(rng));
        let replacement = read([r#""X""#, r#"{"", "Xa"}"#, "?"][rng.usize(..3)]);
        let patterns = Vec::from_iter(texts(&words_up_to(&pattern, 12)));
        let inserted = words(&replacement);
        let expected: Words = words(&subject)
            .iter()
            .flat_map(|word| replacements(word, &patterns, &inserted))
            .collect();
        assert_eq!(words(&subject.replace(&pattern, &replacement, limit()).unwrap()), expected);
    });
}

#[test]
fn changing_case_covers_all_of_unicode() {
    let any = Automaton::one_of(&CharSet::all(), Origin::default());
    let upper = any.to_uppercase(limit()).unwrap();
    assert!(["A", "SS", "𐐀", "中", "\u{10ffff}"].iter().all(|text| upper.contains(text)));
    assert!(!["a", "ß", "𐐨"].iter().any(|text| upper.contains(text)));
    assert!(('\u{20000}'..=char::MAX).all(|c| !c.is_lowercase() && !c.is_uppercase()));
    assert_eq!(listed(&read(r#""İΣ""#).to_lowercase(limit()).unwrap()), ["i̇σ"]);
}

#[test]
fn text_that_an_operation_leaves_alone_stays_one_run() {
    let subject = read(r#""  SELECT a, b FROM tables  ""#);
    let results = [
        subject.trim_matches(&CharSet::new([' '..=' ']), limit()),
        subject.strip_suffix("s  ", limit()),
        subject.replace_all("tablet", &read("?"), limit()),
        subject.drop_last(3, limit()),
        subject.minimize(limit()),
    ];
    for result in results {
        let result = result.unwrap();
        let edges = result.states().flat_map(|state| result.edges(state));
        assert_eq!(edges.filter(|edge| edge.label != ysc_automata::Label::Empty).count(), 1);
    }
}
