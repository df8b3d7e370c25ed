//! Running the instructions over a line of paths.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::interrupt::poll;
use lanefill_core_scalar::law::BLOCK;
use lanefill_core_scalar::methods::family::Param;
use lanefill_core_scalar::methods::ziggurat::{EXPONENTIAL, NORMAL};
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::lines::{CHUNK, Lines, Packing, Slot};

use super::arrays::{Elements, look_up};
use super::instruction::{Code, Instruction, LaneTest, LawDraw, Leave};
use crate::program::{Array, Program};

/// The most numbers that the lines and arrays of a machine may hold, unless a single path needs more.
const MOST_NUMBERS: usize = 1 << 19;

/// About how many numbers the lines should hold.
const CACHED_NUMBERS: usize = 1 << 15;

/// The instructions between two polls for an interrupt, where those are cheap.
const POLL_INSTRUCTIONS: usize = 1 << 9;

/// The steps of all lanes after which a machine asks whether its paths ever end.
const LONG_RUN: u64 = 1 << 26;

/// How a run stopped.
pub enum Outcome {
    /// Every path has its results.
    Finished,
    /// Some path has failed, or may have passed the limit of steps. Only the reference can tell which, and why.
    Doubtful,
    /// The paths have run for long, and this is the first that still does. The run can go on. It is said once.
    Long(usize),
}

/// The state of a line of paths. It can run any number of lines in turn.
pub struct Machine<'a> {
    program: &'a Program,
    code: &'a Code,
    cpu: Cpu,
    width: usize,
    lines: Lines,
    packing: Packing,
    arrays: Vec<Elements>,
    /// The index of the next instruction.
    next: usize,
    /// The steps that any path of the line has taken. No one path has taken more.
    steps: u64,
    /// The sum of the paths' steps.
    lane_steps: u64,
    has_run_long: bool,
    /// A law's words and values, a row for each draw.
    law_words: Vec<u64>,
    law_values: Vec<f64>,
}

/// How many paths run side by side. Long lines spread the cost of starting an instruction, which matters most where
/// paths leave early and few are left. Together the lines should still fit the second-level cache.
fn best_width(code: &Code) -> usize {
    let longest = if code.diverges { 4096 } else { 1024 };
    let fastest = (CACHED_NUMBERS / code.lines.max(1)).next_power_of_two().clamp(256, longest);
    let numbers_of_path = code.lines + code.arrays.iter().sum::<usize>();
    let fitting = MOST_NUMBERS / numbers_of_path.max(1);
    fastest.min(if fitting < CHUNK { fitting.max(1) } else { fitting / CHUNK * CHUNK })
}

impl<'a> Machine<'a> {
    /// A machine that will run this many paths in all, which is at least one.
    pub fn new(program: &'a Program, code: &'a Code, cpu: Cpu, paths: usize) -> Self {
        let width = best_width(code).min(paths);
        let mut lines = Lines::new(cpu, code.shared, code.lines, width);
        code.constants.iter().for_each(|&(index, value)| lines.set_shared(index, value));
        Self {
            program,
            code,
            cpu,
            width,
            lines,
            packing: Packing::new(width, code.depth),
            arrays: code.arrays.iter().map(|&len| Elements::new(len, width)).collect(),
            next: 0,
            steps: 0,
            lane_steps: 0,
            has_run_long: false,
            law_words: Vec::new(),
            law_values: Vec::new(),
        }
    }

    /// The most paths in a line.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Starts a line of paths, with a row of inputs for each if the program takes any.
    pub fn start(&mut self, paths: usize, inputs: &[f64]) {
        if let Some(array) = self.program.inputs {
            self.arrays[array.0].read_rows(inputs);
        }
        self.packing.start(paths);
        self.next = 0;
        self.steps = 0;
        self.lane_steps = 0;
    }

    /// Writes a row of results for each path of a line that has finished.
    pub fn results(&self, out: &mut [f64]) {
        self.arrays[Array::RESULTS.0].write_rows(out);
    }

