//! Makes Rust names of a grammar's names and literals. Each is an identifier, whatever the grammar wrote.

use std::collections::{HashMap, HashSet};

use ysc_grammar::TokenName;

const PUNCTUATION: &str = "+Plus -Minus *Star /Slash %Percent ^Caret !Bang &Amp |Pipe =Eq <Lt >Gt @At .Dot ,Comma \
    ;Semi :Colon #Hash $Dollar ?Question ~Tilde (LParen )RParen [LBracket ]RBracket {LBrace }RBrace 'Quote \
    \"DoubleQuote `Backtick \\Backslash _Underscore";

pub(super) fn is_identifier(name: &str) -> bool {
    // `gen` is reserved only from the 2024 edition on.
    name != "gen" && syn::parse_str::<syn::Ident>(name).is_ok_and(|ident| ident == name)
}

/// `select_stmt`, `SELECT_STMT` and `selectStmt` all give `SelectStmt`.
pub(super) fn camel(name: &str) -> String {
    let mut out = String::new();
    let mut previous = ' ';
    for c in name.chars() {
        if is_letter(c) {
            let starts = !is_letter(previous) || c.is_uppercase() && previous.is_lowercase();
            if starts { out.extend(c.to_uppercase()) } else { out.extend(c.to_lowercase()) }
        }
        previous = c;
    }
    if is_identifier(&out) { out } else { format!("The{out}") }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || c.is_alphabetic() && is_identifier(&format!("x{c}"))
}

pub(super) fn snake(name: &str) -> String {
    let mut out = String::new();
    for c in camel(name).chars() {
        if c.is_uppercase() && !out.is_empty() {
            out.push('_');
        }
        out.extend(c.to_lowercase());
    }
    if is_identifier(&out) { out } else { out + "_" }
}

/// `NUMBER` gives `Number`, `'if'` gives `If`, and `'<='` gives `LtEq`.
pub(super) fn of_token(name: &TokenName) -> String {
    let text = match name {
        TokenName::Named(name) => return camel(name),
        TokenName::Literal(text) => text,
    };
    if text.chars().any(is_letter) && text.chars().all(|c| is_letter(c) || c == '_' || c == ' ') {
        return camel(text);
    }
    let word = |c: char| match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c)) {
        Some(word) => word.to_owned(),
        None if is_letter(c) => c.to_uppercase().collect(),
        None => format!("U{:X}", u32::from(c)),
    };
    let name: String = text.chars().map(word).collect();
    if is_identifier(&name) { name } else { format!("The{name}") }
}

/// The names in one namespace.
#[derive(Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Names {
    /// The name, with a number after it if it is taken.
    pub fn fresh(&mut self, name: &str) -> String {
        let mut fresh = name.to_owned();
        while !self.taken.insert(fresh.clone()) {
            let repeats = self.repeats.entry(name.to_owned()).or_insert(1);
            *repeats += 1;
            fresh = format!("{name}{repeats}");
        }
        fresh
    }
}

/// Text for a code span in a comment: on one line, and with nothing that would end the span.
pub(super) fn quoted(text: &str) -> String {
    let text = ysc_source::printable(text).replace('\t', " ");
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (ticks, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{ticks}{pad}{text}{pad}{ticks}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_name_gives_one_rust_name() {
        for name in ["select_stmt", "SELECT_STMT", "selectStmt", "select-stmt"] {
            assert_eq!((&*camel(name), &*snake(name)), ("SelectStmt", "select_stmt"));
        }
    }

    #[test]
    fn keywords_and_punctuation_become_identifiers() {
        let literal = |text: &str| of_token(&TokenName::Literal(text.into()));
        assert_eq!(
            ["<=", "if", "self", "1", "→"].map(literal),
            ["LtEq", "If", "TheSelf", "The1", "U2192"]
        );
        assert_eq!(snake("type"), "type_");
    }
}
