//! Draws from a law inside another: a component, a proposal or a coordinate.
//!
//! The inner law gets extra words of the outer one's key, never the key itself, and keys its own extra
//! words by those. So it can be any law at all, and no word serves two purposes.

use crate::Error;
use crate::law::convert::RowSpace;
use crate::law::{Call, Layout, Reference};
use crate::stream::Purpose;

/// How deep laws may nest. Each level keeps its blocks on the stack.
pub const MAX_DEPTH: usize = 16;

/// Requires a law that can go inside another, and gives the depth of the outer one.
pub fn check_inner<C: Reference<f64> + ?Sized>(role: &str, law: &C) -> Result<usize, Error> {
    check_no_model(role, law.layout())?;
    let dim = law.layout().dim();
    if dim != 1 {
        return Err(Error::parameter(format!("{role} must have one dimension, but has {dim}")));
    }
    check_part(role, law)
}

/// [`check_inner`] for a law that may yield rows.
pub fn check_part<C: Reference<f64> + ?Sized>(role: &str, law: &C) -> Result<usize, Error> {
    let dim = law.layout().dim();
    check_no_model(role, law.layout())?;
    if law.check_len(dim).and_then(|()| law.check_len(2 * dim)).is_err() {
        return Err(Error::parameter(format!("{role} must not have a parameter for each element")));
    }
    if law.depth() >= MAX_DEPTH {
        return Err(Error::parameter(format!("laws must not nest more than {MAX_DEPTH} deep")));
    }
    Ok(law.depth() + 1)
}

/// Refuses a model as a part of something else, where a path that fails would have no index to be found again by.
pub fn check_no_model(role: &str, layout: Layout) -> Result<(), Error> {
    if matches!(layout, Layout::Row(_)) {
        return Err(Error::parameter(format!(
            "{role} must not be a model; write the whole law as one model"
        )));
    }
    Ok(())
}

/// The inner law's value for a key. If its method yields pairs, this is the first of the pair.
pub fn inner_value<T: Copy + Default, C: Reference<T> + ?Sized>(
    law: &C,
    call: &mut Call,
    key: u64,
) -> Result<T, Error> {
    let (count, _) = law.layout().group();
    let mut words = [0; 2];
    let mut values = [T::default(); 2];
    for (n, word) in words[..count].iter_mut().enumerate() {
        *word = call.usage.extra(key, Purpose::Inner, n as u32);
    }
    // A separate `Call` keeps the inner law's tests out of the outer method's acceptance rate.
    let mut inner = Call::default();
    law.reference(&mut inner, &words[..count], &mut values[..count])?;
    call.usage.extra_words += inner.usage.extra_words;
    Ok(values[0])
}

/// The inner law's row for a row of keys.
pub fn inner_row<T: Copy + Default>(
    law: &impl Reference<T>,
    call: &mut Call,
    keys: &[u64],
    row: &mut [T],
) -> Result<(), Error> {
    if let [key] = *keys {
        return inner_value(law, call, key).map(|value| row[0] = value);
    }
    let mut space = RowSpace::default();
    let mut inner = Call::default();
    let words = space.get(keys.len());
    words.iter_mut().zip(keys).for_each(|(word, &key)| *word = call.usage.extra(key, Purpose::Inner, 0));
    law.reference(&mut inner, words, row)?;
    call.usage.extra_words += inner.usage.extra_words;
    Ok(())
}
