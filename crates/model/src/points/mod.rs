//! Models on point sets. `docs/stream.md` specifies the values.
//!
//! 1. `survey` finds the draws that every path makes alike.
//! 2. `deal` gives those draws their coordinates.
//! 3. `inputs` turns points into their values.
//! 4. `rewrite` makes a program that reads those values, and draws the rest from the path's word as usual.
//!
//! Each input has its draw's law, and a path's inputs are independent of each other and of its word. So every path has
//! the model's law, whichever draws take coordinates.

mod deal;
mod inputs;
mod knowledge;
mod rewrite;
mod survey;

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::kept::Kept;
use lanefill_core_scalar::points::path_word;
use lanefill_core_simd::backend::UsualFloatMode;
use lanefill_core_simd::kernel::points::{PointModel, Words};

use self::inputs::Inputs;
use crate::plan::ModelPlan;

/// The most coordinates that a model uses. It bounds the memory of a path's inputs.
pub const MAX_COORDINATES: usize = 4096;

/// A model as point sets run it. Its draws are surveyed when that is first needed.
pub struct OnPoints {
    plan: ModelPlan,
    prepared: Kept<Prepared>,
}

/// The plan of a program that takes inputs, and the way to those.
struct Prepared {
    plan: ModelPlan,
    inputs: Inputs,
}

impl OnPoints {
    /// The form for points of a model that takes no inputs.
    pub fn new(plan: ModelPlan) -> Self {
        Self { plan, prepared: Kept::new() }
    }

    fn prepared(&self) -> Result<&Prepared, Error> {
        self.prepared.get_or_try(|| {
            let _mode = UsualFloatMode::enter();
            let program = self.plan.program();
            let survey = survey::survey(program, MAX_COORDINATES);
            let inputs = Inputs::new(&survey, MAX_COORDINATES)?;
            let plan = match inputs.len() {
                0 => self.plan.clone(),
                _ => ModelPlan::new(rewrite::with_inputs(program, inputs.shares())),
            };
            Ok(Prepared { plan, inputs })
        })
    }
}

impl PointModel for OnPoints {
    fn columns(&self) -> usize {
        self.plan.program().results.columns()
    }

    fn coordinates(&self) -> Result<usize, Error> {
        Ok(self.prepared()?.inputs.len())
    }

    fn run(&self, set: &Words<'_>, first: u64, room: &mut Vec<f64>, out: &mut [f64]) -> Result<(), Error> {
        let Prepared { plan, inputs } = self.prepared()?;
        let points = first..first + (out.len() / self.columns()) as u64;
        let words: Vec<u64> = points.map(|point| path_word(set.key, point)).collect();
        let rows = inputs.rows(set, first, &words, room)?;
        plan.run(set.cpu, first as usize, &words, rows, out)
    }
}
