//! Writes a highlighting file. An existing one is only added to, so its colours, order and comments stay.

use std::collections::BTreeMap;
use std::ops::Range;

use roxmltree::Node;
use ysc_runtime::{Language, TokenKind};

use super::read;
use crate::guess::Guess;
use crate::{Colour, Error};

/// A highlighting file with the guessed colour of every token, and the guessed pairs. `name` is only a title.
pub fn new_xml(language: &Language, name: &str) -> String {
    let colours = Vec::from_iter(Colour::all().rev().map(Colour::name));
    let colours = Vec::from_iter(colours.chunks(8).map(|line| line.join(" "))).join("\n    ");
    let guess = Guess::new(language);
    let groups = by_colour(language, &guess, guess.kinds());
    let groups: String =
        groups.iter().rev().map(|(&colour, tokens)| group(colour, tokens)).collect();
    let pairs: String = guess.pairs().into_iter().map(|it| pair(language, it)).collect();
    format!(
        r#"<?xml version="1.0"?>
<!--
  Edit this file freely: generating it again only adds the tokens that it lacks, and their pairs.
  The colours are:
    {colours}
-->
<SyntaxDefinition name="{}">{groups}
  <Matched>{pairs}
  </Matched>
</SyntaxDefinition>
"#,
        escaped(name).replace('"', "&quot;")
    )
}

/// The text of a highlighting file, with the tokens that it lacks in their guessed colours. Their guessed pairs are
/// added too, so a pair that was taken out stays out. Messages call the file `file_name`.
pub fn updated_xml(language: &Language, file_name: &str, xml: &str) -> Result<String, Error> {
    let (document, listed) = read(language, file_name, xml)?;
    let (root, guess) = (document.root_element(), Guess::new(language));
    let is_new = |kind: &TokenKind| !listed.colours.contains_key(kind);
    let matched = root.children().find(|part| part.has_tag_name("Matched"));

    let (mut edits, mut groups) = (Vec::new(), String::new());
    for (colour, tokens) in by_colour(language, &guess, guess.kinds().filter(is_new)).iter().rev() {
        let colour_of = |part: &Node<'_, '_>| Colour::from_name(part.attribute("color")?.trim());
        let mut parts = root.children().filter(|part| part.has_tag_name("Tokens"));
        match parts.rfind(|part| colour_of(part) == Some(*colour)) {
            Some(existing) => edits.push(append(existing, tokens)),
            None => groups += &group(*colour, tokens),
        }
    }
    if !groups.is_empty() {
        edits.push(match root.children().rfind(|part| part.has_tag_name("Tokens")) {
            Some(last) => (last.range().end..last.range().end, groups),
            None => append(root, &groups),
        });
    }
    if let Some((matched, known)) = matched.zip(listed.pairs.as_ref()) {
        let new = guess.pairs().into_iter().filter(|it| is_new(&it.0) || is_new(&it.1));
        let new: String =
            new.filter(|it| !known.contains(it)).map(|it| pair(language, it)).collect();
        edits.extend((!new.is_empty()).then(|| append(matched, &new)));
    }
    if !edits.is_empty() {
        edits.extend(declared_encoding(xml).map(|place| (place, "utf-8".to_owned())));
    }
    edits.sort_by_key(|(place, _)| std::cmp::Reverse(place.start));
    let mut updated = xml.to_owned();
    edits.into_iter().for_each(|(place, text)| updated.replace_range(place, &text));
    Ok(updated)
}

/// The `<Token>` lines of each colour, by name.
fn by_colour(
    language: &Language,
    guess: &Guess<'_>,
    kinds: impl Iterator<Item = TokenKind>,
) -> BTreeMap<Colour, String> {
    let named: BTreeMap<&str, TokenKind> = kinds.map(|it| (language.token_name(it), it)).collect();
    let mut lines: BTreeMap<Colour, String> = BTreeMap::new();
    for (name, kind) in named {
        let line = format!("\n    <Token> {} </Token>", escaped(name));
        lines.entry(guess.colour(kind)).or_default().push_str(&line);
    }
    lines
}

fn group(colour: Colour, tokens: &str) -> String {
    format!("\n  <Tokens color=\"{colour}\">{tokens}\n  </Tokens>")
}

fn pair(language: &Language, (left, right): (TokenKind, TokenKind)) -> String {
    let [left, right] = [left, right].map(|kind| escaped(language.token_name(kind)));
    format!(
        "\n    <Pair>\n      <Left> {left} </Left>\n      <Right> {right} </Right>\n    </Pair>"
    )
}

/// The edit that puts lines after all that an element holds.
fn append(element: Node<'_, '_>, lines: &str) -> (Range<usize>, String) {
    let Range { start, end } = element.range();
    let written = &element.document().input_text()[start..end];
    if written.ends_with("/>") {
        let name = written[1..].split(|c: char| c.is_whitespace() || c == '/').next();
        let indent = if element.parent_element().is_some() { "  " } else { "" };
        return (end - 2..end, format!(">{lines}\n{indent}</{}>", name.unwrap_or_default()));
    }
    let at = start + written[..written.rfind('<').unwrap_or(0)].trim_end().len();
    (at..at, lines.to_owned())
}

/// Where the declaration names an encoding. What is written is always UTF-8.
fn declared_encoding(xml: &str) -> Option<Range<usize>> {
    let declaration = xml.split_once("?>").filter(|_| xml.starts_with("<?xml "))?.0;
    let value = declaration.split_once("encoding")?.1.split_once(['"', '\''])?.1;
    let start = declaration.len() - value.len();
    let name = value.split_once(['"', '\''])?.0;
    (!name.eq_ignore_ascii_case("utf-8")).then(|| start..start + name.len())
}

/// XML cannot hold a control character in any form.
fn escaped(text: &str) -> String {
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(is_illegal, "\u{fffd}")
}
