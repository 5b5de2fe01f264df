//! Upper and lower case, character by character. What a character becomes has its origin.

use std::sync::LazyLock;

use crate::draft::Draft;
use crate::{Automaton, CharSet, Edge, Label, SizeError, SizeLimit};

/// The characters that either mapping changes. Only the first two planes of Unicode have case.
static CASED: LazyLock<Vec<char>> = LazyLock::new(|| {
    let changes = |&c: &char| c.to_uppercase().ne([c]) || c.to_lowercase().ne([c]);
    ('\0'..='\u{1ffff}').filter(changes).collect()
});

impl Automaton {
    /// Each value with [`char::to_uppercase`] applied to each character. Holes stay.
    pub fn to_uppercase(&self, limit: SizeLimit) -> Result<Automaton, SizeError> {
        self.change_case(limit, str::to_ascii_uppercase, |c| c.to_uppercase().collect())
    }

    /// Each value with [`char::to_lowercase`] applied to each character. Holes stay.
    ///
    /// Unlike [`str::to_lowercase`], it makes `σ` of every `Σ`, even at the end of a word.
    pub fn to_lowercase(&self, limit: SizeLimit) -> Result<Automaton, SizeError> {
        self.change_case(limit, str::to_ascii_lowercase, |c| c.to_lowercase().collect())
    }

    fn change_case(
        &self,
        limit: SizeLimit,
        change_ascii: fn(&str) -> String,
        change: fn(char) -> String,
    ) -> Result<Automaton, SizeError> {
        let mut budget = limit.budget("changing case", self.size());
        let changed = self.rewrite_edges(&mut budget, |draft, edge| match edge.label {
            Label::Text(run) if run.is_ascii() => {
                draft.add_edge(edge.from, edge.to, Label::Text(&change_ascii(run)), edge.origin)
            }
            Label::Text(run) => draft.add_mapped(edge, run, change),
            Label::Set(set) => change_set(draft, edge, set, change),
            Label::Empty | Label::Hole => draft.keep(edge),
        })?;
        Ok(changed.compact())
    }
}

fn change_set(
    draft: &mut Draft<'_>,
    edge: Edge<'_>,
    set: &CharSet,
    change: fn(char) -> String,
) -> Result<(), SizeError> {
    let (mut cased, mut images, mut long_images) = (Vec::new(), Vec::new(), Vec::new());
    for range in set.ranges() {
        let first = CASED.partition_point(|c| c < range.start());
        for &c in CASED[first..].iter().take_while(|c| range.contains(c)) {
            draft.budget.spend(1)?;
            cased.push(c..=c);
            let image = change(c);
            match image.parse::<char>() {
                Ok(c) => images.push(c..=c),
                Err(_) => long_images.push(image),
            }
        }
    }
    images.extend_from_slice(set.intersection(&CharSet::new(cased).complement()).ranges());
    draft.add_edge(edge.from, edge.to, Label::Set(&CharSet::new(images)), edge.origin)?;
    long_images.sort_unstable();
    long_images.dedup();
    long_images.iter().try_for_each(|image| draft.add_whole(edge.from, edge.to, image, edge.origin))
}
