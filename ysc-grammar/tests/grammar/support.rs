//! Compiles grammars from text, and counts trees by brute force.

use std::collections::HashMap;
use std::path::Path;

use ysc_grammar::{Build, Grammar, Input, Outcome, Status, Symbol, Term, compile};
use ysc_source::Sources;

pub struct Compiled {
    pub outcome: Outcome,
    pub sources: Sources,
}

impl Compiled {
    pub fn text(text: &str, defines: &[&str]) -> Compiled {
        let mut sources = Sources::default();
        let file = sources.add("g.yrd", text);
        let defines: Vec<String> = defines.iter().map(|&name| name.to_owned()).collect();
        let outcome =
            compile(Input::Text { file, folder: Path::new("absent") }, &defines, &mut sources);
        Compiled { outcome, sources }
    }

    /// The first file is the root.
    pub fn files<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Compiled {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, bytes).unwrap();
        }
        let mut sources = Sources::default();
        let outcome = compile(Input::File(&folder.path().join(files[0].0)), &[], &mut sources);
        Compiled { outcome, sources }
    }

    /// Each as `line:column: message`, a warning with `warning: ` before its message.
    pub fn problems(&self) -> Vec<String> {
        let line = |problem: &ysc_source::Diagnostic| {
            let place = problem.span.map(|span| self.sources.line_column(span));
            let place = place.map(|it| format!("{}:{}: ", it.line, it.column)).unwrap_or_default();
            format!(
                "{place}{}{}",
                if problem.is_error() { "" } else { "warning: " },
                problem.message
            )
        };
        self.outcome.diagnostics.iter().map(line).collect()
    }

    pub fn notes(&self) -> Vec<&str> {
        self.outcome.diagnostics.iter().flat_map(|it| &it.notes).map(String::as_str).collect()
    }

    #[track_caller]
    pub fn grammar(self) -> Grammar {
        assert_eq!(self.outcome.status, Status::Valid, "{:#?}", self.problems());
        assert_well_formed(&self.outcome.grammar);
        self.outcome.grammar
    }

    #[track_caller]
    pub fn bnf(self) -> Vec<String> {
        self.grammar().to_string().lines().map(str::to_owned).collect()
    }
}

/// Compiles rules, the first of which is the start rule. They begin on line 2.
pub fn rules(text: &str) -> Compiled {
    Compiled::text(&format!("[<Start>]\n{text}"), &[])
}

#[track_caller]
pub fn bnf(text: &str) -> Vec<String> {
    rules(text).bnf()
}

pub fn problems(text: &str) -> Vec<String> {
    rules(text).problems()
}

/// Checks what the model promises: rules in order and all reached, and builds that fit symbols and items.
pub fn assert_well_formed(grammar: &Grammar) {
    let bodies: Vec<_> = grammar.productions.chunk_by(|one, next| one.rule == next.rule).collect();
    assert!(bodies.iter().map(|body| body[0].rule.index()).eq(0..grammar.rules.len()));
    let mut reached = vec![false; bodies.len()];
    let mut waiting: Vec<Symbol> = grammar.starts.iter().copied().map(Symbol::Rule).collect();
    while let Some(symbol) = waiting.pop() {
        if let Symbol::Rule(rule) = symbol
            && !std::mem::replace(&mut reached[rule.index()], true)
        {
            waiting.extend(bodies[rule.index()].iter().flat_map(|it| &it.symbols));
        }
    }
    assert!(!reached.contains(&false), "{grammar}");
    for production in &grammar.productions {
        assert_eq!(leaves(grammar, &production.build, None), production.symbols.len());
    }
}

fn leaves(grammar: &Grammar, build: &Build, term: Option<&Term>) -> usize {
    let element = match (build, term) {
        (Build::Symbol | Build::Keyword(_), _) | (_, None) => None,
        (Build::Alternative(id, _), Some(&Term::Definition(definition))) => {
            assert_eq!(grammar[*id].definition, definition);
            None
        }
        (Build::None | Build::Some(_), Some(Term::Optional(element)))
        | (Build::EmptyList | Build::Push(..), Some(Term::List { element, .. })) => {
            Some(&**element)
        }
        _ => panic!("{build:?} does not make a {term:?}"),
    };
    match build {
        Build::Symbol | Build::Keyword(_) => 1,
        Build::None | Build::EmptyList => 0,
        Build::Some(value) => leaves(grammar, value, element),
        Build::Push(list, last) => leaves(grammar, list, term) + leaves(grammar, last, element),
        Build::Alternative(id, parts) => {
            let items = &grammar[*id].items;
            assert_eq!(parts.len(), items.len());
            parts
                .iter()
                .zip(items)
                .map(|(part, item)| leaves(grammar, part, Some(&item.term)))
                .sum()
        }
    }
}

/// The number of trees of some words, where that is finite and no rule is right-recursive over empty text.
/// A word is the literal or the token that it spells, or else an `IDENT`.
pub fn trees(grammar: &Grammar, words: &str) -> u64 {
    let find = |name: &str| grammar.tokens.iter().position(|it| it.name.to_string() == name);
    let token = |word| find(&format!("'{word}'")).or(find(word)).or(find("IDENT"));
    let tokens: Vec<_> = words.split_whitespace().map(token).collect();
    let end = tokens.len();
    Counter { grammar, tokens, known: HashMap::new() }.symbol(
        Symbol::Rule(grammar.starts[0]),
        0,
        end,
    )
}

struct Counter<'a> {
    grammar: &'a Grammar,
    tokens: Vec<Option<usize>>,
    known: HashMap<(Symbol, usize, usize), u64>,
}

impl Counter<'_> {
    fn symbol(&mut self, symbol: Symbol, from: usize, to: usize) -> u64 {
        let rule = match symbol {
            Symbol::Token(token) => {
                return u64::from(self.tokens[from..to] == [Some(token.index())]);
            }
            Symbol::Rule(rule) => rule,
        };
        if let Some(&count) = self.known.get(&(symbol, from, to)) {
            return count;
        }
        // A rule that meets itself on the same text stands beside something that cannot be empty.
        self.known.insert((symbol, from, to), 0);
        let productions = self.grammar.productions.iter().filter(|it| it.rule == rule);
        let count = productions.map(|it| self.sequence(&it.symbols, from, to)).sum();
        self.known.insert((symbol, from, to), count);
        count
    }

    fn sequence(&mut self, symbols: &[Symbol], from: usize, to: usize) -> u64 {
        let Some((&last, rest)) = symbols.split_last() else { return u64::from(from == to) };
        let split = |at| {
            // The empty side is asked first, so that the whole text is tried only where that can succeed.
            if at == from && from < to && self.sequence(rest, from, at) == 0 {
                return 0;
            }
            match self.symbol(last, at, to) {
                0 => 0,
                count => count * self.sequence(rest, from, at),
            }
        };
        (from..=to).map(split).sum()
    }
}
