//! Finds, by names alone, the functions that are worth running. No other can hold a site.
//!
//! A *sink* is the name of a hotspot, of a marked function, or of a function whose parameters may
//! flow to a sink. The set is too large rather than too small: the interpreter has the last word.

use rustc_hash::FxHashMap;

use super::{FunctionRef, Project};
use crate::Host;
use crate::ir::{FunctionKind, last_name};
use crate::lower::summary::{Positions, position};

impl<'a> Project<'a> {
    pub(super) fn find_sinks(&mut self) {
        let mut pending: Vec<(Host, String, Positions)> = Vec::new();
        for &host in Host::ALL.iter().filter(|&&host| self.units.iter().any(|it| it.host == host)) {
            let library = host.library();
            for (name, rows) in &library.named {
                let runs = rows.iter().filter_map(|&row| library.rows[row].runs.as_ref());
                pending.extend(runs.flatten().map(|&index| (host, name.clone(), position(index))));
            }
            for (path, hotspot) in &self.hotspots {
                pending.push((host, host.key(last_name(path)).into(), position(hotspot.argument)));
            }
        }
        let mut flows: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut wrappers = Vec::new();
        for id in (0..self.units.len()).flat_map(|file| self.functions_of(file)).collect::<Vec<_>>()
        {
            let host = self.units[id.file].host;
            for flow in &self.summary(id).flows {
                flows.entry((host, &*flow.callee)).or_default().push((id, flow));
            }
            for name in &self.summary(id).calls {
                *self.callers.entry((host, name)).or_default() += 1;
            }
            let parameters = self.function(id).parameters.iter().enumerate();
            wrappers.extend(
                parameters.filter(|it| it.1.marker.is_some()).map(|it| (id, position(it.0))),
            );
        }
        loop {
            for (id, parameters) in wrappers.drain(..) {
                self.add_wrapper(id, parameters, &mut pending);
            }
            let Some((host, name, arguments)) = pending.pop() else { return };
            let known = self.sinks.entry(host).or_default().entry(name.clone()).or_default();
            let new = arguments & !*known;
            *known |= arguments;
            for (id, flow) in
                flows.get(&(host, &*name)).into_iter().flatten().take_while(|_| new != 0)
            {
                wrappers.extend((flow.argument & new != 0).then_some((*id, flow.parameters)));
            }
        }
    }

    fn add_wrapper(
        &mut self,
        id: FunctionRef,
        parameters: Positions,
        sinks: &mut Vec<(Host, String, Positions)>,
    ) {
        let (unit, function) = (&self.units[id.file], self.function(id));
        let mut arguments = 0;
        for (index, parameter) in function.parameters.iter().enumerate() {
            let ty = unit.variables[parameter.variable.index()].ty.as_ref();
            let may_be_text = ty.is_none_or(|ty| unit.host.library().may_hold_text(ty));
            if parameters & position(index) != 0 && may_be_text {
                arguments |=
                    if parameter.variadic { !(position(index) - 1) } else { position(index) };
            }
        }
        if arguments == 0 {
            return;
        }
        if function.kind == FunctionKind::Extension {
            arguments |= arguments >> 1;
        }
        *self.wrappers.entry(id).or_default() |= arguments;
        if function.kind == FunctionKind::Constructor {
            sinks.push((unit.host, "new".to_owned(), arguments));
        }
        sinks.push((unit.host, unit.key(&function.name).into(), arguments));
    }

    /// Whether the function calls a sink or marks a value.
    pub(crate) fn may_hold_site(&self, id: FunctionRef) -> bool {
        let (summary, sinks) = (self.summary(id), self.sinks.get(&self.units[id.file].host));
        summary.has_marks
            || sinks
                .is_some_and(|sinks| summary.calls.iter().any(|name| sinks.contains_key(&**name)))
    }

    pub(crate) fn is_wrapper(&self, id: FunctionRef) -> bool {
        self.wrappers.contains_key(&id)
    }

    /// The positions of the arguments that the function may pass on to a sink.
    pub(crate) fn passed_on(&self, id: FunctionRef) -> Positions {
        self.wrappers.get(&id).copied().unwrap_or(0)
    }

    /// Whether what is passed to the function is checked where it is called.
    pub(crate) fn is_checked_at_callers(&self, id: FunctionRef) -> bool {
        let (unit, function) = (&self.units[id.file], self.function(id));
        let name = unit.key(&function.name);
        let callers = self.callers.get(&(unit.host, &*name)).copied().unwrap_or(0);
        let own_calls = usize::from(self.summary(id).calls.contains(&*name));
        function.parameters.iter().any(|parameter| parameter.marker.is_some())
            || self.hotspots.iter().any(|(path, _)| unit.key(last_name(path)) == name)
            || self.is_wrapper(id) && callers > own_calls
    }
}
