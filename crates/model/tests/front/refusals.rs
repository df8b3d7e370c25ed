//! What is outside the language is refused, with the line, a caret and what to write instead.

use lanefill_model::front::Parsed;

use crate::run::{assert_says, refusal, source, with_body};

#[test]
fn a_refusal_quotes_its_line() {
    let expected = "a model cannot use numpy.random.normal, which draws from another generator
  m.py, line 4:
    return 1 + np.random.normal()
               ^^^^^^^^^^^^^^^^
  Draw from the model's first parameter, as in `rng.normal()` or `rng.random()`.";
    assert_eq!(refusal(with_body("return 1 + np.random.normal()")), expected);
}

#[test]
fn what_the_text_shows_is_refused_before_the_parameters_have_values() {
    for (statement, expected) in [
        ("random.random()", "rng.random()"),
        ("print(n)", "replay"),
        ("n.append(1)", "np.zeros(n)"),
        ("class A: pass", "class"),
        ("Town()", "class"),
        ("f(rng, n)", "recursion"),
        ("ping()", "recursion"),
        ("try: pass\n    finally: pass", "`try`"),
        ("with n: pass", "`with`"),
        ("global g", "`global`"),
        ("del n", "`del`"),
        ("yield 1", "`yield`"),
        ("n << 1", "shifts"),
        ("1j", "complex"),
        ("TWICE", "no single plain definition"),
        ("cached()", "decorator"),
        ("n +", "not Python"),
    ] {
        let others = "class Town: pass\ndef ping(): pong()\ndef pong(): ping()\nTWICE = 1\nTWICE = 2\n@cache\ndef cached(): pass";
        let text = format!("import random\n{others}\ndef f(rng, n):\n    {statement}\n    return n\n");
        let message = Parsed::new(source(&text)).err().expect(statement).to_string();
        assert_says(&message, expected);
        assert_says(&message, "^");
    }
}

#[test]
fn what_cannot_mean_the_same_as_in_cpython_is_refused() {
    for (body, expected, line) in [
        ("x = k", "without a `return`", 5),
        ("if k:\n    return 1, 2\nreturn 1", "line 6 returns (a number, a number)", 7),
        ("return np.zeros(k)", "fixed by the parameters", 5),
        ("return rng.random(k).sum()", "fixed by the parameters", 5),
        ("return np.zeros(3)[:k].sum()", "fixed by the parameters", 5),
        ("a = rng.random(3)\nreturn a[a > 0.5].sum()", "np.where", 6),
        ("return [i for i in range(3) if i > k]", "differ by path", 5),
        ("a = [1]\na += [2]\nreturn a", "cannot grow", 6),
        ("return np.zeros(3)[k / 2]", "int(x)", 5),
        ("for i in range(2.0):\n    pass", "int(x)", 5),
        ("return np.zeros(2) + np.zeros(3)", "(2,) and (3,)", 5),
        ("return [1, 2] - 1", "np.array", 5),
        ("return math.exp(np.zeros(2))", "NumPy's function", 5),
        ("return 1 if np.zeros(2) else 0", "a.any()", 5),
        ("a = np.zeros(2, dtype=int)\na += 0.5\nreturn a", "dtype=float", 6),
        ("return np.zeros(2, dtype=np.float32)", "dtype=float", 5),
        ("x = np.zeros(2) if k else 1.0\nreturn x", "differs from path to path", 5),
        ("a, b = np.zeros(2), np.zeros(2)\nc = a if k else b\nc[0] = 1\nreturn a", ".copy()", 8),
        ("rows = [[0], [0]]\nrow = rows[k]\nrow[0] = 1\nreturn rows", "NumPy array", 8),
        ("def g(a=[0]):\n    return g()\nreturn g()", "recursion", 6),
        ("pairs = zip([1], [2])\nreturn 1", "iterator", 5),
        ("return k & 1", "bits", 5),
        ("return 'text'", "a string", 5),
        ("return ()", "no numbers", 5),
        ("total = 1\nreturn totl", "Did you mean `total`?", 6),
        ("return np.fft.fft(k)", "numpy.fft.fft", 5),
        ("return rng.poison(1)", "Did you mean `rng.poisson`?", 5),
        ("return rng.normal(sd=1)", "(loc, scale, size)", 5),
        ("return rng.sample('discrete(weights=@file)')", "cannot read a file", 5),
    ] {
        let message = refusal(with_body(&format!("k = rng.integers(2)\n{body}")));
        assert_says(&message, expected);
        assert_says(&message, &format!("m.py, line {line}:"));
    }
}

#[test]
fn constants_cannot_change() {
    for (text, expected) in [
        ("A = np.zeros(2)\ndef f(rng):\n    A[0] += 1\n    return A", "other paths"),
        ("def f(rng, a=[0]):\n    a[0] += 1\n    return a", "other paths"),
        ("A = np.zeros(2)\nA[0] = 1\ndef f(rng): return A", "may change after its definition"),
        ("A = np.zeros(2)\nB = A\nB.fill(1)\ndef f(rng): return A", "may change after its definition"),
        ("A, B = 1, 2\nB += 1\ndef f(rng): return A + B", "no single plain definition"),
        ("A = B\nB = A\ndef f(rng): return A", "defined by itself"),
        ("A = 1 / 0\ndef f(rng): return A", "division of 1 by zero"),
    ] {
        assert_says(&refusal(source(&format!("import numpy as np\n{text}"))), expected);
    }
}
