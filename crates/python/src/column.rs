//! A parameter spread over the draws of a call, without a copy for each draw.

use std::borrow::Cow;
use std::sync::Arc;

use lanefill::Param;

/// Neighbouring axes of the result along which a parameter varies, taken as one.
#[derive(Clone, Copy)]
struct Axis {
    /// The draws from one place on it to the next.
    draws: usize,
    len: usize,
    /// The parameter's entries from one place to the next.
    stride: usize,
}

/// A parameter's entry for each draw. An entry is one number, or a row of them for a vector law.
#[derive(Clone)]
pub struct Column<P> {
    values: Arc<Vec<P>>,
    /// The innermost comes first.
    axes: Vec<Axis>,
}

impl<P: Copy> Column<P> {
    /// `own` is the shape of the entries, which must broadcast to the shape of the draws.
    pub fn new(values: Vec<P>, own: &[usize], draws: &[usize]) -> Self {
        let (mut axes, mut inner, mut stride) = (Vec::<Axis>::new(), 1_usize, 1);
        for (&len, &full) in own.iter().rev().zip(draws.iter().rev()) {
            match axes.last_mut() {
                _ if len == 1 => {}
                Some(last) if last.draws * last.len == inner => last.len *= len,
                _ => axes.push(Axis { draws: inner, len, stride }),
            }
            (inner, stride) = (inner * full, stride * len);
        }
        Self { values: Arc::new(values), axes }
    }

    /// The same value for every draw.
    pub fn constant(value: P) -> Self {
        Self::new(vec![value], &[], &[])
    }

    /// The column of a function of each value, if every value has one.
    pub fn try_map<Q>(&self, function: impl Fn(P) -> Option<Q>) -> Option<Column<Q>> {
        let mut values = Vec::new();
        values.try_reserve_exact(self.values.len()).ok()?;
        for &value in self.values.iter() {
            values.push(function(value)?);
        }
        Some(Column { values: Arc::new(values), axes: self.axes.clone() })
    }

    /// How many draws in a row share an entry, and after how many the entries repeat. `None` if all share one.
    pub fn rhythm(&self) -> Option<(usize, usize)> {
        Some((self.axes.first()?.draws, self.axes.last().map(|axis| axis.draws * axis.len)?))
    }

    #[inline]
    fn entry(&self, draw: usize) -> usize {
        match self.axes[..] {
            [Axis { draws: 1, len, .. }] if draw < len => draw,
            _ => self.axes.iter().map(|axis| draw / axis.draws % axis.len * axis.stride).sum(),
        }
    }

    #[inline]
    pub fn at(&self, draw: usize) -> P {
        self.values[self.entry(draw)]
    }

    /// A draw's entry, where each has `width` values.
    pub fn row(&self, draw: usize, width: usize) -> &[P] {
        &self.values[self.entry(draw) * width..][..width]
    }

    /// The values of `len` draws from `first` on.
    pub fn window(&self, first: usize, len: usize) -> Window<'_, P> {
        let Some(&Axis { draws: run, len: line, .. }) = self.axes.first() else {
            return Window::Same(self.values[0]);
        };
        if run == 1 && first % line + len <= line {
            return Window::Each(self.values[self.entry(first)..][..len].into());
        }
        let mut values = Vec::with_capacity(len);
        while values.len() < len {
            let (draw, left) = (first + values.len(), len - values.len());
            match run {
                1 => values.extend(&self.values[self.entry(draw)..][..left.min(line - draw % line)]),
                _ => values.extend(std::iter::repeat_n(self.at(draw), left.min(run - draw % run))),
            }
        }
        Window::Each(values.into())
    }
}

/// The values of some consecutive draws.
pub enum Window<'a, P: Copy> {
    Same(P),
    Each(Cow<'a, [P]>),
}

impl<P: Copy> Window<'_, P> {
    pub fn param(&self) -> Param<'_, P> {
        match self {
            Self::Same(value) => Param::Same(*value),
            Self::Each(values) => Param::Each(values),
        }
    }

    #[inline]
    pub fn at(&self, index: usize) -> P {
        match self {
            Self::Same(value) => *value,
            Self::Each(values) => values[index],
        }
    }
}
