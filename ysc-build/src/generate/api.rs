//! Writes what a user calls: a parser type for each start rule, and `parse` for the first.

use std::collections::BTreeSet;

use ysc_grammar::RuleId;

use super::functions::Program;
use super::names::{self, Names};
use super::output::Lines;
use super::settings::Settings;
use super::steps::Stacks;
use super::tokens::Tokens;
use super::types::Type;
use super::{Context, QUIET};

const TYPED: &str = "::ysc_runtime::typed";

pub(super) struct Api<'a> {
    cx: &'a Context<'a>,
    settings: &'a Settings,
    tokens: &'a Tokens<'a>,
    program: Option<&'a Program<'a>>,
    starts: Vec<Start>,
    /// Every lifetime that a type names, `'input` first.
    generics: String,
    /// The error and the location, as the arguments of `ParseError`.
    failure: String,
}

struct Start {
    /// Its name in Rust.
    name: String,
    /// Its name in comments.
    quoted: String,
    /// The type that a parse gives.
    value: String,
    /// A closure from what the runtime gives to that value.
    finish: String,
    /// The type of the root of its typed tree.
    view: Option<String>,
}

/// The parts of a method that differ with what the grammar reads and gives.
struct Call {
    /// The parameters for the input, and their names.
    parameters: String,
    names: &'static str,
    /// Its generic parameters and their bounds.
    types: &'static str,
    bounds: String,
    /// The input and the actions, for the runtime.
    arguments: String,
}

