//! Hands variables down. Afterwards a definition captures each variable that it names, and each one that a
//! definition it uses captures, unless it owns that variable itself. It captures each once.

use rustc_hash::FxHashSet;

use crate::report::{Report, Stop};
use crate::{Capture, DefinitionId, Grammar, Variable, limits};

pub(crate) fn propagate(grammar: &mut Grammar, report: &mut Report) -> Result<(), Stop> {
    let mut known = FxHashSet::default();
    let mut waiting = Vec::new();
    for (index, definition) in grammar.definitions.iter_mut().enumerate() {
        let id = DefinitionId::new(index);
        definition.captures.retain(|capture| known.insert((id, capture.variable)));
        waiting.extend(definition.captures.iter().map(|capture| (id, capture.variable)));
    }
    if waiting.is_empty() {
        return Ok(());
    }
    let mut users = vec![Vec::new(); grammar.definitions.len()];
    for alternative in &grammar.alternatives {
        for used in alternative.items.iter().filter_map(|item| item.term.definition()) {
            users[used.index()].push(alternative.definition);
        }
    }
    let mut steps = 0;
    waiting.reverse();
    while let Some((used, variable)) = waiting.pop() {
        steps += users[used.index()].len();
        if steps > limits::CAPTURES {
            let message = format!(
                "variables are handed down more than the limit of {} times",
                limits::CAPTURES
            );
            return Err(report.stop(message, grammar[used].span));
        }
        let owner = match variable {
            Variable::Parameter(definition, _) => definition,
            Variable::Item(alternative, _) => grammar[alternative].definition,
        };
        for &user in &users[used.index()] {
            if user != owner && known.insert((user, variable)) {
                grammar.definitions[user.index()].captures.push(Capture { variable, named: false });
                waiting.push((user, variable));
            }
        }
    }
    Ok(())
}
