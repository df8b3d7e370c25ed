//! Shuffles, and choices without replacement.

use lanefill::prelude::*;
use lanefill_tests::typed::oracle;

use crate::support::{assert_passed, refusal, report};

/// The number of an order of five items, among all 120.
fn order_number(items: &[usize]) -> f64 {
    let smaller_later = |i: usize| items[i..].iter().filter(|&&later| later < items[i]).count();
    (0..5).fold(0, |number, i| number * (5 - i) + smaller_later(i)) as f64
}

#[test]
fn every_order_is_equally_likely() {
    let mut rng = Generator::new(1);
    let mut orders = |shuffle: fn(&mut Generator, &mut [usize; 5])| {
        let order = |_| {
            let mut items = [0, 1, 2, 3, 4];
            shuffle(&mut rng, &mut items);
            order_number(&items)
        };
        report(&(0..200_000).map(order).collect::<Vec<_>>(), oracle("integers(0, 119)"))
    };
    assert_passed("shuffles", &orders(|rng, items| rng.shuffle(items)));
    let naive = orders(|rng, items| (0..5).for_each(|i| items.swap(i, rng.choose_indices(5, 1).unwrap()[0])));
    assert!(!naive.passed());
}

#[test]
fn a_choice_is_the_start_of_a_shuffle() {
    for (n, k) in [(0, 0), (1, 1), (1000, 0), (1000, 61), (1000, 62), (1000, 1000), (100_000, 5000)] {
        let (items, mut shuffled): (Vec<usize>, Vec<usize>) = ((0..n).collect(), (0..n).collect());
        Generator::new(1).shuffle(&mut shuffled);
        assert_eq!(Generator::new(1).choose(&items, k).unwrap(), shuffled[..k]);
        shuffled.sort_unstable();
        assert_eq!(shuffled, items);
    }
}

#[test]
fn a_choice_from_a_huge_range_is_uniform() {
    let mut rng = Generator::new(1);
    let chosen: Vec<f64> =
        rng.choose_indices(usize::MAX, 20_000).unwrap().iter().map(|&i| i as f64).collect();
    assert_passed("indices", &report(&chosen, oracle(&format!("uniform(0, {})", usize::MAX))));
    refusal(rng.choose_indices(3, 4), "at most n");
    refusal(rng.choose_indices(usize::MAX, usize::MAX), "memory");
}

#[test]
fn each_next_choice_is_by_weight_at_any_scale() {
    for unit in [1.0, 5e-324, 4e307] {
        let (mut rng, weights) = (Generator::new(1), [1.0, 0.0, 3.0, 4.0].map(|weight| weight * unit));
        let pair = |_| {
            rng.choose_weighted(&[0.0, 9.0, 1.0, 2.0], &weights, 2).map(|two| 3.0 * two[0] + two[1]).unwrap()
        };
        let truth = format!("discrete({:?})", [0.0, 3.0 / 7.0, 4.0 / 7.0, 0.6, 0.0, 2.4, 1.0, 3.0]);
        assert_passed("pairs", &report(&(0..100_000).map(pair).collect::<Vec<_>>(), oracle(&truth)));
    }
    let mut rng = Generator::new(1);
    assert_eq!(rng.choose_weighted_indices(&[5e-324, 1e308, 1e-200, 1.0], 4).unwrap(), [1, 3, 2, 0]);
    refusal(rng.choose_weighted_indices(&[1.0, 0.0], 2), "only 1 weights");
    refusal(rng.choose_weighted(&[1, 2], &[1.0], 1), "2 items");
}
