//! Compiles the higher-precision reference for the maths.

fn main() {
    println!("cargo::rerun-if-changed=src/accuracy.c");
    cc::Build::new().file("src/accuracy.c").opt_level(2).compile("accuracy");
}
