//! Compiles the higher-precision reference for the maths.

fn main() {
    println!("cargo::rerun-if-changed=src/accuracy.c");
    // The one program that runs in WebAssembly does not use it.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family != "wasm") {
        cc::Build::new().file("src/accuracy.c").opt_level(2).compile("accuracy");
    }
}
