//! Random specs against a matcher that shares nothing with the generator: it walks the pattern's tree.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use ysc_runtime::tables::Lexer;

use crate::support::link;

const LETTERS: [char; 5] = ['a', 'b', 'A', 'é', '😀'];

enum Regex {
    /// As written, and which of the [`LETTERS`] it has.
    Set(String, Vec<char>),
    Eof,
    Then(Box<Regex>, Box<Regex>),
    Or(Box<Regex>, Box<Regex>),
    Repeat(Box<Regex>, char),
}

impl Regex {
    fn random(random: &mut Rng, depth: u32) -> Regex {
        let choice = if depth == 0 { 0 } else { random.u8(..20) };
        let operator = ['?', '*', '+'][random.usize(..3)];
        let mut part = || Box::new(Regex::random(random, depth.saturating_sub(1)));
        match choice {
            0..4 => Regex::random_set(random),
            4 => Regex::Eof,
            5..12 => Regex::Then(part(), part()),
            12..15 => Regex::Or(part(), part()),
            _ => Regex::Repeat(part(), operator),
        }
    }

    fn random_set(random: &mut Rng) -> Regex {
        let (c, d) = (LETTERS[random.usize(..5)], LETTERS[random.usize(..5)]);
        let (low, high) = (c.min(d), c.max(d));
        let (written, has): (String, &dyn Fn(char) -> bool) = match random.u8(..10) {
            0 => ("_".into(), &|_| true),
            1 => (format!("[^ '{c}' '{d}']"), &|x| x != c && x != d),
            2 => (format!("['{low}'-'{high}']"), &|x| low <= x && x <= high),
            3 => (format!("\"{c}\"i"), &|x| x.eq_ignore_ascii_case(&c)),
            4 => (format!(r"(['a'-'ÿ'] # '{c}')"), &|x| x.is_lowercase() && x != c),
            _ => (format!("'{c}'"), &|x| x == c),
        };
        Regex::Set(written, LETTERS.into_iter().filter(|&x| has(x)).collect())
    }

    fn written(&self) -> String {
        match self {
            Regex::Set(written, _) => written.clone(),
            Regex::Eof => "eof".into(),
            Regex::Then(a, b) => format!("{} {}", a.written(), b.written()),
            Regex::Or(a, b) => format!("({} | {})", a.written(), b.written()),
            Regex::Repeat(a, operator) => format!("({}){operator}", a.written()),
        }
    }

    /// Where a match from any of `starts` can end. One place past the text is after `eof`.
    fn ends(&self, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Regex::Set(_, has) => {
                let fits = |at: &&usize| text.get(**at).is_some_and(|c| has.contains(c));
                starts.iter().filter(fits).map(|at| at + 1).collect()
            }
            Regex::Eof => starts.range(text.len()..).map(|_| text.len() + 1).collect(),
            Regex::Then(a, b) => b.ends(text, &a.ends(text, starts)),
            Regex::Or(a, b) => &a.ends(text, starts) | &b.ends(text, starts),
            Regex::Repeat(a, operator) => {
                let mut ends = a.ends(text, starts);
                while *operator != '?' && !a.ends(text, &ends).is_subset(&ends) {
                    ends = &ends | &a.ends(text, &ends);
                }
                if *operator == '+' { ends } else { &ends | starts }
            }
        }
    }
}

/// The tokens of a text, and into `winners` the patterns that made them.
fn expected(rules: &[(Regex, u8)], text: &[char], winners: &mut BTreeSet<usize>) -> String {
    let (mut tokens, mut at) = (vec![], 0);
    loop {
        let end_of = |regex: &Regex| regex.ends(text, &[at].into()).pop_last().unwrap_or(0);
        let best = (0..rules.len()).rev().max_by_key(|&rule| end_of(&rules[rule].0)).unwrap();
        let end = end_of(&rules[best].0);
        if end > at {
            let lexeme: String = text[at..end.min(text.len())].iter().collect();
            tokens.push(format!("T{}<{lexeme}>", rules[best].1));
            winners.insert(best);
        } else if at < text.len() {
            tokens.push(format!("!<{}>", text[at]));
        }
        if at == text.len() {
            return tokens.join(" ");
        }
        at = end.clamp(at + 1, text.len());
    }
}

/// Moore's algorithm finds no two states alike, but for the start, and no two classes are alike.
fn assert_minimal(lexer: &Lexer, spec: &str) {
    fn numbered<K: Ord>(keys: impl Iterator<Item = K>) -> (Vec<usize>, usize) {
        let mut numbers = BTreeMap::new();
        let number = |key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        };
        (keys.map(number).collect(), numbers.len())
    }
    let rows: Vec<&[u16]> = lexer.transitions.chunks(lexer.class_count).collect();
    let states = (0..).zip(&lexer.states);
    let (mut blocks, mut count) =
        numbered(states.map(|(id, it)| (id == lexer.modes[0].start, it.accept, it.at_end)));
    while count < rows.len() {
        let targets =
            |row: &[u16]| row.iter().map(|&to| blocks[usize::from(to)]).collect::<Vec<_>>();
        let refined = numbered(rows.iter().zip(&blocks).map(|(row, own)| (*own, targets(row))));
        assert!(refined.1 > count, "two states are alike: {spec}");
        (blocks, count) = refined;
    }
    let column = |class| rows.iter().map(|row| row[class]).collect::<Vec<u16>>();
    assert_eq!(numbered((0..lexer.class_count).map(column)).1, lexer.class_count, "{spec}");
}

#[test]
fn random_specs_give_minimal_tables_that_lex_as_their_patterns_say() {
    let mut random = Rng::with_seed(2);
    let mut built = 0;
    for _ in 0..400 {
        let rules: Vec<(Regex, u8)> = (0..random.usize(1..5))
            .map(|_| (Regex::random(&mut random, 4), random.u8(..3)))
            .collect();
        let line = |(regex, token): &(Regex, u8)| format!("\n| {} {{ T{token} }}", regex.written());
        let spec = format!("rule t = parse{}", rules.iter().map(line).collect::<String>());
        let linked = link(&spec);
        let mut winners = BTreeSet::new();
        for _ in 0..30 {
            let text: Vec<char> =
                (0..random.usize(..8)).map(|_| LETTERS[random.usize(..5)]).collect();
            let expected = expected(&rules, &text, &mut winners);
            if linked.lexer.is_some() {
                assert_eq!(linked.lex(&String::from_iter(text)), expected, "{spec}");
            }
        }
        for message in &linked.messages {
            assert!(message.contains("can never win"), "{spec}\n{message}");
            let line: usize = message.split(':').next().unwrap().parse().unwrap();
            assert!(!winners.contains(&(line - 2)), "{spec}\n{message}");
        }
        if let Some(lexer) = &linked.lexer {
            assert_minimal(lexer, &spec);
            assert_eq!(link(&spec).tables(), lexer, "the same spec gives the same tables");
            built += 1;
        }
    }
    assert!(built > 250, "only {built} specs gave tables");
}
