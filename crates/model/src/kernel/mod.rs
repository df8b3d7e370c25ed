//! Running a program over many paths at once, an instruction at a time, with the reference's bits.
//!
//! A program becomes [`Code`] in these steps:
//!
//! 1. `flatten` turns its statements into a list of `action`s. It has `translate` for the simple statements, and
//!    `speculate` for the branches that are cheaper to run on both sides.
//! 2. `liveness` finds which registers will be read, and drops the actions that nothing needs.
//! 3. `peephole` removes copies, and joins two operations into one.
//! 4. `varying` finds which registers differ by path. Only those need a line.
//! 5. `slots` gives each register a place, which others have before and after it.
//! 6. `assemble` writes the `instruction`s, which a [`Machine`] runs.

mod action;
mod arrays;
mod assemble;
mod flatten;
mod formulas;
mod instruction;
mod liveness;
mod machine;
mod peephole;
mod slots;
mod speculate;
#[cfg(test)]
mod tests;
mod translate;
mod varying;

pub use instruction::Code;
pub use machine::{Machine, Outcome};

use crate::program::Program;

/// The code of a program.
pub fn compile(program: &Program) -> Code {
    // A branch that all paths take alike is best left a branch. A first pass, which leaves every one, finds those.
    let mut plain = flatten::flatten(program, None);
    let live = liveness::prune(&mut plain);
    let mut list = flatten::flatten(program, Some(&varying::find(&plain, &live).registers));

    liveness::prune(&mut list);
    peephole::write_in_place(&mut list);
    peephole::read_through_copies(&mut list);
    let live = liveness::prune(&mut list);
    let varying = varying::find(&list, &live);
    peephole::chain(&mut list, &varying.registers);
    assemble::assemble(program, &list, &live, &varying)
}
