//! Parses XML that is not nested deeply and has no DTD, so neither the stack nor the memory can be exhausted.

use roxmltree::Document;

/// The format has four levels. The parser recurses on them.
const DEEPEST: usize = 32;

/// The error is a message and its offset.
pub(super) fn parse(xml: &str) -> Result<Document<'_>, (String, usize)> {
    if let Some(offset) = too_deep(xml) {
        return Err((format!("elements are nested deeper than the limit of {DEEPEST}"), offset));
    }
    Document::parse(xml).map_err(|error| {
        let (message, place) = (error.to_string(), error.pos());
        let offset = match error {
            roxmltree::Error::DtdDetected => xml.find("<!DOCTYPE").unwrap_or(0),
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                xml.trim_end().len()
            }
            _ => {
                let lines = xml.split_inclusive('\n').take(place.row as usize - 1);
                let line: usize = lines.map(str::len).sum();
                let before = xml[line..].chars().take(place.col as usize - 1);
                line + before.map(char::len_utf8).sum::<usize>()
            }
        };
        (format!("cannot read the XML: {}", message.replace(&format!(" at {place}"), "")), offset)
    })
}

/// Where the first element starts that is too deep.
fn too_deep(xml: &str) -> Option<usize> {
    let (mut rest, mut depth) = (xml, 0_usize);
    loop {
        rest = &rest[rest.find('<')?..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((start, end)) = opaque.iter().find(|(start, _)| rest.starts_with(start)) {
            rest = rest[start.len()..].split_once(end)?.1;
            continue;
        }
        let mut quote = None;
        let end = rest.find(|c| {
            match quote {
                None if c == '"' || c == '\'' => quote = Some(c),
                Some(open) if open == c => quote = None,
                _ => {}
            }
            quote.is_none() && c == '>'
        })?;
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !rest[..end].ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST {
            return Some(xml.len() - rest.len());
        }
        rest = &rest[end..];
    }
}
