//! The protocol's errors, the reading of parameters, and what client and server tell each other at the start.
//! A capability that is missing or malformed counts as absent.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::lines::Encoding;
use crate::{embedded, uri};

pub(crate) type Answer = Result<Value, Fault>;

/// The error in a response.
#[derive(Debug)]
pub(crate) struct Fault {
    pub code: i32,
    pub message: String,
}

impl Fault {
    fn new(code: i32, message: impl Into<String>) -> Fault {
        Fault { code, message: message.into() }
    }

    pub fn unparsable(error: &serde_json::Error) -> Fault {
        Fault::new(-32700, format!("the message is not JSON: {error}"))
    }

    pub fn invalid_request(message: impl Into<String>) -> Fault {
        Fault::new(-32600, message)
    }

    pub fn unknown_method(method: &str) -> Fault {
        Fault::new(-32601, format!("ysc has no method `{method}`"))
    }

    pub fn invalid_params(message: String) -> Fault {
        Fault::new(-32602, message)
    }

    pub fn internal() -> Fault {
        Fault::new(-32603, "this failed because of a fault in ysc")
    }

    pub fn not_initialized() -> Fault {
        Fault::new(-32002, "the first request must be `initialize`")
    }

    pub fn cancelled() -> Fault {
        Fault::new(-32800, "the request was cancelled")
    }
}

/// The part of the parameters at a JSON pointer, as `read` takes it.
pub(crate) fn field<'a, T>(
    params: &'a Value,
    pointer: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Result<T, Fault> {
    params.pointer(pointer).and_then(read).ok_or_else(|| {
        let name = pointer.trim_start_matches('/').replace('/', ".");
        Fault::invalid_params(format!("`{name}` is missing or malformed"))
    })
}

/// The folders in a list of workspace folders.
pub(crate) fn folders(list: &Value) -> Vec<PathBuf> {
    let uris = list.as_array().into_iter().flatten().filter_map(|folder| folder["uri"].as_str());
    uris.filter_map(uri::to_path).collect()
}

/// What the client can do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Client {
    pub encoding: Encoding,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_tokens: bool,
    /// It wants `ysc/colours` in place of semantic tokens.
    pub decorates: bool,
    pub watches_files: bool,
    pub reads_markdown: bool,
    pub nests_symbols: bool,
}

impl Client {
    /// Reads the parameters of `initialize`.
    pub fn new(params: &Value) -> Client {
        let (general, workspace, document) = {
            let all = &params["capabilities"];
            (&all["general"], &all["workspace"], &all["textDocument"])
        };
        let offered = general["positionEncodings"].as_array().into_iter().flatten();
        let formats = document["hover"]["contentFormat"].as_array();
        Client {
            encoding: offered
                .filter_map(Value::as_str)
                .find_map(Encoding::named)
                .unwrap_or_default(),
            pulls_diagnostics: document["diagnostic"].is_object(),
            refreshes_diagnostics: workspace["diagnostics"]["refreshSupport"] == true,
            refreshes_tokens: workspace["semanticTokens"]["refreshSupport"] == true,
            decorates: params["initializationOptions"]["decorations"] == true,
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            reads_markdown: formats.is_some_and(|formats| formats.contains(&"markdown".into())),
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }

    /// The result of `initialize`.
    pub fn greeting(self) -> Value {
        const INCREMENTAL: u8 = 2;
        let mut capabilities = json!({
            "positionEncoding": self.encoding.name(),
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "definitionProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
        });
        if self.pulls_diagnostics {
            capabilities["diagnosticProvider"] = json!({
                "identifier": "ysc", "interFileDependencies": true, "workspaceDiagnostics": false,
            });
        }
        if !self.decorates {
            capabilities["semanticTokensProvider"] =
                json!({ "legend": embedded::legend(), "full": true, "range": true });
        }
        json!({
            "capabilities": capabilities,
            "serverInfo": { "name": "ysc", "version": env!("CARGO_PKG_VERSION") },
        })
    }
}
