//! The packs that the build script compiled. Each is loaded once in a process, however many catalogs hold it.

use std::sync::LazyLock;

use crate::pack::{About, Pack, Tables};

struct Bundled {
    name: &'static str,
    description: &'static str,
    aliases: &'static [&'static str],
    highlighting: Option<(&'static str, &'static str)>,
    unambiguous: bool,
    tables: &'static [u8],
    members: &'static [&'static str],
}

static BUNDLED: &[Bundled] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

pub(crate) static PACKS: LazyLock<Vec<Pack>> = LazyLock::new(|| BUNDLED.iter().map(pack).collect());

fn pack(bundled: &Bundled) -> Pack {
    let about = About {
        name: bundled.name.to_owned(),
        description: bundled.description.to_owned(),
        aliases: bundled.aliases.iter().map(|&alias| alias.to_owned()).collect(),
        highlighting: bundled.highlighting.map(|(path, xml)| (path.to_owned(), xml.to_owned())),
        unambiguous: bundled.unambiguous,
        folder: None,
    };
    let tables = match bundled.members {
        [] => Tables::Bundled(bundled.tables),
        names => Tables::AnyOf(names.iter().map(|&name| name.to_owned()).collect()),
    };
    Pack::new(about, tables)
}
