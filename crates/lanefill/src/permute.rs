//! Shuffles, and choices without replacement.
//!
//! Without weights, both are Fisher–Yates from the front, with one word for each place. So a choice of k is the first k
//! places of the shuffle that the same words would make.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use lanefill_core_scalar::base::interrupt::{poll, poll_at_step};
use lanefill_core_scalar::laws::integers::index_below;
use lanefill_core_scalar::numeric::weights::check_weights;

use crate::{Error, ErrorKind, Exponential, Generator};

impl Generator {
    /// The place, from `first` to below `len`, whose item moves to `first`.
    #[inline(always)]
    fn partner(&mut self, first: usize, len: usize) -> usize {
        first + index_below((len - first) as u64, self.0.next_word()) as usize
    }

    /// Puts the items in a uniformly random order. It uses one word an item.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.shuffle_front(items, items.len());
    }

    fn shuffle_front<T>(&mut self, items: &mut [T], count: usize) {
        // Finding a run of partners first lets their cache misses overlap.
        let mut partners = [0; 32];
        for start in (0..count).step_by(partners.len()) {
            poll_at_step(start / partners.len());
            let places = start..count.min(start + partners.len());
            places
                .clone()
                .zip(&mut partners)
                .for_each(|(place, partner)| *partner = self.partner(place, items.len()));
            places.zip(partners).for_each(|(place, partner)| items.swap(place, partner));
        }
    }

    /// `k` different indices below `n`, in a uniformly random order. It uses `k` words, and time and memory
    /// proportional to `k`, however large `n` is.
    ///
    /// # Errors
    /// If `k > n`, or there is no memory for `k` indices. The generator then has not moved.
    pub fn choose_indices(&mut self, n: usize, k: usize) -> Result<Vec<usize>, Error> {
        let refusal = |problem| {
            Error::new(ErrorKind::Parameter, format!("cannot choose k = {k} of n = {n}: {problem}"))
        };
        if k > n {
            return Err(refusal("k must be at most n"));
        }
        let dense = n / 16 <= k;
        let (mut chosen, mut moved) =
            (Vec::new(), HashMap::<_, _, BuildHasherDefault<PlaceHasher>>::default());
        let room = chosen
            .try_reserve_exact(if dense { n } else { k })
            .and_then(|()| moved.try_reserve(if dense { 0 } else { k }));
        room.map_err(|_| refusal("there is not enough memory"))?;
        if dense {
            chosen.extend(0..n);
            self.shuffle_front(&mut chosen, k);
            chosen.truncate(k);
            chosen.shrink_to_fit();
            return Ok(chosen);
        }
        // Only the places whose items have moved are stored.
        for place in 0..k {
            poll_at_step(place);
            let partner = self.partner(place, n);
            let displaced = moved.get(&place).copied().unwrap_or(place);
            chosen.push(moved.insert(partner, displaced).unwrap_or(partner));
        }
        Ok(chosen)
    }

    /// `k` of the items, without replacement, in a uniformly random order.
    ///
    /// # Errors
    /// As [`choose_indices`](Self::choose_indices).
    pub fn choose<T: Clone>(&mut self, items: &[T], k: usize) -> Result<Vec<T>, Error> {
        Ok(self.choose_indices(items.len(), k)?.into_iter().map(|i| items[i].clone()).collect())
    }
}

/// The places that are stored are random, so one product spreads them well enough.
#[derive(Default)]
struct PlaceHasher(u64);

impl Hasher for PlaceHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, place: usize) {
        self.0 = (self.0 ^ place as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Choices by weight.
impl Generator {
    /// `k` different indices, each drawn by weight from those that remain. It uses a word for each weight above 0.
    ///
    /// Each index arrives after an exponential time at its own rate, and the first `k` are taken, as in Efraimidis
    /// and Spirakis, "Weighted random sampling with a reservoir" (2006).
    ///
    /// # Errors
    /// Unless the weights are as [`Discrete::new`](crate::Discrete::new) needs, and at least `k` are above 0. The
    /// generator then has not moved.
    pub fn choose_weighted_indices(&mut self, weights: &[f64], k: usize) -> Result<Vec<usize>, Error> {
        check_weights("weights", weights)?;
        let count = weights.iter().filter(|&&weight| weight > 0.0).count();
        if k > count {
            return Err(Error::new(
                ErrorKind::Parameter,
                format!("cannot choose k = {k}: only {count} weights are above 0"),
            ));
        }
        let mut possible = weights.iter().zip(0_u32..).filter(|&(&weight, _)| weight > 0.0);
        let (mut arrivals, mut waits, mut deadline) = (Vec::new(), [0.0; 1024], f64::INFINITY);
        for done in (0..count).step_by(waits.len()) {
            poll();
            let waits = &mut waits[..(count - done).min(1024)];
            self.fill(&Exponential::default(), waits);
            for (&wait, (&weight, i)) in waits.iter().zip(&mut possible) {
                if wait <= deadline * weight {
                    arrivals.push((arrival(wait, weight), i));
                }
            }
            if arrivals.len() / 2 > k {
                deadline = time_after(arrivals.select_nth_unstable(k).1.0);
                arrivals.truncate(k);
            }
        }
        sort_in_parts(&mut arrivals);
        Ok(arrivals[..k].iter().map(|&(_, i)| i as usize).collect())
    }

    /// `k` of the items, without replacement, each drawn by weight from those that remain.
    ///
    /// # Errors
    /// As [`choose_weighted_indices`](Self::choose_weighted_indices), or unless there is a weight for each item.
    pub fn choose_weighted<T: Clone>(
        &mut self,
        items: &[T],
        weights: &[f64],
        k: usize,
    ) -> Result<Vec<T>, Error> {
        if items.len() != weights.len() {
            let message = format!("there are {} items, but {} weights", items.len(), weights.len());
            return Err(Error::new(ErrorKind::Length, message));
        }
        Ok(self.choose_weighted_indices(weights, k)?.into_iter().map(|i| items[i].clone()).collect())
    }
}

/// Sorts in parts that are each short enough for Ctrl-C to wait for.
fn sort_in_parts(items: &mut [(u64, u32)]) {
    poll();
    if items.len() <= 1 << 22 {
        return items.sort_unstable();
    }
    let (lower, _, upper) = items.select_nth_unstable(items.len() / 2);
    sort_in_parts(lower);
    sort_in_parts(upper);
}

/// A number in the order of `wait / weight`. It is that quotient with a 12-bit exponent, which no weight overflows.
fn arrival(wait: f64, weight: f64) -> u64 {
    let (bits, lift) = if weight.is_normal() {
        (weight.to_bits(), 0)
    } else {
        ((weight * (1u64 << 60) as f64).to_bits(), 60)
    };
    let mantissa = f64::from_bits(bits << 12 >> 12 | 1f64.to_bits());
    (wait / mantissa).to_bits() + ((2047 + lift - (bits >> 52)) << 52)
}

/// A time that is safely later than an [`arrival`].
fn time_after(arrival: u64) -> f64 {
    f64::from_bits(arrival.saturating_sub(1024 << 52).clamp(1 << 52, f64::INFINITY.to_bits())) * 1.000001
}
