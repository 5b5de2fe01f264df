//! Tests of the whole engine, from specs to verdicts and trees.

mod automata;
mod found;
mod holes;
mod limits;
mod papers;
mod stored;
mod support;
mod text;
mod token_parser;
