//! Makes a function of each action, predicate and list of arguments. It takes just what its code names.

use std::collections::HashSet;

use ysc_grammar::{AlternativeId, RuleKind, Term, Variable};

use super::Context;
use super::code;
use super::output::Lines;
use super::rust::Snippet;
use super::settings::Settings;
use super::tokens::Tokens;
use super::types::Type;
use super::typing::Typing;

/// What a function is called with.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    /// The value, for good.
    Moved(Variable),
    /// The value, which it gives back after its result.
    Lent(Variable),
    /// A clone of the value.
    Cloned(Variable),
    /// The place of an item.
    SpanOf(Variable),
    /// The place of the alternative, as far as it has been read.
    Span,
    /// The text at that place.
    Text,
    State,
}

pub(super) struct Function {
    pub name: String,
    pub arguments: Vec<Argument>,
    pub fallible: bool,
    /// It gives a tuple: its result, and then the lent values.
    pub lends: bool,
    parameters: Vec<String>,
    result: String,
    body: String,
}

impl Function {
    /// Whether it matters when it runs.
    pub fn uses_state(&self) -> bool {
        matches!(self.arguments.last(), Some(Argument::State))
    }

    pub fn write(&self, generics: &str, out: &mut Lines) {
        let head = format!("fn {}<{generics}>(", self.name);
        if self.parameters.is_empty() {
            return out.block(format!("{head}) -> {}", self.result), &self.body);
        }
        out.open(head);
        self.parameters.iter().for_each(|parameter| out.line(format!("{parameter},")));
        out.close(&format!(") -> {} {{", self.result));
        out.indented(&self.body);
        out.line("}\n");
    }
}

/// The functions of one alternative.
pub(super) struct Functions {
    /// For each item, what makes its L-attributes.
    pub arguments: Vec<Option<Function>>,
    pub predicates: Vec<Option<Function>>,
    pub value: Value,
}

/// How the value of an alternative is made.
pub(super) enum Value {
    Call(Function),
    /// It is the tuple of these items, or the one item itself.
    Items(Vec<usize>),
}

/// The code of a grammar, typed and ready to be called.
pub(super) struct Program<'a> {
    pub cx: &'a Context<'a>,
    pub settings: &'a Settings,
    pub tokens: &'a Tokens<'a>,
    pub typing: Typing<'a>,
    pub alternatives: Vec<Functions>,
}

