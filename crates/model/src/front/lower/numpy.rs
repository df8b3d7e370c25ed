//! NumPy's functions that make or rearrange arrays. Those that loop over elements are in the prelude.

use super::arguments::Arguments;
use super::arrays::{kind_of_numeric, shape_of};
use super::builtins::Native;
use super::lowerer::{Lowered, Lowerer};
use super::operations::{ONE, ZERO, at_most, equal, less};
use super::value::{Number, Value, View, show_shape, strides_of};
use crate::program::{Binary, Unary};
use crate::source::Kind;

/// The function of a full name.
pub fn find(name: &str) -> Option<Native> {
    Some(match name.strip_prefix("numpy.")? {
        "arange" => arange,
        "array" | "copy" => |this, arguments| array(this, arguments, true),
        "asarray" => |this, arguments| array(this, arguments, false),
        "full" => full,
        "linalg.cholesky" => |this, arguments| {
            let [matrix, is_singular] = this.bind(arguments, ["a", "semidefinite"], 1)?;
            let may_be_singular = this.is_in_prelude() && this.option(&is_singular)?;
            cholesky(this, &matrix, may_be_singular)
        },
        "ones" => |this, arguments| constant_array(this, arguments, 1.0),
        "reshape" => reshape,
        "transpose" => |this, arguments| {
            let [array] = this.bind(arguments, ["a"], 1)?;
            this.array(&array).map(|view| transposed(&view))
        },
        "zeros" => |this, arguments| constant_array(this, arguments, 0.0),
        _ => return None,
    })
}

/// The `dtype` of a kind.
pub fn dtype_of(kind: Kind) -> Value {
    Value::Import(["builtins.bool", "builtins.int", "builtins.float"][kind as usize].into())
}

/// An array with its axes in reverse order.
pub fn transposed(view: &View) -> Value {
    let shape = view.shape.iter().rev().copied().collect();
    View { shape, strides: view.strides.iter().rev().copied().collect(), ..*view }.into()
}

impl Lowerer<'_> {
    /// The sum of an array of constants, from left to right.
    pub fn fixed_sum(&mut self, array: &Value) -> Lowered<Value> {
        let values = self.elements(array)?.into_iter().filter_map(Number::constant);
        let sum = values.fold(0.0, |sum, value| sum + value);
        Ok(Number::of(sum, kind_of_numeric(array).max(Kind::Integer)).with_numpy(true).into())
    }

    /// The indices that sort an array of constants, with NaN last.
    pub fn fixed_order(&mut self, array: &Value) -> Lowered<Value> {
        let values: Vec<f64> = self.elements(array)?.into_iter().filter_map(Number::constant).collect();
        let key = |index: usize| if values[index].is_nan() { f64::NAN } else { values[index] + 0.0 };
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
        Ok(self.known_array(
            &[order.len()],
            Kind::Integer,
            order.into_iter().map(|index| index as f64).collect(),
        ))
    }
}

fn array(this: &mut Lowerer<'_>, arguments: Arguments, copies: bool) -> Lowered<Value> {
    let [object, dtype] = this.bind(arguments, ["object", "dtype"], 1)?;
    let object = this.present(object)?;
    let array = this.numeric(&object)?;
    let own_kind = kind_of_numeric(&array);
    let kind = this.dtype(&dtype)?.unwrap_or(own_kind);
    let is_ready =
        kind == own_kind && if let Value::Array(_) = object { !copies } else { object.as_number().is_none() };
    if is_ready { Ok(array) } else { this.converted(&array, kind) }
}

fn constant_array(this: &mut Lowerer<'_>, arguments: Arguments, value: f64) -> Lowered<Value> {
    let [shape, dtype] = this.bind(arguments, ["shape", "dtype"], 1)?;
    let shape = this.shape(&shape)?;
    let kind = this.dtype(&dtype)?.unwrap_or(Kind::Float);
    this.filled(&shape, Number::of(value, kind))
}

fn full(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [shape, value, dtype] = this.bind(arguments, ["shape", "fill_value", "dtype"], 2)?;
    let shape = this.shape(&shape)?;
    let value = this.numeric(&value)?;
    let kind = this.dtype(&dtype)?.unwrap_or(kind_of_numeric(&value));
    if let Value::Number(number) = value {
        let number = this.convert(number, kind)?;
        return this.filled(&shape, number);
    }
    let array = this.filled(&shape, Number::of(0.0, kind))?;
    let view = this.array(&array)?;
    this.assign_elements(&view, &value)?;
    Ok(array)
}

