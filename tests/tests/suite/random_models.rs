//! Seeded random models that cover the language.
//!
//! The grammar is tables of templates, in which `$` and a letter stand for a random piece of one kind:
//!
//! | | | | |
//! |---|---|---|---|
//! | `$f` a float | `$p` one from 0.2 to 3.2 | `$u` one inside (0, 1) | `$c` one from -9 to 9 |
//! | `$i` an integer | `$n` one from 0 to 5 | `$j` an index of four items | `$b` a truth value |
//! | `$v` four floats | `$a` an array variable | `$x` a float variable | `$k` an integer variable |
//! | `$s` an array to loop over | | | |
//!
//! Every loop is short and every variable stays small, so only a seed that [`has_hazards`] gives a model that can fail.

/// Whether a seed's model has statements that fail in some paths.
pub fn has_hazards(seed: u64) -> bool {
    seed % 4 == 3
}

/// The source of a seed's model. Its function is `model`, whose parameters all have defaults.
pub fn source(seed: u64) -> String {
    let mut writer = Writer { state: seed, has_hazards: has_hazards(seed), ..Writer::default() };
    writer.text += HEAD;
    for signature in ["first(rng, x0, k0, a, scale, count)", "second(rng, x0, k0, a, scale, count)"] {
        writer.function(
            signature,
            &["x1, x2, x3, k1, k2 = 0.5, -1.0, scale, 2, count", "c = a.copy()"],
            "$c",
            5,
        );
        writer.helpers += 1;
    }
    let start = [
        "x0, x1, x2, x3 = rng.normal(), rng.random(), 1.5, -scale",
        "k0, k1, k2 = rng.integers(6), 1, count",
    ];
    let arrays = ["a = np.array([x0, 1.0, -2.0, x1])", "c = np.full(4, 0.25)"];
    let result = writer.pick(RESULTS);
    writer.function(
        "model(rng, scale=0.75, count=3)",
        &[start, arrays].concat(),
        result,
        10 + seed as usize % 30,
    );
    writer.text
}

const HEAD: &str = "\
import math
from math import exp, pi

import numpy as np

KNOTS = np.array([-2.0, -0.5, 1.0, 4.0])
LEVELS = np.array([0.5, 3.0, -1.0, 2.0])
ODDS = np.array([0.125, 0.5, 0.0, 0.375])
JUMPS = np.array([2, 0, 3, 1])
MIX = np.array([[1.0, 0.0, 0.5, 0.0], [0.25, 1.0, 0.0, 0.0], [0.0, -0.5, 1.0, 0.0], [0.1, 0.2, 0.3, 0.4]])


def clamp(x):
    return min(max(x, -9.0), 9.0)


def nudge(values, index, by=0.5):
    values[index] = clamp(values[index] + by)
";

const RESULTS: &[&str] = &[
    "x0 + x1 * x2 - x3 + k0 + 7 * k1 - k2 + a.sum() + c[1] + grid.sum() + tally[2]",
    "x0, x1, x2, x3, k0, k1, k2, flag, a, c, grid, tally",
    "{'x': (x0, x1, x2, x3), 'k': (k0, k1, k2), 'flag': flag, 'a': a + c, 'grid': grid, 'tally': tally}",
    "np.array([x0 + k0, x1 + k1, x2 + k2, x3 + grid[1, 2]]) + a - c",
];

#[rustfmt::skip]
const FLOATS: &[&str] = &[
    "($f + $f)", "($f - $f)", "($f * $f)", "($f * $f + $f)", "($f + $i)", "($i * $f)", "($f / $p)", "($i / ($n + 1))",
    "($c // $p)", "($c % $p)", "($c % -$p)", "(-$f)", "($c ** 2)", "($p ** $c)", "($p ** -3)", "($p ** 0.5)", "abs($f)",
    "min($f, $f)", "max($f, $f, $f)", "float($i)", "($f if $b else $f)", "($f or $f)", "($f and $f)",
    "(1 / x0 if abs(x0) > 0.1 else 0.0)", "math.sqrt(abs($f))", "exp($c)", "math.expm1($c)", "math.log($p)",
    "math.log1p($u)", "math.log2($p)", "np.log10($p)", "math.pow($p, $c)", "math.sin($f)", "np.cos(pi * $c)",
    "math.tan($u)", "math.atan($f)", "math.atan2($f, $f)", "math.tanh($f)", "math.hypot($f, $f)", "math.erf($f)",
    "math.erfc($c)", "math.lgamma($p)", "np.floor($f)", "np.ceil($f)", "np.maximum($f, $f)", "np.minimum($f, $f)",
    "np.clip($f, -1.0, 2.0)", "np.interp($f, KNOTS, LEVELS)", "$a[$j]", "$a[$j]", "LEVELS[$j]", "MIX[$j, $j]",
    "grid[$n % 3, $j]", "grid[$n % 3][$j]", "$v.sum()", "$v.mean()", "$v.min()", "np.max($v)", "sum($a[1:3])",
    "($v @ $v)",
];

