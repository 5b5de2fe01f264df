//! Gives the only reading of a forest, or all of them one at a time.

use super::actions::{ActionsFor, NoActions};
use super::general::Parsed;
use super::input::{Error, Input, Place};
use super::walk::{Choices, Search, Walker, copy};
use super::{ParseErrorKind, ambiguity};

/// Runs the actions on the only reading. If there are two, no action runs but those that predicates need.
///
/// A text that was `repaired` is not the user's, and `ERROR` may well fit it in two ways. Its first reading will do.
pub(super) fn only<I: Input, A: ActionsFor<I>>(
    parsed: Parsed<I>,
    input: &I,
    actions: &mut A,
    state: &mut A::State,
    repaired: bool,
) -> Result<(), Error<I>> {
    let has_choice = parsed.nodes.has_choice();
    let mut walker = Walker::new(parsed);
    let mut choices = Choices::default();
    if has_choice {
        let mut search = Search::default();
        let mut attempt = |choices: &mut Choices| match A::COPY_STATE {
            Some(_) => walker.run(choices, &mut actions.fork(None), &mut copy::<A>(state)),
            None => walker.run(choices, &mut NoActions::default(), &mut ()),
        };
        search.first(&mut attempt)?;
        choices = search.choices.clone();
        if !repaired && search.next(&mut attempt)?.is_some() {
            return Err(ambiguity::explain(&mut walker, input, [choices, search.choices])?);
        }
    }
    walker.run(&mut choices, actions, state)
}

/// The readings that have not been asked for yet.
pub(super) struct Readings<I: Input> {
    walker: Walker<I>,
    search: Search<I::Error, <I::Place as Place>::Location>,
    started: bool,
    ended: bool,
}

impl<I: Input> Readings<I> {
    pub fn new(parsed: Parsed<I>) -> Self {
        Readings {
            walker: Walker::new(parsed),
            search: Search::default(),
            started: false,
            ended: false,
        }
    }

    pub fn next<A: ActionsFor<I>>(
        &mut self,
        model: &A,
        new_state: &mut impl FnMut() -> A::State,
    ) -> Option<Result<A, Error<I>>> {
        if self.ended {
            return None;
        }
        let budget = self.walker.budget;
        let attempt = |choices: &mut Choices| {
            let mut actions = model.fork(None);
            match self.walker.run(choices, &mut actions, &mut new_state()) {
                // Unless predicates choose, an action that fails is the outcome of this reading, and of all that
                // agree with it so far.
                Err(error) if A::COPY_STATE.is_none() && error.kind() == ParseErrorKind::Action => {
                    Ok(Err(error))
                }
                outcome => outcome.map(|()| Ok(actions)),
            }
        };
        let found = match std::mem::replace(&mut self.started, true) {
            false => self.search.first(attempt).map(Some),
            true => self.search.next(attempt),
        };
        self.walker.budget = budget;
        self.ended = !matches!(found, Ok(Some(_)));
        found.unwrap_or_else(|error| Some(Err(error)))
    }
}
