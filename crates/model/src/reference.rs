//! Running a program a path at a time. This is the definition of a model's values.

use std::sync::Arc;

use lanefill_core_scalar::base::interrupt::poll_at_step;
use lanefill_core_scalar::law::Usage;
use lanefill_core_scalar::methods::family::Param;
use lanefill_core_scalar::methods::ziggurat::{EXPONENTIAL, NORMAL};
use lanefill_core_scalar::numeric::lanes::Double;
use lanefill_core_scalar::stream::Site;
use lanefill_core_simd::backend::Cpu;

use crate::program::{
    Array, CallOfRng, Draw, Expression, Failure, Label, Operand, Program, Statement, Test, Variate,
};
use crate::source::Place;

/// Why a path has no results.
#[derive(Clone, Debug)]
pub struct Fault {
    /// What is wrong, with the values.
    pub problem: String,
    /// Where in the source.
    pub place: Place,
}

/// Why some statements ended early.
enum Stop {
    Exit(Label),
    Fault(Box<Fault>),
}

fn fault(problem: String, place: &Place) -> Stop {
    Stop::Fault(Box::new(Fault { problem, place: place.clone() }))
}

/// What the calls of `rng` in a path have returned.
#[derive(Default)]
pub struct Record {
    /// The calls, in order. One that returns an empty array is there too.
    pub calls: Vec<Arc<CallOfRng>>,
    /// Their values, end to end.
    pub values: Vec<f64>,
    /// The number of values that the last call still lacks.
    missing: usize,
}

impl Record {
    fn add(&mut self, call: &Arc<CallOfRng>, values: Vec<f64>) {
        if self.missing == 0 {
            self.calls.push(call.clone());
            self.missing = call.shape.iter().product();
        }
        self.missing -= values.len();
        self.values.extend(values);
    }
}

/// The state of one path. It can run any number of them in turn.
pub struct Path<'a> {
    program: &'a Program,
    /// The registers. After a run, they are as it left them.
    pub registers: Vec<f64>,
    /// The arrays, likewise.
    pub arrays: Vec<Vec<f64>>,
    sites: Vec<Site<u64>>,
    steps: u64,
    /// If it is `Some`, a run adds what each call of `rng` returns.
    pub record: Option<Record>,
}

impl<'a> Path<'a> {
    /// Room for the paths of a program.
    pub fn new(program: &'a Program) -> Self {
        let arrays = program.arrays.iter().map(|&len| vec![0.0; len]).collect();
        Self {
            program,
            registers: vec![0.0; program.registers],
            arrays,
            sites: Vec::new(),
            steps: 0,
            record: None,
        }
    }

    /// The results of the path that has this word.
    pub fn run(&mut self, word: u64) -> Result<&[f64], Fault> {
        self.sites.clear();
        self.sites.extend(self.program.sites.iter().map(|&number| Site::new(word, number)));
        self.steps = 0;
        match self.statements(&self.program.body) {
            Err(Stop::Fault(fault)) => Err(*fault),
            _ => Ok(&self.arrays[Array::RESULTS.0]),
        }
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<(), Stop> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Stop> {
        match statement {
            Statement::Assign(to, expression) => self.registers[to.0] = self.evaluate(expression),
            &Statement::Store { array, index, value } => {
                let index = self.number(index) as usize;
                self.arrays[array.0][index] = self.number(value);
            }
            &Statement::Fill(array, value) => {
                let value = self.number(value);
                self.arrays[array.0].fill(value);
            }
            Statement::Draw(draw) => self.draw(draw)?,
            Statement::Check(test, _) if self.holds(test) => {}
            Statement::Check(_, failure) => return Err(self.explain(failure)),
            Statement::Returned(returned) => {
                if let Some(mut record) = self.record.take() {
                    record.add(
                        &returned.call,
                        returned.values.iter().map(|&value| self.number(value)).collect(),
                    );
                    self.record = Some(record);
                }
            }
            Statement::Step(place) => self.step(place)?,
            Statement::If(test, then, otherwise) => {
                self.statements(if self.holds(test) { then } else { otherwise })?
            }
            Statement::Block(label, body) => match self.statements(body) {
                Err(Stop::Exit(left)) if left == *label => {}
                outcome => outcome?,
            },
            Statement::Loop(body) => {
                for turn in 0.. {
                    poll_at_step(turn);
                    self.statements(body)?;
                }
            }
            Statement::Exit(label) => return Err(Stop::Exit(*label)),
        }
        Ok(())
    }

    fn number(&self, operand: Operand) -> f64 {
        match operand {
            Operand::Constant(value) => value,
            Operand::Register(register) => self.registers[register.0],
        }
    }

    fn holds(&self, test: &Test) -> bool {
        test.comparison.apply(self.number(test.left), self.number(test.right)) != test.is_negated
    }

    fn evaluate(&self, expression: &Expression) -> f64 {
        match *expression {
            Expression::Copy(x) => self.number(x),
            Expression::Unary(function, x) => function.apply(self.number(x)),
            Expression::Binary(function, a, b) => function.apply(self.number(a), self.number(b)),
            Expression::Select(test, yes, no) => self.number(if self.holds(&test) { yes } else { no }),
            Expression::Load(array, index) => self.arrays[array.0][self.number(index) as usize],
            Expression::LookUp(table, index) => self.program.tables[table][self.number(index) as usize],
        }
    }

    fn step(&mut self, place: &Place) -> Result<(), Stop> {
        self.steps += 1;
        poll_at_step(self.steps as usize);
        if self.steps <= self.program.max_steps {
            return Ok(());
        }
        let most = self.program.max_steps;
        Err(fault(
            format!("it has looped more than max_steps = {most} times; raise that if the path does end"),
            place,
        ))
    }

    fn draw(&mut self, draw: &Draw) -> Result<(), Stop> {
        let site = &mut self.sites[draw.site];
        self.registers[draw.to[0].0] = match &draw.variate {
            Variate::Uniform => f64::unit(site.next_word()),
            Variate::Normal => NORMAL.sample(&mut Usage::default(), site.next_word()),
            Variate::Exponential => EXPONENTIAL.sample(&mut Usage::default(), site.next_word()),
            Variate::Law(law, parameters) => {
                let words: Vec<u64> = (0..law.shape().words).map(|_| site.next_word()).collect();
                let parameters: Vec<_> =
                    parameters.iter().map(|&own| Param::Same(self.number(own))).collect();
                let mut values = vec![0.0; draw.to.len()];
                law.draw(Cpu::Scalar, &parameters, &words, &mut values)
                    .map_err(|error| fault(error.to_string(), &draw.place))?;
                draw.to.iter().zip(&values).for_each(|(to, &value)| self.registers[to.0] = value);
                values[0]
            }
        };
        Ok(())
    }

    #[cold]
    fn explain(&self, failure: &Failure) -> Stop {
        let mut problem = failure.problem.to_owned();
        for &value in &failure.values {
            let text = format!("{:?}", self.number(value));
            problem = problem.replacen("{}", text.strip_suffix(".0").unwrap_or(&text), 1);
        }
        fault(problem, &failure.place)
    }
}
