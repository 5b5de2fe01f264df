//! Refuses a grammar in which the empty text has a huge tree, as after `a1: a0 a0`, `a2: a1 a1` and so on.
//!
//! Afterwards the smallest empty tree of each rule is within the limit, and so is its largest, if it has one. The
//! parser can then build such trees, and count them, in time that follows the size of the grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ysc_runtime::tables::{Grammar, Production};

use crate::items::{Items, uses};
use crate::limits::LimitError;

/// A tree may have this many nodes more than the grammar has productions and symbols in them.
const SPARE_NODES: usize = 1_000;

#[derive(Clone, Copy, PartialEq)]
enum Tree {
    Smallest,
    Largest,
}

pub(crate) fn check(items: &Items) -> Result<(), LimitError> {
    let grammar = items.grammar;
    let limit = SPARE_NODES + items.all.len() - 2 * items.goals.len();
    let is_empty = |production: &Production| {
        production.symbols.iter().all(|&symbol| items.nullable[symbol as usize])
    };
    let mut choices = vec![0; grammar.rules.len()];
    for production in grammar.productions.iter().filter(|production| is_empty(production)) {
        choices[production.rule as usize] += 1;
    }
    let found = [Tree::Smallest, Tree::Largest]
        .into_iter()
        .find_map(|tree| first_too_large(grammar, tree, choices.clone(), limit));
    found.map_or(Ok(()), |rule| Err(LimitError::EmptyTree { rule, nodes: limit }))
}

/// Takes productions in the order of their sizes (Knuth, "A generalization of Dijkstra's algorithm"), so the first
/// of a rule is its smallest and the last its largest. `left` counts those of each rule that can be empty.
fn first_too_large(grammar: &Grammar, tree: Tree, mut left: Vec<u32>, limit: usize) -> Option<u32> {
    let (uses, productions) = (uses(grammar), &grammar.productions);
    let mut unknown: Vec<usize> = productions.iter().map(|p| p.symbols.len()).collect();
    let mut sizes = vec![1_usize; productions.len()];
    let mut queue: BinaryHeap<_> =
        (0..productions.len()).filter(|&p| unknown[p] == 0).map(|p| Reverse((1, p))).collect();
    while let Some(Reverse((size, production))) = queue.pop() {
        let rule = productions[production].rule;
        match &mut left[rule as usize] {
            0 => continue,
            left @ 2.. if tree == Tree::Largest => {
                *left -= 1;
                continue;
            }
            _ if size > limit => return Some(rule),
            left => *left = 0,
        }
        for &user in uses.successors(grammar.rule_symbol(rule)) {
            let user = user as usize;
            sizes[user] = sizes[user].saturating_add(size);
            unknown[user] -= 1;
            if unknown[user] == 0 {
                queue.push(Reverse((sizes[user], user)));
            }
        }
    }
    None
}
