//! The dieharder battery on the stream's words.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// Each test's number, with its tuple size where it takes one. These are all that dieharder rates as good,
/// with a few of the sizes that `-a` tries: the rest of those take an hour a stream.
const TESTS: &[(u32, &[u32])] = &[
    (0, &[]),
    (1, &[]),
    (2, &[]),
    (3, &[]),
    (4, &[]),
    (8, &[]),
    (9, &[]),
    (10, &[]),
    (11, &[]),
    (12, &[]),
    (13, &[]),
    (15, &[]),
    (16, &[]),
    (17, &[]),
    (100, &[]),
    (101, &[]),
    (102, &[]),
    (200, &[1, 4, 8]),
    (201, &[2, 3]),
    (202, &[3, 5]),
    (203, &[0, 1, 15]),
    (204, &[]),
    (205, &[]),
    (206, &[]),
    (207, &[]),
    (208, &[]),
    (209, &[]),
];

/// The lines of results of one test, on the words of some interleaved streams.
fn results(words: &Path, streams: u32, test: u32, size: Option<u32>) -> Result<Vec<String>> {
    let mut source =
        Command::new(words).args(["words", &streams.to_string()]).stdout(Stdio::piped()).spawn()?;
    let mut dieharder = Command::new("dieharder");
    dieharder.args(["-g", "200", "-d", &test.to_string()]);
    dieharder.args(size.iter().flat_map(|size| ["-n".to_owned(), size.to_string()]));
    let output = dieharder.stdin(source.stdout.take().context("no pipe")?).output();
    // The source ends once nothing holds its pipe open.
    drop(dieharder);
    source.wait()?;
    let text = String::from_utf8(
        output.context("cannot run dieharder; Debian's package of that name has it")?.stdout,
    )?;
    let is_result = |line: &&str| ["PASSED", "WEAK", "FAILED"].iter().any(|verdict| line.contains(verdict));
    let lines: Vec<String> = text.lines().filter(is_result).map(str::to_owned).collect();
    ensure!(!lines.is_empty(), "dieharder gave no result for test {test}");
    lines.iter().for_each(|line| println!("{streams:>4} streams: {line}"));
    Ok(lines)
}

/// Runs the battery, and returns a Markdown table. It fails if a test does.
pub fn run(words: &Path) -> Result<String> {
    let battery = |streams: u32| -> Result<String> {
        let mut lines = Vec::new();
        for &(test, sizes) in TESTS {
            for size in sizes.iter().copied().map(Some).chain(sizes.is_empty().then_some(None)) {
                lines.extend(results(words, streams, test, size)?);
            }
        }
        let [passed, weak, failed] =
            ["PASSED", "WEAK", "FAILED"].map(|v| lines.iter().filter(|l| l.contains(v)).count());
        ensure!(failed == 0, "{failed} of dieharder's results on {streams} streams are failures");
        Ok(format!("| {streams} | {passed} | {weak} | {failed} |\n"))
    };
    let rows = std::thread::scope(|scope| {
        let runs = [1, 4, 64].map(|streams| scope.spawn(move || battery(streams)));
        runs.into_iter().map(|run| run.join().expect("a run panicked")).collect::<Result<String>>()
    })?;
    Ok(format!("| Streams interleaved | Passed | Weak | Failed |\n|--:|--:|--:|--:|\n{rows}"))
}
