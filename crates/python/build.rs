//! Lets a plain `cargo build` link on macOS, where symbols that the interpreter will supply must be allowed.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
