//! The generator's methods for laws of counts, in NumPy's conventions.

use std::cell::RefCell;

use lanefill::prelude::*;
use pyo3::prelude::*;

use crate::broadcast::sample;
use crate::error::Refusal;
use crate::methods::{is_direct, law_methods};
use crate::parameter::{Reals, Wholes};
use crate::request::counts;
use crate::source::plain;

/// A number of trials or of items, which an `int64` can hold.
pub fn count(name: &str, value: i128) -> Result<u64, Refusal> {
    let fits = u64::try_from(value).ok().filter(|&value| i64::try_from(value).is_ok());
    fits.ok_or_else(|| Refusal(format!("{name} must be at least 0 and below 2**63, got {value}")))
}

/// Builds a law. Unless it is `direct`, this thread's last one serves again if it had the same parameters: a loop
/// of short calls would otherwise spend its time on the same table.
macro_rules! remembered {
    ($direct:expr, $law:ident($($name:ident: $type:ty),*)) => {{
        type Last = Option<(($($type,)*), $law)>;
        thread_local!(static LAST: RefCell<Last> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| match last {
            _ if $direct => $law::direct($($name),*),
            Some((parameters, law)) if *parameters == ($($name,)*) => Ok(law.clone()),
            _ => $law::new($($name),*).inspect(|law| *last = Some((($($name,)*), law.clone()))),
        })
    }};
}

law_methods! {
    /// 1 with probability `p`, and otherwise 0.
    fn bernoulli(request, p: Reals) {
        sample!(request, counts, "bernoulli" = Bernoulli::new(p))
    }

    /// The successes in `n` trials.
    fn binomial(request, n: Wholes, p: Reals; method) {
        let direct = is_direct(method)?;
        sample!(request, counts, (n, p) => {
            let n = count("n", n)?;
            plain(remembered!(direct, Binomial(n: u64, p: f64))?)
        }, "binomial")
    }

    /// The Poisson law with mean `lam`.
    #[pyo3(text_signature = "($self, lam=1.0, size=None, *, dtype=None, out=None, threads=1, method=None)")]
    fn poisson(request, lam: Reals = Reals::One(1.0); method) {
        let direct = is_direct(method)?;
        sample!(request, counts, (lam) => plain(remembered!(direct, Poisson(lam: f64))?), "poisson")
    }

    /// The trials up to and including the first success.
    fn geometric(request, p: Reals) {
        sample!(request, counts, "geometric" = Geometric::new(p))
    }

    /// The failures before success number `n`, which may be fractional.
    fn negative_binomial(request, n: Reals, p: Reals; method) {
        let direct = is_direct(method)?;
        sample!(request, counts, (n, p) => {
            plain(remembered!(direct, NegativeBinomial(n: f64, p: f64))?)
        }, "negative-binomial" if direct)
    }

    /// The good items among `nsample` that are drawn without replacement.
    fn hypergeometric(request, ngood: Wholes, nbad: Wholes, nsample: Wholes; method) {
        let direct = is_direct(method)?;
        sample!(request, counts, (ngood, nbad, nsample) => {
            let (good, bad, draws) = (count("ngood", ngood)?, count("nbad", nbad)?, count("nsample", nsample)?);
            plain(remembered!(direct, Hypergeometric(good: u64, bad: u64, draws: u64))?)
        }, "hypergeometric" if direct)
    }

    /// Counts from 1, with P(k) in proportion to `p**k / k`.
    fn logseries(request, p: Reals) {
        sample!(request, counts, "log-series" = LogSeries::new(p))
    }

    /// The zeta law: counts from 1 that fit an `int64`, with P(k) in proportion to `k**-a`.
    fn zipf(request, a: Reals) {
        sample!(request, counts, "zeta" = Zeta::new(a))
    }
}
