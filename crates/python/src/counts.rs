//! The generator's methods for laws of counts, in NumPy's conventions.

use std::cell::Cell;
use std::thread::LocalKey;

use lanefill::Error;
use lanefill::numpy::methods;
use lanefill::prelude::*;
use pyo3::prelude::*;

use crate::error::Refusal;
use crate::methods::{is_direct, law_methods};
use crate::parameter::{Counts, Reals, count};
use crate::sample::call;

/// A thread's last law of some type, and its parameters.
type Last<P, L> = Cell<Option<(P, L)>>;

thread_local! {
    static BINOMIAL: Last<(u64, f64), Binomial> = const { Cell::new(None) };
    static POISSON: Last<f64, Poisson> = const { Cell::new(None) };
    static NEGATIVE_BINOMIAL: Last<[f64; 2], NegativeBinomial> = const { Cell::new(None) };
    static HYPERGEOMETRIC: Last<[u64; 3], Hypergeometric> = const { Cell::new(None) };
}

/// Builds a law that may have a table. This thread's last one serves again if it had the same parameters: a loop of short
/// calls would otherwise spend its time on the same table.
fn remembered<P: PartialEq, L: Clone>(
    last: &'static LocalKey<Last<P, L>>,
    parameters: P,
    build: impl FnOnce() -> Result<L, Error>,
) -> Result<L, Error> {
    let law = match last.take() {
        Some((same, law)) if same == parameters => law,
        _ => build()?,
    };
    last.set(Some((parameters, law.clone())));
    Ok(law)
}

law_methods! {
    /// 1 with probability `p`, and otherwise 0.
    fn bernoulli(request, p: Reals) {
        call(request, &methods::BERNOULLI, [p]).counts(|[p]| Bernoulli::new(p))
    }

    /// The successes in `n` trials.
    fn binomial(request, n: Counts, p: Reals; method) {
        let direct = is_direct(method)?;
        call(request, &methods::BINOMIAL, [n.named("n")?, p]).counts(|[n, p]| {
            let n = count("n", n)?;
            Ok::<_, Refusal>(match direct {
                true => Binomial::direct(n, p)?,
                false => remembered(&BINOMIAL, (n, p), || Binomial::new(n, p))?,
            })
        })
    }

    /// The Poisson law with mean `lam`.
    #[pyo3(text_signature = "($self, lam=1.0, size=None, *, dtype=None, out=None, threads=1, method=None)")]
    fn poisson(request, lam: Reals = Reals::One(1.0); method) {
        let direct = is_direct(method)?;
        call(request, &methods::POISSON, [lam]).counts(|[lam]| match direct {
            true => Poisson::direct(lam),
            false => remembered(&POISSON, lam, || Poisson::new(lam)),
        })
    }

    /// The trials up to and including the first success.
    fn geometric(request, p: Reals) {
        call(request, &methods::GEOMETRIC, [p]).counts(|[p]| Geometric::new(p))
    }

    /// The failures before success number `n`, which may be fractional.
    fn negative_binomial(request, n: Reals, p: Reals; method) {
        let direct = is_direct(method)?;
        call(request, &methods::NEGATIVE_BINOMIAL, [n, p]).per_element_if(direct).counts(|[n, p]| match direct {
            true => NegativeBinomial::direct(n, p),
            false => remembered(&NEGATIVE_BINOMIAL, [n, p], || NegativeBinomial::new(n, p)),
        })
    }

    /// The good items among `nsample` that are drawn without replacement.
    fn hypergeometric(request, ngood: Counts, nbad: Counts, nsample: Counts; method) {
        let direct = is_direct(method)?;
        let given = [ngood.named("ngood")?, nbad.named("nbad")?, nsample.named("nsample")?];
        call(request, &methods::HYPERGEOMETRIC, given).per_element_if(direct).counts(|[good, bad, draws]| {
            let all @ [good, bad, draws] = [count("ngood", good)?, count("nbad", bad)?, count("nsample", draws)?];
            Ok::<_, Refusal>(match direct {
                true => Hypergeometric::direct(good, bad, draws)?,
                false => remembered(&HYPERGEOMETRIC, all, || Hypergeometric::new(good, bad, draws))?,
            })
        })
    }

    /// Counts from 1, with P(k) in proportion to `p**k / k`.
    fn logseries(request, p: Reals) {
        call(request, &methods::LOGSERIES, [p]).counts(|[p]| LogSeries::new(p))
    }

    /// The zeta law: counts from 1 that fit an `int64`, with P(k) in proportion to `k**-a`.
    fn zipf(request, a: Reals) {
        call(request, &methods::ZIPF, [a]).counts(|[a]| Zeta::new(a))
    }
}
