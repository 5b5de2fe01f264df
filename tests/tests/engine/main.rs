//! Tests of the whole engine, from specs to verdicts and trees.

mod automata;
mod text;
mod token_parser;
