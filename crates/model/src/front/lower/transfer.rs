//! Emits the statements that take one edge's values to the registers and arrays of a [`Join`].

use std::collections::HashSet;

use super::facts::Facts;
use super::join::{Join, split};
use super::lowerer::{Edge, Lowered, Lowerer};
use super::value::{Class, Contents, Id, Number, Value, View};
use crate::program::{Array, Expression, Operand, Register, Statement};
use crate::source::Kind;

/// What is written to the array of an object.
enum Origin {
    /// Nothing that the path will read.
    Blank,
    Unstored(Contents),
    View(View),
}

/// What an edge has to write. All of it is read before any of it is written.
struct Transfer<'j> {
    join: &'j Join,
    moves: Vec<(Register, Operand)>,
    copies: Vec<(Id, Origin)>,
    done: HashSet<Id>,
    /// The objects that stand where the edge has no value.
    unmatched: Vec<Id>,
}

impl Lowerer<'_> {
    /// Emits the transfer of an edge's values, in the place that the edge has left open.
    pub fn transfer(&mut self, edge: Edge, join: &Join) -> Lowered<()> {
        let state = std::mem::replace(&mut self.state, edge.state);
        let part = std::mem::replace(&mut self.code.current, edge.part);
        let mut transfer = Transfer {
            join,
            moves: Vec::new(),
            copies: Vec::new(),
            done: HashSet::new(),
            unmatched: Vec::new(),
        };
        let outcome = transfer.find(self).and_then(|()| transfer.emit(self));
        self.code.current = part;
        self.state = state;
        outcome
    }

    fn copy_view(&mut self, from: &View, to: Array) -> Lowered<()> {
        // A copy of something stale is stale itself, and is refused only if it is used.
        self.state.heap.entry(from.buffer).and_modify(|buffer| buffer.is_stale = false);
        let flat = View::whole(from.buffer, &from.shape, from.kind);
        self.each_index(&from.shape, false, &mut |this, indices| {
            let value = this.element(from, indices)?.operand;
            let index = this.position(&flat, indices).operand;
            this.code.emit(Statement::Store { array: to, index, value });
            Ok(())
        })
    }
}

impl Transfer<'_> {
    fn find(&mut self, lowerer: &mut Lowerer<'_>) -> Lowered<()> {
        for (from, to) in lowerer.state.stack.clone().iter().zip(&self.join.state.stack) {
            self.value(lowerer, Some(from), to)?;
        }
        while let Some(id) = self.unmatched.pop() {
            let is_here = lowerer.state.heap.contains_key(&id) && !self.join.objects.contains(&id);
            self.object(lowerer, is_here.then_some(id), id)?;
        }
        Ok(())
    }

    fn number(&mut self, from: Option<Number>, to: Number) {
        let from = from.map_or(Operand::Constant(0.0), |own| own.operand);
        match to.operand {
            Operand::Register(own) if self.join.registers.contains(&own) && from != to.operand => {
                self.moves.push((own, from));
            }
            _ => {}
        }
    }

    fn value(&mut self, lowerer: &mut Lowerer<'_>, from: Option<&Value>, to: &Value) -> Lowered<()> {
        match (from, to) {
            (Some(Value::Number(from) | Value::Text(from)), Value::Number(to) | Value::Text(to)) => {
                self.number(Some(*from), *to);
            }
            (_, Value::Number(to) | Value::Text(to)) => self.number(None, *to),
            (_, Value::Maybe(to)) => {
                let from = from.map(|own| split(own, to.otherwise));
                self.number(from.map(|own| own.0), to.is_there);
                self.value(lowerer, from.and_then(|own| own.1), &to.value)?;
            }
            (Some(Value::Object(from)), Value::Object(to)) => {
                lowerer.nested(|lowerer| self.object(lowerer, Some(*from), *to))?;
            }
            (_, Value::Object(to)) => self.unmatched.push(*to),
            (Some(Value::Array(from)), Value::Array(to)) => {
                if from.buffer == to.buffer
                    && (from.strides == to.strides || from.is_contiguous() && to.is_contiguous())
                {
                    self.number(Some(from.offset), to.offset);
                    self.object(lowerer, Some(from.buffer), to.buffer)?;
                } else if self.is_stored(to.buffer) && self.done.insert(to.buffer) {
                    let buffer = lowerer.object(from.buffer);
                    let origin = match buffer.contents {
                        Contents::Known(_) if from.is_contiguous() && from.size() == buffer.len => {
                            Origin::Unstored(buffer.contents.clone())
                        }
                        _ => Origin::View(View::clone(from)),
                    };
                    self.copies.push((to.buffer, origin));
                }
            }
            (_, Value::Array(to)) => {
                self.number(None, to.offset);
                self.unmatched.push(to.buffer);
            }
            _ => {}
        }
        Ok(())
    }

    fn is_stored(&self, id: Id) -> bool {
        self.join.state.heap.get(&id).is_some_and(|object| matches!(object.contents, Contents::Stored(_)))
    }

    fn object(&mut self, lowerer: &mut Lowerer<'_>, from: Option<Id>, to: Id) -> Lowered<()> {
        let Some(joined) = self.join.state.heap.get(&to).filter(|_| self.done.insert(to)) else {
            return Ok(());
        };
        let contents = from.map(|id| lowerer.object(id).contents.clone());
        match (contents, from, &joined.contents) {
            (contents, _, Contents::Items(items)) => {
                let own = if let Some(Contents::Items(own)) = &contents { &own[..] } else { &[] };
                items
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, item)| self.value(lowerer, own.get(index), item))?;
            }
            (_, _, Contents::Known(_)) => {}
            (Some(Contents::Stored(_)), Some(from), _) if from == to => {}
            (Some(Contents::Stored(kind)), Some(from), _) => {
                self.copies.push((to, Origin::View(View::whole(from, &[joined.len], kind))));
            }
            (contents, ..) => self.copies.push((to, contents.map_or(Origin::Blank, Origin::Unstored))),
        }
        Ok(())
    }

    fn emit(mut self, lowerer: &mut Lowerer<'_>) -> Lowered<()> {
        let written: HashSet<Id> = self.copies.iter().map(|&(id, _)| id).collect();
        for (_, origin) in &mut self.copies {
            if let Origin::View(view) = origin
                && written.contains(&view.buffer)
            {
                let spare = lowerer.allocate(Class::Buffer, view.size(), Contents::Stored(Kind::Float));
                let array = lowerer.home(spare, view.size());
                lowerer.copy_view(view, array)?;
                *view = View::whole(spare, &view.shape, view.kind);
            }
        }
        for (id, origin) in &self.copies {
            let array = lowerer.home(*id, self.join.state.heap[id].len);
            match origin {
                Origin::Blank => lowerer.code.emit(Statement::Fill(array, Operand::Constant(0.0))),
                Origin::Unstored(contents) => lowerer.write_out(contents, array)?,
                Origin::View(view) => lowerer.copy_view(view, array)?,
            }
        }
        let written: HashSet<Register> = self.moves.iter().map(|&(register, _)| register).collect();
        for (_, from) in &mut self.moves {
            if matches!(*from, Operand::Register(own) if written.contains(&own)) {
                *from = lowerer.compute(Expression::Copy(*from), Kind::Float, Facts::UNKNOWN).operand;
            }
        }
        for (register, from) in self.moves {
            lowerer.code.emit(Statement::Assign(register, Expression::Copy(from)));
        }
        Ok(())
    }
}
