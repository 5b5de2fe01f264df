//! A pack in a folder of its own, with a cache of its own.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;
use ysc_languages::{Catalog, Error, Pack};
use ysc_runtime::Verdict;

pub const MANIFEST: &str = "format = 1\nname = 'sums'\ngrammar = 'g.yrd'\nlexer = 'l.fsl'\n";

pub struct Folder(TempDir);

impl Folder {
    /// Sums of numbers, with the operator in an included file.
    pub fn new() -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        folder.write("pack.toml", MANIFEST);
        folder.write("g.yrd", "include \"operator.yrd\"\n[<Start>] sum: sum operator sum | NUMBER");
        folder.write("operator.yrd", "operator: '+'");
        folder.write("l.fsl", "rule token = parse | [' ' '\\n'] { skip } | ['0'-'9']+ { NUMBER }");
        folder
    }

    pub fn path(&self) -> PathBuf {
        self.0.path().join("pack")
    }

    pub fn cache(&self) -> PathBuf {
        self.0.path().join("cache")
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn catalog(&self) -> Catalog {
        Catalog::bundled().with_cache(Some(self.cache()))
    }

    pub fn open(&self) -> Result<Pack, Error> {
        self.catalog().open(self.path())
    }

    /// Opens the pack anew, as another run of a program would.
    pub fn accepts(&self, text: &str) -> bool {
        accepts(&self.open().unwrap(), text)
    }
}

pub fn accepts(pack: &Pack, text: &str) -> bool {
    pack.language().unwrap().parser().check_text(text).unwrap().verdict == Verdict::Valid
}

#[track_caller]
pub fn assert_mentions(message: impl ToString, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "`{part}` is not in:\n{message}");
    }
}
