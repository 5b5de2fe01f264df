//! Lists what each mode can match, in the order in which ties are won: the grammar's literals, the
//! clauses as written, and last a rule that takes any one character as an error.

use ysc_runtime::tables::{LexAction, ModeChange, Outcome};

use crate::limits::{self, Budget, Exceeded};
use crate::spec::{Clause, Effect, Mode};
use crate::{Literal, Numbering, Spec};

/// An index into the list of rules. The lower one wins a tie.
pub(super) type RuleId = u32;

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Literal(&'a Literal),
    Clause(&'a Clause),
    CatchAll,
}

pub(super) struct Rule<'a> {
    pub mode: usize,
    pub source: Source<'a>,
    pub action: LexAction,
    /// It makes a token that the grammar has no use for.
    pub is_unused: bool,
    /// A literal does what it would, so it need not win.
    pub is_replaced: bool,
}

pub(super) fn in_order<'a>(
    spec: &'a Spec,
    literals: &'a [Literal],
    numbering: &[Numbering],
) -> Result<Vec<Rule<'a>>, Exceeded> {
    // 'Go' in one case is the exception to 'go' in any.
    let mut literals: Vec<&Literal> = literals.iter().collect();
    literals.sort_by_key(|literal| literal.lexeme.ignore_case);
    let literal_size = literals.iter().map(|it| it.lexeme.text.chars().count().max(1)).sum();
    let mut expansion = Budget::new(&limits::EXPANSION);

    let mut rules = vec![];
    for (index, mode) in spec.modes.iter().enumerate() {
        let rule_of = |clause| clause_rule(index, clause, numbering);
        let mut clauses: Vec<Rule<'a>> = mode.clauses.iter().map(rule_of).collect();
        if mode.has_literals {
            expansion.spend(literal_size)?;
            rules.extend(literal_rules(index, mode, &literals, &mut clauses));
        }
        rules.append(&mut clauses);
        let action = LexAction { outcome: Outcome::Invalid, mode: ModeChange::Stay };
        rules.push(Rule::new(index, Source::CatchAll, action));
    }
    Ok(rules)
}

impl<'a> Rule<'a> {
    fn new(mode: usize, source: Source<'a>, action: LexAction) -> Rule<'a> {
        Rule { mode, source, action, is_unused: false, is_replaced: false }
    }

    /// The kind of token that it makes.
    pub fn kind(&self) -> Option<u16> {
        match self.action.outcome {
            Outcome::Token { kind, .. } => Some(kind),
            _ => None,
        }
    }
}

fn clause_rule<'a>(mode: usize, clause: &'a Clause, numbering: &[Numbering]) -> Rule<'a> {
    let outcome = match clause.effect {
        Effect::Token { token, tag } => Outcome::Token { kind: numbering[token].kind, tag },
        Effect::Skip => Outcome::Skip,
        Effect::More => Outcome::More,
        Effect::Error | Effect::Literal => Outcome::Invalid,
    };
    let is_unused = matches!(clause.effect, Effect::Token { token, .. } if !numbering[token].used);
    let action = LexAction { outcome, mode: clause.change };
    let is_replaced = clause.effect == Effect::Literal;
    Rule { is_unused, is_replaced, ..Rule::new(mode, Source::Clause(clause), action) }
}

/// A literal takes over the change of mode of the clause that spells it out, and the payload too if
/// both are one token.
fn literal_rules<'a>(
    index: usize,
    mode: &Mode,
    literals: &[&'a Literal],
    clauses: &mut [Rule<'a>],
) -> Vec<Rule<'a>> {
    let own_clauses = mode.clauses_of(literals.iter().map(|literal| &literal.lexeme));
    let rule_of = |(&literal, own): (&&'a Literal, Option<usize>)| {
        let outcome = Outcome::Token { kind: literal.kind, tag: 0 };
        let mut action = LexAction { outcome, mode: ModeChange::Stay };
        if let Some(own) = own.map(|own| &mut clauses[own]) {
            match own.action.outcome {
                Outcome::Token { kind, .. } if kind == literal.kind => {
                    (action, own.is_replaced) = (own.action, true);
                }
                Outcome::Token { .. } => action.mode = own.action.mode,
                Outcome::Skip if own.action.mode != ModeChange::Stay => {
                    (action.mode, own.is_replaced) = (own.action.mode, true);
                }
                _ => {}
            }
        }
        Rule::new(index, Source::Literal(literal), action)
    };
    literals.iter().zip(own_clauses).map(rule_of).collect()
}
