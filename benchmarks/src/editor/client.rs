//! As much of an editor as it takes to type into one document.

use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Read, Write, pipe};
use std::ops::Range;
use std::thread::JoinHandle;

use serde_json::{Value, json};

pub struct Client {
    input: PipeWriter,
    output: BufReader<PipeReader>,
    server: Option<JoinHandle<()>>,
    uri: String,
    version: usize,
}

impl Client {
    /// Starts a server, and waits until it has checked and coloured the text.
    pub fn open(name: &str, text: &str) -> Client {
        let ((reader, input), (output, writer)) = (pipe().unwrap(), pipe().unwrap());
        let server = Some(std::thread::spawn(|| drop(ysc_lsp::serve(reader, writer))));
        let (output, uri) = (BufReader::new(output), format!("untitled:{name}"));
        let mut client = Client { input, output, server, uri, version: 0 };
        client.send(json!({ "id": 0, "method": "initialize", "params": { "capabilities": {} } }));
        client.receive();
        let item = json!({ "uri": client.uri, "version": 0, "text": text });
        client
            .send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": item } }));
        assert_eq!(client.errors(), 0);
        client.tokens();
        client
    }

    /// Replaces some columns of a line, and gives the number of errors after that.
    pub fn edit(&mut self, line: usize, columns: Range<usize>, text: &str) -> usize {
        self.version += 1;
        let at = |column| json!({ "line": line, "character": column });
        let change = json!({ "range": { "start": at(columns.start), "end": at(columns.end) }, "text": text });
        let item = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": item, "contentChanges": [change] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
        self.errors()
    }

    /// Asks for the semantic tokens, and counts them.
    pub fn tokens(&mut self) -> usize {
        let params = json!({ "textDocument": { "uri": self.uri } });
        self.send(
            json!({ "id": 1, "method": "textDocument/semanticTokens/full", "params": params }),
        );
        self.receive()["result"]["data"].as_array().expect("there are tokens").len() / 5
    }

    fn errors(&mut self) -> usize {
        let params = self.receive()["params"].take();
        assert_eq!(params["version"], self.version, "{params}");
        let diagnostics = params["diagnostics"].as_array().expect("there are diagnostics");
        diagnostics.iter().filter(|diagnostic| diagnostic["severity"] == 1).count()
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.write_all(frame.as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has ended");
        }
        let mut body = vec![0; header["Content-Length: ".len()..].trim().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.send(json!({ "method": "exit" }));
        self.server.take().map(JoinHandle::join);
    }
}
