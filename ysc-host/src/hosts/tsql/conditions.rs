//! Lowers conditions, which are true, false or unknown, to tests for one of the first two.

use ysc_runtime::Node;

use super::Batch;
use super::expressions::call;
use super::tree::{child, core, outermost, parts, rule};
use crate::ir::{Expr, ExprId, Op, Span};
use crate::lower::{Literal, Lowering};

/// Whether a comparison has the outcome `wanted`. With null it has neither.
pub(super) fn comparison(
    cx: &mut Lowering<'_>,
    at: Span,
    operator: &str,
    [left, mut right]: [ExprId; 2],
    mut wanted: bool,
) -> ExprId {
    let (name, negated) = match operator {
        "=" => ("equal", false),
        "<>" | "!=" => ("equal", true),
        "<" => ("less", false),
        ">=" | "!<" => ("less", true),
        ">" => ("greater", false),
        _ => ("greater", true),
    };
    // A bit that is not 0 is 1.
    if let ("equal", Expr::Variable(variable), Expr::Integer(1)) =
        (name, cx.expr(left), cx.expr(right))
        && cx.variable(*variable).ty.as_ref().is_some_and(|ty| &*ty.name == "bit")
    {
        (right, wanted) = (cx.add(at, Expr::Integer(0)), !wanted);
    }
    let name = format!("is_{}{name}", if wanted == negated { "not_" } else { "" });
    cx.add(at, call(&name, vec![left.into(), right.into()]))
}

fn negated_unless(cx: &mut Lowering<'_>, at: Span, test: ExprId, wanted: bool) -> ExprId {
    if wanted { test } else { cx.op(at, Op::Not, [test]) }
}

/// `a AND b` if `all`, and otherwise `a OR b`.
fn connected(cx: &mut Lowering<'_>, at: Span, [a, b]: [ExprId; 2], all: bool) -> ExprId {
    cx.add(at, if all { Expr::And(a, b) } else { Expr::Or(a, b) })
}

impl Batch {
    /// Whether the condition has the outcome `wanted`.
    pub fn condition(&mut self, cx: &mut Lowering<'_>, node: Node<'_>, wanted: bool) -> ExprId {
        let node = core(node, &[]);
        let at = self.at(node);
        cx.guarded(at, |cx| {
            self.test(cx, node, wanted).unwrap_or_else(|| {
                let unknown = self.unknown(cx, node);
                negated_unless(cx, at, unknown, wanted)
            })
        })
    }

    fn test(&mut self, cx: &mut Lowering<'_>, node: Node<'_>, wanted: bool) -> Option<ExprId> {
        let (at, parts) = (self.at(node), parts(node));
        let has_not = |operator: Node<'_>| operator.children().count() > 1;
        Some(match (rule(node), &parts[..]) {
            (name @ ("condition" | "conjunction"), &[a, b]) => {
                let tests = [a, b].map(|part| self.condition(cx, part, wanted));
                connected(cx, at, tests, (name == "conjunction") == wanted)
            }
            (name @ ("negation" | "predicate"), &[inner]) => {
                let test = self.condition(cx, inner, (name == "predicate") == wanted);
                cx.add(at, Expr::Block(vec![test]))
            }
            ("comparison", &[a, operator, b]) => {
                let operator = operator.text().replace(char::is_whitespace, "");
                let operands = [a, b].map(|operand| self.expression(cx, operand));
                comparison(cx, at, &operator, operands, wanted)
            }
            ("null_test", &[value, operator]) => {
                let operands = [self.expression(cx, value), cx.add(at, Expr::Null)];
                let test = cx.op(at, Op::Equal, operands);
                negated_unless(cx, at, test, wanted != has_not(operator))
            }
            ("between_test", &[value, operator, low, high]) if self.is_simple(value) => {
                let wanted = wanted != has_not(operator);
                let tests = [(">=", low), ("<=", high)].map(|(operator, bound)| {
                    let operands = [value, bound].map(|operand| self.expression(cx, operand));
                    comparison(cx, at, operator, operands, wanted)
                });
                connected(cx, at, tests, wanted)
            }
            ("in_test", &[value, operator, list]) if self.is_simple(value) => {
                let wanted = wanted != has_not(operator);
                let mut whole = None;
                for element in outermost(child(list, "bracketed_list")?, &["expression"]) {
                    let operands = [value, element].map(|operand| self.expression(cx, operand));
                    let test = comparison(cx, at, "=", operands, wanted);
                    whole = Some(whole.map_or(test, |it| connected(cx, at, [it, test], !wanted)));
                }
                whole?
            }
            ("like_test", &[value, operator, pattern]) => {
                let (op, part) = self.pattern(cx, core(pattern, &[]))?;
                let value = self.expression(cx, value);
                let test = cx.op(at, op, [value, part]);
                negated_unless(cx, at, test, wanted != has_not(operator))
            }
            _ => return None,
        })
    }

    /// Whether an operand is short enough to be lowered several times.
    fn is_simple(&self, operand: Node<'_>) -> bool {
        let text = operand.text();
        !self.is_repeated && text.len() <= 80 && text.matches('(').count() <= 2
            || core(operand, &[]).token().is_some()
    }

    /// The test that a pattern of `LIKE` amounts to, if it has wildcards at its ends only.
    fn pattern(&self, cx: &mut Lowering<'_>, token: Node<'_>) -> Option<(Op, ExprId)> {
        let written = Some(token).filter(|&token| rule(token) == "STRING")?.text();
        let pattern = written.split_once('\'')?.1.strip_suffix('\'')?;
        let part =
            Some(pattern.trim_matches('%')).filter(|it| !it.contains(['%', '_', '[', '\'']))?;
        let op = match (pattern.starts_with('%'), pattern.ends_with('%')) {
            (true, true) => Op::Contains,
            (true, false) => Op::EndsWith,
            (false, true) => Op::StartsWith,
            (false, false) => Op::Equal,
        };
        let mut literal = Literal::default();
        literal.push(part, self.at(token));
        Some((op, self.add(cx, token, literal.finish())))
    }
}
