//! Matches the arguments of a call with parameters.

use super::Machine;
use super::state::State;
use super::types::Kind;
use super::value::{At, Value};
use crate::ir::{Argument, ExprId, Op};
use crate::library::{RowKind, Takes};

/// A call whose receiver and arguments are on the stack. Without a receiver, null is there.
#[derive(Clone, Copy)]
pub(super) struct Request<'r> {
    pub kind: RowKind,
    pub name: &'r str,
    pub receiver: Option<ExprId>,
    pub has_receiver: bool,
    pub arguments: &'r [Argument],
    pub at: At,
}

impl Request<'_> {
    /// The height of the stack without the call.
    pub fn base(&self, state: &State) -> usize {
        state.stack.len() - self.arguments.len() - 1
    }

    pub fn receiver_in(&self, state: &State) -> Value {
        state.stack[self.base(state)]
    }

    pub fn values<'s>(&self, state: &'s State) -> &'s [Value] {
        &state.stack[self.base(state) + 1..]
    }
}

/// Which argument a parameter gets.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Binding {
    Missing,
    One(usize),
    /// This element of an argument that is spread.
    Spread(usize, i64),
    Rest(Vec<usize>),
    Named(Vec<usize>),
}

/// The bindings, and whether any argument is left over.
pub(super) fn bind(parameters: &[(&str, Takes)], arguments: &[Argument]) -> (Vec<Binding>, bool) {
    let mut unused: Vec<_> = (0..arguments.len()).collect();
    let mut spread = None;
    let mut take = |wanted: &dyn Fn(&Argument) -> bool, count: usize| {
        let taken: Vec<_> =
            unused.iter().copied().filter(|&it| wanted(&arguments[it])).take(count).collect();
        unused.retain(|it| !taken.contains(it));
        taken
    };
    let mut bindings = Vec::new();
    for &(name, takes) in parameters {
        bindings.push(match takes {
            Takes::Rest => Binding::Rest(take(&|it| it.name.is_none(), usize::MAX)),
            Takes::Named => Binding::Named(
                (0..arguments.len())
                    .filter(|&it| arguments[it].spread)
                    .chain(take(&|it| it.name.is_some(), usize::MAX))
                    .collect(),
            ),
            Takes::One => {
                let named = take(&|it| it.name.as_deref() == Some(name), 1).pop();
                match (
                    named.or_else(|| take(&|it| it.name.is_none() && spread.is_none(), 1).pop()),
                    &mut spread,
                ) {
                    (Some(index), _) if !arguments[index].spread => Binding::One(index),
                    (Some(index), _) => {
                        spread = Some((index, 0));
                        Binding::Spread(index, 0)
                    }
                    (None, Some((index, element))) => {
                        *element += 1;
                        Binding::Spread(*index, *element)
                    }
                    (None, None) => Binding::Missing,
                }
            }
        });
    }
    (bindings, unused.iter().any(|&it| !arguments[it].spread))
}

impl Machine<'_, '_> {
    /// `values` are those of the request's arguments.
    pub(super) fn bound_value(
        &mut self,
        binding: &Binding,
        request: &Request<'_>,
        values: &[Value],
        state: &mut State,
    ) -> Option<Value> {
        let (arguments, at) = (request.arguments, request.at);
        Some(match binding {
            Binding::Missing => return None,
            Binding::One(index) => values[*index],
            Binding::Spread(index, element) => {
                self.operate(Op::Get, &[values[*index], Value::Integer(*element)], state, at)
            }
            Binding::Rest(indices) => match indices[..] {
                [only]
                    if self.unit().host.rules().spreads_arrays
                        && self.kind(values[only], state) == Some(Kind::List) =>
                {
                    values[only]
                }
                _ if indices.iter().all(|&it| !arguments[it].spread) => {
                    self.list(indices.iter().map(|&it| values[it]).collect())
                }
                _ => indices.iter().fold(Value::Null, |all, &index| {
                    let op = if arguments[index].spread { Op::Extend } else { Op::Push };
                    self.operate(op, &[all, values[index]], state, at)
                }),
            },
            Binding::Named(indices) => {
                let mut entries = Vec::new();
                for &index in indices {
                    match (&arguments[index].name, self.entries(values[index], state)) {
                        (Some(name), _) => entries.push((
                            Value::Text(self.texts.literal(name, at.origin)),
                            values[index],
                        )),
                        (None, known) => entries.extend(known.unwrap_or_default()),
                    }
                }
                self.exact(true, true, entries)
            }
        })
    }
}