#[rustfmt::skip]
const FLOAT_DRAWS: &[&str] = &[
    "rng.random()", "rng.random()", "rng.standard_normal()", "rng.standard_normal()", "rng.standard_exponential()",
    "rng.normal($f, $p)", "rng.normal(scale=2.0)", "rng.exponential($p)", "rng.uniform(-1.0, $p)",
    "rng.lognormal(0.0, $u)", "rng.gamma($p, 0.5)", "rng.standard_gamma(2.5)", "rng.beta($p, $p)", "rng.chisquare($p)",
    "rng.noncentral_chisquare(3.0, $p)", "rng.standard_t(4 + $p)", "rng.laplace($f, $p)", "rng.logistic()",
    "rng.gumbel(0.0, $p)", "rng.weibull(1 + $p)", "rng.pareto(3 + $p)", "rng.rayleigh($p)", "rng.power($p)",
    "rng.triangular(0.0, $u, 1.0)", "rng.wald($p, 2.0)", "rng.vonmises(0.0, $p)", "rng.f(5.0, 8 + $p)",
    "math.atan(rng.standard_cauchy())", "rng.choice(LEVELS)", "rng.choice(LEVELS, p=ODDS)",
];

#[rustfmt::skip]
const INTEGERS: &[&str] = &[
    "($i + $i)", "($i - $i)", "($i * $n)", "($i // ($n + 1))", "($i % ($n + 1))", "($i % -3)", "(-$i)", "abs($i)",
    "($n ** 2)", "min($i, $i)", "max($i, $i)", "int($c)", "round($c)", "round($i / 2)", "math.floor($c)",
    "math.ceil($c)", "int($b)", "(bool($b) + 1)", "($i if $b else $i)", "($i or $i)", "($i and $i)", "len($a)",
    "JUMPS[$j]", "tally[$j]", "$v.argmax()", "np.argmin($v)", "np.searchsorted(KNOTS, $f)",
];

#[rustfmt::skip]
const INTEGER_DRAWS: &[&str] = &[
    "rng.poisson(2.5)", "rng.poisson($p)", "rng.poisson(20 * $p)", "rng.binomial($n, $u)", "rng.binomial(40 * $n, $u)",
    "rng.integers(6)", "rng.integers(-2, $n)", "rng.geometric(0.2 + 0.5 * $u)", "rng.negative_binomial($p, 0.5)",
    "rng.hypergeometric(6, 1 + $n, 4)", "rng.logseries(0.5)", "min(rng.zipf(3.0), 20)", "rng.choice(4)",
    "rng.choice(4, p=ODDS)", "rng.choice(4, p=rng.dirichlet([2.0, 3.0, 2.0, 4.0]))",
];

#[rustfmt::skip]
const TRUTHS: &[&str] = &[
    "($f < $f)", "($f >= $f)", "($f > 0)", "($i <= $i)", "($i == $i)", "($i != $n)", "(-1 < $f <= $p)", "(not $b)",
    "($b and $b)", "($b or $b)", "bool($i)", "(rng.random() < $u)", "(rng.random() < 0.03)", "(count > 2)",
];

#[rustfmt::skip]
const VECTORS: &[&str] = &[
    "($v + $v)", "($v * $c)", "($c - $v)", "($v * $a)", "($v / $p)", "(-$v)", "(MIX @ $v)", "($v @ MIX)", "np.abs($v)",
    "np.tanh($v)", "np.maximum($v, $f)", "np.where($v > 0, $v, $c)", "np.array([$f, $f, 1.0, $c])", "np.ones(4)",
    "np.full(4, $c)", "grid[$n % 3]", "MIX[:, $j]", "$a[::-1]", "rng.random(4)", "rng.standard_normal(size=4)",
    "rng.normal($v, $p)", "rng.gamma(1 + np.abs($a))", "rng.dirichlet(0.5 + np.abs($a))", "rng.permutation($a)",
    "(rng.multinomial($n, ODDS) * 1.0)",
];

