//! Tells the type of simple Rust code from its form. rustc checks the answer, so a wrong one cannot go unseen.

use syn::spanned::Spanned;
use syn::{BinOp, Expr, Lit, Pat, Stmt, UnOp};

use super::rust::Snippet;
use super::types::Type;

type Variables<'a> = &'a dyn Fn(&str) -> Option<Type>;

/// The type of the code, or with `fallible` that of its `Ok`. With `guess`, what is only likely counts too:
/// that `Op::Add` is an `Op` without generics, or that `a + b` has the type of `a`.
pub(super) fn of_code(
    code: &Snippet<'_>,
    statements: &[Stmt],
    fallible: bool,
    variables: Variables<'_>,
    guess: bool,
) -> Option<Type> {
    Reader { text: code.text, guess }.block(statements, fallible, variables)
}

struct Reader<'a> {
    text: &'a str,
    guess: bool,
}

impl Reader<'_> {
    fn block(&self, statements: &[Stmt], fallible: bool, outer: Variables<'_>) -> Option<Type> {
        let mut locals: Vec<(String, Option<Type>)> = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let variables = |name: &str| match locals.iter().rfind(|(local, _)| local == name) {
                Some((_, known)) => known.clone(),
                None => outer(name),
            };
            match statement {
                Stmt::Local(local) => {
                    let (pattern, known) = match &local.pat {
                        Pat::Type(typed) => (&*typed.pat, self.written(&typed.ty)),
                        other => (
                            other,
                            local.init.as_ref().and_then(|it| self.value(&it.expr, &variables)),
                        ),
                    };
                    match pattern {
                        Pat::Ident(name) => locals.push((name.ident.to_string(), known)),
                        _ if self.guess => {}
                        _ => return None,
                    }
                }
                _ if index + 1 < statements.len() => {}
                Stmt::Expr(last, None) if fallible => return self.success(last, &variables),
                Stmt::Expr(last, None) => return self.value(last, &variables),
                Stmt::Expr(Expr::Return(_), _) => return None,
                Stmt::Macro(last) if last.semi_token.is_none() => {
                    return self.call(&last.mac, &variables);
                }
                _ => {}
            }
        }
        Some(Type::unit())
    }

    /// The type in the `Ok` of a `Result`.
    fn success(&self, expr: &Expr, variables: Variables<'_>) -> Option<Type> {
        match expr {
            Expr::Call(call) if is_named(&call.func, &["Ok"]) => {
                self.value(call.args.first()?, variables)
            }
            Expr::MethodCall(call) if call.method == "parse" => {
                self.written(call.turbofish.as_ref()?.args.first()?)
            }
            Expr::MethodCall(call) if call.method == "map_err" => {
                self.success(&call.receiver, variables)
            }
            Expr::Block(block) => self.block(&block.block.stmts, true, variables),
            Expr::If(choice) => (self.block(&choice.then_branch.stmts, true, variables))
                .or_else(|| self.success(&choice.else_branch.as_ref()?.1, variables)),
            _ => None,
        }
    }

    fn value(&self, expr: &Expr, variables: Variables<'_>) -> Option<Type> {
        let of = |inner: &Expr| self.value(inner, variables);
        let likely = |known: Option<Type>| known.filter(|_| self.guess);
        match expr {
            Expr::Paren(inner) => of(&inner.expr),
            Expr::Block(block) => self.block(&block.block.stmts, false, variables),
            Expr::Tuple(tuple) if tuple.elems.len() != 1 => {
                tuple.elems.iter().map(of).collect::<Option<_>>().map(Type::tuple)
            }
            Expr::Cast(cast) => self.written(&cast.ty),
            Expr::Try(attempt) => self.success(&attempt.expr, variables),
            Expr::Assign(_) | Expr::ForLoop(_) | Expr::While(_) => Some(Type::unit()),
            Expr::If(choice) => match &choice.else_branch {
                None => Some(Type::unit()),
                Some((_, other)) => of(other)
                    .or_else(|| likely(self.block(&choice.then_branch.stmts, false, variables))),
            },
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Macro(call) => self.call(&call.mac, variables),
            Expr::Path(path) => match path.path.get_ident() {
                Some(name) => variables(&name.to_string()),
                None => likely(self.owner(&path.path)),
            },
            Expr::Struct(fields) => {
                likely(self.owner(&fields.path).or_else(|| self.written(&fields.path)))
            }
            Expr::Call(call) => {
                let first = || of(call.args.first()?);
                match &*call.func {
                    path if is_named(path, &["Some"]) => Some(first()?.option()),
                    path if is_named(path, &["Box", "new"]) => {
                        Some(first()?.inside("::std::boxed::Box"))
                    }
                    Expr::Path(path) => likely(self.owner(&path.path)),
                    _ => None,
                }
            }
            Expr::MethodCall(call) => {
                let is_text =
                    || of(&call.receiver).is_some_and(|it| it.key() == Type::lexeme().key());
                match &*call.method.to_string() {
                    "to_string" | "to_lowercase" | "to_uppercase" => Some(string()),
                    "to_owned" | "replace" if is_text() => Some(string()),
                    "trim" | "trim_start" | "trim_end" | "trim_matches" if is_text() => {
                        Some(Type::lexeme())
                    }
                    "len" => Some(Type::new("usize")),
                    "is_some" | "is_none" | "is_empty" => Some(Type::new("bool")),
                    "collect" | "product" | "sum" => {
                        self.written(call.turbofish.as_ref()?.args.first()?)
                    }
                    "clone" => of(&call.receiver),
                    "unwrap" | "expect" => self.success(&call.receiver, variables),
                    _ => None,
                }
            }
            Expr::Reference(reference) => match &*reference.expr {
                Expr::Index(slice) => of(&slice.expr).filter(|it| it.key() == Type::lexeme().key()),
                _ => None,
            },
            Expr::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => likely(of(&unary.expr)),
            Expr::Binary(binary) => match (&binary.op, self.source(&binary.op)?) {
                (_, "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||") => Some(Type::new("bool")),
                (_, operator) if operator.ends_with('=') => Some(Type::unit()),
                (BinOp::Shl(_) | BinOp::Shr(_), _) => likely(of(&binary.left)),
                _ if matches!(*binary.left, Expr::Lit(_)) => likely(of(&binary.right)),
                _ => likely(of(&binary.left)),
            },
            _ => None,
        }
    }

    fn literal(&self, literal: &Lit) -> Option<Type> {
        let name = match literal {
            Lit::Str(_) => return Some(Type::lexeme()),
            Lit::Bool(_) => "bool",
            Lit::Char(_) => "char",
            Lit::Byte(_) => "u8",
            Lit::Int(_) | Lit::Float(_) if !literal.suffix().is_empty() => literal.suffix(),
            Lit::Int(_) if self.guess => "i32",
            Lit::Float(_) if self.guess => "f64",
            _ => return None,
        };
        Some(Type::new(name))
    }

    fn call(&self, call: &syn::Macro, variables: Variables<'_>) -> Option<Type> {
        match &*call.path.get_ident()?.to_string() {
            "format" => Some(string()),
            "println" | "eprintln" | "print" | "eprint" | "assert" | "assert_eq" => {
                Some(Type::unit())
            }
            "vec" => {
                let elements =
                    syn::punctuated::Punctuated::<Expr, syn::Token![,]>::parse_terminated;
                Some(self.value(call.parse_body_with(elements).ok()?.first()?, variables)?.list())
            }
            _ => None,
        }
    }

    /// The `Enum` of `Enum::Variant`.
    fn owner(&self, path: &syn::Path) -> Option<Type> {
        let mut segments = path.segments.iter().rev();
        let (variant, owner) = (segments.next()?, segments.next()?);
        let is_capital =
            |it: &syn::PathSegment| it.ident.to_string().starts_with(char::is_uppercase);
        let text = self.text.get(path.span().byte_range().start..owner.span().byte_range().end)?;
        (is_capital(variant) && is_capital(owner)).then(|| Type::new(text))
    }

    fn source(&self, syntax: &impl Spanned) -> Option<&str> {
        self.text.get(syntax.span().byte_range())
    }

    fn written(&self, syntax: &impl Spanned) -> Option<Type> {
        let text = self.source(syntax)?;
        let has_gap =
            text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "_");
        (!has_gap && !text.contains(['&', '/'])).then(|| Type::new(text))
    }
}

fn string() -> Type {
    Type::new("::std::string::String")
}

fn is_named(expr: &Expr, names: &[&str]) -> bool {
    matches!(expr, Expr::Path(it) if it.path.segments.iter().map(|it| it.ident.to_string()).eq(names.iter().copied()))
}
