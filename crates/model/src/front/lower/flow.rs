//! Blocks, jumps to their ends, and branches.

use std::rc::Rc;

use super::code::{Mark, Node};
use super::join::Join;
use super::lowerer::{Activation, Edge, Lowered, Lowerer, Stop, Target, reached};
use super::value::{Contents, Id, State, Truth, Value};
use crate::front::syntax::Slots;

/// A point to which lowering can be taken back, to try another way.
pub struct Checkpoint {
    pub mark: Mark,
    state: State,
    activation: Activation,
    calls: usize,
    /// The number of edges of each target.
    edges: Vec<usize>,
}

impl<'a> Lowerer<'a> {
    pub fn copy_of_state(&mut self) -> State {
        self.work += self.state.heap.len() / 4;
        self.state.clone()
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            mark: self.code.mark(),
            state: self.copy_of_state(),
            activation: self.activation,
            calls: self.calls.len(),
            edges: self.targets.iter().map(|target| target.edges.len()).collect(),
        }
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.code.undo(checkpoint.mark);
        self.state = checkpoint.state.clone();
        self.activation = checkpoint.activation;
        self.calls.truncate(checkpoint.calls);
        self.targets.truncate(checkpoint.edges.len());
        self.targets.iter_mut().zip(&checkpoint.edges).for_each(|(target, &len)| target.edges.truncate(len));
    }

    /// Lowers a block. The body gets the index of its target, and paths that get to the body's end jump there too.
    ///
    /// With the `live` variables at its end, it is a statement, and nothing else in the call is being evaluated.
    pub fn block(
        &mut self,
        live: Option<&'a Slots>,
        body: impl FnOnce(&mut Self, usize) -> Lowered<()>,
    ) -> Lowered<()> {
        let mark = self.code.mark();
        let first_dropped = self.first_dropped(live);
        let label = self.code.label();
        let outer = self.code.enter(|body| Node::Block(label, body));
        let index = self.targets.len();
        let live = self.activation.frame.zip(live);
        self.targets.push(Target { label, height: self.state.stack.len(), live, edges: Vec::new() });
        if reached(body(self, index))?.is_some() {
            self.leave(index, None);
        }
        self.code.current = outer;
        let mut edges = self.targets.pop().map(|target| target.edges).unwrap_or_default();
        if edges.len() < 2 {
            self.state = edges.pop().ok_or(Stop::Left)?.state;
            if self.code.statements == mark.statements {
                self.code.undo(mark);
            }
            return Ok(());
        }
        let mut join = Join::new(edges[0].state.clone(), first_dropped, false);
        for edge in &edges[1..] {
            join.absorb(self, &edge.state)?;
        }
        edges.into_iter().try_for_each(|edge| self.transfer(edge, &join))?;
        self.state = join.state;
        Ok(())
    }

    /// Lowers a block in which every path jumps to the end with a value, or gets there with one.
    pub fn block_of_value(
        &mut self,
        body: impl FnOnce(&mut Self, usize) -> Lowered<Value>,
    ) -> Lowered<Value> {
        self.block(None, |this, end| {
            let value = body(this, end)?;
            this.jump(end, Some(value))
        })?;
        let value = self.state.stack.pop().unwrap_or(Value::None);
        self.usable(value)
    }

    /// Refuses a value whose type differs by path.
    pub fn usable(&self, value: Value) -> Lowered<Value> {
        let inner = std::iter::successors(Some(&value), |own| {
            if let Value::Maybe(own) = own { Some(&own.value) } else { None }
        });
        if let Some(Value::Conflict) = inner.last() {
            return self.refuse(
                "the type or the shape of this differs from path to path, or from one turn of a loop to the next",
                "Give it one type and one shape on every branch, and before the loop.",
            );
        }
        Ok(value)
    }

    /// The first of the objects that only the state can lead to.
    pub fn first_dropped(&self, live: Option<&Slots>) -> Id {
        if live.is_some() { self.activation.first_object } else { self.next_id }
    }

    /// Takes the state away, and leaves a place open for transfers from it.
    pub fn edge(&mut self, live: Option<(Id, &Slots)>) -> Edge {
        let mut state = std::mem::take(&mut self.state);
        if let Some((frame, live)) = live
            && let Some(Contents::Items(items)) = state.heap.get_mut(&frame).map(|frame| &mut frame.contents)
        {
            for slot in live.zeroes() {
                if !matches!(items[slot], Value::Unbound) {
                    Rc::make_mut(items)[slot] = Value::Unbound;
                }
            }
        }
        let part = self.code.part();
        self.code.push(Node::Open(part));
        Edge { state, part }
    }

    fn leave(&mut self, target: usize, value: Option<Value>) {
        let Target { label, height, live, .. } = self.targets[target];
        self.state.stack.truncate(height);
        self.state.stack.extend(value);
        let edge = self.edge(live);
        self.targets[target].edges.push(edge);
        self.code.push(Node::Exit(label));
    }

    /// Jumps to the end of a block, with a value if the block has one.
    pub fn jump<T>(&mut self, target: usize, value: Option<Value>) -> Lowered<T> {
        self.leave(target, value);
        Err(Stop::Left)
    }

    /// Lowers something that ends in a jump, for the paths on which something holds. The others go on.
    pub fn branch(&mut self, holds: Truth, then: impl FnOnce(&mut Self) -> Lowered<()>) -> Lowered<()> {
        let test = match holds {
            Truth::Known(false) => return Ok(()),
            Truth::Known(true) => return then(self),
            Truth::Test(test) => test,
        };
        let state = self.copy_of_state();
        let activation = self.activation;
        let outer = self.code.enter_if(test);
        reached(then(self))?;
        self.code.current = outer;
        self.activation = activation;
        self.state = state;
        Ok(())
    }
}
