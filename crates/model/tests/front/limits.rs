//! A source that is too large in any way is refused, with the limit, on a small stack.

use lanefill_model::source::Source;

use crate::run::{assert_says, program, refusal, results, source, with_body};

fn assert_meets_limit(source: Source, expected: &str) {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(|| refusal(source));
    let message = thread.unwrap().join().unwrap();
    assert_says(&message, "limit");
    assert_says(&message, expected);
    assert!(message.len() < 1000);
}

#[test]
fn long_or_deep_texts() {
    assert_meets_limit(with_body(&"x = 1\n".repeat(1_000_000)), "1000000");
    assert_meets_limit(
        with_body(&format!("return {}1{}", "(".repeat(100_000), ")".repeat(100_000))),
        "brackets",
    );
    for link in ["1+", "-", "not ", "2**", "lambda a, b: ", "1 if 1 else "] {
        assert_meets_limit(with_body(&format!("return {}1", link.repeat(50_000))), "operators");
    }
    for link in [".T", "()", "[0]"] {
        assert_meets_limit(with_body(&format!("return rng{}", link.repeat(50_000))), "line 4");
    }
    let blocks: String = (0..200).map(|depth| format!("{}if 1:\n", " ".repeat(depth))).collect();
    assert_meets_limit(with_body(&blocks), "blocks");
    let variables: String = (0..2000).map(|index| format!("x{index} = 1\n")).collect();
    assert_meets_limit(with_body(&variables), "variables");
}

/// A model that calls the last of some functions, each of which has a body that calls the one before as `g`.
fn chain(count: usize, body: &str) -> Source {
    let link =
        |index: usize| format!("def g{}(x):\n    {}\n", index + 1, body.replace("g(", &format!("g{index}(")));
    let links: String = (0..count).map(link).collect();
    source(&format!("def g0(x): return x * x\n{links}def f(rng): return g{count}(rng.normal())"))
}

#[test]
fn inlining() {
    assert_meets_limit(chain(60, "return g(x) + g(x)"), "statements");
    assert_meets_limit(chain(60, "return g(1) + g(1)"), "operations");
    assert_meets_limit(chain(1000, "return g(x)"), "calls");
    assert_meets_limit(chain(50, &format!("return {}g(x)", "-".repeat(400))), "levels");
}

#[test]
fn large_values() {
    for body in [
        "np.zeros(10**10)",
        "np.ones((10**9, 10**9, 10**9))",
        "[0] * 10**10",
        "rng.random(10**10)",
        "list(range(10**10))",
    ] {
        assert_meets_limit(with_body(&format!("return {body}")), "elements");
    }
    assert_meets_limit(
        with_body("a = rng.random(10**6)\nreturn (a + a + a + a + a + a).sum()"),
        "a path's arrays",
    );
    assert_meets_limit(source("def g():\n    while True: pass\nA = g()\ndef f(rng): return A"), "operations");
    let doubled = format!("t = (1, 1)\n{}return t", "t = (t, t)\n".repeat(60));
    assert_meets_limit(with_body(&doubled), "nest");
}

#[test]
fn long_chains_within_the_limits_work() {
    let clauses: String =
        (1..400).map(|index| format!("elif k == {index}:\n    x = {}\n", 2 * index)).collect();
    let body = format!(
        "k = rng.integers(400)\nif k == 0:\n    x = 0\n{clauses}return x - 2 * k, {}k",
        "k - k + ".repeat(200)
    );
    let program = program(with_body(&body), &[]);
    assert!((0..50).all(|word| results(&program, word)[0] == 0.0));
}
