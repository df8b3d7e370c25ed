//! Loops. One is unrolled if that leaves no statements or makes its indices constant, and otherwise stays a loop.

use ruff_python_ast::{Expr, Stmt};

use super::code::Node;
use super::facts::Facts;
use super::heap::UNROLLED_TURNS;
use super::join::Join;
use super::lowerer::{Lowered, Lowerer, Stop, reached};
use super::operations::{ZERO, less};
use super::value::{Class, Number, Truth, Value};
use crate::front::limits;
use crate::front::syntax::Slots;
use crate::program::{Expression, Statement};
use crate::source::Kind;

/// The most statements in a loop that is unrolled for the sake of its indices.
const UNROLLED_STATEMENTS: usize = 1500;
/// The most work that goes into running one loop, in the hope that it leaves no statements.
const FOLDING_WORK: usize = 300_000;
/// The most turns of a loop that is unrolled because it cannot be lowered as a loop.
const FORCED_TURNS: f64 = 2000.0;
/// The most times that a loop's body is lowered before the state at its start has settled.
const PASSES: usize = 50;

/// What decides whether a loop takes another turn.
#[derive(Clone, Copy)]
pub enum Head<'a> {
    While(&'a Expr),
    /// The items of the value at this height of the stack, of which there are so many.
    For {
        slot: usize,
        count: Number,
    },
}

/// A loop, apart from its body.
#[derive(Clone, Copy, Default)]
pub struct Loop<'a> {
    pub orelse: &'a [Stmt],
    pub live_in_turn: Option<&'a Slots>,
    pub live_after: Option<&'a Slots>,
    pub is_indexed: bool,
    pub draws: bool,
}

/// Lowers the body of a loop for an item. That of a `while` is `None`.
pub type Turn<'t, 'a> = &'t mut dyn FnMut(&mut Lowerer<'a>, Value) -> Lowered<()>;

/// How much unrolling a loop may take.
#[derive(Clone, Copy)]
struct Budget {
    statements: usize,
    work: usize,
}

impl Budget {
    const UNLIMITED: Self = Self { statements: usize::MAX, work: usize::MAX };
}

impl<'a> Lowerer<'a> {
    /// Lowers a loop over the items of a value.
    pub fn for_loop(&mut self, items: Value, mut plan: Loop<'a>, turn: Turn<'_, 'a>) -> Lowered<()> {
        let items = self.present(items)?;
        let count = self.length(&items)?;
        plan.is_indexed |= self.class_of(&items) != Some(&Class::Range);
        let slot = self.state.stack.len();
        self.state.stack.push(items);
        self.any_loop(Head::For { slot, count }, plan, turn)?;
        self.state.stack.truncate(slot);
        Ok(())
    }

    /// Lowers a loop in the best way that works.
    pub fn any_loop(&mut self, head: Head<'a>, plan: Loop<'a>, turn: Turn<'_, 'a>) -> Lowered<()> {
        let count = match head {
            Head::While(_) => None,
            Head::For { count, .. } => match count.constant() {
                Some(count) => Some(count),
                None => return self.kept_loop(head, plan, turn),
            },
        };
        if self.is_constant || count.is_some_and(|count| count < 2.0) {
            return self.unrolled(head, plan, Budget::UNLIMITED, turn).map(drop);
        }
        let checkpoint = self.checkpoint();
        let is_small = plan.is_indexed && count.is_some_and(|count| count <= UNROLLED_TURNS as f64);
        let may_fold = !plan.draws && count.unwrap_or(0.0) < FOLDING_WORK as f64;
        if (is_small || may_fold) && self.work < limits::WORK / 2 {
            // The prelude's loops end, and what they leave to the paths is seldom cheap.
            let work = if self.is_in_prelude() { limits::WORK / 3 } else { FOLDING_WORK };
            let budget = Budget { statements: if is_small { UNROLLED_STATEMENTS } else { 0 }, work };
            if self.unrolled(head, plan, budget, turn)? {
                return Ok(());
            }
            self.restore(&checkpoint);
        }
        match self.kept_loop(head, plan, turn) {
            // With its variable constant, the body may have the fixed sizes and types that it lacked.
            Err(Stop::Refused(error)) if count.is_some_and(|count| count <= FORCED_TURNS) => {
                self.restore(&checkpoint);
                match self.unrolled(head, plan, Budget::UNLIMITED, turn) {
                    Err(Stop::Hopeless(_)) => Err(Stop::Hopeless(error)),
                    Err(Stop::Refused(_)) if self.code.statements > limits::STATEMENTS => {
                        Err(Stop::Refused(error))
                    }
                    outcome => outcome.map(drop),
                }
            }
            outcome => outcome,
        }
    }

