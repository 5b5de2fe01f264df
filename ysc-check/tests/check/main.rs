//! The checker, on texts that are in no file.

mod baseline;
mod config;
mod drivers;
mod findings;
mod languages;
mod python;
mod support;
mod workspace;
