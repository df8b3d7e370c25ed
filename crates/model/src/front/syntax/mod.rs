//! All that is known of a model before its parameters have values.

mod function;
mod module;
mod nesting;
mod project;
mod refusals;
mod scope;
mod sites;
mod survey;
mod text;
mod top_level;
mod units;

pub use function::{Body, Function};
pub use project::Project;
pub use refusals::{Refusal, nearest, of_expression, of_import, of_method, of_statement};
pub use scope::{Slots, is_indexed};
pub use sites::ARRAY_METHODS;
pub use text::Span;
pub use top_level::imports;
pub use units::{Global, Units};
