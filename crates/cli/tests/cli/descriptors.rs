//! Writing to inherited descriptors, and writes that fail.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixStream;
use std::time::Duration;

use tempfile::TempDir;

use crate::files::{SAMPLE, assert_untouched, folder_with_old_file, in_shell};
use crate::{assert_refused, bytes, lanefill};

/// A quick run of everything that writes to standard output.
const WRITERS: [&[&str]; 14] = [
    &SAMPLE,
    &["sample", "normal", "--seed", "1", "--format", "npy", "-o", "-"],
    &["sample", "normal", "--seed", "1", "-o", "/dev/stdout"],
    &["check", "normal", "--seed", "1", "-n", "1e4"],
    &["plot", "normal", "--seed", "1", "-n", "100"],
    &["plot", "normal", "--seed", "1", "-n", "100", "-o", "/dev/fd/1"],
    &["bench", "uniform", "--time", "0.001"],
    &["info"],
    &["list"],
    &["completions", "bash"],
    &["--help"],
    &["--version"],
    &["help", "plot"],
    &["sample", "-h"],
];

#[test]
fn every_name_for_a_descriptor_shares_its_offset() {
    let folder = TempDir::new().unwrap();
    symlink("/dev/stdout", folder.path().join("link")).unwrap();
    symlink("link", folder.path().join("chain")).unwrap();
    symlink("/dev/fd", folder.path().join("fds")).unwrap();
    let mut names = vec![("-", 1), ("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/7", 7)];
    names.extend([("/dev/../dev//stdout", 1), ("chain", 1), ("fds/7", 7)]);
    if cfg!(target_os = "linux") {
        names.extend([("/proc/self/fd/7", 7), ("/proc/thread-self/fd/7", 7), ("/proc/$$/fd/7", 7)]);
    }
    for (name, number) in names {
        let path = folder.path().join("log");
        let mut log = File::create(&path).unwrap();
        log.write_all(b"start\n").unwrap();
        let away = if number == 1 { "" } else { ">/dev/null" };
        let mut command = in_shell(&format!(r#"exec "$@" -o {name} {number}>&1 {away}"#), &SAMPLE);
        assert!(command.current_dir(&folder).stdout(log.try_clone().unwrap()).status().unwrap().success());
        log.write_all(b"end\n").unwrap();
        assert_eq!(fs::read(path).unwrap(), [b"start\n", &bytes(&SAMPLE)[..], b"end\n"].concat(), "{name}");
    }
}

#[test]
fn a_chart_follows_the_table_on_one_descriptor() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let mut bench = lanefill(&["bench", "uniform", "--time", "0.001", "--format=csv", "--svg=/dev/stdout"]);
    assert!(bench.stdout(log.reopen().unwrap()).status().unwrap().success());
    let written = fs::read_to_string(log).unwrap();
    assert!(written.starts_with("law,") && written.trim_end().ends_with("</svg>"), "{written}");
}

#[test]
fn a_socket_gets_everything_even_if_it_does_not_block() {
    let args = [&SAMPLE[..], &["-n", "1e5", "-o", "/dev/stdout"]].concat();
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let mut child = lanefill(&args).stdout(OwnedFd::from(theirs)).spawn().unwrap();
    let mut received = vec![0];
    ours.read_exact(&mut received).unwrap();
    // Let the socket fill up.
    std::thread::sleep(Duration::from_millis(100));
    ours.read_to_end(&mut received).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(received == bytes(&args));
}

#[test]
fn a_closed_or_read_only_output_is_an_error() {
    for args in WRITERS {
        assert_refused(&mut in_shell(r#"exec "$@" >&-"#, args), "descriptor 1 is closed");
        assert_refused(&mut in_shell(r#"exec "$@" 1</dev/null"#, args), "not open for writing");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for args in WRITERS {
        assert_refused(&mut in_shell(r#"exec "$@" >/dev/full"#, args), "No space left");
    }
    assert_refused(lanefill(&SAMPLE).args(["-o", "/dev/full"]), "No space left");
}

#[cfg(target_os = "linux")]
#[test]
fn a_seed_that_cannot_be_reported_stops_the_run() {
    let folder = folder_with_old_file();
    let mut command = in_shell(r#"exec "$@" 2>/dev/full"#, &["sample", "normal", "-o", "out"]);
    assert_eq!(command.current_dir(&folder).status().unwrap().code(), Some(2));
    assert_untouched(&folder);
}

#[test]
fn the_limit_on_a_redirected_file_is_an_error() {
    let folder = TempDir::new().unwrap();
    let mut command = in_shell(r#"ulimit -f 1 && exec "$@" -n 1e4 >out"#, &SAMPLE);
    assert_refused(command.current_dir(&folder), "too large");
}

#[test]
fn a_named_descriptor_must_be_open_for_writing() {
    let folder = folder_with_old_file();
    for (rest, cause) in [
        ("-o /dev/fd/3 3>&-", "descriptor 3 is closed"),
        ("-o /dev/stdin <&-", "descriptor 0 is closed"),
        ("-o /dev/stdin <out", "descriptor 0 is not open for writing"),
        ("-o /dev/fd/-1", "cannot write to"),
        ("-o /dev/fd/x", "cannot write to"),
    ] {
        assert_refused(in_shell(&format!(r#"exec "$@" {rest}"#), &SAMPLE).current_dir(&folder), cause);
    }
    assert_untouched(&folder);
}

#[test]
fn discarding_output_is_no_error() {
    let folder = TempDir::new().unwrap();
    for rest in [">/dev/null", "1<>/dev/null", "-o /dev/null", "-o out >&- 2>&-"] {
        let mut command = in_shell(&format!(r#"exec "$@" {rest}"#), &["sample", "normal"]);
        assert!(command.current_dir(&folder).output().unwrap().status.success(), "{rest}");
    }
}
