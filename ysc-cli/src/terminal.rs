//! Standard output and standard error. Neither panics when it is closed.

use std::io::{self, BufWriter, ErrorKind, Write};

use anstream::{AutoStream, ColorChoice};
use ysc_source::{Diagnostic, Sources};

use crate::status::Failure;

/// Standard output, for results.
pub struct Output {
    writer: BufWriter<Box<dyn Write>>,
    pub colour: bool,
    is_closed: bool,
}

impl Output {
    pub fn new() -> Output {
        let colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let stream: Box<dyn Write> = if colour {
            Box::new(AutoStream::always(io::stdout().lock()))
        } else {
            Box::new(io::stdout().lock())
        };
        Output { writer: BufWriter::with_capacity(1 << 16, stream), colour, is_closed: false }
    }

    /// Writes one result. It is no failure if the reader has gone, as `head` does.
    pub fn write(
        &mut self,
        result: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if self.is_closed {
            return Ok(());
        }
        match result(&mut self.writer) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_closed = true,
            Err(error) => return Err(Failure::new(format!("cannot write the output: {error}"))),
            Ok(()) => {}
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        self.write(|out| out.flush())
    }

    /// Nobody reads any more, so only the exit status matters.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }
}

pub fn stderr_has_colour() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// Prints a message that has been laid out, unless it is empty, on standard error.
pub fn tell(message: &str) {
    if !message.is_empty() {
        // There is nowhere left to report that this failed.
        let _ = writeln!(anstream::stderr(), "{message}");
    }
}

/// Prints a message that has no place in a file on standard error.
pub fn tell_placeless(diagnostic: &Diagnostic) {
    tell(&diagnostic.render(&Sources::default(), stderr_has_colour()));
}
