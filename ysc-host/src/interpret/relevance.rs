//! Says which calls are followed at once. Any other is followed in the next run, if its result
//! turns out to reach a site.

use super::arguments::Request;
use super::frames::Role;
use super::state::{Slot, State};
use super::value::Value;
use super::{Machine, States};
use crate::ir::FunctionKind;
use crate::lower::summary::position;
use crate::project::FunctionRef;

/// A function of up to so many expressions is likely an accessor.
const TINY: usize = 24;
/// One of up to so many is followed on suspicion.
const SMALL: usize = 400;
/// After so many steps, no call is followed on suspicion.
const MAX_SPECULATION: usize = 100_000;

impl Machine<'_, '_> {
    pub(super) fn matters(&self, id: FunctionRef, request: &Request<'_>, states: &States) -> bool {
        let (function, size) = (self.project.function(id), self.project.summary(id).size);
        let host = self.unit().host;
        // Where every function declares its result, one without a type gives none.
        let may_give_text = (function.returns.as_ref())
            .map_or(!host.rules().implicit_this, |ty| host.library().may_hold_text(ty));
        let is_suspect = || {
            size <= TINY
                || size <= SMALL && self.frame().is_wanted
                || size <= SMALL && states.iter().any(|state| self.may_change(id, request, state))
        };
        self.plan.wanted.contains(&request.at.spot)
            || self.frame().is_wanted && may_give_text
            || self.is_writing_page()
            || function.parameters.iter().any(|parameter| parameter.by_reference)
            || states.iter().any(|state| self.feeds_wrapper(id, request, state))
            || self.steps < MAX_SPECULATION && is_suspect()
    }

    /// Whether the callee may change something that the state knows.
    fn may_change(&self, id: FunctionRef, request: &Request<'_>, state: &State) -> bool {
        let is_changeable = |value: &Value| match *value {
            Value::Object(object) => state.members(object).next().is_some(),
            value => matches!(value, Value::Closure(..)),
        };
        let knows_fields = || state.slots.iter().any(|it| matches!(it.0, Slot::Field(..)));
        let is_constructor = self.project.function(id).kind == FunctionKind::Constructor;
        request.values(state).iter().any(is_changeable)
            || self.project.summary(id).writes_fields && (is_constructor || knows_fields())
    }

    /// Whether the callee may pass a text from here on to a hotspot. An unknown text makes a site
    /// only if nothing is added to it, which is not likely of a long function.
    fn feeds_wrapper(&self, id: FunctionRef, request: &Request<'_>, state: &State) -> bool {
        let passed_on = self.project.passed_on(id);
        let is_small = self.project.summary(id).size <= SMALL && self.steps < MAX_SPECULATION;
        let mut arguments = request.arguments.iter().zip(request.values(state)).enumerate();
        let feeds = |(index, (argument, &value)): (usize, (&crate::ir::Argument, &Value))| {
            let is_passed_on = passed_on & position(index) != 0 || argument.name.is_some();
            is_passed_on
                && match state.content(value) {
                    Value::Text(_) | Value::Collection(_) | Value::Closure(..) => true,
                    Value::Object(_) => is_small,
                    _ => false,
                }
        };
        passed_on != 0 && !matches!(self.frame().role, Role::Silent) && arguments.any(feeds)
    }
}