fn arange(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [first, second, step, dtype] = this.bind(arguments, ["start", "stop", "step", "dtype"], 1)?;
    let first = this.number(&first)?;
    let step = if step.is_none() { ONE } else { this.number(&step)? };
    let [start, stop] = if second.is_none() { [ZERO, first] } else { [first, this.number(&second)?] };
    this.check(!equal(step, ZERO), "the step of a range is 0", &[])?;
    let span = this.subtract(stop, start);
    let turns = this.binary(Binary::Divide, span, step).with_kind(Kind::Float);
    let count = this.rounded(Unary::Ceil, turns)?;
    let count = this.fixed(&count.into(), "a size")? as usize;
    let kind = span.kind.max(step.kind).max(Kind::Integer);
    // NumPy steps by the difference of the first two elements.
    let next = this.add(start, step);
    let step = this.subtract(next, start);
    let array = this.build(&[count], true, &mut |this, index| {
        let offset = this.multiply(index[0], step);
        Ok(this.add(start, offset).with_kind(kind))
    })?;
    match this.dtype(&dtype)?.unwrap_or(kind) {
        kind if kind == kind_of_numeric(&array) => Ok(array),
        kind => this.converted(&array, kind),
    }
}

fn reshape(this: &mut Lowerer<'_>, arguments: Arguments) -> Lowered<Value> {
    let [array, shape] = this.bind(arguments, ["a", "shape"], 2)?;
    let mut view = match this.numeric(&array)? {
        Value::Number(number) => this.filled(&[1], number).and_then(|array| this.array(&array))?,
        array => this.array(&array)?,
    };
    let lengths = if let Value::Object(_) = shape { this.all_items(&shape)? } else { vec![shape] };
    let lengths = lengths.iter().map(|len| this.fixed(len, "a size")).collect::<Lowered<Vec<_>>>()?;
    let known: f64 = lengths.iter().filter(|&&len| len != -1.0).product();
    let rest = view.size() as f64 / known;
    let shape: Vec<usize> =
        lengths.iter().map(|&len| (if len == -1.0 { rest } else { len }) as usize).collect();
    if shape.iter().try_fold(1_usize, |size, &len| size.checked_mul(len)) != Some(view.size()) {
        let problem = format!("an array of shape {} cannot take this shape", show_shape(&view.shape));
        return this.refuse(&problem, "Keep the number of elements.");
    }
    if shape.len() > 1 {
        this.check_size(&shape)?;
    }
    if shape == view.shape {
        return Ok(view.into());
    }
    if !view.is_contiguous() {
        // NumPy makes a view of some such arrays and a copy of others, so neither may be changed while both are in use.
        let original = view.buffer;
        let is_in_prelude = this.is_in_prelude();
        view = this.converted(&view.clone().into(), view.kind).and_then(|copy| this.array(&copy))?;
        for id in [original, view.buffer].into_iter().filter(|_| !is_in_prelude) {
            this.state.heap.entry(id).and_modify(|buffer| buffer.is_shared = true);
        }
    }
    this.settled(View { strides: strides_of(&shape), shape, ..view })
}

/// The lower triangular factor of a matrix. If it may be singular, a pivot that is 0 within rounding gives zeros.
fn cholesky(this: &mut Lowerer<'_>, matrix: &Value, may_be_singular: bool) -> Lowered<Value> {
    let matrix = this.numeric(matrix)?;
    let dim = match *shape_of(&matrix) {
        [rows, columns] if rows == columns => rows,
        _ => return this.refuse("this needs a square matrix", "Give it as many rows as columns."),
    };
    let entries = this.elements(&matrix)?;
    let mut factor = vec![Number::float(0.0); dim * dim];
    for row in 0..dim {
        for column in 0..=row {
            this.spend(1 + column / 4)?;
            let entry = entries[row * dim + column].with_kind(Kind::Float);
            let rest = (0..column).fold(entry, |rest, k| {
                let product = this.multiply(factor[row * dim + k], factor[column * dim + k]);
                this.subtract(rest, product)
            });
            factor[row * dim + column] = match (column < row, may_be_singular) {
                (true, false) => this.binary(Binary::Divide, rest, factor[column * dim + column]),
                (true, true) => {
                    let pivot = factor[column * dim + column];
                    let quotient = this.binary(Binary::Divide, rest, pivot);
                    let scale = this.multiply(entries[row * dim + row], entries[column * dim + column]);
                    let slack = this.multiply(scale, Number::float(1e-10));
                    let square = this.multiply(rest, rest);
                    let is_sound = this.either(less(ZERO, pivot), at_most(square, slack));
                    this.check(is_sound, "the covariance is not positive semidefinite", &[])?;
                    this.select(less(ZERO, pivot), quotient, Number::float(0.0))
                }
                (false, false) => {
                    this.check(less(ZERO, rest), "the matrix is not positive definite", &[])?;
                    this.unary(Unary::Sqrt, rest)
                }
                (false, true) => {
                    let slack = this.multiply(entry, Number::float(-1e-8));
                    this.check(at_most(slack, rest), "the covariance is not positive semidefinite", &[])?;
                    let least = this.multiply(entry, Number::float(1e-14));
                    let root = this.unary(Unary::Sqrt, rest);
                    this.select(less(least, rest), root, Number::float(0.0))
                }
            };
        }
    }
    this.array_of(&[dim, dim], Kind::Float, &factor)
}
