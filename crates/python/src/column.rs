//! A parameter spread over the draws of a call, without a copy for each draw.

use std::borrow::Cow;

use lanefill::Param;
use lanefill_core_scalar::base::interrupt;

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
pub struct Column<'a, P: Clone> {
    values: Cow<'a, [P]>,
    /// The values in an entry.
    width: usize,
    /// The innermost comes first.
    axes: Vec<Axis>,
}

impl<'a, P: Copy> Column<'a, P> {
    /// `own` is the shape of the entries, which must broadcast to the shape of the draws.
    pub fn new(values: Cow<'a, [P]>, width: usize, own: &[usize], draws: &[usize]) -> Self {
        let mut axes = Vec::<Axis>::new();
        let mut inner = 1_usize;
        let mut stride = 1;
        for (&len, &full) in own.iter().rev().zip(draws.iter().rev()) {
            match axes.last_mut() {
                _ if len == 1 => {}
                Some(last) if last.draws * last.len == inner => last.len *= len,
                _ => axes.push(Axis { draws: inner, len, stride }),
            }
            inner *= full;
            stride *= len;
        }
        Self { values, width, axes }
    }

    /// The column of a function of each value, if every value is valid.
    pub fn map_if<Q: Clone>(
        &self,
        valid: impl Fn(P) -> bool,
        function: impl Fn(P) -> Q,
    ) -> Option<Column<'static, Q>> {
        let mut values = Vec::new();
        values.try_reserve_exact(self.values.len()).ok()?;
        let mut all = true;
        for (step, part) in self.values.chunks(512).enumerate() {
            interrupt::poll_at_step(step);
            all &= part.iter().fold(true, |all, &value| all & valid(value));
            values.extend(part.iter().map(|&value| function(value)));
        }
        all.then(|| Column { values: values.into(), width: self.width, axes: self.axes.clone() })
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

    /// Copies the entries of `len` draws, from `first` on. If all draws share one number, it copies that once.
    pub fn copy_window(&self, first: usize, len: usize, window: &mut Window<P>) {
        let values = &mut window.0;
        values.clear();
        if self.axes.is_empty() && self.width == 1 {
            return values.push(self.values[0]);
        }
        let (run, period) = self.rhythm().unwrap_or((1, 1));
        let line = self.axes.first().map_or(1, |axis| axis.len);
        let total = len * self.width;
        values.reserve(total);
        let end = first + len.min(period);
        let mut draw = first;
        while draw < end {
            let count = (end - draw).min(if run == 1 { line - draw % line } else { run - draw % run });
            match (run, self.width) {
                (1, _) => values.extend_from_slice(self.entries(draw, count)),
                (_, 1) => values.extend(std::iter::repeat_n(self.at(draw), count)),
                _ => std::iter::repeat_n(self.row(draw), count).for_each(|row| values.extend_from_slice(row)),
            }
            draw += count;
        }
        while values.len() < total {
            values.extend_from_within(..values.len().min(total - values.len()));
        }
    }
}

/// A copy of the entries of some consecutive draws. No other thread can change it once it is checked.
#[derive(Clone, Default)]
pub struct Window<P>(pub Vec<P>);

impl<P: Copy> Window<P> {
    pub fn param(&self) -> Param<'_, P> {
        if let [value] = self.0[..] { Param::Same(value) } else { Param::Each(&self.0) }
    }
}
