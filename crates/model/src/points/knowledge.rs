//! The numbers that are the same in every path, at one moment of a program.

use std::collections::HashMap;

use crate::program::{Array, Expression, Operand, Program, Register, Test};

/// The value that a number has in every path, or `None` if it may differ.
pub type Common = Option<f64>;

/// What is known of an array.
#[derive(Clone, Default)]
struct Elements {
    /// The elements that were stored one by one.
    stored: HashMap<usize, Common>,
    /// All the others.
    rest: Common,
}

/// What is known of a program's registers and arrays.
pub struct Knowledge<'a> {
    program: &'a Program,
    registers: Vec<Common>,
    arrays: Vec<Elements>,
}

impl<'a> Knowledge<'a> {
    /// That at the start of a path, which is nothing.
    pub fn new(program: &'a Program) -> Self {
        let arrays = vec![Elements::default(); program.arrays.len()];
        Self { program, registers: vec![None; program.registers], arrays }
    }

    pub fn set(&mut self, register: Register, value: Common) {
        self.registers[register.0] = value;
    }

    pub fn fill(&mut self, array: Array, value: Common) {
        self.arrays[array.0] = Elements { stored: HashMap::new(), rest: value };
    }

    pub fn store(&mut self, array: Array, index: Common, value: Common) {
        let elements = &mut self.arrays[array.0];
        match index {
            None => self.fill(array, None),
            Some(index) if value.is_none() && elements.rest.is_none() => {
                elements.stored.remove(&(index as usize));
            }
            Some(index) => {
                elements.stored.insert(index as usize, value);
            }
        }
    }

    pub fn number(&self, operand: Operand) -> Common {
        match operand {
            Operand::Constant(value) => Some(value),
            Operand::Register(register) => self.registers[register.0],
        }
    }

    /// Whether a test holds, if all paths agree.
    pub fn holds(&self, test: &Test) -> Option<bool> {
        Some(test.comparison.apply(self.number(test.left)?, self.number(test.right)?) != test.is_negated)
    }

    pub fn evaluate(&self, expression: &Expression) -> Common {
        match *expression {
            Expression::Copy(x) => self.number(x),
            Expression::Unary(function, x) => Some(function.apply(self.number(x)?)),
            Expression::Binary(function, a, b) => Some(function.apply(self.number(a)?, self.number(b)?)),
            Expression::Select(test, yes, no) => self.number(if self.holds(&test)? { yes } else { no }),
            Expression::Load(array, index) => {
                let Elements { stored, rest } = &self.arrays[array.0];
                *stored.get(&(self.number(index)? as usize)).unwrap_or(rest)
            }
            Expression::LookUp(table, index) => {
                self.program.tables[table].get(self.number(index)? as usize).copied()
            }
        }
    }
}
