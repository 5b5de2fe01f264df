//! Lowering keeps the number of trees, as judged by counting on the EBNF itself.

use fastrand::Rng;

use crate::support::{rules, trees};

#[derive(Clone)]
enum Ebnf {
    Token(&'static str),
    Rule(usize),
    Choice(Vec<Vec<Ebnf>>),
    Optional(Box<Ebnf>),
    List(Box<Ebnf>, usize, Option<usize>),
}

/// An expression that uses only the `known` rules, and has finitely many trees for each text.
fn random(rng: &mut Rng, depth: usize, known: &[Ebnf]) -> Ebnf {
    let inner = |rng: &mut Rng| Box::new(random(rng, depth - 1, known));
    match rng.usize(..if depth == 0 { 2 } else { 8 }) {
        0 if !known.is_empty() => Ebnf::Rule(rng.usize(..known.len())),
        0 | 1 => Ebnf::Token(["A", "B"][rng.usize(..2)]),
        2 | 3 => Ebnf::Optional(inner(rng)),
        4 | 5 => {
            let (element, min) = (inner(rng), rng.usize(..3));
            let bounded = rng.bool() || count(&element, &[], known) > 0;
            Ebnf::List(element, min, bounded.then(|| min + rng.usize(..3)))
        }
        _ => {
            let (alternatives, longest) = [(2, 3), (1, 7), (10, 1)][rng.usize(..3)];
            let sequence =
                |rng: &mut Rng| (0..rng.usize(..=longest)).map(|_| *inner(rng)).collect();
            Ebnf::Choice((0..alternatives).map(|_| sequence(rng)).collect())
        }
    }
}

fn written(ebnf: &Ebnf) -> String {
    match ebnf {
        Ebnf::Token(name) => (*name).to_owned(),
        Ebnf::Rule(rule) => format!("r{rule}"),
        Ebnf::Optional(element) => format!("[{}]", written(element)),
        Ebnf::List(element, min, max) => {
            format!(
                "{}*[{min}..{}]",
                written(element),
                max.map(|it| it.to_string()).unwrap_or_default()
            )
        }
        Ebnf::Choice(alternatives) => {
            let sequence = |items: &Vec<Ebnf>| match &items[..] {
                [] => "{}".to_owned(),
                _ => items.iter().map(written).collect::<Vec<_>>().join(" "),
            };
            format!("({})", alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | "))
        }
    }
}

/// The trees of `words`, or `u32::MAX` for that many or more.
fn count(ebnf: &Ebnf, words: &[&str], known: &[Ebnf]) -> u32 {
    let add = u32::saturating_add;
    match ebnf {
        Ebnf::Token(name) => u32::from(words == [*name]),
        Ebnf::Rule(rule) => count(&known[*rule], words, known),
        Ebnf::Optional(element) => add(u32::from(words.is_empty()), count(element, words, known)),
        Ebnf::Choice(alternatives) => {
            alternatives.iter().map(|it| sequence(it, words, known)).fold(0, add)
        }
        Ebnf::List(element, min, max) => (*min..=max.unwrap_or(words.len()))
            .map(|times| sequence(&vec![(**element).clone(); times], words, known))
            .fold(0, add),
    }
}

fn sequence(items: &[Ebnf], words: &[&str], known: &[Ebnf]) -> u32 {
    let mut prefixes: Vec<u32> = (0..=words.len()).map(|end| u32::from(end == 0)).collect();
    for item in items {
        let extended = |end: usize| {
            let starts = (0..=end).filter(|&start| prefixes[start] > 0);
            let counts =
                starts.map(|it| prefixes[it].saturating_mul(count(item, &words[it..end], known)));
            counts.fold(0, u32::saturating_add)
        };
        prefixes = (0..=words.len()).map(extended).collect();
    }
    prefixes[words.len()]
}

#[test]
fn random_grammars_keep_their_number_of_trees() {
    let (mut rng, mut ambiguous) = (Rng::with_seed(7), 0);
    for _ in 0..300 {
        let mut known = vec![random(&mut rng, 2, &[])];
        known.push(random(&mut rng, 2, &known));
        let inline = ["", "inline "][rng.usize(..2)];
        let text = format!("r1: {}\n{inline}r0: {}", written(&known[1]), written(&known[0]));
        let grammar = rules(&text).grammar();
        for length in 0..4 {
            let words: Vec<&str> = (0..length).map(|_| ["A", "B"][rng.usize(..2)]).collect();
            let expected = count(&known[1], &words, &known);
            if expected < u32::MAX {
                assert_eq!(trees(&grammar, &words.join(" ")), expected.into(), "{text}\n{words:?}");
                ambiguous += usize::from(expected > 1);
            }
        }
    }
    assert!(ambiguous > 100, "{ambiguous}");
}
