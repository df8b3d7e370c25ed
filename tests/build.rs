//! Compiles the higher-precision reference for the maths.

fn main() {
    println!("cargo::rerun-if-changed=src/accuracy.c");
    // The program that runs on other platforms does not use it.
    if std::env::var("TARGET") == std::env::var("HOST") {
        cc::Build::new().file("src/accuracy.c").opt_level(2).compile("accuracy");
    }
}
