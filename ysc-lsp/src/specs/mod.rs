//! Grammars and lexer specs. A file is checked as a part of the language that it belongs to, with the editor's text of
//! each file that is open.

pub(crate) mod files;
mod navigation;
mod roots;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;
use ysc_source::{Diagnostic, Mention, Sources};

use crate::diagnostic::{Locator, path_of};
use crate::document::{Document, Documents, Kind};
use crate::lines::Encoding;
use crate::project::Home;
use files::{Includes, Manifest};
pub(crate) use navigation::Names;

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn is_grammar(path: &Path) -> bool {
    has_extension(path, "yrd")
}

pub(crate) fn is_spec(path: &Path) -> bool {
    is_grammar(path) || has_extension(path, "fsl")
}

/// The default knows nothing yet, and is what to go back to when a file changes on the disk.
#[derive(Default)]
pub(crate) struct Specs {
    /// The specs and the manifests in each place.
    files: BTreeMap<Home, Vec<PathBuf>>,
    includes: Includes,
    /// The editions of the open specs that `languages` are of.
    editions: Vec<u64>,
    languages: BTreeMap<Manifest, Language>,
}

pub(crate) struct Language {
    roots: Manifest,
    /// It holds nothing but the open specs.
    unsaved: Sources,
    messages: OnceCell<(Vec<Diagnostic>, Sources)>,
    mentions: OnceCell<(Vec<Mention>, Sources)>,
}

impl Specs {
    /// The language of an open spec.
    pub fn language(&mut self, document: &Document, documents: &Documents) -> &Language {
        let open = || documents.all().filter(|it| it.kind == Kind::Spec);
        let editions = Vec::from_iter(open().map(|it| it.edition));
        if editions != self.editions {
            self.editions = editions;
            self.languages.clear();
            open().for_each(|it| self.includes.set(&it.path, &it.text));
        }
        let saved = self.files.entry(document.home.clone()).or_insert_with(|| {
            let is_manifest = |path: &Path| path.ends_with(Manifest::FILE_NAME);
            document
                .home
                .files(move |path, is_folder| is_folder || is_spec(path) || is_manifest(path))
        });
        let mut files =
            Vec::from_iter(saved.iter().chain(open().map(|it| &it.path)).map(PathBuf::as_path));
        files.sort_unstable();
        files.dedup();
        let roots = roots::of(&document.path, &files, &mut self.includes);
        self.languages.entry(roots.clone()).or_insert_with(|| {
            let mut unsaved = Sources::default();
            open().for_each(|it| unsaved.set_unsaved(&it.path, &it.text));
            Language { roots, unsaved, messages: OnceCell::new(), mentions: OnceCell::new() }
        })
    }
}

impl Language {
    /// The messages about one file. Those with no place go to the root files.
    pub fn diagnostics(
        &self,
        path: &Path,
        documents: &Documents,
        encoding: Encoding,
    ) -> Vec<Value> {
        let (messages, sources) = self.messages.get_or_init(|| self.check());
        let is_here = |message: &&Diagnostic| match message.span {
            Some(span) => path_of(sources, span) == path,
            None => self.roots.specs().any(|root| root == path),
        };
        let mut locator = Locator::new(documents, encoding);
        messages.iter().filter(is_here).map(|message| locator.message(sources, message)).collect()
    }

    fn check(&self) -> (Vec<Diagnostic>, Sources) {
        let mut sources = self.unsaved.clone();
        let Some(grammar) = &self.roots.grammar else {
            let readings =
                self.roots.lexer.iter().map(|it| ysc_lexgen::read_file(it, &mut sources));
            let messages = readings.flat_map(|reading| {
                let later = reading.spec.into_iter().flat_map(|spec| spec.check().diagnostics);
                reading.diagnostics.into_iter().chain(later)
            });
            return (messages.collect(), sources);
        };
        let spec =
            self.roots.lexer.iter().fold(ysc_build::Spec::new(grammar), ysc_build::Spec::lexer);
        let messages = spec.check(sources);
        (messages.diagnostics().to_vec(), messages.sources().clone())
    }

    /// Its names, as seen from one file.
    pub fn names<'a>(&'a self, path: &'a Path, locator: Locator<'a>) -> Names<'a> {
        let (mentions, sources) = self.mentions.get_or_init(|| {
            let (mut mentions, mut sources) = (Vec::new(), self.unsaved.clone());
            if let Some(grammar) = &self.roots.grammar {
                mentions
                    .extend(ysc_grammar::mentions(ysc_grammar::Input::File(grammar), &mut sources));
            }
            if let Some(lexer) = &self.roots.lexer {
                mentions.extend(ysc_lexgen::mentions(lexer, &mut sources));
            }
            mentions.sort_by_key(|mention| mention.span);
            mentions.dedup_by_key(|mention| mention.span);
            (mentions, sources)
        });
        Names::new(mentions, sources, path, locator)
    }
}
