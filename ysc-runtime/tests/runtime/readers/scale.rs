//! The work on a forest follows the size of the input, and not the number of its values.

use ysc_runtime::{Fold, InputToken, Limits};

use super::support::{byte, calc, delimiters, read};

/// Counts its calls.
struct Calls(usize);

impl Fold for Calls {
    type Value = ();

    fn token(&mut self, _: InputToken<'_>) {
        self.0 += 1;
    }
    fn empty(&mut self) {
        self.0 += 1;
    }
    fn sequence(&mut self, (): (), (): ()) {
        self.0 += 1;
    }
    fn choice(&mut self, (): (), (): ()) {
        self.0 += 1;
    }
    fn rule(&mut self, _: &str, (): ()) {
        self.0 += 1;
    }
    fn cycle(&mut self) {
        self.0 += 1;
    }
}

/// Colours, pairs, covers and folds an input with 2^`forks` values. Gives what that took.
fn work(notation: &str, forks: usize) -> [usize; 5] {
    let (language, input) = (calc(), read(notation));
    let mut limits = Limits::default();
    // Only the steps that the size of the input grants.
    limits.steps = 0;
    let forest = language.parser().with_limits(limits).parse(&input).unwrap().forest;
    let count = num_bigint::BigUint::from(1_u8) << forks;
    assert_eq!(forest.tree_count().to_string(), count.to_string());

    let mut colour_calls = 0;
    let colours = forest.colours(|_| {
        colour_calls += 1;
        colour_calls % 2
    });
    let coloured: usize = colours.iter().map(|(place, _)| place.range().len()).sum();
    assert_eq!(coloured, notation.matches(|c| "()+*12".contains(c)).count());

    let brackets = delimiters(&language, &[["LBRACE", "RBRACE"]]);
    let matches = forest.matches(&brackets);
    let partners = |(offset, _)| matches.at(byte(offset)).unwrap().partners.len();
    assert!(notation.match_indices('(').map(partners).all(|count| count == 2));
    assert!(notation.match_indices(')').map(partners).all(|count| count == 1));

    assert_eq!(forest.covering_trees().count(), 2);
    let mut calls = Calls(0);
    forest.fold(&mut calls);
    [forest.raw().0.size(), colour_calls, colours.len(), matches.places().count(), calls.0]
}

#[test]
fn two_to_the_200_values_are_coloured_and_paired_with_linear_work() {
    let in_a_row = |n| r#""(1" {")+", "*2)+"} "#.repeat(n) + r#""1""#;
    let nested = |n| r#""(" "#.repeat(n) + r#""1" "# + &r#"{")", "+2)"} "#.repeat(n);
    for shape in [&in_a_row as &dyn Fn(usize) -> String, &nested] {
        let [small, large] = [200, 2000].map(|forks| work(&shape(forks), forks));
        assert!(
            small.iter().zip(large).all(|(small, large)| large <= 11 * small),
            "{small:?} {large:?}"
        );
    }
}
