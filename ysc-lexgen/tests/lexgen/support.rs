//! Links a spec as a grammar would, and runs its tables as their documentation says.

use std::path::Path;

use ysc_lexgen::{Lexeme, Literal, Numbering, Reading, Spec};
use ysc_runtime::tables::{DEAD, LexAction, Lexer, ModeChange, Outcome};
use ysc_source::{Diagnostic, Sources};

pub struct Linked {
    pub spec: Option<Spec>,
    pub lexer: Option<Lexer>,
    /// The name of each kind of token.
    pub names: Vec<String>,
    /// Each as "line:column severity: message".
    pub messages: Vec<String>,
    pub gave_up: bool,
}

pub fn link(spec: &str) -> Linked {
    link_with(spec, &[])
}

/// A literal that ends in `/i` ignores case.
pub fn link_with(spec: &str, literals: &[&str]) -> Linked {
    let mut sources = Sources::default();
    let file = sources.add("l.fsl", spec);
    let reading = ysc_lexgen::read_text(file, Path::new(""), &mut sources);
    link_reading(reading, literals, &sources)
}

pub fn link_reading(reading: Reading, literals: &[&str], sources: &Sources) -> Linked {
    let Reading { spec, mut diagnostics, mut gave_up, .. } = reading;
    let (mut names, mut lexer) = (vec![], None);
    if let Some(spec) = &spec {
        names.extend(spec.tokens().iter().map(|token| token.name.clone()));
        let numbering: Vec<_> = (0..)
            .zip(&names)
            .map(|(kind, name)| Numbering { kind, used: !name.starts_with("UNUSED") })
            .collect();
        let literals = number_literals(spec, literals, &mut names);
        let built = spec.build(&literals, &numbering);
        diagnostics.extend(built.diagnostics);
        gave_up |= built.gave_up;
        lexer = built.lexer;
    }
    let messages = diagnostics.iter().map(|diagnostic| brief(diagnostic, sources)).collect();
    Linked { spec, lexer, names, messages, gave_up }
}

fn number_literals(spec: &Spec, literals: &[&str], names: &mut Vec<String>) -> Vec<Literal> {
    let lexeme = |written: &&str| {
        let text = written.strip_suffix("/i").unwrap_or(written);
        Lexeme { text: text.to_owned(), ignore_case: text != *written }
    };
    let lexemes: Vec<Lexeme> = literals.iter().map(lexeme).collect();
    let tokens = spec.tokens_of_literals(&lexemes);
    let literal = |(lexeme, token): (Lexeme, Option<usize>)| {
        let kind = token.unwrap_or_else(|| {
            names.push(format!("'{}'", lexeme.text));
            names.len() - 1
        });
        Literal { lexeme, kind: kind as u16, span: None }
    };
    lexemes.into_iter().zip(tokens).map(literal).collect()
}

fn brief(diagnostic: &Diagnostic, sources: &Sources) -> String {
    assert!(diagnostic.render(sources, false).starts_with(['e', 'w']));
    let place = diagnostic.span.map(|span| sources.line_column(span));
    let place = place.map_or(String::new(), |place| format!("{}:{} ", place.line, place.column));
    let severity = if diagnostic.is_error() { "error" } else { "warning" };
    format!("{place}{severity}: {}", diagnostic.message)
}

/// The tokens of a text by a spec that has no errors.
pub fn lex(spec: &str, text: &str) -> String {
    link(spec).lex(text)
}

pub fn messages(spec: &str) -> Vec<String> {
    link(spec).messages
}

impl Linked {
    pub fn tables(&self) -> &Lexer {
        self.lexer.as_ref().unwrap_or_else(|| panic!("{:#?}", self.messages))
    }

    /// Each token as `NAME<text>` and each error as `!<text>`.
    pub fn lex(&self, text: &str) -> String {
        let lexer = self.tables();
        let (mut shown, mut suspended) = (vec![], vec![]);
        let (mut mode, mut token_start, mut at) = (0, 0, 0);
        loop {
            let is_last = at == text.len();
            let Some((length, action)) = longest(lexer, mode, &text[at..]) else {
                assert!(is_last, "lexing is not total");
                if mode != 0 || token_start < at {
                    shown.push(format!("!<{}>", &text[token_start..]));
                }
                return shown.join(" ");
            };
            at += length;
            let lexeme = &text[token_start..at];
            match action.outcome {
                Outcome::Token { kind, .. } => {
                    shown.push(format!("{}<{lexeme}>", self.names[usize::from(kind)]));
                }
                Outcome::Invalid => shown.push(format!("!<{lexeme}>")),
                Outcome::Skip | Outcome::More => {}
            }
            if action.outcome != Outcome::More {
                token_start = at;
            }
            mode = match action.mode {
                _ if is_last => return shown.join(" "),
                ModeChange::Stay => mode,
                ModeChange::Enter(next) => next,
                ModeChange::Pop => suspended.pop().unwrap_or(0),
                ModeChange::Push(next) => {
                    suspended.push(mode);
                    next
                }
            };
        }
    }
}

fn longest(lexer: &Lexer, mode: u16, text: &str) -> Option<(usize, LexAction)> {
    let (mut state, mut best) = (lexer.modes[usize::from(mode)].start, None);
    for (at, c) in text.char_indices() {
        let stretch = lexer.class_starts.partition_point(|&(first, _)| first <= c.into()) - 1;
        let class = usize::from(lexer.class_starts[stretch].1);
        state = lexer.transitions[usize::from(state) * lexer.class_count + class];
        if state == DEAD {
            break;
        }
        best = lexer.states[usize::from(state)].accept.map(|it| (at + c.len_utf8(), it)).or(best);
    }
    let best = lexer.states[usize::from(state)].at_end.map(|it| (text.len(), it)).or(best);
    best.map(|(length, action)| (length, lexer.actions[usize::from(action)]))
}
