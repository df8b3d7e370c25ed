//! The state of lowering, and how it refuses a model or fails a path.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use lanefill_core_scalar::Error;
use ruff_text_size::{Ranged, TextRange};

use super::code::{Code, Part};
use super::facts::Facts;
use super::value::{Id, Number, Object, State, Truth, Value};
use crate::front::limits;
use crate::front::syntax::{Function, Project, Refusal, Slots, Span, Units};
use crate::program::{Array, Failure, Label, Operand, Register, Results, Statement, Test};
use crate::source::{Library, Place, SiteLaw};

/// Why lowering does not go on to the next statement.
pub enum Stop {
    /// The model is refused.
    Refused(Box<Error>),
    /// The model is refused, and no other way of lowering it is worth trying.
    Hopeless(Box<Error>),
    /// No path gets there: each has jumped or failed.
    Left,
}

/// The outcome of lowering something.
pub type Lowered<T> = Result<T, Stop>;

/// One way of reaching the end of a block.
pub struct Edge {
    pub state: State,
    /// The place left open for statements just before the jump.
    pub part: Part,
}

/// A block that is being lowered.
pub struct Target<'a> {
    pub label: Label,
    /// The height of the stack at its start.
    pub height: usize,
    /// The frame whose dead variables are dropped at its end, and the live ones.
    pub live: Option<(Id, &'a Slots)>,
    pub edges: Vec<Edge>,
}

/// A call that is being lowered.
#[derive(Clone, Copy)]
pub struct Activation {
    /// The unit of its code.
    pub unit: usize,
    /// The frame of its innermost scope. The top level has none.
    pub frame: Option<Id>,
    /// The objects from this one on have been made during the call.
    pub first_object: Id,
    /// The number of its first site.
    pub first_site: u32,
    /// The index of the target of `return`.
    pub on_return: usize,
    /// Whether it is the model itself, which returns its results.
    pub is_model: bool,
    /// The indices of the targets of `break` and `continue`.
    pub in_loop: Option<(usize, usize)>,
}

impl Activation {
    /// That of code at the top level of a unit.
    pub fn top_level(unit: usize) -> Self {
        Self {
            unit,
            frame: None,
            first_object: Id(0),
            first_site: 0,
            on_return: 0,
            is_model: false,
            in_loop: None,
        }
    }
}

/// What tells laws apart: a description, and the bits of any weights.
type LawKey = (String, Vec<u64>);

/// Lowers one model. Its methods are spread over this folder, by what they lower.
pub struct Lowerer<'a> {
    pub project: &'a Project,
    pub library: &'a dyn Library,
    /// The laws that it has given so far.
    pub laws: RefCell<HashMap<LawKey, Arc<dyn SiteLaw>>>,
    pub code: Code,
    pub state: State,
    pub activation: Activation,
    /// The functions whose calls are under way.
    pub calls: Vec<Span>,
    pub targets: Vec<Target<'a>>,
    /// The part of the user's source that is being lowered.
    pub at: Span,

    pub next_id: Id,
    /// The objects that never change, and so are in no state.
    pub constants: HashMap<Id, Object>,
    /// The global names that have been evaluated, by unit. One that is being evaluated is unbound.
    pub globals: HashMap<(usize, &'a str), Value>,
    pub functions: HashMap<Span, Function<'a>>,
    /// The value of each function that is defined at a top level, and of each default of its parameters.
    pub top_values: HashMap<Span, Value>,
    pub texts: Vec<Rc<str>>,
    pub text_indices: HashMap<Rc<str>, usize>,
    /// The array of the program that holds an object's items when they are stored.
    pub homes: HashMap<Id, Array>,
    /// The index and the facts of each table, by its address.
    pub tables: HashMap<*const f64, (usize, Facts)>,
    /// The constants that have been gathered from lists, by their bits, so that equal ones make one table.
    pub columns: HashMap<Vec<u64>, Arc<[f64]>>,
    /// The test of which a register is the outcome.
    pub tests: HashMap<Register, Test>,
    places: HashMap<Span, Arc<Place>>,

    pub sites: Vec<u32>,
    /// The site of a method of `rng` that the prelude is carrying out.
    pub outer_site: Option<usize>,
    pub results: Option<(Results, Span)>,
    /// The last failure that every path would meet if it got there.
    pub certain_failure: Option<Failure>,
    /// Whether the model has named NaN, and an infinity.
    pub names_nan: bool,
    pub names_infinity: bool,
    /// Whether a constant is being evaluated, so that no statement may be emitted.
    pub is_constant: bool,
    pub work: usize,
    depth: usize,
}

