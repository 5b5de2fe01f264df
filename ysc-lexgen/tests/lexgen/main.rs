//! Lexer specs in; tokens, tables and messages out.

mod actions;
mod files;
mod idioms;
mod limits;
mod literals;
mod messages;
mod mutations;
mod patterns;
mod properties;
mod support;
