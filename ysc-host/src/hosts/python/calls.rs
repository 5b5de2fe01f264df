//! Lowers calls.

use tree_sitter::Node;

use super::{Python, types};
use crate::ir::{Argument, Call, Class, Expr, ExprId, Type};
use crate::lower::tree::children;

/// The built-in functions whose result depends on their arguments alone, and is not modelled.
const PURE: &[&str] = &["isinstance", "issubclass", "hasattr", "callable", "type", "any", "all"];

/// The methods that run a query. One that is handed to a function is taken to be called by it.
const DEFERRED: &[&str] = &["execute", "executemany", "executescript"];

impl Python<'_, '_> {
    pub(super) fn method(
        &mut self,
        at: Node<'_>,
        receiver: ExprId,
        name: &str,
        values: &[ExprId],
    ) -> ExprId {
        let arguments = values.iter().map(|&value| value.into()).collect();
        self.cx.add(at, Expr::Call(Call { receiver: Some(receiver), name: name.into(), arguments }))
    }

    pub(super) fn call(&mut self, node: Node<'_>) -> ExprId {
        let (Some(callee), Some(list)) =
            (node.child_by_field_name("function"), node.child_by_field_name("arguments"))
        else {
            return self.cx.unknown(node);
        };
        let written = if list.kind() == "argument_list" { children(list) } else { vec![list] };
        let name = self.cx.text(callee);
        let is_global = callee.kind() == "identifier" && self.cx.lookup(name).is_none();
        let expr = match (name, &written[..]) {
            ("super", _) if is_global => Expr::Super,
            ("cast" | "typing.cast", &[ty, value]) => match types::annotation(self.cx.text(ty)) {
                Some(ty) => Expr::Cast(self.expression(value), ty),
                None => return self.expression(value),
            },
            _ if is_global && PURE.contains(&name) => Expr::Unknown(self.expressions(&written)),
            _ if is_global && self.state.scope.this == Some(name) => {
                let class = self.cx.current_class().map_or("", |class| &class.name);
                Expr::New(Type::named(class), self.arguments(node, &written))
            }
            _ if is_global => {
                let arguments = self.arguments(node, &written);
                Expr::Call(Call { receiver: None, name: name.into(), arguments })
            }
            _ if callee.kind() == "attribute" => self.method_call(node, callee, &written),
            _ => Expr::Invoke(self.expression(callee), self.arguments(node, &written)),
        };
        self.cx.add(node, expr)
    }

    fn method_call(&mut self, node: Node<'_>, callee: Node<'_>, mut written: &[Node<'_>]) -> Expr {
        let owner = self.field_text(callee, "object");
        let is_base = |class: &Class| class.bases.iter().any(|base| &*base.name == owner);
        let receiver = match written.split_first() {
            // `Base.method(self, …)`.
            Some((&first, rest))
                if self.state.scope.this == Some(self.cx.text(first))
                    && self.cx.current_class().is_some_and(is_base) =>
            {
                written = rest;
                self.cx.add(callee, Expr::Super)
            }
            _ => self.operand(callee, "object"),
        };
        let name = match self.field_text(callee, "attribute") {
            "__init__" => "new",
            name => name,
        };
        let arguments = self.arguments(node, written);
        Expr::Call(Call { receiver: Some(receiver), name: name.into(), arguments })
    }

    fn arguments(&mut self, call: Node<'_>, written: &[Node<'_>]) -> Vec<Argument> {
        let mut arguments = Vec::new();
        let mut is_query = false;
        for &node in written {
            arguments.push(match node.kind() {
                "keyword_argument" => {
                    self.marker(node);
                    let name = Some(self.field_text(node, "name").into());
                    Argument { name, ..self.operand(node, "value").into() }
                }
                "list_splat" | "dictionary_splat" => {
                    Argument { spread: true, ..self.first_operand(node).into() }
                }
                // `to_thread(cursor.execute, query)`.
                _ if is_query => {
                    let arguments = vec![self.expression(node).into()];
                    let deferred = Call { receiver: None, name: "execute-later".into(), arguments };
                    self.cx.add(call, Expr::Call(deferred)).into()
                }
                _ => self.expression(node).into(),
            });
            is_query = DEFERRED.contains(&self.field_text(node, "attribute"));
        }
        arguments
    }
}
