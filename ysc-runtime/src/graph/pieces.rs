//! Follows one *piece*, a token or a skipped stretch, through the arcs of a lexing.

use rustc_hash::{FxHashMap, FxHashSet};
use ysc_automata::{Automaton, Builder, CharSet, Label, Origin};

use super::lexing::{Arc, Cut, Lexing, Read, text_of};
use super::lookahead::class_ranges;
use super::tokens::{TokenGraph, TokenId};
use crate::digraph::NONE;
use crate::tables::Lexer;

impl Lexing {
    /// The arcs that can stand right before this one in its piece.
    pub(crate) fn earlier(&self, arc: u32) -> &[u32] {
        let node = self.arcs[arc as usize].from;
        if self.inside[node as usize] { self.entering.successors(node) } else { &[] }
    }

    /// The arcs that can stand right after this one in its piece.
    pub(crate) fn later(&self, arc: u32) -> &[u32] {
        let node = self.arcs[arc as usize].to;
        if self.inside[node as usize] { self.leaving.successors(node) } else { &[] }
    }

    /// Whether a token or a skipped stretch ends with this arc.
    pub(crate) fn ends_piece(&self, arc: u32) -> bool {
        self.arcs[arc as usize].cut != Cut::None
    }

    /// These arcs, and all that `step` leads to from them over arcs that `admit` lets through. Sorted.
    pub(crate) fn spread(
        &self,
        arcs: impl IntoIterator<Item = u32>,
        step: fn(&Lexing, u32) -> &[u32],
        mut admit: impl FnMut(u32) -> bool,
    ) -> Vec<u32> {
        let mut pending = Vec::from_iter(arcs);
        // Arcs that meet at a node have one list of neighbours, which its first entry names.
        let mut lists = FxHashSet::default();
        let mut next = 0;
        while let Some(&arc) = pending.get(next) {
            let neighbours = step(self, arc);
            if neighbours.first().is_some_and(|&first| lists.insert(first)) {
                pending.extend(neighbours.iter().filter(|&&arc| admit(arc)));
            }
            next += 1;
        }
        pending.sort_unstable();
        pending.dedup();
        pending
    }

    /// The arcs of skipped pieces. Sorted.
    pub(crate) fn skipped(&self) -> Vec<u32> {
        let cuts = (0..).zip(&self.arcs).filter(|(_, arc)| arc.cut == Cut::Skip);
        self.spread(cuts.map(|(id, _)| id), Lexing::earlier, |_| true)
    }
}

impl TokenGraph<'_> {
    /// Where the text of an arc came from, if it reads any that is not in a hole.
    pub(crate) fn text_origin(&self, arc: u32) -> Option<Origin> {
        let arc = &self.lexing.arcs[arc as usize];
        let fills = matches!(arc.read, Read::Text { edge, .. } if self.fillings.binary_search(&edge).is_ok());
        self.origin(arc).filter(|_| arc.length() > 0 && !fills)
    }

    /// The arcs of skipped pieces that hold more than white space. Sorted.
    pub(crate) fn comments(&self) -> Vec<u32> {
        let skipped = self.lexing.skipped();
        let written = skipped.iter().copied().filter(|&arc| !self.is_blank(arc));
        let is_skipped = |arc| skipped.binary_search(&arc).is_ok();
        let mut arcs = self.lexing.spread(written.clone(), Lexing::later, is_skipped);
        arcs.extend(self.lexing.spread(written, Lexing::earlier, |_| true));
        arcs.sort_unstable();
        arcs.dedup();
        arcs
    }

    fn is_blank(&self, arc: u32) -> bool {
        match self.lexing.arcs[arc as usize].read {
            Read::End => true,
            Read::Text { edge, start, end } => {
                text_of(self.input.edge(edge))[start as usize..end as usize].trim().is_empty()
            }
            Read::Class { sample, .. } => sample.is_whitespace(),
        }
    }

    /// Gives each arc of each token the greatest value of the tokens that it spells, perhaps with lesser ones.
    ///
    /// Tokens of one kind that end at one vertex are followed together, since they often share their tails.
    pub(crate) fn rate_arcs<T: Ord>(&self, values: &[T], mut rate: impl FnMut(u32, &T)) {
        let lexing = &self.lexing;
        let ending = |&token: &TokenId| (self.tokens[token as usize].to, self.kind(token));
        let mut tokens: Vec<TokenId> = (0..self.tokens.len() as u32).collect();
        tokens.sort_by_key(ending);
        let mut group_of = vec![NONE; lexing.arcs.len()];
        for (number, group) in (0..).zip(tokens.chunk_by(|a, b| ending(a) == ending(b))) {
            let cuts = group.iter().flat_map(|&token| self.cuts.successors(token)).copied();
            let mut firsts = Vec::new();
            for arc in lexing.spread(cuts, Lexing::earlier, |_| true) {
                group_of[arc as usize] = number;
                let vertex = self.vertex_of[lexing.arcs[arc as usize].from as usize];
                let token = group.binary_search_by_key(&vertex, |&t| self.tokens[t as usize].from);
                firsts.extend(token.ok().map(|index| (&values[group[index] as usize], arc)));
            }
            firsts.sort();
            for same in firsts.chunk_by(|a, b| a.0 == b.0).rev() {
                let claim =
                    |arc: u32| std::mem::replace(&mut group_of[arc as usize], NONE) == number;
                for arc in lexing.spread(same.iter().map(|first| first.1), Lexing::later, claim) {
                    rate(arc, same[0].0);
                }
            }
        }
    }

    /// The texts of a token, with their origins.
    pub(crate) fn lexemes(&self, lexer: &Lexer, token: TokenId) -> Automaton {
        let mut builder = Builder::new();
        let last = builder.add_state();
        builder.accept(last);
        let mut states = FxHashMap::default();
        for arc in self.spelling(token) {
            let arc: &Arc = &self.lexing.arcs[arc as usize];
            let [from, to] = [(arc.from, builder.start()), (arc.to, last)].map(|(node, outer)| {
                match self.lexing.inside[node as usize] {
                    true => *states.entry(node).or_insert_with(|| builder.add_state()),
                    false => outer,
                }
            });
            let set;
            let label = match arc.read {
                Read::End => Label::Empty,
                Read::Text { edge, start, end } => {
                    Label::Text(&text_of(self.input.edge(edge))[start as usize..end as usize])
                }
                Read::Class { edge, sample } => {
                    let Label::Set(whole) = self.input.edge(edge).label else { continue };
                    let ranges = class_ranges(lexer, whole).filter(|r| r.0 == lexer.class(sample));
                    set = CharSet::new(ranges.map(|(_, range)| range));
                    Label::Set(&set)
                }
            };
            builder.add_edge(from, to, label, self.origin(arc).unwrap_or_default());
        }
        builder.build()
    }
}
