//! Sampling from users' functions, and refusing the bad ones.

use std::ops::RangeFull;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use lanefill::prelude::*;
use lanefill::{Error, ErrorKind, math};
use lanefill_tests::typed::{bell, general, oracle};
use lanefill_tests::{backends, generator, law};

use crate::support::{assert_passed, refusal, report, values};

#[test]
fn every_general_method_fits() {
    for (name, law, text) in general().unwrap() {
        assert_passed(name, &report(&values::<f64>(&law, 1_000_000), oracle(text)));
        assert_passed(name, &report(&values::<f32>(&law, 1_000_000), oracle(text)));
    }
}

/// The greatest |F(x) - u|, over the bulk and both tails.
fn u_error(law: &NumericalInversion, cdf: impl Fn(f64) -> f64) -> f64 {
    let tails = (20..150).map(|k| 10f64.powf(f64::from(-k) / 10.0)).flat_map(|q| [q, 1.0 - q]);
    let points = values::<f64>(&Uniform::default(), 100_000).into_iter().chain(tails);
    points.map(|u| (cdf(law.quantile(u).unwrap()) - u).abs()).fold(0.0, f64::max)
}

#[test]
fn numerical_inversion_meets_its_u_error() {
    let phi = |z: f64| libm::erfc(-z / 2f64.sqrt()) / 2.0;
    let (cauchy, laplace, gamma) = (oracle("cauchy"), oracle("laplace(0.3)"), oracle("gamma(0.5)"));
    type Cdf<'a> = &'a dyn Fn(f64) -> f64;
    let (inf, roof) = (f64::INFINITY, |x: f64| f64::from((x.abs() - 2.0).abs() <= 1.0));
    let cases: [(&str, Function, [f64; 2], Cdf<'_>); 9] = [
        ("smooth", bell.into(), [-inf, inf], &phi),
        ("bimodal", (|x| bell(x + 4.0) + 30.0 * bell(10.0 * (x - 7.0))).into(), [-inf, inf], &|x| {
            (phi(x + 4.0) + 3.0 * phi(10.0 * (x - 7.0))) / 4.0
        }),
        ("heavy-tailed", (|x| 1.0 / (1.0 + x * x)).into(), [-inf, inf], &|x| cauchy.cdf(x)),
        ("kinked", (|x: f64| math::exp(-(x - 0.3).abs())).into(), [-inf, inf], &|x| laplace.cdf(x)),
        ("far off-centre", (|x| bell(x - 12_345.678)).into(), [-inf, inf], &|x| phi(x - 12_345.678)),
        ("tiny", (|x| 1e-100 * bell(x * 1e20)).into(), [-inf, inf], &|x| phi(x * 1e20)),
        ("truncated", bell.into(), [5.0, 6.0], &|x| (phi(-5.0) - phi(-x)) / (phi(-5.0) - phi(-6.0))),
        ("with a pole", (|x: f64| math::exp(-x) / x.sqrt()).into(), [0.0, inf], &|x| gamma.cdf(x)),
        ("with a gap", roof.into(), [-5.0, 5.0], &|x| {
            ((x + 3.0).clamp(0.0, 2.0) + (x - 1.0).clamp(0.0, 2.0)) / 4.0
        }),
    ];
    for (name, density, [low, high], cdf) in cases {
        let law =
            NumericalInversion::new(density.clone(), low..=high).unwrap_or_else(|e| panic!("{name}: {e}"));
        assert!(law.u_error() == 1e-10 && u_error(&law, cdf) <= 1e-10, "{name}: {:e}", u_error(&law, cdf));
        let law =
            NumericalInversion::with_options(density, low..=high, &InversionOptions::default().u_error(1e-6));
        assert!(u_error(&law.unwrap(), cdf) <= 1e-6, "{name}");
    }
    let fine =
        NumericalInversion::with_options(bell, .., &InversionOptions::default().u_error(1e-13)).unwrap();
    assert!(fine.u_error() == 1e-13 && u_error(&fine, phi) <= 1e-13);
    let options = InversionOptions::default().u_error(1e-8).peaks(&[1e6]);
    let hinted = NumericalInversion::with_options(|x| bell(x) + bell(x - 1e6), .., &options).unwrap();
    assert!(u_error(&hinted, |x| (phi(x) + phi(x - 1e6)) / 2.0) <= 1e-8);
}

#[test]
fn numerical_inversion_finds_modes_and_poles_at_any_scale() {
    for unit in [1e-200, 1.0, 1e14, 1e200] {
        let lines = move |x: f64| bell((x / unit - 4.9) / 0.03) + bell((x / unit - 7.0) / 0.03);
        let law = NumericalInversion::new(lines, 0.0..).unwrap();
        assert!((law.mass(0.0, 6.0 * unit).unwrap() - 0.5).abs() < 1e-10, "{unit}");
        assert!(law.support().contains(&(7.2 * unit)) && !law.support().contains(&(8.0 * unit)));
    }
    let arcsine = NumericalInversion::new(|x: f64| 1.0 / (1.0 - x * x).sqrt(), -1.0..=1.0).unwrap();
    assert!((arcsine.mass(0.5, 1.0).unwrap() - 1.0 / 3.0).abs() < 1e-10);
    let options = InversionOptions::default().log_density(true);
    let narrow = NumericalInversion::with_options(|x: f64| -1e4 - 5e7 * (x - 3.0) * (x - 3.0), .., &options);
    let normal = oracle("normal(3, 1e-4)");
    assert!(u_error(&narrow.unwrap(), |x| normal.cdf(x)) <= 2e-10);
}

#[test]
fn bad_densities_are_refused_at_set_up() {
    type SetUp = fn(Function, RangeFull) -> Result<AnyLaw, Error>;
    let methods: [SetUp; 3] = [
        |density, support| NumericalInversion::new(density, support).map(Into::into),
        |density, support| RatioOfUniforms::new(density, support).map(Into::into),
        |density, support| {
            Rejection::new(density, support, &law("cauchy"), |x| 1.0 / (1.0 + x * x)).map(Into::into)
        },
    ];
    for set_up in methods {
        let negative = refusal(set_up((|x| bell(x) * (2.0 - x)).into(), ..), "negative");
        assert!(negative.kind() == ErrorKind::Function && negative.x().unwrap() > 2.0);
        assert!(refusal(set_up((|x: f64| bell(x) * x.sqrt()).into(), ..), "NaN").x().unwrap() < 0.0);
        refusal(set_up((|_| 0.0).into(), ..), "zero everywhere");
        assert!(set_up((|_| 1.0).into(), ..).is_err());
    }
    refusal(NumericalInversion::new(|x: f64| 1.0 / (1.0 + x.abs()), ..), "integral is infinite");
    refusal(NumericalInversion::new(bell, 1.0..1.0), "support");
    refusal(NumericalInversion::with_options(bell, .., &InversionOptions::default().u_error(0.0)), "u_error");
    refusal(RatioOfUniforms::new(|x: f64| (1.0 + x.abs()).powf(-1.5), ..), "unbounded");
    refusal(RatioOfUniforms::new(|x: f64| 1.0 / x.sqrt(), 0.0..=1.0), "unbounded");
    refusal(RatioOfUniforms::new(|x| bell(x - 1e5), ..), "almost never");
    refusal(
        RatioOfUniforms::with_box(bell, .., RatioBox { shift: 0.0, a: 1.0, b: -0.85, c: 0.86 }),
        "exceeds the box",
    );
    refusal(Rejection::new(|x| 1.0 / (1.0 + x * x), .., &Normal::default(), bell), "unbounded");
    refusal(Rejection::new(bell, 6.0.., &Normal::default(), bell), "almost never");
    refusal(Rejection::new(bell, .., &law("sphere(2)"), bell), "one dimension");
    refusal(InverseTransform::new(|u: f64| (u - 0.5).sqrt()), "NaN");
    refusal(CdfInversion::new(|x: f64| x / 2.0, 0.0..=1.0), "not 1");
    refusal(CdfInversion::new(|x: f64| if (0.3..0.4).contains(&x) { 0.1 } else { x }, 0.0..=1.0), "falls");
}

/// A proposal that misses part of the target would give wrong draws with no candidate to show it.
#[test]
fn a_proposal_that_does_not_match_its_density_is_refused() {
    let flat = |_: f64| 1.0;
    refusal(Rejection::new(|x: f64| x, 0.0..=2.0, &Uniform::default(), flat), "proposal");
    refusal(Rejection::new(bell, 0.0.., &Exponential::new(2.0).unwrap(), |x: f64| math::exp(-x)), "proposal");
    let over = |low, high| Uniform::new(low, high).unwrap();
    refusal(Rejection::new(bell, -5.0..5.0, &over(0.0, 100.0), flat), "stay between");
    refusal(Rejection::new(bell, .., &over(-2.0, 20.0), flat), "stay between");
    refusal(Rejection::new(bell, .., &over(-4.0, 4.0), flat), "stay between");
    // These miss nothing, or less than any run could show.
    Rejection::new(bell, -5.0..5.0, &over(-50.0, 100.0), flat).unwrap();
    Rejection::new(bell, 0.0.., &over(0.0, 9.0), flat).unwrap();
    Rejection::new(bell, .., &Cauchy::new(30.0, 1.0).unwrap(), |x: f64| 1.0 / (1.0 + (x - 30.0).powi(2)))
        .unwrap();
}

/// The table of a standard normal at a u-error of 1e-6.
#[test]
fn the_saved_inversion_of_format_1_opens() {
    let law = NumericalInversion::restore(include_bytes!("../../fixtures/inversion-v1.bin")).unwrap();
    let normal = oracle("normal");
    assert!(law.u_error() == 1e-6 && u_error(&law, |z| normal.cdf(z)) <= 1e-6);
}

#[test]
fn a_saved_inversion_gives_the_same_values_and_a_damaged_one_is_refused() {
    let law = NumericalInversion::new(bell, ..).unwrap();
    let bytes = law.save();
    let restored = NumericalInversion::restore(&bytes).unwrap();
    assert_eq!(restored.u_error(), law.u_error());
    assert_eq!(values::<f64>(&restored, 10_000), values::<f64>(&law, 10_000));

    let with = |at: usize, part: &[u8]| [&bytes[..at], part, &bytes[at + part.len()..]].concat();
    for (damaged, cause) in [
        (Vec::new(), "LNFQ"),
        (with(4, &[2]), "version 2"),
        (bytes[..20].to_vec(), "cut short"),
        (bytes[..bytes.len() - 64].to_vec(), "length"),
        (with(21, &f64::NAN.to_le_bytes()), "damaged"),
        (with(37 + 64, &2f64.to_le_bytes()), "damaged"),
    ] {
        assert_eq!(refusal(NumericalInversion::restore(&damaged), cause).kind(), ErrorKind::State);
    }
}

#[test]
fn what_set_up_missed_fails_the_fill_and_leaves_the_generator() {
    for (later, cause) in [(f64::NAN, "NaN"), (-1.0, "negative"), (7.0, "exceeds"), (0.0, "rejected")] {
        let broken = Arc::new(AtomicBool::new(false));
        let flag = broken.clone();
        let density = Function::from(move |x: f64| if flag.load(Relaxed) { later } else { x });
        let laws: [AnyLaw; 2] = [
            Rejection::new(density.clone(), 0.0..=1.0, &Uniform::default(), |_: f64| 1.0).unwrap().into(),
            RatioOfUniforms::new(density, 0.0..=1.0).unwrap().into(),
        ];
        broken.store(true, Relaxed);
        for (law, backend) in
            laws.iter().flat_map(|law| backends().into_iter().map(move |backend| (law, backend)))
        {
            let mut rng = generator(1, backend);
            assert!(refusal(rng.fill(law, &mut [0.0_f64; 3]), cause).x().is_some());
            assert_eq!(rng, Generator::new(1));
        }
    }
    let rare =
        InverseTransform::new(|u: f64| if (0.3001..0.3002).contains(&u) { f64::NAN } else { u }).unwrap();
    let mut rng = Generator::new(1);
    assert!(
        (0.3001..0.3002)
            .contains(&refusal(rng.par_fill(&rare, &mut vec![0.0_f32; 1 << 20]), "NaN").x().unwrap())
    );
    assert_eq!(rng, Generator::new(1));
}

#[test]
fn laws_nest_as_deep_as_documented_on_a_small_stack() {
    let nest = |inner: AnyLaw| Mixture::new(&[1.0], [inner]).map(AnyLaw::from);
    let deepest = (0..16).try_fold(law("beta(0.5, 0.5)"), |inner, _| nest(inner)).unwrap();
    refusal(nest(deepest.clone()), "nest");
    assert_passed("nested", &report(&values::<f32>(&deepest, 50_000), oracle("beta(0.5, 0.5)")));
}
