//! Gives FsLex's calls between rules their meaning as changes to a stack of modes.
//!
//! In FsLex a rule is a function, and the parser calls the first one for every token. So a rule that
//! is called returns when it makes a token, whereas a mode that is pushed or entered stays until it
//! is left. Afterwards no action has a call: each says what it makes and how the mode changes.

use ysc_runtime::tables::ModeChange;
use ysc_source::Diagnostic;

use crate::action::{self, Action, Depth, Makes, Moves};
use crate::problems::{Problems, quoted};
use crate::syntax::Name;

/// The mode in which lexing begins.
pub(crate) const FIRST: u16 = 0;

/// A clause, as far as modes are concerned.
pub(crate) struct Step {
    pub mode: u16,
    pub action: Action,
    /// Its pattern is one fixed text, or `eof`.
    pub is_fixed: bool,
    pub is_eof: bool,
    /// Set by [`settle`] if the action makes its token only at the outermost of nested levels: whether
    /// the text of the inner levels is part of that token.
    pub inner_text_is_kept: Option<bool>,
}

/// How a mode is used.
#[derive(Clone, Copy, Default)]
struct Usage {
    /// `push` or `enter` names it, or it is the first.
    stays: bool,
    /// It is called so that its token goes to the parser.
    token_wanted: bool,
    /// It is called only to pass over text.
    token_dropped: bool,
    /// Its tokens are made at a fixed closing text, as a string is, so they begin at the call.
    collects: bool,
    /// It counts nested brackets, starting from this number.
    outermost: Option<u32>,
}

/// The change of mode for each step. Also corrects what the steps make.
pub(crate) fn settle(
    steps: &mut [Step],
    names: &[Name],
    problems: &mut Problems,
) -> Vec<ModeChange> {
    pass_counters_as_arguments(steps, names.len(), problems);
    let usages = usages(steps, names.len());
    let settle_one = |step: &mut Step| {
        check_call(step, &usages, names, problems);
        settle_step(step, &usages, names, problems)
    };
    steps.iter_mut().map(settle_one).collect()
}

/// The modes that the `edges` lead to from the `seeds`, and the seeds themselves.
pub(crate) fn reach(
    mode_count: usize,
    seeds: impl IntoIterator<Item = u16>,
    edges: impl IntoIterator<Item = (u16, u16)>,
) -> Vec<bool> {
    let mut targets = vec![vec![]; mode_count];
    for (from, to) in edges {
        targets[usize::from(from)].push(to);
    }
    let mut reached = vec![false; mode_count];
    let mut pending: Vec<u16> = seeds.into_iter().collect();
    while let Some(mode) = pending.pop() {
        if !std::mem::replace(&mut reached[usize::from(mode)], true) {
            pending.extend(&targets[usize::from(mode)]);
        }
    }
    reached
}

/// Afterwards it makes no difference whether a rule counts its depth in a variable or an argument.
fn pass_counters_as_arguments(steps: &mut [Step], mode_count: usize, problems: &mut Problems) {
    let mut counters = vec![None; mode_count];
    for Step { mode, action, .. } in steps.iter_mut() {
        if let Moves::Unnest(_) = action.moves {
            counters[usize::from(*mode)] = action.updates.pop().map(|update| update.variable);
        }
    }
    for Step { mode, action, .. } in steps {
        for update in action.updates.drain(..) {
            match &mut action.moves {
                Moves::Call(called, depth @ Depth::Unchanged)
                | Moves::TailCall(called, depth @ Depth::Unchanged)
                    if counters[usize::from(*called)].as_ref() == Some(&update.variable) =>
                {
                    // Outside its rule the variable is zero.
                    let enters = update.depth == Depth::Grows && called != mode;
                    *depth = if enters { Depth::Starts(1) } else { update.depth };
                }
                _ => action::warn_not_run(update.span, problems),
            }
        }
    }
}

