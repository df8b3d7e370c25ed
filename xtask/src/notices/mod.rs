//! The licence notices of all that the wheel and the C library link. They are committed in `notices/`.

mod about;
mod check;
mod standard_library;

use anyhow::Result;

pub use check::check;

use crate::project::Project;

/// A binary that lanefill's users get.
struct Product {
    title: &'static str,
    manifest: &'static str,
    /// The notices of the crates that it links.
    notices: &'static str,
}

const C_LIBRARY: Product =
    Product { title: "C library", manifest: "crates/capi/Cargo.toml", notices: "notices/c-library.txt" };
const PYTHON_PACKAGE: Product = Product {
    title: "Python package",
    manifest: "crates/python/Cargo.toml",
    notices: "notices/python-package.txt",
};
const PRODUCTS: [Product; 2] = [C_LIBRARY, PYTHON_PACKAGE];

/// The files that go with the C library. The wheel's are `license-files` in pyproject.toml.
pub const OF_C_LIBRARY: [&str; 5] =
    ["LICENSE-APACHE", "LICENSE-MIT", "LICENSE-SOBOL", C_LIBRARY.notices, standard_library::NOTICES];

pub fn regenerate(project: &Project) -> Result<()> {
    let write = |path, subject: &str, body: &str| {
        let text = format!("Licence notices of {subject}.\nMade by `cargo xtask notices`.\n{body}");
        project.generate(path, text, false, "notices")
    };
    for Product { title, manifest, notices } in PRODUCTS {
        let subject = format!("the crates that lanefill's {title} is built from, on any platform");
        write(notices, &subject, &about::sections(project, manifest.as_ref())?)?;
    }
    let subject = "Rust's standard library, which is linked into lanefill";
    write(standard_library::NOTICES, subject, &standard_library::sections(project)?)?;
    check(project)
}

/// What starts the line for each crate that a section covers. The crate's name and version follow.
const COVERS: &str = "Covers: ";

/// One licence text, under a heading that says what it covers.
fn section(licence: &str, covered: &[String], text: &str) -> String {
    let rule = "=".repeat(80);
    let covered: String = covered.iter().map(|name| format!("{COVERS}{name}\n")).collect();
    let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
    format!("\n{rule}\nLicence: {licence}\n{covered}{rule}\n\n{}\n", lines.join("\n").trim_matches('\n'))
}
