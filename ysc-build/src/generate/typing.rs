//! Gives each definition a type: the one that it declares, or else the one that its alternatives show.

use ysc_grammar::{AlternativeId, DefinitionId, DefinitionKind, Term, Variable};
use ysc_source::Diagnostic;

use super::code::{self, Code};
use super::rust::Snippet;
use super::tokens::Tokens;
use super::types::{LENGTH_LIMIT, Type};
use super::{Context, infer};

pub(super) struct Typing<'a> {
    cx: &'a Context<'a>,
    tokens: &'a Tokens<'a>,
    pub code: Code<'a>,
    types: Vec<Option<Type>>,
    /// The definitions without code whose alternatives have no type in common. They only recognise.
    valueless: Vec<bool>,
}

impl<'a> Typing<'a> {
    /// `None` if there are errors.
    pub fn new(cx: &'a Context<'a>, tokens: &'a Tokens<'a>) -> Option<Typing<'a>> {
        let valueless = vec![false; cx.grammar.definitions.len()];
        let mut typing = Typing { cx, tokens, code: Code::read(cx)?, types: Vec::new(), valueless };
        loop {
            typing.solve();
            let mixed: Vec<DefinitionId> = typing.ids().filter(|&id| typing.is_mixed(id)).collect();
            if mixed.is_empty() {
                break;
            }
            mixed.iter().for_each(|id| typing.valueless[id.index()] = true);
        }
        typing.check();
        (!cx.has_errors()).then_some(typing)
    }

    fn ids(&self) -> impl DoubleEndedIterator<Item = DefinitionId> + use<> {
        (0..self.valueless.len()).map(DefinitionId::new)
    }

    /// A guess is made only where nothing is certain, since what it uses may still get a certain type.
    fn solve(&mut self) {
        self.types = self.valueless.iter().map(|&valueless| valueless.then(Type::unit)).collect();
        let mut open: Vec<DefinitionId> =
            self.ids().filter(|id| !self.valueless[id.index()]).collect();
        let mut guess = false;
        loop {
            let before = open.len();
            // Rules are written from the top down or from the bottom up, so the direction alternates.
            open.reverse();
            open.retain(|&id| {
                let found = self.find(id, guess).filter(|found| found.text.len() <= LENGTH_LIMIT);
                self.types[id.index()] = found;
                self.types[id.index()].is_none()
            });
            let stuck = open.len() == before;
            if stuck && guess {
                return;
            }
            guess = stuck;
        }
    }

    fn find(&self, id: DefinitionId, guess: bool) -> Option<Type> {
        if let Some(declared) = &self.code.definitions[id.index()].declared_type {
            return self.instance(id, declared);
        }
        let alternatives = &self.cx.grammar[id].alternatives;
        let acted = alternatives.iter().find_map(|&it| self.of_action(it, guess));
        // Where an action will tell, `s: A s B | { () }` must not take the type of a default value.
        let mut plain = alternatives
            .iter()
            .filter(|&&it| self.action(it).is_none() && (guess || !self.acts(id)));
        acted.or_else(|| plain.find_map(|&it| self.of_default(it)))
    }

    fn action(&self, id: AlternativeId) -> Option<&(Snippet<'a>, Vec<syn::Stmt>)> {
        self.code.alternatives[id.index()].action.as_ref()
    }

    fn acts(&self, id: DefinitionId) -> bool {
        self.cx.grammar[id].alternatives.iter().any(|&it| self.action(it).is_some())
    }

    fn of_action(&self, id: AlternativeId, guess: bool) -> Option<Type> {
        let (code, statements) = self.action(id)?;
        let alternative = &self.cx.grammar[id];
        let scope = self.code.scope(self.cx, id, alternative.items.len());
        let variable = |name: &str| match scope.iter().find(|(_, pattern)| pattern.names(name)) {
            Some((variable, pattern)) => {
                code::plain_name(pattern).and_then(|_| self.of_variable(*variable))
            }
            None if name == "text" => Some(Type::lexeme()),
            None if name == "span" || name.ends_with("_span") => Some(self.tokens.span_type()),
            None => None,
        };
        let fallible = alternative.action.as_ref().is_some_and(|action| action.fallible);
        infer::of_code(code, statements, fallible, &variable, guess)
    }

    /// The items whose values an alternative without an action gives.
    pub fn default_items(&self, id: AlternativeId) -> Vec<usize> {
        let items = &self.cx.grammar[id].items;
        let kept: Vec<usize> = (0..items.len()).filter(|&at| !items[at].omitted).collect();
        let is_bound = |at: &usize| items[*at].binding.is_some();
        let is_syntax = |at: &usize| matches!(items[*at].term, Term::Token(it) if self.tokens.is_fixed(self.cx, it));
        match kept.len() {
            0 | 1 => kept,
            _ if kept.iter().any(is_bound) => kept.into_iter().filter(is_bound).collect(),
            _ => kept.into_iter().filter(|at| !is_syntax(at)).collect(),
        }
    }

    pub fn of_default(&self, id: AlternativeId) -> Option<Type> {
        let item = |at: usize| self.of_term(&self.cx.grammar[id].items[at].term);
        self.default_items(id).into_iter().map(item).collect::<Option<_>>().map(Type::tuple)
    }

    fn instance(&self, id: DefinitionId, written: &Snippet<'_>) -> Option<Type> {
        let arguments = &self.cx.grammar[id].arguments;
        let names: Vec<&str> = arguments.iter().map(|(name, _)| &**name).collect();
        Type::instance(written, &names, |index| self.of_term(&arguments[index].1))
    }

    pub fn of_term(&self, term: &Term) -> Option<Type> {
        match term {
            Term::Token(token) => Some(self.tokens.type_of(self.cx, *token)),
            Term::Definition(id) => self.types[id.index()].clone(),
            Term::Optional(inner) => Some(self.of_term(inner)?.option()),
            Term::List { element, .. } => Some(self.of_term(element)?.list()),
        }
    }

    pub fn of_variable(&self, variable: Variable) -> Option<Type> {
        match variable {
            Variable::Item(id, index) => self.of_term(&self.cx.grammar[id].items[index].term),
            Variable::Parameter(id, index) => {
                self.instance(id, &self.code.definitions[id.index()].parameters[index].1)
            }
        }
    }

    /// Every type that a value can have.
    pub fn types(&self) -> impl Iterator<Item = Type> {
        let parameters = self.ids().flat_map(|id| code::parameters(self.cx, id));
        self.types.iter().flatten().cloned().chain(parameters.filter_map(|it| self.of_variable(it)))
    }

    /// Whether it has no code, and its alternatives differ in type or have one that is too long.
    fn is_mixed(&self, id: DefinitionId) -> bool {
        if self.valueless[id.index()]
            || self.acts(id)
            || self.cx.grammar[id].declared_type.is_some()
        {
            return false;
        }
        let own = self.types[id.index()].as_ref();
        let mut defaults =
            self.cx.grammar[id].alternatives.iter().filter_map(|&it| self.of_default(it));
        defaults.any(|default| own.is_none_or(|own| !own.agrees_with(&default)))
    }

    fn check(&self) {
        let grammar = self.cx.grammar;
        let unknown: Vec<DefinitionId> =
            self.ids().filter(|id| self.types[id.index()].is_none()).collect();
        // The others only lack the type of one of these.
        let is_cause =
            |id: &&DefinitionId| self.acts(**id) && grammar[**id].declared_type.is_none();
        let causes: Vec<&DefinitionId> = unknown.iter().filter(is_cause).collect();
        for &id in if causes.is_empty() { unknown.iter().collect() } else { causes } {
            let message = format!("the type of `{}` cannot be inferred", grammar[id].name);
            self.cx.error(message, grammar[id].span, &self.advice(id));
        }
        for (index, alternative) in grammar.alternatives.iter().enumerate() {
            let id = AlternativeId::new(index);
            let gives_value =
                self.types[alternative.definition.index()].as_ref().is_some_and(|it| !it.is_unit());
            let is_default = self.action(id).is_none()
                && gives_value
                && grammar[alternative.definition].declared_type.is_some();
            let defaults = if is_default { self.default_items(id) } else { Vec::new() };
            for (at, item) in alternative.items.iter().enumerate() {
                if let Term::Definition(used) = item.term
                    && self.valueless[used.index()]
                    && (item.binding.is_some() || defaults.contains(&at))
                {
                    let message = format!(
                        "`{}` has no value, since its alternatives differ in type",
                        grammar[used].name
                    );
                    let error = Diagnostic::error(message, item.span)
                        .with_label(grammar[used].span, "defined here");
                    self.cx.report(error.with_note(self.advice(used)));
                }
            }
        }
    }

    fn advice(&self, id: DefinitionId) -> String {
        let definition = &self.cx.grammar[id];
        match &definition.kind {
            _ if definition.declared_type.is_some() => {
                format!("a type cannot hold itself, nor pass the limit of {LENGTH_LIMIT} bytes")
            }
            DefinitionKind::Rule => format!("declare it: `{} -> Type: ...`", definition.name),
            DefinitionKind::Instance(name) => format!("declare it: `{name}<...> -> Type: ...`"),
            DefinitionKind::Group(_) | DefinitionKind::AnyToken => {
                "make it a rule with `-> Type`; an action that gives no value ends with `;`".into()
            }
        }
    }
}
