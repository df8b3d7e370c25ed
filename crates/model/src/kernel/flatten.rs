//! From nested statements to a list of actions, in which paths only ever leave blocks and repeat loops.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use super::action::{Action, ActionList, Relation, Verb, register_of};
use super::speculate::{Speculation, end_by_leaving};
use super::translate::Translator;
use crate::program::{Label, Program, Statement, Test};

/// The actions of a program. A cheap branch runs both its sides if it tests one of the `varying` registers.
pub fn flatten(program: &Program, varying: Option<&FixedBitSet>) -> ActionList {
    let translator = Translator::new(program);
    let mut flattener =
        Flattener { translator, varying, out: Vec::new(), blocks: HashMap::new(), is_left: Vec::new() };
    flattener.translator.start(&mut flattener.out);
    flattener.statements(&program.body, None);
    let Flattener { translator, out: mut actions, is_left, .. } = flattener;
    translator.finish(&mut actions);
    actions.retain(|action| !matches!(action.verb, Verb::Open(block) | Verb::Join(block) if !is_left[block]));
    ActionList { actions, registers: translator.registers, labels: is_left.len() }
}

struct Flattener<'a> {
    translator: Translator<'a>,
    varying: Option<&'a FixedBitSet>,
    out: Vec<Action>,
    /// The number of each of the program's blocks.
    blocks: HashMap<Label, usize>,
    /// For each block and loop, whether some action leaves it.
    is_left: Vec<bool>,
}

impl Flattener<'_> {
    fn new_label(&mut self) -> usize {
        self.is_left.push(false);
        self.is_left.len() - 1
    }

    fn push(&mut self, verb: Verb) {
        self.out.push(Action::effect(verb, &[]));
    }

    fn leave(&mut self, block: usize, test: Option<Test>) {
        self.is_left[block] = true;
        let reads: Vec<_> = test.iter().flat_map(|test| [test.left, test.right]).collect();
        self.out.push(Action::effect(Verb::Leave(block, test.map(Relation::of)), &reads));
    }

    fn differs_by_path(&self, test: Test) -> bool {
        let mut registers = [&test.left, &test.right].into_iter().filter_map(register_of);
        self.varying.is_some_and(|varying| registers.any(|register| varying.contains(register)))
    }

    /// Adds some statements without a branch, if they are cheap enough.
    fn try_straight(&mut self, statements: &[Statement], block: Option<Label>) -> bool {
        let actions = Speculation::new(&mut self.translator).straighten(statements, block);
        actions.map(|actions| self.out.extend(actions)).is_some()
    }

    /// Adds some statements, whose end is also the end of `block`.
    fn statements(&mut self, statements: &[Statement], block: Option<Label>) {
        for (index, statement) in statements.iter().enumerate() {
            let ends_block = block.filter(|_| index + 1 == statements.len());
            match statement {
                Statement::If(test, then, otherwise) => {
                    let differs = self.differs_by_path(*test);
                    if differs
                        && end_by_leaving(then, block)
                        && self.try_straight(&statements[index..], block)
                    {
                        return;
                    }
                    if !(differs && self.try_straight(&statements[index..=index], ends_block)) {
                        self.branch(*test, then, otherwise, ends_block);
                    }
                }
                Statement::Block(label, body) => {
                    let number = self.new_label();
                    self.blocks.insert(*label, number);
                    self.push(Verb::Open(number));
                    self.statements(body, Some(*label));
                    self.push(Verb::Join(number));
                }
                Statement::Loop(body) => {
                    let number = self.new_label();
                    self.push(Verb::Top(number));
                    self.statements(body, None);
                    self.push(Verb::Repeat(number));
                }
                Statement::Exit(label) if Some(*label) == block => return,
                Statement::Exit(label) => return self.leave(self.blocks[label], None),
                _ => _ = self.translator.simple(statement, &mut self.out),
            }
        }
    }

    /// Adds one side of a branch as a single way out, if it is no more than cheap statements and an exit.
    fn try_way_out(&mut self, test: Test, side: &[Statement]) -> bool {
        let Some((Statement::Exit(label), before)) = side.split_last() else { return false };
        if !before.is_empty() && !self.differs_by_path(test) {
            return false;
        }
        let block = self.blocks[label];
        let Some(actions) = Speculation::new(&mut self.translator).leave_after(test, before, block) else {
            return false;
        };
        self.is_left[block] = true;
        self.out.extend(actions);
        true
    }

    fn branch(&mut self, test: Test, then: &[Statement], otherwise: &[Statement], block: Option<Label>) {
        if self.try_way_out(test, then) {
            return self.statements(otherwise, block);
        }
        if self.try_way_out(test.negated(), otherwise) {
            return self.statements(then, block);
        }
        if then.is_empty() && !otherwise.is_empty() {
            return self.branch(test.negated(), otherwise, then, block);
        }
        let whole = self.new_label();
        let first_side = self.new_label();
        self.push(Verb::Open(whole));
        self.push(Verb::Open(first_side));
        self.leave(first_side, Some(test.negated()));
        self.statements(then, block);
        if !otherwise.is_empty() {
            self.leave(whole, None);
        }
        self.push(Verb::Join(first_side));
        self.statements(otherwise, block);
        self.push(Verb::Join(whole));
    }
}