fn usages(steps: &[Step], mode_count: usize) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); mode_count];
    usages[usize::from(FIRST)].stays = true;
    let (mut called, mut tail_calls) = (vec![], vec![]);
    for step in steps {
        match step.action.moves {
            Moves::Explicit(ModeChange::Push(mode) | ModeChange::Enter(mode)) => {
                usages[usize::from(mode)].stays = true;
            }
            Moves::Call(mode, _) => called.push(mode),
            Moves::TailCall(mode, _) => tail_calls.push((step.mode, mode)),
            Moves::Unnest(depth) => usages[usize::from(step.mode)].outermost = Some(depth),
            _ => {}
        }
    }
    let stays = |mode: u16| usages[usize::from(mode)].stays;
    tail_calls.retain(|&(_, to)| !stays(to));
    let staying = (0..mode_count as u16).filter(|&mode| stays(mode));
    let wanted = reach(mode_count, staying, tail_calls.iter().copied());
    let dropped = reach(mode_count, called, tail_calls.iter().copied());

    // A mode makes a token if it, or a mode that it hands over to, has such an action.
    let makes_tokens = |at_fixed_text: bool| {
        let makers = steps.iter().filter(|step| {
            let is_token = matches!(step.action.makes, Makes::Token { .. });
            is_token && step.is_fixed == at_fixed_text && !stays(step.mode)
        });
        let callers = tail_calls.iter().map(|&(from, to)| (to, from));
        reach(mode_count, makers.map(|step| step.mode), callers)
    };
    let (at_fixed_text, at_other_text) = (makes_tokens(true), makes_tokens(false));
    for (mode, usage) in usages.iter_mut().enumerate().filter(|(_, usage)| !usage.stays) {
        usage.token_wanted = wanted[mode];
        usage.token_dropped = dropped[mode];
        usage.collects = wanted[mode] && at_fixed_text[mode] && !at_other_text[mode];
    }
    usages
}

/// A depth that is counted can become the stack of modes only if it starts where it ends.
fn check_call(step: &Step, usages: &[Usage], names: &[Name], problems: &mut Problems) {
    let (Moves::Call(called, depth) | Moves::TailCall(called, depth)) = step.action.moves else {
        return;
    };
    let Some(outermost) = usages[usize::from(called)].outermost else { return };
    let is_inside = called == step.mode && matches!(depth, Depth::Unchanged | Depth::Grows);
    if !is_inside && (called == step.mode || depth != Depth::Starts(outermost)) {
        let name = quoted(&names[usize::from(called)].text);
        let message = format!("the depth that {name} counts must start at {outermost}");
        let advice = "or count no depth, and nest with `push` and `pop`";
        problems.report(Diagnostic::error(message, step.action.span).with_note(advice));
    }
}

fn settle_step(
    step: &mut Step,
    usages: &[Usage],
    names: &[Name],
    problems: &mut Problems,
) -> ModeChange {
    let usage = usages[usize::from(step.mode)];
    let returns_token = !usage.stays && matches!(step.action.makes, Makes::Token { .. });
    let mut refuse = |reason: &str| {
        let message = format!("the rule {} {reason}", quoted(&names[usize::from(step.mode)].text));
        let advice = "say what is meant with `push` and `pop` in place of the calls";
        problems.report(Diagnostic::error(message, step.action.span).with_note(advice));
    };
    match step.action.moves {
        Moves::Explicit(change) => change,
        Moves::Unsaid | Moves::Unnest(_) if returns_token => {
            let unnests = step.action.moves != Moves::Unsaid;
            if usage.token_dropped && usage.token_wanted {
                refuse("is called both for this token and to skip its text");
            } else if usage.outermost.is_some() && !unnests && !step.is_eof {
                refuse("counts its depth, so it cannot return this token from any depth");
            } else if usage.token_dropped {
                step.action.makes = Makes::Skip;
            } else if unnests {
                step.inner_text_is_kept = Some(usage.collects);
            }
            ModeChange::Pop
        }
        Moves::Unsaid => ModeChange::Stay,
        Moves::Return if step.mode == FIRST => ModeChange::Stay,
        Moves::Unnest(_) if usage.stays => {
            refuse("counts its depth, so it can only be called");
            ModeChange::Pop
        }
        Moves::Return | Moves::Unnest(_) => ModeChange::Pop,
        Moves::Call(called, _) => {
            if returns_token {
                refuse("cannot both call a rule and return a token");
            }
            ModeChange::Push(called)
        }
        Moves::TailCall(called, depth) => {
            if usages[usize::from(called)].collects {
                step.action.makes = Makes::More;
            }
            if called != step.mode {
                ModeChange::Enter(called)
            } else if depth == Depth::Grows && usage.outermost.is_some() {
                ModeChange::Push(called)
            } else {
                ModeChange::Stay
            }
        }
    }
}
