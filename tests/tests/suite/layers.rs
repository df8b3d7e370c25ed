//! The folders of `core-scalar` import only from those before them, in the order that its `lib.rs` gives.

use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The top-level names that some code reaches through `crate::`. Comments may link to anything.
fn imports(source: &str) -> Vec<String> {
    let code: String = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_name =
        |path: &str| path.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let names = |rest: &str| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').map(first_name).collect(),
        None => vec![first_name(rest)],
    };
    code.split("crate::").skip(1).flat_map(names).collect()
}

#[test]
fn each_layer_imports_only_from_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/core-scalar/src");
    let map = fs::read_to_string(root.join("lib.rs")).unwrap();
    let layers: Vec<&str> =
        map.lines().filter_map(|line| line.split_once(". [`")?.1.split('`').next()).collect();
    assert_eq!(layers.len() + 1, fs::read_dir(&root).unwrap().count(), "lib.rs must list every folder");
    for (place, layer) in layers.iter().enumerate() {
        for file in files(&root.join(layer)).iter().filter(|file| file.extension().unwrap() == "rs") {
            for name in imports(&fs::read_to_string(file).unwrap()) {
                assert!(!layers[place + 1..].contains(&&*name), "{} imports {name}", file.display());
            }
        }
    }
}

#[test]
fn imports_are_found_in_every_form() {
    let source = "use crate::{Error, laws::x};\n/// [`crate::points`]\nfn f() { $crate::general::g() }";
    assert_eq!(imports(source), ["Error", "laws", "general"]);
}
