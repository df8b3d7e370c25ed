//! Models in `sample`, `plot` and `bench`.

use lanefill::Generator;
use lanefill::model::Model;

use crate::{assert_refused, bytes, lanefill, text};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/models/queue_of_one.py");

fn queue() -> String {
    format!("model(@\"{FILE}\", arrival=0.5)")
}

#[test]
fn any_threads_and_shards_give_the_librarys_rows() {
    let model = Model::from_file(FILE, None).unwrap().given("arrival", 0.5).unwrap();
    let mut rows = vec![0.0_f64; 2 * 40_001];
    Generator::new(5).fill(&model, &mut rows).unwrap();
    let expected: Vec<u8> = rows.iter().flat_map(|x| x.to_le_bytes()).collect();
    let raw =
        |more: &[&str]| bytes(&[&["sample", &queue(), "--seed", "5", "--format", "raw"], more].concat());
    for threads in ["1", "2", "9"] {
        assert!(raw(&["-n", "40001", "--threads", threads]) == expected, "{threads} threads");
    }
    assert!(raw(&["--start", "39000", "-n", "1001"]) == expected[16 * 39_000..]);
    let npy = bytes(&["sample", &queue(), "--seed", "5", "--format", "npy", "-n", "3"]);
    assert!(String::from_utf8_lossy(&npy).contains("'shape': (3, 2)") && npy[128..] == expected[..48]);
}

#[test]
fn csv_and_tsv_name_the_columns() {
    let law = "model(\"def f(rng): return {'a, b': 1, 'c': (2, 3.5)}\")";
    let sample = |more: &[&str]| text(&[&["sample", law, "--seed", "5", "-n", "1"], more].concat());
    assert_eq!(sample(&["--format", "csv"]), "\"a, b\",c[0],c[1]\n1.0,2.0,3.5\n");
    assert_eq!(sample(&["--format", "tsv"]), "a, b\tc[0]\tc[1]\n1.0\t2.0\t3.5\n");
    assert_eq!(sample(&["--format", "csv", "--no-header"]), "1.0,2.0,3.5\n");
    assert_eq!(sample(&["--format", "csv", "--points", "sobol"]), sample(&["--format", "csv"]));
    assert_eq!(sample(&[]), "1.0 2.0 3.5\n");
}

#[test]
fn a_failure_names_the_least_path_of_the_whole_run_and_leaves_no_file() {
    let source = "def f(rng): u = rng.random(); assert u > 2e-5; return u, u";
    let error = Generator::new(5).fill(&Model::new(source, None).unwrap(), &mut vec![0.0_f64; 2_000_000]);
    let cause = format!("path {} fails", error.unwrap_err().index().unwrap());
    let (law, folder) = (format!("model('{source}')"), tempfile::tempdir().unwrap());
    for threads in ["1", "3", "64"] {
        for (command, file) in [("sample", "out.csv"), ("plot", "out.svg")] {
            let args = [command, &law, "--seed", "5", "-n", "1e6", "--threads", threads, "-o", file];
            assert_refused(lanefill(&args).current_dir(&folder), &cause);
        }
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_plot_picks_and_labels_columns_by_name() {
    let plot =
        |more: &[&str]| text(&[&["plot", &queue(), "--seed", "5", "-n", "2000", "-o", "-"], more].concat());
    let counts = plot(&["--column", "served"]);
    assert!(counts.contains("served") && counts.contains("probability") && !counts.contains("density"));
    assert_eq!(counts, plot(&["--coordinate", "1"]));
    assert_eq!(plot(&["--column", "served,time"]), plot(&["--kind", "scatter", "--coordinate", "1,0"]));
    assert_refused(&mut lanefill(&["plot", &queue(), "--column", "size"]), "choose from time, served");
    assert_refused(&mut lanefill(&["plot", "sphere(2)", "--column", "x"]), "use --coordinate");
}

#[test]
fn a_plot_counts_nan_as_out_of_range() {
    let law = |share| {
        format!("model('import math\ndef f(rng): return math.nan if rng.random() < {share} else 1.5')")
    };
    for kind in ["histogram", "trace", "scatter"] {
        let picture = text(&["plot", &law("0.5"), "--seed", "5", "-n", "100", "--kind", kind]);
        assert!(picture.contains("out of range"), "{picture}");
        assert_refused(&mut lanefill(&["plot", &law("2"), "--seed", "5", "--kind", kind]), "all NaN");
    }
}

#[test]
fn bench_and_list_take_a_model_and_check_refuses_it() {
    let report = text(&[
        "bench",
        &queue(),
        "--time",
        "0.001",
        "--batch",
        "300",
        "--threads",
        "1,2",
        "--format",
        "json",
    ]);
    let rows: Vec<serde_json::Value> = serde_json::from_str(&report).unwrap();
    assert!(
        rows.len() == 2
            && rows.iter().all(|row| row["words_per_draw"] == 1.0 && row["vs_rand_distr"].is_null())
    );
    assert!(text(&["list"]).contains("model(source)") && text(&["list", "model"]).contains("@FILE"));
    assert_refused(&mut lanefill(&["check", &queue()]), "no known distribution");
    assert_refused(&mut lanefill(&["sample", "model(@absent.py)"]), "absent.py: cannot open");
}
