//! The table of laws in `docs/laws.md`, which follows from the registry.

use lanefill::registry::{self, LawInfo, MethodInfo};

/// Where the page is.
pub const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/laws.md");

fn row(law: &LawInfo) -> String {
    let named = |method: &MethodInfo| {
        format!("`{}`{}", method.name(), if method.is_exact() { "" } else { " (approximate)" })
    };
    // The page says once which laws have the method `table`.
    let own: Vec<&MethodInfo> = law.methods().iter().filter(|method| method.name() != "table").collect();
    let methods = match &own[..] {
        [] | [_] => law.algorithm().to_owned(),
        [default, others @ ..] => {
            let others: Vec<String> = others.iter().copied().map(named).collect();
            format!("{}: {}. Also {}", named(default), law.algorithm(), others.join(", "))
        }
    };
    let [summary, limits] = [law.summary(), law.limits()].map(|cell| cell.replace('|', "\\|"));
    format!("| `{law}` | {summary} | {limits} | {methods} |\n")
}

/// The page, with its table up to date.
pub fn refreshed(page: &str) -> String {
    let (open, close) = ("<!-- catalogue -->\n", "<!-- /catalogue -->");
    let (before, after) = (page.split_once(open).unwrap().0, page.split_once(close).unwrap().1);
    let rows: String = registry::laws().iter().map(row).collect();
    format!("{before}{open}| Text | What it is | Limits | Methods |\n|---|---|---|---|\n{rows}{close}{after}")
}
