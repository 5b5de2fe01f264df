//! pest, which always builds its list of pairs.

use pest::Parser;
use pest::iterators::Pair;

use crate::Value;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/json.pest"]
struct Json;

pub fn recognises(text: &str) -> bool {
    Json::parse(Rule::document, text).is_ok()
}

pub fn value(text: &str) -> Option<Value<'_>> {
    Json::parse(Rule::document, text).ok()?.next().map(value_of)
}

fn value_of(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::string => Value::String(pair.as_str()),
        Rule::number => Value::Number(pair.as_str().parse().unwrap()),
        Rule::array => Value::Array(pair.into_inner().map(value_of).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            let member = || Some((parts.next()?.as_str(), value_of(parts.next()?)));
            Value::Object(std::iter::from_fn(member).collect())
        }
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        _ => Value::Null,
    }
}
