//! The stack machine that programs are compiled to. Variables start at 0, and any other number is true.

use std::collections::{HashMap, LinkedList};
use std::ops::Range;

/// Gives nothing on overflow or division by zero.
pub type Operator = fn(i64, i64) -> Option<i64>;

pub enum Step {
    Push(i64),
    Load(usize),
    Store(usize),
    /// With the place of the expression.
    Apply(Operator, Range<usize>),
    Print,
    /// Goes so many steps on from the next one.
    Jump(isize),
    JumpUnless(isize),
}

/// The variables of a program, numbered.
#[derive(Default)]
pub struct Names<'input>(HashMap<&'input str, usize>);

impl<'input> Names<'input> {
    pub fn slot(&mut self, name: &'input str) -> usize {
        let next = self.0.len();
        *self.0.entry(name).or_insert(next)
    }
}

/// Steps, which are joined in constant time however the program nests.
#[derive(Default)]
pub struct Code(LinkedList<Step>);

impl Code {
    pub fn and(mut self, step: Step) -> Code {
        self.0.push_back(step);
        self
    }

    pub fn then(mut self, mut next: Code) -> Code {
        self.0.append(&mut next.0);
        self
    }

    fn length(&self) -> isize {
        self.0.len().cast_signed()
    }

    pub fn choose(test: Code, yes: Code, no: Code) -> Code {
        let yes = yes.and(Step::Jump(no.length()));
        test.and(Step::JumpUnless(yes.length())).then(yes).then(no)
    }

    pub fn repeat(test: Code, body: Code) -> Code {
        let once = test.and(Step::JumpUnless(body.length() + 1)).then(body);
        let back = Step::Jump(-once.length() - 1);
        once.and(back)
    }

    /// Fails with the place of an expression that has no value.
    pub fn run(self, names: &Names<'_>) -> Result<(), Range<usize>> {
        let (steps, mut variables) = (Vec::from_iter(self.0), vec![0; names.0.len()]);
        let (mut stack, mut at) = (Vec::new(), 0_usize);
        while let Some(step) = steps.get(at) {
            let mut pop = || stack.pop().expect("an expression leaves a value");
            at += 1;
            match *step {
                Step::Push(number) => stack.push(number),
                Step::Load(slot) => stack.push(variables[slot]),
                Step::Store(slot) => variables[slot] = pop(),
                Step::Apply(operator, ref place) => {
                    let (right, left) = (pop(), pop());
                    stack.push(operator(left, right).ok_or_else(|| place.clone())?);
                }
                Step::Print => println!("{}", pop()),
                Step::JumpUnless(_) if pop() != 0 => {}
                Step::Jump(far) | Step::JumpUnless(far) => at = at.strict_add_signed(far),
            }
        }
        Ok(())
    }
}
