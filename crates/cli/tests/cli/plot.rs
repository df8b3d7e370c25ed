//! The pictures of `plot`.

use lanefill::prelude::*;
use lanefill::registry;

use crate::{lanefill, text};

fn plot(args: &[&str]) -> String {
    text(&[&["plot", "--seed", "1"], args].concat())
}

/// The values of a numeric attribute, in the tags of an SVG that have some text.
fn attributes(svg: &str, tag: &str, name: &str) -> Vec<f64> {
    let value = |line: &str| line.split_once(&format!(" {name}=\""))?.1.split('"').next()?.parse().ok();
    svg.lines().filter(|line| line.contains(tag)).filter_map(value).collect()
}

#[test]
fn every_law_has_every_kind_of_picture() {
    for law in registry::laws() {
        for kind in ["histogram", "trace", "scatter"] {
            let args = [law.example(), "--kind", kind, "-n", "500"];
            let (picture, svg) = (plot(&args), plot(&[&args[..], &["-o", "-"]].concat()));
            assert!(picture.lines().all(|line| line.chars().count() <= 80), "{picture}");
            assert!(picture.chars().any(|sign| matches!(sign, '█' | '⠁'..='⣿')), "{picture}");
            assert!(svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>"), "{args:?}");
            assert_eq!(svg.contains("\ntrue "), kind == "histogram", "{args:?}");
        }
    }
}

#[test]
fn extreme_laws_have_pictures_too() {
    let laws = [
        "normal(3, 0)",
        "normal(1e300, 1)",
        "normal(0, 1e-300)",
        "uniform(-1.7e308, 1.7e308)",
        "pareto(1e-3)",
        "beta(1e-3, 1e-3)",
        "poisson(0)",
        "integers(9223372036854775800, 9223372036854775807)",
        "noncentral-f(5, 10, 1e9)",
    ];
    for law in laws {
        for more in [&[][..], &["--log"], &["--bins", "1"], &["--kind", "trace"], &["--kind", "scatter"]] {
            for output in [&[][..], &["-o", "-"]] {
                let args = [&["plot", law, "--seed", "1", "-n", "300"], more, output].concat();
                let result = lanefill(&args).output().unwrap();
                let picture = String::from_utf8(result.stdout).unwrap();
                assert!(result.status.success() && picture.contains(law), "{args:?}");
                assert!(!picture.contains("NaN") && !picture.contains("inf"), "{picture}");
            }
        }
    }
}

#[test]
fn bars_reach_the_true_probabilities() {
    let svg = plot(&["discrete([1, 2, 3, 4])", "-o", "-"]);
    // The first rectangle is the page, and the last of each shape is the key's.
    let (tops, heights) = (attributes(&svg, "<rect", "y"), attributes(&svg, "<rect", "height"));
    let marks = attributes(&svg, "<circle", "cy");
    assert_eq!((tops.len(), marks.len()), (6, 5));
    for bar in 1..=4 {
        // A hundredth of the tallest bar is eight standard errors.
        assert!((tops[bar] - marks[bar - 1]).abs() < 0.01 * heights[4], "{tops:?} {marks:?}");
        assert!((heights[bar] / heights[4] - bar as f64 / 4.0).abs() < 0.01, "{heights:?}");
    }
}

#[test]
fn draws_that_round_past_the_support_are_counted() {
    assert!(
        !plot(&["discrete([1, 1], [-0.1, 0.1])", "--dtype", "f32", "-n", "100"]).contains("out of range")
    );
}

#[test]
fn heavy_tails_do_not_flatten_the_picture() {
    for law in ["cauchy", "student-t(0.5)", "pareto(0.5)", "pareto(1.5)", "lognormal(0, 4)"] {
        let heights = attributes(&plot(&[law, "-n", "1e5", "-o", "-"]), "<rect", "height");
        let bars = &heights[1..heights.len() - 1];
        let tallest = bars.iter().copied().fold(0.0, f64::max);
        assert!(bars.iter().filter(|&&height| height > 0.1 * tallest).count() >= 10, "{law}");
    }
}

#[test]
fn a_scatter_plot_shows_the_chosen_coordinates() {
    let mut rows = [0.0_f64; 30];
    Generator::new(1).try_fill(&"sphere(3)".parse::<AnyLaw>().unwrap(), &mut rows).unwrap();
    let svg = plot(&["sphere(3)", "--kind", "scatter", "--coordinate", "2,0", "-n", "10", "-o", "-"]);
    for (name, coordinate, sign) in [("cx", 2, 1.0), ("cy", 0, -1.0)] {
        let mut pairs: Vec<(f64, f64)> =
            rows.chunks(3).map(|row| sign * row[coordinate]).zip(attributes(&svg, "<circle", name)).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert!(pairs.len() == 10 && pairs.is_sorted_by_key(|pair| pair.1), "{pairs:?}");
    }
}
