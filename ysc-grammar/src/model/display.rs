//! Writes a grammar and its parts as Yard does.

use std::fmt;

use super::{Definition, Grammar, Symbol, Term, Token};

/// One line for each rule: `sum: sum '+' NUMBER | NUMBER`.
impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for productions in self.productions.chunk_by(|one, next| one.rule == next.rule) {
            write!(f, "{}:", self[productions[0].rule].name)?;
            for (index, production) in productions.iter().enumerate() {
                f.write_str(if index == 0 { "" } else { " |" })?;
                for symbol in &production.symbols {
                    match *symbol {
                        Symbol::Token(token) => write!(f, " {}", self[token].name)?,
                        Symbol::Rule(rule) => write!(f, " {}", self[rule].name)?,
                    }
                }
                f.write_str(if production.symbols.is_empty() { " {}" } else { "" })?;
                f.write_str(if production.preferred { " %prefer" } else { "" })?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

pub(crate) fn term_name(term: &Term, tokens: &[Token], definitions: &[Definition]) -> String {
    let inner = |element| term_name(element, tokens, definitions);
    match term {
        Term::Token(token) => tokens[token.index()].name.to_string(),
        Term::Definition(definition) => definitions[definition.index()].name.clone(),
        Term::Optional(element) => inner(element) + "?",
        Term::List { element, min: 0, max: None } => inner(element) + "*",
        Term::List { element, min: 1, max: None } => inner(element) + "+",
        Term::List { element, min, max: None } => format!("{}*[{min}..]", inner(element)),
        Term::List { element, min, max: Some(max) } => format!("{}*[{min}..{max}]", inner(element)),
    }
}
