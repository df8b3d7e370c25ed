//! Which registers may differ by path, and which blocks paths may leave at different times.

use fixedbitset::FixedBitSet;

use super::action::{ActionList, Verb, register_of};
use super::liveness::Liveness;

/// What differs by path.
#[derive(PartialEq, Clone)]
pub struct Varying {
    /// The registers that need a line.
    pub registers: FixedBitSet,
    /// The blocks at whose end some paths may wait while others run.
    pub blocks: FixedBitSet,
}

/// Finds what differs by path.
pub fn find(list: &ActionList, live: &Liveness) -> Varying {
    let mut varying = Varying {
        registers: FixedBitSet::with_capacity(list.registers),
        blocks: FixedBitSet::with_capacity(list.labels),
    };
    loop {
        let before = varying.clone();
        spread(list, live, &mut varying);
        if varying == before {
            return varying;
        }
    }
}

/// Adds what follows from all that is known to vary, in one pass.
fn spread(list: &ActionList, live: &Liveness, varying: &mut Varying) {
    let mut open_blocks = Vec::new();
    for action in &list.actions {
        let mut differs = action.read_registers().any(|register| varying.registers.contains(register));
        match action.verb {
            Verb::Open(block) => open_blocks.push(block),
            Verb::Join(_) => _ = open_blocks.pop(),
            Verb::Leave(block, _) => {
                let mut tested = action.tested_and_copied().0.iter().filter_map(register_of);
                let mut inner_blocks = open_blocks.iter().rev().take_while(|&&inner| inner != block);
                if tested.any(|register| varying.registers.contains(register))
                    || inner_blocks.any(|&inner| varying.blocks.contains(inner))
                {
                    varying.blocks.insert(block);
                }
            }
            Verb::PathWord | Verb::Load(_) => differs = true,
            Verb::Normal | Verb::Exponential | Verb::Law(_) => {
                // Words need a line even in code that no path reaches, where nothing has started their site.
                let words = if let Verb::Law(law) = &action.verb { law.shape().words } else { 1 };
                varying.registers.extend(action.read_registers().take(words));
                differs = true;
            }
            _ => {}
        }
        for to in &action.writes {
            // Paths that wait at the end of a block must keep the old value.
            let is_awaited =
                |&block: &usize| varying.blocks.contains(block) && live.at_label[block].contains(to.0);
            if differs || open_blocks.iter().any(is_awaited) {
                varying.registers.insert(to.0);
            }
        }
    }
}
