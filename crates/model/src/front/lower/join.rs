//! Finds one state that stands for several, where branches meet or a loop starts its next turn.
//!
//! Whatever differs between the states gets a register or an object that the join *owns*. Each edge then
//! [transfers](super::transfer) its own values there.
//!
//! An owned object is a copy, so two names for one object on some paths may become two objects. Both are then marked
//! as shared, and a change to one bars any further use of the other.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use super::facts::Facts;
use super::heap::kind_of;
use super::lowerer::{Lowered, Lowerer};
use super::value::{
    Absence, Access, Class, Contents, Id, Maybe, Number, Object, State, Value, View, is_same,
};
use crate::program::{Operand, Register};
use crate::source::Kind;

/// A state that stands for one or more.
pub struct Join {
    pub state: State,
    pub registers: HashSet<Register>,
    pub objects: HashSet<Id>,
    /// The objects before this one are kept even if nothing in the state leads to them.
    first_dropped: Id,
    is_loop: bool,
}

/// One side's value. It has none inside a [`Maybe`] that is missing on all of that side's paths.
type Side<'v> = Option<&'v Value>;

/// A value that may be absent, as the flag of its presence and the value where it is there.
pub fn split(value: &Value, absence: Absence) -> (Number, Side<'_>) {
    match (value, absence) {
        (Value::Unbound, Absence::Unbound) | (Value::None, Absence::None) => (Number::flag(false), None),
        (Value::Maybe(maybe), _) if maybe.otherwise == absence => (maybe.is_there, Some(&maybe.value)),
        _ => (Number::flag(true), Some(value)),
    }
}

impl Join {
    pub fn new(state: State, first_dropped: Id, is_loop: bool) -> Self {
        Self { state, registers: HashSet::new(), objects: HashSet::new(), first_dropped, is_loop }
    }

    /// Makes the state stand for another too. Returns whether it had to change.
    pub fn absorb(&mut self, lowerer: &mut Lowerer<'_>, other: &State) -> Lowered<bool> {
        let own = std::mem::take(&mut self.state);
        lowerer.spend(own.heap.len() / 4)?;
        let mut pass = Pass {
            join: self,
            left: &own,
            right: other,
            heap: BTreeMap::new(),
            pairs: HashMap::new(),
            sources: Vec::new(),
            claimed: HashSet::new(),
            has_changed: false,
        };
        let stack = own.stack.iter().zip(&other.stack).map(|(a, b)| pass.value(lowerer, Some(a), Some(b)));
        let stack = stack.collect::<Lowered<_>>()?;
        pass.mark_shared(lowerer);
        let Pass { mut heap, has_changed, .. } = pass;
        for (id, object) in own.heap.into_iter().take_while(|(id, _)| *id < self.first_dropped) {
            heap.entry(id).or_insert(object);
        }
        self.state = State { heap, stack };
        Ok(has_changed)
    }
}

/// One walk over the joined state, on the left, and another state, on the right.
struct Pass<'p> {
    join: &'p mut Join,
    left: &'p State,
    right: &'p State,
    heap: BTreeMap<Id, Object>,
    /// The object that stands for each pair.
    pairs: HashMap<[Option<Id>; 2], Id>,
    /// Each new object, with what it stands for on each side.
    sources: Vec<(Id, [Option<Id>; 2])>,
    /// The owned registers that already stand for something.
    claimed: HashSet<Register>,
    has_changed: bool,
}

