//! Tells the runtime how each production makes a tree, whose nodes are the alternatives as they were written.
//!
//! The format is read by `ysc_runtime::typed`, which describes it.

use std::collections::HashSet;

use ysc_grammar::{Build, DefinitionKind, RuleKind};

use super::Context;

const SYMBOL: usize = 0;
const NOTHING: usize = 1;
const JOIN: usize = 2;
const KEYWORD: usize = 3;
const NODE: usize = 4;

pub(super) fn encode(cx: &Context<'_>) -> Vec<u8> {
    let grammar = cx.grammar;
    let hidden: HashSet<&RuleKind> =
        grammar.rules.iter().filter(|rule| rule.hidden).map(|rule| &rule.kind).collect();
    let mut out = Vec::new();
    number(grammar.definitions.len(), &mut out);
    for (index, definition) in grammar.definitions.iter().enumerate() {
        let is_hidden = definition.inline
            || matches!(definition.kind, DefinitionKind::Group(_) | DefinitionKind::AnyToken)
            || hidden.contains(&RuleKind::Definition(ysc_grammar::DefinitionId::new(index)));
        text(if is_hidden { "" } else { &definition.name }, &mut out);
    }
    number(grammar.alternatives.len(), &mut out);
    for alternative in &grammar.alternatives {
        number(alternative.definition.index(), &mut out);
        number(alternative.items.len(), &mut out);
        text(alternative.label.as_deref().unwrap_or_default(), &mut out);
    }
    for production in &grammar.productions {
        let mut steps = Vec::new();
        program(cx, &production.build, &mut steps);
        number(steps.len(), &mut out);
        steps.into_iter().for_each(|step| number(step, &mut out));
    }
    out
}

fn program(cx: &Context<'_>, build: &Build, steps: &mut Vec<usize>) {
    match build {
        Build::Symbol => steps.push(SYMBOL),
        Build::Keyword(token) => steps.extend([KEYWORD, cx.compiled.link.kind(*token) as usize]),
        Build::None | Build::EmptyList => steps.push(NOTHING),
        Build::Some(inner) => program(cx, inner, steps),
        Build::Push(list, element) => {
            program(cx, list, steps);
            program(cx, element, steps);
            steps.push(JOIN);
        }
        Build::Alternative(alternative, items) => {
            items.iter().for_each(|item| program(cx, item, steps));
            steps.push(NODE + alternative.index());
        }
    }
}

fn number(mut value: usize, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

fn text(text: &str, out: &mut Vec<u8>) {
    number(text.len(), out);
    out.extend(text.as_bytes());
}
