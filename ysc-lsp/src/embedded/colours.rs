//! Colours, as semantic tokens or as `ysc/colours`. No token spans lines, and no two overlap.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use ysc_highlighting::Colour;
use ysc_languages::Catalog;

use crate::lines::{Lines, Position};
use crate::project::View;

#[derive(Hash)]
pub(crate) struct Token {
    pub start: Position,
    pub end: Position,
    colour: Colour,
    language: String,
}

pub(crate) fn tokens(view: &View<'_>, lines: &Lines<'_>) -> Vec<Token> {
    let mut tokens = Vec::new();
    for run in view.workspace.colours(view.path, view.sites.iter().copied()) {
        tokens.extend(lines.split(run.range).map(|[start, end]| Token {
            start,
            end,
            colour: run.colour,
            language: run.language.to_owned(),
        }));
    }
    tokens
}

fn colours() -> impl Iterator<Item = Colour> {
    Colour::all().rev().filter(|&colour| colour != Colour::Plain)
}

/// The protocol's own name, where it has one that themes know.
fn token_type(colour: Colour) -> &'static str {
    match colour {
        Colour::Tag => "class",
        Colour::Attribute => "property",
        Colour::Name => "variable",
        Colour::Constant => "enumMember",
        _ => colour.name(),
    }
}

/// Every token has the first, and that of its language if it is a bundled one.
fn modifiers() -> Vec<String> {
    let catalog = Catalog::bundled();
    let languages = catalog.packs().iter().map(|pack| pack.name());
    std::iter::once("embedded").chain(languages).take(31).map(str::to_owned).collect()
}

pub(crate) fn legend() -> Value {
    json!({ "tokenTypes": Vec::from_iter(colours().map(token_type)), "tokenModifiers": modifiers() })
}

pub(crate) fn semantic_tokens(tokens: &[Token]) -> Value {
    let (modifiers, mut last, mut data) = (modifiers(), Position::default(), Vec::new());
    for Token { start, end, colour, language } in tokens {
        let from = if start.line == last.line { last.character } else { 0 };
        data.extend([
            start.line - last.line,
            start.character - from,
            end.character - start.character,
            colours().position(|it| it == *colour).unwrap_or(0),
            1 | 1 << modifiers.iter().position(|it| it == language).unwrap_or(0),
        ]);
        last = *start;
    }
    json!({ "data": data })
}

/// The `groups` of `ysc/colours`.
pub(crate) fn decorations(tokens: &[Token]) -> Value {
    let mut groups = BTreeMap::<_, Vec<Value>>::new();
    for Token { start, end, colour, language } in tokens {
        groups.entry((language, colour.name())).or_default().push(start.to(*end));
    }
    let group = |((language, colour), ranges): (_, Vec<Value>)| {
        let mut group = json!({ "language": language, "colour": colour });
        group["ranges"] = ranges.into();
        group
    };
    groups.into_iter().map(group).collect()
}
