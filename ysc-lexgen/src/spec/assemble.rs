//! Turns the tree of a spec into a [`Spec`], checking its names, patterns, actions and modes.

use rustc_hash::FxHashMap;
use ysc_runtime::tables::ModeChange;
use ysc_source::{Diagnostic, Span};

use super::{Clause, Effect, Mode, Spec};
use crate::action::{self, Makes, ModeNames};
use crate::limits::{self, Budget};
use crate::modes::{self, FIRST, Step};
use crate::pattern::{Pattern, PatternId, Patterns};
use crate::problems::{Problems, quoted};
use crate::resolve::Resolver;
use crate::syntax::{File, Name, Rule};
use crate::{Lexeme, Payload, Token};

/// The pattern of a clause, if it has no mistake.
struct Matcher {
    pattern: PatternId,
    span: Span,
    only_lexeme: Option<Lexeme>,
    is_eof: bool,
}

/// Gives no spec if an action is missing or unreadable, since then its tokens are not known.
pub(crate) fn assemble(file: File, end: Span, problems: &mut Problems) -> Option<Spec> {
    let mode_names = name_modes(&file.rules, problems)?;
    let (patterns, matchers) = resolve_patterns(&file, problems);
    if file.rules.is_empty() {
        if !file.has_gaps {
            let error = Diagnostic::error("the lexer spec has no rule", end);
            problems.report(error.with_note("write `rule token = parse | pattern { NAME }`"));
        }
        return None;
    }
    let mut steps = read_actions(&file.rules, &matchers, &mode_names, problems)?;
    if file.has_gaps || problems.gave_up() {
        return None;
    }
    let names: Vec<Name> = file.rules.iter().map(|rule| rule.name.clone()).collect();
    let changes = modes::settle(&mut steps, &names, problems);
    warn_of_unreachable_modes(&steps, &changes, &names, problems);

    let continues_token = modes_after_more(&steps, &changes, names.len());
    let mut modes: Vec<Mode> = file.rules.iter().map(empty_mode).collect();
    modes[usize::from(FIRST)].has_literals = true;
    let mut tokens = Tokens::default();
    let mut inner_exits = vec![];
    for ((step, change), matcher) in steps.into_iter().zip(changes).zip(matchers) {
        let mode = usize::from(step.mode);
        let effect = tokens.effect(step.action.makes, matcher.as_ref(), continues_token[mode]);
        if let Some(Matcher { pattern, span, only_lexeme, .. }) = matcher {
            let index = modes[mode].clauses.len();
            inner_exits.extend(step.inner_text_is_kept.map(|is_kept| (mode, index, is_kept)));
            modes[mode].clauses.push(Clause { pattern, span, only_lexeme, effect, change });
        }
    }
    for exits in inner_exits.chunk_by(|a, b| a.0 == b.0) {
        add_inner_mode(&mut modes, exits);
    }
    Some(Spec {
        header: file.header,
        footer: file.footer,
        tokens: tokens.tokens,
        payloads: tokens.payloads,
        patterns,
        modes,
        has_errors: problems.has_errors(),
    })
}

/// Copies a rule that makes a token at its outermost level, for the levels inside, which make none.
/// An exit is a mode, one of its clauses, and whether the text is kept.
fn add_inner_mode(modes: &mut Vec<Mode>, exits: &[(usize, usize, bool)]) {
    let (outer, inner) = (exits[0].0, modes.len());
    for clause in &mut modes[outer].clauses {
        if clause.change == ModeChange::Push(outer as u16) {
            clause.change = ModeChange::Push(inner as u16);
        }
    }
    modes.push(modes[outer].clone());
    for &(_, clause, is_kept) in exits {
        modes[inner].clauses[clause].effect = if is_kept { Effect::More } else { Effect::Skip };
    }
}

fn empty_mode(rule: &Rule) -> Mode {
    let Name { text: name, span } = rule.name.clone();
    Mode { name, span, has_literals: rule.has_literals, clauses: vec![] }
}

fn name_modes<'a>(rules: &'a [Rule], problems: &mut Problems) -> Option<ModeNames<'a>> {
    let mut names = ModeNames::default();
    let mut clauses = Budget::new(&limits::CLAUSES);
    for (index, Rule { name, clauses: own, .. }) in rules.iter().enumerate() {
        let allowed = limits::MODES.check(index + 1).and_then(|()| clauses.spend(own.len()));
        allowed.map_err(|limit| problems.exceeded(limit, name.span)).ok()?;
        let first = usize::from(*names.entry(&name.text).or_insert(index as u16));
        if first != index {
            let message = format!("the lexer rule {} is defined twice", quoted(&name.text));
            let error = Diagnostic::error(message, name.span);
            problems.report(error.with_label(rules[first].name.span, "first defined here"));
        }
    }
    Some(names)
}

