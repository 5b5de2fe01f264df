//! A client of the real binary, with a folder of its own. Places are given and shown as text.

use std::collections::HashMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a test that fails waits so long.
const PATIENCE: Duration = Duration::from_secs(60);

/// The hotspots of the papers.
pub const CONFIG: &str = r#"
[[hotspot]]
method = "Program.ExecuteImmediate"
language = "tsql"

[[hotspot]]
method = "Eval"
language = "calc"
"#;

/// A C# class around some statements, which start on line 1.
pub fn csharp(body: &str) -> String {
    format!("class A {{ void F(bool cond, string x) {{\n{body}\n}} }}\n")
}

pub struct Editor {
    folder: TempDir,
    server: Child,
    messages: Receiver<Value>,
    /// What has come unasked, and has not been looked at.
    pub unread: Vec<Value>,
    pub capabilities: Value,
    texts: HashMap<String, String>,
    /// The last id or version.
    count: u64,
}

impl Editor {
    /// The server is not initialised yet.
    pub fn spawn(files: &[(&str, &str)]) -> Editor {
        let folder = tempfile::Builder::new().prefix("a b é").tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_ysc"));
        command.args(["lsp", "--stdio"]).env("YSC_CACHE_DIR", folder.path().join(".cache"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while read_message(&mut output).is_some_and(|it| sender.send(it).is_ok()) {}
        });
        let (unread, capabilities, texts, count) = Default::default();
        let editor = Editor { folder, server, messages, unread, capabilities, texts, count };
        files.iter().for_each(|(name, text)| editor.save(name, text));
        editor
    }

    pub fn start(files: &[(&str, &str)]) -> Editor {
        Editor::spawn(files).initialized(json!({}))
    }

    /// With [`CONFIG`], and these statements open in `A.cs`.
    pub fn with_csharp(body: &str) -> Editor {
        let mut editor = Editor::start(&[("ysc.toml", CONFIG)]);
        editor.open("A.cs", &csharp(body));
        editor
    }

