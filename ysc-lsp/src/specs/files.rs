//! Which files make up a language. It reads only `include` lines and the paths in manifests, so it works on specs
//! that are broken. Every path that it gives is without `.` and `..`.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use toml::de::{DeTable, DeValue};

use crate::uri;

/// The most bytes in a file that is looked into.
const SIZE_LIMIT: u64 = 16 << 20;

fn read(path: &Path) -> String {
    let text = path.is_file().then(|| ysc_source::read(path, SIZE_LIMIT, None).ok()).flatten();
    text.map(|read| read.text).unwrap_or_default()
}

fn beside(file: &Path, name: &str) -> PathBuf {
    uri::normal(&file.parent().unwrap_or(file).join(name.replace('\\', "/")))
}

/// The paths that a key of a TOML file gives, as one string or as a list.
pub(crate) fn named_in(file: &Path, key: &str) -> Vec<PathBuf> {
    let text = read(file);
    let Ok(table) = DeTable::parse(&text) else { return Vec::new() };
    let Some(value) = table.get_ref().get(key) else { return Vec::new() };
    let values = match value.get_ref() {
        DeValue::Array(items) => &items[..],
        _ => std::slice::from_ref(value),
    };
    values.iter().filter_map(|it| it.get_ref().as_str()).map(|name| beside(file, name)).collect()
}

/// The root files of a language.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Manifest {
    pub grammar: Option<PathBuf>,
    pub lexer: Option<PathBuf>,
}

impl Manifest {
    pub const FILE_NAME: &str = "pack.toml";

    pub fn read(file: &Path) -> Manifest {
        Manifest { grammar: named_in(file, "grammar").pop(), lexer: named_in(file, "lexer").pop() }
    }

    pub fn specs(&self) -> impl Iterator<Item = &Path> {
        self.grammar.as_deref().into_iter().chain(self.lexer.as_deref())
    }
}

/// Each `include` in the text of a file: the bytes of its quoted name, and the file that it names.
pub(crate) fn includes(file: &Path, text: &str) -> Vec<(Range<usize>, PathBuf)> {
    let include = |(at, word): (usize, &str)| {
        let rest = text[at + word.len()..].trim_start();
        let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let name = rest[1..].split([quote, '\n']).next()?;
        let before = text[..at].trim_end_matches([' ', '\t']);
        let start = text.len() - rest.len();
        (before.is_empty() || before.ends_with(['\n', '\r', ';', '"', '}']))
            .then(|| (start..start + name.len() + 2, beside(file, name)))
    };
    text.match_indices("include").filter_map(include).collect()
}

/// What is known of each file that has been asked about.
#[derive(Default)]
pub(crate) struct Includes(FxHashMap<PathBuf, Outline>);

struct Outline {
    includes: Vec<PathBuf>,
    has_start: bool,
}

impl Outline {
    fn of(file: &Path, text: &str) -> Outline {
        let includes = includes(file, text).into_iter().map(|(_, path)| path).collect();
        Outline { includes, has_start: text.contains("[<Start") }
    }
}

impl Includes {
    /// Takes this text for what is in the file.
    pub fn set(&mut self, file: &Path, text: &str) {
        self.0.insert(file.to_owned(), Outline::of(file, text));
    }

    fn outline(&mut self, file: &Path) -> &Outline {
        self.0.entry(file.to_owned()).or_insert_with(|| Outline::of(file, &read(file)))
    }

    pub fn has_start(&mut self, file: &Path) -> bool {
        self.outline(file).has_start
    }

    /// A file, and all that it includes, directly or through others.
    pub fn closure(&mut self, file: &Path) -> BTreeSet<PathBuf> {
        let (mut all, mut pending) = (BTreeSet::new(), vec![file.to_owned()]);
        while let Some(file) = pending.pop() {
            if all.insert(file.clone()) {
                pending.extend_from_slice(&self.outline(&file).includes);
            }
        }
        all
    }
}
