//! Gives the shared library the name that it has once installed, which is what programs record.

fn main() {
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    let target = |key| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/liblanefill.{major}.dylib");
    } else if target("FAMILY") == "unix" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,liblanefill.so.{major}");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