#[rustfmt::skip]
const ASSIGNMENTS: &[&str] = &[
    "$x = clamp($f)", "$x = clamp($f)", "$x = clamp($f)", "$x = 5 * math.tanh($f)", "$x += $u", "$x -= $u", "$x *= $u",
    "$x /= 1 + $p", "x0, x1 = x1, x0", "x2, k1 = $c, $n", "x1 = x3 = $c", "x2: float = $c", "$k = $i % 11 - 3",
    "$k = $n", "$k += 1", "$k //= 2", "$k %= 5", "k0, k1, k2 = k1, k2, k0", "flag = bool($b)", "$a[$j] = $c",
    "$a[$j] += $u", "a[0], a[$j] = c[$j], a[0]", "$a[:] = np.clip($v, -9.0, 9.0)", "$a[1:3] = $c", "$a[1:] = a[:-1]",
    "$a *= $u", "c = np.tanh($v)", "grid[$n % 3, $j] = $c", "grid[$n % 3] = np.tanh($v)", "tally[$j] += 1",
    "nudge($a, $j)", "nudge(c, $j, by=$f)", "rng.shuffle($a)", "assert $p > 0, 'it is positive'", "pass",
];

/// Each fails in some of the paths that reach it.
#[rustfmt::skip]
const HAZARDS: &[&str] = &[
    "$x = math.log(rng.random() - 0.002)", "$x = math.sqrt(rng.normal() + 3)", "$x = 1 / rng.integers(400)",
    "$k = 7 % rng.poisson(6.0)", "$x = $a[rng.poisson(0.5)]", "$a[-rng.geometric(0.8)] = 1.0",
    "assert rng.random() > 0.001", "$k = rng.binomial(3, 1.002 * rng.random())", "$k = rng.poisson(3 + rng.normal())",
    "$x = rng.normal(0.0, rng.random() - 0.001)", "$x = clamp(math.exp(712 * rng.random()))",
];

/// The head of a loop, with `@` for its variable, and whether that is an integer.
const LOOPS: &[(&str, bool)] = &[
    ("for @ in range(3):", true),
    ("for @ in range(count):", true),
    ("for @ in range($n):", true),
    ("for @ in range($n):", true),
    ("for @ in range($n, 4):", true),
    ("for @ in range($n, -1, -2):", true),
    ("for @ in range(min(rng.poisson(1.5), 6)):", true),
    ("for @ in LEVELS:", false),
    ("for @ in $s:", false),
    ("for @, _@ in enumerate($s):", true),
    ("for _@, @ in zip(JUMPS, $s):", false),
];

#[derive(Default)]
struct Writer {
    state: u64,
    text: String,
    has_hazards: bool,
    /// The number of helper functions that are written, and so may be called.
    helpers: usize,
    /// The calls that the current function may still make, since each is inlined.
    calls_left: usize,
    /// The statements that it may still have.
    statements_left: usize,
    /// What it returns.
    result: &'static str,
    /// The variable of each loop around the current line, and whether it is an integer.
    loops: Vec<(String, bool)>,
    /// The number of loop variables so far.
    names: usize,
    indent: usize,
}

