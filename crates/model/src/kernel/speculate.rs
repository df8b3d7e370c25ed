//! Cheap branches without branching: every path runs both sides, and then keeps the results of its own.

use std::collections::{BTreeMap, BTreeSet};

use super::action::{Action, Relation, Verb};
use super::translate::{Translator, check, select};
use crate::program::{Binary, Label, Operand, Register, Statement, Test};

/// The most additions that a branch may cost with both its sides. Packing the paths of each side costs about as much.
const BUDGET: usize = 40;

/// What an action costs, in additions, if paths that do not reach it may run it too.
fn cost(action: &Action) -> Option<usize> {
    Some(match action.verb {
        Verb::Copy | Verb::Check(_) => 1,
        Verb::Binary(Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Min | Binary::Max) => 1,
        Verb::Binary(Binary::Divide) => 4,
        Verb::Binary(_) => 30,
        Verb::Map(_, cost) => cost,
        Verb::Normal | Verb::Exponential | Verb::Load(_) | Verb::LookUp(_) => 8,
        _ => return None,
    })
}

/// Whether some statements end by leaving a block.
pub fn end_by_leaving(statements: &[Statement], block: Option<Label>) -> bool {
    matches!(statements.last(), Some(Statement::Exit(label)) if Some(*label) == block)
}

/// What one side of a branch would give each register that it writes.
type Outcomes = BTreeMap<usize, Operand>;

/// One attempt to make some statements straight.
pub struct Speculation<'a, 'p> {
    translator: &'a mut Translator<'p>,
    budget: usize,
}

impl<'a, 'p> Speculation<'a, 'p> {
    pub fn new(translator: &'a mut Translator<'p>) -> Self {
        Self { translator, budget: BUDGET }
    }

    fn spend(&mut self, cost: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(cost)?;
        Some(())
    }

    /// Some statements as actions with no branch, if they are cheap. Their end is also the end of `block`.
    pub fn straighten(&mut self, statements: &[Statement], block: Option<Label>) -> Option<Vec<Action>> {
        let mut out = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let rest = &statements[index + 1..];
            match statement {
                Statement::Exit(label) if Some(*label) == block => break,
                Statement::Block(label, body) => out.extend(self.straighten(body, Some(*label))?),
                Statement::If(test, then, otherwise)
                    if otherwise.is_empty() && end_by_leaving(then, block) =>
                {
                    self.branch(*test, [then, rest], block, &mut out)?;
                    break;
                }
                Statement::If(test, then, otherwise) => {
                    self.branch(*test, [then, otherwise], block.filter(|_| rest.is_empty()), &mut out)?;
                }
                _ => {
                    let first = out.len();
                    self.translator.simple(statement, &mut out).then_some(())?;
                    out[first..].iter().try_for_each(|action| self.spend(cost(action)?))?;
                }
            }
        }
        Some(out)
    }

    /// The actions of some cheap statements that paths run if they pass a test, just before they leave a block.
    pub fn leave_after(&mut self, test: Test, statements: &[Statement], block: usize) -> Option<Vec<Action>> {
        // Most paths stay, and would run these for nothing at every turn of a loop.
        self.budget = BUDGET / 4;
        let side = self.straighten(statements, None)?;
        let mut out = Vec::new();
        let outcomes = self.set_aside(test, &side, &written_by(side.iter()), &mut out);
        out.push(Action {
            verb: Verb::Leave(block, Some(Relation::of(test))),
            reads: [test.left, test.right].into_iter().chain(outcomes.values().copied()).collect(),
            writes: outcomes.keys().copied().map(Register).collect(),
        });
        Some(out)
    }

    fn branch(
        &mut self,
        test: Test,
        sides: [&[Statement]; 2],
        block: Option<Label>,
        out: &mut Vec<Action>,
    ) -> Option<()> {
        self.spend(2)?;
        let then = self.straighten(sides[0], block)?;
        let otherwise = self.straighten(sides[1], block)?;
        let written = written_by(then.iter().chain(&otherwise));
        let left = self.unchanging(test.left, &written, out);
        let right = self.unchanging(test.right, &written, out);
        let test = Test { left, right, ..test };
        let if_so = self.set_aside(test, &then, &written, out);
        let if_not = self.set_aside(test.negated(), &otherwise, &written, out);
        for &index in &written {
            let outcome =
                |side: &Outcomes| side.get(&index).copied().unwrap_or(Operand::Register(Register(index)));
            out.push(select(Register(index), test, outcome(&if_so), outcome(&if_not)));
        }
        Some(())
    }

    /// An operand, or a copy of it if it is about to be written.
    fn unchanging(&mut self, operand: Operand, written: &BTreeSet<usize>, out: &mut Vec<Action>) -> Operand {
        if !matches!(operand, Operand::Register(register) if written.contains(&register.0)) {
            return operand;
        }
        let copy = self.translator.fresh();
        out.push(Action::set(copy, Verb::Copy, &[operand]));
        Operand::Register(copy)
    }

    /// Adds one side's actions, changed to write only fresh registers, and to check only paths that pass the test.
    fn set_aside(
        &mut self,
        test: Test,
        side: &[Action],
        written: &BTreeSet<usize>,
        out: &mut Vec<Action>,
    ) -> Outcomes {
        let mut outcomes = Outcomes::new();
        for action in side {
            let current = |&operand: &Operand| match operand {
                Operand::Register(register) => outcomes.get(&register.0).copied().unwrap_or(operand),
                Operand::Constant(_) => operand,
            };
            let reads: Vec<Operand> = action.reads.iter().map(current).collect();
            let outcome = match action.verb {
                Verb::Check(Relation { comparison, is_negated }) => {
                    self.check_where(
                        test,
                        Test { left: reads[0], comparison, right: reads[1], is_negated },
                        out,
                    );
                    continue;
                }
                Verb::Copy => self.unchanging(reads[0], written, out),
                _ => {
                    let to = self.translator.fresh();
                    out.push(Action::set(to, action.verb.clone(), &reads));
                    Operand::Register(to)
                }
            };
            outcomes.insert(action.writes[0].0, outcome);
        }
        outcomes
    }

    fn check_where(&mut self, test: Test, required: Test, out: &mut Vec<Action>) {
        let holds = self.translator.fresh();
        let passes = self.translator.fresh();
        out.push(select(holds, required, Operand::Constant(1.0), Operand::Constant(0.0)));
        out.push(select(passes, test, Operand::Register(holds), Operand::Constant(1.0)));
        out.push(check(Test::is_true(Operand::Register(passes))));
    }
}

fn written_by<'a>(actions: impl Iterator<Item = &'a Action>) -> BTreeSet<usize> {
    actions.flat_map(|action| &action.writes).map(|register| register.0).collect()
}
