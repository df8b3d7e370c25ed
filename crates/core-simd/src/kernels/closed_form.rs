//! The kernel of the laws that are one formula.

use lanefill_core_scalar::laws::closed_form::*;
use lanefill_core_scalar::ziggurat::EXPONENTIAL;

use super::prelude::*;
use super::ziggurat;

fn fill<L: Formula>(isa: Isa, formula: L, feed: Feed<'_>, out: &mut [f64]) {
    let mut scratch = Scratch::new();
    let words = feed.words(isa, out.len(), &mut scratch);
    if L::USES_EXPONENTIAL {
        ziggurat::standard(isa, &EXPONENTIAL, Feed::Words(words), out);
    }
    simd!(
        isa,
        map_in_place::<F>(
            out,
            #[inline(always)]
            move |i, e| formula.value(W::load(&words[i..]), e)
        )
    );
}

macro_rules! kernels {
    ($($formula:ty),*) => {$(
        impl Kernel<f64> for ClosedForm<$formula> {
            fn kernel(&self, isa: Isa, _: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
                fill(isa, self.0, feed, out);
                Ok(())
            }
        }

        widened!(ClosedForm<$formula>);
    )*};
}

kernels!(CauchyFormula, LaplaceFormula, LogisticFormula, GumbelFormula);
kernels!(WeibullFormula, ParetoFormula, RayleighFormula, TriangularFormula);
