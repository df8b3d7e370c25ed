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

/// A parameter's entry for each draw. An entry is one number, or a row of them for a law of rows.
#[derive(Clone)]
pub struct Column<P> {
    values: Arc<Vec<P>>,
    /// The values in an entry.
    width: usize,
    /// The innermost comes first.
    axes: Vec<Axis>,
    /// What a window does to its values.
    step: Option<fn(&mut [P])>,
}

impl<P: Copy> Column<P> {
    /// `own` is the shape of the entries, which must broadcast to the shape of the draws.
    pub fn new(values: Vec<P>, width: usize, own: &[usize], draws: &[usize]) -> Self {
        let (mut axes, mut inner, mut stride) = (Vec::<Axis>::new(), 1_usize, 1);
        for (&len, &full) in own.iter().rev().zip(draws.iter().rev()) {
            match axes.last_mut() {
                _ if len == 1 => {}
                Some(last) if last.draws * last.len == inner => last.len *= len,
                _ => axes.push(Axis { draws: inner, len, stride }),
            }
            (inner, stride) = (inner * full, stride * len);
        }
        Self { values: Arc::new(values), width, axes, step: None }
    }

    /// The same value for every draw.
    pub fn constant(value: P) -> Self {
        Self::new(vec![value], 1, &[], &[])
    }

    /// The column of a function of each value, if every value is valid.
    pub fn map_if<Q>(&self, valid: impl Fn(P) -> bool, function: impl Fn(P) -> Q) -> Option<Column<Q>> {
        let mut values = Vec::new();
        values.try_reserve_exact(self.values.len()).ok()?;
        let mut all = true;
        for part in self.values.chunks(512) {
            all &= part.iter().fold(true, |all, &value| all & valid(value));
            values.extend(part.iter().map(|&value| function(value)));
        }
        all.then(|| Column {
            values: Arc::new(values),
            width: self.width,
            axes: self.axes.clone(),
            step: None,
        })
    }

    /// The column whose windows have been through a step. It needs no memory for all values.
    pub fn through(&self, step: fn(&mut [P])) -> Self {
        Self { step: Some(step), ..self.clone() }
    }

    /// How many draws in a row share an entry, and after how many the entries repeat. `None` if all share one.
    pub fn rhythm(&self) -> Option<(usize, usize)> {
        Some((self.axes.first()?.draws, self.axes.last().map(|axis| axis.draws * axis.len)?))
    }

    /// The values of `count` entries, from that of a draw on.
    #[inline]
    fn entries(&self, draw: usize, count: usize) -> &[P] {
        let entry = match self.axes[..] {
            [Axis { draws: 1, len, .. }] if draw < len => draw,
            _ => self.axes.iter().map(|axis| draw / axis.draws % axis.len * axis.stride).sum(),
        };
        &self.values[entry * self.width..][..count * self.width]
    }

    #[inline]
    pub fn at(&self, draw: usize) -> P {
        self.row(draw)[0]
    }

    #[inline]
    pub fn row(&self, draw: usize) -> &[P] {
        self.entries(draw, 1)
    }

    /// The values of `len` draws from `first` on.
    pub fn window(&self, first: usize, len: usize) -> Window<'_, P> {
        let mut window = self.plain_window(first, len);
        match (self.step, &mut window) {
            (None, _) => {}
            (Some(step), Window::Same(value)) => step(std::slice::from_mut(value)),
            (Some(step), Window::Each(values)) => step(values.to_mut()),
        }
        window
    }

    fn plain_window(&self, first: usize, len: usize) -> Window<'_, P> {
        let Some((run, period)) = self.rhythm() else { return Window::Same(self.values[0]) };
        let line = self.axes[0].len;
        if run == 1 && first % line + len <= line {
            return Window::Each(self.entries(first, len).into());
        }
        let (total, end) = (len * self.width, first + len.min(period));
        let (mut values, mut draw) = (Vec::with_capacity(total), first);
        while draw < end {
            let count = (end - draw).min(if run == 1 { line - draw % line } else { run - draw % run });
            match (run, self.width) {
                (1, _) => values.extend(self.entries(draw, count)),
                (_, 1) => values.extend(std::iter::repeat_n(self.at(draw), count)),
                _ => std::iter::repeat_n(self.row(draw), count).for_each(|row| values.extend(row)),
            }
            draw += count;
        }
        while values.len() < total {
            values.extend_from_within(..values.len().min(total - values.len()));
        }
        Window::Each(values.into())
    }
}

impl Column<f64> {
    /// As a law of the registry takes them.
    pub fn numbers(&self) -> Option<Self> {
        Some(self.clone())
    }
}

impl Column<i128> {
    /// As a law of the registry takes them: the bits of an `i64`, if all fit one.
    pub fn numbers(&self) -> Option<Column<f64>> {
        self.map_if(|n| i64::try_from(n).is_ok(), |n| f64::from_bits(n as u64))
    }
}

/// The values of some consecutive draws.
pub enum Window<'a, P: Copy> {
    Same(P),
    Each(Cow<'a, [P]>),
}

impl<P: Copy> Window<'_, P> {
    pub fn param(&self) -> Param<'_, P> {
        if let Self::Same(value) = self { Param::Same(*value) } else { Param::Each(self.values()) }
    }

    pub fn values(&self) -> &[P] {
        match self {
            Self::Same(value) => std::slice::from_ref(value),
            Self::Each(values) => values,
        }
    }
}
