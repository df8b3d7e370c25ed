//! From points to the values of the draws that take their coordinates.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::laws::brownian::Bridge;
use lanefill_core_scalar::points::law::Marginal;
use lanefill_core_scalar::points::missing_word;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::points::{Words, invert, rescale};

use super::deal::{deal, width};
use super::survey::Survey;

/// A site's part of a path's inputs. The sites' parts follow one another.
#[derive(Clone, Copy)]
pub struct Share {
    /// The number of its first draws that are inputs.
    pub len: usize,
    /// Whether it has no other draws.
    pub is_all: bool,
}

/// One draw that takes a coordinate.
struct Input {
    marginal: Marginal,
    /// Its coordinate, or under a bridge that of the knot with its number.
    coordinate: usize,
    /// Its place in a path's inputs.
    place: usize,
}

/// Draws of one site, in order, that share a bridge or have none.
struct Series {
    inputs: Vec<Input>,
    bridge: Option<Bridge>,
}

/// The draws of a model that take coordinates.
pub struct Inputs {
    series: Vec<Series>,
    shares: Vec<Share>,
}

impl Inputs {
    /// Gives coordinates to at most `most` of the draws that a survey found.
    pub fn new(survey: &Survey<'_>, most: usize) -> Result<Self, Error> {
        let mut series = Vec::new();
        let mut shares = Vec::new();
        let mut start = 0;
        for (site, dealt) in survey.sites.iter().zip(deal(survey, most)) {
            for element in 0..width(site).min(dealt.len()) {
                let own = (start..).zip(&dealt).skip(element).step_by(width(site));
                let inputs = own.map(|(place, (marginal, coordinate))| Input {
                    marginal: marginal.clone(),
                    coordinate: *coordinate,
                    place,
                });
                series.push(Series::new(inputs.collect())?);
            }
            shares.push(Share { len: dealt.len(), is_all: survey.is_complete && dealt.len() == site.count });
            start += dealt.len();
        }
        Ok(Self { series, shares })
    }

    /// The number of a path's inputs, each of which takes a coordinate.
    pub fn len(&self) -> usize {
        self.shares.iter().map(|share| share.len).sum()
    }

    /// The share of each site.
    pub fn shares(&self) -> &[Share] {
        &self.shares
    }

    /// A row of inputs for each point from `first` on, given the words of their paths. The rows lie in `room`.
    pub fn rows<'a>(
        &self,
        set: &Words<'_>,
        first: u64,
        words: &[u64],
        room: &'a mut Vec<f64>,
    ) -> Result<&'a [f64], Error> {
        let paths = words.len();
        let row_len = self.len();
        let longest = self.series.iter().map(|series| series.inputs.len()).max().unwrap_or(0);
        room.resize(paths * (row_len + longest + 2), 0.0);
        let (rows, rest) = room.split_at_mut(paths * row_len);
        let (line, motion) = rest.split_at_mut(paths);
        for series in &self.series {
            if let Some(bridge) = &series.bridge {
                motion[..paths].fill(0.0);
                for (input, knot) in series.inputs.iter().zip(&*bridge.knots) {
                    input.quantiles(set, first, words, line)?;
                    let [before, own, after] = knot.times.map(|time| time * paths..(time + 1) * paths);
                    combine(
                        set.cpu,
                        [&motion[before], &motion[after]],
                        line,
                        #[inline(always)]
                        |ends, z| knot.value(ends, z),
                    );
                    motion[own].copy_from_slice(line);
                }
            }
            for (step, input) in series.inputs.iter().enumerate() {
                if series.bridge.is_some() {
                    let ends = [step, step + 1].map(|time| &motion[time * paths..][..paths]);
                    combine(
                        set.cpu,
                        ends,
                        line,
                        #[inline(always)]
                        |[before, after], _| after - before,
                    );
                } else {
                    input.quantiles(set, first, words, line)?;
                }
                rescale(set.cpu, &input.marginal, line);
                rows.chunks_exact_mut(row_len).zip(&*line).for_each(|(row, &value)| row[input.place] = value);
            }
        }
        Ok(rows)
    }
}

impl Series {
    fn new(inputs: Vec<Input>) -> Result<Self, Error> {
        let are_normal = inputs.iter().all(|input| matches!(input.marginal, Marginal::Normal(..)));
        let times: Vec<f64> = (1..=inputs.len()).map(|step| step as f64).collect();
        let bridge = (are_normal && inputs.len() > 1).then(|| Bridge::new(&times)).transpose()?;
        Ok(Self { inputs, bridge })
    }
}

impl Input {
    /// Writes the quantile of its coordinate for each point. A normal's is left standard.
    fn quantiles(&self, set: &Words<'_>, first: u64, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        if self.coordinate < set.dim {
            set.column(first, self.coordinate, out);
        } else {
            set.cpu.accelerate(
                #[inline(always)]
                || {
                    for (slot, &word) in out.iter_mut().zip(words) {
                        *slot = f64::from_bits(missing_word(word, self.coordinate as u32));
                    }
                },
            );
        }
        invert(set.cpu, set.design, &self.marginal, out)
    }
}

/// Replaces each value of a line by a function of a motion's values at two times, and of itself.
#[inline(always)]
fn combine(
    cpu: Cpu,
    [before, after]: [&[f64]; 2],
    line: &mut [f64],
    function: impl Fn([f64; 2], f64) -> f64,
) {
    cpu.accelerate(
        #[inline(always)]
        || {
            for ((value, &before), &after) in line.iter_mut().zip(before).zip(after) {
                *value = function([before, after], *value);
            }
        },
    );
}
