//! Reads the JSON in its argument into values, and prints them.

mod strings;

use std::borrow::Cow;
use std::process::ExitCode;

/// A string without escapes borrows from the input.
#[derive(Debug)]
#[expect(dead_code, reason = "the fields are only printed")]
enum Value<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

/// The parser takes any depth, but printing or dropping a `Value` recurses.
const DEEPEST: usize = 128;

ysc_macros::grammar! {
    mod json;
    deny_conflicts;

    grammar {
        { use super::{Cow, DEEPEST, Value, strings}; }

        options { state = usize }
        tokens { NUMBER of f64 }
        %label "a number" NUMBER
        %label "a string" STRING

        [<Start>]
        [<Label("a value")>]
        value -> Value<'_>:
              "null"    { Value::Null }
            | "true"    { Value::Bool(true) }
            | "false"   { Value::Bool(false) }
            | n=NUMBER  { Value::Number(n) }
            | s=string  { Value::String(s) }
            | all=nested<'[' value ']'>   { Value::Array(all) }
            | all=nested<'{' member '}'>  { Value::Object(all) }

        member: string ':' value

        string -> Cow<'_, str>: STRING { strings::unescape(text)? }

        nested<open item close> -> Vec<item>: deeper<open> all=[list<item>] close {
            *state -= 1;
            all.unwrap_or_default()
        }

        deeper<open> -> (): open {?
            *state += 1;
            if *state > DEEPEST { Err("this nests too deeply".into()) } else { Ok(()) }
        }

        list<item> -> Vec<item>: x=item { vec![x] } | all=list<item> ',' x=item { all.push(x); all }
    }

    lexer {
        let digit = ['0'-'9']
        let hex = ['0'-'9' 'a'-'f' 'A'-'F']
        let escape = '\\' (["\"\\/bfnrt"] | 'u' hex hex hex hex)

        rule token = parse
        | [' ' '\t' '\r' '\n']+                                               { skip }
        | '-'? ('0' | ['1'-'9'] digit*) ('.' digit+)? ("e"i ["+-"]? digit+)?  { NUMBER }
        | '"' ([^ '"' '\\' '\0'-'\x1f'] | escape)* '"'                        { STRING }
    }
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_default();
    let parsed = json::parse(&mut 0, &text);
    parsed.as_ref().map_or_else(|error| eprintln!("{error}"), |value| println!("{value:?}"));
    ExitCode::from(u8::from(parsed.is_err()))
}
