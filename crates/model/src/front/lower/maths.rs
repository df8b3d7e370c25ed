//! The functions of numbers. Those of `math` raise outside their domains, and NumPy's work on each element.

use super::arguments::Arguments;
use super::arithmetic::Exponent;
use super::facts::Facts;
use super::lowerer::{Lowered, Lowerer};
use super::operations::{ZERO, at_most, is_nan, less};
use super::value::{Number, Value};
use crate::program::{Binary, Unary};
use crate::source::Kind;

/// The greatest number whose exponential is finite.
const EXP_LIMIT: f64 = 709.782712893384;

/// A function of numbers.
#[derive(Clone, Copy)]
pub enum Maths {
    Unary(Unary),
    Binary(Binary),
    IsNan,
    IsInfinite,
    IsFinite,
    Abs,
    Where,
}

/// The function of a full name.
pub fn find(name: &str) -> Option<Maths> {
    let (module, name) = name.split_once('.').filter(|(module, _)| matches!(*module, "math" | "numpy"))?;
    let is_numpy = module == "numpy";
    Some(match name {
        "fabs" => Maths::Unary(Unary::Abs),
        "sqrt" => Maths::Unary(Unary::Sqrt),
        "floor" => Maths::Unary(Unary::Floor),
        "ceil" => Maths::Unary(Unary::Ceil),
        "trunc" => Maths::Unary(Unary::Truncate),
        "rint" if is_numpy => Maths::Unary(Unary::Round),
        "exp" => Maths::Unary(Unary::Exp),
        "expm1" => Maths::Unary(Unary::ExpM1),
        "log" => Maths::Unary(Unary::Ln),
        "log1p" => Maths::Unary(Unary::Ln1p),
        "log2" => Maths::Unary(Unary::Log2),
        "log10" => Maths::Unary(Unary::Log10),
        "sin" => Maths::Unary(Unary::Sin),
        "cos" => Maths::Unary(Unary::Cos),
        "tan" => Maths::Unary(Unary::Tan),
        "atan" => Maths::Unary(Unary::Atan),
        "tanh" => Maths::Unary(Unary::Tanh),
        "erf" => Maths::Unary(Unary::Erf),
        "erfc" => Maths::Unary(Unary::Erfc),
        "lgamma" => Maths::Unary(Unary::LnGamma),
        "pow" => Maths::Binary(Binary::Power),
        "atan2" => Maths::Binary(Binary::Atan2),
        "hypot" => Maths::Binary(Binary::Hypot),
        "minimum" if is_numpy => Maths::Binary(Binary::Min),
        "maximum" if is_numpy => Maths::Binary(Binary::Max),
        "isnan" => Maths::IsNan,
        "isinf" => Maths::IsInfinite,
        "isfinite" => Maths::IsFinite,
        "abs" if is_numpy => Maths::Abs,
        "where" if is_numpy => Maths::Where,
        _ => return None,
    })
}

impl Lowerer<'_> {
    /// Calls a function of `math` or of NumPy.
    pub fn call_maths(&mut self, function: Maths, is_numpy: bool, arguments: Arguments) -> Lowered<Value> {
        let names: &[&str] = match (function, arguments.positional.len()) {
            (Maths::Unary(Unary::Ln), 2) if !is_numpy => {
                return self.call_prelude_with("log_to_base", arguments);
            }
            (Maths::Binary(Binary::Hypot), 3..) if !is_numpy => {
                return self.call_prelude_with("hypot_of_many", arguments);
            }
            (Maths::Binary(_), _) => &["x", "y"],
            (Maths::Where, _) => &["condition", "x", "y"],
            _ => &["x"],
        };
        let inputs = self.bind_all(arguments, names, names.len())?;
        if is_numpy {
            return self.map(&inputs, &mut |this, x| this.maths(function, x));
        }
        let numbers = inputs.iter().map(|input| self.number(input).map(|own| own.with_numpy(false)));
        let numbers = numbers.collect::<Lowered<Vec<_>>>()?;
        match function {
            Maths::Unary(function) => self.checked(function, numbers[0]),
            Maths::Binary(Binary::Power) => {
                self.power(numbers[0].with_kind(Kind::Float), numbers[1], Exponent::Any)
            }
            _ => self.maths(function, &numbers),
        }
        .map(Value::Number)
    }

    /// A function that does not raise.
    fn maths(&mut self, function: Maths, x: &[Number]) -> Lowered<Number> {
        Ok(match function {
            Maths::Unary(Unary::Floor | Unary::Ceil | Unary::Truncate) if x[0].kind != Kind::Float => x[0],
            Maths::Unary(function) => self.unary(function, x[0]),
            Maths::Binary(Binary::Power) => self.power(x[0], x[1], Exponent::Any)?,
            // These keep a NaN only if it comes first.
            Maths::Binary(function @ (Binary::Min | Binary::Max)) => {
                let extreme = self.binary(function, x[0], x[1]);
                self.select(is_nan(x[1]), x[1], extreme).with_kind(extreme.kind).knowing(Facts {
                    may_be_nan: true,
                    ..x[0].facts.with(function, Facts { may_be_nan: false, ..x[1].facts })
                })
            }
            Maths::Binary(function) => self.binary(function, x[0], x[1]).with_kind(Kind::Float),
            Maths::IsNan => self.flag(is_nan(x[0])),
            Maths::IsInfinite => {
                let holds = self.is_infinite(x[0]);
                self.flag(holds)
            }
            Maths::IsFinite => {
                let holds = self.is_finite(x[0]);
                self.flag(holds)
            }
            Maths::Abs => self.magnitude(x[0]),
            Maths::Where => self.select(self.is_true(x[0]), x[1], x[2]).with_kind(x[1].kind.max(x[2].kind)),
        })
    }

    /// A function of `math`, which fails the paths outside its domain.
    fn checked(&mut self, function: Unary, mut x: Number) -> Lowered<Number> {
        match function {
            Unary::Floor | Unary::Ceil | Unary::Truncate => return self.rounded(function, x),
            Unary::Sqrt => {
                self.check(!less(x, ZERO), "{} has no square root", &[x])?;
                x = x.knowing(Facts { low: 0.0, ..Facts::UNKNOWN });
            }
            Unary::Ln | Unary::Log2 | Unary::Log10 => {
                self.check(!at_most(x, ZERO), "{} has no logarithm", &[x])?
            }
            Unary::Ln1p => self.check(!at_most(x, Number::float(-1.0)), "log1p({}) is not defined", &[x])?,
            Unary::Exp | Unary::ExpM1 => {
                self.check_overflow(
                    less(Number::float(EXP_LIMIT), x),
                    "the exponential of {} overflows",
                    &[x],
                )?;
            }
            Unary::Sin | Unary::Cos | Unary::Tan => {
                let is_infinite = self.is_infinite(x);
                self.check(!is_infinite, "{} is not an angle", &[x])?;
            }
            _ => {}
        }
        let result = self.unary(function, x);
        if function == Unary::LnGamma {
            self.check_overflow(less(Number::float(f64::MAX), result), "lgamma({}) is not finite", &[x])?;
        }
        Ok(result)
    }
}
