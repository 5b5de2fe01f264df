//! Matching delimiters. `roles` works out, once for a grammar, which symbols of a production pair up.
//! `links` follows that through a forest.

mod links;
mod roles;

use std::fmt;

use rustc_hash::FxHashMap;
use ysc_automata::Origin;

use super::tokens::{Part, joined, meets, widened};
use crate::{Forest, Language, TokenKind};
use links::Links;
use roles::{Pairs, Role};

/// Pairs of opening and closing tokens, with the places where a grammar pairs them. Make it once for a language.
///
/// Two tokens pair where one alternative of a rule has both, nested as brackets are. Either may stand in a group, or
/// deeper in a rule that has such an unpaired token in each alternative that is not empty. So a keyword that serves as
/// a name pairs with nothing, and neither does the `CASE` of `END CASE`.
#[derive(Clone, Debug)]
pub struct Delimiters {
    pairs: Pairs,
    /// For the productions that have any delimiter.
    roles: FxHashMap<u32, Role>,
    used: Vec<(TokenKind, TokenKind)>,
}

impl Delimiters {
    /// Each pair is a left and a right token of `language`. A token may be in many pairs, on either side or on both.
    pub fn new(
        language: &Language,
        pairs: impl IntoIterator<Item = (TokenKind, TokenKind)>,
    ) -> Delimiters {
        let pairs = Pairs::new(pairs);
        let (roles, used) = roles::assign(language, &pairs);
        Delimiters { pairs, roles, used }
    }

    /// Those of its pairs that the grammar pairs somewhere. Sorted.
    pub fn pairs(&self) -> &[(TokenKind, TokenKind)] {
        &self.used
    }
}

/// A delimiter and its partners.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// Where the delimiter is written: in several places if it spans literals.
    pub delimiter: Vec<Origin>,
    /// Where the delimiters are written that pair with it in some tree. Sorted, and ranges that touch are joined.
    pub partners: Vec<Origin>,
}

/// The delimiters of a forest. It takes space linear in the forest, however many pairs there are.
pub struct Matches<'f> {
    forest: &'f Forest<'f>,
    delimiters: &'f Delimiters,
    links: Links,
    /// Sorted. With each, the furthest end of the parts up to it in its source.
    parts: Vec<(Part, u32)>,
}

impl Forest<'_> {
    /// Finds the delimiters that pair up in any tree, in time linear in the forest.
    /// `delimiters` must be of the same language.
    ///
    /// ```
    /// # use ysc_runtime::{Automaton, Delimiters, Language, Origin};
    /// fn show(calc: &Language) -> Result<(), Box<dyn std::error::Error>> {
    ///     let brackets = calc.token_kind("LBRACE").zip(calc.token_kind("RBRACE"));
    ///     let delimiters = Delimiters::new(calc, brackets);
    ///     let input = Automaton::from_notation(r#""(1" {"+2)", "*3)"}"#)?;
    ///     let forest = calc.parser().parse(&input)?.forest;
    ///     let found = forest.matches(&delimiters).at(Origin::new(0, 1..2)).ok_or("no pair")?;
    ///     assert_eq!(found.partners, [Origin::new(0, 9..10), Origin::new(0, 16..17)]);
    ///     Ok(())
    /// }
    /// ```
    pub fn matches<'f>(&'f self, delimiters: &'f Delimiters) -> Matches<'f> {
        let links = Links::new(&self.nodes, self.root, &delimiters.roles);
        let parts = links.leaves().flat_map(|leaf| self.parts(leaf));
        let mut parts: Vec<_> = parts.map(|part| (part, part.origin.end)).collect();
        parts.sort_unstable();
        for index in 1..parts.len() {
            let (before, reach) = parts[index - 1];
            if before.origin.source == parts[index].0.origin.source {
                parts[index].1 = parts[index].1.max(reach);
            }
        }
        Matches { forest: self, delimiters, links, parts }
    }
}

impl Matches<'_> {
    /// The delimiter with a character from `place`, if it has a partner. An empty `place` stands for the character
    /// after it. Only the part of the forest between the delimiter and its partners is read.
    pub fn at(&self, place: Origin) -> Option<Match> {
        let Origin { source, start, end } = widened(place);
        let before_end =
            |(part, _): &(Part, u32)| (part.origin.source, part.origin.start) < (source, end);
        let near = self.parts[..self.parts.partition_point(before_end)].iter().rev();
        let near = near.take_while(|(part, reach)| part.origin.source == source && *reach > start);
        let mut parts: Vec<Part> = near.map(|near| near.0).collect();
        parts.retain(|part| meets(part.origin, place));
        let kind = |leaf: u32| self.forest.token(leaf).kind();
        parts.sort_unstable_by_key(|part| kind(part.leaf));

        let (mut delimiter, mut partners) = (Vec::new(), Vec::new());
        for same in parts.chunk_by(|a, b| kind(a.leaf) == kind(b.leaf)) {
            let (own, pairs, known) = (kind(same[0].leaf), &self.delimiters.pairs, partners.len());
            let [lefts, rights] = self.links.across(same.iter().map(|part| part.leaf));
            partners.extend(lefts.into_iter().filter(|&left| pairs.has(kind(left), own)));
            partners.extend(rights.into_iter().filter(|&right| pairs.has(own, kind(right))));
            if partners.len() > known {
                delimiter.extend(same.iter().flat_map(|&part| self.forest.around(part)));
            }
        }
        let partners = partners.into_iter().flat_map(|leaf| self.forest.parts(leaf));
        let partners = joined(partners.map(|part| part.origin));
        (!partners.is_empty()).then(|| Match { delimiter: joined(delimiter), partners })
    }

    /// The places that are worth asking [`Matches::at`] about, in order. Every delimiter with a partner is among them.
    pub fn places(&self) -> impl Iterator<Item = Origin> {
        self.parts.chunk_by(|a, b| a.0.origin == b.0.origin).map(|same| same[0].0.origin)
    }
}

impl fmt::Debug for Matches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.places()).finish()
    }
}
