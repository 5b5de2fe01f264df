//! Finds the clauses that spell out a literal of the grammar.

use rustc_hash::FxHashMap;

use super::{Effect, Mode, Spec};
use crate::{Lexeme, chars};

impl Mode {
    /// For each literal, the index of the first clause whose only text it is.
    pub(crate) fn clauses_of<'a>(
        &self,
        literals: impl Iterator<Item = &'a Lexeme>,
    ) -> Vec<Option<usize>> {
        let mut by_letters: FxHashMap<String, Vec<(usize, &Lexeme)>> = FxHashMap::default();
        for (index, clause) in self.clauses.iter().enumerate() {
            if let Some(lexeme) = &clause.only_lexeme {
                by_letters.entry(chars::folded(&lexeme.text)).or_default().push((index, lexeme));
            }
        }
        let clause_of = |literal: &Lexeme| {
            let candidates = by_letters.get(&chars::folded(&literal.text))?;
            let overlaps = |own: &Lexeme| own.ignore_case || literal.ignore_case || own == literal;
            candidates.iter().find(|(_, own)| overlaps(own)).map(|&(index, _)| index)
        };
        literals.map(clause_of).collect()
    }
}

pub(super) fn tokens_of(spec: &Spec, literals: &[Lexeme]) -> Vec<Option<usize>> {
    let mut tokens = vec![None; literals.len()];
    for mode in spec.modes.iter().filter(|mode| mode.has_literals) {
        for (found, clause) in tokens.iter_mut().zip(mode.clauses_of(literals.iter())) {
            if let Some(Effect::Token { token, .. }) = clause.map(|at| mode.clauses[at].effect) {
                found.get_or_insert(token);
            }
        }
    }

    // `'+' { OP } | '-' { OP }` must not make two literals one, nor `'0' { NUM }` make '0' any number.
    let mut meanings = vec![0_usize; spec.tokens.len()];
    for &token in tokens.iter().flatten() {
        meanings[token] += 1;
    }
    for clause in spec.modes.iter().flat_map(|mode| &mode.clauses) {
        if let (Effect::Token { token, .. }, None) = (clause.effect, &clause.only_lexeme) {
            meanings[token] += 1;
        }
    }
    tokens.into_iter().map(|token| token.filter(|&token| meanings[token] == 1)).collect()
}
