//! The numbers of a model's sites. They follow from the text alone, so no parameter's value can change them.
//!
//! Sites are counted from 0 in the order of the calls' opening brackets, where a call of a function by its name stands
//! for all the sites of that function. Which function any other call reaches is not known from the text. The sites of
//! such a call start at a number of 2^31 or more, mixed from its position among the calls of its own function.
//!
//! Two calls that had the same number would take turns at one site's words, and so still be independent.

use std::collections::HashMap;

use super::scope::Callee;
use super::text::Span;
use super::units::{Global, Units};
use crate::front::limits;

/// The methods of arrays that are NumPy's functions of the same names.
pub const ARRAY_METHODS: &[&str] = &[
    "all",
    "any",
    "argmax",
    "argmin",
    "argsort",
    "astype",
    "clip",
    "copy",
    "cumprod",
    "cumsum",
    "diagonal",
    "dot",
    "fill",
    "flatten",
    "item",
    "max",
    "mean",
    "min",
    "prod",
    "ravel",
    "reshape",
    "round",
    "searchsorted",
    "sort",
    "std",
    "sum",
    "tolist",
    "trace",
    "transpose",
    "var",
];

/// The methods of lists and dictionaries.
const OTHER_METHODS: &[&str] = &["count", "get", "index", "items", "keys", "reverse", "values"];

/// Where a call stands in its function.
#[derive(Clone, Copy, Default)]
struct Call {
    /// The number of calls before it.
    position: u32,
    /// The number of sites before it, if the text shows what it calls.
    sites_before: Option<u32>,
}

/// Where each call of a source stands.
#[derive(Default)]
pub struct Sites {
    calls: HashMap<Span, Call>,
    /// The number of sites in each function, after inlining.
    counts: HashMap<Span, u32>,
}

impl Sites {
    /// Numbers the calls of every function.
    pub fn new(units: &Units) -> Self {
        let mut sites = Self::default();
        sites.count(units, units.model().span, 0);
        for (unit, module) in units.modules.iter().enumerate() {
            let mut ranges: Vec<_> = module.scopes.keys().copied().collect();
            ranges.sort_by_key(|range| (range.start(), range.end()));
            for range in ranges {
                sites.count(units, Span { unit, range }, 0);
            }
        }
        sites
    }

    /// The number of the first site of a call, in a function whose own sites start at `first`.
    pub fn first_of(&self, call: Span, first: u32) -> u32 {
        let call = self.calls.get(&call).copied().unwrap_or_default();
        match call.sites_before {
            Some(before) => first.wrapping_add(before),
            None => {
                let key = u64::from(first) << 32 | u64::from(call.position + 1);
                (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33) as u32 | 1 << 31
            }
        }
    }

    fn count(&mut self, units: &Units, function: Span, depth: usize) -> u32 {
        if let Some(&count) = self.counts.get(&function) {
            return count;
        }
        // Lowering refuses calls that are recursive or too deep, so it does not matter how they are counted.
        if depth > limits::CALLS {
            return 0;
        }
        self.counts.insert(function, 0);
        let mut count = 0_u32;
        for (position, (range, callee)) in units.scope(function).calls.iter().enumerate() {
            let own = match callee {
                Callee::Method { receiver, method } => {
                    is_draw(units, function, receiver, method).then_some(1)
                }
                Callee::Name(name) => {
                    named_function(units, function, name).map(|own| self.count(units, own, depth + 1))
                }
                Callee::Other => None,
            };
            let call = Call { position: position as u32, sites_before: own.map(|_| count) };
            self.calls.insert(Span { range: *range, ..function }, call);
            count = count.wrapping_add(own.unwrap_or(0));
        }
        self.counts.insert(function, count);
        count
    }
}

/// The innermost function, of one and those around it, that has a variable of some name.
fn owner(units: &Units, function: Span, name: &str) -> Option<Span> {
    let outer = |&span: &Span| units.scope(span).parent.map(|range| Span { range, ..span });
    std::iter::successors(Some(function), outer).find(|&span| units.scope(span).slots.contains_key(name))
}

/// Whether a call is of a parameter's method that only a generator can have.
fn is_draw(units: &Units, function: Span, receiver: &str, method: &str) -> bool {
    let scope = owner(units, function, receiver).map(|span| units.scope(span));
    let is_parameter = scope.is_some_and(|scope| scope.slots[receiver] < scope.parameters);
    is_parameter && !ARRAY_METHODS.contains(&method) && !OTHER_METHODS.contains(&method)
}

/// The function that a name always stands for.
fn named_function(units: &Units, function: Span, name: &str) -> Option<Span> {
    if let Some(span) = owner(units, function, name) {
        return units.scope(span).functions.get(name).map(|&range| Span { range, ..span });
    }
    let mut name = name;
    for _ in 0..limits::CALLS {
        match units.global(function.unit, name) {
            Global::Function(function) => return Some(function.span),
            Global::Constant { value, .. } => name = &value.as_name_expr()?.id,
            _ => break,
        }
    }
    None
}
