//! The noncentral chi-square law.

use super::prelude::*;
use crate::methods::steps::standard_gamma::{Cube, with_boost};
use crate::methods::steps::tabled::{BuildsTable, CountTable, TABLE_METHODS, Tabled};

family! {
    /// The noncentral chi-square law. Its density is the mean of those of chi-squares with df + 2N degrees of
    /// freedom, for a Poisson count N of mean nc/2.
    ///
    /// Up to one degree of freedom that is the method, and `new` builds a table of N. Above, it is (Z + √nc)² plus
    /// a chi-square for the rest: see Glasserman, *Monte Carlo Methods in Financial Engineering* (2004), section
    /// 3.4.
    NoncentralChiSquare(Tabled<NoncentralChiSquare, f64>) -> f64;
    new(df: f64 in POSITIVE, nc: f64 in SPREAD) as in (4.0, 2.0);
    limits: "both are finite, `df` is above 0, and `nc` is at least 0",
    example: "noncentral-chi-square(4, 2)",
    summary: "with mean df + nc",
    algorithm: "a shifted normal and a gamma, or a Poisson mixture",
    methods: TABLE_METHODS,
    ids: &[20],
}

impl NoncentralChiSquare {
    /// The law by the method `direct`, which builds no table: quicker for a few draws, and slower for many.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn direct(df: f64, nc: f64) -> Result<Self, Error> {
        Tabled::direct([df, nc]).map(Self)
    }
}

impl Family for NoncentralChiSquare {
    type Steps = ByFormula;

    fn distribution([df, nc, ..]: Numbers) -> Described {
        let (a, mean) =
            (densities::shape("df", df)? / 2.0, Limits(0.0, 1e15).check("for a quantile, nc", nc)? / 2.0);
        let logarithm = move |x: DoubleDouble, r: f64| {
            let term = |j: f64| {
                let gamma = densities::ln_poisson(a + j, x.near / 2.0, x.plus(-2.0 * j).minus(df) / 2.0);
                densities::ln_poisson(j, mean, mean - j) + gamma + libm::log((a + j) * (r / x.near))
            };
            densities::ln_series(term, |j| mean * x.near / (2.0 * (j + 1.0) * (a + j)))
        };
        Density::new((df + nc).max(1.0), (2.0 * df + 4.0 * nc).max(1.0).sqrt(), logarithm)
            .positive([a, FASTER])
    }

    fn by_method(parameters: Numbers, arguments: &dyn Arguments) -> Result<Self, Error> {
        Tabled::by_method(parameters, arguments).map(Self)
    }
}

impl Formula for NoncentralChiSquare {
    const VARIATES: &[Variate] = &[Variate::MixedGamma, Variate::Normal];

    #[inline(always)]
    fn setup<V: Double>([df, nc, ..]: Numbers<V>) -> Constants<V> {
        // Beside a huge mean, the missing part of a degree of freedom is only a shift.
        let (zero, is_shifted) = (V::of(0.0), V::of(1.0).less(df) | V::of(EXACT_MEAN).less(nc));
        let shift = (nc + (df - 1.0).lesser(zero)).root();
        constants([
            V::select(is_shifted, (df - 1.0).greater(zero), df) * 0.5,
            V::select(is_shifted, shift, V::of(-1.0)),
            V::select(is_shifted, zero, nc * 0.5),
        ])
    }

    /// A negative shift stands for the Poisson mixture.
    #[inline(always)]
    fn value<V: Double>([_, shift, ..]: Constants<V>, draw: Draw<V>) -> V {
        let (rest, z) = (with_boost(draw.variates[0] * 2.0, draw.boost), draw.variates[1] + shift);
        V::select(shift.less(V::of(0.0)), rest, z.fma(z, rest))
    }
}

impl BuildsTable for NoncentralChiSquare {
    fn table(_: Numbers, &[_, shift, mean, ..]: &Constants<f64>) -> Option<CountTable> {
        if shift < 0.0 { super::poisson::table(mean) } else { None }
    }
}

impl Reference<f64> for Tabled<NoncentralChiSquare, f64> {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        let Some(table) = &self.table else { return self.direct.reference(call, words, out) };
        each(call, words, out, |usage, word| {
            let count = table.count(usage.extra(word, Purpose::Second, 0));
            let shape = count as f64 + self.direct.setup[0];
            Cube::new(shape).scaled(shape, 2.0, usage, word)
        })
    }
}

impl Describe for Tabled<NoncentralChiSquare, f64> {
    fn distribution(&self) -> Described {
        NoncentralChiSquare::distribution(self.direct.parameters)
    }
}

impl Reals for Tabled<NoncentralChiSquare, f64> {
    fn id(&self) -> Option<MethodId> {
        self.direct.id()
    }
}
