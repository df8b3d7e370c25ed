//! Hard cases of the multivariate t, and of the laws of matrices.

use lanefill::prelude::*;
use lanefill::registry;
use lanefill_compare::{Dtype, Oracle, check};
use lanefill_tests::case::Case;
use lanefill_tests::{backends, generator, law, spec};

use crate::support::{assert_passed, refusal, report, values};

/// A covariance with unequal variances, and correlations of both signs.
fn scale(order: usize) -> Vec<Vec<f64>> {
    let sd = |i: usize| (1 + i % 3) as f64;
    let entry = |i: usize, j: usize| (-0.5_f64).powi(i.abs_diff(j) as i32) * sd(i) * sd(j);
    (0..order).map(|i| (0..order).map(|j| entry(i, j)).collect()).collect()
}

/// The three laws of matrices, with df − (order − 1), and eta, equal to `excess`.
fn matrix_laws(excess: f64, scale: &[Vec<f64>]) -> [AnyLaw; 3] {
    let df = (scale.len() - 1) as f64 + excess;
    [
        Wishart::new(df, scale).unwrap().into(),
        InverseWishart::new(df, scale).unwrap().into(),
        Lkj::new(scale.len(), excess).unwrap().into(),
    ]
}

fn oracle(text: &str) -> Oracle {
    Oracle::of(&spec(text)).unwrap()
}

#[track_caller]
fn assert_fits(text: &str, draws: u64) {
    assert_passed(text, &check(&mut Generator::new(1), &spec(text), Dtype::F64, draws, &|_| {}).unwrap());
}

#[track_caller]
fn assert_backends_agree(name: &str, law: &AnyLaw, draws: usize) {
    for case in Case::of(name, law) {
        let want = case.fill(&mut generator(1, Backend::Scalar), draws);
        for backend in backends() {
            assert!(case.fill(&mut generator(1, backend), draws) == want, "{case} on {backend}");
        }
    }
}

#[test]
fn matrices_of_every_size_are_symmetric_and_the_same_on_every_backend() {
    for order in (1..=18).chain([31, 32, 33, 70]) {
        for law in [0.01, 4.5].into_iter().flat_map(|excess| matrix_laws(excess, &scale(order))) {
            let draws = 2 + 2100 / law.dim();
            assert_backends_agree(&format!("{order} rows"), &law, draws);
            for matrix in values::<f64>(&law, draws * law.dim()).chunks(law.dim()) {
                // A NaN equals nothing.
                assert!((0..law.dim()).all(|k| matrix[k] == matrix[k % order * order + k / order]));
            }
        }
    }
}

#[test]
fn long_rows_of_the_multivariate_t_are_the_same_on_every_backend() {
    for (df, dim) in [(0.5, 8), (3.0, 17), (1.0, 70), (f64::INFINITY, 9)] {
        let mean: Vec<f64> = (0..dim).map(|i| i as f64).collect();
        assert_backends_agree("a long row", &MultivariateT::new(df, &mean, &scale(dim)).unwrap().into(), 150);
    }
}

#[test]
fn hard_parameters_fit() {
    for text in [
        "wishart(1.001, [[1, 0.6], [0.6, 1]])",
        "wishart(0.01, [[3]])",
        "wishart(2.5, [[1e-12, 0.5], [0.5, 1e12]])",
        "wishart(1e6, [[1, -0.3], [-0.3, 2]])",
        "wishart(3, [[1, 2, 0], [2, 4, 0], [0, 0, 0]])",
        "inverse-wishart(0.01, [[3]])",
        "inverse-wishart(1.5, [[1, 0.6], [0.6, 1]])",
        "inverse-wishart(2.5, [[1e-12, 0.5], [0.5, 1e12]])",
        "inverse-wishart(3, [[1, 2, 0], [2, 4, 0], [0, 0, 0]])",
        "lkj(2, 0.1)",
        "lkj(2, 1e6)",
        "multivariate-t(0.1, [0, 0], [[1e-12, 0.5], [0.5, 1e12]])",
        "multivariate-t(inf, [1, 2], [[1, 0.6], [0.6, 1]])",
        "multivariate-t(3, [1, 2], [[1, 0], [0, 0]])",
    ] {
        assert_fits(text, 200_000);
    }
}

#[test]
fn larger_matrices_fit() {
    assert_fits(&format!("wishart(8.5, {:?})", scale(9)), 50_000);
    assert_fits(&format!("inverse-wishart(30, {:?})", scale(9)), 50_000);
    assert_fits("lkj(9, 0.1)", 50_000);
}

