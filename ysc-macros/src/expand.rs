//! Runs the generator, and ties each message and each piece of the user's code to its place.

use std::env;
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;

use proc_macro::{Literal, Span, TokenStream};
use ysc_build::{Fragment, Generated, Messages, Spec};
use ysc_source::{Diagnostic, FileId, Sources};

use crate::call::{Call, Source};
use crate::inline::Inline;
use crate::tokens;

pub(crate) fn expand(call: &Call) -> TokenStream {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let outcome = spec(call, &root).generate();
    let (messages, files) = match &outcome {
        Ok(generated) => (generated.warnings(), generated.files()),
        Err(error) => (error.messages(), error.files()),
    };
    let places = Places { call, root: &root, messages };
    let mut items: TokenStream = messages.diagnostics().iter().map(|it| places.tell(it)).collect();
    items.extend(files.iter().filter(|file| file.is_file()).filter_map(|file| watch(file)));
    items.extend(outcome.as_ref().ok().map(|generated| places.parser(generated)));
    call.module.clone().into_iter().chain([tokens::braces(items)]).collect()
}

fn spec(call: &Call, root: &Path) -> Spec {
    let spec = match &call.grammar {
        Source::File(path, _) => Spec::new(root.join(path)),
        Source::Inline(inline) => Spec::from_text(inline.span.file(), &inline.text),
    };
    let spec = match &call.lexer {
        Some(Source::File(path, _)) => spec.lexer(root.join(path)),
        Some(Source::Inline(inline)) => spec.lexer_text(inline.span.file(), &inline.text),
        None if call.has("literals_only") => spec.literals_only(),
        None => spec,
    };
    (call.defines.iter().fold(spec, Spec::define).folder(root))
        .no_actions(call.has("no_actions"))
        .report_conflicts(call.has("report_conflicts"))
        .deny_conflicts(call.has("deny_conflicts"))
}

/// Cargo watches the files that a crate includes.
fn watch(file: &Path) -> Option<TokenStream> {
    let path = Literal::string(path::absolute(file).ok()?.to_str()?);
    Some(tokens::parse(&format!("const _: &[u8] = ::core::include_bytes!({path});")))
}

struct Places<'a> {
    call: &'a Call,
    root: &'a Path,
    messages: &'a Messages,
}

impl Places<'_> {
    fn sources(&self) -> &Sources {
        self.messages.sources()
    }

    /// The part of the call that a text came from. An included file counts to the spec of its kind.
    fn source(&self, file: FileId) -> &Source {
        let (name, text) = (self.sources().name(file), self.sources().text(file));
        let is_it = |source: &&Source| match source {
            Source::File(path, _) => self.root.join(path) == Path::new(name),
            Source::Inline(inline) => inline.text == text,
        };
        let lexer = self.call.lexer.as_ref().filter(|_| name.ends_with(".fsl"));
        self.call.sources().find(is_it).or(lexer).unwrap_or(&self.call.grammar)
    }

    /// The spec whose tokens a text was made of.
    fn inline(&self, file: FileId) -> Option<&Inline> {
        match self.source(file) {
            Source::Inline(it) if it.has_tokens() && it.text == self.sources().text(file) => {
                Some(it)
            }
            _ => None,
        }
    }

    fn spans(&self, place: Option<ysc_source::Span>) -> (Span, Span) {
        let Some(place) = place else { return (Span::call_site(), Span::call_site()) };
        let whole = self.source(place.file).span();
        self.inline(place.file).map_or((whole, whole), |inline| inline.spans(place.range()))
    }

    fn tell(&self, diagnostic: &Diagnostic) -> TokenStream {
        let sources = self.sources();
        let message = if diagnostic.span.is_some_and(|it| self.inline(it.file).is_some()) {
            let labels = diagnostic.labels.iter().map(|(span, label)| {
                let place = sources.line_column(*span);
                format!("{}:{}:{}: {label}", sources.name(span.file), place.line, place.column)
            });
            let lines = [diagnostic.message.clone()].into_iter().chain(labels);
            let lines = Vec::from_iter(lines.chain(diagnostic.notes.iter().cloned())).join("\n");
            Vec::from_iter(lines.lines().map(ysc_source::printable)).join("\n")
        } else {
            let shown = diagnostic.render(sources, false);
            shown.split_once(": ").map_or(&*shown, |(_severity, rest)| rest).to_owned()
        };
        let (first, last) = self.spans(diagnostic.span);
        match diagnostic.is_error() {
            true => tokens::error(&message, first, last),
            false => tokens::warning(&message, first),
        }
    }

    fn parser(&self, generated: &Generated) -> TokenStream {
        let has_tokens = matches!(&self.call.grammar, Source::Inline(it) if it.has_tokens());
        if !has_tokens && let Some(path) = store(generated.source()) {
            return tokens::parse(&format!("::core::include!({});", Literal::string(&path)));
        }
        let (skeleton, fragments) = generated.with_placeholders();
        tokens::map(tokens::parse(&skeleton), None, &|token| {
            let number = token.to_string().strip_prefix("__ysc_code_").map(str::parse::<usize>);
            match number {
                Some(Ok(number)) => self.code(&fragments[number]),
                _ => token.into(),
            }
        })
    }

    fn code(&self, fragment: &Fragment) -> TokenStream {
        if let Some(place) = fragment.span
            && let Some(inline) = self.inline(place.file)
            && inline.text.get(place.range()) == Some(&fragment.text)
            && let Some(tokens) = inline.tokens(place.range())
        {
            return tokens;
        }
        tokens::at(&fragment.text, Span::call_site().located_at(self.spans(fragment.span).0))
    }
}

/// Keeps generated source in a file under `target`, and gives its path.
///
/// A token cannot point into a grammar's file, so rustc would mark the whole call for a type error in an action. In
/// a file it shows the line of the action, which ends with its place in the grammar.
fn store(source: &str) -> Option<String> {
    let name = format!("{:032x}.rs", xxhash_rust::xxh3::xxh3_128(source.as_bytes()));
    let path = Path::new(env!("OUT_DIR")).join(name);
    if !fs::read(&path).is_ok_and(|old| old == source.as_bytes()) {
        ysc_source::write_whole(&path, source.as_bytes()).ok()?;
        // Cargo would take a file that is younger than the start of this build as a reason for another.
        let file = File::options().write(true).open(&path).ok()?;
        file.set_modified(SystemTime::UNIX_EPOCH).ok()?;
    }
    path.into_os_string().into_string().ok()
}
