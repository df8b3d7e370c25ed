//! Fills in which each element has parameters of its own.
//!
//! There is no handle, since one would have to copy the caller's arrays, or trust them to stay as they were checked.

use std::borrow::Cow;
use std::ffi::c_char;
use std::ops::Range;

use lanefill::Param;
use lanefill::registry::{self, AnyParam, AnyPerElement, ParameterInfo};
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::quantile::Describe;

use crate::generator::GeneratorHandle;
use crate::narrow;
use crate::pointer::{addresses, apart, input, output, string, unique};
use crate::status::{Failure, Status, guard};

/// One parameter of a per-element fill. Set the pointer of the parameter's type, and leave the other NULL.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Parameter {
    /// The values of a real parameter, such as a mean.
    pub reals: *const f64,
    /// The values of a whole parameter, such as a number of trials.
    pub integers: *const i64,
    /// How many values there are: 1 for a number that all draws share, or else one for each draw.
    pub len: usize,
}

/// A parameter's values, in memory that the fill does not write.
enum Values<'a> {
    Reals(Cow<'a, [f64]>),
    Integers(Cow<'a, [i64]>),
}

impl Values<'_> {
    /// `own` is what the law takes in this place, and `written` is the addresses of the output.
    unsafe fn read(
        Parameter { reals, integers, len }: Parameter,
        own: Option<&ParameterInfo>,
        written: &Range<usize>,
    ) -> Result<Self, Failure> {
        let is_integer = match (reals.is_null(), integers.is_null()) {
            (false, false) => {
                let message = "one of `reals` and `integers` must be a null pointer";
                return Err(Failure(Status::LanefillErrorPointer, message.into()));
            }
            // An empty array may be null, and then has whichever type is wanted.
            (true, true) => own.is_some_and(ParameterInfo::is_integer),
            (no_reals, _) => no_reals,
        };
        // SAFETY: the header's contract. `apart` keeps no reference into the output.
        Ok(unsafe {
            if is_integer {
                Self::Integers(apart(input(integers, len, "integers")?, written)?)
            } else {
                Self::Reals(apart(input(reals, len, "reals")?, written)?)
            }
        })
    }

    fn as_param(&self) -> AnyParam<'_> {
        fn param<T: Copy>(values: &[T]) -> Param<'_, T> {
            if let [value] = values { Param::Same(*value) } else { Param::Each(values) }
        }
        match self {
            Self::Reals(values) => AnyParam::Reals(param(values)),
            Self::Integers(values) => AnyParam::Integers(param(values)),
        }
    }
}

unsafe fn fill_by<T>(
    rng: *mut GeneratorHandle,
    name: *const c_char,
    (parameters, count): (*const Parameter, usize),
    (out, len): (*mut T, usize),
    fill: impl FnOnce(&mut GeneratorHandle, &AnyPerElement<'_>, &mut [T]) -> Result<(), Failure>,
) -> Status {
    // SAFETY: the header's contract. The output is borrowed last, when nothing that overlaps it is still in use.
    guard(|| unsafe {
        let rng = unique(rng, "rng")?;
        let info = registry::find(string(name, "name", Status::LanefillErrorText)?)?;
        let written = addresses(out, len);
        let read = |(i, &given)| {
            Values::read(given, info.parameters().get(i), &written)
                .map_err(|Failure(status, cause)| Failure(status, format!("`parameters[{i}]`: {cause}")))
        };
        let values: Vec<Values<'_>> =
            input(parameters, count, "parameters")?.iter().enumerate().map(read).collect::<Result<_, _>>()?;
        let law = info.per_element(&values.iter().map(Values::as_param).collect::<Vec<_>>())?;
        fill(rng, &law, output(out, len, "out")?)
    })
}

/// Fills `out` with the next `len` values of the law of this name, such as "gamma", each with parameters of
/// its own. It takes every law of single values but "bits", "discrete" and the laws of laws. It also takes
/// "multinomial", whose `n` is for each row, and whose `p` is one list for all rows.
///
/// The `count` parameters come in the law's order, and any that have defaults may be left off the end. A bad
/// element is an error, whose message has its index from 0. An array that overlaps `out` is copied first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_per_element_f64(
    rng: *mut GeneratorHandle,
    name: *const c_char,
    parameters: *const Parameter,
    count: usize,
    out: *mut f64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill_by(rng, name, (parameters, count), (out, len), |rng, law, out| rng.fill(law, out)) }
}

/// As `lanefill_fill_per_element_f64`, for f32 draws of a real law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_per_element_f32(
    rng: *mut GeneratorHandle,
    name: *const c_char,
    parameters: *const Parameter,
    count: usize,
    out: *mut f32,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill_by(rng, name, (parameters, count), (out, len), |rng, law, out| rng.fill(law, out)) }
}

/// As `lanefill_fill_per_element_f64`, for an integer law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_per_element_i64(
    rng: *mut GeneratorHandle,
    name: *const c_char,
    parameters: *const Parameter,
    count: usize,
    out: *mut i64,
    len: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { fill_by(rng, name, (parameters, count), (out, len), |rng, law, out| rng.fill(law, out)) }
}

/// The values of `lanefill_fill_per_element_i64`. If one does not fit, the call fails and nothing has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lanefill_fill_per_element_i32(
    rng: *mut GeneratorHandle,
    name: *const c_char,
    parameters: *const Parameter,
    count: usize,
    out: *mut i32,
    len: usize,
) -> Status {
    let fill = |rng: &mut GeneratorHandle, law: &AnyPerElement<'_>, out: &mut [i32]| {
        rng.fill_narrow(law, narrow::fits(law.plan().count_reach()), out)
    };
    // SAFETY: the header's contract.
    unsafe { fill_by(rng, name, (parameters, count), (out, len), fill) }
}
