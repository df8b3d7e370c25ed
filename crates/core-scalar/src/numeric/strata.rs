//! Indices by weight for one point in each of some equal strata, as systematic and stratified resampling need.

use super::weights::masses;
use crate::base::interrupt::poll_at_step;

/// How far rounding may move a sum of [`masses`], whose total is 2^63.
pub const MASS_ERROR: u128 = 4096;

/// Where a sum of masses ends among `count` strata: the stratum, and the place within it out of 2^63.
///
/// A sum within its rounding error of a stratum's start is put there. Otherwise equal weights could miss an index.
fn locate(sum: u64, count: usize) -> (usize, u64) {
    let error = MASS_ERROR * count as u128;
    let raised = u128::from(sum) * count as u128 + error;
    let place = raised % (1 << 63);
    let place = if place <= 2 * error { 0 } else { place - error };
    ((raised >> 63) as usize, place as u64)
}

/// Writes, for each stratum, the index whose checked weight covers its point. `offset` gives the word that places a
/// stratum's point within it.
pub fn by_strata(weights: &[f64], offset: impl Fn(usize) -> u64, out: &mut [usize]) {
    let count = out.len();
    out.fill(0);
    // Each index is written at the first point beyond all earlier weights. One that covers no point is overwritten.
    let mut earlier = 0_u64;
    for (index, mass) in masses(weights.to_vec()).into_iter().enumerate() {
        poll_at_step(index);
        let (stratum, edge) = locate(earlier, count);
        let is_point_before_edge = stratum < count && offset(stratum) >> 1 < edge;
        if let Some(slot) = out.get_mut(stratum + usize::from(is_point_before_edge)) {
            *slot = index;
        }
        earlier += mass;
    }
    let mut latest = 0;
    for slot in out {
        latest = latest.max(*slot);
        *slot = latest;
    }
}
