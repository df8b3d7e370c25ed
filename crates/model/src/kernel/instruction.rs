//! What the machine runs.

use std::sync::Arc;

use lanefill_core_simd::lines::{Carried, Slot};

use super::formulas::LineTest;
use crate::program::{Array, Comparison, LineMap};
use crate::source::SiteLaw;

/// A program, compiled.
pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    /// Each constant, with the index of its shared number.
    pub(super) constants: Vec<(usize, f64)>,
    /// The number of shared numbers.
    pub(super) shared: usize,
    /// The number of lines.
    pub(super) lines: usize,
    /// The length of each array, or 0 if its elements are registers.
    pub(super) arrays: Vec<usize>,
    /// The deepest nesting of blocks.
    pub(super) depth: usize,
    /// Whether paths may leave some block at different times.
    pub(super) diverges: bool,
}

/// A test of two variables.
pub struct LaneTest {
    pub operands: [Slot; 2],
    pub comparison: Comparison,
    pub over_lines: LineTest,
    /// What the comparison gives in the lanes that pass.
    pub wanted: bool,
}

/// A draw of any law.
pub struct LawDraw {
    pub law: Arc<dyn SiteLaw>,
    pub words: Vec<usize>,
    pub parameters: Vec<Slot>,
    pub to: Vec<usize>,
}

/// A way out of a block.
pub struct Leave {
    /// Who leaves. Without it, all running paths do.
    pub test: Option<LaneTest>,
    /// The depth of the block.
    pub depth: usize,
    pub carried: Carried,
    /// Copies for the leaving paths: from where, and to where.
    pub copies: Vec<(Slot, Slot)>,
    /// The instruction to go on with if no path stays: the end of the innermost block.
    pub if_empty: usize,
}

/// One operation for all running paths. A bare number is the index of a line, unless it has another name.
pub enum Instruction {
    /// A formula, which reads as many of the slots as it has arguments.
    Map {
        formula: LineMap,
        from: [Slot; 4],
        to: Slot,
    },
    PathWord {
        to: usize,
    },
    Normal {
        words: usize,
        to: usize,
    },
    Exponential {
        words: usize,
        to: usize,
    },
    Law(Box<LawDraw>),
    Load {
        array: Array,
        index: Slot,
        to: usize,
    },
    LookUp {
        table: usize,
        index: Slot,
        to: Slot,
    },
    Store {
        array: Array,
        index: Slot,
        value: Slot,
    },
    Fill {
        array: Array,
        value: Slot,
    },
    /// Gives up if any path passes the test.
    FailWhere(Box<LaneTest>),
    Step,
    Leave(Box<Leave>),
    /// The end of the block at a depth. `if_empty` is the end of the block around it.
    Join {
        depth: usize,
        if_empty: usize,
    },
    Repeat {
        first_instruction: usize,
    },
}
