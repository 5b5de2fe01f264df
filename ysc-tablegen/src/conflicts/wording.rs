//! Conflicts in the words of the grammar.

use std::fmt;

use ysc_runtime::tables::{END, Grammar, Item, Symbol};

use super::{Cause, Conflict, ConflictCounts, ConflictKind, Evidence};

/// The most lookaheads, and the most productions of a kind, that a message lists.
const LISTED: usize = 5;

impl fmt::Display for ConflictCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ending = |count| if count == 1 { "conflict" } else { "conflicts" };
        match (self.shift_reduce, self.reduce_reduce) {
            (0, 0) => write!(f, "no conflicts"),
            (count, 0) => write!(f, "{count} shift/reduce {}", ending(count)),
            (0, count) => write!(f, "{count} reduce/reduce {}", ending(count)),
            (shifts, count) => {
                write!(f, "{shifts} shift/reduce and {count} reduce/reduce conflicts")
            }
        }
    }
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ConflictKind::ShiftReduce => "shift/reduce",
            ConflictKind::ReduceReduce => "reduce/reduce",
        })
    }
}

impl Conflict {
    /// One line that names the kind, the rules and the lookaheads.
    pub fn summary(&self, grammar: &Grammar) -> String {
        let rules = self.reductions.iter().map(|&index| grammar.productions[index as usize].rule);
        let mut rules: Vec<u32> = rules.collect();
        rules.sort_unstable();
        rules.dedup();
        let rules = list(&rules, "and", |rule| format!("`{}`", grammar.rules[rule as usize].name));
        let tokens = list(&self.lookaheads, "or", |token| name(grammar, token).to_owned());
        format!("{} conflict in {rules} before {tokens}", self.kind)
    }

    /// The lines that explain it: the example, the actions to choose from, and the way out.
    pub fn notes(&self, grammar: &Grammar) -> Vec<String> {
        let example = &self.example;
        let point = |symbols: &[Symbol], cut: bool| {
            let before = symbols.iter().map(|&symbol| name(grammar, symbol));
            let words = cut.then_some("…").into_iter().chain(before);
            words.chain(["•", name(grammar, example.lookahead)]).collect::<Vec<_>>().join(" ")
        };
        let mut notes = vec![format!("example: {}", point(&example.prefix, example.truncated))];
        if example.stack != example.prefix {
            notes.push(format!("read as: {}", point(&example.stack, false)));
        }
        if grammar.starts.len() > 1 {
            notes.push(format!(
                "from the start rule `{}`",
                grammar.rules[example.start as usize].name
            ));
        }

        let ends = self.reductions.iter().map(|&production| Item {
            production,
            dot: grammar.productions[production as usize].symbols.len() as u32,
        });
        add_items(&mut notes, grammar, "reduce", &ends.collect::<Vec<_>>());
        let mut shifts = self.shifts.clone();
        shifts.sort_by_key(|item| {
            grammar.productions[item.production as usize].symbols[item.dot as usize]
                != example.lookahead
        });
        add_items(&mut notes, grammar, "shift", &shifts);
        if self.kind == ConflictKind::ShiftReduce && self.lookaheads.contains(&END) {
            notes.push("accept: the input may end here".to_owned());
        }

        if example.evidence == Evidence::Unknown {
            notes.push(
                "the search for an example ran out of steps: one action may fail at once after this one"
                    .to_owned(),
            );
        }
        notes.push(self.advice().to_owned());
        notes
    }

    fn advice(&self) -> &'static str {
        match (self.example.evidence, self.cause, self.kind) {
            (Evidence::Merged, ..) => {
                "no input needs both: this conflict exists only because LALR(1) merges similar contexts; \
                 give each context a rule of its own to remove it"
            }
            (_, Cause::Cycle, _) => {
                "a rule derives itself, so some input has infinitely many trees; \
                 look for a repetition of something that can be empty"
            }
            (_, Cause::EmptyInSeveralWays, _) => {
                "a rule can be empty in several ways, and precedence never chooses among them; leave it one way"
            }
            (_, Cause::Operators, _) => {
                "to say how these operators group, declare them with `%left`, `%right` or `%nonassoc`"
            }
            (_, Cause::OptionalTail, _) => {
                "to give the optional part to the nearest construct, set `prefer = shift` or use `%prec`"
            }
            (_, Cause::Other, ConflictKind::ShiftReduce) => {
                "one token of lookahead does not decide; put off the choice by inlining the rule that ends here, \
                 or settle it with precedence"
            }
            (_, Cause::Other, ConflictKind::ReduceReduce) => {
                "these alternatives match the same text; merge or inline them, or mark one with `%prefer`"
            }
        }
    }
}

fn name(grammar: &Grammar, symbol: Symbol) -> &str {
    match grammar.as_rule(symbol) {
        Some(rule) => &grammar.rules[rule as usize].name,
        None if symbol == END => "the end of the input",
        None => &grammar.tokens[symbol as usize].name,
    }
}

/// "a, b or c", or for many, "a, b, c, d, e or 3 more".
fn list(members: &[u32], conjunction: &str, word: impl Fn(u32) -> String) -> String {
    let mut words: Vec<String> = members.iter().take(LISTED).map(|&member| word(member)).collect();
    if members.len() > LISTED {
        words.push(format!("{} more", members.len() - LISTED));
    }
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => words.concat(),
    }
}

fn add_items(notes: &mut Vec<String>, grammar: &Grammar, action: &str, items: &[Item]) {
    for item in items.iter().take(LISTED) {
        let production = &grammar.productions[item.production as usize];
        let mut words: Vec<&str> = production.symbols.iter().map(|&s| name(grammar, s)).collect();
        words.insert(item.dot as usize, "•");
        let rule = &grammar.rules[production.rule as usize].name;
        notes.push(format!("{action}: `{rule}: {}`", words.join(" ")));
    }
    if items.len() > LISTED {
        notes.push(format!("{action}: {} more", items.len() - LISTED));
    }
}
