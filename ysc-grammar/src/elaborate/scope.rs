//! The variables that code can name at one point of a rule. A later binding hides an earlier one.

use rustc_hash::FxHashMap;

use crate::read::code::variables;
use crate::{Code, DefinitionId, Variable};

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// For each name its bindings, each with the definition that owns it.
    bindings: FxHashMap<&'a str, Vec<(Variable, DefinitionId)>>,
    order: Vec<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn bind(&mut self, pattern: &'a Code, variable: Variable, owner: DefinitionId) {
        for name in variables(&pattern.text) {
            if !name.starts_with(|c: char| c.is_uppercase() || c.is_numeric())
                && !matches!(name, "_" | "mut" | "ref")
            {
                self.bindings.entry(name).or_default().push((variable, owner));
                self.order.push(name);
            }
        }
    }

    /// A point to [`Scope::forget`] back to.
    pub fn mark(&self) -> usize {
        self.order.len()
    }

    pub fn forget(&mut self, mark: usize) {
        for name in self.order.drain(mark..) {
            self.bindings.entry(name).or_default().pop();
        }
    }

    /// The variables that the code of `user` names and that belong to other definitions.
    pub fn foreign(&self, code: &Code, user: DefinitionId) -> Vec<Variable> {
        let bound =
            variables(&code.text).into_iter().filter_map(|name| self.bindings.get(name)?.last());
        bound.filter(|(_, owner)| *owner != user).map(|&(variable, _)| variable).collect()
    }
}
