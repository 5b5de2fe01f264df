//! The tables, against a textbook construction and on grammars with known answers.

mod canonical;
mod conflicts;
mod limits;
mod precedence;
mod properties;
mod support;
