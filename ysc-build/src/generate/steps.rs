//! Turns a production into steps on the stacks of values. There is one stack for each type.
//!
//! The last step runs when the production is reduced, and is usually the only one. An earlier step stands before
//! a symbol that needs L-attributes, or after code that uses the state. It leaves the L-attributes of the symbol on
//! top of the stacks, where the symbol's own production takes them as if they were its first values.

use std::collections::HashMap;

use ysc_grammar::{AlternativeId, Build, Production, RuleKind, Symbol, Term, TokenId, Variable};

use super::code;
use super::functions::{Argument, Function, Program, Value, term_of};
use super::types::Type;

/// The stacks that the steps use. Values of the type `()` have none.
#[derive(Default)]
pub(super) struct Stacks {
    pub types: Vec<Type>,
    by_key: HashMap<String, usize>,
}

impl Stacks {
    /// The name of the field that holds the values of a type.
    pub fn field(&mut self, of: &Type) -> Option<String> {
        if of.is_unit() {
            return None;
        }
        let index = *self.by_key.entry(of.key()).or_insert(self.types.len());
        if index == self.types.len() {
            self.types.push(of.clone());
        }
        Some(format!("s{index}"))
    }
}

/// The variables that a rule is handed, in the order in which they lie on the stacks.
pub(super) fn inherited(program: &Program<'_>, kind: &RuleKind) -> Vec<Variable> {
    let Term::Definition(id) = *code::element(&term_of(kind)) else { return Vec::new() };
    let captures = program.cx.grammar[id].captures.iter().map(|capture| capture.variable);
    captures.chain(code::parameters(program.cx, id)).collect()
}

/// The statements of each step that has any, with the number of symbols that are read before it.
pub(super) struct Steps {
    pub early: Vec<(usize, Vec<String>)>,
    pub last: Vec<String>,
}

pub(super) fn of(program: &Program<'_>, production: &Production, stacks: &mut Stacks) -> Steps {
    let mut walk = Walk {
        program,
        production,
        stacks,
        slots: Vec::new(),
        at: 0,
        locals: 0,
        step: Step::default(),
        early: Vec::new(),
    };
    let kind = &program.cx.grammar[production.rule].kind;
    for variable in inherited(program, kind) {
        let slot = walk.load(program.of_variable(variable));
        walk.slots.push(Slot { variable: Some(variable), ..slot });
    }
    walk.build(&production.build, &term_of(kind));
    let result = walk.slots.pop().expect("a build gives a value");
    let last = walk.finish_step(&[result]);
    Steps { early: walk.early, last }
}

/// A value that has been read and not yet used.
#[derive(Clone)]
struct Slot {
    /// An expression for it, which is evaluated only if the value is needed, and at most once.
    value: String,
    of: Type,
    /// The expression uses only tokens, so it holds in later steps too.
    lasting: bool,
    variable: Option<Variable>,
    /// Its symbols.
    from: usize,
    to: usize,
}

#[derive(Default)]
struct Step {
    /// The variables that it takes from the stacks, lowest first, each with its stack.
    loads: Vec<(String, String)>,
    body: Vec<String>,
    uses_state: bool,
}

struct Walk<'a, 'p> {
    program: &'a Program<'p>,
    production: &'a Production,
    stacks: &'a mut Stacks,
    slots: Vec<Slot>,
    /// The number of symbols read.
    at: usize,
    locals: usize,
    step: Step,
    early: Vec<(usize, Vec<String>)>,
}

impl Walk<'_, '_> {
    fn local(&mut self) -> String {
        self.locals += 1;
        format!("__{}", self.locals)
    }

    fn slot(&self, value: String, of: Type, from: usize) -> Slot {
        Slot { value, of, lasting: false, variable: None, from, to: self.at }
    }

    /// The value that lies on the stacks above those loaded so far.
    fn load(&mut self, of: Type) -> Slot {
        let Some(field) = self.stacks.field(&of) else {
            return Slot { lasting: true, ..self.slot("()".into(), of, self.at) };
        };
        let local = self.local();
        self.step.loads.push((local.clone(), field));
        self.slot(local, of, self.at)
    }

