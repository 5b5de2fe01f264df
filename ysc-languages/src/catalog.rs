//! Finds a pack by name. No two packs of a catalog have the same name, and a name beats an alias.

use ysc_source::{Diagnostic, Sources};

use crate::{Error, ErrorKind, Pack, bundled};

/// The packs that a program knows.
#[derive(Clone, Debug)]
pub struct Catalog {
    pub(crate) packs: Vec<Pack>,
    #[cfg(feature = "folders")]
    pub(crate) cache: Option<std::path::PathBuf>,
}

impl Catalog {
    /// The bundled packs whose features are on. None is loaded yet.
    pub fn bundled() -> Catalog {
        Catalog {
            packs: bundled::PACKS.clone(),
            #[cfg(feature = "folders")]
            cache: crate::folder::default_cache(),
        }
    }

    /// The packs: the bundled ones by name, then those that were added.
    pub fn packs(&self) -> &[Pack] {
        &self.packs
    }

    /// The pack with this name or alias, in any letter case.
    ///
    /// ```
    /// let catalog = ysc_languages::Catalog::bundled();
    /// assert_eq!(catalog.find("PL/SQL")?.name(), "oracle");
    /// assert!(catalog.find("cobol").unwrap_err().to_string().contains("calc"));
    /// # Ok::<(), ysc_languages::Error>(())
    /// ```
    pub fn find(&self, name: &str) -> Result<Pack, Error> {
        let named = self.packs.iter().find(|pack| same_name(pack.name(), name));
        let aliased =
            || self.packs.iter().rfind(|pack| pack.aliases().any(|it| same_name(it, name)));
        named.or_else(aliased).cloned().ok_or_else(|| self.unknown(name))
    }

    pub(crate) fn unknown(&self, name: &str) -> Error {
        let known: Vec<&str> = self.packs.iter().map(Pack::name).collect();
        let note = match known[..] {
            [] => "this program was built with no language".to_owned(),
            _ => format!("the known languages are {}", known.join(", ")),
        };
        let problem = Diagnostic::error(format!("unknown language `{name}`"), None).with_note(note);
        Error::new(ErrorKind::UnknownName, vec![problem], Sources::default())
    }
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}