/// One entry for each clause, in order.
fn resolve_patterns(file: &File, problems: &mut Problems) -> (Patterns, Vec<Option<Matcher>>) {
    let mut resolver = Resolver::new(&file.definitions, file.has_gaps, problems);
    let written = file.rules.iter().flat_map(|rule| &rule.clauses).map(|clause| &clause.pattern);
    let resolved: Vec<Option<(PatternId, Span)>> = written
        .map(|pattern| Some((resolver.resolve(pattern.as_ref()?)?, pattern.as_ref()?.span)))
        .collect();
    let patterns = resolver.finish();

    let mut expansion = Budget::new(&limits::EXPANSION);
    let mut matcher = |(pattern, span)| {
        let allowed = expansion.spend(patterns.size(pattern));
        allowed.map_err(|limit| problems.exceeded(limit, span)).ok()?;
        let is_eof = matches!(patterns.get(pattern), Pattern::Eof);
        Some(Matcher { pattern, span, only_lexeme: patterns.only_lexeme(pattern), is_eof })
    };
    let matchers = resolved.into_iter().map(|resolved| matcher(resolved?)).collect();
    (patterns, matchers)
}

fn read_actions(
    rules: &[Rule],
    matchers: &[Option<Matcher>],
    mode_names: &ModeNames<'_>,
    problems: &mut Problems,
) -> Option<Vec<Step>> {
    let actions = (0..)
        .zip(rules)
        .flat_map(|(mode, rule)| rule.clauses.iter().map(move |clause| (mode, &clause.action)));
    let read = |((mode, code), matcher): (_, &Option<Matcher>)| {
        let is_fixed = matcher.as_ref().is_some_and(|it| it.is_eof || it.only_lexeme.is_some());
        let action = action::read(code, mode, mode_names, problems).ok()?;
        let is_eof = matcher.as_ref().is_some_and(|matcher| matcher.is_eof);
        Some(Step { mode, action, is_fixed, is_eof, inner_text_is_kept: None })
    };
    // Collected first, so that the actions after a wrong one are checked too.
    let steps: Vec<Option<Step>> = actions.zip(matchers).map(read).collect();
    steps.into_iter().collect()
}

fn target(change: ModeChange) -> Option<u16> {
    match change {
        ModeChange::Push(mode) | ModeChange::Enter(mode) => Some(mode),
        ModeChange::Stay | ModeChange::Pop => None,
    }
}

fn warn_of_unreachable_modes(
    steps: &[Step],
    changes: &[ModeChange],
    names: &[Name],
    problems: &mut Problems,
) {
    let edges = steps.iter().zip(changes).filter_map(|(step, &to)| Some((step.mode, target(to)?)));
    let reached = modes::reach(names.len(), [FIRST], edges);
    for (name, _) in names.iter().zip(reached).filter(|(_, is_reached)| !is_reached) {
        let message = format!("the lexer rule {} is never reached", quoted(&name.text));
        let advice = "lexing begins in the first rule, and gets to others by `push` or `enter`";
        problems.report(Diagnostic::warning(message, name.span).with_note(advice));
    }
}

/// The modes in which a match may continue text that `more` has kept.
fn modes_after_more(steps: &[Step], changes: &[ModeChange], mode_count: usize) -> Vec<bool> {
    let mut after_more = vec![false; mode_count];
    for (step, &change) in steps.iter().zip(changes) {
        match (&step.action.makes, change) {
            (Makes::More, ModeChange::Pop) => return vec![true; mode_count],
            (Makes::More, _) => after_more[usize::from(target(change).unwrap_or(step.mode))] = true,
            _ => {}
        }
    }
    after_more
}

/// The distinct tokens and payloads of the actions so far.
#[derive(Default)]
struct Tokens {
    tokens: Vec<Token>,
    by_name: FxHashMap<String, usize>,
    payloads: Vec<Payload>,
    tags: FxHashMap<(usize, String), u16>,
}

impl Tokens {
    fn effect(&mut self, makes: Makes, matcher: Option<&Matcher>, continues_token: bool) -> Effect {
        let (name, payload) = match makes {
            Makes::Token { name, payload } => (name, payload),
            Makes::Skip => return Effect::Skip,
            Makes::More => return Effect::More,
            Makes::Error => return Effect::Error,
            Makes::Literal => return Effect::Literal,
        };
        let lexeme = matcher.filter(|_| !continues_token).and_then(|it| it.only_lexeme.as_ref());
        let token = self.token(name, lexeme, matcher.is_some_and(|matcher| matcher.is_eof));
        let tag = payload.map_or(0, |code| {
            *self.tags.entry((token, code.text.clone())).or_insert_with(|| {
                let (tag, is_lexeme) =
                    (self.payloads.len() as u16 + 1, action::is_lexeme(&code.text));
                self.payloads.push(Payload { tag, token, code, is_lexeme });
                tag
            })
        });
        Effect::Token { token, tag }
    }

    fn token(&mut self, name: Name, lexeme: Option<&Lexeme>, at_end: bool) -> usize {
        let index = *self.by_name.entry(name.text.clone()).or_insert(self.tokens.len());
        match self.tokens.get_mut(index) {
            Some(token) => {
                token.only_lexeme.take_if(|known| Some(&*known) != lexeme);
                token.only_at_end &= at_end;
            }
            None => self.tokens.push(Token {
                name: name.text,
                span: name.span,
                only_lexeme: lexeme.cloned(),
                only_at_end: at_end,
            }),
        }
        index
    }
}
