//! Turns a name and its arguments into a term. Each template gets the right number of arguments, each rule its
//! L-attributes, and an expansion that would never end meets a limit.

use ysc_source::{Diagnostic, Span};

use super::{Argument, Elaborator, Frame};
use crate::report::{Stop, counted};
use crate::syntax::{Call, Expression, Form, Target};
use crate::{Term, TokenName, limits};

impl Argument {
    /// One more than the number of options and repetitions round it.
    pub(super) fn depth(&self) -> usize {
        let Argument::Term(term) = self else { return 1 };
        std::iter::successors(Some(term), |term| term.element()).count()
    }
}

impl<'a> Elaborator<'a, '_> {
    /// A call that stands in an alternative.
    pub(super) fn call(
        &mut self,
        call: &'a Call,
        span: Span,
        frame: &mut Frame<'a>,
    ) -> Result<Term, Stop> {
        let term = match self.callee(call, span, frame)? {
            Argument::Term(term) => term,
            Argument::Template(rule) => return Ok(self.wrong_arity(rule, call, span)),
        };
        let parameters = match term {
            Term::Definition(id) => &self.definitions[id.index()].parameters[..],
            _ => &[],
        };
        let name = &call.name.text;
        match (parameters.first(), &call.attributes) {
            (Some(first), None) => {
                let message =
                    format!("`{name}` needs {}", counted(parameters.len(), "L-attribute"));
                let error = Diagnostic::error(message, span)
                    .with_label(first.pattern.span, "declared here");
                self.report.add(error.with_note(format!("write `{name}<<…>>`")));
            }
            (None, Some(attributes)) if !self.is_mistake(&term) => {
                let note = "the arguments of a template stand in single angle brackets";
                self.report.advise(
                    format!("`{name}` takes no L-attributes"),
                    attributes.span,
                    note,
                );
            }
            _ => {}
        }
        Ok(term)
    }

    /// What a name means once it has its template arguments, if it is given any.
    fn callee(
        &mut self,
        call: &'a Call,
        span: Span,
        frame: &mut Frame<'a>,
    ) -> Result<Argument, Stop> {
        let named = match call.target {
            Target::Unknown => return Ok(Argument::Term(self.mistake(span))),
            Target::Any(any) => return Ok(Argument::Term(self.any_token(any, call, span, frame)?)),
            Target::Token => {
                let token = self.tokens.id(&TokenName::Named(call.name.text.clone()), span, true);
                self.spend(1, span)?;
                return Ok(Argument::Term(Term::Token(token)));
            }
            Target::Parameter(index) => frame.arguments[index].clone(),
            Target::Rule(rule) if !self.head(rule).template.is_empty() => Argument::Template(rule),
            Target::Rule(rule) => Argument::Term(Term::Definition(self.rule(rule, [].into(), 0))),
        };
        self.spend(named.depth(), span)?;
        Ok(match named {
            _ if call.arguments.is_empty() => named,
            Argument::Template(rule) => Argument::Term(self.instance(rule, call, span, frame)?),
            Argument::Term(ref term) => {
                if !self.is_mistake(term) {
                    self.report.error(format!("`{}` is not a template", call.name.text), span);
                }
                named
            }
        })
    }

    fn instance(
        &mut self,
        rule: usize,
        call: &'a Call,
        span: Span,
        frame: &mut Frame<'a>,
    ) -> Result<Term, Stop> {
        let arguments: Vec<Argument> =
            call.arguments.iter().map(|it| self.argument(it, frame)).collect::<Result<_, _>>()?;
        if arguments.len() != self.head(rule).template.len() {
            return Ok(self.wrong_arity(rule, call, span));
        }
        let too_deep = frame.depth >= limits::NESTING
            || arguments.iter().any(|it| it.depth() > limits::NESTING);
        let known = self.instances;
        let id = self.rule(rule, arguments.into(), frame.depth + 1);
        let limit = if self.instances > limits::INSTANCES {
            format!("more than the limit of {} instances", limits::INSTANCES)
        } else if too_deep && self.instances > known {
            format!("instances nested deeper than the limit of {}", limits::NESTING)
        } else {
            return Ok(Term::Definition(id));
        };
        Err(self
            .report
            .stop(format!("expanding the template `{}` makes {limit}", call.name.text), span))
    }

    /// An argument may be a template, or a rule whose L-attributes the template will give.
    fn argument(
        &mut self,
        expression: &'a Expression,
        frame: &mut Frame<'a>,
    ) -> Result<Argument, Stop> {
        match &expression.form {
            Form::Call(call) if call.attributes.is_none() => {
                self.callee(call, expression.span, frame)
            }
            _ => Ok(Argument::Term(self.term(expression, frame)?)),
        }
    }

    fn wrong_arity(&mut self, rule: usize, call: &Call, span: Span) -> Term {
        let head = self.head(rule);
        let (wanted, given) = (counted(head.template.len(), "argument"), call.arguments.len());
        let message =
            format!("the template `{}` takes {wanted}, but is given {given}", head.name.text);
        self.report
            .add(Diagnostic::error(message, span).with_label(head.name.span, "it is defined here"));
        self.mistake(span)
    }
}
