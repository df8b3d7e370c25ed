//! From actions on registers to instructions on slots.

use fixedbitset::FixedBitSet;
use lanefill_core_simd::lines::{Carried, Slot};

use super::action::{Action, ActionList, Relation, Verb};
use super::formulas;
use super::instruction::{Code, Instruction, LaneTest, LawDraw, Leave};
use super::liveness::Liveness;
use super::slots::Slots;
use super::varying::Varying;
use crate::program::{Array, Program};

/// The code of some actions.
pub fn assemble(program: &Program, list: &ActionList, live: &Liveness, varying: &Varying) -> Code {
    let mut assembler = Assembler {
        slots: Slots::assign(list, live, varying),
        positions: label_positions(list),
        open_blocks: Vec::new(),
        live_after: FixedBitSet::with_capacity(list.registers),
        live,
        varying,
    };
    let mut instructions = Vec::new();
    let mut depth = 0;
    // Backwards, since what is live is found in that direction.
    for action in list.actions.iter().rev() {
        instructions.extend(assembler.instruction(action));
        live.step_back(action, &mut assembler.live_after);
        depth = depth.max(assembler.open_blocks.len());
    }
    instructions.reverse();
    let Slots { constants, shared, lines, .. } = assembler.slots;
    Code {
        instructions,
        constants: constants.into_iter().map(|(bits, index)| (index, f64::from_bits(bits))).collect(),
        shared,
        lines,
        arrays: arrays_in_memory(program, list),
        depth,
        diverges: !varying.blocks.is_clear(),
    }
}

/// The index of the instruction that ends each block, or starts each loop.
fn label_positions(list: &ActionList) -> Vec<usize> {
    let mut positions = vec![0; list.labels];
    let mut position = 0;
    for action in &list.actions {
        if let Verb::Join(label) | Verb::Top(label) = action.verb {
            positions[label] = position;
        }
        position += usize::from(!matches!(action.verb, Verb::Open(_) | Verb::Top(_)));
    }
    positions
}

fn arrays_in_memory(program: &Program, list: &ActionList) -> Vec<usize> {
    let used = list.actions.iter().filter_map(|action| match action.verb {
        Verb::Load(array) | Verb::Store(array) | Verb::Fill(array) => Some(array),
        _ => None,
    });
    let mut lengths = vec![0; program.arrays.len()];
    for array in used.chain(program.inputs).chain([Array::RESULTS]) {
        lengths[array.0] = program.arrays[array.0];
    }
    lengths
}

/// The line of a variable that always differs by path.
fn line(slot: Slot) -> usize {
    match slot {
        Slot::Line(index) => index,
        Slot::Shared(_) => unreachable!("words, draws and elements differ by path"),
    }
}

fn lane_test(relation: Relation, from: &[Slot]) -> LaneTest {
    LaneTest {
        operands: [from[0], from[1]],
        comparison: relation.comparison,
        over_lines: formulas::test(relation.comparison),
        wanted: !relation.is_negated,
    }
}

struct Assembler<'a> {
    slots: Slots,
    positions: Vec<usize>,
    /// The blocks around the action at hand, from the outermost.
    open_blocks: Vec<usize>,
    /// The registers that are live after it.
    live_after: FixedBitSet,
    live: &'a Liveness,
    varying: &'a Varying,
}

impl Assembler<'_> {
    /// The instruction that ends the innermost open block. Outside all blocks, every path runs.
    fn innermost_end(&self) -> usize {
        self.open_blocks.last().map_or(usize::MAX, |&block| self.positions[block])
    }

    fn instruction(&mut self, action: &Action) -> Option<Instruction> {
        let from: Vec<Slot> = action.reads.iter().map(|&operand| self.slots.of(operand)).collect();
        let to: Vec<Slot> = action.writes.iter().map(|register| self.slots.of_register(register.0)).collect();
        let map = |formula| Instruction::Map {
            formula,
            from: std::array::from_fn(|i| from[i % from.len()]),
            to: to[0],
        };
        Some(match action.verb {
            Verb::Copy => map(formulas::COPY),
            Verb::Binary(function) => map(function.over_lines()),
            Verb::Map(formula, _) => map(formula),
            Verb::PathWord => Instruction::PathWord { to: line(to[0]) },
            Verb::Normal => Instruction::Normal { words: line(from[0]), to: line(to[0]) },
            Verb::Exponential => Instruction::Exponential { words: line(from[0]), to: line(to[0]) },
            Verb::Law(ref law) => {
                let (words, parameters) = from.split_at(law.shape().words);
                Instruction::Law(Box::new(LawDraw {
                    law: law.clone(),
                    words: words.iter().copied().map(line).collect(),
                    parameters: parameters.to_vec(),
                    to: to.into_iter().map(line).collect(),
                }))
            }
            Verb::Load(array) => Instruction::Load { array, index: from[0], to: line(to[0]) },
            Verb::LookUp(table) => Instruction::LookUp { table, index: from[0], to: to[0] },
            Verb::Store(array) => Instruction::Store { array, index: from[0], value: from[1] },
            Verb::Fill(array) => Instruction::Fill { array, value: from[0] },
            Verb::Check(relation) => Instruction::FailWhere(Box::new(LaneTest {
                wanted: relation.is_negated,
                ..lane_test(relation, &from)
            })),
            Verb::Step => Instruction::Step,
            Verb::Repeat(label) => Instruction::Repeat { first_instruction: self.positions[label] },
            Verb::Top(_) => return None,
            Verb::Open(_) => {
                self.open_blocks.pop();
                return None;
            }
            Verb::Join(block) => {
                let join =
                    Instruction::Join { depth: self.open_blocks.len(), if_empty: self.innermost_end() };
                self.open_blocks.push(block);
                join
            }
            Verb::Leave(block, relation) => {
                let depth = self.open_blocks.iter().take_while(|&&outer| outer != block).count();
                Instruction::Leave(Box::new(Leave {
                    test: relation.map(|relation| lane_test(relation, &from)),
                    depth,
                    carried: self.carried(action, depth),
                    copies: from[from.len() - to.len()..].iter().copied().zip(to).collect(),
                    if_empty: self.innermost_end(),
                }))
            }
        })
    }

    /// The lines that follow the paths at a way out of the block at a depth.
    fn carried(&self, leave: &Action, depth: usize) -> Carried {
        let leaving = self.live.of_leaving(leave, self.open_blocks[depth]);
        let mut staying = self.live_after.clone();
        staying.difference_with(&leaving);
        let mut passing = leaving.clone();
        for &inner in
            self.open_blocks[depth + 1..].iter().filter(|&&inner| self.varying.blocks.contains(inner))
        {
            passing.union_with(&self.live.at_label[inner]);
        }
        let lines = |registers: &FixedBitSet| {
            let varying = registers.intersection(&self.varying.registers);
            let slots = varying.map(|register| self.slots.of_register(register));
            slots.filter_map(|slot| if let Slot::Line(index) = slot { Some(index) } else { None }).collect()
        };
        Carried { leaving: lines(&leaving), staying: lines(&staying), passing: lines(&passing) }
    }
}
