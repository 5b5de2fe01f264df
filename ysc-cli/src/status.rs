//! How a command ends. The exit statuses mean the same for every command.

use std::process::ExitCode;

use ysc_source::{Diagnostic, Sources};

use crate::terminal;

/// The worse of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// The input has errors.
    Errors = 1,
    /// The command could not do its job, or not all of it.
    Failed = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

/// Why the command could not run, laid out for standard error.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    /// A failure that has no place in a file.
    pub fn new(message: impl Into<String>) -> Failure {
        Failure::of(&Diagnostic::error(message, None), &Sources::default())
    }

    pub fn of(diagnostic: &Diagnostic, sources: &Sources) -> Failure {
        Failure::rendered(|colour| diagnostic.render(sources, colour))
    }

    /// A failure that lays itself out, with colour or without.
    pub fn rendered(render: impl FnOnce(bool) -> String) -> Failure {
        Failure(render(terminal::stderr_has_colour()))
    }

    pub fn report(self) -> Status {
        terminal::tell(&self.0);
        Status::Failed
    }
}
