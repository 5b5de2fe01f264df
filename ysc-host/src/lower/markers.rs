//! Reads the attributes, annotations and comments that name an embedded language.

use super::{Lowering, Place};
use crate::ir::{Expr, ExprId, Marker};

impl Lowering<'_> {
    /// The marker that an attribute called `name` is, if any. `argument` is its first argument.
    pub fn attribute_marker(&mut self, name: &str, argument: impl Place) -> Option<Marker> {
        let name = name.rsplit(['.', '\\', ':']).next()?;
        let strict = match name.strip_suffix("Attribute").unwrap_or(name) {
            "InjectedLanguage" => true,
            "Language" | "StringSyntax" | "LanguageInjection" => false,
            _ => return None,
        };
        let written = self.text(argument.span());
        let language = match written.find(['"', '\'']) {
            Some(quote) => written[quote..].trim_matches(['"', '\'']),
            // A constant, such as `StringSyntaxAttribute.Json`.
            None if !strict => written.rsplit('.').next()?,
            None => return None,
        };
        Some(self.add_marker(language, argument.span().start as usize, written, strict))
    }

    /// The marker that a comment is, if any: `// language=SQL`, `/* lang=sql */`, `/** @lang SQL */`.
    ///
    /// One with a `prefix` or `suffix` marks a fragment, and is none.
    pub fn comment_marker(&mut self, comment: impl Place) -> Option<Marker> {
        let written = self.text(comment.span());
        let body = written.trim_start_matches(['/', '*', '#', '-', ' ', '\t']);
        let rest =
            ["language=", "lang=", "@lang "].iter().find_map(|key| body.strip_prefix(key))?;
        let mut words = rest.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c));
        let language = words.next().filter(|word| !word.is_empty())?;
        let is_fragment = words.any(|word| word == "prefix" || word == "suffix");
        (!is_fragment)
            .then(|| self.add_marker(language, comment.span().start as usize, written, false))
    }

    fn add_marker(&mut self, language: &str, start: usize, written: &str, strict: bool) -> Marker {
        let start = start + written.rfind(language).unwrap_or(0);
        let range = start..start + language.len();
        let marker = Marker { language: language.to_owned(), range, strict };
        self.unit.markers.push(marker.clone());
        marker
    }

    /// `value`, marked if there is a marker.
    pub fn marked(&mut self, marker: Option<Marker>, value: ExprId) -> ExprId {
        match marker {
            Some(marker) => self.add(self.unit.span(value), Expr::Marked(Box::new(marker), value)),
            None => value,
        }
    }

    /// Puts the marker of the current function on its first parameter that can be text.
    pub fn mark_function(&mut self, marker: Option<Marker>) {
        let Some(marker) = marker else { return };
        let variables = &self.unit.variables;
        let parameters = &mut self.unit.functions[self.function.index()].parameters;
        let is_text = |name: &str| name.to_ascii_lowercase().contains("str");
        let position = parameters.iter().position(|parameter| {
            variables[parameter.variable.index()].ty.as_ref().is_none_or(|ty| is_text(&ty.name))
        });
        if let Some(parameter) = parameters.get_mut(position.unwrap_or(0)) {
            parameter.marker.get_or_insert(marker);
        }
    }
}
