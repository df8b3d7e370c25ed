//! What a law's file names.

pub(super) use crate::Error;
pub(super) use crate::convert::{Counts, Reals, RowSpace, Wholes};
pub(super) use crate::entry::{Arguments, Entry, Named, Shape, parameter};
pub(super) use crate::family::{Family, Numbers, Plain, Singles, family};
pub(super) use crate::lanes::{Double, Lanes, Mask, Real, Single, Unsigned, Word, inlined};
pub(super) use crate::law;
pub(super) use crate::law::{Call, Layout, MethodId, Reference, Usage, each, each_half};
pub(super) use crate::limits::*;
pub(super) use crate::math::*;
pub(super) use crate::per_element::{Param, PerElement};
pub(super) use crate::quantile::{Density, Described, Distribution, FASTER, Point, densities};
pub(super) use crate::steps::attempts::{Attempts, ByAttempts};
pub(super) use crate::steps::formula::{ByFormula, Constants, Draw, Formula, Variate, constants};
pub(super) use crate::stream::{Purpose, centred_unit, extra, fine_unit, folded_unit, open_unit};
pub(super) use crate::widen::{self, narrow};
pub(super) use crate::ziggurat::{EXPONENTIAL, NORMAL};
