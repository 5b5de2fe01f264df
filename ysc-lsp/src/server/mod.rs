//! The main loop. Every request gets exactly one response, and a panic costs no more than the step that it is in.

mod notifications;
mod requests;
mod telling;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};

use crate::document::Documents;
use crate::project::{Home, Project};
use crate::protocol::{self, Answer, Client, Fault};
use crate::specs::Specs;
use crate::transport::{Inbox, Message, Outbox};
use crate::{Ending, uri};

/// How often the settings are looked at while nothing happens, since not every client watches files.
const POLL: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

/// The `type` of a message for the user.
#[derive(Clone, Copy)]
enum Level {
    Error = 1,
    Warning = 2,
}

struct Server<'a> {
    inbox: Inbox,
    outbox: Outbox<'a>,
    phase: Phase,
    client: Client,
    folders: Vec<PathBuf>,
    documents: Documents,
    projects: BTreeMap<Home, Project>,
    specs: Specs,
    /// It grows with everything that can change a result.
    revision: u64,
    /// The files that are not open, and have diagnostics about the settings.
    blamed: BTreeMap<PathBuf, Vec<Value>>,
}

pub(crate) fn run(inbox: Inbox, outbox: Outbox<'_>) -> io::Result<Ending> {
    let (client, folders, documents, projects, specs, revision, blamed) = Default::default();
    let phase = Phase::Starting;
    let mut server = Server {
        inbox,
        outbox,
        phase,
        client,
        folders,
        documents,
        projects,
        specs,
        revision,
        blamed,
    };
    while server.outbox.failure.is_none() {
        if server.phase == Phase::Running && !server.inbox.has_mail() {
            server.guarded(Server::use_pause);
        }
        match server.inbox.next(POLL) {
            None => {}
            Some(Message::End) => break,
            Some(Message::Notification { method, .. }) if method == "exit" => break,
            Some(Message::Notification { method, params }) => server.notification(&method, &params),
            Some(Message::Malformed(id, fault)) => server.outbox.answer(id, Err(fault)),
            Some(Message::Request { id, method, params }) => {
                let answer = server.guarded(|server| server.request(&id, &method, &params));
                server.outbox.answer(id, answer.unwrap_or_else(|| Err(Fault::internal())));
            }
        }
    }
    match server.outbox.failure {
        Some(failure) if failure.kind() != ErrorKind::BrokenPipe => Err(failure),
        _ if server.phase == Phase::ShutDown => Ok(Ending::Orderly),
        _ => Ok(Ending::Abrupt),
    }
}

impl Server<'_> {
    fn guarded<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let result = catch_unwind(AssertUnwindSafe(|| step(self))).ok();
        if result.is_none() {
            self.say("window/logMessage", Level::Error, &Fault::internal().message);
        }
        result
    }

    fn say(&mut self, method: &str, level: Level, message: &str) {
        let message = ysc_source::printable(message);
        self.outbox.notify(method, json!({ "type": level as u8, "message": message }));
    }

    fn request(&mut self, id: &Value, method: &str, params: &Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => Err(Fault::not_initialized()),
            (Phase::ShutDown, _) => Err(Fault::invalid_request("the server has been shut down")),
            (Phase::Running, "initialize") => Err(Fault::invalid_request("the server is running")),
            (Phase::Running, "shutdown") => {
                self.finish_telling();
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => self.document_request(id, method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        (self.phase, self.client) = (Phase::Running, Client::new(params));
        self.folders = protocol::folders(&params["workspaceFolders"]);
        if self.folders.is_empty() {
            let path = || params["rootPath"].as_str().map(|it| uri::from_path(it.as_ref()));
            let root = params["rootUri"].as_str().map(str::to_owned).or_else(path);
            self.folders.extend(root.as_deref().and_then(uri::to_path));
        }
        self.client.greeting()
    }

    fn notification(&mut self, method: &str, params: &Value) {
        if self.phase == Phase::Running
            && let Some(Err(fault)) = self.guarded(|server| server.take_note(method, params))
        {
            let message = format!("`{method}` was not understood: {}", fault.message);
            self.say("window/logMessage", Level::Warning, &message);
        }
    }
}
