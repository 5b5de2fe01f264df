//! Judges a forest: its trees, their order and their number.

use std::collections::{BTreeMap, HashSet};

use ysc_runtime::engine::{NodeId, Nodes, SPLICE, Step};
use ysc_runtime::{Forest, Parse, TokenKind, Tree, Verdict};

use crate::reports::PATHS;
use crate::{Count, Derivation, Input, Subject};

/// How many trees are listed.
const LISTED: usize = 24;
/// Where there are more, all trees with up to this many tokens and rules are still compared.
const SMALL: usize = 9;
/// In a forest with more nodes, too many trees are small.
const CROWDED: usize = 400;

/// Asserts that the forest holds every tree of every correct value and no other, as far as short ones show.
pub fn assert_forest(subject: &Subject, input: &Input, parse: &Parse<'_>) {
    let forest = &parse.forest;
    let trees: Vec<Tree<'_>> = forest.trees().take(LISTED + 1).collect();
    let is_whole = trees.len() <= LISTED;
    assert_eq!(forest.is_empty(), trees.is_empty());
    assert!(trees.is_sorted_by_key(|tree| tree.tokens().len()), "shorter trees come first");
    let distinct: HashSet<&[Step]> = trees.iter().map(|tree| tree.derivation().0).collect();
    assert_eq!(distinct.len(), trees.len(), "a tree is listed twice: {trees:#?}");
    let count = forest.tree_count();
    match is_whole {
        true => assert_eq!(count.to_u64(), Some(trees.len() as u64)),
        false => assert!(count.to_u64().is_none_or(|count| count > LISTED as u64)),
    }
    for same in trees.chunk_by(|a, b| a.text() == b.text()) {
        assert_trees(subject, input, same);
    }

    let (paths, are_all) = input.paths(PATHS);
    let mut sequences: BTreeMap<Vec<TokenKind>, u128> = BTreeMap::new();
    paths.iter().for_each(|path| *sequences.entry(subject.kinds(&path.text)).or_default() += 1);
    let listed: HashSet<Derivation> = trees.iter().map(derivation).collect();
    let small_size = if is_whole || forest.raw().0.size() > CROWDED { 0 } else { SMALL };
    let small = small_trees(forest, small_size);
    let longest = trees.last().map_or(0, |tree| tree.tokens().len());
    let (mut least, mut most) = (Some(0), Some(0));
    for (kinds, paths) in sequences {
        // A proof leaves out the readings that only skim.
        let reading = subject.read(&kinds, parse.report.verdict != Verdict::Valid);
        least = add(least, reading.count(), 1);
        most = add(most, subject.read(&kinds, true).count(), paths);
        let (size, known) = if is_whole || kinds.len() < longest {
            assert!(reading.count().is_some_and(|count| count <= LISTED as u128), "{kinds:?}");
            (usize::MAX, &listed)
        } else {
            (small_size, &small)
        };
        for wanted in reading.derivations(size) {
            assert!(known.contains(&wanted), "{wanted:?} is missing from {trees:#?}");
        }
    }
    // Paths with the same tokens may share their trees. If there are none such, the bounds are equal.
    let found = (!count.is_infinite()).then(|| count.to_string().parse().unwrap_or(u128::MAX));
    let rank = |count: Count| (count.is_none(), count);
    assert!(rank(least) <= rank(found), "{found:?} trees, not {least:?}");
    assert!(rank(found) <= rank(most) || !are_all, "{found:?} trees, not {most:?}: {trees:#?}");
}

fn add(sum: Count, count: Count, times: u128) -> Count {
    Some(sum?.saturating_add(count?.saturating_mul(times)))
}

/// The trees have one text.
fn assert_trees(subject: &Subject, input: &Input, trees: &[Tree<'_>]) {
    let text = trees[0].text();
    let tokens = subject.lexer.tokens(text);
    let reading = subject.read(&Vec::from_iter(tokens.iter().map(|token| token.kind)), true);
    for tree in trees {
        let found = tree.tokens().map(|token| (token.kind(), token.range()));
        assert!(found.eq(tokens.iter().map(|t| (t.kind, t.range.clone()))), "{text:?}: {tree}");
        assert!(reading.has_derivation(&derivation(tree)), "{tree} is no tree of {text:?}");
        assert_eq!(tree.to_string(), printed(subject, tree));
    }
    let mut starts = BTreeMap::new();
    for token in trees[0].tokens() {
        let mut at = token.range().start;
        for (part, origin) in token.parts() {
            starts.insert(at, (origin.source, origin.start));
            at += part.len();
        }
        assert_eq!(at, token.range().end);
    }
    let is_value = input.reads(text, |at, origin| {
        // The tree of a plain text is its own source, 0.
        let is_there = |&(source, start): &(u32, u32)| {
            start == origin.start && (source == origin.source || source == 0)
        };
        starts.get(&at).is_none_or(is_there)
    });
    assert!(is_value, "{text:?} is no value with the origins {starts:?}");
}

fn derivation(tree: &Tree<'_>) -> Derivation {
    let mut kinds = tree.tokens().map(|token| token.kind());
    let steps = tree.derivation().0.iter().map(|step| match step {
        Step::Leaf(_) => Ok(kinds.next().expect("each leaf has a token")),
        Step::Reduce(production) => Err(*production as usize),
    });
    steps.collect()
}

/// What `Display` should give.
fn printed(subject: &Subject, tree: &Tree<'_>) -> String {
    let (mut stack, mut tokens) = (Vec::new(), tree.tokens());
    for step in derivation(tree) {
        let Err(production) = step else {
            stack.extend(tokens.next().map(|token| format!(" {:?}", token.text())));
            continue;
        };
        let production = &subject.grammar.productions[production];
        let children = stack.split_off(stack.len() - production.symbols.len()).concat();
        stack.push(match subject.grammar.hidden[production.rule] {
            true => children,
            false => format!(" (r{}{children})", production.rule),
        });
    }
    stack.concat().trim_start().to_owned()
}

/// The small trees, read from the nodes themselves, since the list may never get to them.
fn small_trees(forest: &Forest<'_>, size: usize) -> HashSet<Derivation> {
    let (nodes, root) = forest.raw();
    let all = root.map_or(Vec::new(), |root| expand(nodes, root, size));
    let trees = all.into_iter().map(|steps| forest.tree(steps).expect("a derivation has a value"));
    trees.map(|tree| derivation(&tree)).collect()
}

fn expand(nodes: &Nodes, node: NodeId, size: usize) -> Vec<Vec<Step>> {
    if size == 0 {
        return Vec::new();
    }
    if let Some(leaf) = node.as_leaf() {
        return vec![vec![Step::Leaf(leaf)]];
    }
    let mut found = Vec::new();
    for alternative in nodes.alternatives(node) {
        let last =
            (alternative.production != SPLICE).then_some(Step::Reduce(alternative.production));
        let mut reserved = alternative.children.len() + usize::from(last.is_some());
        let mut starts = vec![Vec::new()];
        for &child in alternative.children {
            reserved -= 1;
            let longer = starts.iter().flat_map(|start: &Vec<Step>| {
                let rests = expand(nodes, child, size.saturating_sub(start.len() + reserved));
                rests.into_iter().map(move |rest| [start.clone(), rest].concat())
            });
            starts = longer.collect();
        }
        found.extend(starts.into_iter().map(|steps| steps.into_iter().chain(last).collect()));
    }
    found
}