impl<'a> Lowerer<'a> {
    pub fn new(project: &'a Project, library: &'a dyn Library) -> Self {
        Self {
            project,
            library,
            laws: RefCell::default(),
            code: Code::new(),
            state: State::default(),
            activation: Activation::top_level(0),
            calls: Vec::new(),
            targets: Vec::new(),
            at: project.model().heading,
            next_id: Id(0),
            constants: HashMap::new(),
            globals: HashMap::new(),
            functions: HashMap::new(),
            top_values: HashMap::new(),
            texts: Vec::new(),
            text_indices: HashMap::new(),
            homes: HashMap::new(),
            tables: HashMap::new(),
            columns: HashMap::new(),
            tests: HashMap::new(),
            places: HashMap::new(),
            sites: Vec::new(),
            outer_site: None,
            results: None,
            certain_failure: None,
            names_nan: false,
            names_infinity: false,
            is_constant: false,
            work: 0,
            depth: 0,
        }
    }

    pub fn is_in_prelude(&self) -> bool {
        self.activation.unit == Units::PRELUDE
    }

    /// The span of a range in the code that is being lowered.
    pub fn span(&self, range: TextRange) -> Span {
        Span { unit: self.activation.unit, range }
    }

    /// Lowers a node, at which errors then point. In the prelude, they go on pointing at the user's call.
    pub fn at_node<T>(
        &mut self,
        node: impl Ranged,
        lower: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        let outer = self.at;
        if !self.is_in_prelude() {
            self.at = self.span(node.range());
        }
        let outcome = self.nested(lower);
        self.at = outer;
        outcome
    }

    /// Does one unit of work, one level deeper.
    pub fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        self.spend(1)?;
        if self.depth >= limits::DEPTH {
            let problem =
                format!("this nests deeper than the limit of {} levels, after inlining", limits::DEPTH);
            return self.refuse(&problem, "Split it into several statements.");
        }
        self.depth += 1;
        let outcome = lower(self);
        self.depth -= 1;
        outcome
    }

    /// Counts some work, and refuses a model that has taken too much or grown too long.
    pub fn spend(&mut self, work: usize) -> Lowered<()> {
        self.work = self.work.saturating_add(work);
        let advice = "Use loops in place of repeated calls, and pass large tables as parameters.";
        if self.work > limits::WORK {
            let problem =
                format!("making the model takes more than the limit of {} operations", limits::WORK);
            return Err(Stop::Hopeless(Box::new(self.project.place(self.at).refusal(&problem, advice))));
        }
        if self.code.statements > limits::STATEMENTS {
            let problem = format!(
                "the model has more than the limit of {} statements, after inlining",
                limits::STATEMENTS
            );
            return self.refuse(&problem, advice);
        }
        Ok(())
    }

    pub fn place(&mut self) -> Arc<Place> {
        let place = self.places.entry(self.at).or_insert_with(|| {
            let place = self.project.place(self.at);
            self.work += place.text.len() / 32;
            Arc::new(place)
        });
        place.clone()
    }

    pub fn refusal(&self, problem: &str, advice: &str) -> Stop {
        Stop::Refused(Box::new(self.project.place(self.at).refusal(problem, advice)))
    }

    pub fn refuse<T>(&self, problem: &str, advice: &str) -> Lowered<T> {
        Err(self.refusal(problem, advice))
    }

    pub fn refuse_if(&self, refusal: Option<Refusal>) -> Lowered<()> {
        refusal.map_or(Ok(()), |(problem, advice)| self.refuse(&problem, advice))
    }

    /// Fails the paths on which something does not hold. The problem has a `{}` for each of the values.
    pub fn check(&mut self, holds: Truth, problem: &'static str, values: &[Number]) -> Lowered<()> {
        let test = match holds {
            Truth::Known(true) => return Ok(()),
            Truth::Known(false) => Test::is_true(Operand::Constant(0.0)),
            Truth::Test(test) => test,
        };
        let failure =
            Failure { problem, values: values.iter().map(|own| own.operand).collect(), place: self.place() };
        self.code.emit(Statement::Check(test, failure.clone()));
        if let Truth::Known(_) = holds {
            self.certain_failure = Some(failure);
            return Err(Stop::Left);
        }
        Ok(())
    }

    /// Fails every path that gets here.
    pub fn fail<T>(&mut self, problem: &'static str, values: &[Number]) -> Lowered<T> {
        self.check(Truth::Known(false), problem, values).and(Err(Stop::Left))
    }

    /// Emits checks for the paths on which something holds.
    pub fn check_if(&mut self, holds: Truth, checks: impl FnOnce(&mut Self) -> Lowered<()>) -> Lowered<()> {
        match holds {
            Truth::Known(false) => Ok(()),
            Truth::Known(true) => checks(self),
            Truth::Test(test) => {
                let mark = self.code.mark();
                let outer = self.code.enter_if(test);
                let outcome = reached(checks(self));
                self.code.current = outer;
                if self.code.statements == mark.statements + 1 {
                    self.code.undo(mark);
                }
                outcome.map(drop)
            }
        }
    }
}

/// The value of an outcome, or none if no path gets to its end.
pub fn reached<T>(outcome: Lowered<T>) -> Lowered<Option<T>> {
    match outcome {
        Err(Stop::Left) => Ok(None),
        outcome => outcome.map(Some),
    }
}
