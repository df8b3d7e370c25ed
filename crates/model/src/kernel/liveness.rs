//! Which registers are *live*: those that a path may read before it writes them again.

use fixedbitset::FixedBitSet;

use super::action::{Action, ActionList, Verb, register_of};

/// The live registers where paths meet.
pub struct Liveness {
    /// Those at the end of each block, and at the start of each loop.
    pub at_label: Vec<FixedBitSet>,
    /// Those at the start. Such a register is read only by the side of a branch that a path does not keep.
    pub at_start: FixedBitSet,
}

impl Liveness {
    /// What the paths that take a [`Verb::Leave`] to a block need to have.
    pub fn of_leaving(&self, leave: &Action, block: usize) -> FixedBitSet {
        let mut live = self.at_label[block].clone();
        leave.writes.iter().for_each(|to| live.remove(to.0));
        let copies = leave.tested_and_copied().1.iter().zip(&leave.writes);
        let needed = copies.filter(|(_, to)| self.at_label[block].contains(to.0));
        live.extend(needed.filter_map(|(from, _)| register_of(from)));
        live
    }

    /// Turns the registers that are live after an action into those before it. Returns whether the action is needed.
    pub fn step_back(&self, action: &Action, live: &mut FixedBitSet) -> bool {
        match action.verb {
            Verb::Repeat(label) => live.clone_from(&self.at_label[label]),
            Verb::Leave(block, None) => *live = self.of_leaving(action, block),
            Verb::Leave(block, Some(_)) => {
                live.union_with(&self.of_leaving(action, block));
                live.extend(action.tested_and_copied().0.iter().filter_map(register_of));
            }
            _ if action.is_pure() && !live.contains(action.writes[0].0) => return false,
            _ => {
                action.writes.iter().for_each(|to| live.remove(to.0));
                live.extend(action.read_registers());
            }
        }
        true
    }
}

/// Finds the live registers, and drops every action and copy that no result or check depends on.
pub fn prune(list: &mut ActionList) -> Liveness {
    let none = FixedBitSet::with_capacity(list.registers);
    let mut liveness = Liveness { at_label: vec![none.clone(); list.labels], at_start: none.clone() };
    let mut is_needed = vec![true; list.actions.len()];
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        let mut live = none.clone();
        for (action, is_needed) in list.actions.iter().zip(&mut is_needed).rev() {
            if let Verb::Join(label) | Verb::Top(label) = action.verb {
                has_changed |= matches!(action.verb, Verb::Top(_)) && liveness.at_label[label] != live;
                liveness.at_label[label].clone_from(&live);
            }
            *is_needed = liveness.step_back(action, &mut live);
        }
        liveness.at_start = live;
    }
    let mut is_needed = is_needed.into_iter();
    list.actions.retain(|_| is_needed.next() == Some(true));
    for action in &mut list.actions {
        if let Verb::Leave(block, _) = action.verb {
            drop_dead_copies(action, &liveness.at_label[block]);
        }
    }
    liveness
}

fn drop_dead_copies(leave: &mut Action, live: &FixedBitSet) {
    let tested = leave.tested_and_copied().0.len();
    for index in (0..leave.writes.len()).rev() {
        if !live.contains(leave.writes[index].0) {
            leave.writes.remove(index);
            leave.reads.remove(tested + index);
        }
    }
}
