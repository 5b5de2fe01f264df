//! Shows two readings at the rule where they part.

use super::actions::{NoActions, Symbols};
use super::input::{Error, Input, Place};
use super::walk::{Choices, Walker};
use super::{ParseError, ParseErrorKind};
use crate::errors::Quoted;

/// The most tokens that are shown of one symbol.
const SHOWN: usize = 8;

pub(super) fn explain<I: Input>(
    walker: &mut Walker<I>,
    input: &I,
    both: [Choices; 2],
) -> Result<Error<I>, Error<I>> {
    let language = walker.parsed.parser.language;
    let grammar = &language.tables().grammar;
    walker.watch =
        both[0].taken.iter().zip(&both[1].taken).position(|(one, other)| one.0 != other.0);
    let (mut readings, mut rule, mut span) = (Vec::new(), "", Default::default());
    for mut choices in both {
        walker.run(&mut choices, &mut NoActions::default(), &mut ())?;
        let (production, mut symbols) =
            walker.watched.take().expect("two readings differ in a choice");
        let (production, symbols) =
            (&grammar.productions[production as usize], Symbols(&mut symbols));
        let show = |(index, &symbol): (usize, &u32)| {
            let text = excerpt(walker, input, symbols.places(index, index + 1));
            match grammar.as_rule(symbol) {
                Some(rule) => format!(
                    "[{}]",
                    format!("{} {text}", grammar.rules[rule as usize].name).trim_end()
                ),
                None => text,
            }
        };
        readings
            .push(production.symbols.iter().enumerate().map(show).collect::<Vec<_>>().join(" "));
        (rule, span) =
            (&grammar.rules[production.rule as usize].name, symbols.span(0, symbols.count()));
    }
    let message = match &readings[..] {
        [one, other] if one != other => {
            format!("this `{rule}` has two readings: `{one}` and `{other}`")
        }
        _ => format!(
            "this `{rule}` has two readings: its rule matches `{}` in two ways",
            readings[0]
        ),
    };
    let mut error = ParseError::new(ParseErrorKind::Ambiguous, message, span);
    error.0.readings = readings;
    Ok(error)
}

fn excerpt<I: Input>(walker: &Walker<I>, input: &I, places: std::ops::Range<&I::Place>) -> String {
    let tokens = &walker.parsed.tokens;
    let index =
        |place: &I::Place| tokens.partition_point(|(_, token)| token.start.order() < place.order());
    let tokens = &tokens[index(places.start)..index(places.end)];
    let spell = |token| {
        let quoted = Quoted(input.spell(walker.parsed.parser.language, token)).to_string();
        quoted[1..quoted.len() - 1].to_owned()
    };
    let words: Vec<String> = if tokens.len() <= SHOWN {
        tokens.iter().map(spell).collect()
    } else {
        let (first, last) = (&tokens[..SHOWN / 2], &tokens[tokens.len() - SHOWN / 2..]);
        first.iter().map(spell).chain(["...".to_owned()]).chain(last.iter().map(spell)).collect()
    };
    words.join(" ")
}
