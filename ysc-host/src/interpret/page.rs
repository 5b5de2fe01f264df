//! What a script writes, with the functions that it calls and the files that it includes.
//!
//! A file that another includes is only a part of a page, and no site by itself.

use super::eval::{popped, pushed};
use super::frames::Role;
use super::sites::Sink;
use super::state::{Slot, State};
use super::value::{At, Value};
use super::{Machine, States};
use crate::HoleReason;
use crate::ir::{ExprId, FunctionId, Op};
use crate::project::FunctionRef;
use crate::text::Node;

impl Machine<'_, '_> {
    pub(super) fn is_writing_page(&self) -> bool {
        self.project.is_page(self.frames[0].function)
    }

    /// Code that is not followed may write anything.
    pub(super) fn write_unknown(&mut self, state: &mut State, at: At) {
        if self.is_writing_page() {
            let hole = Value::Text(self.texts.hole(at.origin, HoleReason::Call));
            self.operate(Op::Echo, &[hole], state, at);
        }
    }

    /// Runs another file for what it writes. Its variables are its own.
    pub(super) fn include(&mut self, path: &str, mut states: States, at: At) -> States {
        let file = self.project.included(self.file(), path).filter(|_| self.is_writing_page());
        let script = file.map(|file| FunctionRef { file, id: FunctionId(0) });
        match script.filter(|&it| !self.is_running(it)) {
            Some(script) if self.has_room_for_frame() && self.can_afford_calls() => {
                let body = self.project.function(script).body;
                let frame = self.new_frame(script, Some(at.spot.1), Role::Silent);
                let ends = self.within(frame, states, |this, all| this.eval_or_null(body, all));
                states = self.merge(popped(ends));
            }
            _ => states.iter_mut().for_each(|state| self.write_unknown(state, at)),
        }
        pushed(states, Value::Null)
    }

    pub(super) fn hit_page(&mut self, root: FunctionRef, body: ExprId, ends: &[State]) {
        let language = self.project.options.echo.as_deref().filter(|_| self.project.is_page(root));
        for (state, language) in ends.iter().zip(language.into_iter().cycle()) {
            let Some(page @ Value::Text(text)) = state.get(Slot::Page) else { continue };
            let has_markup = |&id: &_| matches!(self.texts.node(id), Node::Literal(text, _) if text.contains('<'));
            if self.texts.reachable([text]).iter().any(has_markup) {
                self.hit(Sink::Language(language), page, state, self.at(body));
            }
        }
    }
}
