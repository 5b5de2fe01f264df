//! Lists the names in a spec with what each means. It passes over what is broken.

use rustc_hash::FxHashMap;
use ysc_source::{Mention, NameKind, Span};

use crate::action::{self, Makes, ModeNames};
use crate::problems::Problems;
use crate::syntax::{File, Kind, Name};

pub(crate) fn of(file: &File) -> Vec<Mention> {
    let mut mentions = Vec::new();
    let mut add = |kind, name: &Name, meaning, definition| {
        let (name, span) = (name.text.clone(), name.span);
        mentions.push(Mention { name, kind, span, meaning, definition });
    };
    let mut patterns = FxHashMap::default();
    for definition in &file.definitions {
        let name = &definition.name;
        let first = *patterns.entry(name.text.as_str()).or_insert(name.span);
        let whole = definition.pattern.as_ref().map_or(name.span, |it| name.span.to(it.span));
        add(NameKind::Pattern, name, Some(first), Some(whole));
    }
    let clauses = file.rules.iter().flat_map(|rule| &rule.clauses);
    let written =
        file.definitions.iter().map(|it| &it.pattern).chain(clauses.map(|it| &it.pattern));
    let mut pending = Vec::from_iter(written.flatten());
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            Kind::Named(text) => {
                let name = Name { text: text.clone(), span: pattern.span };
                add(NameKind::Pattern, &name, patterns.get(text.as_str()).copied(), None);
            }
            Kind::Class { items, .. } | Kind::Sequence(items) | Kind::Choice(items) => {
                pending.extend(items);
            }
            Kind::Difference(first, others) => pending.extend(others.iter().chain([&**first])),
            Kind::Repeat(inner, _) => pending.push(inner),
            Kind::Text(_) | Kind::Range(..) | Kind::Property(_) | Kind::Any | Kind::Eof => {}
        }
    }

    let rules = || (0..u16::MAX).zip(&file.rules);
    let modes: ModeNames<'_> = rules().map(|(mode, rule)| (&*rule.name.text, mode)).collect();
    let place_of = |mode: &str| Some(file.rules[usize::from(*modes.get(mode)?)].name.span);
    for (mode, rule) in rules() {
        let last = rule.clauses.last().map_or(rule.name.span, |clause| clause.action.span);
        add(NameKind::Mode, &rule.name, place_of(&rule.name.text), Some(rule.name.span.to(last)));
        for clause in &rule.clauses {
            let code = &clause.action;
            let Ok(action) = action::read(code, mode, &modes, &mut Problems::default()) else {
                continue;
            };
            let mut made = 0..0;
            if let Makes::Token { name, payload } = &action.makes {
                let first = clause.pattern.as_ref().map_or(code.span, |pattern| pattern.span);
                add(NameKind::Token, name, None, Some(first.to(code.span)));
                made = name.span.to(payload.as_ref().map_or(name.span, |it| it.span)).range();
            }
            let mut start = code.span.start as usize;
            let ends_word = |c: char| !c.is_alphanumeric() && c != '_';
            for piece in code.text.split_inclusive(ends_word) {
                let word = piece.trim_end_matches(ends_word);
                if let Some(place) = place_of(word).filter(|_| !made.contains(&start)) {
                    let span = Span::new(code.span.file, start..start + word.len());
                    add(NameKind::Mode, &Name { text: word.to_owned(), span }, Some(place), None);
                }
                start += piece.len();
            }
        }
    }
    mentions
}
