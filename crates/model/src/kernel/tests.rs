//! The kernel against the reference, on random programs of every shape that the statements allow.

use std::sync::Arc;

use lanefill_core_scalar::Error;
use lanefill_core_scalar::methods::family::Param;
use lanefill_core_scalar::stream::{Site, split_mix};
use lanefill_core_simd::backend::{Backend, Cpu};

use super::{Machine, Outcome, compile};
use crate::program::*;
use crate::reference::Path;
use crate::source::{DrawShape, SiteLaw};

const VARIABLES: usize = 6;
const SITES: usize = 3;
/// The lengths of the results, of an array with constant indices, and of one with any.
const ARRAYS: [usize; 3] = [VARIABLES + 2, 3, 4];

/// Two values from two words and a parameter.
struct Pair;

impl SiteLaw for Pair {
    fn shape(&self) -> DrawShape {
        DrawShape { words: 2, values: 2, is_whole: false }
    }

    fn draw(&self, _: Cpu, parameters: &[Param<'_>], words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        for (i, (slot, word)) in out.iter_mut().zip(words).enumerate() {
            *slot = (word % 7) as f64 / 4.0 - parameters[0].at(i / 2);
        }
        Ok(())
    }
}

struct Writer {
    random: Site<u64>,
    registers: usize,
    labels: usize,
    open_blocks: Vec<Label>,
    /// The counters of the loops around the statement at hand.
    counters: Vec<Register>,
}

fn at_most(left: Operand, right: Operand) -> Test {
    Test { left, comparison: Comparison::AtMost, right, is_negated: false }
}

