//! A site's number and its words follow from the text alone.

use lanefill_model::source::{Kind, Outside};

use crate::run::{program, results, source, with_body};

#[test]
fn sites_are_counted_in_source_order_after_inlining_whatever_is_dead() {
    let text = "
def pair(gen):
    return gen.random() + gen.random()
def f(rng, jumps=False):
    def one():
        return rng.random()
    x = pair(rng) if jumps else 0
    return x, rng.random(), one(), pair(rng)";
    let with = program(source(text), &[("jumps", Outside::Number(1.0, Kind::Bool))]);
    let without = program(source(text), &[]);
    assert_eq!(with.sites, [0, 1, 2, 3, 4, 5]);
    assert_eq!(without.sites, [2, 3, 4, 5]);
    assert_eq!(results(&with, 7)[1..], results(&without, 7)[1..]);
}

#[test]
fn a_site_gives_the_same_words_to_a_size_a_loop_and_an_unrolled_loop() {
    let expected = results(&program(with_body("return rng.normal(size=40)[:5]"), &[]), 9);
    for body in [
        "return rng.normal(np.zeros(5))",
        "return [rng.normal() for _ in range(5)]",
        "a = np.zeros(5)\nfor i in range(5):\n    a[i] = rng.normal()\nreturn a",
        "a = np.zeros(50)\nfor i in range(50):\n    a[i] = rng.standard_normal()\nreturn a[:5]",
    ] {
        assert_eq!(results(&program(with_body(body), &[]), 9), expected, "{body}");
    }
}

#[test]
fn functions_that_are_passed_as_values_get_sites_of_their_own() {
    let body =
        "def twice(draw):\n    return draw(), draw()\nreturn twice(rng.random), twice(lambda: rng.random())";
    let mut sites = program(with_body(body), &[]).sites;
    sites.sort_unstable();
    sites.dedup();
    assert!(sites.len() >= 2 && sites.iter().all(|&number| number >= 1 << 31), "{sites:?}");
}
