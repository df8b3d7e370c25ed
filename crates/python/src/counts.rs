//! The generator's methods for laws of counts, in NumPy's conventions.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::LocalKey;

use lanefill::Error;
use lanefill::numpy::methods;
use lanefill::prelude::*;
use lanefill_core_scalar::law::public::Planned;
use lanefill_core_scalar::methods::family::Family;
use lanefill_core_scalar::methods::steps::tabled::Tabled;
use pyo3::prelude::*;

use crate::edition::{FEW_DRAWS, note_wasted_table};
use crate::error::Refusal;
use crate::methods::{Tables, law_methods};
use crate::parameter::{Counts, Reals, count};
use crate::request::{Answer, Request};
use crate::sample::call;

/// A thread's last law of some type, and its parameters.
type Last<P, L> = Cell<Option<(P, L)>>;

thread_local! {
    static BINOMIAL: Last<(u64, f64), Binomial> = const { Cell::new(None) };
    static POISSON: Last<f64, Poisson> = const { Cell::new(None) };
    static NEGATIVE_BINOMIAL: Last<[f64; 2], NegativeBinomial> = const { Cell::new(None) };
    static HYPERGEOMETRIC: Last<[u64; 3], Hypergeometric> = const { Cell::new(None) };
}

/// Notices whether a call builds a table that serves only a few draws.
struct Waste {
    /// Whether the call is short, and builds tables only because that is the default.
    is_possible: bool,
    has_happened: AtomicBool,
}

impl Waste {
    fn of(request: &Request<'_, '_>, tables: Tables) -> Self {
        Self {
            is_possible: tables == Tables::ByDefault && request.draws() < FEW_DRAWS,
            has_happened: false.into(),
        }
    }

    /// Builds a law that may have a table. This thread's last one serves again if it had the same parameters: a loop of
    /// short calls would otherwise spend its time on the same table.
    fn remembered<P: PartialEq, F: Family, L: Planned<Plan = Tabled<F>> + Clone>(
        &self,
        last: &'static LocalKey<Last<P, L>>,
        parameters: P,
        build: impl FnOnce() -> Result<L, Error>,
    ) -> Result<L, Error> {
        let law = match last.take() {
            Some((same, law)) if same == parameters => law,
            _ => build().inspect(|law| self.has_happened.store(law.plan().table.is_some(), Relaxed))?,
        };
        last.set(Some((parameters, law.clone())));
        Ok(law)
    }

    /// Passes a call's answer on.
    fn report<'py>(self, answer: Bound<'py, PyAny>, method: &str) -> Answer<'py> {
        if self.is_possible && self.has_happened.into_inner() {
            note_wasted_table(answer.py(), method)?;
        }
        Ok(answer)
    }
}

law_methods! {
    /// 1 with probability `p`, and otherwise 0.
    fn bernoulli(request, p: Reals) {
        call(request, &methods::BERNOULLI, [p]).counts(|[p]| Bernoulli::new(p))
    }

    /// The successes in `n` trials.
    fn binomial(request, n: Counts, p: Reals; method) {
        let tables = Tables::of(method, request.edition())?;
        let waste = Waste::of(&request, tables);
        let answer = call(request, &methods::BINOMIAL, [n.named("n")?, p]).counts(|[n, p]| {
            let n = count("n", n)?;
            Ok::<_, Refusal>(match tables {
                Tables::Never => Binomial::direct(n, p)?,
                _ => waste.remembered(&BINOMIAL, (n, p), || Binomial::new(n, p))?,
            })
        });
        waste.report(answer?, methods::BINOMIAL.name)
    }

    /// The Poisson law with mean `lam`.
    #[pyo3(text_signature = "($self, lam=1.0, size=None, *, dtype=None, out=None, threads=1, method=None)")]
    fn poisson(request, lam: Reals = Reals::One(1.0); method) {
        let tables = Tables::of(method, request.edition())?;
        let waste = Waste::of(&request, tables);
        let answer = call(request, &methods::POISSON, [lam]).counts(|[lam]| match tables {
            Tables::Never => Poisson::direct(lam),
            _ => waste.remembered(&POISSON, lam, || Poisson::new(lam)),
        });
        waste.report(answer?, methods::POISSON.name)
    }

    /// The trials up to and including the first success.
    fn geometric(request, p: Reals) {
        call(request, &methods::GEOMETRIC, [p]).counts(|[p]| Geometric::new(p))
    }

    /// The failures before success number `n`, which may be fractional.
    fn negative_binomial(request, n: Reals, p: Reals; method) {
        let tables = Tables::of(method, request.edition())?;
        let waste = Waste::of(&request, tables);
        let answer = call(request, &methods::NEGATIVE_BINOMIAL, [n, p]).per_element_without(tables).counts(|[n, p]| match tables {
            Tables::Never => NegativeBinomial::direct(n, p),
            _ => waste.remembered(&NEGATIVE_BINOMIAL, [n, p], || NegativeBinomial::new(n, p)),
        });
        waste.report(answer?, methods::NEGATIVE_BINOMIAL.name)
    }

    /// The good items among `nsample` that are drawn without replacement.
    fn hypergeometric(request, ngood: Counts, nbad: Counts, nsample: Counts; method) {
        let tables = Tables::of(method, request.edition())?;
        let waste = Waste::of(&request, tables);
        let given = [ngood.named("ngood")?, nbad.named("nbad")?, nsample.named("nsample")?];
        let answer = call(request, &methods::HYPERGEOMETRIC, given).per_element_without(tables).counts(|[good, bad, draws]| {
            let all @ [good, bad, draws] = [count("ngood", good)?, count("nbad", bad)?, count("nsample", draws)?];
            Ok::<_, Refusal>(match tables {
                Tables::Never => Hypergeometric::direct(good, bad, draws)?,
                _ => waste.remembered(&HYPERGEOMETRIC, all, || Hypergeometric::new(good, bad, draws))?,
            })
        });
        waste.report(answer?, methods::HYPERGEOMETRIC.name)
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
