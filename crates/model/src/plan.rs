//! A program as a law: a row of results from each word.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use lanefill_core_scalar::base::interrupt::poll;
use lanefill_core_scalar::base::kept::Kept;
use lanefill_core_scalar::law::convert;
use lanefill_core_scalar::law::{Call, Layout, Reference};
use lanefill_core_scalar::quantile::Describe;
use lanefill_core_scalar::{Error, ErrorKind};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::kernel::{Feed, Kernel, Reals};

use crate::kernel::{Code, Machine, Outcome, compile};
use crate::program::Program;
use crate::reference::{Fault, Path};

/// The plan of a model.
#[derive(Clone)]
pub struct ModelPlan {
    program: Arc<Program>,
    /// The kernel's form of the program, which is made when it is first needed.
    code: Arc<Kept<Code>>,
    dim: usize,
}

impl ModelPlan {
    /// The plan of a program.
    pub fn new(program: Program) -> Self {
        Self { dim: program.results.columns(), program: Arc::new(program), code: Arc::new(Kept::new()) }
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
        let paths = Paths { first: first_path, words, inputs };
        if matches!(cpu, Cpu::Scalar) || words.is_empty() {
            self.run_in_turn(paths, out)?;
        } else {
            self.run_in_lines(cpu, paths, out)?;
        }
        // Processors differ in the sign and the payload of a NaN.
        out.iter_mut().for_each(|value| *value = if value.is_nan() { f64::NAN } else { *value });
        Ok(())
    }

    /// Runs paths by the reference.
    fn run_in_turn(&self, paths: Paths<'_>, out: &mut [f64]) -> Result<(), Error> {
        let mut path = Path::new(&self.program);
        for (index, row) in out.chunks_mut(self.dim).enumerate() {
            let own = paths.part(index..index + 1);
            if let Some(array) = self.program.inputs {
                path.arrays[array.0].copy_from_slice(own.inputs);
            }
            row.copy_from_slice(path.run(own.words[0]).map_err(|fault| failure(&fault, own.first))?);
        }
        Ok(())
    }

    /// Runs paths by the kernel. The reference takes over any line in which one may have failed.
    fn run_in_lines(&self, cpu: Cpu, paths: Paths<'_>, out: &mut [f64]) -> Result<(), Error> {
        let code = self.code.get_or_make(|| compile(&self.program));
        let mut machine = Machine::new(&self.program, code, cpu, paths.words.len());
        let width = machine.width();
        for (first, out) in (0..).step_by(width).zip(out.chunks_mut(width * self.dim)) {
            poll();
            let line = paths.part(first..first + out.len() / self.dim);
            machine.start(line.words.len(), line.inputs);
            loop {
                match machine.run(line.words) {
                    Outcome::Finished => break machine.results(out),
                    Outcome::Doubtful => break self.run_in_turn(line, out)?,
                    Outcome::Long(path) => self.try_alone(line, path, out)?,
                }
            }
        }
        Ok(())
    }

    /// Runs one path of a line by the reference. If paths never end, one reaches the limit of steps long before a
    /// whole line would. The error is that of the first path to fail.
    fn try_alone(&self, line: Paths<'_>, path: usize, out: &mut [f64]) -> Result<(), Error> {
        let (earlier, later) = out.split_at_mut(path * self.dim);
        let Err(error) = self.run_in_turn(line.part(path..path + 1), &mut later[..self.dim]) else {
            return Ok(());
        };
        self.run_in_turn(line, earlier)?;
        Err(error)
    }
}

/// Some paths in a row.
#[derive(Clone, Copy)]
struct Paths<'a> {
    /// The number of the first, for errors.
    first: usize,
    words: &'a [u64],
    inputs: &'a [f64],
}

impl Paths<'_> {
    fn part(self, paths: Range<usize>) -> Self {
        let row = self.inputs.len() / self.words.len();
        let inputs = &self.inputs[paths.start * row..paths.end * row];
        Self { first: self.first + paths.start, words: &self.words[paths], inputs }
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
    fn block(&self) -> usize {
        // Several lines of paths share the cost of making a machine.
        self.dim.saturating_mul(1 << 14)
    }

    fn kernel(&self, cpu: Cpu, call: &Call, feed: Feed<'_>, out: &mut [f64]) -> Result<(), Error> {
        let words = feed.to_vec(cpu, out.len() / self.dim);
        self.run(cpu, call.element / self.dim, &words, &[], out)
    }
}

impl Describe for ModelPlan {}
impl convert::Reals for ModelPlan {}
impl Reals for ModelPlan {}
