//! As much of an editor as it takes to type into one document.

use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Client {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    server: Child,
    uri: String,
    version: usize,
}

impl Client {
    /// Starts a server, and waits until it has checked and coloured the text.
    pub fn open(ysc: &Path, name: &str, text: &str) -> Client {
        let server =
            Command::new(ysc).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut server = server.expect("ysc starts");
        let (input, output) =
            server.stdin.take().zip(server.stdout.take()).expect("they are piped");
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

    /// The processor time of all the server's threads so far, in milliseconds.
    pub fn time(&self) -> f64 {
        let threads = std::fs::read_dir(format!("/proc/{}/task", self.server.id()));
        let nanoseconds = threads.expect("this is Linux").flatten().filter_map(|thread| {
            let counts = std::fs::read_to_string(thread.path().join("schedstat")).ok()?;
            counts.split(' ').next()?.parse::<f64>().ok()
        });
        nanoseconds.sum::<f64>() / 1e6
    }

    /// The bytes of the server's resident memory.
    pub fn memory(&self) -> usize {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id()));
        let kilobytes = status.expect("this is Linux").lines().find_map(|line| {
            line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB")?.parse::<usize>().ok()
        });
        kilobytes.expect("the server is running") << 10
    }

    /// Waits for an answer that takes no work. The kernel has then added the last edit to [`Client::time`].
    pub fn rest(&mut self) {
        self.send(json!({ "id": 2, "method": "$/rest" }));
        self.receive();
        std::thread::sleep(std::time::Duration::from_millis(1));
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
        self.server.wait().expect("it was started");
    }
}
