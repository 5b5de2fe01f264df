//! Gives each token a type, and writes the code that makes its value: from its text, or from a lexer's token.

use std::cell::RefCell;
use std::collections::BTreeSet;

use ysc_grammar::{TokenId, TokenName};
use ysc_runtime::tables::Outcome;

use super::names::{self, Names};
use super::output::Lines;
use super::rust::Snippet;
use super::settings::{Mode, Settings};
use super::types::Type;
use super::{Context, QUIET, infer};

/// One token of the tables.
#[derive(Default)]
struct Kind<'a> {
    /// The grammar's first spelling of it.
    written: Option<TokenId>,
    /// The type of its payload.
    payload: Option<Type>,
    /// The lexer's expressions for the payload, by tag.
    conversions: Vec<(u16, Snippet<'a>)>,
    /// The lexer also makes it without one.
    made_bare: bool,
    /// Its text is always the same.
    fixed: bool,
    /// Its variant in the type of an external lexer's tokens.
    variant: String,
}

pub(super) struct Tokens<'a> {
    settings: &'a Settings,
    kinds: Vec<Kind<'a>>,
    /// The type of an external lexer's tokens.
    pub external: Option<Type>,
    /// The kinds whose payload some code asks for.
    converted: RefCell<BTreeSet<usize>>,
}

