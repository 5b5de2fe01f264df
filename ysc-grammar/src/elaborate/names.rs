//! Names instances and groups as a grammar would write them. No such name is longer than a line.

use super::{Argument, Elaborator};
use crate::model::term_name;
use crate::{DefinitionId, Term};

const LONGEST: usize = 80;

pub(super) fn shortened(mut name: String) -> String {
    if name.len() > LONGEST {
        let closer = name.pop();
        name.truncate(name.floor_char_boundary(LONGEST - 4));
        name.push('…');
        name.extend(closer);
    }
    name
}

impl Elaborator<'_, '_> {
    fn term_name(&self, term: &Term) -> String {
        term_name(term, &self.tokens.list, &self.definitions)
    }

    pub(super) fn instance_name(&self, template: &str, arguments: &[Argument]) -> String {
        let names = arguments.iter().take(LONGEST).map(|argument| match argument {
            Argument::Term(term) => self.term_name(term),
            Argument::Template(rule) => self.head(*rule).name.text.clone(),
        });
        shortened(format!("{template}<{}>", names.collect::<Vec<_>>().join(", ")))
    }

    pub(super) fn group_name(&self, group: DefinitionId) -> String {
        let mut name = "(".to_owned();
        for (index, id) in self.definitions[group.index()].alternatives.iter().enumerate() {
            if name.len() > LONGEST {
                break;
            }
            let items = self.alternatives[id.index()].items.iter().take(LONGEST);
            let items: Vec<String> = items.map(|item| self.term_name(&item.term)).collect();
            name.push_str(if index == 0 { "" } else { " | " });
            name.push_str(&if items.is_empty() { "{}".to_owned() } else { items.join(" ") });
        }
        shortened(name + ")")
    }
}