    /// Runs the paths that have these words, from where they are.
    pub fn run(&mut self, path_words: &[u64]) -> Outcome {
        let mut until_poll = POLL_INSTRUCTIONS;
        while let Some(instruction) = self.code.instructions.get(self.next) {
            self.next += 1;
            until_poll -= 1;
            if until_poll == 0 {
                until_poll = POLL_INSTRUCTIONS;
                poll();
            }
            if let Some(outcome) = self.execute(instruction, path_words) {
                return outcome;
            }
        }
        Outcome::Finished
    }

    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction, path_words: &[u64]) -> Option<Outcome> {
        let lanes = self.packing.running();
        let lines = &mut self.lines;
        match *instruction {
            Instruction::Map { formula, ref from, to } => formula(lines, from, to, lanes),
            Instruction::PathWord { to } => lines.words_mut(to, lanes).copy_from_slice(path_words),
            Instruction::Normal { words, to } => lines.ziggurat(&NORMAL, words, to, lanes),
            Instruction::Exponential { words, to } => lines.ziggurat(&EXPONENTIAL, words, to, lanes),
            Instruction::Law(ref draw) => return self.draw(draw).err().map(|_| Outcome::Doubtful),
            Instruction::Load { array, index, to } => {
                self.arrays[array.0].load(lines, &self.packing, index, to)
            }
            Instruction::LookUp { table, index, to } => {
                look_up(&self.program.tables[table], lines, index, to, lanes)
            }
            Instruction::Store { array, index, value } => {
                self.arrays[array.0].store(lines, &self.packing, index, value)
            }
            Instruction::Fill { array, value } => {
                self.arrays[array.0].fill(lines, &self.packing, value);
                poll();
            }
            Instruction::FailWhere(ref test) => return (self.mark(test) > 0).then_some(Outcome::Doubtful),
            Instruction::Step => return self.step(),
            Instruction::Leave(ref leave) => self.leave(leave),
            Instruction::Join { depth, if_empty } => {
                self.packing.join(depth);
                self.skip_if_empty(if_empty);
            }
            Instruction::Repeat { first_instruction } => self.next = first_instruction,
        }
        None
    }

    fn skip_if_empty(&mut self, to: usize) {
        if self.packing.running() == 0 {
            self.next = to;
        }
    }

    fn step(&mut self) -> Option<Outcome> {
        self.steps += 1;
        self.lane_steps += self.packing.running() as u64;
        if self.steps > self.program.max_steps {
            return Some(Outcome::Doubtful);
        }
        if self.lane_steps < LONG_RUN || self.has_run_long {
            return None;
        }
        self.has_run_long = true;
        self.packing.paths().iter().min().map(|&path| Outcome::Long(path as usize))
    }

    /// The number of running paths that pass a test. They are marked, unless they are all or none.
    #[inline(always)]
    fn mark(&mut self, test: &LaneTest) -> usize {
        let lanes = self.packing.running();
        if let [Slot::Shared(left), Slot::Shared(right)] = test.operands {
            let holds = test.comparison.apply(self.lines.shared(left), self.lines.shared(right));
            return if holds == test.wanted { lanes } else { 0 };
        }
        (test.over_lines)(&mut self.lines, test.operands, test.wanted, lanes, &mut self.packing.marks)
    }

    fn leave(&mut self, leave: &Leave) {
        let count = leave.test.as_ref().map_or(self.packing.running(), |test| self.mark(test));
        if count == 0 {
            return;
        }
        let lanes = self.packing.leave_marked(&mut self.lines, &leave.carried, count, leave.depth);
        for &(from, to) in &leave.copies {
            self.lines.copy(from, to, lanes.clone());
        }
        self.skip_if_empty(leave.if_empty);
    }

    fn draw(&mut self, draw: &LawDraw) -> Result<(), Error> {
        let lanes = self.packing.running();
        let most_draws = (BLOCK / draw.words.len().max(draw.to.len())).max(1);
        for first in (0..lanes).step_by(most_draws) {
            poll();
            let end = lanes.min(first + most_draws);
            let lines = &self.lines;
            let parameters: Vec<Param<'_>> = (draw.parameters.iter())
                .map(|&slot| match slot {
                    Slot::Shared(index) => Param::Same(lines.shared(index)),
                    Slot::Line(line) => Param::Each(&lines.line(line, end)[first..]),
                })
                .collect();
            let words = if let [line] = draw.words[..] {
                &lines.words(line, end)[first..]
            } else {
                self.law_words.clear();
                for lane in first..end {
                    self.law_words.extend(draw.words.iter().map(|&line| lines.words(line, end)[lane]));
                }
                &self.law_words
            };
            self.law_values.resize((end - first) * draw.to.len(), 0.0);
            draw.law.draw(self.cpu, &parameters, words, &mut self.law_values)?;
            if let [line] = draw.to[..] {
                self.lines.line_mut(line, end)[first..].copy_from_slice(&self.law_values);
                continue;
            }
            for (column, &line) in draw.to.iter().enumerate() {
                let values = self.law_values[column..].iter().step_by(draw.to.len());
                self.lines.line_mut(line, end)[first..]
                    .iter_mut()
                    .zip(values)
                    .for_each(|(slot, &value)| *slot = value);
            }
        }
        Ok(())
    }
}
