//! The tests that span the crates, in one binary so that they link once.

mod fit;
mod table_files;
