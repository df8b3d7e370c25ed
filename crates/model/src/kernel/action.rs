//! A program as a flat list, in which every item says what it reads and writes.

use std::sync::Arc;

use crate::program::{Array, Binary, Comparison, LineMap, Operand, Register, Test};
use crate::source::SiteLaw;

/// A [`Test`] without its operands, which are the first two that its action reads.
#[derive(Clone, Copy)]
pub struct Relation {
    pub comparison: Comparison,
    pub is_negated: bool,
}

impl Relation {
    pub fn of(test: Test) -> Self {
        Self { comparison: test.comparison, is_negated: test.is_negated }
    }
}

/// What an action does. Blocks and loops are numbered together, from 0.
#[derive(Clone)]
pub enum Verb {
    Copy,
    Binary(Binary),
    /// Any other formula, with its cost in additions.
    Map(LineMap, usize),
    /// Writes the paths' words.
    PathWord,
    /// Turns a word into a standard normal.
    Normal,
    /// Turns a word into a standard exponential.
    Exponential,
    /// Reads a draw's words and then its parameters, and writes its values.
    Law(Arc<dyn SiteLaw>),
    /// Reads an index.
    Load(Array),
    /// Reads an index.
    LookUp(usize),
    /// Reads an index and a value.
    Store(Array),
    Fill(Array),
    Check(Relation),
    Step,
    /// The start of a block.
    Open(usize),
    /// The end of a block.
    Join(usize),
    /// The start of a loop.
    Top(usize),
    /// The end of a loop.
    Repeat(usize),
    /// Sends the paths that pass a test, or all, to the end of a block. For those paths alone, it copies what else it
    /// reads to what it writes. No register is on both sides of those copies.
    Leave(usize, Option<Relation>),
}

/// One item of the list.
#[derive(Clone)]
pub struct Action {
    pub verb: Verb,
    pub reads: Vec<Operand>,
    pub writes: Vec<Register>,
}

impl Action {
    /// An action that writes one register.
    pub fn set(to: Register, verb: Verb, reads: &[Operand]) -> Self {
        Self { verb, reads: reads.to_vec(), writes: vec![to] }
    }

    /// An action that writes none.
    pub fn effect(verb: Verb, reads: &[Operand]) -> Self {
        Self { verb, reads: reads.to_vec(), writes: Vec::new() }
    }

    /// The registers that it reads.
    pub fn read_registers(&self) -> impl Iterator<Item = usize> {
        self.reads.iter().filter_map(register_of)
    }

    /// Whether it reads or writes a register.
    pub fn mentions(&self, register: Register) -> bool {
        self.writes.contains(&register) || self.reads.contains(&Operand::Register(register))
    }

    /// Whether all that it does is to write one register.
    pub fn is_pure(&self) -> bool {
        use Verb::{Binary, Copy, Exponential, Load, LookUp, Map, Normal, PathWord};
        matches!(
            self.verb,
            Copy | Binary(_) | Map(..) | PathWord | Normal | Exponential | Load(_) | LookUp(_)
        )
    }

    /// Whether the paths that run after it may differ from those that ran before.
    pub fn is_control(&self) -> bool {
        matches!(self.verb, Verb::Open(_) | Verb::Join(_) | Verb::Top(_) | Verb::Repeat(_) | Verb::Leave(..))
    }

    /// What a [`Verb::Leave`] reads: for its test, and for its copies.
    pub fn tested_and_copied(&self) -> (&[Operand], &[Operand]) {
        self.reads.split_at(self.reads.len() - self.writes.len())
    }
}

/// The index of an operand's register, unless it is a constant.
pub fn register_of(operand: &Operand) -> Option<usize> {
    match operand {
        Operand::Constant(_) => None,
        Operand::Register(register) => Some(register.0),
    }
}

/// A whole program.
pub struct ActionList {
    pub actions: Vec<Action>,
    pub registers: usize,
    /// The number of blocks and loops.
    pub labels: usize,
}
