//! The requests about a document. One about a document that is not open, or of no concern to ysc, has an empty result.

use std::path::Path;

use serde_json::{Value, json};

use super::Server;
use super::telling::version;
use crate::diagnostic::Locator;
use crate::document::{self, Kind};
use crate::embedded;
use crate::lines::{Lines, Position};
use crate::protocol::{Answer, Fault, field};

#[derive(Clone, Copy)]
enum Query {
    Diagnostics,
    /// In this range, or all.
    Tokens(Option<[Position; 2]>),
    Actions([Position; 2]),
    Highlights(Position),
    Completion(Position),
    Hover(Position),
    Definition(Position),
    References(Position),
    Outline,
}

impl Query {
    fn read(method: &str, params: &Value) -> Result<Query, Fault> {
        let at = |pointer| field(params, pointer, Position::read);
        let range = || Ok([at("/range/start")?, at("/range/end")?]);
        Ok(match method {
            "textDocument/diagnostic" => Query::Diagnostics,
            "textDocument/semanticTokens/full" => Query::Tokens(None),
            "textDocument/semanticTokens/range" => Query::Tokens(Some(range()?)),
            "textDocument/codeAction" => Query::Actions(range()?),
            "textDocument/documentHighlight" => Query::Highlights(at("/position")?),
            "textDocument/completion" => Query::Completion(at("/position")?),
            "textDocument/hover" => Query::Hover(at("/position")?),
            "textDocument/definition" => Query::Definition(at("/position")?),
            "textDocument/references" => Query::References(at("/position")?),
            "textDocument/documentSymbol" => Query::Outline,
            _ => return Err(Fault::unknown_method(method)),
        })
    }
}

impl Server<'_> {
    pub(super) fn document_request(&mut self, id: &Value, method: &str, params: &Value) -> Answer {
        let query = Query::read(method, params)?;
        let name = document::name(field(params, "/textDocument/uri", Value::as_str)?);
        let is_of_specs =
            matches!(query, Query::Definition(_) | Query::References(_) | Query::Outline);
        let kind = self.documents.0.get(&name).map(|document| document.kind);
        if kind.is_none() || is_of_specs && kind != Some(Kind::Spec) {
            let is_report = matches!(query, Query::Diagnostics);
            return Ok(if is_report {
                json!({ "kind": "full", "items": [] })
            } else {
                Value::Null
            });
        }
        self.watch();
        if self.inbox.cancels(id)
            || !self.prepare(&name, |it| it.cancels(id))
            || self.inbox.cancels(id)
        {
            return Err(Fault::cancelled());
        }
        if !self.client.pulls_diagnostics && kind == Some(Kind::Source) {
            self.tell_diagnostics(&name);
        }
        Ok(match (query, kind) {
            (Query::Diagnostics, _) => self.report(&name, &params["previousResultId"]),
            (Query::Tokens(range), _) => self.semantic_tokens(&name, range),
            (_, Some(Kind::Source)) => self.of_source(&name, query, params),
            (_, Some(Kind::Spec)) => self.of_spec(&name, query, params),
            _ => Value::Null,
        })
    }

    fn report(&mut self, name: &Path, previous: &Value) -> Value {
        let items = self.diagnostics(name);
        let Some(document) = self.documents.0.get_mut(name) else { return Value::Null };
        let told = *document.told.diagnostics.insert(version(document.edition, &items));
        let id = format!("{:x}", told.hash);
        match *previous == *id {
            true => json!({ "kind": "unchanged", "resultId": id }),
            false => json!({ "kind": "full", "resultId": id, "items": items }),
        }
    }

    fn semantic_tokens(&mut self, name: &Path, range: Option<[Position; 2]>) -> Value {
        let mut tokens = self.tokens(name);
        if let Some(document) = self.documents.0.get_mut(name).filter(|_| !self.client.decorates) {
            document.told.colours = Some(version(document.edition, &tokens));
        }
        tokens.retain(|token| {
            range.is_none_or(|[start, end]| start < token.end && token.start < end)
        });
        embedded::semantic_tokens(&tokens)
    }

    fn of_source(&mut self, name: &Path, query: Query, params: &Value) -> Value {
        let (document, encoding) = (&self.documents.0[name], self.client.encoding);
        let Some(project) = self.projects.get_mut(&document.home) else { return Value::Null };
        let (lines, path) = (Lines::new(&document.text, encoding), &document.path);
        match query {
            Query::Highlights(at) => {
                embedded::highlights(&project.view(path), &lines, lines.offset(at))
            }
            Query::Completion(at) => embedded::completion(project, path, &lines, lines.offset(at)),
            Query::Hover(at) => {
                embedded::hover(&project.view(path), lines.offset(at), self.client.reads_markdown)
            }
            Query::Actions([start, end]) => {
                let only = params["context"]["only"].as_array();
                if only
                    .is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix" || kind == ""))
                {
                    return json!([]);
                }
                let range = lines.offset(start)..lines.offset(end);
                embedded::actions(project, path, range, &self.documents, encoding)
            }
            _ => Value::Null,
        }
    }

    fn of_spec(&mut self, name: &Path, query: Query, params: &Value) -> Value {
        let (document, encoding) = (&self.documents.0[name], self.client.encoding);
        let lines = Lines::new(&document.text, encoding);
        let language = self.specs.language(document, &self.documents);
        let names = || language.names(&document.path, Locator::new(&self.documents, encoding));
        match query {
            Query::Definition(at) => names().definition(&document.text, lines.offset(at)),
            Query::References(at) => names()
                .references(lines.offset(at), params["context"]["includeDeclaration"] != false),
            Query::Highlights(at) => names().highlights(lines.offset(at)),
            Query::Outline => names().outline(self.client.nests_symbols),
            _ => Value::Null,
        }
    }
}
