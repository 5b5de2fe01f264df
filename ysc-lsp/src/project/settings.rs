//! Loads a `ysc.toml` with its packs, colours and baseline, and notices when any file of those changes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use ysc_check::{Baseline, Config};
use ysc_source::{Diagnostic, Sources};

use super::disk::{Stamp, stamp};
use crate::protocol::Fault;
use crate::specs::files::{self, Includes, Manifest};

#[derive(Default)]
pub(crate) struct Settings {
    /// As they were before they were read. The configuration is the first.
    stamps: Vec<(PathBuf, Stamp)>,
    pub baseline: Option<Baseline>,
    pub problems: Vec<(Vec<Diagnostic>, Sources)>,
}

impl Settings {
    /// There is no configuration if it, or the specs of a pack, have mistakes.
    pub fn load(file: &Path) -> (Settings, Option<Config>) {
        let mut settings = Settings::default();
        settings.watch([file.to_owned()]);
        let mut includes = Includes::default();
        for folder in files::named_in(file, "packs") {
            let manifest = folder.join(Manifest::FILE_NAME);
            settings.watch([manifest.clone()]);
            settings.watch(files::named_in(&manifest, "highlighting"));
            for spec in Manifest::read(&manifest).specs() {
                settings.watch(includes.closure(spec));
            }
        }
        let config = catch_unwind(AssertUnwindSafe(|| settings.read(file))).unwrap_or_else(|_| {
            settings
                .note(&[Diagnostic::error(Fault::internal().message, None)], &Sources::default());
            None
        });
        (settings, config)
    }

    fn read(&mut self, file: &Path) -> Option<Config> {
        let config =
            Config::read(file).map_err(|it| self.note(it.diagnostics(), it.sources())).ok()?;
        for pack in config.catalog().packs().iter().filter(|pack| pack.folder().is_some()) {
            if let Err(error) = pack.highlighting() {
                self.note(error.diagnostics(), error.sources());
            }
        }
        self.watch(config.baseline().map(Path::to_owned));
        match config.baseline().map(Baseline::read).transpose() {
            Ok(baseline) => self.baseline = baseline,
            Err(error) => self.note(error.diagnostics(), error.sources()),
        }
        Some(config)
    }

    pub fn is_outdated(&self) -> bool {
        self.stamps.iter().any(|(path, known)| stamp(path) != *known)
    }

    /// Whether both were loaded from one version of `ysc.toml`.
    pub fn has_config_of(&self, other: &Settings) -> bool {
        self.stamps.first() == other.stamps.first()
    }

    fn watch(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.stamps.extend(paths.into_iter().map(|path| (path.clone(), stamp(&path))));
    }

    fn note(&mut self, diagnostics: &[Diagnostic], sources: &Sources) {
        self.problems.push((diagnostics.to_vec(), sources.clone()));
    }
}
