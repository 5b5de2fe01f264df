//! The `ysc` binary, run as a user runs it.

mod generate;
mod inputs;
mod limits;
mod messages;
mod packs;
mod parse;
mod specs;
mod support;
