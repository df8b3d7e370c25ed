//! Python's statements.

use ruff_python_ast::{Expr, Operator, Stmt, StmtAugAssign, StmtIf};
use ruff_text_size::{Ranged, TextRange};

use super::arrays::{kind_of_numeric, shape_of};
use super::expressions::exponent_of;
use super::indexing::Container;
use super::loops::{Head, Loop};
use super::lowerer::{Lowered, Lowerer};
use super::value::{Class, Truth, Value};
use crate::front::syntax::{self, Function};

impl<'a> Lowerer<'a> {
    pub fn statements(&mut self, statements: &'a [Stmt]) -> Lowered<()> {
        statements.iter().try_for_each(|statement| self.at_node(statement, |this| this.statement(statement)))
    }

    fn statement(&mut self, statement: &'a Stmt) -> Lowered<()> {
        self.refuse_if(syntax::of_statement(statement))?;
        match statement {
            Stmt::Expr(own) if own.value.is_literal_expr() => Ok(()),
            Stmt::Expr(own) => self.expression(&own.value).map(drop),
            Stmt::Assign(own) => {
                let value = self.expression(&own.value)?;
                own.targets.iter().try_for_each(|target| self.assign(target, value.clone()))
            }
            Stmt::AnnAssign(own) => own.value.iter().try_for_each(|value| {
                let value = self.expression(value)?;
                self.assign(&own.target, value)
            }),
            Stmt::AugAssign(own) => self.augmented(own),
            Stmt::If(own) => self.if_statement(own),
            Stmt::While(own) => {
                let plan = self.plan(own.range, &own.orelse);
                self.any_loop(Head::While(&own.test), plan, &mut |this, _| this.statements(&own.body))
            }
            Stmt::For(own) => {
                let items = self.expression(&own.iter)?;
                self.for_loop(items, self.plan(own.range, &own.orelse), &mut |this, item| {
                    this.assign(&own.target, item)?;
                    this.statements(&own.body)
                })
            }
            Stmt::Break(_) | Stmt::Continue(_) => match self.activation.in_loop {
                Some((on_break, on_continue)) => {
                    self.jump(if statement.is_break_stmt() { on_break } else { on_continue }, None)
                }
                None => self.refuse("this is outside any loop", "Use `return`."),
            },
            Stmt::Return(own) => {
                let value = own.value.as_ref().map_or(Ok(Value::None), |value| self.expression(value))?;
                self.return_value(value)
            }
            Stmt::Assert(own) => {
                let holds = self.condition(&own.test)?;
                self.check(holds, "an assertion does not hold", &[])
            }
            Stmt::Raise(_) => self.fail("it raises an exception", &[]),
            Stmt::FunctionDef(def) => {
                let function = Function::of_def(self.activation.unit, def);
                if function.unknown_decorator().is_some() {
                    return self.refuse("a model cannot use this decorator", "Call a plain function.");
                }
                let value = self.closure(function)?;
                self.set_name(&def.name, value)
            }
            _ => syntax::imports(statement).into_iter().try_for_each(|(name, full_name)| {
                let value = self.import(&full_name)?;
                self.set_name(name, value)
            }),
        }
    }

