//! The generated header.

use anyhow::{Error, Result};

use crate::project::Project;

pub const HEADER: &str = "crates/capi/include/lanefill.h";

pub fn header(project: &Project, check: bool) -> Result<()> {
    let folder = project.root.join("crates/capi");
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).map_err(Error::msg)?;
    let mut text = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(folder.join("src/lib.rs"))
        .generate()?
        .write(&mut text);
    project.generate(HEADER, &String::from_utf8(text)?, check, "header")
}
