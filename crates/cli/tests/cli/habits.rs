//! Help, refusals, closed pipes and colour in every subcommand. Also `list`, `info` and `completions`.

use std::process::Stdio;

use lanefill::{Backend, registry};

use crate::{assert_refused, lanefill, text};

/// A quick run of each subcommand that draws or reports on the backend.
const ENGINE_RUNS: [&[&str]; 6] = [
    &["sample", "normal", "--seed", "1", "-n", "1e6"],
    &["check", "normal", "--seed", "1", "-n", "1e4"],
    &["plot", "normal", "--seed", "1", "-n", "1e4"],
    &["plot", "normal", "--seed", "1", "-n", "1e4", "-o", "-"],
    &["bench", "uniform", "--time", "0.001"],
    &["info"],
];

#[test]
fn bad_input_gets_one_clear_message() {
    for (args, cause) in [
        (&["sample", "nromal"][..], "did you mean `normal`?"),
        (&["sample", "normal(method=polr)"], "did you mean `polar`?"),
        (&["sample", "normal(sd=-1)"], "sd must be"),
        (&["sample", "gamma"], "needs a value for shape"),
        (&["sample", "discrete(@no-such-table.csv)"], "no-such-table.csv"),
        (&["sample", "normal", "-n", "-1"], "whole number"),
        (&["sample", "normal", "--start", "1.5"], "whole number"),
        (&["sample", "normal", "--threads", "0"], "from 1 to 1024"),
        (&["sample", "normal", "--backend", "gpu"], "unknown backend"),
        (&["sample", "poisson(3)", "--dtype", "f32"], "yields integers"),
        (&["list", "gama"], "did you mean `gamma`?"),
        (&["check", "normal", "-n", "10"], "from 10000"),
        (&["plot", "sphere(3)", "--coordinate", "3"], "from 0 to 2"),
        (&["plot", "sphere(3)", "--kind", "scatter", "--coordinate", "1"], "two indices"),
        (&["plot", "normal", "--kind", "trace", "--log"], "histograms only"),
        (&["plot", "normal", "--kind", "trace", "-n", "1e9"], "at most"),
        (&["plot", "normal", "-o", "picture.png"], "SVG only"),
        (&["bench", "normal(sd=-1)"], "sd must be"),
        (&["bench", "--time", "nan"], "seconds"),
        (&["bench", "sphere(1e6)", "--batch", "1e6"], "a batch holds at most"),
    ] {
        assert_refused(&mut lanefill(args), cause);
    }
}

#[test]
fn the_backend_variable_is_obeyed_or_refused() {
    let info = lanefill(&["info"]).env("LANEFILL_BACKEND", "Portable").output().unwrap();
    assert!(String::from_utf8(info.stdout).unwrap().contains("\nbackend: portable\n"));
    assert!(text(&["info"]).contains(&format!("\nbackend: {}\n", Backend::best())));
    for args in ENGINE_RUNS {
        assert_refused(lanefill(args).env("LANEFILL_BACKEND", "gpu"), "LANEFILL_BACKEND");
    }
}

#[test]
fn a_closed_pipe_ends_every_subcommand_quietly() {
    for args in ENGINE_RUNS.into_iter().chain([&["list"][..], &["completions", "bash"], &["--help"]]) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = lanefill(args).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{args:?}: {output:?}");
    }
}

#[test]
fn colour_is_off_in_a_pipe_and_under_no_color() {
    let is_coloured = |variables: &[&str]| {
        let output = lanefill(&["list"]).envs(variables.iter().map(|name| (name, "1"))).output().unwrap();
        output.stdout.contains(&0x1b)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn names_take_any_case_and_underscores() {
    let sample =
        |law, dtype, format| text(&["sample", law, "--seed", "1", "--dtype", dtype, "--format", format]);
    assert_eq!(
        sample("Normal(Method=BOX_MULLER)", "F32", "CSV"),
        sample("normal(method=box-muller)", "f32", "csv")
    );
    assert_eq!(text(&["list", "Student_T"]), text(&["list", "student-t(5)"]));
}

#[test]
fn law_text_may_name_a_table_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("w.csv"), "weight\r\n1\r\n2.5\r\n4\r\n").unwrap();
    let output =
        lanefill(&["sample", "discrete(weights=@w.csv)", "--seed", "1"]).current_dir(&folder).output();
    assert_eq!(output.unwrap().stdout, text(&["sample", "discrete([1, 2.5, 4])", "--seed", "1"]).as_bytes());
}

#[test]
fn lists_and_completions_cover_the_registry() {
    let (overview, script) = (text(&["list"]), text(&["completions", "zsh"]));
    for law in registry::laws() {
        assert!(overview.contains(law.summary()) && script.contains(law.name()), "{}", law.name());
        let page = text(&["list", law.name()]);
        assert!(page.contains(law.example()), "{page}");
        assert!(law.methods().iter().all(|method| page.contains(method.name())), "{page}");
    }
}

#[test]
fn help_has_examples() {
    for name in ["sample", "list", "bench", "check", "plot", "completions"] {
        assert!(text(&[name, "--help"]).contains(&format!("Examples:\n  lanefill {name}")), "{name}");
    }
}
