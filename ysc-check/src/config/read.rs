//! Reads `ysc.toml`. All its mistakes are reported at once, each at its place.

use std::ops::Range;
use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use ysc_languages::{ErrorKind, Pack};
use ysc_source::{Diagnostic, Encoding, FileId, Sources, Span};

use super::{Config, Hotspot, Settings};
use crate::{Error, paths};

const KEYS: &[&str] =
    &["dialect", "echo", "encoding", "exclude", "baseline", "packs", "hotspot", "override"];
const HOTSPOT_KEYS: &[&str] = &["method", "argument", "language"];
const OVERRIDE_KEYS: &[&str] = &["paths", "dialect", "echo", "encoding"];

type Value<'a> = Spanned<DeValue<'a>>;

pub(super) fn config(path: &Path, text: &str) -> Result<Config, Error> {
    let mut sources = Sources::default();
    let file = sources.add(path.display().to_string(), text);
    let folder = path.parent().unwrap_or(Path::new(""));
    let config = Config { folder: paths::absolute(folder), ..Config::default() };
    let mut reader = Reader { file, folder, config, problems: Vec::new() };
    match DeTable::parse(text) {
        Ok(table) => reader.document(table.get_ref())?,
        Err(error) => drop(reader.refuse::<()>(error.span().unwrap_or(0..0), error.message())),
    }
    reader.problems.sort_by_key(|problem| problem.span);
    match reader.problems.is_empty() {
        true => Ok(reader.config),
        false => Err(Error::new(reader.problems, sources)),
    }
}

struct Reader<'a> {
    file: FileId,
    folder: &'a Path,
    config: Config,
    problems: Vec<Diagnostic>,
}

