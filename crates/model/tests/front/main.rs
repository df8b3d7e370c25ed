//! The front end, through the reference.

mod language;
mod library;
mod limits;
mod refusals;
mod run;
mod sites;
mod sources;
