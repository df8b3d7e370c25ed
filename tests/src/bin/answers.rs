//! Adds the missing lines to `known-answers.txt`. It never changes one: released values are fixed.
//! It also brings the table of laws in the manual up to date.

use lanefill_tests::answers::{PATH, lines, question};
use lanefill_tests::manual;

fn main() -> std::io::Result<()> {
    std::fs::write(manual::PATH, manual::refreshed(&std::fs::read_to_string(manual::PATH)?))?;
    let mut file = std::fs::read_to_string(PATH)?;
    for line in lines(lanefill::Backend::best()) {
        if !file.lines().any(|known| question(known) == question(&line)) {
            file += &(line + "\n");
        }
    }
    std::fs::write(PATH, file)
}
