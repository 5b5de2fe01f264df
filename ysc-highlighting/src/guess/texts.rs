//! Finds a text of each token: the one that the specs give it, or else a shortest that the lexer takes for it.

use std::collections::VecDeque;

use ysc_runtime::Language;
use ysc_runtime::tables::{DEAD, Lexer, Outcome};

use super::Text;

/// No guess looks further into a text.
const LONGEST: usize = 64;

pub(super) fn of_tokens(language: &Language) -> Vec<Text> {
    let tables = language.tables();
    let mut texts = vec![Text::Unknown; tables.grammar.tokens.len()];
    if let Some(lexer) = &tables.lexer {
        add_samples(lexer, &mut texts);
    }
    for (text, token) in texts.iter_mut().zip(&tables.grammar.tokens) {
        let labelled = between(&token.label, '`').filter(|text| !text.contains("` "));
        if let Some(fixed) = between(&token.name, '\'').or(labelled) {
            *text = Text::Fixed(fixed.to_owned());
        }
    }
    texts
}

fn between(text: &str, quote: char) -> Option<&str> {
    text.strip_prefix(quote)?.strip_suffix(quote)
}

/// A breadth-first search from the start of every mode.
fn add_samples(lexer: &Lexer, texts: &mut [Text]) {
    let characters = one_of_each_class(lexer);
    let mut seen = vec![false; lexer.states.len()];
    seen[DEAD as usize] = true;
    let mut queue: VecDeque<_> = lexer.modes.iter().map(|it| (it.start, String::new())).collect();
    while let Some((state, text)) = queue.pop_front() {
        if let Some(Outcome::Token { kind, .. }) = lexer.accept(state).map(|it| it.outcome)
            && let slot @ Text::Unknown = &mut texts[kind as usize]
        {
            *slot = Text::Sample(text.clone());
        }
        for &(c, class) in &characters {
            let next = lexer.step(state, class);
            if !std::mem::replace(&mut seen[next as usize], true) {
                let longer = if text.len() < LONGEST { format!("{text}{c}") } else { text.clone() };
                queue.push_back((next, longer));
            }
        }
    }
}

/// The characters that say most come first: letters, then digits, then signs.
fn one_of_each_class(lexer: &Lexer) -> Vec<(char, u16)> {
    let firsts = lexer.class_starts.iter().filter_map(|&(start, _)| char::from_u32(start));
    let ascii = ('a'..='z').chain('A'..='Z').chain('0'..='9').chain('!'..='~');
    let mut seen = vec![false; lexer.class_count];
    let all = ascii.chain(firsts).map(|c| (c, lexer.class(c)));
    all.filter(|&(_, class)| !std::mem::replace(&mut seen[class as usize], true)).collect()
}