impl Writer {
    /// A number below a bound, by SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// A template with its pieces filled in, which nest at most `depth` deep.
    fn expand(&mut self, template: &str, depth: usize) -> String {
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            text += &self.piece(&part[..1], depth);
            text += &part[1..];
        }
        text
    }

    fn piece(&mut self, kind: &str, depth: usize) -> String {
        let is_leaf = depth == 0 || self.below(4) == 0;
        let is_draw = self.below(4) == 0;
        if is_leaf && matches!(kind, "f" | "i") && !self.loops.is_empty() && self.below(3) == 0 {
            let index = self.below(self.loops.len());
            let (name, is_integer) = &self.loops[index];
            if *is_integer == (kind == "i") {
                return name.clone();
            }
        }
        let options: &[&str] = match kind {
            "x" => &["x0", "x1", "x2", "x3"],
            "k" => &["k0", "k1", "k2"],
            "a" => &["a", "c"],
            // A loop over `c` itself is refused if some paths give that name another array meanwhile.
            "s" => &["a", "c.copy()"],
            "f" if is_leaf => &["$x", "$x", "$x", "$x", "$x", "scale", "0.0", "0.5", "2.0", "(-1.25)"],
            "f" if is_draw => FLOAT_DRAWS,
            "f" => FLOATS,
            "i" if is_leaf => &["$k", "$k", "$k", "$k", "count", "0", "2", "(-7)"],
            "i" if is_draw => INTEGER_DRAWS,
            "i" => INTEGERS,
            "b" if is_leaf => &["flag", "($x > $x)", "($x < 0.5)", "($k > 1)", "($k % 2 == 0)"],
            "b" => TRUTHS,
            "v" if is_leaf => &["a", "c", "LEVELS"],
            "v" => VECTORS,
            "p" => &["scale", "2.0", "(0.2 + min(abs($f), 3.0))", "(1.7 + math.sin($f))"],
            "u" => &["0.3", "(0.5 + 0.45 * math.tanh($f))", "(1 / (1.1 + abs($c)))"],
            "c" => &["clamp($f)"],
            "n" => &["count", "($i % 6)", "($i % 6)", "min(abs($i), 5)"],
            "j" => &["1", "-1", "($i % 4)", "($i % 4)", "($i % 8 - 4)"],
            _ => panic!("no piece is called ${kind}"),
        };
        let template = self.pick(options);
        // A piece that only bounds another is no deeper.
        let is_bound = matches!(kind, "p" | "u" | "c" | "n" | "j");
        self.expand(template, if is_bound { depth } else { depth.saturating_sub(1) })
    }

    fn line(&mut self, template: &str) {
        let depth = 1 + self.below(2);
        let line = self.expand(template, depth);
        self.text += &format!("{}{line}\n", "    ".repeat(self.indent));
    }

    fn function(&mut self, signature: &str, start: &[&str], result: &'static str, statements: usize) {
        self.text += &format!("\n\ndef {signature}:\n");
        self.indent = 1;
        self.calls_left = self.helpers;
        self.statements_left = statements;
        self.result = result;
        start.iter().for_each(|line| self.line(line));
        self.line("flag, grid, tally = False, np.zeros((3, 4)), np.zeros(4, dtype=int)");
        while self.statements_left > 0 {
            self.statement();
        }
        self.line(&format!("return {result}"));
    }

    /// A line that ends in a colon, and some statements under it.
    fn block(&mut self, head: &str) {
        self.line(head);
        self.body(&[]);
    }

    /// Some indented statements: first those given, and then random ones.
    fn body(&mut self, first: &[String]) {
        self.indent += 1;
        first.iter().for_each(|line| self.line(line));
        for _ in 0..=self.below(3) {
            self.statement();
        }
        self.indent -= 1;
    }

    fn statement(&mut self) {
        let may_nest = self.statements_left > 0 && self.indent < 5;
        let may_loop = may_nest && self.loops.len() < 3;
        self.statements_left = self.statements_left.saturating_sub(1);
        match self.below(20) {
            0..=2 if may_nest => self.branch(),
            3..=4 | 13 if may_loop => self.for_loop(),
            5 if may_loop => self.while_loop(),
            6..=8 if !self.loops.is_empty() => {
                let exit = self.pick(&["break", "continue"]);
                self.exit("$b", exit);
            }
            9 => self.exit("$b and rng.random() < 0.3", &format!("return {}", self.result)),
            10 if self.calls_left > 0 && self.loops.len() < 2 => {
                self.calls_left -= 1;
                let helper = self.pick(&["first", "second"][..self.helpers]);
                self.line(&format!("$x = {helper}(rng, $c, $n, a, scale, count)"));
            }
            11..=12 if self.has_hazards => {
                let hazard = self.pick(HAZARDS);
                self.line(hazard);
            }
            _ => {
                let assignment = self.pick(ASSIGNMENTS);
                self.line(assignment);
            }
        }
    }

    fn exit(&mut self, condition: &str, statement: &str) {
        self.line(&format!("if {condition}:"));
        self.line(&format!("    {statement}"));
    }

    fn branch(&mut self) {
        let head = self.pick(&["if $b:", "if $b:", "if $b:", "if $i:"]);
        self.block(head);
        if self.below(4) == 0 {
            self.block("elif $b:");
        }
        if self.below(2) == 0 {
            self.block("else:");
        }
    }

    fn new_name(&mut self) -> String {
        self.names += 1;
        format!("t{}", self.names)
    }

    fn for_loop(&mut self) {
        let name = self.new_name();
        let (head, is_integer) = self.pick(LOOPS);
        self.line(&head.replace('@', &name));
        self.loop_body(name, is_integer, &[]);
    }

    fn while_loop(&mut self) {
        let name = self.new_name();
        self.line(&format!("{name} = 0"));
        let mut first = vec![format!("{name} += 1")];
        match self.below(3) {
            0 => self.line(&format!("while {name} < 5 and $b:")),
            1 => self.line(&format!("while {name} < $n:")),
            // Most paths leave at once, and a few stay long.
            _ => {
                self.line("while True:");
                first.push(format!("if {name} > 20 or rng.random() < 0.8 / {name}:"));
                first.push("    break".to_owned());
            }
        }
        self.loop_body(name, true, &first);
    }

    fn loop_body(&mut self, name: String, is_integer: bool, first: &[String]) {
        self.loops.push((name, is_integer));
        self.body(first);
        self.loops.pop();
        if self.below(5) == 0 {
            self.block("else:");
        }
    }
}
