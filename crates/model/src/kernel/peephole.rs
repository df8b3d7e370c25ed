//! Small savings within a stretch of actions that has no branch.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::action::{Action, ActionList, Verb};
use super::formulas;
use crate::program::{Operand, Register};

/// How many actions back a search looks.
const WINDOW: usize = 32;

/// Knows the *temporaries*: the registers that one action writes and one operand reads.
struct Temporaries(Vec<bool>);

impl Temporaries {
    fn of(list: &ActionList) -> Self {
        let mut reads = vec![0_usize; list.registers];
        let mut writes = vec![0_usize; list.registers];
        for action in &list.actions {
            action.read_registers().for_each(|register| reads[register] += 1);
            action.writes.iter().for_each(|register| writes[register.0] += 1);
        }
        Self(reads.iter().zip(&writes).map(|counts| counts == (&1, &1)).collect())
    }

    /// The index of the action that writes an operand, if it is a temporary from the last stretch of `earlier`.
    fn writer(&self, operand: Operand, earlier: &[Action]) -> Option<usize> {
        let Operand::Register(register) = operand else { return None };
        last_stretch(earlier).rev().find(|&index| self.0[register.0] && earlier[index].writes == [register])
    }
}

/// The indices of the last few actions, back to a branch.
fn last_stretch(actions: &[Action]) -> Range<usize> {
    let len = actions.iter().rev().take(WINDOW).take_while(|action| !action.is_control()).count();
    actions.len() - len..actions.len()
}

/// Whether some actions write what an action reads.
fn disturb(actions: &[Action], reader: &Action) -> bool {
    let mut written = actions.iter().flat_map(|action| &action.writes);
    written.any(|&register| reader.reads.contains(&Operand::Register(register)))
}

/// Makes an action whose result is only copied write where the copy goes.
pub fn write_in_place(list: &mut ActionList) {
    let temporaries = Temporaries::of(list);
    let mut out: Vec<Action> = Vec::new();
    for action in list.actions.drain(..) {
        if let Verb::Copy = action.verb
            && let Some(writer) = temporaries.writer(action.reads[0], &out)
            && !out[writer + 1..].iter().any(|between| between.mentions(action.writes[0]))
        {
            out[writer].writes = action.writes;
        } else {
            out.push(action);
        }
    }
    list.actions = out;
}

/// Makes actions read the original of a copy, so that the copy may no longer be needed.
pub fn read_through_copies(list: &mut ActionList) {
    for index in 0..list.actions.len() {
        let (earlier, later) = list.actions.split_at_mut(index);
        let action = &mut later[0];
        // The copies of a way out must not read what they write.
        let is_leave = matches!(action.verb, Verb::Leave(..));
        for operand in &mut action.reads {
            if let Operand::Register(register) = *operand
                && let Some(original) = original_of(register, earlier)
                && !(is_leave && action.writes.iter().any(|&to| Operand::Register(to) == original))
            {
                *operand = original;
            }
        }
    }
}

fn original_of(register: Register, earlier: &[Action]) -> Option<Operand> {
    let writer = last_stretch(earlier).rev().find(|&index| earlier[index].writes.contains(&register))?;
    let copy = &earlier[writer];
    (matches!(copy.verb, Verb::Copy) && !disturb(&earlier[writer + 1..], copy)).then(|| copy.reads[0])
}

/// Joins pairs of operations on lines, which saves a store and a load.
pub fn chain(list: &mut ActionList, varying: &FixedBitSet) {
    let temporaries = Temporaries::of(list);
    let mut out: Vec<Action> = Vec::new();
    for action in list.actions.drain(..) {
        let joined = |side: usize| {
            let Verb::Binary(outer) = action.verb else { return None };
            let writer = temporaries.writer(action.reads[side], &out)?;
            let first = &out[writer];
            let Verb::Binary(inner) = first.verb else { return None };
            let formula = formulas::chain(inner, outer, side == 0)?;
            let reads = [first.reads[0], first.reads[1], action.reads[1 - side]];
            let may_wait = varying.contains(first.writes[0].0) && !disturb(&out[writer..], first);
            may_wait.then(|| (writer, Action::set(action.writes[0], Verb::Map(formula, 2), &reads)))
        };
        match joined(0).or_else(|| joined(1)) {
            Some((writer, both)) => {
                out.remove(writer);
                out.push(both);
            }
            None => out.push(action),
        }
    }
    list.actions = out;
}
