//! The readers against enumeration, on inputs with branches and loops, and on grammars with cycles.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ysc_runtime::{Automaton, Event, Fold, Forest, InputToken, Language, Stretch, Tree};

use super::enumeration::{GRAMMARS, LEXER, Path, assert_enumerated, small_notation};
use super::support::{byte, delimiters, forest, language, read};

const CASES: u64 = 240;

static LANGUAGES: LazyLock<[Language; 3]> =
    LazyLock::new(|| GRAMMARS.map(|it| language(it, LEXER)));

/// Gives the number of a grammar, an abstract string, its automaton and its forest.
fn for_each_case(mut check: impl FnMut(usize, &str, &Automaton, &Forest<'_>)) {
    let (mut correct, mut cyclic) = (0, 0);
    for seed in 0..CASES {
        let (notation, grammar) = (small_notation(seed), seed as usize % 3);
        let input = read(&notation);
        let forest = forest(&LANGUAGES[grammar], &input);
        correct += u64::from(!forest.is_empty());
        cyclic += u64::from(forest.tree_count().to_string() == "infinite");
        check(grammar, &notation, &input, &forest);
    }
    assert!(correct > CASES / 2 && cyclic > CASES / 3, "{correct} correct, {cyclic} cyclic");
}

fn offsets(tree: &Tree<'_>) -> Vec<usize> {
    tree.tokens().flat_map(|token| token.parts()).flat_map(|(_, origin)| origin.range()).collect()
}

fn correct_offsets(path: &Path<'_>) -> Vec<usize> {
    let tokens = if path.is_correct() { path.tokens() } else { Vec::new() };
    tokens.into_iter().flat_map(|(_, offsets)| offsets).collect()
}

fn names(tree: &Tree<'_>) -> Vec<String> {
    tree.tokens().map(|token| token.name().to_owned()).collect()
}

#[track_caller]
fn assert_is_of_a_correct_value(tree: &Tree<'_>, notation: &str, input: &Automaton) {
    let path = Path { notation: notation.as_bytes(), offsets: offsets(tree) };
    assert!(path.is_correct() && input.contains(tree.text()), "{notation}: {tree}");
}

#[test]
fn covering_trees_hold_exactly_the_tokens_of_the_correct_values() {
    for_each_case(|_, notation, input, forest| {
        let (mut covered, mut kinds) = (BTreeSet::new(), BTreeSet::new());
        for (index, tree) in forest.covering_trees().enumerate() {
            assert_is_of_a_correct_value(&tree, notation, input);
            covered.extend(offsets(&tree));
            kinds.extend(tree.tokens().map(|token| token.kind()));
            assert!(index <= forest.tokens().len() + covered.len(), "{notation}");
        }
        let in_trees = forest.tokens().filter(|token| token.is_in_tree());
        assert_eq!(kinds, in_trees.map(|token| token.kind()).collect(), "{notation}");
        assert_enumerated(notation, &covered, correct_offsets);
    });
}

#[test]
fn a_token_has_trees_exactly_if_a_correct_value_holds_it() {
    for_each_case(|_, notation, input, forest| {
        let mut held = BTreeSet::new();
        for offset in 0..notation.len() {
            for tree in forest.trees_with(byte(offset)).take(3) {
                assert_is_of_a_correct_value(&tree, notation, input);
                assert!(offsets(&tree).contains(&offset), "{notation} at {offset}: {tree}");
                held.insert(offset);
            }
        }
        assert_enumerated(notation, &held, correct_offsets);
    });
}

#[test]
fn the_trees_with_a_token_are_those_of_the_values_that_hold_it() {
    const MOST_TOKENS: usize = 5;
    for_each_case(|grammar, notation, _, forest| {
        let Some(offset) = notation.rfind(['a', 'b', ']']).filter(|_| grammar != 1) else { return };
        let short =
            forest.trees_with(byte(offset)).take_while(|it| it.tokens().len() <= MOST_TOKENS);
        assert_enumerated(notation, &short.map(|tree| names(&tree)).collect(), |path| {
            let names = Vec::from_iter(path.tokens().into_iter().map(|(name, _)| name));
            let counts = names.len() <= MOST_TOKENS && correct_offsets(path).contains(&offset);
            Vec::from_iter(counts.then_some(names))
        });
    });
}

#[test]
fn a_bracket_has_exactly_the_partners_that_it_has_in_some_correct_value() {
    let pairs = LANGUAGES.each_ref().map(|it| delimiters(it, &[["'('", "')'"], ["'['", "']'"]]));
    let mut shared = 0;
    for_each_case(|grammar, notation, _, forest| {
        let (matches, mut found) = (forest.matches(&pairs[grammar]), BTreeSet::new());
        for offset in 0..notation.len() {
            let Some(here) = matches.at(byte(offset)) else { continue };
            assert_eq!(here.delimiter.iter().filter(|it| it.range().contains(&offset)).count(), 1);
            assert!(matches.places().any(|place| place.range().contains(&offset)), "{notation}");
            shared += usize::from(here.partners.len() > 1);
            found.extend(
                here.partners.iter().flat_map(|it| it.range()).map(|other| [offset, other]),
            );
        }
        assert_enumerated(notation, &found, |path| {
            let pairs = path.brackets().filter(|_| path.is_correct()).unwrap_or_default().0;
            pairs.into_iter().flat_map(|[left, right]| [[left, right], [right, left]]).collect()
        });
    });
    assert!(shared > 30, "{shared}");
}

#[test]
fn a_character_has_the_colour_of_each_token_that_it_is_in_whether_the_value_is_correct_or_not() {
    for_each_case(|grammar, notation, _, forest| {
        let (language, mut found) = (&LANGUAGES[grammar], BTreeSet::new());
        for kind in language.token_kinds() {
            let colours =
                forest.colours(|it| matches!(it, Stretch::Token(it) if it.kind() == kind));
            assert!(colours.is_sorted_by(|a, b| a.0.end <= b.0.start), "{notation}");
            let places = colours.iter().filter(|(_, is_on)| *is_on).flat_map(|(it, _)| it.range());
            found.extend(places.map(|offset| (offset, language.token_name(kind).to_owned())));
        }
        assert_enumerated(notation, &found, |path| {
            let tokens = path.tokens().into_iter();
            tokens
                .flat_map(|(name, all)| all.into_iter().map(move |it| (it, name.clone())))
                .collect()
        });
    });
}

#[test]
fn the_next_tokens_are_those_that_some_correct_prefix_allows() {
    for_each_case(|grammar, notation, input, _| {
        let language = &LANGUAGES[grammar];
        let Some(offset) = notation.rfind(['[', ']']) else { return };
        let kinds = language.parser().next_tokens(input, byte(offset)).unwrap().into_iter();
        assert_enumerated(notation, &kinds.map(|it| language.token_name(it)).collect(), |path| {
            let places = (0..path.offsets.len()).filter(|&at| path.offsets[at] == offset);
            let before = |at| Path { offsets: path.offsets[..at].to_vec(), ..*path }.brackets();
            let closers = places.filter_map(before).map(|(_, open)| match open.last() {
                None => "EOF",
                Some(&left) if path.notation[left] == b'(' => "')'",
                Some(_) => "']'",
            });
            closers.flat_map(|closer| [closer, "WORD", "'ab'", "'('", "'['"]).collect()
        });
    });
}

/// The trees as text, one for each derivation. There is no value for a forest with a cycle.
struct Listing;

impl Fold for Listing {
    type Value = Option<Vec<String>>;

    fn token(&mut self, token: InputToken<'_>) -> Self::Value {
        Some(vec![format!(" {}", token.name())])
    }
    fn empty(&mut self) -> Self::Value {
        Some(vec![String::new()])
    }
    fn sequence(&mut self, left: Self::Value, right: Self::Value) -> Self::Value {
        let (left, right) = left.zip(right)?;
        Some(left.iter().flat_map(|a| right.iter().map(move |b| format!("{a}{b}"))).collect())
    }
    fn choice(&mut self, one: Self::Value, other: Self::Value) -> Self::Value {
        Some([one?, other?].concat())
    }
    fn rule(&mut self, name: &str, children: Self::Value) -> Self::Value {
        Some(children?.iter().map(|children| format!(" ({name}{children})")).collect())
    }
    fn cycle(&mut self) -> Self::Value {
        None
    }
}

#[test]
fn a_fold_sees_every_tree_once_and_a_cycle_only_if_there_is_one() {
    let show = |tree: Tree<'_>| -> String {
        let each = tree.events().map(|event| match event {
            Event::Enter(node) => format!(" ({}", node.name()),
            Event::Token(token) => format!(" {}", token.name()),
            Event::Leave(_) => ")".to_owned(),
        });
        each.collect()
    };
    for_each_case(|_, notation, _, forest| match forest.fold(&mut Listing) {
        None => assert!(forest.is_empty(), "{notation}"),
        Some(None) => assert_eq!(forest.tree_count().to_string(), "infinite", "{notation}"),
        Some(Some(mut folded)) => {
            let mut listed = Vec::from_iter(forest.trees().take(folded.len() + 1).map(show));
            folded.sort();
            listed.sort();
            assert_eq!(folded, listed, "{notation}");
        }
    });
}