impl<'a> Tokens<'a> {
    pub fn new(cx: &Context<'a>, settings: &'a Settings) -> Tokens<'a> {
        let link = &cx.compiled.link;
        let mut kinds: Vec<Kind<'a>> = link.tokens.iter().map(|_| Kind::default()).collect();
        let reads_types = settings.mode == Mode::Actions;
        let mut variants = Names::default();
        for (index, token) in cx.grammar.tokens.iter().enumerate() {
            let id = TokenId::new(index);
            if cx.grammar.recovery == Some(id) {
                continue;
            }
            let kind = &mut kinds[link.kind(id) as usize];
            kind.written.get_or_insert(id);
            kind.fixed |= matches!(token.name, TokenName::Literal(_));
            if settings.external {
                kind.variant = variants.fresh(&names::of_token(&token.name));
            }
            if let Some(code) = token
                .payload
                .as_ref()
                .filter(|_| reads_types || settings.external && settings.mode != Mode::Tree)
            {
                // F#'s name for text, which existing grammars give all their tokens.
                let is_text = code.text.trim() == "string";
                kind.payload =
                    if is_text { Some(Type::lexeme()) } else { Type::declared(cx, code.span) };
            }
        }
        let borrows = kinds.iter().flat_map(|kind| &kind.payload).flat_map(Type::lifetimes);
        let lifetimes = Vec::from_iter(borrows.collect::<BTreeSet<_>>()).join(", ");
        let own = if lifetimes.is_empty() { "Token".into() } else { format!("Token<{lifetimes}>") };
        let external = settings.external.then(|| settings.token.clone().unwrap_or(Type::new(own)));
        let mut tokens = Tokens { settings, kinds, external, converted: RefCell::default() };
        if let Some(lexer) = &cx.compiled.lexer {
            for (token, numbering) in lexer.tokens().iter().zip(&link.numbering) {
                tokens.kinds[usize::from(numbering.kind)].fixed |=
                    token.only_lexeme.is_some() || token.only_at_end;
            }
            if reads_types {
                tokens.read_payloads(cx, lexer);
            }
        }
        tokens
    }

    fn read_payloads(&mut self, cx: &Context<'a>, lexer: &ysc_lexgen::Spec) {
        for action in cx.compiled.language().tables().lexer.iter().flat_map(|it| &it.actions) {
            if let Outcome::Token { kind, tag } = action.outcome {
                let payload = lexer.payloads().get(usize::from(tag).wrapping_sub(1));
                self.kinds[usize::from(kind)].made_bare |= payload.is_none_or(|it| it.is_lexeme);
            }
        }
        for payload in lexer.payloads().iter().filter(|payload| !payload.is_lexeme) {
            let kind = &mut self.kinds[usize::from(cx.compiled.link.numbering[payload.token].kind)];
            let Some(code) = Snippet::read(cx, payload.code.span) else { continue };
            let Some(statements) = code.statements(cx) else { continue };
            if kind.payload.is_none() {
                let variable = |name: &str| (name == "text").then(Type::lexeme);
                kind.payload = infer::of_code(&code, &statements, false, &variable, true);
            }
            kind.conversions.push((payload.tag, code));
        }
        for kind in self.kinds.iter().filter(|kind| kind.payload.is_none()) {
            if let (Some(token), Some((_, code))) = (kind.written, kind.conversions.first()) {
                let name = &cx.grammar[token].name;
                let note = format!("declare it in the grammar: `tokens {{ | {name} of Type }}`");
                cx.error(
                    format!("the type of the payload of {name} is not known"),
                    code.span,
                    &note,
                );
            }
        }
    }

    fn kind(&self, cx: &Context<'_>, token: TokenId) -> (usize, &Kind<'a>) {
        let index = cx.compiled.link.kind(token) as usize;
        (index, &self.kinds[index])
    }

    /// Whether it is mere syntax: its text is always the same, and it has no payload of its own.
    pub fn is_fixed(&self, cx: &Context<'_>, token: TokenId) -> bool {
        let (_, kind) = self.kind(cx, token);
        kind.fixed && kind.conversions.is_empty()
            || self.settings.external && kind.payload.is_none()
    }

    pub fn type_of(&self, cx: &Context<'_>, token: TokenId) -> Type {
        match (&self.kind(cx, token).1.payload, &self.external) {
            (Some(payload), _) => payload.clone(),
            (None, None) => Type::lexeme(),
            (None, Some(_)) if cx.grammar.recovery == Some(token) => Type::unit(),
            (None, Some(external)) => external.clone(),
        }
    }

    pub fn is_external(&self) -> bool {
        self.settings.external
    }

    /// The type of `span` in an action.
    pub fn span_type(&self) -> Type {
        self.settings.location.clone().unwrap_or(Type::new("usize")).inside("::std::ops::Range")
    }

    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.kinds.iter().flat_map(|kind| &kind.payload).chain(&self.external)
    }

    /// An expression for the value of the symbol `at`, which is `found` and is read as `token`.
    pub fn value(&self, cx: &Context<'_>, token: TokenId, found: TokenId, at: usize) -> String {
        let (index, kind) = self.kind(cx, token);
        let next = at + 1;
        let text = format!("__s.text(self.text, {at}, {next})");
        match (&kind.payload, self.settings.external) {
            (None, true) if cx.grammar.recovery == Some(token) => "()".into(),
            (None, true) => format!("__s.take({at})"),
            (Some(_), true) => match (&cx.grammar[found].name, self.kind(cx, found)) {
                (TokenName::Literal(text), (other, _)) if other != index => {
                    format!("{text:?}.into()")
                }
                (_, (_, Kind { payload: None, .. })) => "::std::default::Default::default()".into(),
                (_, (index, _)) => {
                    self.converted.borrow_mut().insert(index);
                    format!("__token{index}(__s.take({at}))")
                }
            },
            (None, false) => text,
            (Some(payload), false) if kind.conversions.is_empty() && is_text(payload) => text,
            (Some(_), false) => {
                self.converted.borrow_mut().insert(index);
                let tag = if token == found { format!("__s.take({at})") } else { "0".into() };
                let state = if self.needs_state(kind) { ", __state" } else { "" };
                let check = self.settings.propagate(at, next);
                format!("__token{index}({tag}, {text}, __s.span({at}, {next}){state}){check}")
            }
        }
    }

    fn needs_state(&self, kind: &Kind<'_>) -> bool {
        self.settings.state.is_some()
            && kind.conversions.iter().any(|(_, code)| code.names("state"))
    }

    /// Writes the functions that [`Tokens::value`] has called.
    pub fn write_conversions(&self, cx: &Context<'_>, generics: &str, out: &mut Lines) {
        for &index in self.converted.borrow().iter() {
            let kind = &self.kinds[index];
            let Some(payload) = &kind.payload else { continue };
            let head = format!("fn __token{index}<{generics}>");
            if let Some(external) = &self.external {
                let (token, payload) = (external.mark(cx), payload.mark(cx));
                let pattern = self.variant(cx, kind, "(payload)");
                let body =
                    format!("let {pattern} = token else {{ ::std::unreachable!() }};\npayload");
                out.block(format!("{head}(token: {token}) -> {payload}"), body);
                continue;
            }
            let state = self.settings.state.as_ref().filter(|_| self.needs_state(kind));
            let state =
                state.map(|it| format!(", state: &mut {}", it.mark(cx))).unwrap_or_default();
            let result = self.settings.fallible(cx, &payload.mark(cx));
            out.open(format!("{head}(__tag: u16, text: &'input str, span: __rt::Range<usize>{state}) -> {result} {{"));
            out.open("__rt::Ok(match __tag {");
            let is_bare = kind.made_bare || kind.conversions.is_empty();
            // A keyword that reads as this token has no tag of ours, and takes the last arm.
            for (position, (tag, code)) in kind.conversions.iter().enumerate().rev() {
                let tag = if position == 0 && !is_bare { "_".into() } else { tag.to_string() };
                out.line(format!("{tag} => {{ {} }}", code.mark(cx)));
            }
            if is_bare {
                let code = match &*payload.key() {
                    "String" => "text.to_owned()",
                    _ if is_text(payload) => "text",
                    _ => "text.parse()?",
                };
                out.line(format!("_ => {},", cx.fragments.mark(code, payload.span, false)));
            }
            out.close("})");
            out.close("}\n");
        }
    }

    /// The pattern for the kind's variant, traced to the grammar.
    fn variant(&self, cx: &Context<'_>, kind: &Kind<'_>, fields: &str) -> String {
        let whole = self.external.as_ref().map_or("", |external| &external.text);
        let path = whole.split('<').next().unwrap_or_default().trim().trim_end_matches("::");
        let span = kind.written.map(|token| cx.grammar[token].span);
        cx.fragments.mark(&format!("{path}::{}{fields}", kind.variant), span, false)
    }

    /// Writes the type of the tokens, if neither the user nor a lexer spec gives them.
    pub fn write_enum(&self, cx: &Context<'_>, out: &mut Lines) {
        let Some(own) = self.external.as_ref().filter(|_| self.settings.token.is_none()) else {
            return;
        };
        let plain = self.kinds.iter().all(|kind| kind.payload.is_none());
        let more = if plain { ", Copy, PartialEq, Eq, Hash" } else { "" };
        out.line(format!("/// What the parser reads.\n{QUIET}\n#[derive(Clone, Debug{more})]"));
        out.open(format!("pub enum {} {{", own.text));
        for kind in &self.kinds {
            let Some(token) = kind.written else { continue };
            let payload = kind.payload.as_ref().map(|it| format!("({})", it.mark(cx)));
            out.line(format!("/// {}", names::quoted(&cx.grammar[token].name.to_string())));
            out.line(format!("{}{},", kind.variant, payload.unwrap_or_default()));
        }
        out.close("}\n");
    }

    /// Writes the function that numbers an external lexer's tokens.
    pub fn write_classifier(&self, cx: &Context<'_>, generics: &str, out: &mut Lines) {
        let Some(external) = &self.external else { return };
        out.open(format!(
            "fn __kind<{generics}>(token: &{}) -> __rt::Option<u32> {{",
            external.mark(cx)
        ));
        out.open("match *token {");
        for (index, kind) in self.kinds.iter().enumerate().filter(|(_, it)| it.written.is_some()) {
            out.line(format!("{} => __rt::Some({index}),", self.variant(cx, kind, " { .. }")));
        }
        out.line("_ => __rt::None,");
        out.close("}");
        out.close("}\n");
    }
}

fn is_text(payload: &Type) -> bool {
    payload.key() == Type::lexeme().key()
}
