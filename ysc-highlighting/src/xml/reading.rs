//! Reads a highlighting file. Nothing in it is ignored but comments: whatever is not understood is a mistake.

use std::collections::HashMap;
use std::ops::Range;

use roxmltree::{Document, Node};
use ysc_runtime::{Language, TokenKind};
use ysc_source::{Diagnostic, FileId, Sources, Span};

use super::document;
use crate::{Colour, Error};

/// Reading stops after this many.
const MOST_MISTAKES: usize = 50;

/// The most characters of a name that a message repeats.
const LONGEST_NAME: usize = 80;

/// What a file says.
#[derive(Default)]
pub(crate) struct Listed {
    pub(crate) colours: HashMap<TokenKind, Colour>,
    /// Nothing, if it has no `<Matched>`.
    pub(crate) pairs: Option<Vec<(TokenKind, TokenKind)>>,
}

pub(crate) fn read<'x>(
    language: &Language,
    file_name: &str,
    xml: &'x str,
) -> Result<(Document<'x>, Listed), Error> {
    let mut sources = Sources::default();
    let file = sources.add(file_name, xml);
    let document = match document::parse(xml) {
        Ok(document) => document,
        Err((message, at)) => {
            let diagnostics = vec![Diagnostic::error(message, Span::new(file, at..at))];
            return Err(Error { diagnostics, sources });
        }
    };
    let mut reader = Reader {
        language,
        // Of two kinds with one name, the later is the user's own.
        kinds: language.token_kinds().map(|kind| (language.token_name(kind), kind)).collect(),
        file,
        listed: Listed::default(),
        places: HashMap::new(),
        mistakes: Vec::new(),
    };
    for root in reader.children(document.root(), &["SyntaxDefinition"]) {
        for part in reader.children(root, &["Tokens", "Matched"]) {
            if part.has_tag_name("Tokens") { reader.tokens(part) } else { reader.matched(part) }
        }
    }
    if reader.mistakes.is_empty() {
        return Ok((document, reader.listed));
    }
    reader.mistakes.sort_by_key(|mistake| mistake.span);
    Err(Error { diagnostics: reader.mistakes, sources })
}

struct Reader<'l> {
    language: &'l Language,
    kinds: HashMap<&'l str, TokenKind>,
    file: FileId,
    listed: Listed,
    /// Where each token got its colour.
    places: HashMap<TokenKind, Span>,
    mistakes: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn tokens(&mut self, group: Node<'_, '_>) {
        let colour = self.colour(group);
        for token in self.children(group, &["Token"]) {
            let Some(((kind, place), colour)) = self.token(token).zip(colour) else { continue };
            let first = *self.places.entry(kind).or_insert(place);
            let other = *self.listed.colours.entry(kind).or_insert(colour);
            if other != colour {
                let message = format!("`{}` has two colours", self.language.token_name(kind));
                let label = format!("here it is `{other}`");
                self.report(|_| Diagnostic::error(message, place).with_label(first, label));
            }
        }
    }

    fn colour(&mut self, group: Node<'_, '_>) -> Option<Colour> {
        let (message, place) = match group.attribute_node("color") {
            None => ("`<Tokens>` needs a `color`".to_owned(), group.range()),
            Some(color) => match Colour::from_name(color.value().trim()) {
                Some(colour) => return Some(colour),
                None => (format!("no colour is named `{}`", clipped(color.value())), color.range()),
            },
        };
        let names = Vec::from_iter(Colour::all().rev().map(Colour::name)).join(", ");
        self.report(|this| {
            this.error(message, place).with_note(format!("the colours are {names}"))
        });
        None
    }

    fn matched(&mut self, matched: Node<'_, '_>) {
        let mut pairs = self.listed.pairs.take().unwrap_or_default();
        for pair in self.children(matched, &["Pair"]) {
            let (lefts, rights): (Vec<_>, Vec<_>) = self
                .children(pair, &["Left", "Right"])
                .iter()
                .partition(|it| it.has_tag_name("Left"));
            if let ([left], [right]) = (&lefts[..], &rights[..]) {
                let ends = self.token(*left).zip(self.token(*right));
                pairs.extend(ends.map(|(left, right)| (left.0, right.0)));
            } else {
                let message = "a `<Pair>` needs one `<Left>` and one `<Right>`";
                self.report(|this| this.error(message, pair.range()));
            }
        }
        self.listed.pairs = Some(pairs);
    }

    /// The token that an element names, and where the name is.
    fn token(&mut self, element: Node<'_, '_>) -> Option<(TokenKind, Span)> {
        let texts = element.children().filter(Node::is_text);
        let name: String = texts.clone().filter_map(|text| text.text()).collect();
        let name = name.trim();
        let written = texts.map(trimmed_range).find(|range| !range.is_empty());
        let Some(place) = written.filter(|_| element.first_element_child().is_none()) else {
            self.report(|this| this.error("expected the name of a token", element.range()));
            return None;
        };
        if let Some(&kind) = self.kinds.get(name) {
            return Some((kind, Span::new(self.file, place)));
        }
        self.report(|this| {
            let name = clipped(name);
            let note = match this.nearest(&name) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => {
                    "write it as the grammar does, or take it out if the token is gone".to_owned()
                }
            };
            this.error(format!("no token is named `{name}`"), place).with_note(note)
        });
        None
    }

    /// The token with a like name, or with this text.
    fn nearest(&self, name: &str) -> Option<&str> {
        let bare = |name: &str| name.trim_matches(['\'', '"', '`']).to_uppercase();
        let (language, name) = (self.language, bare(name));
        let distances = language.token_kinds().map(|kind| {
            let known = [language.token_name(kind), language.token_label(kind)];
            let distance = known.map(|known| strsim::osa_distance(&name, &bare(&clipped(known))));
            (distance[0].min(distance[1]), kind)
        });
        let (distance, kind) = distances.min()?;
        (distance <= name.chars().count() / 3).then(|| language.token_name(kind))
    }

    /// The elements inside `parent`, each of which must have one of these names.
    fn children<'a, 'x>(&mut self, parent: Node<'a, 'x>, names: &[&str]) -> Vec<Node<'a, 'x>> {
        let mut children = Vec::new();
        for child in parent.children() {
            let found = match child.tag_name().name() {
                name if names.contains(&name) => {
                    children.push(child);
                    continue;
                }
                name if child.is_element() => format!("`<{}>`", clipped(name)),
                _ if child.is_text() && !trimmed_range(child).is_empty() => "text".to_owned(),
                _ => continue,
            };
            self.report(|this| {
                let expected = Vec::from_iter(names.iter().map(|name| format!("`<{name}>`")));
                let message = format!("expected {}, found {found}", expected.join(" or "));
                this.error(message, trimmed_range(child))
            });
        }
        children
    }

    fn error(&self, message: impl Into<String>, place: Range<usize>) -> Diagnostic {
        Diagnostic::error(message, Span::new(self.file, place))
    }

    fn report(&mut self, mistake: impl FnOnce(&Self) -> Diagnostic) {
        if self.mistakes.len() < MOST_MISTAKES {
            self.mistakes.push(mistake(self));
        }
    }
}

fn trimmed_range(node: Node<'_, '_>) -> Range<usize> {
    let Range { start, end } = node.range();
    let written = node.document().input_text()[start..end].trim_start();
    let start = end - written.len();
    start..start + written.trim_end().len()
}

fn clipped(name: &str) -> String {
    name.chars().take(LONGEST_NAME).collect()
}
