//! The values that `sample` writes, in each format.

use std::fmt::Debug;
use std::io::Read;
use std::process::Stdio;
use std::str::FromStr;

use lanefill::prelude::*;

use crate::{bytes, lanefill, text};

/// The library's draws from seed 5.
fn draws<T: lanefill::Element>(law: &str, count: usize) -> Vec<T>
where
    AnyLaw: Sample<T>,
{
    let law: AnyLaw = law.parse().unwrap();
    let mut values = vec![T::default(); count * law.dim()];
    Generator::new(5).try_fill(&law, &mut values).unwrap();
    values
}

fn rows<T: FromStr<Err: Debug>>(text: &str, separator: char) -> Vec<Vec<T>> {
    assert!(text.ends_with('\n'));
    text.lines().map(|line| line.split(separator).map(|cell| cell.parse().unwrap()).collect()).collect()
}

#[test]
fn raw_output_matches_the_known_answers() {
    let lines = include_str!("../../../../tests/known-answers.txt").lines();
    let mut checked = 0;
    for line in lines.filter(|line| !line.starts_with('#') && !line.starts_with("rust:")) {
        let fields: Vec<&str> = line.split(" | ").collect();
        let [law, element, seed, stream, start, count, crc, _] = fields[..] else { panic!("{line}") };
        let mut args = vec!["sample", law, "--seed", seed, "--stream", stream, "--start", start, "-n", count];
        args.extend(["--format", "raw"]);
        if element.starts_with('f') {
            // The command line writes whole numbers only as integers, which have lines of their own.
            if law.parse::<lanefill::AnyLaw>().unwrap().kind() != lanefill::ValueKind::Real {
                continue;
            }
            args.extend(["--dtype", element]);
        }
        assert_eq!(format!("{:08x}", crc32fast::hash(&bytes(&args))), crc, "{line}");
        checked += 1;
    }
    assert!(checked > 100);
}

#[test]
fn text_reads_back_exactly() {
    let sample = |law, more: &[&str]| text(&[&["sample", law, "--seed", "5", "-n", "20000"], more].concat());
    for law in ["normal", "cauchy(0, 1e-300)", "pareto(0.005)"] {
        assert!(rows::<f64>(&sample(law, &[]), ' ').concat() == draws::<f64>(law, 20_000), "{law}");
        let single = sample(law, &["--dtype", "f32"]);
        assert!(rows::<f32>(&single, ' ').concat() == draws::<f32>(law, 20_000), "{law}");
    }
    let widest = "integers(-9223372036854775808, 9223372036854775807)";
    assert!(rows::<i64>(&sample(widest, &[]), ' ').concat() == draws::<i64>(widest, 20_000));
    assert!(rows::<u64>(&sample("bits", &[]), ' ').concat() == draws::<u64>("bits", 20_000));
}

#[test]
fn rows_stay_whole_whatever_their_length() {
    for (law, dim, count) in [("dirichlet([2, 3, 4])", 3, 100_001), ("sphere(140001)", 140_001, 3)] {
        for (format, separator) in [("text", ' '), ("csv", ',')] {
            let args = [
                "sample",
                law,
                "--seed",
                "5",
                "-n",
                &count.to_string(),
                "--format",
                format,
                "--threads",
                "3",
            ];
            let rows = rows::<f64>(&text(&args), separator);
            assert!(rows.iter().all(|row| row.len() == dim), "{law}");
            assert!(rows.concat() == draws::<f64>(law, count), "{law}");
        }
    }
}

#[test]
fn threads_and_backends_change_nothing() {
    let law = "normal(method=polar)";
    let expected: Vec<u8> = draws::<f32>(law, 400_001).into_iter().flat_map(f32::to_le_bytes).collect();
    let base = ["sample", law, "--seed", "5", "-n", "400_001", "--dtype", "f32", "--format", "raw"];
    for threads in ["1", "2", "7", "1024"] {
        assert!(bytes(&[&base[..], &["--threads", threads]].concat()) == expected, "{threads}");
    }
    for backend in Backend::ALL.iter().filter(|backend| backend.is_available()) {
        assert!(bytes(&[&base[..], &["--backend", backend.name()]].concat()) == expected, "{backend}");
    }
}

#[test]
fn shards_join_into_the_whole() {
    for (law, dtype) in [("normal", "f32"), ("normal(method=box-muller)", "f64"), ("sphere(3)", "f32")] {
        let shard =
            |start, n| text(&["sample", law, "--seed", "5", "--dtype", dtype, "--start", start, "-n", n]);
        assert_eq!(shard("0", "333") + &shard("333", "667"), shard("0", "1e3"), "{law}");
    }
}

#[test]
fn npy_is_a_header_and_the_raw_values() {
    for (args, code, shape) in [
        (&["normal", "-n", "7"][..], "f8", "(7,)"),
        (&["normal", "-n", "0"], "f8", "(0,)"),
        (&["sphere(3)", "--dtype", "f32"], "f4", "(10, 3)"),
        (&["sphere(1)"], "f8", "(10, 1)"),
        (&["multinomial(5, [0.5, 0.5])"], "i8", "(10, 2)"),
        (&["bits"], "u8", "(10,)"),
    ] {
        let output = |format| bytes(&[&["sample", "--seed", "5", "--format", format], args].concat());
        let npy = output("npy");
        assert!(npy.starts_with(b"\x93NUMPY\x01\x00"));
        let (header, values) = npy.split_at(10 + usize::from(u16::from_le_bytes([npy[8], npy[9]])));
        assert!(header.len().is_multiple_of(64) && header.ends_with(b"\n"));
        let fields = format!("{{'descr': '<{code}', 'fortran_order': False, 'shape': {shape}}}");
        assert_eq!(str::from_utf8(&header[10..]).unwrap().trim_end(), fields);
        assert_eq!(values, output("raw"));
    }
}

#[test]
fn a_fresh_seed_is_printed_and_repeats_the_run() {
    let first = lanefill(&["sample", "normal"]).output().unwrap();
    let message = String::from_utf8(first.stderr).unwrap();
    let seed = message.strip_prefix("seed: ").unwrap().trim_end();
    assert_eq!(bytes(&["sample", "normal", "--seed", seed]), first.stdout);
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_run_stays_under_100_mb() {
    for (law, threads) in [("normal", "1024"), ("normal", "8"), ("sphere(1e6)", "64")] {
        let mut command = lanefill(&["sample", law, "--seed", "5", "-n", "1e19", "--threads", threads]);
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut pipe = child.stdout.take().unwrap();
        assert_eq!(
            std::io::copy(&mut pipe.by_ref().take(120 << 20), &mut std::io::sink()).unwrap(),
            120 << 20
        );
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        drop(pipe);
        assert!(child.wait().unwrap().success());
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        let kilobytes: u64 = peak.trim_end_matches("kB").trim().parse().unwrap();
        assert!(kilobytes * 1024 < 100_000_000, "{law} on {threads} threads: {peak}");
    }
}
