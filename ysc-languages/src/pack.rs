//! One language. Its tables are loaded at most once, when they are first asked for.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use ysc_highlighting::Highlighting;
use ysc_runtime::Language;

use crate::{Error, ErrorKind};

/// A language, bundled or from a folder. Clones share its tables.
#[derive(Clone)]
pub struct Pack(Arc<Shared>);

struct Shared {
    about: About,
    tables: Tables,
    language: OnceLock<Result<Language, Error>>,
    highlighting: OnceLock<Result<Highlighting, Error>>,
}

/// What the manifest says.
pub(crate) struct About {
    pub name: String,
    pub description: String,
    pub aliases: Vec<String>,
    /// The path and the text of the highlighting file.
    pub highlighting: Option<(String, String)>,
    pub unambiguous: bool,
    pub folder: Option<PathBuf>,
}

/// Where the tables come from.
pub(crate) enum Tables {
    Bundled(&'static [u8]),
    /// Those of the bundled packs with these names, at least one.
    AnyOf(Vec<String>),
    #[cfg(feature = "folders")]
    Folder(Box<crate::folder::Folder>),
}

impl Pack {
    pub(crate) fn new(about: About, tables: Tables) -> Pack {
        Pack(Arc::new(Shared {
            about,
            tables,
            language: OnceLock::new(),
            highlighting: OnceLock::new(),
        }))
    }

    /// Its name, as its manifest spells it.
    pub fn name(&self) -> &str {
        &self.0.about.name
    }

    /// What it is, in a few words.
    pub fn description(&self) -> &str {
        &self.0.about.description
    }

    /// Its other names.
    pub fn aliases(&self) -> impl Iterator<Item = &str> {
        self.0.about.aliases.iter().map(String::as_str)
    }

    /// Its colours and pairs. The first call loads its [tables](Pack::language) and checks its highlighting file
    /// against them. What the file does not say is guessed, and so is everything if there is no file.
    pub fn highlighting(&self) -> Result<&Highlighting, Error> {
        if let Some(first) = self.members()?.first() {
            return first.highlighting();
        }
        let language = self.language()?;
        let load = || match &self.0.about.highlighting {
            None => Ok(Highlighting::guess(language)),
            Some((path, xml)) => Highlighting::from_xml(language, path, xml).map_err(|it| {
                Error::new(ErrorKind::Invalid, it.diagnostics().to_vec(), it.sources().clone())
            }),
        };
        self.0.highlighting.get_or_init(load).as_ref().map_err(Error::clone)
    }

    /// Whether its manifest asks that each valid sample have exactly one tree.
    pub fn is_unambiguous(&self) -> bool {
        self.0.about.unambiguous
    }

    /// Its folder, unless it is bundled.
    pub fn folder(&self) -> Option<&Path> {
        self.0.about.folder.as_deref()
    }

    /// Its tables. The first call loads them, or compiles a folder that the cache does not hold.
    ///
    /// A pack that stands for several dialects, such as `sql`, gives those of the first. Use [`Pack::check`] on it.
    pub fn language(&self) -> Result<&Language, Error> {
        if let Some(first) = self.members()?.first() {
            return first.language();
        }
        let load = || match self.tables() {
            Tables::AnyOf(_) => Err(Error::stopped(format!("`{}` names no pack", self.name()))),
            Tables::Bundled(bytes) => Language::from_bytes(bytes)
                .map_err(|error| Error::stopped(format!("cannot load `{}`: {error}", self.name()))),
            #[cfg(feature = "folders")]
            Tables::Folder(folder) => folder.language(),
        };
        self.loaded().get_or_init(load).as_ref().map_err(Error::clone)
    }

    pub(crate) fn loaded(&self) -> &OnceLock<Result<Language, Error>> {
        &self.0.language
    }

    pub(crate) fn tables(&self) -> &Tables {
        &self.0.tables
    }
}

impl fmt::Debug for Pack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pack").field("name", &self.name()).field("folder", &self.folder()).finish()
    }
}
