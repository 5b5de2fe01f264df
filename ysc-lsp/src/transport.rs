//! JSON-RPC over a pair of streams. After a broken header or body, reading goes on with the next message.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde_json::{Value, json};

use crate::protocol::{Answer, Fault};

/// The most bytes in one message.
const SIZE_LIMIT: u64 = 256 << 20;
/// A longer header is read in parts.
const LONGEST_HEADER: u64 = 1 << 16;

pub(crate) enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// It is answered with this error, under this id.
    Malformed(Value, Fault),
    /// The stream has ended.
    End,
}

pub(crate) struct Inbox {
    receiver: Receiver<Message>,
    waiting: VecDeque<Message>,
}

impl Inbox {
    pub fn new(input: impl Read + Send + 'static) -> io::Result<Inbox> {
        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new().name("reader".to_owned()).spawn(move || {
            let mut input = BufReader::new(input);
            while let Ok(Some(body)) = read_body(&mut input) {
                if message(body).is_some_and(|message| sender.send(message).is_err()) {
                    return;
                }
            }
            // A server that has stopped need not know.
            let _ = sender.send(Message::End);
        })?;
        Ok(Inbox { receiver, waiting: VecDeque::new() })
    }

    /// The next message, if one comes in time.
    pub fn next(&mut self, patience: Duration) -> Option<Message> {
        self.waiting.pop_front().or_else(|| match self.receiver.recv_timeout(patience) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Message::End),
        })
    }

    pub fn has_mail(&mut self) -> bool {
        self.waiting.extend(self.receiver.try_iter());
        !self.waiting.is_empty()
    }

    /// Whether a message that waits cancels this request.
    pub fn cancels(&mut self, id: &Value) -> bool {
        self.has_mail()
            && self.waiting.iter().any(|message| {
                matches!(message, Message::Notification { method, params }
                    if method == "$/cancelRequest" && params["id"] == *id)
            })
    }
}

/// `None` at the end of the stream.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Result<Vec<u8>, Fault>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // What is left of a message whose length was wrong may stand before the header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            if length > SIZE_LIMIT {
                let message = format!("a message may have at most {SIZE_LIMIT} bytes");
                return Ok(Some(Err(Fault::invalid_request(message))));
            }
            let mut body = Vec::new();
            let read = input.take(length).read_to_end(&mut body)?;
            return Ok((read as u64 == length).then_some(Ok(body)));
        }
    }
}

/// `None` for a response: the server needs none of the answers to its requests.
fn message(body: Result<Vec<u8>, Fault>) -> Option<Message> {
    let parsed = body.and_then(|body| {
        serde_json::from_str::<Value>(&without_lone_surrogates(&String::from_utf8_lossy(&body)))
            .map_err(|error| Fault::unparsable(&error))
    });
    let mut object = match parsed {
        Ok(Value::Object(object)) => object,
        Ok(_) => {
            return Some(Message::Malformed(
                Value::Null,
                Fault::invalid_request("expected an object"),
            ));
        }
        Err(fault) => return Some(Message::Malformed(Value::Null, fault)),
    };
    let params = object.remove("params").unwrap_or_default();
    let is_id = |id: &Value| id.is_number() || id.is_string();
    Some(match (object.remove("method"), object.remove("id")) {
        (Some(Value::String(method)), None) => Message::Notification { method, params },
        (Some(Value::String(method)), Some(id)) if is_id(&id) => {
            Message::Request { id, method, params }
        }
        (None, _) if object.contains_key("result") || object.contains_key("error") => return None,
        (_, id) => Message::Malformed(
            id.filter(is_id).unwrap_or_default(),
            Fault::invalid_request(
                "expected a string in `method`, and a number or a string in `id`",
            ),
        ),
    })
}

/// An editor's text can hold half a surrogate pair. U+FFFD takes its place, and is as long in UTF-16.
fn without_lone_surrogates(json: &str) -> Cow<'_, str> {
    let unit = |at: usize| u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut repaired, mut next) = (Cow::Borrowed(json), 0);
    for (at, _) in json.match_indices('\\') {
        if at < next {
            continue;
        }
        next = at + 2;
        match unit(at) {
            Some(0xd800..0xdc00) if matches!(unit(at + 6), Some(0xdc00..0xe000)) => next = at + 12,
            Some(0xd800..0xe000) => repaired.to_mut().replace_range(at + 2..at + 6, "fffd"),
            _ => {}
        }
    }
    repaired
}

/// After a failure it writes no more.
pub(crate) struct Outbox<'a> {
    output: &'a mut dyn Write,
    requests: u64,
    pub failure: Option<io::Error>,
}

impl<'a> Outbox<'a> {
    pub fn new(output: &'a mut dyn Write) -> Outbox<'a> {
        Outbox { output, requests: 0, failure: None }
    }

    pub fn answer(&mut self, id: Value, answer: Answer) {
        match answer {
            Ok(result) => self.send(json!({ "id": id }), "result", result),
            Err(Fault { code, message }) => {
                self.send(
                    json!({ "id": id }),
                    "error",
                    json!({ "code": code, "message": message }),
                );
            }
        }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method }), "params", params);
    }

    pub fn request(&mut self, method: &str, params: Value) {
        self.requests += 1;
        self.send(
            json!({ "id": format!("ysc-{}", self.requests), "method": method }),
            "params",
            params,
        );
    }

    fn send(&mut self, mut message: Value, key: &str, value: Value) {
        message["jsonrpc"] = "2.0".into();
        if key != "params" || !value.is_null() {
            message[key] = value;
        }
        if self.failure.is_none() {
            let body = message.to_string();
            let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
            self.failure =
                self.output.write_all(frame.as_bytes()).and_then(|()| self.output.flush()).err();
        }
    }
}
