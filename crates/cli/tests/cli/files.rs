//! What `-o` does to files, links and devices.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::{BINARY, assert_refused, bytes, isolated, lanefill};

pub const SAMPLE: [&str; 4] = ["sample", "normal", "--seed", "5"];

/// A shell script in which `"$@"` is the binary with some arguments.
pub fn in_shell(script: &str, args: &[&str]) -> Command {
    isolated("sh", &[&["-c", script, "sh", BINARY], args].concat())
}

fn sample_to(path: &Path) -> Command {
    let mut command = lanefill(&SAMPLE);
    command.arg("-o").arg(path);
    command
}

pub fn write_to(path: &Path) {
    assert!(sample_to(path).status().unwrap().success());
}

pub fn entries(folder: &TempDir) -> usize {
    fs::read_dir(folder).unwrap().count()
}

/// A folder with one file, `out`.
pub fn folder_with_old_file() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    folder
}

pub fn assert_untouched(folder: &TempDir) {
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "old");
    assert_eq!(entries(folder), 1);
}

#[test]
fn the_extension_picks_the_format_unless_one_is_given() {
    let folder = TempDir::new().unwrap();
    for (name, format) in [("z.NPY", "npy"), ("z.bin", "raw"), ("z.raw", "raw"), ("z.txt", "text")] {
        let path = folder.path().join(name);
        write_to(&path);
        assert_eq!(fs::read(&path).unwrap(), bytes(&[&SAMPLE[..], &["--format", format]].concat()));
        assert!(sample_to(&path).args(["--format", "text"]).status().unwrap().success());
        assert_eq!(fs::read(&path).unwrap(), bytes(&SAMPLE));
    }
    assert_eq!(entries(&folder), 4);
}

#[test]
fn permissions_are_kept_or_ordinary() {
    let folder = folder_with_old_file();
    let (old, new) = (folder.path().join("out"), folder.path().join("new"));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    write_to(&new);
    assert_eq!(mode(&new), mode(&old));
    fs::set_permissions(&old, Permissions::from_mode(0o604)).unwrap();
    write_to(&old);
    assert_eq!(mode(&old), 0o604);
}

#[test]
fn links_are_followed() {
    let folder = folder_with_old_file();
    for (link, target) in [("link", "out"), ("dangling", "absent")] {
        let link = folder.path().join(link);
        symlink(target, &link).unwrap();
        write_to(&link);
        assert!(link.is_symlink());
        assert_eq!(fs::read(folder.path().join(target)).unwrap(), bytes(&SAMPLE));
    }
}

#[test]
fn a_fifo_is_written_in_place() {
    let folder = TempDir::new().unwrap();
    let fifo = folder.path().join("fifo");
    assert!(Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    let mut child = sample_to(&fifo).spawn().unwrap();
    assert_eq!(fs::read(&fifo).unwrap(), bytes(&SAMPLE));
    assert!(child.wait().unwrap().success());
    assert!(fs::metadata(&fifo).unwrap().file_type().is_fifo());
}

#[test]
fn names_for_standard_output_append_where_it_does() {
    for name in ["-", "/dev/stdout"] {
        let folder = folder_with_old_file();
        let path = folder.path().join("out");
        let log = File::options().append(true).open(&path).unwrap();
        assert!(sample_to(Path::new(name)).stdout(log).status().unwrap().success());
        assert_eq!(fs::read(&path).unwrap(), [b"old".to_vec(), bytes(&SAMPLE)].concat());
    }
}

#[test]
fn unusable_paths_are_refused() {
    let folder = folder_with_old_file();
    for name in ["", "absent/z", "absent/", "absent/.", "out/z"] {
        assert_refused(&mut sample_to(&folder.path().join(name)), "cannot write to");
    }
    assert_untouched(&folder);
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = folder_with_old_file();
    let mut limited = in_shell(r#"ulimit -f 8 && exec "$@" -n 1e6 -o out"#, &SAMPLE);
    assert_refused(limited.current_dir(&folder), "cannot write to out");
    assert_untouched(&folder);
}

#[cfg(target_os = "linux")]
#[test]
fn binary_formats_never_reach_a_terminal() {
    // Opening this makes a new pseudo-terminal.
    let terminal = File::options().write(true).open("/dev/ptmx").unwrap();
    assert_refused(lanefill(&SAMPLE).args(["--format", "raw"]).stdout(terminal), "terminal");
}
