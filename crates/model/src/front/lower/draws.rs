//! The methods of the generator.

use std::collections::hash_map::Entry;
use std::rc::Rc;
use std::sync::Arc;

use lanefill_core_scalar::Error;

use super::arguments::Arguments;
use super::arrays::{Each, kind_of_numeric, shape_of};
use super::facts::Facts;
use super::lowerer::{Lowered, Lowerer};
use super::operations::{ONE, ZERO, at_most, less};
use super::value::{Number, Value, show_shape};
use crate::front::syntax::nearest;
use crate::program::{CallOfRng, Draw, Operand, Returned, Statement, Unary, Variate};
use crate::source::{Kind, MethodParameter, SiteLaw, Wanted};

/// The methods that the library does not list.
const OTHER_METHODS: &[&str] = &[
    "categorical",
    "choice",
    "dirichlet",
    "integers",
    "multinomial",
    "multivariate_hypergeometric",
    "multivariate_normal",
    "permutation",
    "random",
    "sample",
    "shuffle",
    "standard_cauchy",
    "standard_exponential",
    "standard_gamma",
    "standard_normal",
];

/// The methods whose values are never negative.
const POSITIVE_METHODS: &[&str] = &[
    "bernoulli",
    "beta",
    "binomial",
    "categorical",
    "chisquare",
    "dirichlet",
    "f",
    "gamma",
    "geometric",
    "hypergeometric",
    "logseries",
    "multinomial",
    "negative_binomial",
    "noncentral_chisquare",
    "noncentral_f",
    "pareto",
    "poisson",
    "power",
    "rayleigh",
    "standard_gamma",
    "wald",
    "weibull",
    "zipf",
];

/// No normal or exponential variate is larger than this.
const VARIATE_BOUND: f64 = 1e6;

/// One call of a method of the generator.
#[derive(Clone, Copy)]
struct Call<'c> {
    method: &'c str,
    site: usize,
}

impl<'a> Lowerer<'a> {
    /// Calls a method of the generator, at the site of some number.
    pub fn draw(&mut self, method: &str, mut arguments: Arguments, number: u32) -> Lowered<Value> {
        let site = self.outer_site.unwrap_or_else(|| self.site(number));
        let call = Call { method, site };
        arguments.take("threads");
        if let Some(dtype) = arguments.take("dtype") {
            self.dtype(&dtype)?;
        }
        match method {
            "random" | "standard_normal" | "standard_exponential" => {
                let [size] = self.bind(arguments, ["size"], 0)?;
                self.singles(call, &[], &size, Kind::Float, &mut |this, _| Ok(this.standard(call)))
            }
            "normal" | "lognormal" | "uniform" | "exponential" => self.scaled(call, arguments),
            "standard_gamma" => {
                let [shape, size] = self.bind(arguments, ["shape", "size"], 1)?;
                self.of_law(call, Wanted::Method("gamma"), &[shape, ONE.into()], &size)
            }
            "standard_cauchy" => {
                let [size] = self.bind(arguments, ["size"], 0)?;
                self.of_law(call, Wanted::Method("standard_t"), &[ONE.into()], &size)
            }
            "integers" => self.integers(call, arguments),
            "categorical" => self.categorical(call, arguments),
            "dirichlet" => {
                let [alpha, size] = self.bind(arguments, ["alpha", "size"], 1)?;
                let alpha = self.row_of_parameters(&alpha)?;
                let law = self.law(Wanted::Dirichlet(alpha.len()))?;
                self.rows(call, &law, &alpha, &size, &[alpha.len()])
            }
            "multinomial" => {
                let [trials, chances, size] = self.bind(arguments, ["n", "pvals", "size"], 2)?;
                let parameters = [vec![self.number(&trials)?], self.row_of_parameters(&chances)?].concat();
                let law = self.law(Wanted::Multinomial(parameters.len() - 1))?;
                self.rows(call, &law, &parameters, &size, &[parameters.len() - 1])
            }
            "sample" => self.sample(call, arguments),
            _ if OTHER_METHODS.contains(&method) => self.composite(call, arguments),
            _ => {
                let Some(parameters) = self.library.method(method) else { return self.no_method(method) };
                let (values, size) = self.bind_parameters(arguments, &parameters)?;
                self.of_law(call, Wanted::Method(method), &values, &size)
            }
        }
    }

