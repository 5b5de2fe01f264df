//! Random inputs. Most follow the grammar, since wholly random ones fail at their first token.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::{ALPHABET, Input, Read, Rng, Subject, Symbol, one_in, pick};

/// Runs a property on `count` seeds. If it fails, prints the seed and what it has written to its notes.
pub fn for_seeds(count: u64, mut property: impl FnMut(&mut Rng, &mut String)) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let all = 0..count * setting("YSC_ROUNDS").unwrap_or(1);
    for seed in setting("YSC_SEED").map_or(all, |seed| seed..seed + 1) {
        let (mut rng, mut notes) = (Rng::with_seed(seed), String::new());
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| property(&mut rng, &mut notes))) {
            eprintln!("YSC_SEED={seed}\n{notes}");
            resume_unwind(panic);
        }
    }
}

/// The shape of a random input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    /// It has branches, sets and empty edges.
    Acyclic,
    /// It may also have loops.
    Loops,
}

struct Weaver<'a> {
    rng: &'a mut Rng,
    subject: &'a Subject,
    loops: bool,
    /// How many more forks it may make.
    forks: u32,
    input: Input,
    states: usize,
    /// The rules being expanded, each with its two states.
    open: Vec<(usize, usize, usize)>,
}

impl Subject {
    /// A text that is often correct or nearly so.
    pub fn random_text(&self, rng: &mut Rng) -> String {
        let input = self.random_input(rng, InputKind::Acyclic);
        rng.choice(input.paths(8).0).unwrap_or_default().text
    }

    /// An automaton whose values are often correct or nearly so.
    pub fn random_input(&self, rng: &mut Rng, kind: InputKind) -> Input {
        if one_in(rng, 6) {
            return self.random_graph(rng, kind, 1);
        }
        let input = Input { edges: Vec::new(), accepting: [1].into() };
        let (loops, forks) = (kind == InputKind::Loops, rng.u32(1..=5));
        let mut weaver =
            Weaver { rng, subject: self, loops, forks, input, states: 2, open: Vec::new() };
        weaver.symbol(Symbol::Rule(0), 0, 1);
        let mut input = weaver.input;
        for _ in 0..pick(rng, &[0, 0, 0, 1, 1, 2]) {
            self.spoil(rng, &mut input, kind);
        }
        join_texts(rng, &mut input);
        input
    }

    /// An automaton of fragments of tokens, with no regard for the grammar. A repetition in a fragment has up to
    /// `rounds` rounds.
    pub fn random_graph(&self, rng: &mut Rng, kind: InputKind, rounds: usize) -> Input {
        let last = rng.usize(1..=5);
        let mut ends: Vec<_> = (0..last).map(|from| (from, from + 1)).collect();
        for _ in 0..rng.usize(..=5) {
            let (from, to) = (rng.usize(..=last), rng.usize(..=last));
            if kind == InputKind::Loops {
                ends.push((from, to));
            } else if from != to {
                ends.push((from.min(to), from.max(to)));
            }
        }
        let edges = ends.into_iter().map(|(from, to)| (from, self.random_read(rng, rounds), to));
        let edges = edges.collect();
        Input { edges, accepting: [last, rng.usize(..=2 * last).min(last)].into() }
    }

    fn random_read(&self, rng: &mut Rng, rounds: usize) -> Read {
        match rng.u8(..7) {
            0 => Read::Text(String::new()),
            1 => Read::OneOf((0..rng.usize(2..=3)).map(|_| pick(rng, &ALPHABET)).collect()),
            _ => Read::Text((0..rng.u8(1..=2)).map(|_| self.lexer.fragment(rng, rounds)).collect()),
        }
    }

    fn spoil(&self, rng: &mut Rng, input: &mut Input, kind: InputKind) {
        let index = rng.usize(..input.edges.len());
        let (from, _, to) = input.edges[index];
        let read = self.random_read(rng, 1);
        match rng.u8(..5) {
            0 => input.edges[index].1 = read,
            1 => drop(input.accepting.insert(from)),
            2 if kind == InputKind::Loops => input.edges.push((to, read, from)),
            _ => input.edges.push((from, read, to)),
        }
    }
}

impl Weaver<'_> {
    fn state(&mut self) -> usize {
        self.states += 1;
        self.states - 1
    }

    fn text(&mut self, from: usize, text: &str, to: usize) {
        self.input.edges.push((from, Read::Text(text.to_owned()), to));
    }

    fn fork(&mut self, chances: u32) -> bool {
        let forks = self.forks > 0 && one_in(self.rng, chances);
        self.forks -= u32::from(forks);
        forks
    }

    fn symbol(&mut self, symbol: Symbol, from: usize, to: usize) {
        match symbol {
            Symbol::Token(kind) => {
                let mut text = self.subject.lexer.spell(self.rng, kind);
                text += if one_in(self.rng, 4) { " " } else { "" };
                let cut = text.floor_char_boundary(self.rng.usize(..=text.len()));
                let middle = self.state();
                self.text(from, &text[..cut], middle);
                self.text(middle, &text[cut..], to);
            }
            Symbol::Rule(rule) => self.rule(rule, from, to),
        }
        if self.fork(if matches!(symbol, Symbol::Rule(_)) { 2 } else { 10 }) {
            self.symbol(symbol, from, to);
        }
    }

    /// A rule that is tied back to an outer use of itself gives a loop. That is right for recursion at either
    /// end, and adds wrong values for recursion in the middle.
    fn rule(&mut self, rule: usize, from: usize, to: usize) {
        let outer = self.open.iter().rfind(|open| open.0 == rule).copied();
        let tied = outer.filter(|_| self.loops && self.fork(2));
        let (_, first, last) = tied.unwrap_or_else(|| (rule, self.state(), self.state()));
        self.text(from, "", first);
        self.text(last, "", to);
        let choices: Vec<_> = self.subject.grammar.alternatives(rule).map(|it| it.1).collect();
        let must_end = tied.is_some() || self.open.len() > 3 || self.states > 30;
        let production = if must_end { choices[0] } else { pick(self.rng, &choices) };
        self.open.push((rule, first, last));
        let mut at = first;
        for &symbol in &production.symbols {
            let next = self.state();
            self.symbol(symbol, at, next);
            at = next;
        }
        self.text(at, "", last);
        self.open.pop();
    }
}

/// Makes one edge of most texts that follow each other with no fork between them.
fn join_texts(rng: &mut Rng, input: &mut Input) {
    for state in (1..input.state_count()).filter(|state| !input.accepting.contains(state)) {
        let edges = &mut input.edges;
        let entering: Vec<_> = (0..edges.len()).filter(|&i| edges[i].2 == state).collect();
        let leaving: Vec<_> = (0..edges.len()).filter(|&i| edges[i].0 == state).collect();
        if let ([before], [after]) = (&entering[..], &leaving[..])
            && before != after
            && let ((from, Read::Text(a), _), (_, Read::Text(b), to)) =
                (&edges[*before], &edges[*after])
            && !one_in(rng, 6)
        {
            edges[*before] = (*from, Read::Text(format!("{a}{b}")), *to);
            edges.remove(*after);
        }
    }
}
