//! `ysc pack`: starts a language pack, and tests one.

mod skeleton;

use std::path::{Path, PathBuf};

use clap::Subcommand;
use ysc_languages::{Catalog, Error, ErrorKind};
use ysc_source::printable;

use crate::specs;
use crate::status::{Failure, Status};
use crate::terminal::{self, Output};

#[derive(Subcommand)]
pub enum Command {
    /// Write a small working pack to start from
    New {
        /// A folder that is empty or does not exist yet
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The name of the language, if not that of the folder
        #[arg(long)]
        name: Option<String>,
    },
    /// Compile a pack and run its samples
    Test {
        /// The folder of the pack
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
        /// Explain each conflict of its grammar
        #[arg(long)]
        conflicts: bool,
    },
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::rendered(|colour| error.render(colour))
    }
}

pub fn run(command: &Command) -> Result<Status, Failure> {
    match command {
        Command::New { folder, name } => skeleton::write(folder, name.as_deref()),
        Command::Test { folder, conflicts } => test(folder, *conflicts),
    }
}

fn test(folder: &Path, conflicts: bool) -> Result<Status, Failure> {
    let tested = Catalog::bundled().open(folder).and_then(|pack| {
        specs::tell(&pack.compile(conflicts)?);
        pack.highlighting()?;
        Ok((pack.test(folder.join("samples"))?, pack))
    });
    let (report, pack) = match tested {
        Ok(tested) => tested,
        // Here the pack is the input, so its mistakes are not a failure of the command.
        Err(error) if error.kind() == ErrorKind::Invalid => {
            terminal::tell(&error.render(terminal::stderr_has_colour()));
            return Ok(Status::Errors);
        }
        Err(error) => return Err(error.into()),
    };
    let mut output = Output::new();
    let (failures, name) = (report.render(output.colour), printable(pack.name()));
    let gap = if failures.is_empty() { "" } else { "\n\n" };
    let (passed, failed) = (report.passed(), report.failed());
    output.write(|out| writeln!(out, "{failures}{gap}{name}: {passed} passed, {failed} failed"))?;
    output.flush()?;
    Ok(if failed == 0 { Status::Fine } else { Status::Errors })
}
