//! Kernels of point sets: their words by rows or by columns, and a law's values for those.
//!
//! Words travel in buffers of `f64`, as their bits, and turn into values in place.

use lanefill_core_scalar::laws::normal::Affine;
use lanefill_core_scalar::points::law::{Joint, ListItem, Mapping, Marginal, OfNormals};
use lanefill_core_scalar::points::sobol::{self, Directions, KEYS, MIDDLE, gray_bits, scramble};
use lanefill_core_scalar::points::{Design, antithetic};
use lanefill_core_scalar::quantile::key::OfWord;

use super::prelude::*;
use super::table::quantiles;
use super::{brownian, copula, correlated, latin, multivariate_t};
use crate::backend::MAX_LANES;

/// Makes the words of one point set.
pub struct Words<'a> {
    /// The backend.
    pub cpu: Cpu,
    /// The kind of set.
    pub design: &'a Design,
    /// The key of its seed, stream and replicate.
    pub key: u64,
    /// The number of coordinates.
    pub dim: usize,
    /// For rows of Sobol's points: each of the constants of a tile's scrambles, and then the tile before scrambling.
    tile: Vec<u64>,
    /// The number of that tile.
    at: Option<u64>,
}

/// A model, which runs a path for each point of a set of any dimension.
pub trait PointModel: Send + Sync {
    /// The number of values in a path's row.
    fn columns(&self) -> usize;

    /// The number of coordinates that it can use. The first call may build quantile tables.
    fn coordinates(&self) -> Result<usize, Error>;

    /// Writes the rows of one or more points from `first` on. `room` is scratch space. An error names the least point
    /// whose path fails.
    fn run(&self, set: &Words<'_>, first: u64, room: &mut Vec<f64>, out: &mut [f64]) -> Result<(), Error>;
}

/// A number in [0, 1) for a word: the middle of one of 2^52 cells, or if the set is `unscrambled`, its start.
#[inline(always)]
fn unit<V: Double>(word: V::Bits, unscrambled: bool) -> V {
    V::with_bits(word.shr(12) | V::of(1.0).bits()) - if unscrambled { 1.0 } else { 1f64.next_down() }
}

impl<'a> Words<'a> {
    /// Those of a design with a key.
    pub fn new(cpu: Cpu, design: &'a Design, key: u64, dim: usize) -> Self {
        Self { cpu, design, key, dim, tile: Vec::new(), at: None }
    }

    /// Writes the points from `first` on, row by row. If `as_units`, they are unit uniforms instead of words.
    pub fn rows(&mut self, first: u64, as_units: bool, out: &mut [f64]) {
        let Self { cpu, design, key, dim, .. } = *self;
        let finish = |part: &mut [f64]| {
            if as_units {
                map!(cpu, [F], part, |_, word| unit::<F>(word.bits(), design.is_unscrambled()));
            }
        };
        let (Design::Sobol(directions), false) = (design, matches!(cpu, Cpu::Scalar)) else {
            self.each((first, 0), dim, out);
            return finish(out);
        };
        let (tile, width) = (directions.tile as u64, directions.tile * dim);
        let (head, rest) = out.split_at_mut(((first.wrapping_neg() % tile) as usize * dim).min(out.len()));
        let (tiles, tail) = rest.split_at_mut(rest.len() - rest.len() % width);
        let after = first + ((head.len() + tiles.len()) / dim) as u64;
        for (start, part) in [(first, head), (after, tail)].into_iter().filter(|(_, part)| !part.is_empty()) {
            (0..part.len())
                .for_each(|i| part[i] = f64::from_bits(design.word(key, start + (i / dim) as u64, i % dim)));
            finish(part);
        }
        if !tiles.is_empty() {
            self.sobol_tiles(directions, first.div_ceil(tile), as_units, tiles);
        }
    }

    fn sobol_tiles(&mut self, directions: &Directions, first: u64, as_units: bool, out: &mut [f64]) {
        let width = directions.tile * self.dim;
        let stride = width.next_multiple_of(MAX_LANES);
        if self.tile.is_empty() {
            self.tile = vec![0; (KEYS + 1) * stride];
            for i in (0..width).filter(|_| directions.is_scrambled) {
                sobol::keys(self.key, i % self.dim)
                    .into_iter()
                    .zip(0..)
                    .for_each(|(key, n)| self.tile[n * stride + i] = key);
            }
        }
        let (keys, state) = self.tile.split_at_mut(KEYS * stride);
        // The state is that of the tile before, so that each is made in one pass. Tile 0 has itself.
        if self.at != Some(first) {
            state.copy_from_slice(&directions.first()[..stride]);
            for bit in gray_bits(first.saturating_sub(1)) {
                state.iter_mut().zip(directions.change(bit)).for_each(|(word, change)| *word ^= change);
            }
        }
        self.at = Some(first + (out.len() / width) as u64);
        let keys = &*keys;
        simd!(self.cpu, [F, W], {
            let scrambled = inlined(
                #[inline(always)]
                |i: usize, x: W| {
                    let mut own = [x; KEYS];
                    for (n, key) in own.iter_mut().enumerate() {
                        *key = W::load(&keys[n * stride + i..][..W::LANES]);
                    }
                    scramble(x, own)
                },
            );
            match (directions.is_scrambled, as_units) {
                (true, true) => step_tiles::<F>(
                    directions,
                    first,
                    state,
                    out,
                    #[inline(always)]
                    |i, x| unit(scrambled(i, x), false),
                ),
                (true, false) => step_tiles::<F>(
                    directions,
                    first,
                    state,
                    out,
                    #[inline(always)]
                    |i, x| F::with_bits(scrambled(i, x)),
                ),
                (false, true) => step_tiles::<F>(
                    directions,
                    first,
                    state,
                    out,
                    #[inline(always)]
                    |_, x| unit(x, true),
                ),
                (false, false) => step_tiles::<F>(
                    directions,
                    first,
                    state,
                    out,
                    #[inline(always)]
                    |_, x| F::with_bits(x | W::of(MIDDLE)),
                ),
            }
        });
    }