impl Writer {
    fn below(&mut self, bound: usize) -> usize {
        self.random.next_word() as usize % bound
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn variable(&mut self) -> Register {
        Register(self.below(VARIABLES))
    }

    fn operand(&mut self) -> Operand {
        match self.below(6) {
            0 => Operand::Constant(self.pick(&[-1.0, 0.0, 0.5, 1.0, 2.0])),
            1 if !self.counters.is_empty() => Operand::Register(self.pick(&self.counters.clone())),
            _ => Operand::Register(self.variable()),
        }
    }

    fn test(&mut self) -> Test {
        let comparison =
            self.pick(&[Comparison::Less, Comparison::Less, Comparison::AtMost, Comparison::Equal]);
        Test { left: self.operand(), comparison, right: self.operand(), is_negated: self.below(2) == 0 }
    }

    fn temporary(&mut self, expression: Expression, out: &mut Vec<Statement>) -> Operand {
        self.registers += 1;
        out.push(Statement::Assign(Register(self.registers - 1), expression));
        Operand::Register(Register(self.registers - 1))
    }

    /// An array and an index into it.
    fn element(&mut self, out: &mut Vec<Statement>) -> (Array, Operand) {
        if self.below(2) == 0 {
            return (Array(1), Operand::Constant(self.below(ARRAYS[1]) as f64));
        }
        let any = self.operand();
        let whole = self.temporary(Expression::Unary(Unary::Floor, any), out);
        let positive = self.temporary(Expression::Binary(Binary::Max, Operand::Constant(0.0), whole), out);
        (Array(2), self.temporary(Expression::Binary(Binary::Min, Operand::Constant(3.0), positive), out))
    }

    fn value(&mut self, depth: usize, out: &mut Vec<Statement>) -> Operand {
        use Binary::{Add, Divide, Max, Min, Multiply, Subtract};
        let expression = match self.below(10) {
            _ if depth == 0 => return self.operand(),
            0 | 1 => return self.operand(),
            2 => Expression::Unary(
                self.pick(&[Unary::Negate, Unary::Abs, Unary::Floor]),
                self.value(depth - 1, out),
            ),
            3 => Expression::Select(self.test(), self.value(depth - 1, out), self.value(depth - 1, out)),
            4 => match self.element(out) {
                (_, index) if self.below(3) == 0 => Expression::LookUp(0, index),
                (array, index) => Expression::Load(array, index),
            },
            _ => {
                let function =
                    self.pick(&[Add, Add, Subtract, Subtract, Multiply, Multiply, Min, Max, Divide]);
                Expression::Binary(function, self.value(depth - 1, out), self.value(depth - 1, out))
            }
        };
        self.temporary(expression, out)
    }

    fn draw(&mut self) -> Statement {
        let first = self.variable();
        let (variate, to) = match self.below(5) {
            0 | 1 => (Variate::Uniform, vec![first]),
            2 => (Variate::Normal, vec![first]),
            3 => (Variate::Exponential, vec![first]),
            _ => (
                Variate::Law(Arc::new(Pair), vec![self.operand()]),
                vec![first, Register((first.0 + 1) % VARIABLES)],
            ),
        };
        Statement::Draw(Draw { site: self.below(SITES), variate, to, place: Arc::default() })
    }

    fn block(&mut self, body: impl FnOnce(&mut Self, Label) -> Vec<Statement>) -> Statement {
        let label = Label(self.labels);
        self.labels += 1;
        self.open_blocks.push(label);
        let body = body(self, label);
        self.open_blocks.pop();
        Statement::Block(label, body)
    }

    fn counted_loop(&mut self, depth: usize, out: &mut Vec<Statement>) {
        let count = self.temporary(Expression::Copy(Operand::Constant(0.0)), out);
        let counter = Register(self.registers - 1);
        out.push(self.block(|writer, label| {
            let last = Operand::Constant(writer.below(5) as f64);
            writer.counters.push(counter);
            let body = vec![
                Statement::If(at_most(last, count), vec![Statement::Exit(label)], Vec::new()),
                Statement::Step(Arc::default()),
                writer.block(|writer, _| writer.statements(depth - 1)),
                Statement::Assign(counter, Expression::Binary(Binary::Add, count, Operand::Constant(1.0))),
            ];
            writer.counters.pop();
            vec![Statement::Loop(body)]
        }));
        if self.below(3) == 0 {
            out.push(Statement::Assign(self.variable(), Expression::Copy(count)));
        }
    }

    fn statements(&mut self, depth: usize) -> Vec<Statement> {
        let mut out = Vec::new();
        for _ in 0..self.below(2 + depth) {
            let statement = match self.below(if depth == 0 { 7 } else { 14 }) {
                0..=3 => Statement::Assign(self.variable(), Expression::Copy(self.value(2, &mut out))),
                4 | 5 => self.draw(),
                6 if self.below(5) == 0 => Statement::Fill(Array(1 + self.below(2)), self.operand()),
                6 => {
                    let (array, index) = self.element(&mut out);
                    Statement::Store { array, index, value: self.operand() }
                }
                7 => self.block(|writer, _| writer.statements(depth - 1)),
                8 | 9 => {
                    self.counted_loop(depth, &mut out);
                    continue;
                }
                _ => self.branch(depth),
            };
            out.push(statement);
        }
        out
    }

    /// A branch, whose sides may leave a block. Its first side may check what only paths on that side pass.
    fn branch(&mut self, depth: usize) -> Statement {
        let test = self.test();
        let [mut then, otherwise] = [3, 6].map(|one_in| {
            let side_depth = self.below(depth);
            let mut side = self.statements(side_depth);
            if self.below(one_in) == 0 {
                side.push(Statement::Exit(self.pick(&self.open_blocks.clone())));
            }
            side
        });
        if self.below(4) == 0 {
            let required = if self.below(30) == 0 { self.test() } else { test };
            let failure = Failure { problem: "it fails", values: Vec::new(), place: Arc::default() };
            then.insert(0, Statement::Check(required, failure));
        }
        Statement::If(test, then, otherwise)
    }
}

fn random_program(seed: u64) -> Program {
    let mut writer = Writer {
        random: Site::new(seed, 0),
        registers: VARIABLES,
        labels: 0,
        open_blocks: Vec::new(),
        counters: Vec::new(),
    };
    let mut body: Vec<_> =
        (1..3).map(|array| Statement::Fill(Array(array), Operand::Constant(0.25))).collect();
    body.extend(
        (0..VARIABLES)
            .map(|i| Statement::Assign(Register(i), Expression::Copy(Operand::Constant(i as f64 / 4.0)))),
    );
    body.extend((0..4).map(|_| writer.draw()));
    for _ in 0..3 {
        body.push(writer.block(|writer, _| writer.statements(4)));
    }
    // Some variables are left out, so that not all are live everywhere.
    for column in 0..ARRAYS[0] {
        let value = writer.value(usize::from(column >= VARIABLES), &mut body);
        body.push(Statement::Store { array: Array::RESULTS, index: Operand::Constant(column as f64), value });
    }
    Program {
        body,
        registers: writer.registers,
        arrays: ARRAYS.to_vec(),
        inputs: None,
        tables: vec![[0.3, -0.7, 1.1, 0.0].into()],
        sites: (0..SITES as u32).map(|site| 3 * site).collect(),
        results: Results::Array(vec![ARRAYS[0]]),
        max_steps: u64::MAX,
    }
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| if value.is_nan() { u64::MAX } else { value.to_bits() }).collect()
}

#[test]
fn the_kernel_gives_the_bits_of_the_reference() {
    let cpus: Vec<Cpu> = Backend::ALL.iter().filter_map(|&backend| Cpu::new(backend).ok()).collect();
    let mut failures = 0;
    for seed in 0..3000 {
        let program = random_program(seed);
        let code = compile(&program);
        let mut machine = Machine::new(&program, &code, cpus[seed as usize % cpus.len()], 150);
        let mut path = Path::new(&program);
        for paths in [150, 1 + seed % 40] {
            let words: Vec<u64> = (0..paths).map(|i| split_mix(seed + paths, i)).collect();
            let wanted: Result<Vec<_>, _> = words.iter().map(|&word| path.run(word).map(bits)).collect();
            machine.start(words.len(), &[]);
            let has_finished = matches!(machine.run(&words), Outcome::Finished);
            assert_eq!(has_finished, wanted.is_ok(), "seed {seed}");
            let Ok(wanted) = wanted else {
                failures += 1;
                continue;
            };
            let mut rows = vec![0.0; words.len() * ARRAYS[0]];
            machine.results(&mut rows);
            assert!(bits(&rows) == wanted.concat(), "seed {seed}");
        }
    }
    assert!((10..1000).contains(&failures), "{failures} lines failed");
}
