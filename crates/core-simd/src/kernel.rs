//! What a plan needs to be sampled: a vector kernel beside its scalar reference.

use std::sync::Arc;

use lanefill_core_scalar::Error;
use lanefill_core_scalar::law::public::Law;
use lanefill_core_scalar::law::{BLOCK, Call, Layout, Reference};
use lanefill_core_scalar::points::law::OfNormals;
use lanefill_core_scalar::quantile::Describe;

use crate::backend::Cpu;
pub use crate::drive::Feed;
pub use crate::kernels::adapt::Reals;
pub use crate::kernels::points;
pub use crate::kernels::table::quantiles;

/// A law that can fill buffers of `T`. Each law's page lists its element types. Sealed.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot yield values of type `{T}`")]
pub trait Sample<T>: Law<Plan: Kernel<T>> {}

impl<T, L: Law<Plan: Kernel<T>>> Sample<T> for L {}

/// A plan's vector kernel for one element type. It must equal the reference bit for bit.
#[diagnostic::on_unimplemented(message = "this law cannot yield values of type `{T}`")]
pub trait Kernel<T>: Reference<T> + Describe {
    /// Fills `out`, which holds whole groups and at most [`Self::block`] values unless it is one group.
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [T]) -> Result<(), Error>;

    /// The most values in one call. A kernel that needs no scratch space can take more than usual.
    fn block(&self) -> usize {
        BLOCK
    }

    /// Whether the reference needs no fused multiply-add on its usual path, so that a single draw can run it
    /// in line. Otherwise a draw calls a copy that is compiled with the instruction.
    #[inline(always)]
    fn is_unfused(&self) -> bool {
        false
    }

    /// Whether a value costs about as much as moving it, and cannot fail.
    fn is_cheap(&self) -> bool {
        self.is_unfused()
    }

    /// The law as a function of independent normals, if it has rows and takes points.
    fn of_normals(&self) -> Option<OfNormals> {
        None
    }

    /// If the law is a model, its form for point sets, or why it cannot run.
    fn point_model(&self) -> Option<Result<Arc<dyn points::PointModel>, Error>> {
        None
    }
}

impl Cpu {
    /// Maps words to values, by the reference or the kernel. `out` holds whole groups, any number.
    pub fn map<T>(
        self,
        law: &dyn Kernel<T>,
        call: &mut Call,
        words: &[u64],
        out: &mut [T],
    ) -> Result<(), Error> {
        let layout = law.layout();
        let block = block_of_copies(law, layout);
        for (words, out) in words.chunks(words_for(layout, block)).zip(out.chunks_mut(block)) {
            self.run(law, call, words, out)?;
            call.advance(words.len(), out.len());
        }
        Ok(())
    }

    /// [`Self::map`] for at most a block. It leaves `call` where it was, but for the usage.
    #[inline]
    pub(crate) fn run<T>(
        self,
        law: &dyn Kernel<T>,
        call: &mut Call,
        words: &[u64],
        out: &mut [T],
    ) -> Result<(), Error> {
        if !matches!(self, Self::Scalar) {
            return law.kernel(self, call, Feed::Words(words), out);
        }
        let mut inner = *call;
        law.reference(&mut inner, words, out)?;
        call.usage = inner.usage;
        Ok(())
    }
}

/// The most values in one call whose words are copied out first. Only a law of rows may take more than [`BLOCK`].
#[inline]
pub fn block_of_copies<T>(law: &dyn Kernel<T>, layout: Layout) -> usize {
    let has_rows = matches!(layout, Layout::Words(2..) | Layout::Row(_));
    whole_groups(layout, if has_rows { law.block() } else { BLOCK })
}

/// The values in as many whole groups as fit in `most`, and at least one group.
#[inline]
pub fn whole_groups(layout: Layout, most: usize) -> usize {
    match layout.group().1 {
        1 => most.max(1),
        values => (most / values).max(1) * values,
    }
}

/// The words that some whole groups of values use.
#[inline]
pub fn words_for(layout: Layout, values: usize) -> usize {
    match layout {
        Layout::Halves(_) => values / 2,
        Layout::Row(dim) => values / dim,
        _ => values,
    }
}