    /// Adds one slot, with the value of `build`.
    fn build(&mut self, build: &Build, term: &Term) {
        let (from, base) = (self.at, self.slots.len());
        let inner = match term {
            Term::Optional(inner) | Term::List { element: inner, .. } => inner,
            other => other,
        };
        let value = match build {
            Build::Symbol => return self.symbol(None),
            Build::Keyword(token) => return self.symbol(Some(*token)),
            Build::Alternative(id, items) => return self.alternative(*id, items),
            Build::None => "__rt::None".into(),
            Build::EmptyList => "__rt::Vec::new()".into(),
            Build::Some(value) => {
                self.build(value, inner);
                format!("__rt::Some({})", self.slots[base].value)
            }
            Build::Push(list, element) => {
                self.build(list, term);
                self.build(element, inner);
                format!("__rt::push({}, {})", self.slots[base].value, self.slots[base + 1].value)
            }
        };
        self.replace(base, value, self.program.of_term(term), from);
    }

    /// Replaces the slots from `base` on by one that is made of them.
    fn replace(&mut self, base: usize, value: String, of: Type, from: usize) {
        let lasting = self.slots.drain(base..).all(|slot| slot.lasting);
        self.slots.push(Slot { lasting, ..self.slot(value, of, from) });
    }

    fn symbol(&mut self, read_as: Option<TokenId>) {
        let (program, from) = (self.program, self.at);
        let slot = match self.production.symbols[from] {
            Symbol::Token(found) => {
                let token = read_as.unwrap_or(found);
                let value = program.tokens.value(program.cx, token, found, from);
                Slot {
                    lasting: true,
                    ..self.slot(value, program.of_term(&Term::Token(token)), from)
                }
            }
            Symbol::Rule(rule) => {
                let kind = &program.cx.grammar[rule].kind;
                self.hand_down(kind);
                self.load(program.of_rule(kind))
            }
        };
        self.at += 1;
        self.slots.push(Slot { to: self.at, ..slot });
    }

    /// Ends the step here, if the rule that comes next depends on it.
    fn hand_down(&mut self, kind: &RuleKind) {
        let variables = inherited(self.program, kind);
        if variables.is_empty() && !self.step.uses_state {
            return;
        }
        let parameters = match *kind {
            RuleKind::Definition(id) => self.program.cx.grammar[id].parameters.len(),
            _ => 0,
        };
        let given = self.slots.split_off(self.slots.len() - parameters);
        let mut handed = Vec::new();
        for &variable in &variables[..variables.len() - parameters] {
            let (index, local) = (self.bind(variable), self.local());
            self.step
                .body
                .push(format!("let {local} = __rt::Clone::clone(&{});", self.slots[index].value));
            handed.push(Slot { value: local, ..self.slots[index].clone() });
        }
        let kept = self.slots.iter().filter(|slot| !slot.lasting).cloned();
        let stored: Vec<Slot> = kept.chain(handed).chain(given).collect();
        let statements = self.finish_step(&stored);
        self.early.push((self.at, statements));
        for index in 0..self.slots.len() {
            if !self.slots[index].lasting {
                self.slots[index].value = self.load(self.slots[index].of.clone()).value;
            }
        }
    }

    fn finish_step(&mut self, stored: &[Slot]) -> Vec<String> {
        let Step { loads, body, .. } = std::mem::take(&mut self.step);
        let store = |slot: &Slot| Some((slot.value.clone(), self.stacks.field(&slot.of)?));
        let stores: Vec<(String, String)> = stored.iter().filter_map(store).collect();
        if body.is_empty() && loads == stores {
            return Vec::new();
        }
        let pops =
            loads.iter().rev().map(|(local, field)| format!("let {local} = self.{field}.pop();"));
        let pushes = stores.iter().map(|(value, field)| format!("self.{field}.push({value});"));
        pops.chain(body).chain(pushes).collect()
    }

