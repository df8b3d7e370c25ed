//! `lanefill info`.

use anyhow::Result;
use lanefill::{Backend, STREAM_VERSION};

use crate::options::default_threads;
use crate::output::print;

pub fn run() -> Result<()> {
    let available = Backend::ALL.iter().filter(|backend| backend.is_available());
    let facts = [
        ("version", env!("CARGO_PKG_VERSION").to_owned()),
        ("stream version", STREAM_VERSION.to_string()),
        ("backend", Backend::from_env()?.to_string()),
        ("available backends", available.map(|backend| backend.name()).collect::<Vec<_>>().join(", ")),
        ("threads", default_threads().to_string()),
    ];
    print(&facts.map(|(name, value)| format!("{name}: {value}\n")).concat())
}
