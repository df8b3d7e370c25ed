//! A histogram of one coordinate, and the true law over the same bins.

use anyhow::Result;
use lanefill_compare::Oracle;

use super::window::{Quantiles, Reach, Window};
use super::{axis_name, caption, draws};
use crate::element::ElementType;
use crate::figure::{Axis, Bar, Draws, Figure, Point, Scale, Truth};
use crate::options::Sampler;
use crate::output::note;
use crate::progress::Progress;

/// The points along a density's curve.
const CURVE: usize = 360;
/// The most draws that choose the range of a law with no true quantiles.
const PILOT: u64 = 100_000;

pub struct Histogram<'a> {
    pub sampler: &'a Sampler,
    pub coordinate: usize,
    pub count: u64,
    /// The most bins.
    pub bins: usize,
    pub log: bool,
}

/// Rising edges, at least two. Like a CDF, a bin has its upper edge; the first has its lower one too.
struct Edges {
    edges: Vec<f64>,
    scale: Scale,
    /// Whether a height is a bin's probability, and not its density.
    is_discrete: bool,
}

impl Edges {
    fn new(window: Window, bins: usize, is_discrete: bool) -> Self {
        let axis = window.tight_axis();
        let mut edges: Vec<f64> = if window.scale == Scale::Whole {
            // Bins with unequal numbers of integers would look like a comb.
            let span = axis.high() - axis.low();
            let width = (span / bins as f64).ceil();
            (0..=(span / width).ceil() as usize).map(|k| axis.low() + k as f64 * width).collect()
        } else {
            let inner = (1..bins).map(|k| axis.value(k as f64 / bins as f64));
            [axis.low()].into_iter().chain(inner).chain([axis.high()]).collect()
        };
        edges.dedup();
        edges[0] = edges[0].next_down().max(f64::MIN);
        Self { edges, scale: window.scale, is_discrete }
    }

    fn window(&self) -> Window {
        Window { scale: self.scale, low: self.edges[0], high: self.edges[self.edges.len() - 1] }
    }

    /// A bar for each bin, given the probability in a bin from its index and its ends.
    fn bars(&self, probability: impl Fn(usize, f64, f64) -> f64) -> Vec<Bar> {
        let bar = |(index, ends): (usize, &[f64])| {
            let (left, right) = (ends[0], ends[1]);
            let width = match self.scale {
                _ if self.is_discrete => 1.0,
                Scale::Log => (right / left).log10(),
                _ => right - left,
            };
            Bar { left, right, height: (probability(index, left, right) / width).min(f64::MAX) }
        };
        self.edges.windows(2).enumerate().map(bar).collect()
    }

    fn true_bars(&self, oracle: &Oracle) -> Vec<Bar> {
        self.bars(|_, left, right| (oracle.cdf(right) - oracle.cdf(left)).max(0.0))
    }

    fn height_name(&self) -> String {
        let width = (self.edges[1] - self.edges[0]).round();
        match (self.is_discrete, self.scale) {
            (true, Scale::Whole) if width == 1.0 => "probability".to_owned(),
            (true, Scale::Whole) if width < 1e6 => format!("probability in bins of {width}"),
            (true, _) => "probability in each bin".to_owned(),
            (false, Scale::Log) => "probability per decade".to_owned(),
            (false, _) => "density".to_owned(),
        }
    }
}

/// The middle of each bar's top.
fn tops(bars: &[Bar]) -> Vec<Point> {
    bars.iter().map(|bar| (bar.left.midpoint(bar.right), bar.height)).collect()
}

/// The true density, from where it first reaches the picture's floor to where it last does.
fn curve(oracle: &Oracle, window: Window, floor: f64) -> Vec<Point> {
    let bars = Edges::new(window, CURVE, false).true_bars(oracle);
    let shows = |bar: &Bar| bar.height >= floor;
    let ends = bars.iter().position(shows).zip(bars.iter().rposition(shows));
    ends.map_or_else(Vec::new, |(first, last)| tops(&bars[first..=last]))
}

