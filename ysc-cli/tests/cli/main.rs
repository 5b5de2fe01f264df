//! The `ysc` binary, run as a user runs it.

mod generate;
mod inputs;
mod packs;
mod support;
