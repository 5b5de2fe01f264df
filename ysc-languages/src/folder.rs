//! Packs in folders. Opening one reads its manifest; its specs are read when its tables are first asked for.

use std::env;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use ysc_build::Messages;
use ysc_runtime::Language;

use crate::catalog::same_name;
use crate::manifest::{self, Definition, Manifest, Specs};
use crate::pack::{About, Tables};
use crate::{Catalog, Error, Pack, cache};

pub(crate) struct Folder {
    specs: Specs,
    cache: Option<PathBuf>,
}

impl Folder {
    pub fn language(&self) -> Result<Language, Error> {
        Ok(cache::load_or_compile(&self.specs, self.cache.as_deref())?.0)
    }
}

/// The cache is the user's and never in the pack's folder, so a pack cannot bring tables that its specs do not give.
pub(crate) fn default_cache() -> Option<PathBuf> {
    let root = match env::var_os("YSC_CACHE_DIR").filter(|root| !root.is_empty()) {
        Some(root) => PathBuf::from(root),
        None => etcetera::choose_base_strategy().ok()?.cache_dir().join("ysc"),
    };
    Some(root.join("packs"))
}

impl Catalog {
    /// Keeps the tables of the folders that are opened from now on in this folder, or with `None` nowhere.
    ///
    /// The default is `packs` in `$YSC_CACHE_DIR`, or else `ysc/packs` in the user's cache folder.
    #[must_use]
    pub fn with_cache(self, cache: Option<PathBuf>) -> Catalog {
        Catalog { cache, ..self }
    }

    /// Opens the pack in a folder, without adding it.
    pub fn open(&self, folder: impl AsRef<Path>) -> Result<Pack, Error> {
        let path = folder.as_ref().to_owned();
        let Manifest { name, description, aliases, definition, highlighting, unambiguous } =
            Manifest::read(&path)?;
        let about =
            About { name, description, aliases, highlighting, unambiguous, folder: Some(path) };
        let tables = match definition {
            Definition::Specs(specs) => {
                Tables::Folder(Box::new(Folder { specs, cache: self.cache.clone() }))
            }
            Definition::AnyOf(names) => Tables::AnyOf(names),
        };
        let pack = Pack::new(about, tables);
        pack.members()?;
        Ok(pack)
    }

    /// Opens the pack in a folder and adds it. It replaces a pack of the same name.
    pub fn add_folder(&mut self, folder: impl AsRef<Path>) -> Result<Pack, Error> {
        let pack = self.open(folder)?;
        self.packs.retain(|other| !same_name(other.name(), pack.name()));
        self.packs.push(pack.clone());
        Ok(pack)
    }

    /// The pack with this name, or else the pack in this folder. So `json` is a name, and `./json` a folder.
    pub fn resolve(&self, name_or_folder: impl AsRef<Path>) -> Result<Pack, Error> {
        let path = name_or_folder.as_ref();
        let found = self.find(&path.to_string_lossy());
        if found.is_err() && (path.is_dir() || path.components().count() > 1) {
            return self.open(path);
        }
        found
    }
}

impl Pack {
    /// Whether a pack may have this name: a letter or digit, then letters, digits, `-` and `_`.
    pub fn is_name(name: &str) -> bool {
        manifest::is_name(name)
    }

    /// Compiles a folder now, whatever the cache holds, and gives its warnings: if asked, one for each conflict too.
    /// A bundled pack gives none.
    pub fn compile(&self, report_conflicts: bool) -> Result<Messages, Error> {
        let Tables::Folder(folder) = self.tables() else { return Ok(Messages::default()) };
        let compiled = cache::compile(&folder.specs, report_conflicts)?;
        let warnings = compiled.warnings().clone();
        self.loaded().get_or_init(|| Ok(compiled.into_language()));
        Ok(warnings)
    }
}
