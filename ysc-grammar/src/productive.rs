//! Finds the rules that derive nothing. Only the causes are reported, not the rules that merely use them.

use ysc_source::Diagnostic;

use crate::report::Report;
use crate::{DefinitionId, DefinitionKind, Grammar, Term};

struct Search<'a> {
    grammar: &'a Grammar,
    productive: Vec<bool>,
    /// For each alternative, how many of its items are not yet known to derive anything.
    missing: Vec<usize>,
    /// For each definition, the alternatives that cannot do without it, once for each such item.
    users: Vec<Vec<usize>>,
}

pub(crate) fn check(grammar: &Grammar, report: &mut Report) {
    let count = grammar.definitions.len();
    let missing = vec![0; grammar.alternatives.len()];
    let mut search =
        Search { grammar, productive: vec![false; count], missing, users: vec![Vec::new(); count] };
    for (index, alternative) in grammar.alternatives.iter().enumerate() {
        for needed in alternative.items.iter().filter_map(|item| needs(&item.term)) {
            search.users[needed.index()].push(index);
            search.missing[index] += 1;
        }
    }
    for (index, alternative) in grammar.alternatives.iter().enumerate() {
        if search.missing[index] == 0 {
            search.mark(alternative.definition.index());
        }
    }
    for index in search.causes_first() {
        if !search.productive[index] {
            let definition = &grammar.definitions[index];
            let what =
                if matches!(definition.kind, DefinitionKind::Group(_)) { "group" } else { "rule" };
            let error = Diagnostic::error(
                format!("the {what} `{}` derives nothing", definition.name),
                definition.span,
            );
            report.add(error.with_note(
                "each of its alternatives leads back to it: add one that ends the recursion",
            ));
            search.mark(index);
        }
    }
}

/// The definition that a term cannot match without.
fn needs(term: &Term) -> Option<DefinitionId> {
    match term {
        Term::Definition(definition) => Some(*definition),
        Term::List { element, min: 1.., .. } => needs(element),
        _ => None,
    }
}

impl Search<'_> {
    fn mark(&mut self, definition: usize) {
        let mut waiting = vec![definition];
        while let Some(definition) = waiting.pop() {
            if std::mem::replace(&mut self.productive[definition], true) {
                continue;
            }
            for &user in &self.users[definition] {
                self.missing[user] -= 1;
                if self.missing[user] == 0 {
                    waiting.push(self.grammar.alternatives[user].definition.index());
                }
            }
        }
    }

    /// The unproductive definitions, such that a cycle has a member before everything that depends on it.
    /// This is the first half of Kosaraju's algorithm.
    fn causes_first(&self) -> Vec<usize> {
        let mut seen = self.productive.clone();
        let mut order = Vec::new();
        for root in 0..seen.len() {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            let mut path = vec![(root, self.users[root].iter())];
            while let Some((definition, users)) = path.last_mut() {
                match users.next().map(|&user| self.grammar.alternatives[user].definition.index()) {
                    Some(user) if std::mem::replace(&mut seen[user], true) => {}
                    Some(user) => path.push((user, self.users[user].iter())),
                    None => {
                        order.push(*definition);
                        path.pop();
                    }
                }
            }
        }
        order.reverse();
        order
    }
}
