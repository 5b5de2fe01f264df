//! The texts that the editor has open. Each has a path whose extension says what it is, even if it is in no file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;
use ysc_check::SourceFile;

use crate::lines::{Encoding, Lines};
use crate::project::Home;
use crate::protocol::{Fault, field};
use crate::{specs, uri};

/// The protocol's name of a language, and the extension that stands for it.
const EXTENSIONS: [(&str, &str); 8] = [
    ("csharp", "cs"),
    ("fslex", "fsl"),
    ("java", "java"),
    ("php", "php"),
    ("python", "py"),
    ("rust", "rs"),
    ("sql", "sql"),
    ("yard", "yrd"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It is in a host language.
    Source,
    /// A grammar or a lexer spec.
    Spec,
    Other,
}

impl Kind {
    pub fn of(path: &Path) -> Kind {
        match path {
            _ if SourceFile::is_source(path) => Kind::Source,
            _ if specs::is_spec(path) => Kind::Spec,
            _ => Kind::Other,
        }
    }
}

pub(crate) struct Document {
    /// As the client spells it.
    pub uri: String,
    pub path: PathBuf,
    pub kind: Kind,
    pub version: Value,
    pub text: String,
    /// No other text of any document has had this number.
    pub edition: u64,
    pub home: Home,
    pub told: Told,
}

/// What the client knows about a document.
#[derive(Default)]
pub(crate) struct Told {
    /// The server's revision when all of it was last brought up to date.
    pub revision: Option<u64>,
    pub diagnostics: Option<Version>,
    pub colours: Option<Version>,
}

/// One state of a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Version {
    pub edition: u64,
    pub hash: u64,
}

impl Document {
    pub fn new(uri: &str, language: &str, text: &str, version: Value, edition: u64) -> Document {
        let mut path = name(uri);
        if Kind::of(&path) == Kind::Other
            && let Some((_, extension)) = EXTENSIONS.iter().find(|(name, _)| *name == language)
        {
            path.add_extension(extension);
        }
        let (uri, text, kind) = (uri.to_owned(), text.to_owned(), Kind::of(&path));
        let (home, told) = Default::default();
        Document { uri, path, kind, version, text, edition, home, told }
    }

    /// Applies one of the `contentChanges`.
    pub fn edit(&mut self, change: &Value, encoding: Encoding) -> Result<(), Fault> {
        let range = match change["range"] {
            Value::Null => 0..self.text.len(),
            _ => field(change, "/range", |it| Lines::new(&self.text, encoding).read_range(it))?,
        };
        self.text.replace_range(range, field(change, "/text", Value::as_str)?);
        Ok(())
    }
}

/// What a document is known by: its path, or for another scheme a relative path that no file of a project has.
pub(crate) fn name(uri: &str) -> PathBuf {
    uri::to_path(uri).unwrap_or_else(|| uri.replace(['/', '\\'], "|").into())
}

/// By [`name`].
#[derive(Default)]
pub(crate) struct Documents(pub BTreeMap<PathBuf, Document>);

impl Documents {
    pub fn all(&self) -> impl Iterator<Item = &Document> {
        self.0.values()
    }

    pub fn with_path(&self, path: &Path) -> Option<&Document> {
        self.0
            .get(path)
            .or_else(|| self.0.get(&path.with_extension("")).filter(|it| it.path == path))
    }

    /// The URI of any file, in the client's spelling if it is open.
    pub fn uri(&self, path: &Path) -> String {
        self.with_path(path).map_or_else(|| uri::from_path(path), |it| it.uri.clone())
    }
}
