//! A file gets the format that its name promises, or a refusal.

use std::fs;

use tempfile::TempDir;

use crate::{assert_refused, lanefill, text};

const ROWS: [&str; 4] = ["sample", "sphere(3)", "--seed", "5"];

/// What a run puts in a file of this name.
fn written(args: &[&str], name: &str) -> String {
    let folder = TempDir::new().unwrap();
    assert!(lanefill(args).args(["-o", name]).current_dir(&folder).status().unwrap().success(), "{name}");
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn another_format_is_refused_unless_one_is_given() {
    let folder = TempDir::new().unwrap();
    let names = "z.npz z.NPZ .npz z.npy.gz z.csv.Gz z.bz2 z.xz z.zst z.lz4 z.zip z.tar z.tgz z.7z z.h5 z.parquet \
                 z.feather z.mat z.nc z.pkl z.xlsx z.json z.jsonl z.f32 z.svg z.png";
    for name in names.split_whitespace() {
        assert_refused(lanefill(&ROWS).args(["-o", name]).current_dir(&folder), "--format");
        assert_eq!(written(&[&ROWS[..], &["--format", "text"]].concat(), name), text(&ROWS));
    }
    assert_eq!(fs::read_dir(folder).unwrap().count(), 0);
}

#[test]
fn other_names_get_text() {
    for name in ["z", "gz", "z.dat", "z.out", "run.1", "z.gz.txt"] {
        assert_eq!(written(&ROWS, name), text(&ROWS), "{name}");
    }
    assert_eq!(written(&ROWS, "z.TSV"), text(&ROWS).replace(' ', "\t"));
    let numbers = ["sample", "normal", "--seed", "5"];
    assert_eq!(written(&numbers, "z.jsonl"), text(&numbers));
}

#[test]
fn pictures_go_only_to_names_that_fit_svg() {
    let (folder, plot) = (TempDir::new().unwrap(), ["plot", "normal", "--seed", "1", "-n", "100"]);
    for name in ["p.svgz", "p.svg.GZ", "p.PNG", "p.tiff", "p.npz", "p.npy", "p.csv"] {
        assert_refused(lanefill(&plot).args(["-o", name]).current_dir(&folder), "SVG only");
        assert_refused(lanefill(&["bench", "--svg", name]).current_dir(&folder), "SVG only");
    }
    for name in ["p.SVG", "p", "p.html"] {
        assert!(written(&plot, name).contains("<svg"), "{name}");
    }
}