impl Histogram<'_> {
    pub fn figure(&self) -> Result<Figure> {
        let sampler = self.sampler;
        let (spec, coordinate) = sampler.origin(self.coordinate);
        let oracle = lanefill_compare::Truth::of(spec).and_then(|truth| truth.marginal(coordinate));
        if let Err(cause) = &oracle
            && !sampler.is_model()
        {
            note(format_args!("note: {cause}, so only the draws are shown"))?;
        }
        let oracle = oracle.ok();
        let edges = self.edges(oracle.as_ref())?;
        let counts = self.tally(&edges.edges)?;
        let bars = edges.bars(|bin, _, _| counts[bin + 1] as f64 / self.count as f64);
        let expected = oracle.as_ref().map(|oracle| edges.true_bars(oracle)).unwrap_or_default();
        let top = bars.iter().chain(&expected).map(|bar| bar.height).fold(0.0, f64::max);
        let y = if self.log {
            // Low enough to show a bin with one draw, unless every bin has far more.
            let one_draw = edges.bars(|_, _, _| 1.0 / self.count as f64)[0].height;
            let least = bars.iter().map(|bar| bar.height).fold(f64::MAX, f64::min).max(one_draw);
            Axis::new(
                edges.height_name() + " (log scale)",
                Scale::Log,
                least.min(top / 15.0) / 3.0,
                2.0 * top,
            )
        } else {
            Axis::new(edges.height_name(), Scale::Linear, 0.0, 1.08 * top)
        };
        let truth = oracle.map(|oracle| match edges.is_discrete {
            true => Truth::Pmf(tops(&expected)),
            false => Truth::Density(curve(&oracle, edges.window(), y.low())),
        });
        Ok(Figure {
            title: sampler.title.clone(),
            caption: caption(sampler, self.count, counts[0] + counts[counts.len() - 1]),
            x: edges.window().axis(axis_name(sampler, self.coordinate)),
            y,
            draws: if edges.is_discrete && bars.len() <= 50 {
                Draws::SpacedBars(bars)
            } else {
                Draws::Bars(bars)
            },
            truth,
        })
    }

    fn edges(&self, oracle: Option<&Oracle>) -> Result<Edges> {
        let pilot = || draws::collect(self.sampler, self.count.min(PILOT), &[self.coordinate]);
        let quantiles = match oracle {
            Some(oracle) => Quantiles::True(oracle),
            None => Quantiles::of_draws(pilot()?.into_iter())?,
        };
        let reach = match self.log {
            true => Reach { tail: (0.2 / self.count as f64).clamp(1e-12, 2e-4), fence: 40.0 },
            false => Reach { tail: 2e-4, fence: 4.0 },
        };
        // A model's values are all of one type, so only they can show that it counts something.
        let is_whole = self.sampler.is_whole() || self.sampler.is_model() && quantiles.are_whole();
        let is_discrete = is_whole || oracle.is_some_and(Oracle::is_discrete);
        let mut window = quantiles.window(is_whole, reach);
        // Draws at the ends of the support may underflow or round to just outside it.
        let rounded = |x: f64| match self.sampler.element {
            ElementType::F32 => f64::from((x as f32).clamp(f32::MIN, f32::MAX)),
            _ if x.is_subnormal() => 0.0,
            _ => x,
        };
        if window.scale == Scale::Linear {
            (window.low, window.high) =
                (window.low.min(rounded(window.low)), window.high.max(rounded(window.high)));
        }
        Ok(Edges::new(window, self.bins, is_discrete))
    }

    /// The number of draws below the first bin, in each bin, and above the last.
    fn tally(&self, edges: &[f64]) -> Result<Vec<u64>> {
        let (progress, dim) = (Progress::new(self.count, "draws"), self.sampler.dim());
        let count = |batch: &[f64]| {
            let mut counts = vec![0; edges.len() + 1];
            for row in batch.chunks_exact(dim) {
                let x = row[self.coordinate];
                counts[edges.partition_point(|&edge| edge < x)] += 1;
            }
            progress.advance((batch.len() / dim) as u64);
            counts
        };
        draws::reduce(self.sampler, self.count, count, |mut all: Vec<u64>, next| {
            all.iter_mut().zip(next).for_each(|(all, next)| *all += next);
            all
        })
    }
}
