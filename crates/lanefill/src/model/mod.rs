//! Models: laws that are written as a plain Python function of one path. They need the `models` feature.
//!
//! lanefill reads the function's source and runs it across paths in vectors. No Python interpreter is involved, and a
//! model can touch nothing but its own numbers. `docs/models.md` lists the language.
//!
//! ```
//! use lanefill::Generator;
//! use lanefill::model::Model;
//!
//! let source = "
//! def walk(rng, barrier=3.0):
//!     x, steps = 0.0, 0
//!     while abs(x) < barrier:
//!         x += rng.normal()
//!         steps += 1
//!     return {'end': x, 'steps': steps}
//! ";
//! let walk = Model::new(source, None)?.given("barrier", 5.0)?;
//! assert_eq!(walk.columns()?, ["end", "steps"]);
//! let mut rows = vec![0.0_f64; 2 * 1000];
//! Generator::new(1).par_fill(&walk, &mut rows)?;
//! assert!(rows.chunks(2).all(|row| row[0].abs() >= 5.0));
//! # Ok::<(), lanefill::Error>(())
//! ```

mod argument;
mod definition;
pub(crate) mod file;
mod law;
mod library;
mod points;

pub use argument::Argument;
pub use lanefill_model::program::Results;
#[doc(hidden)]
pub use lanefill_model::{front, plan, program, reference, source};
pub use law::Model;
#[doc(hidden)]
pub use law::Replay;
#[doc(hidden)]
pub use library::{Catalogue, site_law};
