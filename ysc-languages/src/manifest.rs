//! Reads `pack.toml`. All its mistakes are reported at once, each at its place, and the files that it names exist.

use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use ysc_source::{Diagnostic, FileId, Sources, Span};

use crate::error::{Error, ErrorKind};

pub(crate) const FILE_NAME: &str = "pack.toml";

/// The newest format that this release reads.
const FORMAT: u32 = 1;

/// The most bytes in a manifest, a highlighting file or a file of samples.
const SIZE_LIMIT: u64 = 16 << 20;

const KEYS: [&str; 9] = [
    "format",
    "name",
    "description",
    "aliases",
    "grammar",
    "lexer",
    "highlighting",
    "unambiguous",
    "any_of",
];

#[derive(Clone, Debug)]
pub(crate) struct Manifest {
    pub name: String,
    pub description: String,
    pub aliases: Vec<String>,
    pub definition: Definition,
    /// The path and the text of the highlighting file.
    pub highlighting: Option<(String, String)>,
    pub unambiguous: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Specs(Specs),
    /// The names of bundled packs, at least one.
    AnyOf(Vec<String>),
}

#[derive(Clone, Debug)]
pub(crate) struct Specs {
    pub grammar: PathBuf,
    pub lexer: PathBuf,
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Manifest, Error> {
        let path = folder.join(FILE_NAME);
        if !path.is_file() {
            let lack = if folder.is_dir() { "it has no `pack.toml`" } else { "it is no folder" };
            return Err(Error::stopped(format!("`{}` is not a pack: {lack}", folder.display())));
        }
        let text = read_text(&path)?;
        let mut sources = Sources::default();
        let file = sources.add(path.display().to_string(), text.as_str());
        let mut reader = Reader { folder, file, table: DeTable::new(), problems: Vec::new() };
        match reader.manifest(&text) {
            Some(manifest) if reader.problems.is_empty() => Ok(manifest),
            _ => {
                reader.problems.sort_by_key(|problem| problem.span);
                Err(Error::new(ErrorKind::Invalid, reader.problems, sources))
            }
        }
    }
}

pub(crate) fn is_name(name: &str) -> bool {
    let fits = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
    name.starts_with(char::is_alphanumeric) && name.chars().all(fits)
}

pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    match ysc_source::read(path, SIZE_LIMIT, None) {
        Ok(read) => Ok(read.text),
        Err(error) => Err(Error::stopped(format!("cannot read `{}`: {error}", path.display()))),
    }
}

struct Reader<'a> {
    folder: &'a Path,
    file: FileId,
    table: DeTable<'a>,
    problems: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn manifest(&mut self, text: &'a str) -> Option<Manifest> {
        self.table = match DeTable::parse(text) {
            Ok(table) => table.into_inner(),
            Err(error) => return self.refuse(error.span().unwrap_or(0..0), error.message()),
        };
        // The other keys of an unknown format may mean anything.
        self.check_format()?;
        let name = self.required("name").and_then(|value| self.name(&value));
        let description = self.take("description").and_then(|value| self.string(&value));
        let aliases = self.take("aliases").and_then(|value| self.strings(&value));
        let definition = self.definition();
        let highlighting = self.take("highlighting").and_then(|value| self.contents(&value));
        let unambiguous = self.take("unambiguous").and_then(|value| self.boolean(&value));
        for key in self.table.keys() {
            let message = format!("unknown key `{}`", key.get_ref());
            let problem = Diagnostic::error(message, Span::new(self.file, key.span()));
            self.problems.push(problem.with_note(format!("the keys are {}", KEYS.join(", "))));
        }
        Some(Manifest {
            name: name?,
            description: description.unwrap_or_default(),
            aliases: aliases.unwrap_or_default(),
            definition: definition?,
            highlighting,
            unambiguous: unambiguous.unwrap_or(false),
        })
    }

    fn definition(&mut self) -> Option<Definition> {
        let Some(members) = self.take("any_of") else {
            let grammar = self.required("grammar").and_then(|value| self.path(&value));
            let lexer = self.required("lexer").and_then(|value| self.path(&value));
            return Some(Definition::Specs(Specs { grammar: grammar?, lexer: lexer? }));
        };
        for key in ["grammar", "lexer", "highlighting"] {
            if let Some(value) = self.take(key) {
                self.refuse::<()>(
                    value.span(),
                    format!("a pack with `any_of` has no `{key}` of its own"),
                );
            }
        }
        match self.strings(&members)? {
            names if names.is_empty() => self.refuse(members.span(), "expected at least one name"),
            names => Some(Definition::AnyOf(names)),
        }
    }

    fn check_format(&mut self) -> Option<()> {
        let Some(value) = self.take("format") else {
            return self.refuse(0..0, format!("the manifest lacks `format = {FORMAT}`"));
        };
        let integer = value.get_ref().as_integer();
        match integer.and_then(|it| u32::from_str_radix(it.as_str(), it.radix()).ok()) {
            Some(1..=FORMAT) => Some(()),
            Some(newer @ 1..) => self.refuse(
                value.span(),
                format!("format {newer} needs a newer ysc: this one reads up to format {FORMAT}"),
            ),
            _ => self.refuse(value.span(), format!("expected the number of a format: {FORMAT}")),
        }
    }

    fn take(&mut self, key: &str) -> Option<Spanned<DeValue<'a>>> {
        self.table.remove(key)
    }

    fn required(&mut self, key: &str) -> Option<Spanned<DeValue<'a>>> {
        self.take(key).or_else(|| self.refuse(0..0, format!("the manifest lacks the key `{key}`")))
    }

    fn string(&mut self, value: &Spanned<DeValue<'_>>) -> Option<String> {
        let string = value.get_ref().as_str().map(str::to_owned);
        string.or_else(|| self.refuse(value.span(), "expected a string"))
    }

    fn boolean(&mut self, value: &Spanned<DeValue<'_>>) -> Option<bool> {
        value
            .get_ref()
            .as_bool()
            .or_else(|| self.refuse(value.span(), "expected `true` or `false`"))
    }

    fn name(&mut self, value: &Spanned<DeValue<'_>>) -> Option<String> {
        let name = self.string(value)?;
        if is_name(&name) {
            return Some(name);
        }
        self.refuse(value.span(), "a name is a letter or digit, then letters, digits, `-` and `_`")
    }

    fn strings(&mut self, value: &Spanned<DeValue<'_>>) -> Option<Vec<String>> {
        match value.get_ref().as_array() {
            Some(items) => Some(items.iter().filter_map(|item| self.string(item)).collect()),
            None => self.refuse(value.span(), "expected a list of strings"),
        }
    }

    fn path(&mut self, value: &Spanned<DeValue<'_>>) -> Option<PathBuf> {
        let path = self.folder.join(self.string(value)?);
        if path.is_file() {
            return Some(path);
        }
        self.refuse(value.span(), format!("there is no file `{}`", path.display()))
    }

    fn contents(&mut self, value: &Spanned<DeValue<'_>>) -> Option<(String, String)> {
        let path = self.path(value)?;
        match read_text(&path) {
            Ok(text) => Some((path.display().to_string(), text)),
            Err(error) => self.refuse(value.span(), error.diagnostics()[0].message.as_str()),
        }
    }

    fn refuse<T>(&mut self, range: Range<usize>, message: impl Into<String>) -> Option<T> {
        self.problems.push(Diagnostic::error(message, Span::new(self.file, range)));
        None
    }
}