/// Marginals and covariances hardly show how nearly singular a matrix is. Its determinant does.
#[test]
fn the_last_pivot_has_the_degrees_of_freedom_that_are_left() {
    let identity = [[1.0, 0.0], [0.0, 1.0]];
    let draws = values::<f64>(&Wishart::new(2.5, &identity).unwrap(), 400_000);
    let pivots: Vec<f64> = draws.chunks(4).map(|x| x[3] - x[1] * x[1] / x[0]).collect();
    assert_passed("wishart", &report(&pivots, oracle("chi-square(1.5)")));

    let draws = values::<f64>(&InverseWishart::new(4.5, &identity).unwrap(), 400_000);
    let pivots: Vec<f64> = draws.chunks(4).map(|x| 1.0 / (x[3] - x[1] * x[1] / x[0])).collect();
    assert_passed("inverse-wishart", &report(&pivots, oracle("chi-square(4.5)")));
}

#[test]
fn correlations_of_200_variables_are_betas_beside_a_diagonal_of_1() {
    for eta in [0.1, 1e6] {
        let law = Lkj::new(200, eta).unwrap();
        let mut shares = Vec::new();
        for matrix in values::<f64>(&law, 101 * law.dim()).chunks(law.dim()) {
            assert!(matrix.iter().step_by(201).all(|&x| x == 1.0));
            // The correlations of one variable with the others are independent.
            shares.extend(matrix[199 * 200..][..199].iter().map(|x| (x + 1.0) / 2.0));
        }
        assert_passed("lkj", &report(&shares, oracle(&format!("beta({0}, {0})", eta + 99.0))));
    }
}

#[test]
fn overflow_gives_no_nan() {
    for (order, size) in [(2, 1e307), (2, 1e-320), (9, 1e307), (9, 1e-320)] {
        let mut scale = scale(order);
        for (i, row) in scale.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry *= if i == 1 || j == 1 { 0.0 } else { size };
            }
        }
        for excess in [1e-14, 1e-3, 1e300] {
            let student = MultivariateT::new(excess, &vec![0.0; order], &scale).unwrap().into();
            for law in matrix_laws(excess, &scale).iter().chain([&student]) {
                assert!(!values::<f64>(law, 100 * law.dim()).iter().any(|x| x.is_nan()));
                assert_backends_agree("overflow", law, 20);
            }
        }
    }
}

#[test]
fn refusals_name_their_cause() {
    for (text, cause) in [
        ("wishart(1, [[1, 0], [0, 1]])", "df must be above 1"),
        ("inverse-wishart(inf, [[1]])", "df must be between"),
        ("wishart(3, [[1, 2], [2, 1]])", "scale must be positive semi-definite"),
        ("wishart(3, [[1, 0, 0], [0, 1, 0]])", "row 0 of scale must have 2 entries"),
        ("lkj(0, 1)", "dim must be between 1 and 4096"),
        ("lkj(3, 0)", "eta must be"),
        ("multivariate-t(0, [0], [[1]])", "df must be above 0"),
        ("multivariate-t(3, [0, 0], [[1]])", "scale must have 2 rows"),
    ] {
        refusal(text.parse::<AnyLaw>(), cause);
    }
    assert_eq!(law("wishart(3, [[1, 1.01], [1.01, 1]], tol=0.02)").dim(), 4);
    refusal(PointLaw::new(&law("multivariate-t(0.05, [0], [[1]])")), "for points, df");
    refusal(PointLaw::new(&law("lkj(2, 1)")), "take points");
}

#[test]
fn the_registry_knows_which_laws_are_matrices() {
    let names: Vec<&str> =
        registry::laws().iter().filter(|law| law.is_matrix()).map(|law| law.name()).collect();
    assert_eq!(names, ["wishart", "inverse-wishart", "lkj"]);
}

#[test]
fn points_of_the_multivariate_t_are_those_of_a_student_copula() {
    for (df, coordinates) in [("4", 3), ("inf", 2)] {
        let rows = |text: String| {
            let law = PointLaw::new(&law(&text)).unwrap();
            let mut rows = vec![0.0_f64; 2 * 1500];
            Points::sobol(coordinates, 1).unwrap().fill(&law, &mut rows).unwrap();
            rows
        };
        let own = rows(format!("multivariate-t({df}, [1, -2], [[4, 3], [3, 9]])"));
        let standard =
            rows(format!("copula([[1, 0.5], [0.5, 1]], [student-t({df}), student-t({df})], {df})"));
        for ((x, t), (mean, sd)) in own.iter().zip(standard).zip([(1.0, 2.0), (-2.0, 3.0)].iter().cycle()) {
            assert!(((x - mean) / sd - t).abs() <= 1e-8 * (1.0 + t.abs()), "{x} and {t}");
        }
    }
}