impl Pass<'_> {
    fn value(&mut self, lowerer: &mut Lowerer<'_>, a: Side<'_>, b: Side<'_>) -> Lowered<Value> {
        let (Some(first), Some(second)) = (a.or(b), b.or(a)) else { return Ok(Value::Conflict) };
        self.has_changed |= a.is_none();
        let joined = match (first, second) {
            (Value::Conflict, _) | (_, Value::Conflict) => None,
            (Value::Number(x), Value::Number(y)) => {
                Some(Value::Number(self.number(lowerer, *x, *y, a.and(b).is_some())))
            }
            (Value::Text(x), Value::Text(y)) => {
                Some(Value::Text(self.number(lowerer, *x, *y, a.and(b).is_some())))
            }
            (Value::Unbound, Value::Unbound) | (Value::None, Value::None) | (Value::Rng, Value::Rng) => {
                Some(first.clone())
            }
            (Value::Import(x), Value::Import(y))
            | (Value::Method(x), Value::Method(y))
            | (Value::Other(x), Value::Other(y)) => (x == y).then(|| first.clone()),
            (Value::Law(x), Value::Law(y)) => Arc::ptr_eq(&x.law, &y.law).then(|| first.clone()),
            (Value::Object(x), Value::Object(y)) => lowerer
                .nested(|lowerer| self.object(lowerer, [a.map(|_| *x), b.map(|_| *y)]))?
                .map(Value::Object),
            (Value::Array(x), Value::Array(y)) => {
                self.view(lowerer, [x, y], [a.is_some(), b.is_some()])?.map(Value::from)
            }
            _ => self.maybe(lowerer, a, b)?,
        };
        self.has_changed |= joined.is_none() && !matches!(first, Value::Conflict);
        Ok(joined.unwrap_or(Value::Conflict))
    }

    fn maybe(&mut self, lowerer: &mut Lowerer<'_>, a: Side<'_>, b: Side<'_>) -> Lowered<Option<Value>> {
        for otherwise in [Absence::Unbound, Absence::None] {
            let [x, y] = [a, b].map(|side| side.map(|value| split(value, otherwise)));
            let (Some(first), Some(second)) = (x.or(y), y.or(x)) else { break };
            if !first.0.is(1.0) || !second.0.is(1.0) {
                let is_there = self.number(lowerer, first.0, second.0, x.and(y).is_some());
                let value = self.value(lowerer, x.and_then(|own| own.1), y.and_then(|own| own.1))?;
                return Ok(Some(Value::Maybe(Rc::new(Maybe { is_there, value, otherwise }))));
            }
        }
        Ok(None)
    }

    /// Joins two numbers. If only one side has a number, it is given twice.
    fn number(&mut self, lowerer: &mut Lowerer<'_>, a: Number, b: Number, is_on_both: bool) -> Number {
        let operand = match a.operand {
            Operand::Register(own) if self.join.registers.contains(&own) && self.claimed.insert(own) => {
                a.operand
            }
            Operand::Register(own)
                if is_on_both && a.operand == b.operand && !self.join.registers.contains(&own) =>
            {
                a.operand
            }
            Operand::Constant(_) if is_same(a.operand, b.operand) => a.operand,
            _ => {
                let register = lowerer.code.register();
                self.join.registers.insert(register);
                self.claimed.insert(register);
                Operand::Register(register)
            }
        };
        let kind = a.kind.max(b.kind);
        let facts = match operand {
            Operand::Constant(_) => a.facts,
            Operand::Register(own) if !self.join.registers.contains(&own) => a.facts.or(b.facts),
            _ if kind == Kind::Bool => Facts::FLAG,
            _ if self.join.is_loop => a.facts.widened(b.facts),
            _ => a.facts.or(b.facts),
        };
        let joined = Number { operand, kind, is_numpy: a.is_numpy && b.is_numpy, facts };
        self.has_changed |=
            !is_same(operand, a.operand) || (kind, joined.is_numpy, facts) != (a.kind, a.is_numpy, a.facts);
        joined
    }

    fn find(&self, lowerer: &Lowerer<'_>, side: usize, id: Id) -> Object {
        [self.left, self.right][side].heap.get(&id).unwrap_or_else(|| &lowerer.constants[&id]).clone()
    }

    /// An object for what the left side has in `id`: that one, if it may be used and is still free.
    fn claim(&mut self, lowerer: &mut Lowerer<'_>, id: Option<Id>, is_same: bool) -> Id {
        let usable =
            id.filter(|id| (is_same || self.join.objects.contains(id)) && !self.heap.contains_key(id));
        usable.unwrap_or_else(|| {
            let id = lowerer.new_id();
            self.join.objects.insert(id);
            self.has_changed = true;
            id
        })
    }

    /// Joins two objects, unless they differ in type or in length.
    fn object(&mut self, lowerer: &mut Lowerer<'_>, ids: [Option<Id>; 2]) -> Lowered<Option<Id>> {
        let is_on_both = |id: &Id| {
            lowerer.constants.contains_key(id)
                || self.left.heap.contains_key(id) && self.right.heap.contains_key(id)
        };
        let ids = match ids {
            [Some(id), None] | [None, Some(id)] if is_on_both(&id) && !self.join.objects.contains(&id) => {
                [Some(id); 2]
            }
            _ => ids,
        };
        let is_same = ids[0] == ids[1];
        if is_same && ids[0].is_some_and(|id| !self.left.heap.contains_key(&id)) {
            return Ok(ids[0]);
        }
        if let Some(&id) = self.pairs.get(&ids) {
            return Ok(Some(id));
        }
        let [a, b] = [0, 1].map(|side| ids[side].map(|id| self.find(lowerer, side, id)));
        let (Some(first), Some(second)) = (a.as_ref().or(b.as_ref()), b.as_ref().or(a.as_ref())) else {
            return Ok(None);
        };
        if first.class != second.class || first.len != second.len {
            return Ok(None);
        }
        let stored = match (&first.contents, &second.contents) {
            (Contents::Items(_), Contents::Items(_)) => None,
            (Contents::Known(x), Contents::Known(y)) if are_same(x, y) => None,
            _ if first.class == Class::Buffer => Some(Kind::Float),
            (x, y) => match kind_of(x).zip(kind_of(y)) {
                Some((x, y)) => Some(x.max(y)),
                None => return Ok(None),
            },
        };
        let id = self.claim(lowerer, ids[0], is_same);
        self.pairs.insert(ids, id);
        self.add(id, ids, first, second, stored);
        if let (Contents::Items(x), Contents::Items(y)) = (&first.contents, &second.contents) {
            lowerer.spend(x.len() / 2)?;
            let items = x
                .iter()
                .zip(y.iter())
                .map(|(x, y)| self.value(lowerer, ids[0].map(|_| x), ids[1].map(|_| y)));
            let items = Contents::Items(Rc::new(items.collect::<Lowered<_>>()?));
            self.heap.entry(id).and_modify(|object| object.contents = items);
        }
        Ok(Some(id))
    }

    /// Adds an object that is like the first, with the restrictions of both.
    fn add(&mut self, id: Id, ids: [Option<Id>; 2], first: &Object, second: &Object, stored: Option<Kind>) {
        let joined = Object {
            contents: stored.map_or_else(|| first.contents.clone(), Contents::Stored),
            access: first.access.max(second.access),
            is_shared: first.is_shared || second.is_shared,
            is_stale: first.is_stale || second.is_stale,
            ..first.clone()
        };
        let is_stored_alike = match first.contents {
            Contents::Stored(kind) => first.class == Class::Buffer || stored == Some(kind),
            _ => stored.is_none(),
        };
        let restrictions = |own: &Object| (own.access, own.is_shared, own.is_stale);
        self.has_changed |= !is_stored_alike || restrictions(&joined) != restrictions(first);
        self.heap.insert(id, joined);
        self.sources.push((id, ids));
    }

    /// Joins two arrays, unless they differ in shape. If only one side has an array, it is given twice.
    fn view(
        &mut self,
        lowerer: &mut Lowerer<'_>,
        views: [&Rc<View>; 2],
        are_there: [bool; 2],
    ) -> Lowered<Option<View>> {
        let [a, b] = views;
        if a.shape != b.shape {
            return Ok(None);
        }
        let ids = [0, 1].map(|side| are_there[side].then_some(views[side].buffer));
        let buffers = [0, 1].map(|side| {
            self.find(lowerer, if are_there[side] { side } else { 1 - side }, views[side].buffer)
        });
        let is_whole = |side: usize| views[side].is_contiguous() && views[side].size() == buffers[side].len;
        let is_owned = self.join.objects.contains(&a.buffer);
        let is_everywhere = lowerer.constants.contains_key(&a.buffer)
            || self.left.heap.contains_key(&a.buffer) && self.right.heap.contains_key(&a.buffer);
        let kind = a.kind.max(b.kind);
        let joined = if a.buffer == b.buffer && a.strides == b.strides && is_everywhere && !is_owned {
            self.object(lowerer, [Some(a.buffer); 2])?;
            let offset = self.number(lowerer, a.offset, b.offset, are_there == [true; 2]);
            View { offset, kind, ..View::clone(a) }
        } else if is_whole(0) && is_whole(1) {
            let Some(buffer) = self.object(lowerer, ids)? else { return Ok(None) };
            View::whole(buffer, &a.shape, kind)
        } else {
            let buffer = self.claim(lowerer, ids[0].filter(|_| is_whole(0)), false);
            self.add(
                buffer,
                ids,
                &Object { len: a.size(), ..buffers[0].clone() },
                &buffers[1],
                Some(Kind::Float),
            );
            View::whole(buffer, &a.shape, kind)
        };
        if let (Some(buffer), true) = (self.heap.get_mut(&joined.buffer), a.kind != b.kind) {
            self.has_changed |= kind != a.kind || buffer.access == Access::Own;
            buffer.access = buffer.access.max(Access::MixedKinds);
        }
        Ok(Some(joined))
    }

    /// Marks the objects that stand for the same one on some side.
    fn mark_shared(&mut self, lowerer: &Lowerer<'_>) {
        for side in 0..2 {
            let mut uses: HashMap<Id, usize> = HashMap::new();
            let sources = || self.sources.iter().filter_map(|&(id, ids)| Some((id, ids[side]?)));
            sources().for_each(|(_, source)| *uses.entry(source).or_default() += 1);
            for (id, _) in
                sources().filter(|(_, source)| uses[source] > 1 && !lowerer.constants.contains_key(source))
            {
                if let Some(object) =
                    self.heap.get_mut(&id).filter(|own| own.class.is_mutable() && !own.is_shared)
                {
                    object.is_shared = true;
                    self.has_changed = true;
                }
            }
        }
    }
}

fn are_same(a: &Arc<[f64]>, b: &Arc<[f64]>) -> bool {
    Arc::ptr_eq(a, b) || a.iter().zip(b.iter()).all(|(a, b)| a.to_bits() == b.to_bits())
}
