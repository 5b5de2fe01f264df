//! Finds the files of a project as `ysc check` does, and tells when one has changed without reading it.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use ignore::WalkBuilder;
use ysc_check::Config;

/// A search of a folder stops after so many files that it wants.
const MOST_FILES: usize = 50_000;

/// The time and the size of a file, if there is one.
pub(crate) type Stamp = Option<(Option<SystemTime>, u64)>;

pub(crate) fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.modified().ok(), it.len()))
}

/// Which files belong together. The default is that of documents which are in no file.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Home {
    /// Their `ysc.toml`.
    pub config: Option<PathBuf>,
    pub folder: Option<PathBuf>,
    /// The folders inside count too.
    pub is_deep: bool,
}

impl Home {
    /// The nearest folder above the file that has a configuration or is one of the workspace's, or else its own.
    pub fn of(path: &Path, workspace: &[PathBuf]) -> Home {
        if !path.is_absolute() {
            let config = workspace.first().and_then(|folder| Config::find(folder));
            return Home { config, ..Home::default() };
        }
        let config = Config::find(path);
        let is_root = |folder: &&Path| {
            config.as_deref().and_then(Path::parent) == Some(folder)
                || workspace.iter().any(|it| it == folder)
        };
        let root = path.ancestors().find(is_root);
        Home { folder: root.or(path.parent()).map(Path::to_owned), is_deep: root.is_some(), config }
    }

    /// The files that are not ignored. `admits` is asked about each file, and with `true` about each folder.
    pub fn files(
        &self,
        admits: impl Fn(&Path, bool) -> bool + Send + Sync + 'static,
    ) -> Vec<PathBuf> {
        let Some(folder) = &self.folder else { return Vec::new() };
        let mut walk = WalkBuilder::new(folder);
        walk.require_git(false).git_global(false).sort_by_file_name(Ord::cmp);
        walk.max_depth((!self.is_deep).then_some(1));
        walk.filter_entry(move |it| {
            admits(it.path(), it.file_type().is_some_and(|it| it.is_dir()))
        });
        let files =
            walk.build().flatten().filter(|it| it.file_type().is_some_and(|it| it.is_file()));
        files.map(ignore::DirEntry::into_path).take(MOST_FILES).collect()
    }
}
