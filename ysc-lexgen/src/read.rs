//! Reads a spec and the files that it includes, each file once, within the limits on size and count.

use std::path::{Path, PathBuf};

use ysc_source::{Diagnostic, FileId, Mention, ReadError, Sources, Span};

use crate::limits::{self, Budget};
use crate::problems::{Problems, Reported};
use crate::syntax::{self, File};
use crate::{Reading, spec};

/// Reads the spec in a file, and what it includes.
pub fn read_file(path: &Path, sources: &mut Sources) -> Reading {
    let mut loader = Loader::new(sources);
    loader.is_new(path);
    let root = loader.load(path, None);
    loader.finish(root, folder_of(path))
}

/// Reads a spec that is already in `sources`. Its includes are looked for in `folder`.
pub fn read_text(file: FileId, folder: &Path, sources: &mut Sources) -> Reading {
    Loader::new(sources).finish(Ok(file), folder)
}

/// The names in a spec and in all that it includes.
#[doc(hidden)]
pub fn mentions(path: &Path, sources: &mut Sources) -> Vec<Mention> {
    let mut loader = Loader::new(sources);
    loader.is_new(path);
    let Ok(mut file) = loader.load(path, None).and_then(|root| loader.parse(root, None)) else {
        return Vec::new();
    };
    loader.include_all(&mut file, folder_of(path));
    crate::mentions::of(&file)
}

struct Loader<'a> {
    sources: &'a mut Sources,
    files: Vec<PathBuf>,
    /// The files again, each under the one name that all paths to it lead to.
    identities: Vec<PathBuf>,
    bytes: Budget,
    problems: Problems,
}

impl<'a> Loader<'a> {
    fn new(sources: &'a mut Sources) -> Loader<'a> {
        let (bytes, problems) = (Budget::new(&limits::SIZE), Problems::default());
        Loader { sources, files: vec![], identities: vec![], bytes, problems }
    }

    fn finish(mut self, root: Result<FileId, Reported>, folder: &Path) -> Reading {
        let spec = root.ok().and_then(|root| {
            let mut file = self.parse(root, None).ok()?;
            self.include_all(&mut file, folder);
            let end = self.sources.text(root).trim_end().len();
            spec::assemble(file, Span::new(root, end..end), &mut self.problems)
        });
        let gave_up = self.problems.gave_up();
        Reading { spec, diagnostics: self.problems.into_sorted(), files: self.files, gave_up }
    }

    /// Adds the named patterns of all included files to the root's.
    fn include_all(&mut self, root: &mut File, folder: &Path) {
        let includes_of = |file: &File, folder: &Path| -> Vec<(PathBuf, Span)> {
            file.includes.iter().rev().map(|name| (folder.join(&name.text), name.span)).collect()
        };
        let mut pending = includes_of(root, folder);
        let mut definitions = vec![];
        while let Some((path, place)) = pending.pop() {
            if let Err(limit) = limits::FILES.check(self.files.len()) {
                self.problems.exceeded(limit, place);
                root.has_gaps = true;
                break;
            }
            if !self.is_new(&path) {
                continue;
            }
            let Ok(mut file) =
                self.load(&path, Some(place)).and_then(|id| self.parse(id, Some(place)))
            else {
                root.has_gaps = true;
                continue;
            };
            let code = file.header.iter().chain(&file.footer).map(|code| code.span);
            if let Some(span) = code.chain(file.rules.iter().map(|rule| rule.name.span)).next() {
                let error = Diagnostic::error("an included file may only name patterns", span);
                self.problems.report(error.with_label(place, "it is included here"));
            }
            pending.extend(includes_of(&file, folder_of(&path)));
            definitions.append(&mut file.definitions);
            root.has_gaps |= file.has_gaps;
        }
        root.definitions.splice(0..0, definitions);
    }

    /// Notes a file as read, and tells whether that is the first time.
    fn is_new(&mut self, path: &Path) -> bool {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let is_new = !self.identities.contains(&identity);
        if is_new {
            self.identities.push(identity);
            self.files.push(path.to_owned());
        }
        is_new
    }

    fn load(&mut self, path: &Path, place: Option<Span>) -> Result<FileId, Reported> {
        let name = path.display().to_string();
        // UTF-16 takes twice the bytes. The exact limit is on the decoded text.
        let most = 2 * self.bytes.left() as u64 + 2;
        let text = self.sources.read(path, most).map_err(|error| match error {
            ReadError::TooLarge(_) => self.problems.exceeded(&limits::SIZE, place),
            _ => self
                .problems
                .give_up(Diagnostic::error(format!("cannot read {name}: {error}"), place)),
        })?;
        if let Some(encoding) = text.guessed {
            let message = format!("{name} is not UTF-8, and was read as {encoding}");
            self.problems.report(Diagnostic::warning(message, None).with_note("save it as UTF-8"));
        }
        Ok(self.sources.add(name, text.text))
    }

    fn parse(&mut self, file: FileId, place: Option<Span>) -> Result<File, Reported> {
        let text = self.sources.text(file);
        self.bytes.spend(text.len()).map_err(|limit| self.problems.exceeded(limit, place))?;
        Ok(syntax::parse(file, text, &mut self.problems))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}
