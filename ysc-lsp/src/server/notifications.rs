//! What the client tells. Nothing is analysed here: a change only makes results stale.

use std::path::Path;

use serde_json::{Value, json};
use ysc_host::Host;

use super::Server;
use crate::document::{self, Document};
use crate::protocol::{self, Fault, field};
use crate::specs::Specs;
use crate::uri;

impl Server<'_> {
    pub(super) fn take_note(&mut self, method: &str, params: &Value) -> Result<(), Fault> {
        let uri = || field(params, "/textDocument/uri", Value::as_str);
        match method {
            "initialized" => self.ask_to_watch(),
            "textDocument/didOpen" => self.open(uri()?, params)?,
            "textDocument/didChange" => self.change(uri()?, params)?,
            "textDocument/didSave" => self.touch(&document::name(uri()?)),
            "textDocument/didClose" => self.close(uri()?),
            "workspace/didChangeWatchedFiles" => {
                let changes = field(params, "/changes", Value::as_array)?.iter();
                let paths = changes.filter_map(|change| uri::to_path(change["uri"].as_str()?));
                paths.for_each(|path| self.touch(&path));
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = protocol::folders(&params["event"]["removed"]);
                self.folders.retain(|folder| !removed.contains(folder));
                self.folders.extend(protocol::folders(&params["event"]["added"]));
            }
            _ => {}
        }
        Ok(())
    }

    fn ask_to_watch(&mut self) {
        if self.client.watches_files {
            let sources = Host::ALL.iter().flat_map(|host| host.extensions());
            let extensions = sources.chain(&["yrd", "fsl", "toml"]);
            let watchers = Value::from_iter(
                extensions.map(|it| json!({ "globPattern": format!("**/*.{it}") })),
            );
            let registration = json!({
                "id": "ysc-files",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": { "watchers": watchers },
            });
            self.outbox
                .request("client/registerCapability", json!({ "registrations": [registration] }));
        }
    }

    fn touch(&mut self, path: &Path) {
        self.revision += 1;
        self.specs = Specs::default();
        self.projects.values_mut().for_each(|project| project.touch(path));
    }

    /// A document comes or goes. That is the time to look at the disk, unless the client does.
    fn visit(&mut self, path: &Path) {
        match self.client.watches_files && !crate::specs::is_spec(path) {
            true => self.revision += 1,
            false => self.touch(path),
        }
    }

    fn open(&mut self, uri: &str, params: &Value) -> Result<(), Fault> {
        let (item, name) = (&params["textDocument"], document::name(uri));
        let text = field(params, "/textDocument/text", Value::as_str)?;
        let language = item["languageId"].as_str().unwrap_or_default();
        self.visit(&name);
        self.blamed.remove(&name);
        let document = Document::new(uri, language, text, item["version"].clone(), self.revision);
        self.documents.0.insert(name, document);
        Ok(())
    }

    fn change(&mut self, uri: &str, params: &Value) -> Result<(), Fault> {
        let changes = field(params, "/contentChanges", Value::as_array)?;
        let document = self.documents.0.get_mut(&document::name(uri));
        let document =
            document.ok_or_else(|| Fault::invalid_params(format!("{uri} is not open")))?;
        self.revision += 1;
        (document.edition, document.version) =
            (self.revision, params["textDocument"]["version"].clone());
        changes.iter().try_for_each(|change| document.edit(change, self.client.encoding))
    }

    fn close(&mut self, uri: &str) {
        let Some(document) = self.documents.0.remove(&document::name(uri)) else { return };
        self.visit(&document.path);
        if !self.client.pulls_diagnostics {
            self.publish(&document.uri, &Value::Null, Vec::new());
        }
    }
}
