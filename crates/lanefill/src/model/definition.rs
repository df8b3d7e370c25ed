//! A model's source with its parameters so far, as a plan that is lowered when it is first needed.

use std::fmt;
use std::sync::Arc;

use lanefill_core_scalar::base::kept::Kept;
use lanefill_core_scalar::law::{BLOCK, Call, Layout, Reference, convert};
use lanefill_core_scalar::quantile::Describe;
use lanefill_core_simd::backend::{Cpu, UsualFloatMode};
use lanefill_core_simd::kernel::points::PointModel;
use lanefill_core_simd::kernel::{Feed, Kernel, Reals};
use lanefill_model::front::Parsed;
use lanefill_model::plan::ModelPlan;
use lanefill_model::points::OnPoints;
use lanefill_model::source::Outside;

use super::library::Catalogue;
use crate::{Error, ErrorKind};

/// All that decides a model's values. If it cannot be lowered, every fill fails with the reason.
#[derive(Clone)]
pub struct Definition {
    pub(super) parsed: Arc<Parsed>,
    pub(super) given: Vec<(String, Outside)>,
    pub(super) max_steps: u64,
    lowered: Arc<Kept<Result<ModelPlan, Error>>>,
    on_points: Arc<Kept<Arc<OnPoints>>>,
}

impl Definition {
    pub(super) fn new(parsed: Arc<Parsed>, given: Vec<(String, Outside)>, max_steps: u64) -> Self {
        Self { parsed, given, max_steps, lowered: Arc::new(Kept::new()), on_points: Arc::new(Kept::new()) }
    }

    pub(super) fn lowered(&self) -> Result<&ModelPlan, Error> {
        self.lowered.get_or_make(|| self.lower()).as_ref().map_err(Error::clone)
    }

    pub(super) fn on_points(&self) -> Result<Arc<dyn PointModel>, Error> {
        let plan = self.lowered()?;
        Ok(self.on_points.get_or_make(|| Arc::new(OnPoints::new(plan.clone()))).clone())
    }

    fn lower(&self) -> Result<ModelPlan, Error> {
        let _mode = UsualFloatMode::enter();
        let program = self.parsed.lower(&self.given, self.max_steps, &Catalogue)?;
        if program.results.columns() == 0 {
            let message =
                format!("{} returns no number; a model must return at least one", self.parsed.name());
            return Err(Error::new(ErrorKind::Text, message));
        }
        Ok(ModelPlan::new(program))
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.parsed.name())
    }
}

impl Reference<f64> for Definition {
    fn layout(&self) -> Layout {
        // A path takes one word whatever its results are, so a skip is right even without them.
        self.lowered().map_or(Layout::Row(1), Reference::<f64>::layout)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        self.lowered()?.reference(call, words, out)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        Reference::<f64>::check_len(self.lowered()?, len)
    }

    fn can_fail(&self) -> bool {
        true
    }

    fn cost(&self) -> usize {
        self.lowered().map_or(1, Reference::<f64>::cost)
    }
}

impl Kernel<f64> for Definition {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        self.lowered()?.kernel(cpu, call, feed, out)
    }

    fn block(&self) -> usize {
        self.lowered().map_or(BLOCK, Kernel::<f64>::block)
    }

    fn point_model(&self) -> Option<Result<Arc<dyn PointModel>, Error>> {
        Some(self.on_points())
    }
}

impl Describe for Definition {}
impl convert::Reals for Definition {}
impl Reals for Definition {}