impl<'a> Api<'a> {
    /// `views` has the type of each start rule, if there is a typed tree.
    pub fn new(
        cx: &'a Context<'a>,
        settings: &'a Settings,
        tokens: &'a Tokens<'a>,
        program: Option<&'a Program<'a>>,
        views: &[String],
        stacks: &mut Stacks,
    ) -> Api<'a> {
        let mut taken = Names::default();
        let start = |(index, &rule): (usize, &RuleId)| {
            let rule = &cx.grammar[rule];
            let name = taken.fresh(&names::camel(&rule.name));
            let (value, finish) = match (program, views.is_empty()) {
                (Some(program), _) => {
                    let value = program.of_rule(&rule.kind);
                    let field = stacks.field(&value);
                    (
                        value.mark(cx),
                        field.map_or("|_| ()".into(), |it| {
                            format!("|mut values| values.{it}.pop()")
                        }),
                    )
                }
                (None, true) => {
                    (format!("{TYPED}::Tree<'input>"), "|values| values.finish()".into())
                }
                (None, false) => {
                    (format!("{name}Tree<'input>"), format!("|values| {name}Tree(values.finish())"))
                }
            };
            Start {
                name,
                quoted: names::quoted(&rule.name),
                value,
                finish,
                view: views.get(index).cloned(),
            }
        };
        let starts = cx.grammar.starts.iter().enumerate().map(start).collect();
        let of_rules: Vec<Type> = program.iter().flat_map(|it| it.typing.types()).collect();
        let declared = [&settings.state, &settings.error, &settings.location].into_iter().flatten();
        let types = of_rules.iter().chain(declared).chain(tokens.types());
        let others: BTreeSet<&str> =
            types.flat_map(Type::lifetimes).filter(|&it| it != "'input").collect();
        let generics = Vec::from_iter(["'input"].into_iter().chain(others)).join(", ");
        let failure = format!("{}, {}", settings.reported_error(cx), settings.location(cx));
        Api { cx, settings, tokens, program, starts, generics, failure }
    }

    pub fn generics(&self) -> &str {
        &self.generics
    }

    fn call(&self, gives_tree: bool, acts: bool) -> Call {
        let has_text = gives_tree || !self.settings.external;
        let text = if has_text { "text" } else { "\"\"" };
        let mut actions = match acts {
            true => format!("__Values {{ text: {text}, ..__rt::Default::default() }}"),
            false => "__rt::NoActions::default()".into(),
        };
        if gives_tree {
            actions = format!("self.0.with_tree(text, {actions})");
        }
        let Some(token) = &self.tokens.external else {
            let (parameters, arguments) =
                ("text: &'input str".into(), format!("self.0.text(text), {actions}"));
            return Call { parameters, names: "text", types: "", bounds: String::new(), arguments };
        };
        let (token, location) = (token.mark(self.cx), self.settings.location(self.cx));
        let (cause, convert) = match &self.settings.error {
            Some(error) => {
                (format!("::std::convert::Into<{}>", error.mark(self.cx)), "|error| error.into()")
            }
            None => ("::std::fmt::Debug".into(), "__rt::describe"),
        };
        let item =
            format!("{TYPED}::Lexed<Token = {token}, Location = {location}, Error: {cause}>");
        Call {
            parameters: if has_text {
                "text: &'input str, tokens: Tokens"
            } else {
                "tokens: Tokens"
            }
            .into(),
            names: if has_text { "text, tokens" } else { "tokens" },
            types: ", Tokens",
            bounds: format!("\nwhere\n    Tokens: ::std::iter::IntoIterator<Item: {item}>,"),
            arguments: format!(
                "__rt::Tokens::new(tokens.into_iter(), __kind, {convert}), {actions}"
            ),
        }
    }

    fn main_call(&self) -> Call {
        self.call(self.program.is_none(), self.program.is_some())
    }

    /// The parameter for the state, and the argument for the runtime.
    fn state(&self, acts: bool) -> (String, &'static str) {
        match self.settings.state.as_ref().filter(|_| acts) {
            Some(state) => (format!("state: &mut {}, ", state.mark(self.cx)), "state"),
            None => (String::new(), "&mut ()"),
        }
    }

    fn result(&self, start: &Start) -> String {
        format!("::std::result::Result<{}, {TYPED}::ParseError<{}>>", start.value, self.failure)
    }

    pub fn write_items(&self, out: &mut Lines) {
        let (first, call, (state, _)) = (&self.starts[0], self.main_call(), self.state(true));
        let Call { parameters, names, types, bounds, .. } = call;
        out.line(format!(
            "/// Parses {}. [`{}Parser`] has other ways to do so.\n{QUIET}",
            first.quoted, first.name
        ));
        let passed = if state.is_empty() { "" } else { "state, " };
        let head = format!(
            "pub fn parse<{}{types}>({state}{parameters}) -> {}",
            self.generics,
            self.result(first)
        );
        function(
            &head,
            &bounds,
            &format!("{}Parser::new().parse({passed}{names})", first.name),
            out,
        );
        for Start { name, quoted, view, .. } in &self.starts {
            out.line(format!("/// The parser of {quoted}.\n{QUIET}\n#[derive(Clone, Debug)]"));
            out.line(format!("pub struct {name}Parser({TYPED}::v1::Driver);\n"));
            let Some(view) = view else { continue };
            out.line(format!("/// The tree of {quoted}.\n{QUIET}\n#[derive(Clone, Debug)]"));
            out.line(format!("pub struct {name}Tree<'input>({TYPED}::Tree<'input>);\n"));
            out.open(format!("{QUIET}\nimpl<'input> {name}Tree<'input> {{"));
            let root = format!("/// The typed root.\npub fn root(&self) -> ast::{view}<'_>");
            out.block(root, format!("{TYPED}::v1::View::view(self.0.root())"));
            let untyped = "/// The same tree without types, and with the text between the tokens.";
            out.block(
                format!("{untyped}\npub fn untyped(&self) -> &{TYPED}::Tree<'input>"),
                "&self.0",
            );
            out.close("}\n");
        }
    }

    pub fn write_methods(&self, out: &mut Lines) {
        for (index, start) in self.starts.iter().enumerate() {
            let name = &start.name;
            out.open(format!("impl __rt::Default for {name}Parser {{"));
            out.block("fn default() -> Self", "Self::new()");
            out.close("}\n");
            out.open(format!("impl {name}Parser {{"));
            let new = "/// A parser with the default limits. Making one costs nothing.\npub const fn new() -> Self";
            out.block(new, format!("Self(__rt::Driver::new(&__TABLES, {index}))"));
            let limited =
                "/// The same parser with other limits on the work for one input.\n#[must_use]";
            out.block(
                format!(
                    "{limited}\npub fn with_limits(self, limits: ::ysc_runtime::Limits) -> Self"
                ),
                "Self(self.0.with_limits(limits))",
            );
            let language = "/// The tables of the grammar, for checking text and sets of strings without any action.";
            out.block(
                format!("{language}\npub fn language(&self) -> &'static ::ysc_runtime::Language"),
                "self.0.language()",
            );
            self.write_single(start, out);
            self.write_many(start, out);
            out.close("}\n");
        }
    }

    fn write_single(&self, start: &Start, out: &mut Lines) {
        let (generics, failure, finish) = (&self.generics, &self.failure, &start.finish);
        let mut method = |doc: &str,
                          name: &str,
                          call: Call,
                          acts: bool,
                          result: &str,
                          driver: &str,
                          finish: &str| {
            let (Call { parameters, types, bounds, arguments, .. }, (state, passed)) =
                (call, self.state(acts));
            let head = format!(
                "/// {doc}\npub fn {name}<{generics}{types}>(&self, {state}{parameters}) -> {result}"
            );
            function(
                &head,
                &bounds,
                &format!("self.0.{driver}({arguments}, {passed}).map({finish})"),
                out,
            );
        };
        let doc =
            "Gives the only reading of the input, or the first error. Two readings are an error.";
        method(doc, "parse", self.main_call(), true, &self.result(start), "one", finish);
        let doc = "Goes on after errors where the grammar has `ERROR`, and gives all of them with what was read.";
        let result = format!("{TYPED}::Recovered<{}, {failure}>", start.value);
        method(doc, "parse_recovering", self.main_call(), true, &result, "recovering", finish);
        if let Some(program) = self.program.filter(|_| self.settings.location.is_none()) {
            let doc =
                "Gives a lossless tree in place of the actions' value, and recovers from errors.";
            let (acts, result) = (
                program.has_predicates(),
                format!("{TYPED}::Recovered<{TYPED}::Tree<'input>, {failure}>"),
            );
            method(
                doc,
                "parse_tree",
                self.call(true, acts),
                acts,
                &result,
                "recovering",
                "|values| values.finish()",
            );
        }
    }

    fn write_many(&self, start: &Start, out: &mut Lines) {
        let (generics, finish, result) = (&self.generics, &start.finish, self.result(start));
        let Call { parameters, types, mut bounds, arguments, .. } = self.main_call();
        let state = self.settings.state.as_ref();
        let (maker, made) =
            if state.is_some() { (", New", "mut new_state: New, ") } else { ("", "") };
        let bound = state
            .map(|it| format!("\n    New: ::std::ops::FnMut() -> {},", it.mark(self.cx)))
            .unwrap_or_default();
        if bounds.is_empty() && state.is_some() {
            bounds = "\nwhere".into();
        }
        let all = format!("{generics}{types}{maker}");
        out.line("/// Gives every reading of the input, or else one error. Actions run when a reading is asked for.");
        let head = format!(
            "pub fn parse_all<{all}>(&self, {made}{parameters}) -> impl ::std::iter::Iterator<Item = {result}> + use<{all}>"
        );
        let new = if state.is_some() { "new_state" } else { "|| ()" };
        function(
            &head,
            &(bounds + &bound),
            &format!("self.0.all({arguments}, {new}).map(|values| values.map({finish}))"),
            out,
        );

        // Each text lives only for one call of `each`, so nothing else may borrow from it or be tied to it.
        let mut lasting = [&self.settings.state, &self.settings.error].into_iter().flatten();
        if self.settings.external
            || generics != "'input"
            || lasting.any(|it| !it.lifetimes().is_empty())
        {
            return;
        }
        out.line("/// Parses each correct string of a set, lazily and shortest first, and gives what `each` makes of it.");
        let all = format!("'set, Each, Made{maker}");
        let iterator = format!("impl ::std::iter::Iterator<Item = Made> + use<{all}>");
        let head = format!(
            "pub fn parse_set<{all}>(&self, {made}set: &'set __rt::Automaton, mut each: Each) -> {iterator}"
        );
        let bounds = format!(
            "\nwhere\n    Each: for<'input> ::std::ops::FnMut(&'input str, {result}) -> Made,{bound}"
        );
        let state = if state.is_some() { "&mut new_state(), " } else { "" };
        let body = format!(
            "let parser = __rt::Clone::clone(self);\n\
             self.0.texts(set).map(move |text| match text {{\n    \
                 __rt::Ok(text) => each(&text, parser.parse({state}&text)),\n    \
                 __rt::Err(error) => each(\"\", __rt::Err(error)),\n\
             }})"
        );
        function(&head, &bounds, &body, out);
    }
}

fn function(head: &str, bounds: &str, body: &str, out: &mut Lines) {
    out.open(format!("{head}{bounds}{}{{", if bounds.is_empty() { " " } else { "\n" }));
    out.line(body);
    out.close("}\n");
}
