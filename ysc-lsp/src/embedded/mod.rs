//! What the server says about code in strings. Each answer is empty away from a site, so that the host language's own
//! server is left alone.

mod colours;
mod completion;
mod diagnostics;
mod hover;
mod pairs;
mod suppression;

pub(crate) use colours::{Token, decorations, legend, semantic_tokens, tokens};
pub(crate) use completion::completion;
pub(crate) use diagnostics::diagnostics;
pub(crate) use hover::hover;
pub(crate) use pairs::highlights;
pub(crate) use suppression::actions;
use ysc_automata::Origin;
use ysc_check::Inspection;

use crate::project::View;

impl View<'_> {
    /// The sites that take a character beside the caret from a literal, each with that stretch of it.
    /// The one before the caret comes first.
    fn sites_at(&self, caret: usize) -> impl Iterator<Item = (&Inspection, Origin)> {
        let source = self.workspace.source(self.path);
        self.sites.iter().filter_map(move |&site| {
            let touches = |it: &Origin| {
                Some(it.source) == source && (it.range().start..=it.range().end).contains(&caret)
            };
            Some((site, site.literals(self.workspace).into_iter().find(touches)?))
        })
    }
}
