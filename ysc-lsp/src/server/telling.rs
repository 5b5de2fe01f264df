//! What the server does unasked, while no message waits. It brings each document up to date, the last edited first,
//! and tells the client what has changed. Then it surveys the other files.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use ysc_check::Config;
use ysc_source::Diagnostic;

use super::{Level, Server};
use crate::diagnostic::{Locator, path_of};
use crate::document::{Document, Kind, Version};
use crate::embedded::{self, Token};
use crate::lines::Lines;
use crate::project::{Home, Project};
use crate::transport::Inbox;

pub(super) fn version(edition: u64, result: &impl Hash) -> Version {
    let mut hasher = DefaultHasher::new();
    result.hash(&mut hasher);
    Version { edition, hash: hasher.finish() }
}

impl Server<'_> {
    pub(super) fn use_pause(&mut self) {
        self.watch();
        while !self.inbox.has_mail() {
            if let Some(name) = self.next_stale() {
                self.settle(&name, Inbox::has_mail);
            } else if let Some(project) = self.projects.values_mut().find(|it| it.needs_survey()) {
                project.survey(&mut || self.inbox.has_mail());
                self.revision += u64::from(std::mem::take(&mut project.has_news));
            } else {
                return self.blame_settings();
            }
        }
    }

    /// A client that sends all its messages at once still gets its diagnostics.
    pub(super) fn finish_telling(&mut self) {
        if !self.client.pulls_diagnostics {
            self.watch();
            while let Some(name) = self.next_stale() {
                self.settle(&name, |_| false);
            }
        }
    }

    fn next_stale(&self) -> Option<PathBuf> {
        let stale =
            self.documents.0.iter().filter(|(_, it)| it.told.revision != Some(self.revision));
        stale.max_by_key(|(_, document)| document.edition).map(|(name, _)| name.clone())
    }

    /// Puts each document in its project, and loads the settings that are new or have changed.
    pub(super) fn watch(&mut self) {
        for document in self.documents.0.values_mut() {
            let home = Home::of(&document.path, &self.folders);
            self.revision += u64::from(home != document.home);
            document.home = home;
        }
        let has_project =
            |it: &&Document| it.kind == Kind::Source || it.path.ends_with(Config::FILE_NAME);
        let homes =
            Vec::from_iter(self.documents.all().filter(has_project).map(|it| it.home.clone()));
        // A workspace folder is dear to read, so its project outlives its last document.
        self.projects.retain(|home, _| {
            let is_current = |folder: &PathBuf| *home == Home::of(&folder.join("*"), &self.folders);
            homes.contains(home)
                || home.is_deep
                    && home.folder.as_ref().is_some_and(|folder| {
                        self.folders.iter().any(|it| folder.starts_with(it)) && is_current(folder)
                    })
        });
        let mut loaded = Vec::from_iter(
            self.projects.iter_mut().filter_map(|(home, it)| it.reload().then(|| home.clone())),
        );
        for home in homes {
            self.projects.entry(home).or_insert_with_key(|home| {
                loaded.push(home.clone());
                Project::new(home.clone())
            });
        }
        for home in loaded {
            self.revision += 1;
            let mut problems = self.projects[&home].settings.problems.iter();
            let first = problems.find_map(|(messages, sources)| {
                let message = messages.iter().find(|message| message.is_error())?;
                let place = message.span.map(|span| {
                    format!(
                        "{}:{}: ",
                        path_of(sources, span).display(),
                        sources.line_column(span).line
                    )
                });
                Some(format!(
                    "ysc cannot use its settings: {}{}",
                    place.unwrap_or_default(),
                    message.message
                ))
            });
            first
                .iter()
                .for_each(|message| self.say("window/showMessage", Level::Warning, message));
        }
    }

    /// Analyses what a document needs, unless it `stops`. It says whether it got through.
    pub(super) fn prepare(&mut self, name: &Path, stops: impl Fn(&mut Inbox) -> bool) -> bool {
        let document = &self.documents.0[name];
        let project =
            self.projects.get_mut(&document.home).filter(|_| document.kind == Kind::Source);
        let Some(project) = project else { return true };
        project.synchronize(&self.documents);
        let is_done = project.analyse(&document.path, &mut || stops(&mut self.inbox));
        self.revision += u64::from(std::mem::take(&mut project.has_news));
        is_done
    }

    fn settle(&mut self, name: &Path, stops: fn(&mut Inbox) -> bool) {
        let revision = self.revision;
        let is_done = self.guarded(|server| {
            if !server.prepare(name, stops) {
                return false;
            }
            server.tell_diagnostics(name);
            let goes_on = !stops(&mut server.inbox);
            if goes_on {
                server.tell_colours(name);
            }
            goes_on
        });
        // After a panic it is not tried again until something changes.
        if let Some(document) = self.documents.0.get_mut(name).filter(|_| is_done != Some(false)) {
            document.told.revision = Some(revision);
        }
    }

    pub(super) fn diagnostics(&mut self, name: &Path) -> Vec<Value> {
        let (documents, encoding) = (&self.documents, self.client.encoding);
        let document @ Document { path, .. } = &documents.0[name];
        match (document.kind, self.projects.get(&document.home)) {
            (Kind::Source, Some(it)) => embedded::diagnostics(&it.view(path), documents, encoding),
            (Kind::Spec, _) => {
                self.specs.language(document, documents).diagnostics(path, documents, encoding)
            }
            _ => self.problems_of_settings().remove(path).unwrap_or_default(),
        }
    }

    pub(super) fn tokens(&self, name: &Path) -> Vec<Token> {
        let document = &self.documents.0[name];
        let lines = Lines::new(&document.text, self.client.encoding);
        let project = self.projects.get(&document.home);
        project.map(|it| embedded::tokens(&it.view(&document.path), &lines)).unwrap_or_default()
    }

    pub(super) fn tell_diagnostics(&mut self, name: &Path) {
        let items = self.diagnostics(name);
        let Some(document) = self.documents.0.get_mut(name) else { return };
        let now = version(document.edition, &items);
        let Some(before) = news(&mut document.told.diagnostics, now) else { return };
        if !self.client.pulls_diagnostics {
            let (uri, version) = (document.uri.clone(), document.version.clone());
            self.publish(&uri, &version, items);
        } else if self.client.refreshes_diagnostics && before == News::FromElsewhere {
            self.outbox.request("workspace/diagnostic/refresh", Value::Null);
        }
    }

    fn tell_colours(&mut self, name: &Path) {
        let document = &self.documents.0[name];
        let has_asked = document.told.colours.is_some_and(|it| it.edition == document.edition);
        let is_wanted = self.client.decorates || self.client.refreshes_tokens && has_asked;
        if document.kind != Kind::Source || !is_wanted {
            return;
        }
        let tokens = self.tokens(name);
        let Some(document) = self.documents.0.get_mut(name) else { return };
        match news(&mut document.told.colours, version(document.edition, &tokens)) {
            Some(_) if self.client.decorates => {
                let mut params = json!({ "uri": document.uri, "version": document.version });
                params["groups"] = embedded::decorations(&tokens);
                self.outbox.notify("ysc/colours", params);
            }
            Some(_) => self.outbox.request("workspace/semanticTokens/refresh", Value::Null),
            None => {}
        }
    }

    pub(super) fn publish(&mut self, uri: &str, version: &Value, diagnostics: Vec<Value>) {
        let mut params = json!({ "uri": uri });
        params["diagnostics"] = diagnostics.into();
        if version.is_i64() {
            params["version"] = version.clone();
        }
        self.outbox.notify("textDocument/publishDiagnostics", params);
    }

    /// By file. One with no place goes to `ysc.toml`.
    fn problems_of_settings(&self) -> BTreeMap<PathBuf, Vec<Value>> {
        let mut locator = Locator::new(&self.documents, self.client.encoding);
        let mut files = BTreeMap::<PathBuf, Vec<Value>>::new();
        for (home, project) in &self.projects {
            for (messages, sources) in &project.settings.problems {
                let file = |it: &Diagnostic| {
                    it.span.map(|it| path_of(sources, it)).or(home.config.clone())
                };
                for (file, message) in messages.iter().filter_map(|it| Some((file(it)?, it))) {
                    let (known, converted) =
                        (files.entry(file).or_default(), locator.message(sources, message));
                    known.extend((!known.contains(&converted)).then_some(converted));
                }
            }
        }
        files
    }

    /// Pushes the problems of the settings to the files that are not open.
    fn blame_settings(&mut self) {
        if self.client.pulls_diagnostics {
            return;
        }
        let mut now = self.problems_of_settings();
        now.retain(|path, _| self.documents.with_path(path).is_none());
        let before = std::mem::replace(&mut self.blamed, now.clone());
        for path in before.keys() {
            now.entry(path.clone()).or_default();
        }
        for (path, items) in now.into_iter().filter(|(path, items)| before.get(path) != Some(items))
        {
            self.publish(&self.documents.uri(&path), &Value::Null, items);
        }
    }
}

/// Why a result is not what the client has.
#[derive(PartialEq, Eq)]
enum News {
    /// The document was opened or edited, so a client that pulls will ask.
    OfEdit,
    FromElsewhere,
}

fn news(told: &mut Option<Version>, now: Version) -> Option<News> {
    match told.replace(now) {
        Some(before) if before == now => None,
        Some(before) if before.edition == now.edition => Some(News::FromElsewhere),
        _ => Some(News::OfEdit),
    }
}
