//! The SQL packs against sqlparser: on constant statements, and on one automaton with many values.

use std::fs;
use std::path::Path;

use peers::sqlparser;
use ysc_runtime::{Automaton, Language, Verdict};

use crate::language;
use crate::measure::measure;
use crate::race::{Entrant, Row, builds_forest, race_on_each, recognises, table};
use crate::statements::statements;

pub fn run(corpus: Option<&Path>) -> bool {
    let packs = [
        ("oracle", language!("oracle")),
        ("postgresql", language!("postgresql")),
        ("mysql", language!("mysql")),
        ("sqlite", language!("sqlite")),
        ("tsql", language!("tsql")),
    ];
    let (seeded, mut holds) = (statements(5_000), true);
    for (name, pack) in &packs {
        holds &= constants(&format!("seeded, `{name}`"), pack, &seeded);
    }
    let Some(corpus) = corpus else {
        println!("The rows for valid.txt and big.txt need `--corpus FOLDER`.\n");
        return holds;
    };
    let oracle = &packs[0].1;
    let read = |name: &str| {
        fs::read_to_string(corpus.join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    };
    let mut real: Vec<String> = read("valid.txt").lines().filter_map(only_value).collect();
    real.retain(|text| sqlparser::parses(text) && recognises(oracle, text));
    holds
        & constants("of valid.txt, `oracle`", oracle, &real)
        & many_values(oracle, &read("big.txt"))
}

fn only_value(line: &str) -> Option<String> {
    let set = Automaton::from_notation(line).ok()?;
    let mut values = set.values();
    values.next().filter(|_| values.next().is_none())?.text()
}

fn constants(which: &str, pack: &Language, texts: &[String]) -> bool {
    race_on_each(
        &format!("{} constant statements, {which}", texts.len()),
        &texts.iter().map(String::as_str).collect::<Vec<_>>(),
        &[
            Entrant::new("ysc, into a forest", &|text| builds_forest(pack, text)),
            Entrant::new("sqlparser", &sqlparser::parses).with_bound(2.0),
            Entrant::new("ysc, recognised", &|text| recognises(pack, text)),
        ],
    )
}

/// ysc is given the automaton, and sqlparser the list of its values.
fn many_values(oracle: &Language, line: &str) -> bool {
    let set = Automaton::from_notation(line.trim_end()).unwrap();
    let values: Vec<String> = set.values().map(|value| value.text().unwrap()).collect();
    let costs = measure(&[
        &|| oracle.parser().check(&set).unwrap().verdict == Verdict::Valid,
        &|| values.iter().all(|value| sqlparser::parses(value)),
        &|| !oracle.parser().parse(&set).unwrap().forest.is_empty(),
    ]);
    table(
        &format!("big.txt, {} values", values.len()),
        values.iter().map(String::len).sum(),
        &[
            Row { name: "ysc, checked", cost: costs[0], bounds: [None; 2] },
            Row { name: "sqlparser on each value", cost: costs[1], bounds: [Some(10.0), None] },
            Row { name: "ysc, into a forest", cost: costs[2], bounds: [None; 2] },
        ],
    )
}
