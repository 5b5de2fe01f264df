//! Reads all code in the rules of a grammar. Afterwards each piece is known to be Rust of the right kind.

use syn::punctuated::Punctuated;
use syn::{Expr, Pat, Stmt};
use ysc_grammar::{Alternative, AlternativeId, Definition, DefinitionId, RuleKind, Term, Variable};

use super::rust::Snippet;
use super::types::Type;
use super::{Context, names};

pub(super) struct Code<'a> {
    pub definitions: Vec<DefinitionCode<'a>>,
    pub alternatives: Vec<AlternativeCode<'a>>,
}

pub(super) struct DefinitionCode<'a> {
    pub declared_type: Option<Snippet<'a>>,
    /// The pattern and the type of each L-attribute.
    pub parameters: Vec<(Snippet<'a>, Snippet<'a>)>,
}

pub(super) struct AlternativeCode<'a> {
    pub items: Vec<ItemCode<'a>>,
    /// Its action, unless that is blank.
    pub action: Option<(Snippet<'a>, Vec<Stmt>)>,
}

pub(super) struct ItemCode<'a> {
    pub binding: Option<Snippet<'a>>,
    pub arguments: Option<Snippet<'a>>,
    pub predicate: Option<Snippet<'a>>,
}

impl<'a> Code<'a> {
    /// `None` if this or an earlier pass has found an error.
    pub fn read(cx: &Context<'a>) -> Option<Code<'a>> {
        let definitions = cx.grammar.definitions.iter().map(|it| definition(cx, it)).collect();
        let alternatives = cx.grammar.alternatives.iter().map(|it| alternative(cx, it)).collect();
        for &start in &cx.grammar.starts {
            if let RuleKind::Definition(start) = cx.grammar[start].kind
                && let Some(first) = cx.grammar[start].parameters.first()
            {
                let note = "call it from a start rule that has none, or use the option `state`";
                cx.error("a start rule cannot have L-attributes", first.pattern.span, note);
            }
        }
        (!cx.has_errors()).then_some(Code { definitions, alternatives })
    }

    pub fn pattern(&self, variable: Variable) -> Option<&Snippet<'a>> {
        match variable {
            Variable::Parameter(owner, index) => {
                Some(&self.definitions[owner.index()].parameters[index].0)
            }
            Variable::Item(owner, index) => {
                self.alternatives[owner.index()].items[index].binding.as_ref()
            }
        }
    }

    /// The variables that code after the first `items` items can name, from the nearest to the farthest.
    pub fn scope(
        &self,
        cx: &Context<'_>,
        id: AlternativeId,
        items: usize,
    ) -> Vec<(Variable, &Snippet<'a>)> {
        let definition = cx.grammar[id].definition;
        let own = (0..items).rev().map(|index| Variable::Item(id, index));
        let captures = cx.grammar[definition].captures.iter().rev().filter(|it| it.named);
        let all = own.chain(parameters(cx, definition).rev()).chain(captures.map(|it| it.variable));
        all.filter_map(|variable| Some((variable, self.pattern(variable)?))).collect()
    }
}

pub(super) fn parameters(
    cx: &Context<'_>,
    id: DefinitionId,
) -> impl DoubleEndedIterator<Item = Variable> + use<> {
    (0..cx.grammar[id].parameters.len()).map(move |index| Variable::Parameter(id, index))
}

/// What is left of a term without its options and repetitions.
pub(super) fn element(mut term: &Term) -> &Term {
    while let Term::Optional(inner) | Term::List { element: inner, .. } = term {
        term = inner;
    }
    term
}

/// The name that a pattern binds, if it is no more than that.
pub(super) fn plain_name<'a>(pattern: &Snippet<'a>) -> Option<&'a str> {
    let name = pattern.text.strip_prefix("mut ").unwrap_or(pattern.text).trim();
    (name.starts_with("r#") || names::is_identifier(name)).then_some(name)
}

fn pattern<'a>(cx: &Context<'a>, code: &ysc_grammar::Code) -> Option<Snippet<'a>> {
    let is_part = |c: char| c.is_alphanumeric() || "_-'".contains(c);
    if code.text != "_" && code.text.chars().all(is_part) && !names::is_identifier(&code.text) {
        let note = "use letters, digits and `_`, and no keyword";
        cx.error(format!("`{}` cannot be the name of a Rust variable", code.text), code.span, note);
        return None;
    }
    Snippet::read(cx, code.span).filter(|it| it.parse(cx, "a pattern", Pat::parse_single).is_some())
}

fn definition<'a>(cx: &Context<'a>, definition: &Definition) -> DefinitionCode<'a> {
    let parameter = |parameter: &ysc_grammar::Parameter| {
        let Some(declared) = &parameter.declared_type else {
            let note = "write it as a function's parameter: `rule<<depth: u32>>`";
            cx.error("this L-attribute has no type", parameter.pattern.span, note);
            return None;
        };
        pattern(cx, &parameter.pattern).zip(Type::read(cx, declared.span))
    };
    DefinitionCode {
        declared_type: definition.declared_type.as_ref().and_then(|code| Type::read(cx, code.span)),
        parameters: definition.parameters.iter().filter_map(parameter).collect(),
    }
}

fn alternative<'a>(cx: &Context<'a>, alternative: &Alternative) -> AlternativeCode<'a> {
    let block = |code: &ysc_grammar::Code| {
        let code = Snippet::read(cx, code.span)?;
        code.statements(cx).map(|statements| (code, statements))
    };
    let item = |item: &ysc_grammar::Item| ItemCode {
        binding: item.binding.as_ref().and_then(|code| pattern(cx, code)),
        arguments: arguments(cx, item),
        predicate: item.predicate.as_ref().and_then(block).map(|(code, _)| code),
    };
    let action = alternative.action.as_ref().and_then(|action| block(&action.code));
    AlternativeCode {
        items: alternative.items.iter().map(item).collect(),
        action: action.filter(|(_, statements)| !statements.is_empty()),
    }
}

fn arguments<'a>(cx: &Context<'a>, item: &ysc_grammar::Item) -> Option<Snippet<'a>> {
    let Term::Definition(callee) = *element(&item.term) else { return None };
    let (code, given) = match &item.arguments {
        None => (None, 0),
        Some(code) => {
            let code = Snippet::read(cx, code.span)?;
            let list = Punctuated::<Expr, syn::Token![,]>::parse_terminated;
            let given = code.parse(cx, "a list of expressions", list)?.len();
            (Some(code), given)
        }
    };
    let (name, wanted) = (&cx.grammar[callee].name, cx.grammar[callee].parameters.len());
    if given != wanted {
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!("`{name}` takes {wanted} L-attribute{plural}, and is given {given}");
        cx.error(message, item.span, "give them as a function's arguments: `rule<<a, b + 1>>`");
    }
    code.filter(|_| wanted > 0)
}
