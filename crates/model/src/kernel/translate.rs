//! The actions of the statements that neither branch nor loop.
//!
//! Each site's state becomes a register, and so does each element of a small array whose indices are all constant.

use lanefill_core_simd::lines::{Lines, NextState, SiteStart, SiteUniform, SiteWord};

use super::action::{Action, Relation, Verb};
use super::formulas;
use crate::program::{Array, Draw, Expression, Operand, Program, Register, Statement, Test, Unary, Variate};

/// The longest array that may become registers.
const SMALL_ARRAY: usize = 128;

/// The cost of one of a site's words, in additions.
const WORD_COST: usize = 6;

/// Hands out registers beyond a program's own, and knows what they stand for.
pub struct Translator<'a> {
    program: &'a Program,
    /// The number of registers so far.
    pub registers: usize,
    /// The register of each array's first element, if its elements are registers.
    elements: Vec<Option<usize>>,
}

/// The action that picks one of two numbers by a test.
pub fn select(to: Register, test: Test, yes: Operand, no: Operand) -> Action {
    let (yes, no) = if test.is_negated { (no, yes) } else { (yes, no) };
    Action::set(to, Verb::Map(formulas::select(test.comparison), 2), &[test.left, test.right, yes, no])
}

/// The action that fails a path unless a test holds.
pub fn check(test: Test) -> Action {
    Action::effect(Verb::Check(Relation::of(test)), &[test.left, test.right])
}

/// Crosses out the arrays that some statements index by anything but a constant in range.
fn cross_out_indexed(statements: &[Statement], lengths: &[usize], is_small: &mut [bool]) {
    for statement in statements {
        match statement {
            Statement::Assign(_, Expression::Load(array, index)) | Statement::Store { array, index, .. } => {
                is_small[array.0] &=
                    matches!(*index, Operand::Constant(at) if (at as usize) < lengths[array.0]);
            }
            Statement::If(_, then, otherwise) => {
                cross_out_indexed(then, lengths, is_small);
                cross_out_indexed(otherwise, lengths, is_small);
            }
            Statement::Block(_, body) | Statement::Loop(body) => cross_out_indexed(body, lengths, is_small),
            _ => {}
        }
    }
}

