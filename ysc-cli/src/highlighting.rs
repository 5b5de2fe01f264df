//! `ysc gen --highlighting`. A file that is there is only added to, and is left alone if it has mistakes.

use std::io;
use std::path::{Path, PathBuf};

use ysc_runtime::Language;
use ysc_source::ReadError;

use crate::status::Failure;
use crate::terminal;

const MOST_BYTES: u64 = 16 << 20;

pub enum Update {
    Current,
    /// The file should have this text.
    Text(String),
    /// They have been reported.
    Mistakes,
}

/// Where the highlighting file of this Rust file is.
pub fn path(source: Option<&Path>) -> Result<PathBuf, Failure> {
    let refuse =
        |why| Failure::new(format!("`--highlighting` writes OUT.xml beside OUT.rs, {why}"));
    let source = source.ok_or_else(|| refuse("so `-o` must name a file"))?;
    if source.extension().is_some_and(|it| it.eq_ignore_ascii_case("xml")) {
        return Err(refuse("and these two would be one file"));
    }
    Ok(source.with_extension("xml"))
}

pub fn update(path: &Path, language: &Language) -> Result<Update, Failure> {
    let old = match ysc_source::read(path, MOST_BYTES, None) {
        Ok(old) => old,
        Err(ReadError::Io(error)) if error.kind() == io::ErrorKind::NotFound => {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            return Ok(Update::Text(ysc_highlighting::new_xml(language, &name)));
        }
        Err(error) => return Err(Failure::new(format!("cannot read {}: {error}", path.display()))),
    };
    Ok(match ysc_highlighting::updated_xml(language, &path.display().to_string(), &old.text) {
        Ok(new) if new == old.text => Update::Current,
        Ok(new) if old.with_line_ends() != old.text => Update::Text(new.replace('\n', "\r\n")),
        Ok(new) => Update::Text(new),
        Err(error) => {
            terminal::tell(&error.render(terminal::stderr_has_colour()));
            Update::Mistakes
        }
    })
}