    fn alternative(&mut self, id: AlternativeId, items: &[Build]) {
        let (program, from, base) = (self.program, self.at, self.slots.len());
        let (alternative, functions) = (&program.cx.grammar[id], &program.alternatives[id.index()]);
        for (at, (item, build)) in alternative.items.iter().zip(items).enumerate() {
            if let (Some(function), Term::Definition(callee)) =
                (&functions.arguments[at], &item.term)
            {
                let tuple = self.call(function, from);
                for (index, variable) in code::parameters(program.cx, *callee).enumerate() {
                    let slot = self.slot(
                        format!("{tuple}.{index}"),
                        program.of_variable(variable),
                        self.at,
                    );
                    self.slots.push(Slot { variable: Some(variable), ..slot });
                }
            }
            self.build(build, &item.term);
            // An inline rule has left its L-attributes under its value.
            self.slots.drain(base + at..self.slots.len() - 1);
            self.slots[base + at].variable = Some(Variable::Item(id, at));
            if let Some(function) = &functions.predicates[at] {
                let holds = self.call(function, from);
                self.step.body.push(format!(
                    "if !{holds} {{ return __rt::Err(__s.rejected({from}, {})); }}",
                    self.at
                ));
            }
        }
        let of = program.of_term(&Term::Definition(alternative.definition));
        match &functions.value {
            Value::Call(function) => {
                let value = self.call(function, from);
                self.slots.truncate(base);
                self.slots.push(self.slot(value, of, from));
            }
            Value::Items(items) => {
                let values: Vec<&str> =
                    items.iter().map(|at| &*self.slots[base + at].value).collect();
                let value = if let [only] = values[..] {
                    only.into()
                } else {
                    format!("({})", values.join(", "))
                };
                self.replace(base, value, of, from);
            }
        }
    }

    fn find(&self, variable: Variable) -> usize {
        let index = self.slots.iter().rposition(|slot| slot.variable == Some(variable));
        index.expect("a variable is bound before it is used, or is handed down")
    }

    /// Evaluates a variable that is used more than once.
    fn bind(&mut self, variable: Variable) -> usize {
        let (index, local) = (self.find(variable), self.local());
        let slot = &mut self.slots[index];
        let value = std::mem::replace(&mut slot.value, local.clone());
        slot.lasting = false;
        // `None` and an empty list do not tell their type.
        self.step.body.push(match self.stacks.field(&slot.of) {
            Some(field) => format!("let {local} = self.{field}.typed({value});"),
            None => format!("let {local} = ();"),
        });
        index
    }

    /// Calls a function of the alternative that starts at the symbol `from`. Returns the name of its result.
    fn call(&mut self, function: &Function, from: usize) -> String {
        let (mut arguments, mut returned) = (Vec::new(), String::new());
        for argument in &function.arguments {
            arguments.push(match *argument {
                Argument::Moved(variable) => self.slots[self.find(variable)].value.clone(),
                Argument::Lent(variable) => {
                    let (index, local) = (self.find(variable), self.local());
                    returned += &format!(" {local},");
                    self.slots[index].lasting = false;
                    std::mem::replace(&mut self.slots[index].value, local)
                }
                Argument::Cloned(variable) => {
                    let index = self.bind(variable);
                    format!("__rt::Clone::clone(&{})", self.slots[index].value)
                }
                Argument::SpanOf(variable) => {
                    let slot = &self.slots[self.find(variable)];
                    format!("__s.span({}, {})", slot.from, slot.to)
                }
                Argument::Span => format!("__s.span({from}, {})", self.at),
                Argument::Text => format!("__s.text(self.text, {from}, {})", self.at),
                Argument::State => "__state".into(),
            });
        }
        let result = self.local();
        let pattern =
            if function.lends { format!("({result},{returned})") } else { result.clone() };
        let check = if function.fallible {
            self.program.settings.propagate(from, self.at)
        } else {
            String::new()
        };
        self.step.body.push(format!(
            "let {pattern} = {}({}){check};",
            function.name,
            arguments.join(", ")
        ));
        self.step.uses_state |= function.uses_state();
        result
    }
}
