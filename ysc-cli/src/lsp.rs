//! `ysc lsp`. As the protocol asks, the status is 1 if the client did not shut the server down.

use std::io;

use ysc_lsp::Ending;

use crate::status::{Failure, Status};

#[derive(clap::Args)]
pub struct Args {
    /// Use standard input and output, as it always does; some editors pass this
    #[arg(long)]
    stdio: bool,
}

pub fn run() -> Result<Status, Failure> {
    match ysc_lsp::serve(io::stdin(), io::stdout()) {
        Ok(Ending::Orderly) => Ok(Status::Fine),
        Ok(Ending::Abrupt) => Ok(Status::Errors),
        Err(error) => Err(Failure::new(format!("cannot talk to the editor: {error}"))),
    }
}
