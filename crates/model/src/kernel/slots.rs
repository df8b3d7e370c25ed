//! A place for each register. Registers take turns in few lines, so that those stay in the cache.

use std::collections::HashMap;

use lanefill_core_simd::lines::Slot;

use super::action::{ActionList, Verb};
use super::liveness::Liveness;
use super::varying::Varying;
use crate::program::Operand;

/// Where everything is kept.
pub struct Slots {
    of_registers: Vec<Slot>,
    /// The shared number of each constant, by its bits.
    pub constants: HashMap<u64, usize>,
    /// The number of shared numbers.
    pub shared: usize,
    /// The number of lines.
    pub lines: usize,
}

/// Places of one kind.
#[derive(Default)]
struct Pool {
    count: usize,
    free: Vec<usize>,
}

impl Pool {
    fn take(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }
}

impl Slots {
    pub fn assign(list: &ActionList, live: &Liveness, varying: &Varying) -> Self {
        let mut events = Vec::new();
        for (register, span) in spans(list, live, varying).into_iter().enumerate() {
            if let Some((first, last)) = span {
                events.extend([(first, false, register), (last, true, register)]);
            }
        }
        events.sort_unstable();

        let mut of_registers = vec![Slot::Shared(0); list.registers];
        let mut shared = Pool::default();
        let mut lines = Pool::default();
        for (_, is_end, register) in events {
            let slot = &mut of_registers[register];
            match *slot {
                Slot::Shared(index) if is_end => shared.free.push(index),
                Slot::Line(index) if is_end => lines.free.push(index),
                _ if varying.registers.contains(register) => *slot = Slot::Line(lines.take()),
                _ => *slot = Slot::Shared(shared.take()),
            }
        }
        Self { of_registers, constants: HashMap::new(), shared: shared.count, lines: lines.count }
    }

    /// The place of a register.
    pub fn of_register(&self, register: usize) -> Slot {
        self.of_registers[register]
    }

    /// The place of an operand. A new constant gets one.
    pub fn of(&mut self, operand: Operand) -> Slot {
        match operand {
            Operand::Register(register) => self.of_registers[register.0],
            Operand::Constant(value) => {
                Slot::Shared(*self.constants.entry(value.to_bits()).or_insert_with(|| {
                    self.shared += 1;
                    self.shared - 1
                }))
            }
        }
    }
}

/// The first and last time at which each register must keep its place. Action `i` reads at time `2i`.
fn spans(list: &ActionList, live: &Liveness, varying: &Varying) -> Vec<Option<(usize, usize)>> {
    let mut spans = vec![None; list.registers];
    let mut cover = |register: usize, time: usize| {
        let (first, last) = spans[register].unwrap_or((time, time));
        spans[register] = Some((time.min(first), time.max(last)));
    };
    live.at_start.ones().for_each(|register| cover(register, 0));
    for (index, action) in list.actions.iter().enumerate() {
        let time = 2 * index;
        // A formula may write over what it has read for the last time.
        let works_in_place = matches!(action.verb, Verb::Copy | Verb::Binary(_) | Verb::Map(..));
        action.read_registers().for_each(|register| cover(register, time));
        action.writes.iter().for_each(|to| cover(to.0, time + usize::from(works_in_place)));
        let label = match action.verb {
            Verb::Top(label) | Verb::Repeat(label) => label,
            Verb::Open(label) | Verb::Join(label) if varying.blocks.contains(label) => label,
            _ => continue,
        };
        live.at_label[label].ones().for_each(|register| cover(register, time));
    }
    spans
}
