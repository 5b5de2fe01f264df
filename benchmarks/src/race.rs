//! ysc and its peers doing the same work on the same input.

use ysc_runtime::{Language, Verdict};

use crate::measure::{Cost, Job, measure, outcome, size};

/// One way to do the work.
pub struct Entrant<'a> {
    name: &'a str,
    /// Says whether a text is correct.
    run: &'a dyn Fn(&str) -> bool,
    /// The first entrant must have at least this times its speed.
    bound: Option<f64>,
    /// It must take at least this times the memory of the first.
    heap_bound: Option<f64>,
}

impl<'a> Entrant<'a> {
    pub fn new(name: &'a str, run: &'a dyn Fn(&str) -> bool) -> Entrant<'a> {
        Entrant { name, run, bound: None, heap_bound: None }
    }

    pub fn with_bound(self, bound: f64) -> Entrant<'a> {
        Entrant { bound: Some(bound), ..self }
    }

    pub fn with_heap_bound(self, bound: f64) -> Entrant<'a> {
        Entrant { heap_bound: Some(bound), ..self }
    }
}

pub fn recognises(language: &Language, text: &str) -> bool {
    language.parser().check_text(text).unwrap().verdict == Verdict::Valid
}

pub fn builds_forest(language: &Language, text: &str) -> bool {
    !language.parser().parse_text(text).unwrap().forest.is_empty()
}

/// Prints how the first entrant does against each, and says whether the bounds hold. All must accept `text`.
pub fn race(title: &str, text: &str, entrants: &[Entrant<'_>]) -> bool {
    race_on_each(title, &[text], entrants)
}

/// The same for many texts. All entrants must also refuse the start of the first with a stray bracket after it.
pub fn race_on_each(title: &str, texts: &[&str], entrants: &[Entrant<'_>]) -> bool {
    let wrong = format!("{} (", &texts[0][..texts[0].floor_char_boundary(100)]);
    for entrant in entrants {
        assert!(!(entrant.run)(&wrong), "{} accepts {wrong:?}", entrant.name);
    }
    let jobs = entrants.iter().map(|entrant| || texts.iter().all(|text| (entrant.run)(text)));
    let jobs: Vec<_> = jobs.collect();
    let costs = measure(&jobs.iter().map(|job| job as Job<'_>).collect::<Vec<_>>());
    let bytes = texts.iter().map(|text| text.len()).sum();
    let rows = entrants.iter().zip(costs);
    let rows =
        rows.map(|(it, cost)| Row { name: it.name, cost, bounds: [it.bound, it.heap_bound] });
    table(title, bytes, &rows.collect::<Vec<_>>())
}

/// What an entrant took.
pub struct Row<'a> {
    pub name: &'a str,
    pub cost: Cost,
    /// The least that its time and its memory may be, divided by those of the first.
    pub bounds: [Option<f64>; 2],
}

/// Prints the outcome of a race on so many bytes, and says whether the bounds hold.
pub fn table(title: &str, bytes: usize, rows: &[Row<'_>]) -> bool {
    println!("{title} ({})\n", size(bytes));
    println!("| {:<36} |       ms |   MB/s | peak heap | time / first's | bounds |", "parser");
    println!("| {:-<36} | -------: | -----: | --------: | -------------: | ------ |", "");
    let mut all_hold = true;
    for Row { name, cost, bounds } in rows {
        let first = rows[0].cost;
        let (time, memory) = (cost.seconds / first.seconds, cost.bytes as f64 / first.bytes as f64);
        let mut said = Vec::new();
        for (what, ratio, bound) in [("time", time, bounds[0]), ("heap", memory, bounds[1])] {
            if let Some(bound) = bound {
                said.push(format!("{what} {bound:.2} {}", outcome(ratio >= bound)));
                all_hold &= ratio >= bound;
            }
        }
        println!(
            "| {name:<36} | {:>8.1} | {:>6.1} | {:>9} | {time:>14.2} | {:<6} |",
            cost.seconds * 1e3,
            bytes as f64 / 1e6 / cost.seconds,
            size(cost.bytes),
            said.join(", "),
        );
    }
    println!();
    all_hold
}
