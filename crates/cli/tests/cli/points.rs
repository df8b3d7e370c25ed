//! Point sets on the command line.

use crate::{assert_refused, lanefill};

/// The standard output and the standard error of a run that must succeed.
fn run(args: &[&str]) -> (String, String) {
    let output = lanefill(args).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()).into()
}

#[test]
fn unscrambled_points_start_at_the_origin_and_need_no_seed() {
    let (out, notes) =
        run(&["sample", "uniform", "--points", "sobol", "--dim", "2", "--no-scramble", "-n", "4"]);
    assert_eq!((&*out, &*notes), ("0.0 0.0\n0.5 0.5\n0.75 0.25\n0.25 0.75\n", ""));
}

#[test]
fn shards_join_and_a_ragged_count_warns_once() {
    for design in [&["sobol"][..], &["latin", "--total", "70000"], &["antithetic"]] {
        let part = |more: &[&str]| {
            run(&[&["sample", "[normal, poisson(3)]", "--seed", "5", "--points"], design, more].concat())
        };
        let (whole, notes) = part(&["-n", "70000"]);
        assert!(
            whole == part(&["-n", "333", "--threads", "1"]).0 + &part(&["--start", "333", "-n", "69667"]).0
        );
        assert_eq!(notes.matches("power of two").count(), usize::from(design == ["sobol"]));
    }
}

#[test]
fn a_plot_shows_two_coordinates() {
    let (picture, _) = run(&[
        "plot",
        "uniform",
        "--points",
        "sobol",
        "--dim",
        "8",
        "-n",
        "256",
        "--coordinate",
        "0,7",
        "-o",
        "-",
    ]);
    assert!(picture.contains("coordinate 7") && picture.contains("256 draws"));
}

#[test]
fn mistakes_are_refused() {
    for (arguments, cause) in [
        (&["normal", "--points", "sobol", "--dim", "21202"][..], "21201"),
        (&["normal", "--points", "sobol", "--start", "2^52", "-n", "1"], "last point"),
        (&["normal", "--points", "latin", "--total", "5"], "last point"),
        (&["normal", "--points", "latin", "--no-scramble"], "--points sobol"),
        (&["normal", "--dim", "2"], "--points"),
        (&["sphere(3)", "--points", "sobol"], "laws of rows"),
        (&["brownian([1, 2])", "--points", "sobol", "--dim", "3"], "dimension 2"),
        (&["[]", "--points", "sobol"], "no law"),
    ] {
        assert_refused(&mut lanefill(&[&["sample"], arguments].concat()), cause);
    }
}