    /// Writes one coordinate of the points from `first` on.
    pub fn column(&self, first: u64, coordinate: usize, mut out: &mut [f64]) {
        let (Design::Sobol(directions), false) = (self.design, matches!(self.cpu, Cpu::Scalar)) else {
            return self.each((first, coordinate), 1, out);
        };
        let (keys, mut point) = (sobol::keys(self.key, coordinate), first);
        // A run whose start is a multiple of its length is its first word, doubled again and again.
        while !out.is_empty() {
            let run;
            let bits = point.trailing_zeros().min(out.len().ilog2());
            (run, out) = out.split_at_mut(1 << bits);
            run[0] = f64::from_bits(directions.plain(point, coordinate));
            simd!(self.cpu, [F, W], {
                for bit in 0..bits {
                    let ((done, next), change) =
                        (run.split_at_mut(1 << bit), directions.plain(1 << bit, coordinate));
                    next.iter_mut().zip(&*done).for_each(
                        #[inline(always)]
                        |(x, old)| *x = f64::from_bits(old.to_bits() ^ change),
                    );
                }
                let mut own = [W::of(0); KEYS];
                for n in 0..KEYS {
                    own[n] = W::of(keys[n]);
                }
                each_part::<F>(
                    run,
                    #[inline(always)]
                    |_, part| {
                        let x = F::load(part).bits();
                        F::with_bits(if directions.is_scrambled {
                            scramble(x, own)
                        } else {
                            x | W::of(MIDDLE)
                        })
                        .store(part);
                    },
                );
            });
            point += 1 << bits;
        }
    }

