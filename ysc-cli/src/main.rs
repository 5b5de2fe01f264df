//! The `ysc` command. It reads flags and files and prints results; the analysis is in the other crates.

mod files;
mod generate;
mod highlighting;
mod languages;
mod pack;
mod parse;
mod specs;
mod status;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Generates parsers, and parses text and sets of strings.
#[derive(Parser)]
#[command(name = "ysc", version)]
#[command(after_help = "Exit status: 0 nothing is wrong, 1 the input has errors, \
                        2 the command could not run.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write the Rust source of a parser
    Gen(generate::Args),
    /// Parse text, or an abstract string that stands for many texts
    Parse(parse::Args),
    /// List the languages that `--lang` can name
    Languages(languages::Args),
    /// Start or test a language pack
    #[command(subcommand)]
    Pack(pack::Command),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Gen(args) => generate::run(&args),
        Command::Parse(args) => parse::run(&args),
        Command::Languages(args) => languages::run(&args),
        Command::Pack(command) => pack::run(&command),
    };
    outcome.unwrap_or_else(status::Failure::report).into()
}