    /// The index of the site of a number.
    fn site(&mut self, number: u32) -> usize {
        self.work += self.sites.len() / 256;
        self.sites.iter().position(|&own| own == number).unwrap_or_else(|| {
            self.sites.push(number);
            self.sites.len() - 1
        })
    }

    fn no_method(&self, method: &str) -> Lowered<Value> {
        let near = match method {
            "randint" | "randrange" => Some("integers"),
            "rand" | "random_sample" => Some("random"),
            "randn" => Some("standard_normal"),
            "gauss" => Some("normal"),
            _ => {
                nearest(method, self.library.method_names().into_iter().chain(OTHER_METHODS.iter().copied()))
            }
        };
        let advice = near
            .map_or("Draw with one of NumPy's methods, or with `rng.sample(law)`.".to_owned(), |near| {
                format!("Did you mean `rng.{near}`?")
            });
        self.refuse(&format!("in a model, the generator has no method `{method}`"), &advice)
    }

    fn refuse_law<T>(&self, outcome: Result<T, Error>) -> Lowered<T> {
        outcome.map_err(|error| self.refusal(&error.to_string(), "Correct the law."))
    }

    /// A law. Calls that want the same one share it, so that a point set builds one table for them all.
    fn law(&self, wanted: Wanted<'_>) -> Lowered<Arc<dyn SiteLaw>> {
        let key = match wanted {
            Wanted::ByWeights { weights, are_logs } => {
                (format!("weights {are_logs}"), weights.iter().map(|weight| weight.to_bits()).collect())
            }
            _ => (format!("{wanted:?}"), Vec::new()),
        };
        Ok(match self.laws.borrow_mut().entry(key) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => new.insert(self.refuse_law(self.library.law(wanted))?).clone(),
        })
    }

    /// The value of each parameter of a law, and the size.
    fn bind_parameters(
        &mut self,
        arguments: Arguments,
        parameters: &[MethodParameter],
    ) -> Lowered<(Vec<Value>, Value)> {
        let names: Vec<&str> = parameters.iter().map(|own| own.name).chain(["size"]).collect();
        let required = parameters.iter().take_while(|own| own.default.is_none()).count();
        let mut values = self.bind_all(arguments, &names, required)?;
        let size = values.pop().unwrap_or(Value::None);
        for (value, parameter) in values.iter_mut().zip(parameters).filter(|(value, _)| value.is_none()) {
            *value = parameter.default.map_or(Value::None, |default| Number::float(default).into());
        }
        Ok((values, size))
    }

    fn emit_draw(
        &mut self,
        call: Call<'_>,
        variate: Variate,
        count: usize,
        kind: Kind,
        facts: Facts,
    ) -> Vec<Number> {
        let to: Vec<_> = (0..count).map(|_| self.code.register()).collect();
        let numbers = to
            .iter()
            .map(|&own| Number { operand: Operand::Register(own), kind, is_numpy: false, facts })
            .collect();
        let place = self.place();
        self.work += count;
        self.code.emit(Statement::Draw(Draw { site: call.site, variate, to, place }));
        numbers
    }

    /// A draw of the standard variate on which a method is built.
    fn standard(&mut self, call: Call<'_>) -> Number {
        let (variate, facts) = match call.method {
            "random" | "uniform" => (Variate::Uniform, Facts::between(0.0, 1.0_f64.next_down())),
            "standard_exponential" | "exponential" => {
                (Variate::Exponential, Facts::between(0.0, VARIATE_BOUND))
            }
            _ => (Variate::Normal, Facts::between(-VARIATE_BOUND, VARIATE_BOUND)),
        };
        self.emit_draw(call, variate, 1, Kind::Float, facts)[0]
    }

    /// One draw of a law.
    fn draw_law(&mut self, call: Call<'_>, law: &Arc<dyn SiteLaw>, parameters: &[Number]) -> Vec<Number> {
        let kind = kind_of_law(&**law);
        let mut facts = if kind == Kind::Float { Facts::UNKNOWN } else { Facts::FINITE };
        if POSITIVE_METHODS.contains(&call.method) {
            facts.low = 0.0;
        }
        self.work += parameters.len();
        let variate = Variate::Law(law.clone(), parameters.iter().map(|own| own.operand).collect());
        self.emit_draw(call, variate, law.shape().values, kind, facts)
    }

    /// Emits the record of what a call returns, unless the call is only a part of another.
    fn returned(&mut self, call: &Arc<CallOfRng>, numbers: &[Number]) {
        if self.outer_site.is_none() {
            let values = numbers.iter().map(|own| own.operand).collect();
            self.code.emit(Statement::Returned(Returned { call: call.clone(), values }));
        }
    }

    fn record(&mut self, call: Call<'_>, shape: &[usize], kind: Kind) -> Arc<CallOfRng> {
        let record = Arc::new(CallOfRng { method: call.method.to_owned(), shape: shape.to_vec(), kind });
        if shape.contains(&0) {
            self.returned(&record, &[]);
        }
        record
    }

    /// What a call returns: a row of some shape for each element of a size, from that element's indices.
    fn draws(
        &mut self,
        call: Call<'_>,
        size: &[usize],
        row: &[usize],
        kind: Kind,
        one: Each<'_, 'a, Vec<Number>>,
    ) -> Lowered<Value> {
        let shape = [size, row].concat();
        let record = self.record(call, &shape, kind);
        if shape.is_empty() {
            let numbers = one(self, &[])?;
            self.returned(&record, &numbers);
            return Ok(numbers[0].with_kind(kind).with_numpy(false).into());
        }
        let view = self.stored_array(&shape, kind)?;
        self.each_index(size, false, &mut |this, indices| {
            let numbers = one(this, indices)?;
            this.returned(&record, &numbers);
            let first = this.position(&view, &[indices, &vec![ZERO; row.len()]].concat());
            numbers.iter().enumerate().try_for_each(|(column, &number)| {
                let position = this.add(first, Number::count(column));
                this.store(view.buffer, position, number)
            })
        })?;
        Ok(view.into())
    }

    /// Single values, each from its own elements of the parameters.
    fn singles(
        &mut self,
        call: Call<'_>,
        parameters: &[Value],
        size: &Value,
        kind: Kind,
        one: Each<'_, 'a, Number>,
    ) -> Lowered<Value> {
        let parameters = parameters.iter().map(|own| self.numeric(own)).collect::<Lowered<Vec<_>>>()?;
        let mut shape = self.broadcast(parameters.iter().map(shape_of))?;
        if !size.is_none() {
            let size = self.shape(size)?;
            if self.broadcast([&size[..], &shape])? != size {
                let problem = format!(
                    "parameters of shape {} do not fit a size of {}",
                    show_shape(&shape),
                    show_shape(&size)
                );
                return self.refuse(&problem, "Leave out the size.");
            }
            shape = size;
        }
        self.draws(call, &shape, &[], kind, &mut |this, indices| {
            let numbers =
                parameters.iter().map(|own| this.element_of(own, indices)).collect::<Lowered<Vec<_>>>()?;
            Ok(vec![one(this, &numbers)?])
        })
    }

    fn of_law(
        &mut self,
        call: Call<'_>,
        wanted: Wanted<'_>,
        parameters: &[Value],
        size: &Value,
    ) -> Lowered<Value> {
        let law = self.law(wanted)?;
        self.singles(call, parameters, size, kind_of_law(&*law), &mut |this, x| {
            Ok(this.draw_law(call, &law, x)[0])
        })
    }

    /// Draws of a law whose parameters are the same for each, and whose values have some shape.
    fn rows(
        &mut self,
        call: Call<'_>,
        law: &Arc<dyn SiteLaw>,
        parameters: &[Number],
        size: &Value,
        row: &[usize],
    ) -> Lowered<Value> {
        let size = if size.is_none() { Vec::new() } else { self.shape(size)? };
        self.draws(call, &size, row, kind_of_law(&**law), &mut |this, _| {
            Ok(this.draw_law(call, law, parameters))
        })
    }

    fn row_of_parameters(&mut self, value: &Value) -> Lowered<Vec<Number>> {
        let row = self.numeric(value)?;
        if !matches!(shape_of(&row), [len] if *len > 0) {
            return self
                .refuse("this needs one row of numbers, with at least one", "Draw for each row in a loop.");
        }
        self.elements(&row)
    }

    /// The methods that shift and scale a standard variate, as NumPy's do.
    fn scaled(&mut self, call: Call<'_>, arguments: Arguments) -> Lowered<Value> {
        let names: &[&'static str] = match call.method {
            "normal" => &["loc", "scale"],
            "lognormal" => &["mean", "sigma"],
            "uniform" => &["low", "high"],
            _ => &["scale"],
        };
        let default = |index: usize| Some(f64::from(index + 1 == names.len()));
        let parameters: Vec<_> = names
            .iter()
            .enumerate()
            .map(|(index, &name)| MethodParameter { name, default: default(index) })
            .collect();
        let (values, size) = self.bind_parameters(arguments, &parameters)?;
        self.singles(call, &values, &size, Kind::Float, &mut |this, x| {
            let shift = if x.len() == 2 { x[0] } else { ZERO };
            let mut scale = x[x.len() - 1];
            if call.method == "uniform" {
                let problem = "the bounds {} and {} are not finite and in order";
                scale = this.subtract(scale, shift);
                this.check(!less(scale, ZERO), problem, x)?;
                this.check(at_most(scale, Number::float(f64::MAX)), problem, x)?;
            } else {
                this.check(!less(scale, ZERO), "the scale {} is negative", &[scale])?;
            }
            let variate = this.standard(call);
            let mut value = this.multiply(scale.knowing(Facts { low: 0.0, ..Facts::UNKNOWN }), variate);
            // Adding 0 would only change the sign of a product that is -0.
            if !shift.is(0.0) || call.method == "normal" && scale.facts.may_be(0.0) {
                value = this.add(shift, value);
            }
            Ok(if call.method == "lognormal" { this.unary(Unary::Exp, value) } else { value })
        })
    }

    fn integers(&mut self, call: Call<'_>, arguments: Arguments) -> Lowered<Value> {
        let [low, high, size, dtype, endpoint] =
            self.bind(arguments, ["low", "high", "size", "dtype", "endpoint"], 1)?;
        self.dtype(&dtype)?;
        let has_endpoint = self.option(&endpoint)?;
        let bounds = if high.is_none() { [ZERO.into(), low] } else { [low, high] };
        let law = self.law(Wanted::Integers)?;
        self.singles(call, &bounds, &size, Kind::Integer, &mut |this, x| {
            let least = this.rounded(Unary::Truncate, x[0])?;
            let high = this.rounded(Unary::Truncate, x[1])?;
            let greatest = if has_endpoint { high } else { this.subtract(high, ONE) };
            this.check(
                at_most(least, greatest),
                "there is no integer to draw between the bounds {} and {}",
                x,
            )?;
            let value = this.draw_law(call, &law, &[least, greatest])[0];
            Ok(value.knowing(Facts::between(least.facts.low, greatest.facts.high)))
        })
    }

    fn categorical(&mut self, call: Call<'_>, arguments: Arguments) -> Lowered<Value> {
        let [weights, size, log] = self.bind(arguments, ["p", "size", "log"], 1)?;
        let are_logs = self.option(&log)?;
        let weights = self.numeric(&weights)?;
        if shape_of(&weights).len() > 1 && size.is_none() {
            return self.composite(call, Arguments::of([weights, log]));
        }
        let mut weights = self.row_of_parameters(&weights)?;
        let categories = weights.len();
        let constants: Option<Vec<f64>> = weights.iter().map(|own| own.constant()).collect();
        // Constant weights that are refused fail only the paths that draw by them.
        let by_weights = constants
            .and_then(|weights| self.library.law(Wanted::ByWeights { weights: &weights, are_logs }).ok());
        if by_weights.is_some() {
            weights.clear();
        }
        let law = by_weights.map_or_else(|| self.law(Wanted::Categorical { categories, are_logs }), Ok)?;
        let indices = Facts::between(0.0, categories as f64 - 1.0);
        self.singles(call, &[], &size, Kind::Integer, &mut |this, _| {
            Ok(this.draw_law(call, &law, &weights)[0].knowing(indices))
        })
    }

    fn sample(&mut self, call: Call<'_>, mut arguments: Arguments) -> Lowered<Value> {
        let is_own = |(name, _): &(Rc<str>, Value)| matches!(&**name, "law" | "size");
        let (own, keywords) = arguments.keywords.into_iter().partition(is_own);
        arguments.keywords = own;
        let [law, size] = self.bind(arguments, ["law", "size"], 1)?;
        let law = self.present(law)?;
        match (&law, self.as_text(&law)) {
            (_, Some(name)) if !keywords.is_empty() => {
                let parameters = self.refuse_law(self.library.named(&name))?;
                let (values, _) =
                    self.bind_parameters(Arguments { positional: Vec::new(), keywords }, &parameters)?;
                self.of_law(call, Wanted::Named(&name), &values, &size)
            }
            (_, Some(text)) if text.contains('@') => {
                self.refuse("a model cannot read a file", "Pass the law as a parameter.")
            }
            (_, Some(text)) => {
                self.spend(1000)?;
                let law = self.law(Wanted::Text(&text))?;
                let values = law.shape().values;
                let is_matrix = ["wishart", "inverse-wishart", "lkj"]
                    .iter()
                    .any(|name| text.trim().replace('_', "-").starts_with(name));
                let row =
                    if is_matrix { vec![values.isqrt(); 2] } else { vec![values; usize::from(values > 1)] };
                self.rows(call, &law, &[], &size, &row)
            }
            (Value::Law(law), _) if keywords.is_empty() => self.rows(call, &law.law, &[], &size, &law.shape),
            _ => self.wrong_type(&law, "a law, or a law's name with its parameters"),
        }
    }

    /// A method that the prelude makes of several draws, all at one site.
    fn composite(&mut self, call: Call<'_>, mut arguments: Arguments) -> Lowered<Value> {
        if let Some(items @ Value::Object(_)) = arguments.positional.first()
            && self.all_items(items)?.iter().any(|item| matches!(item, Value::Text(_)))
        {
            let advice = "Draw an index, as in `names[rng.choice(len(names), p=p)]`.";
            return self.refuse("in a model, the generator returns only numbers", advice);
        }
        arguments.positional.insert(0, Value::Rng);
        let outer_site = self.outer_site.replace(call.site);
        let outcome = self.call_prelude_with(&format!("rng.{}", call.method), arguments);
        self.outer_site = outer_site;
        let value = outcome?;
        let recorded = self.numeric(&value)?;
        let record = self.record(call, shape_of(&recorded), kind_of_numeric(&recorded));
        self.each_index(shape_of(&recorded), false, &mut |this, indices| {
            this.element_of(&recorded, indices).map(|number| this.returned(&record, &[number]))
        })?;
        Ok(if call.method == "shuffle" { Value::None } else { value })
    }
}

fn kind_of_law(law: &dyn SiteLaw) -> Kind {
    if law.shape().is_whole { Kind::Integer } else { Kind::Float }
}