    /// Writes rows of `width` coordinates from a point and a coordinate on, each word from its two numbers alone.
    fn each(&self, (first, start): (u64, usize), width: usize, out: &mut [f64]) {
        let Self { cpu, design, key, .. } = *self;
        let (mut point, mut j, mut scratch) = (first, 0, Scratch::new());
        for out in out.chunks_mut(latin::MOST) {
            let coordinates = scratch.zeroed(out.len());
            for (slot, coordinate) in out.iter_mut().zip(&mut *coordinates) {
                (*slot, *coordinate) = (f64::from_bits(point), (start + j) as u64);
                (point, j) = if j + 1 == width { (point + 1, 0) } else { (point, j + 1) };
            }
            let coordinates = &*coordinates;
            match (design, cpu) {
                (Design::Sobol(_), _) | (_, Cpu::Scalar) => {
                    out.iter_mut()
                        .zip(coordinates)
                        .for_each(|(x, &j)| *x = f64::from_bits(design.word(key, x.to_bits(), j as usize)));
                }
                (&Design::Latin(strata), _) if strata.mean_steps() >= 2 => {
                    latin::words(cpu, strata, key, coordinates, cast_slice_mut(out));
                }
                (&Design::Latin(strata), _) => map!(cpu, [F, W], out, |i, point| F::with_bits(strata.word(
                    key,
                    point.bits(),
                    W::load(&coordinates[i..])
                ))),
                (Design::Antithetic, _) => map!(cpu, [F, W], out, |i, point| F::with_bits(antithetic(
                    key,
                    point.bits(),
                    W::load(&coordinates[i..])
                ))),
            }
        }
    }
}

/// Steps the state through the tiles from `first` on, and writes a function of each vector and its place in the tile.
/// A tile's last store may run on into the next tile.
#[inline(always)]
fn step_tiles<V: Double>(
    directions: &Directions,
    first: u64,
    state: &mut [u64],
    out: &mut [f64],
    value: impl Fn(usize, V::Bits) -> V,
) {
    let width = directions.tile * directions.dim;
    let state = &mut state[..width.next_multiple_of(V::LANES)];
    for (number, start) in (first..).zip((0..out.len()).step_by(width)) {
        let changes = &directions.change(number.trailing_zeros() as usize % 64)[..state.len()];
        let (moves, out) = (V::Bits::of(if number == 0 { 0 } else { u64::MAX }), &mut out[start..]);
        let parts = state.chunks_exact_mut(V::LANES).zip(changes.chunks_exact(V::LANES)).enumerate();
        let next = inlined(
            #[inline(always)]
            |step: usize, words: &mut [u64], change: &[u64]| {
                let x = V::Bits::load(words) ^ (V::Bits::load(change) & moves);
                x.store(words);
                value(step * V::LANES, x)
            },
        );
        if out.len() >= changes.len() {
            parts.zip(out.chunks_exact_mut(V::LANES)).for_each(
                #[inline(always)]
                |((step, (words, change)), part)| next(step, words, change).store(part),
            );
        } else {
            parts.for_each(
                #[inline(always)]
                |(step, (words, change))| next(step, words, change).store(&mut out[step * V::LANES..]),
            );
        }
    }
}

/// Turns words, in place, into quantiles. A normal's are left standard, for [`rescale`].
pub fn invert(cpu: Cpu, design: &Design, marginal: &Marginal, values: &mut [f64]) -> Result<(), Error> {
    let unscrambled = design.is_unscrambled();
    match marginal {
        Marginal::Word => {}
        &Marginal::Uniform(plan) => {
            map!(cpu, [F], values, |_, word| plan.span.at(unit::<F>(word.bits(), unscrambled)))
        }
        Marginal::Normal(table, _) | Marginal::Table(table) => {
            quantiles(cpu, table, OfWord { is_on_grid: unscrambled }, values)?
        }
    }
    Ok(())
}

/// Gives a normal's standard values its own mean and standard deviation.
pub fn rescale(cpu: Cpu, marginal: &Marginal, values: &mut [f64]) {
    if let &Marginal::Normal(_, affine) = marginal
        && affine != Affine::IDENTITY
    {
        map!(cpu, [F], values, |_, z| affine.apply(z));
    }
}

/// [`invert`] and [`rescale`] for rows of words.
pub fn invert_rows(cpu: Cpu, design: &Design, law: &Mapping, rows: &mut [f64]) -> Result<(), Error> {
    let both = |j: usize, values: &mut [f64]| {
        invert(cpu, design, law.marginal(j), values).map(|()| rescale(cpu, law.marginal(j), values))
    };
    if law.marginals.len() == 1 { both(0, rows) } else { copula::by_columns(law.marginals.len(), rows, both) }
}

/// The last step of a law of rows or of a list: turns rows of inverted coordinates into rows of values. It may
/// overwrite them.
pub fn join(cpu: Cpu, joint: &Joint, inverted: &mut [f64], out: &mut [f64]) -> Result<(), Error> {
    match joint {
        Joint::Rows(law) => join_normals(cpu, law, inverted, out),
        Joint::List(items) => join_list(cpu, items, inverted, out),
    }
}

fn join_list(cpu: Cpu, items: &[ListItem], inverted: &[f64], out: &mut [f64]) -> Result<(), Error> {
    let inputs: usize = items.iter().map(|item| item.coordinates.len()).sum();
    let rows = inverted.len() / inputs;
    let outputs = out.len() / rows.max(1);
    let [mut own, mut joined] = [Vec::new(), Vec::new()];
    let mut first_column = 0;
    for item in items.iter().filter(|_| rows > 0) {
        own.clear();
        own.extend(inverted.chunks(inputs).flat_map(|row| item.coordinates.iter().map(|&j| row[j])));
        let dim = item.law.shape.map_or(1, |[_, dim]| dim);
        let values = match &item.law.joint {
            Some(joint) => {
                joined.resize(rows * dim, 0.0);
                join(cpu, joint, &mut own, &mut joined)?;
                &joined
            }
            None => &own,
        };
        for (row, values) in out.chunks_mut(outputs).zip(values.chunks(dim)) {
            row[first_column..][..dim].copy_from_slice(values);
        }
        first_column += dim;
    }
    Ok(())
}

fn join_normals(cpu: Cpu, law: &OfNormals, normals: &mut [f64], out: &mut [f64]) -> Result<(), Error> {
    match law {
        OfNormals::Linear(factor) => correlated::correlate(cpu, factor, &[], normals, out),
        OfNormals::Student(plan) => multivariate_t::of_points(cpu, plan, normals, out),
        OfNormals::Brownian(bridge) => {
            out.copy_from_slice(normals);
            brownian::bridge(cpu, bridge, out);
        }
        OfNormals::Copula(plan) => {
            let (dim, mut scratch) = (plan.laws.len(), Scratch::new());
            let words = scratch.zeroed(normals.len() - out.len());
            for (row, word) in words.iter_mut().enumerate() {
                *word = normals[row * (dim + 1) + dim];
                normals.copy_within(row * (dim + 1)..row * (dim + 1) + dim, row * dim);
            }
            correlated::correlate(cpu, &plan.normals.factor, &[], &normals[..out.len()], out);
            copula::finish(cpu, plan, words, out)?;
        }
    }
    Ok(())
}
