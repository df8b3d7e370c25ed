//! The formulas that the kernel has beyond a program's own operations.

use std::marker::PhantomData;

use lanefill_core_scalar::numeric::lanes::Double;
use lanefill_core_simd::lines::{Condition, Formula, Lines, Slot};

use crate::program::{Binary, Comparison, LineMap, binary};

/// Marks the lanes where a comparison is as wanted: [`Lines::mark`] for some condition.
pub type LineTest = fn(&mut Lines, [Slot; 2], bool, usize, &mut [u64]) -> usize;

const COMPARISONS: [Comparison; 3] = [Comparison::Less, Comparison::AtMost, Comparison::Equal];

/// The comparison at an index of [`COMPARISONS`]. As a formula, it picks the third number where it holds of the first
/// two, and otherwise the fourth.
struct Compare<const INDEX: usize>;

impl<const INDEX: usize> Condition for Compare<INDEX> {
    #[inline(always)]
    fn at<V: Double>(left: V, right: V) -> V::Mask {
        COMPARISONS[INDEX].apply(left, right)
    }
}

impl<const INDEX: usize> Formula<4> for Compare<INDEX> {
    #[inline(always)]
    fn at<V: Double>([left, right, yes, no]: [V; 4]) -> V {
        V::select(COMPARISONS[INDEX].apply(left, right), yes, no)
    }
}

/// Marks lanes by a comparison.
pub fn test(comparison: Comparison) -> LineTest {
    match comparison {
        Comparison::Less => Lines::mark::<Compare<0>>,
        Comparison::AtMost => Lines::mark::<Compare<1>>,
        Comparison::Equal => Lines::mark::<Compare<2>>,
    }
}

/// Picks one of two numbers by a comparison of two others, which come first.
pub fn select(comparison: Comparison) -> LineMap {
    match comparison {
        Comparison::Less => Lines::map::<4, Compare<0>>,
        Comparison::AtMost => Lines::map::<4, Compare<1>>,
        Comparison::Equal => Lines::map::<4, Compare<2>>,
    }
}

struct Identity;

impl Formula<1> for Identity {
    #[inline(always)]
    fn at<V: Double>([x]: [V; 1]) -> V {
        x
    }
}

/// Copies a variable.
pub const COPY: LineMap = Lines::map::<1, Identity>;

/// `Outer(Inner(a, b), c)`. Each operation rounds, as it does alone, but the first result stays in a register.
struct Chain<Inner, Outer>(PhantomData<(Inner, Outer)>);

impl<Inner: Formula<2>, Outer: Formula<2>> Formula<3> for Chain<Inner, Outer> {
    #[inline(always)]
    fn at<V: Double>([a, b, c]: [V; 3]) -> V {
        Outer::at([Inner::at([a, b]), c])
    }
}

struct SubtractFrom;

impl Formula<2> for SubtractFrom {
    #[inline(always)]
    fn at<V: Double>([a, b]: [V; 2]) -> V {
        b - a
    }
}

/// One formula for an operation on the result of another, which is on its left or its right. Not every pair has one.
pub fn chain(inner: Binary, outer: Binary, is_on_left: bool) -> Option<LineMap> {
    match inner {
        Binary::Add => chain_after::<binary::Add>(outer, is_on_left),
        Binary::Subtract => chain_after::<binary::Subtract>(outer, is_on_left),
        Binary::Multiply => chain_after::<binary::Multiply>(outer, is_on_left),
        Binary::Max => chain_after::<binary::Max>(outer, is_on_left),
        _ => None,
    }
}

fn chain_after<Inner: Formula<2>>(outer: Binary, is_on_left: bool) -> Option<LineMap> {
    Some(match (outer, is_on_left) {
        (Binary::Add, _) => Lines::map::<3, Chain<Inner, binary::Add>>,
        (Binary::Multiply, _) => Lines::map::<3, Chain<Inner, binary::Multiply>>,
        (Binary::Subtract, true) => Lines::map::<3, Chain<Inner, binary::Subtract>>,
        (Binary::Subtract, false) => Lines::map::<3, Chain<Inner, SubtractFrom>>,
        (Binary::Divide, true) => Lines::map::<3, Chain<Inner, binary::Divide>>,
        (Binary::Min, true) => Lines::map::<3, Chain<Inner, binary::Min>>,
        (Binary::Max, true) => Lines::map::<3, Chain<Inner, binary::Max>>,
        _ => return None,
    })
}
