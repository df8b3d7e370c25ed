//! A program as a law: a row of results from each word.

use std::fmt;
use std::sync::Arc;

use lanefill_core_scalar::law::convert;
use lanefill_core_scalar::law::{Call, Layout, Reference};
use lanefill_core_scalar::quantile::Describe;
use lanefill_core_scalar::{Error, ErrorKind};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::{Feed, Kernel, Reals};

use crate::program::Program;
use crate::reference::{Fault, Path};

/// The plan of a model.
#[derive(Clone)]
pub struct ModelPlan {
    program: Arc<Program>,
    dim: usize,
}

impl ModelPlan {
    /// The plan of a program.
    pub fn new(program: Program) -> Self {
        Self { dim: program.results.columns(), program: Arc::new(program) }
    }

    /// The program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Runs the path of each word. `inputs` has a row for each if the program [takes any](Program::inputs), and
    /// `out` gets a row for each. Errors count paths from `first_path`.
    pub fn run(
        &self,
        cpu: Cpu,
        first_path: usize,
        words: &[u64],
        inputs: &[f64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        let _ = cpu;
        let mut path = Path::new(&self.program);
        for (i, (row, &word)) in out.chunks_mut(self.dim).zip(words).enumerate() {
            if let Some(array) = self.program.inputs {
                let own = &mut path.arrays[array.0];
                let len = own.len();
                own.copy_from_slice(&inputs[i * len..][..len]);
            }
            row.copy_from_slice(path.run(word).map_err(|fault| failure(&fault, first_path + i))?);
        }
        Ok(())
    }
}

/// The error of the path at an index of a fill.
pub fn failure(fault: &Fault, path: usize) -> Error {
    let message = format!("path {path} fails: {}\n{}", fault.problem, fault.place.quote());
    Error::new(ErrorKind::Function, message).with_index(path)
}

impl fmt::Debug for ModelPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.program.results.fmt(f)
    }
}

impl Reference<f64> for ModelPlan {
    fn layout(&self) -> Layout {
        Layout::Row(self.dim)
    }

    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        self.run(Cpu::Scalar, call.element / self.dim, words, &[], out)
    }

    fn can_fail(&self) -> bool {
        true
    }

    fn cost(&self) -> usize {
        // A path may take any time.
        1 << 14
    }
}

impl Kernel<f64> for ModelPlan {
    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let words = feed.to_vec(cpu, out.len() / self.dim);
        self.run(cpu, call.element / self.dim, &words, &[], out)
    }
}

impl Describe for ModelPlan {}
impl convert::Reals for ModelPlan {}
impl Reals for ModelPlan {}