impl<'a> Translator<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut is_small: Vec<bool> = program.arrays.iter().map(|&len| len <= SMALL_ARRAY).collect();
        if let Some(inputs) = program.inputs {
            is_small[inputs.0] = false;
        }
        cross_out_indexed(&program.body, &program.arrays, &mut is_small);
        let mut registers = program.registers + program.sites.len();
        let mut elements = Vec::new();
        for (&len, is_small) in program.arrays.iter().zip(is_small) {
            elements.push(is_small.then_some(registers));
            registers += if is_small { len } else { 0 };
        }
        Self { program, registers, elements }
    }

    /// A register that nothing uses yet.
    pub fn fresh(&mut self) -> Register {
        self.registers += 1;
        Register(self.registers - 1)
    }

    fn state_of(&self, site: usize) -> Register {
        Register(self.program.registers + site)
    }

    fn element(&self, array: Array, index: Operand) -> Option<Register> {
        let Operand::Constant(index) = index else { return None };
        Some(Register(self.elements[array.0]? + index as usize))
    }

    /// Adds the actions that start the sites.
    pub fn start(&mut self, out: &mut Vec<Action>) {
        let word = self.fresh();
        out.push(Action::set(word, Verb::PathWord, &[]));
        for (site, &number) in self.program.sites.iter().enumerate() {
            let reads = [Operand::Register(word), Operand::Constant(SiteStart::offset(number))];
            out.push(Action::set(
                self.state_of(site),
                Verb::Map(Lines::map::<2, SiteStart>, WORD_COST),
                &reads,
            ));
        }
    }

    /// Adds the actions that store the results, if those are in registers.
    pub fn finish(&self, out: &mut Vec<Action>) {
        let Some(first) = self.elements[Array::RESULTS.0] else { return };
        for index in 0..self.program.arrays[Array::RESULTS.0] {
            let reads = [Operand::Constant(index as f64), Operand::Register(Register(first + index))];
            out.push(Action::effect(Verb::Store(Array::RESULTS), &reads));
        }
    }

    /// Adds the actions of a statement. Returns false, and adds none, if it is a branch, a block, a loop or an exit.
    pub fn simple(&mut self, statement: &Statement, out: &mut Vec<Action>) -> bool {
        match *statement {
            Statement::Assign(to, expression) => out.push(self.assignment(to, expression)),
            Statement::Store { array, index, value } => out.push(match self.element(array, index) {
                Some(element) => Action::set(element, Verb::Copy, &[value]),
                None => Action::effect(Verb::Store(array), &[index, value]),
            }),
            Statement::Fill(array, value) => match self.elements[array.0] {
                Some(first) => {
                    let elements = first..first + self.program.arrays[array.0];
                    out.extend(elements.map(|element| Action::set(Register(element), Verb::Copy, &[value])));
                }
                None => out.push(Action::effect(Verb::Fill(array), &[value])),
            },
            Statement::Draw(ref draw) => self.draw(draw, out),
            Statement::Check(test, _) => out.push(check(test)),
            Statement::Returned(_) => {}
            Statement::Step(_) => out.push(Action::effect(Verb::Step, &[])),
            Statement::If(..) | Statement::Block(..) | Statement::Loop(_) | Statement::Exit(_) => {
                return false;
            }
        }
        true
    }

    fn assignment(&self, to: Register, expression: Expression) -> Action {
        match expression {
            Expression::Copy(x) => Action::set(to, Verb::Copy, &[x]),
            Expression::Unary(function, x) => {
                Action::set(to, Verb::Map(function.over_lines(), cost(function)), &[x])
            }
            Expression::Binary(function, a, b) => Action::set(to, Verb::Binary(function), &[a, b]),
            Expression::Select(test, yes, no) => select(to, test, yes, no),
            Expression::Load(array, index) => match self.element(array, index) {
                Some(element) => Action::set(to, Verb::Copy, &[Operand::Register(element)]),
                None => Action::set(to, Verb::Load(array), &[index]),
            },
            Expression::LookUp(table, index) => Action::set(to, Verb::LookUp(table), &[index]),
        }
    }

    fn draw(&mut self, draw: &Draw, out: &mut Vec<Action>) {
        let (verb, words, parameters) = match &draw.variate {
            Variate::Uniform => {
                let uniform = Verb::Map(Lines::map::<1, SiteUniform>, WORD_COST);
                return self.take_word(draw.site, uniform, draw.to[0], out);
            }
            Variate::Normal => (Verb::Normal, 1, &[][..]),
            Variate::Exponential => (Verb::Exponential, 1, &[][..]),
            Variate::Law(law, parameters) => (Verb::Law(law.clone()), law.shape().words, &parameters[..]),
        };
        let mut reads = Vec::new();
        for _ in 0..words {
            let word = self.fresh();
            self.take_word(draw.site, Verb::Map(Lines::map::<1, SiteWord>, WORD_COST), word, out);
            reads.push(Operand::Register(word));
        }
        reads.extend(parameters);
        out.push(Action { verb, reads, writes: draw.to.clone() });
    }

    /// Sets a register to a function of a site's state, and moves the site on by a word.
    fn take_word(&self, site: usize, function: Verb, to: Register, out: &mut Vec<Action>) {
        let state = self.state_of(site);
        out.push(Action::set(to, function, &[Operand::Register(state)]));
        out.push(Action::set(state, Verb::Map(Lines::map::<1, NextState>, 1), &[Operand::Register(state)]));
    }
}

/// Roughly what a function costs, in additions.
fn cost(function: Unary) -> usize {
    match function {
        Unary::Negate | Unary::Abs | Unary::Floor | Unary::Ceil | Unary::Truncate | Unary::Round => 1,
        Unary::Sqrt => 5,
        Unary::Exp | Unary::Ln => 12,
        Unary::Erf | Unary::Erfc | Unary::LnGamma => 60,
        _ => 24,
    }
}