    /// Whether a loop takes the turn of some index.
    fn goes_on(&mut self, head: Head<'a>, index: Number) -> Lowered<Truth> {
        match head {
            Head::While(test) => self.condition(test),
            Head::For { count, .. } => Ok(less(index, count)),
        }
    }

    fn turn(
        &mut self,
        head: Head<'a>,
        plan: Loop<'a>,
        index: Number,
        on_break: usize,
        turn: Turn<'_, 'a>,
    ) -> Lowered<()> {
        let item = match head {
            Head::While(_) => Value::None,
            Head::For { slot, .. } => self.item(&self.state.stack[slot].clone(), index)?,
        };
        let outer = self.activation.in_loop;
        let outcome = self.block(plan.live_in_turn, |this, on_continue| {
            this.activation.in_loop = Some((on_break, on_continue));
            turn(this, item)
        });
        self.activation.in_loop = outer;
        outcome
    }

    /// Lowers a loop turn by turn. Returns false, with the work half done, if that takes more than a budget.
    fn unrolled(
        &mut self,
        head: Head<'a>,
        plan: Loop<'a>,
        budget: Budget,
        turn: Turn<'_, 'a>,
    ) -> Lowered<bool> {
        let most_statements = self.code.statements.saturating_add(budget.statements);
        let most_work = self.work.saturating_add(budget.work);
        let mut is_abandoned = false;
        let outcome = self.block(plan.live_after, |this, on_break| {
            for index in (0..).map(Number::count) {
                this.spend(1)?;
                match this.goes_on(head, index)? {
                    Truth::Known(false) => break,
                    Truth::Known(true)
                        if this.code.statements <= most_statements && this.work <= most_work => {}
                    _ => {
                        is_abandoned = true;
                        this.targets[on_break].edges.clear();
                        return Err(Stop::Left);
                    }
                }
                this.turn(head, plan, index, on_break, turn)?;
            }
            this.statements(plan.orelse)
        });
        if is_abandoned && self.is_constant {
            return self
                .refuse("this loop is not the same for all paths", "Move it into the model's function.");
        }
        if is_abandoned { Ok(false) } else { outcome.map(|()| true) }
    }

    fn kept_loop(&mut self, head: Head<'a>, plan: Loop<'a>, turn: Turn<'_, 'a>) -> Lowered<()> {
        let counter = match head {
            Head::While(_) => ZERO,
            Head::For { .. } => {
                self.compute(Expression::Copy(ZERO.operand), Kind::Integer, Facts::between(0.0, f64::MAX))
            }
        };
        // The entry's transfers come before the block, so that it holds nothing but the loop.
        let live = self.activation.frame.zip(plan.live_in_turn);
        let entry = self.edge(live);
        let mut join = Join::new(entry.state.clone(), self.first_dropped(plan.live_in_turn), true);
        self.state = entry.state.clone();
        let outcome = self.block(plan.live_after, |this, on_break| {
            if plan.orelse.is_empty() {
                return this.settle(head, plan, counter, [on_break; 2], &mut join, turn);
            }
            this.block(plan.live_in_turn, |this, on_end| {
                this.settle(head, plan, counter, [on_end, on_break], &mut join, turn)
            })?;
            this.statements(plan.orelse)
        });
        let outcome = reached(outcome)?;
        self.transfer(entry, &join)?;
        outcome.ok_or(Stop::Left)
    }

    /// Lowers a loop again and again, until the state at its start stands for that at the end of a turn too.
    fn settle(
        &mut self,
        head: Head<'a>,
        plan: Loop<'a>,
        counter: Number,
        [on_end, on_break]: [usize; 2],
        join: &mut Join,
        turn: Turn<'_, 'a>,
    ) -> Lowered<()> {
        let checkpoint = self.checkpoint();
        for _ in 0..PASSES {
            self.state = join.state.clone();
            self.code.enter(Node::Loop);
            let goes_on = self.goes_on(head, counter)?;
            self.branch(!goes_on, |this| this.jump(on_end, None))?;
            if !self.is_in_prelude() {
                let place = self.place();
                self.code.emit(Statement::Step(place));
            }
            let index = match head {
                Head::While(_) => counter,
                Head::For { count, .. } => {
                    counter.knowing(Facts::between(0.0, (count.facts.high - 1.0).max(0.0)))
                }
            };
            self.turn(head, plan, index, on_break, turn)?;
            let back = self.edge(self.activation.frame.zip(plan.live_in_turn));
            if !join.absorb(self, &back.state)? {
                self.transfer(back, join)?;
                self.increment(counter);
                return Err(Stop::Left);
            }
            self.restore(&checkpoint);
        }
        self.refuse(
            "the types of this loop's variables do not settle",
            "Give each one type and one shape before the loop.",
        )
    }
}
