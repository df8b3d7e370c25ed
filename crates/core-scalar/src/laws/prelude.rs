//! What a law's file names.

pub(super) use crate::Error;
pub(super) use crate::base::limits::*;
pub(super) use crate::law;
pub(super) use crate::law::convert::{Counts, Reals, RowSpace, Wholes};
pub(super) use crate::law::entry::{Arguments, Entry, Named, Shape, parameter};
pub(super) use crate::law::widen::{self, narrow};
pub(super) use crate::law::{Call, Layout, MethodId, Reference, Usage, each, each_half};
pub(super) use crate::methods::family::{Family, Numbers, Plain, Singles, family};
pub(super) use crate::methods::family::{Param, PerElement};
pub(super) use crate::methods::steps::attempts::{Attempts, ByAttempts};
pub(super) use crate::methods::steps::formula::{ByFormula, Constants, Draw, Formula, Variate, constants};
pub(super) use crate::methods::ziggurat::{EXPONENTIAL, NORMAL};
pub(super) use crate::numeric::double_double::DoubleDouble;
pub(super) use crate::numeric::lanes::{Double, Lanes, Mask, Real, Single, Unsigned, Word, inlined};
pub(super) use crate::numeric::math::*;
pub(super) use crate::quantile::{Density, Describe, Described, Distribution, FASTER, densities};
pub(super) use crate::stream::{Purpose, centred_unit, extra, fine_unit, folded_unit, open_unit};
