//! `any_word_except<…>` and `any_token_except<…>`. Each distinct one is a definition with an alternative for every
//! token that it accepts. A rule among the exceptions only lends its tokens, and gets no definition.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use ysc_source::{Diagnostic, Span};

use super::bodies::plain_item;
use super::names::shortened;
use super::{Argument, Elaborator, Frame, Source};
use crate::report::Stop;
use crate::syntax::{Alternative, Any, Call, Expression, Form, Target};
use crate::{DefinitionId, DefinitionKind, Term, TokenId, TokenName};

/// The definitions, by kind and sorted exceptions.
pub(super) type AnyTokens = IndexMap<(Any, Vec<TokenId>), DefinitionId>;

/// A walk through the exceptions of one call.
struct Exceptions<'a> {
    /// Each with the arguments of the template that it is written in.
    waiting: Vec<(&'a Expression, Rc<[Argument]>)>,
    seen_rules: FxHashSet<(usize, Rc<[Argument]>)>,
    tokens: Vec<TokenId>,
    /// The first part that is more than a choice of tokens.
    fault: Option<Span>,
}

impl<'a> Exceptions<'a> {
    fn add(&mut self, alternatives: &'a [Alternative], arguments: &Rc<[Argument]>) {
        for alternative in alternatives.iter().rev() {
            match &alternative.items[..] {
                [item] => self.waiting.push((&item.expression, arguments.clone())),
                _ => self.fault = self.fault.or(Some(alternative.span)),
            }
        }
    }
}

impl<'a> Elaborator<'a, '_> {
    pub(super) fn any_token(
        &mut self,
        any: Any,
        call: &'a Call,
        span: Span,
        frame: &Frame<'a>,
    ) -> Result<Term, Stop> {
        let waiting = call.arguments.iter().rev().map(|it| (it, frame.arguments.clone())).collect();
        let mut walk = Exceptions {
            waiting,
            seen_rules: FxHashSet::default(),
            tokens: Vec::new(),
            fault: None,
        };
        while let Some((expression, arguments)) = walk.waiting.pop() {
            self.spend(1, span)?;
            self.exception(expression, &arguments, &mut walk);
        }
        if let Some(fault) = walk.fault {
            let message = format!(
                "the exceptions of `{}` are tokens, or plain choices of tokens",
                any.name()
            );
            self.report
                .add(Diagnostic::error(message, span).with_label(fault, "this is not one token"));
        }
        walk.tokens.sort_unstable();
        walk.tokens.dedup();
        let key = (any, walk.tokens);
        if let Some(&id) = self.any_tokens.get(&key) {
            return Ok(Term::Definition(id));
        }
        let written = call.arguments.iter().map(|argument| match &argument.form {
            Form::Literal(text) => TokenName::Literal(text.clone()).to_string(),
            Form::Call(call) => call.name.text.clone(),
            _ => "(…)".to_owned(),
        });
        let name = shortened(format!("{}<{}>", any.name(), written.collect::<Vec<_>>().join(", ")));
        let id = self.define(name, DefinitionKind::AnyToken, span, Source::Other);
        self.any_tokens.insert(key, id);
        Ok(Term::Definition(id))
    }

    fn exception(
        &mut self,
        expression: &'a Expression,
        arguments: &Rc<[Argument]>,
        walk: &mut Exceptions<'a>,
    ) {
        let mut token = |name| walk.tokens.push(self.tokens.id(&name, expression.span, false));
        let source = match &expression.form {
            Form::Literal(text) => return token(TokenName::Literal(text.clone())),
            Form::Group(alternatives) => Source::Group(alternatives, arguments.clone()),
            Form::Call(call) if call.arguments.is_empty() => match call.target {
                Target::Unknown => return,
                Target::Token => return token(TokenName::Named(call.name.text.clone())),
                Target::Rule(rule) if self.head(rule).template.is_empty() => {
                    Source::Rule(rule, [].into())
                }
                Target::Parameter(index) => match &arguments[index] {
                    Argument::Term(Term::Token(token)) => return walk.tokens.push(*token),
                    Argument::Term(term) if self.is_mistake(term) => return,
                    Argument::Term(Term::Definition(id)) => self.sources[id.index()].clone(),
                    _ => Source::Other,
                },
                _ => Source::Other,
            },
            _ => Source::Other,
        };
        match source {
            Source::Group(alternatives, arguments) => walk.add(alternatives, &arguments),
            Source::Rule(rule, arguments) => {
                if walk.seen_rules.insert((rule, arguments.clone())) {
                    for &part in self.spaces.rules[rule].parts.iter().rev() {
                        walk.add(&self.loaded.rules[part].rule.alternatives, &arguments);
                    }
                }
            }
            Source::Other => walk.fault = walk.fault.or(Some(expression.span)),
        }
    }

    /// Gives each its alternatives, now that all tokens are known.
    pub(super) fn fill_any_tokens(&mut self) -> Result<(), Stop> {
        let recovery = self.tokens.recovery();
        for ((any, exceptions), id) in std::mem::take(&mut self.any_tokens) {
            let span = self.definitions[id.index()].span;
            self.spend(self.tokens.list.len(), span)?;
            for token in (0..self.tokens.list.len()).map(TokenId::new) {
                let fits = any == Any::Token || is_word(&self.tokens.list[token.index()].name);
                if fits && Some(token) != recovery && exceptions.binary_search(&token).is_err() {
                    let alternative = self.add_alternative(id, span);
                    self.alternatives[alternative.index()]
                        .items
                        .push(plain_item(Term::Token(token), span));
                }
            }
            if self.definitions[id.index()].alternatives.is_empty() {
                if !self.report.has_errors() {
                    self.report
                        .error(format!("this `{}` has nothing left to accept", any.name()), span);
                }
                self.add_alternative(id, span);
            }
        }
        Ok(())
    }
}

/// Whether a token is a literal that is spelt like a name.
fn is_word(name: &TokenName) -> bool {
    matches!(name, TokenName::Literal(text)
        if text.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && text.chars().all(|c| c.is_alphanumeric() || c == '_'))
}
