//! The tests that span the crates, in one binary so that they link once.

mod backends;
mod breaks;
mod classical;
mod coverage;
mod fit;
mod general;
mod hard_cases;
mod independence;
mod interruptions;
mod layers;
mod lists;
mod maths;
mod matrices;
mod parameters;
mod paths;
mod per_element;
mod permutations;
mod points;
mod quantiles;
mod reductions;
mod risk_laws;
mod state;
mod stream;
mod support;
mod table_files;
mod text;
