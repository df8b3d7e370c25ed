//! Adds the missing lines to `known-answers.txt`. It never changes one: released values are fixed.

use lanefill_tests::answers::{PATH, lines, question};

fn main() -> std::io::Result<()> {
    let mut file = std::fs::read_to_string(PATH)?;
    for line in lines(lanefill::Backend::best()) {
        if !file.lines().any(|known| question(known) == question(&line)) {
            file += &(line + "\n");
        }
    }
    std::fs::write(PATH, file)
}