    /// What the scope knows of the branch or the loop at some range.
    fn plan(&self, range: TextRange, orelse: &'a [Stmt]) -> Loop<'a> {
        let flow = self.calls.last().and_then(|&function| self.project.scope(function).flows.get(&range));
        Loop {
            orelse,
            live_in_turn: flow.map(|flow| &flow.live_in_turn),
            live_after: flow.map(|flow| &flow.live_after),
            is_indexed: flow.is_some_and(|flow| flow.is_indexed),
            draws: flow.is_some_and(|flow| flow.draws),
        }
    }

    fn if_statement(&mut self, statement: &'a StmtIf) -> Lowered<()> {
        let others =
            statement.elif_else_clauses.iter().map(|clause| (clause.test.as_ref(), &clause.body[..]));
        let clauses = [(Some(&*statement.test), &statement.body[..])].into_iter().chain(others);
        self.block(self.plan(statement.range, &[]).live_after, |this, end| {
            for (test, body) in clauses {
                let holds = test.map_or(Ok(Truth::Known(true)), |test| this.condition(test))?;
                this.branch(holds, |this| this.statements(body).and_then(|()| this.jump(end, None)))?;
            }
            Ok(())
        })
    }

    /// Gives a value to the target of an assignment or a loop.
    pub fn assign(&mut self, target: &'a Expr, value: Value) -> Lowered<()> {
        self.at_node(target, |this| match target {
            Expr::Name(name) => this.set_name(&name.id, value),
            Expr::Tuple(tuple) => this.unpack(&tuple.elts, &value),
            Expr::List(list) => this.unpack(&list.elts, &value),
            Expr::Subscript(own) => {
                let container = this.container(&own.value)?;
                let index = this.expression(&own.slice)?;
                this.set_in(&container, &index, &value)
            }
            _ => this.refuse(
                "a model cannot assign to this",
                "Keep the value in a variable, an array or a dictionary.",
            ),
        })
    }

    fn unpack(&mut self, targets: &'a [Expr], value: &Value) -> Lowered<()> {
        let mut items = self.all_items(value)?;
        if let Some(star) =
            targets.iter().position(Expr::is_starred_expr).filter(|_| items.len() + 1 >= targets.len())
        {
            let rest = items.drain(star..star + (items.len() + 1 - targets.len())).collect();
            items.insert(star, self.new_object(Class::List, rest));
        }
        if items.len() != targets.len() {
            let problem = format!("{} values cannot be unpacked into {} targets", items.len(), targets.len());
            return self.refuse(&problem, "Write one target for each value.");
        }
        targets.iter().zip(items).try_for_each(|(target, item)| {
            self.assign(target.as_starred_expr().map_or(target, |starred| &starred.value), item)
        })
    }

    fn augmented(&mut self, statement: &'a StmtAugAssign) -> Lowered<()> {
        let Expr::Subscript(target) = &*statement.target else {
            let old = self.expression(&statement.target)?;
            let operand = self.expression(&statement.value)?;
            let new = self.in_place(statement, old, operand)?;
            return self.assign(&statement.target, new);
        };
        let picked = self.container(&target.value)?;
        let index = self.expression(&target.slice)?;
        let Container::One(container) = picked else {
            let old = self.with_container(&picked, |this, row| this.subscript(row, &index))?;
            let old = self.number(&old)?;
            let operand = self.expression(&statement.value)?;
            let new = self.in_place(statement, old.into(), operand)?;
            return self.set_in(&picked, &index, &new);
        };
        if let (Value::Array(view), true) = (&container, self.is_varying_mask(&index)) {
            let operand = self.expression(&statement.value)?;
            let operand = self.number(&operand)?;
            let copy = self.converted(&container, view.kind)?;
            let new = self.in_place(statement, copy, operand.into())?;
            if shape_of(&index) != view.shape {
                return self.refuse("this mask does not have the shape of the array", "Use `np.where`.");
            }
            return self.set_where(view, index, new);
        }
        let old = self.at_node(target.range(), |this| this.subscript(&container, &index))?;
        let is_view = matches!(old, Value::Array(_))
            && !matches!(index, Value::Array(_))
            && self.class_of(&index) != Some(&Class::List);
        let operand = self.expression(&statement.value)?;
        let new = self.in_place(statement, old, operand)?;
        if is_view {
            Ok(())
        } else {
            self.at_node(target.range(), |this| this.set_subscript(&container, &index, new))
        }
    }

    /// The operator of an augmented assignment, which changes an array in place.
    fn in_place(&mut self, statement: &StmtAugAssign, old: Value, operand: Value) -> Lowered<Value> {
        let old = self.present(old)?;
        if self.class_of(&old) == Some(&Class::List) && matches!(statement.op, Operator::Add | Operator::Mult)
        {
            self.refuse_if(syntax::of_method("extend"))?;
        }
        let new = self.operate(statement.op, old.clone(), operand, exponent_of(&statement.value))?;
        let Value::Array(view) = &old else { return Ok(new) };
        if kind_of_numeric(&new) > view.kind && view.size() > 0 {
            let problem = "NumPy cannot keep this result in an array of whole numbers or truth values";
            return self.refuse(problem, "Make the array with `dtype=float`.");
        }
        self.assign_elements(view, &new)?;
        Ok(old)
    }
}
