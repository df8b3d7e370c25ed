//! Integrals of smooth functions, by Gauss–Legendre panels.

/// The positive nodes of the eight-point rule on [-1, 1], each with its weight.
const RULE: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
];

/// The integral of `f` over one panel, on which a polynomial of degree 15 must fit it.
pub fn panel(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
    let pair = |&(node, weight): &(f64, f64)| weight * (f(middle - half * node) + f(middle + half * node));
    half * RULE.iter().map(pair).sum::<f64>()
}

/// The integral of `f` from `from` up to any point, which is clamped to `from..=to`. The range is cut into
/// at least 64 equal panels no wider than `widest`, and a call integrates over part of one.
pub fn running(f: impl Fn(f64) -> f64, [from, to]: [f64; 2], widest: f64) -> impl Fn(f64) -> f64 {
    let panels = ((to - from) / widest).ceil().max(64.0);
    let width = (to - from) / panels;
    let edge = move |i: usize| from + i as f64 * width;
    let mut sums = vec![0.0];
    for i in 0..panels as usize {
        sums.push(sums[i] + panel(&f, edge(i), edge(i + 1)));
    }
    move |x| {
        let x = x.clamp(from, to);
        let i = ((x - from) / width) as usize;
        sums[i] + panel(&f, edge(i), x)
    }
}