    pub fn initialized(mut self, mut params: Value) -> Editor {
        params["rootUri"] = self.uri("").into();
        self.capabilities = self.request("initialize", params)["result"]["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        let path = self.path(name).to_str().unwrap().replace('\\', "/");
        let path = path.trim_start_matches('/').replace(' ', "%20").replace('é', "%C3%A9");
        format!("file:///{path}")
    }

    pub fn save(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(frame(json!({ "jsonrpc": "2.0", "method": method, "params": params })));
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.write(frame(
            json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }),
        ));
        self.wait(|message| message["id"] == id)
    }

    /// Takes the first message of a kind.
    #[track_caller]
    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(at);
            }
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push(message),
                Err(error) => panic!("{error}; unread: {}", json!(self.unread)),
            }
        }
    }

    #[track_caller]
    pub fn told(&mut self, method: &str) -> Value {
        self.wait(|message| message["method"] == method)["params"].take()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.texts.insert(name.to_owned(), text.to_owned());
        let item =
            json!({ "uri": self.uri(name), "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Replaces the first `old`, as an incremental edit.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let range = json!({ "start": self.at(name, &format!("‸{old}")), "end": self.at(name, &format!("{old}‸")) });
        self.edit(name, &range, new);
    }

    pub fn edit(&mut self, name: &str, range: &Value, new: &str) {
        let (mut text, bytes) = (self.text(name), self.bytes(name, range));
        text.replace_range(bytes, new);
        self.texts.insert(name.to_owned(), text);
        self.count += 1;
        let item = json!({ "uri": self.uri(name), "version": self.count });
        let changes = json!([{ "range": range, "text": new }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": item, "contentChanges": changes }),
        );
    }

    pub fn text(&self, name: &str) -> String {
        self.texts
            .get(name)
            .cloned()
            .unwrap_or_else(|| fs::read_to_string(self.path(name)).unwrap())
    }

    fn units(&self, text: &str) -> usize {
        match self.capabilities["positionEncoding"].as_str() {
            Some("utf-8") => text.len(),
            _ => text.encode_utf16().count(),
        }
    }

    /// The position of the `‸` in the first occurrence of a text.
    pub fn at(&self, name: &str, marked: &str) -> Value {
        let text = self.text(name);
        let before =
            &text[..text.find(&marked.replace('‸', "")).unwrap() + marked.find('‸').unwrap()];
        let character = self.units(before.rsplit('\n').next().unwrap());
        json!({ "line": before.matches('\n').count(), "character": character })
    }

    fn bytes(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        let text = self.text(name);
        let offset = |position: &Value| {
            let lines =
                text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
            let start: usize = lines.map(str::len).sum();
            let fits = |&at: &usize| {
                text.get(start..at).is_some_and(|it| position["character"] == self.units(it))
            };
            (start..=text.len()).find(fits).unwrap()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// `line:text`.
    pub fn show(&self, name: &str, range: &Value) -> String {
        format!("{}:{}", range["start"]["line"], &self.text(name)[self.bytes(name, range)])
    }

    /// The `range` of each item of a list.
    pub fn ranges(&self, name: &str, items: &Value) -> Vec<String> {
        items.as_array().into_iter().flatten().map(|it| self.show(name, &it["range"])).collect()
    }

    /// `file:line:text`.
    pub fn location(&self, location: &Value) -> String {
        let name = location["uri"].as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
        format!("{name}:{}", self.show(name, &location["range"]))
    }

    /// The result of `textDocument/METHOD`, at a [place](Editor::at) unless that is empty.
    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, marked: &str) -> Value {
        let mut params = json!({ "textDocument": { "uri": self.uri(name) } });
        if !marked.is_empty() {
            let at = self.at(name, marked);
            (params["range"], params["position"]) = (json!({ "start": at, "end": at }), at);
        }
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    /// The next diagnostics that are pushed for a file.
    #[track_caller]
    pub fn pushed(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        let is_wanted =
            |it: &Value| it["params"]["uri"] == *uri && it["params"]["diagnostics"].is_array();
        self.wait(is_wanted)["params"]["diagnostics"].take()
    }

    /// Where those stand.
    #[track_caller]
    pub fn errors(&mut self, name: &str) -> Vec<String> {
        let diagnostics = self.pushed(name);
        self.ranges(name, &diagnostics)
    }

    pub fn highlights(&mut self, name: &str, marked: &str) -> Vec<String> {
        let highlights = self.ask("documentHighlight", name, marked);
        self.ranges(name, &highlights)
    }

    /// The texts of the semantic tokens that have this type and this modifier.
    pub fn tokens(&mut self, name: &str, kind: &str, modifier: &str) -> Vec<String> {
        let data: Vec<u64> =
            serde_json::from_value(self.ask("semanticTokens/full", name, "")["data"].take())
                .unwrap();
        let legend = &self.capabilities["semanticTokensProvider"]["legend"];
        let index = |list: &str, name| {
            legend[list].as_array().unwrap().iter().position(|it| it == name).unwrap() as u64
        };
        let (kind, bit) = (index("tokenTypes", kind), index("tokenModifiers", modifier));
        let (mut line, mut start, mut texts) = (0, 0, Vec::new());
        for token in data.chunks(5) {
            (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
            let at = |character| json!({ "line": line, "character": character });
            let bytes =
                self.bytes(name, &json!({ "start": at(start), "end": at(start + token[2]) }));
            texts.extend(
                (token[3] == kind && token[4] >> bit & 1 == 1)
                    .then(|| self.text(name)[bytes].to_owned()),
            );
        }
        texts
    }

    /// Closes the server's input, and gives its status.
    pub fn status(&mut self) -> Option<i32> {
        self.server.stdin = None;
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

pub fn frame(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).and_then(|_| output.read_line(&mut header)).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.strip_suffix("\r\n\r\n")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}