impl Reader<'_> {
    /// The error is that of a pack, which has places in files of its own.
    fn document(&mut self, table: &DeTable<'_>) -> Result<(), Error> {
        self.known_keys(table, KEYS);
        for value in self.items(table.get("packs"), "a list of folders") {
            self.pack(value)?;
        }
        self.config.general = self.settings(table);
        self.config.exclude = self.patterns(table.get("exclude"));
        let baseline = table.get("baseline").and_then(|value| self.string(value));
        self.config.baseline = baseline.map(|name| self.folder.join(name));
        for value in self.items(table.get("hotspot"), "tables that start with `[[hotspot]]`") {
            let hotspot = self.hotspot(value);
            self.config.hotspots.extend(hotspot);
        }
        for value in self.items(table.get("override"), "tables that start with `[[override]]`") {
            if let Some(table) = self.table(value, OVERRIDE_KEYS) {
                let paths = self.required(value, table, "paths");
                let entry = (self.patterns(paths), self.settings(table));
                self.config.overrides.push(entry);
            }
        }
        Ok(())
    }

    fn pack(&mut self, value: &Value<'_>) -> Result<(), Error> {
        let Some(name) = self.string(value) else { return Ok(()) };
        let added = self.config.catalog.add_folder(self.folder.join(name));
        match added.and_then(|pack| pack.language().map(drop)) {
            Err(error) if error.kind() == ErrorKind::Invalid => return Err(error.into()),
            Err(error) => self.adopt(&error, value),
            Ok(()) => {}
        }
        Ok(())
    }

    fn settings(&mut self, table: &DeTable<'_>) -> Settings {
        let echo = table.get("echo").and_then(|value| {
            let echo = value.get_ref().as_bool();
            echo.or_else(|| self.refuse(value.span(), "expected `true` or `false`"))
        });
        let encoding =
            table.get("encoding").and_then(|value| match self.string(value)?.parse::<Encoding>() {
                Ok(encoding) => Some(encoding),
                Err(error) => self.refuse(value.span(), error),
            });
        let dialect = table.get("dialect").and_then(|value| self.language(value));
        Settings { dialect, echo, encoding }
    }

    fn hotspot(&mut self, value: &Value<'_>) -> Option<Hotspot> {
        let table = self.table(value, HOTSPOT_KEYS)?;
        let method = self.required(value, table, "method").and_then(|it| self.method(it));
        let argument = table.get("argument").map_or(Some(0), |it| self.index(it));
        let language = self.required(value, table, "language").and_then(|it| self.language(it));
        Some(Hotspot { method: method?, argument: argument?, language: language?.name().into() })
    }

    fn method(&mut self, value: &Value<'_>) -> Option<String> {
        let method = self.string(value)?.replace("::", ".").replace("->", ".").replace('\\', ".");
        let method = method.trim_start_matches('.');
        let is_name = |part: &str| {
            !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || "_$#@!".contains(c))
        };
        match method.split('.').all(is_name) {
            true => Some(method.to_owned()),
            false => self.refuse(value.span(), "expected a name such as `Eval` or `Program.Eval`"),
        }
    }

    fn index(&mut self, value: &Value<'_>) -> Option<usize> {
        let integer = value.get_ref().as_integer();
        let index = integer.and_then(|it| u16::from_str_radix(it.as_str(), it.radix()).ok());
        let message = "expected the number of an argument, where the first is 0";
        index.map(usize::from).or_else(|| self.refuse(value.span(), message))
    }

    fn language(&mut self, value: &Value<'_>) -> Option<Pack> {
        let name = self.string(value)?;
        self.config.catalog.find(name).map_err(|error| self.adopt(&error, value)).ok()
    }

    fn patterns(&mut self, list: Option<&Value<'_>>) -> Gitignore {
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        for value in self.items(list, "a list of patterns") {
            let Some(pattern) = self.string(value) else { continue };
            let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
            if let Err(error) = builder.add_line(None, anchored.unwrap_or(pattern)) {
                self.refuse::<()>(value.span(), error.to_string());
            }
        }
        let span = list.map_or(0..0, Spanned::span);
        let built = builder.build().map_err(|error| self.refuse::<()>(span, error.to_string()));
        built.unwrap_or_else(|_| Gitignore::empty())
    }

    fn table<'v, 't>(&mut self, value: &'v Value<'t>, keys: &[&str]) -> Option<&'v DeTable<'t>> {
        let table = value.get_ref().as_table();
        let table = table.or_else(|| self.refuse(value.span(), "expected a table"))?;
        self.known_keys(table, keys);
        Some(table)
    }

    fn known_keys(&mut self, table: &DeTable<'_>, keys: &[&str]) {
        for key in table.keys().filter(|key| !keys.contains(&key.get_ref().as_ref())) {
            let name = key.get_ref();
            let note = match KEYS.contains(&name.as_ref()) {
                true => format!("`{name}` belongs above the first line that starts with `[[`"),
                false => format!("the keys here are {}", keys.join(", ")),
            };
            let span = Span::new(self.file, key.span());
            self.problems
                .push(Diagnostic::error(format!("unknown key `{name}`"), span).with_note(note));
        }
    }

    fn required<'v, 't>(
        &mut self,
        whole: &Value<'_>,
        table: &'v DeTable<'t>,
        key: &str,
    ) -> Option<&'v Value<'t>> {
        table.get(key).or_else(|| self.refuse(whole.span(), format!("this lacks the key `{key}`")))
    }

    fn items<'v, 't>(&mut self, list: Option<&'v Value<'t>>, expected: &str) -> &'v [Value<'t>] {
        let items = list.and_then(|list| {
            let items = list.get_ref().as_array();
            items.or_else(|| self.refuse(list.span(), format!("expected {expected}")))
        });
        items.map_or(&[], |items| items)
    }

    fn string<'v>(&mut self, value: &'v Value<'_>) -> Option<&'v str> {
        value.get_ref().as_str().or_else(|| self.refuse(value.span(), "expected a string"))
    }

    /// Reports at `value` what is wrong with the language or the folder that it names.
    fn adopt(&mut self, error: &ysc_languages::Error, value: &Value<'_>) {
        for problem in error.diagnostics() {
            let mut placed =
                Diagnostic::error(&problem.message, Span::new(self.file, value.span()));
            placed.notes.clone_from(&problem.notes);
            self.problems.push(placed);
        }
    }

    fn refuse<T>(&mut self, range: Range<usize>, message: impl Into<String>) -> Option<T> {
        self.problems.push(Diagnostic::error(message, Span::new(self.file, range)));
        None
    }
}
