//! ysc and its peers doing the same work on the same text.

use crate::measure::{Job, measure, outcome, size};

/// One way to do the work.
pub struct Entrant<'a> {
    pub name: &'a str,
    /// Says whether the text is correct.
    pub run: &'a dyn Fn(&str) -> bool,
    /// The first entrant must have at least this times its speed.
    pub bound: Option<f64>,
}

impl<'a> Entrant<'a> {
    pub fn new(name: &'a str, run: &'a dyn Fn(&str) -> bool) -> Entrant<'a> {
        Entrant { name, run, bound: None }
    }

    pub fn with_bound(self, bound: f64) -> Entrant<'a> {
        Entrant { bound: Some(bound), ..self }
    }
}

/// Prints how the first entrant does against each, and says whether the bounds hold.
///
/// All must accept `text`, and refuse it without its last character.
pub fn race(title: &str, text: &str, entrants: &[Entrant<'_>]) -> bool {
    let cut = &text[..text.floor_char_boundary(text.trim_end().len() - 1)];
    for entrant in entrants {
        assert!(!(entrant.run)(cut), "{} accepts a text that is cut short", entrant.name);
    }
    let jobs: Vec<_> = entrants.iter().map(|entrant| || (entrant.run)(text)).collect();
    let costs = measure(&jobs.iter().map(|job| job as Job<'_>).collect::<Vec<_>>());
    println!("{title} ({})\n", size(text.len()));
    println!("| {:<36} |  MB/s | peak heap | first / this | bound |", "parser");
    println!("| {:-<36} | ----: | --------: | -----------: | ----- |", "");
    let mut all_hold = true;
    for (entrant, cost) in entrants.iter().zip(&costs) {
        let (speed, ratio) =
            (text.len() as f64 / 1e6 / cost.seconds, cost.seconds / costs[0].seconds);
        let holds = entrant.bound.is_none_or(|bound| ratio >= bound);
        let bound = entrant.bound.map(|bound| format!("{bound:.2} {}", outcome(holds)));
        let (name, heap, bound) = (entrant.name, size(cost.bytes), bound.unwrap_or_default());
        println!("| {name:<36} | {speed:>5.0} | {heap:>9} | {ratio:>12.2} | {bound:<5} |");
        all_hold &= holds;
    }
    println!();
    all_hold
}