impl<'a> Program<'a> {
    /// `None` if there are errors.
    pub fn new(
        cx: &'a Context<'a>,
        settings: &'a Settings,
        tokens: &'a Tokens<'a>,
    ) -> Option<Program<'a>> {
        let typing = Typing::new(cx, tokens)?;
        let mut program = Program { cx, settings, tokens, typing, alternatives: Vec::new() };
        let ids = (0..cx.grammar.alternatives.len()).map(AlternativeId::new);
        program.alternatives = ids.map(|id| program.functions(id)).collect();
        Some(program)
    }

    pub fn has_predicates(&self) -> bool {
        self.alternatives.iter().any(|it| it.predicates.iter().any(Option::is_some))
    }

    pub fn of_term(&self, term: &Term) -> Type {
        self.typing.of_term(term).expect("every definition has a type")
    }

    pub fn of_variable(&self, variable: Variable) -> Type {
        self.typing.of_variable(variable).expect("every definition has a type")
    }

    pub fn of_rule(&self, kind: &RuleKind) -> Type {
        self.of_term(&term_of(kind))
    }

    fn functions(&self, id: AlternativeId) -> Functions {
        let (alternative, index) = (&self.cx.grammar[id], id.index());
        let code = &self.typing.code.alternatives[index];
        let (mut arguments, mut predicates) = (Vec::new(), Vec::new());
        for (at, (item, code)) in alternative.items.iter().zip(&code.items).enumerate() {
            arguments.push(code.arguments.as_ref().map(|code| {
                let Term::Definition(callee) = item.term else {
                    unreachable!("only a rule takes arguments")
                };
                let types = code::parameters(self.cx, callee)
                    .map(|it| self.of_variable(it).mark(self.cx) + ",");
                let comma = if code.leaves.last().is_some_and(|it| &code.text[it.clone()] == ",") {
                    ""
                } else {
                    ","
                };
                let (result, value) = (
                    format!("({})", types.collect::<String>()),
                    format!("({}{comma})", code.mark(self.cx)),
                );
                self.query(
                    format!("__arguments{index}_{at}"),
                    self.inputs(id, at, code, false),
                    code,
                    &result,
                    &value,
                )
            }));
            predicates.push(code.predicate.as_ref().map(|code| {
                let value = format!("{{ {} }}", code.mark(self.cx));
                self.query(
                    format!("__predicate{index}_{at}"),
                    self.inputs(id, at + 1, code, false),
                    code,
                    "bool",
                    &value,
                )
            }));
        }
        Functions { arguments, predicates, value: self.value(id) }
    }

    fn value(&self, id: AlternativeId) -> Value {
        let (cx, alternative) = (self.cx, &self.cx.grammar[id]);
        let own = self.of_term(&Term::Definition(alternative.definition));
        let (name, mut result) = (format!("__action{}", id.index()), own.mark(cx));
        let Some((code, _)) = &self.typing.code.alternatives[id.index()].action else {
            let items = if own.is_unit() { Vec::new() } else { self.typing.default_items(id) };
            if own.is_unit() || self.typing.of_default(id).is_some_and(|it| it.key() == own.key()) {
                return Value::Items(items);
            }
            // The types are written differently. If they do differ, rustc says so on a line that names the place.
            let names: Vec<String> = items.iter().map(|at| format!("item{}", at + 1)).collect();
            let variables = items.iter().map(|&at| Variable::Item(id, at));
            let typed =
                |(variable, name)| format!("{name}: {}", self.of_variable(variable).mark(cx));
            let value =
                if names.len() == 1 { names[0].clone() } else { format!("({})", names.join(", ")) };
            return Value::Call(Function {
                name,
                arguments: variables.clone().map(Argument::Moved).collect(),
                fallible: false,
                lends: false,
                parameters: variables.zip(&names).map(typed).collect(),
                result,
                body: cx.fragments.mark(&value, Some(alternative.span), false),
            });
        };
        let (arguments, parameters) = self.inputs(id, alternative.items.len(), code, true);
        let gives_result = alternative.action.as_ref().is_some_and(|action| action.fallible);
        let (fallible, mut body) = (gives_result || code.tries(), code.mark(cx));
        if fallible {
            result = self.settings.fallible(cx, &result);
        }
        if fallible && !gives_result {
            body = format!("__rt::Ok({{\n    {body}\n}})");
        }
        Value::Call(Function { name, arguments, fallible, lends: false, parameters, result, body })
    }

    /// A function that leaves the variables for later code, by giving them back.
    fn query(
        &self,
        name: String,
        inputs: Inputs,
        code: &Snippet<'_>,
        result: &str,
        value: &str,
    ) -> Function {
        let (arguments, parameters) = inputs;
        let (mut types, mut values) = (String::new(), String::new());
        for argument in &arguments {
            if let Argument::Lent(variable) = *argument {
                let name = self.typing.code.pattern(variable).and_then(code::plain_name);
                types += &format!(" {},", self.of_variable(variable).mark(self.cx));
                values += &format!(
                    " {},",
                    self.cx.fragments.mark(name.unwrap_or_default(), Some(code.span), false)
                );
            }
        }
        let (mut result, mut tuple) =
            (format!("({result},{types})"), format!("(__value,{values})"));
        if code.tries() {
            (result, tuple) =
                (self.settings.fallible(self.cx, &result), format!("__rt::Ok({tuple})"));
        }
        let body = format!("let __value = {value};\n{tuple}");
        Function { name, arguments, fallible: code.tries(), lends: true, parameters, result, body }
    }

    /// What `code` names of all that is there after the first `items` items.
    fn inputs(
        &self,
        id: AlternativeId,
        items: usize,
        code: &Snippet<'_>,
        is_action: bool,
    ) -> Inputs {
        let cx = self.cx;
        let range = format!("__rt::Range<{}>", self.settings.location(cx));
        let scope = self.typing.code.scope(cx, id, items);
        let is_bound = |name: &str| scope.iter().any(|(_, pattern)| pattern.names(name));
        let is_free = |name: &str| code.names(name) && !is_bound(name);
        let mut inputs = Vec::new();
        let mut seen = HashSet::new();
        for &(variable, pattern) in &scope {
            let plain = code::plain_name(pattern);
            let is_item = matches!(variable, Variable::Item(owner, _) if owner == id);
            let is_own = is_item
                || matches!(variable, Variable::Parameter(owner, _) if owner == cx.grammar[id].definition);
            let visible: Vec<&str> = pattern.words().filter(|&word| seen.insert(word)).collect();
            let span =
                plain.filter(|_| is_item && !visible.is_empty()).map(|name| format!("{name}_span"));
            if let Some(span) = span.filter(|span| is_free(span)) {
                inputs.push((Argument::SpanOf(variable), format!("{span}: {range}")));
            }
            if !visible.iter().any(|word| code.names(word)) {
                continue;
            }
            let argument = match (is_action, is_own, plain) {
                (true, true, _) => Argument::Moved(variable),
                (false, _, Some(_)) => Argument::Lent(variable),
                _ => Argument::Cloned(variable),
            };
            let mutable = if is_action && plain == Some(pattern.text) { "mut " } else { "" };
            let declared = self.of_variable(variable).mark(cx);
            inputs.push((argument, format!("{mutable}{}: {declared}", pattern.mark(cx))));
        }
        inputs.reverse();
        if is_free("span") {
            inputs.push((Argument::Span, format!("span: {range}")));
        }
        if is_free("text") && !self.settings.external {
            inputs.push((Argument::Text, "text: &'input str".into()));
        }
        // It comes last, since the payloads among the other arguments may borrow it too.
        if let Some(state) = self.settings.state.as_ref().filter(|_| is_free("state")) {
            inputs.push((Argument::State, format!("state: &mut {}", state.mark(cx))));
        }
        inputs.into_iter().unzip()
    }
}

/// A term whose values are those of the rule.
pub(super) fn term_of(kind: &RuleKind) -> Term {
    match kind {
        RuleKind::Definition(id) => Term::Definition(*id),
        RuleKind::Optional(term) => Term::Optional(Box::new(term.clone())),
        RuleKind::List(term) => Term::List { element: Box::new(term.clone()), min: 0, max: None },
        RuleKind::Word(token) => Term::Token(*token),
    }
}

/// The arguments of a function, and its parameter for each.
type Inputs = (Vec<Argument>, Vec<String>);
