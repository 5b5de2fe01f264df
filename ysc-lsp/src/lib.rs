//! The language server behind `ysc lsp`. It is the only crate that knows the Language Server Protocol.
//!
//! One thread reads messages and another answers them in order. Analysis waits until no message does, so a burst of
//! edits is checked once. No message, text or pack ends the server.
//!
//! ```no_run
//! let ending = ysc_lsp::serve(std::io::stdin(), std::io::stdout())?;
//! std::process::exit(if ending == ysc_lsp::Ending::Orderly { 0 } else { 1 });
//! # Ok::<(), std::io::Error>(())
//! ```

mod diagnostic;
mod document;
mod embedded;
mod lines;
mod project;
mod protocol;
mod server;
mod specs;
mod transport;
mod uri;

use std::io::{self, Read, Write};

/// How a session has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The client had asked for a shutdown.
    Orderly,
    /// It said `exit`, or went away, without that.
    Abrupt,
}

/// Serves one client until it says `exit` or closes either stream. The error is any other failure to write.
///
/// The thread that reads `input` ends with that stream, which may be after this returns.
pub fn serve(input: impl Read + Send + 'static, mut output: impl Write) -> io::Result<Ending> {
    server::run(transport::Inbox::new(input)?, transport::Outbox::new(&mut output))
}
