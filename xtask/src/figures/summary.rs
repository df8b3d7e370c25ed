//! The short tables of the README and `docs/performance.md`, which are picked from the data files.

use anyhow::{Context, Result};

use super::data::{Figures, Row};
use crate::project::Project;

/// The processors that the pages show: each one's data file, and its heading.
const PROCESSORS: [(&str, &str); 2] = [("zen3", "Zen 3, AVX2"), ("zen5", "Zen 5, AVX-512")];

/// A case in the data files, with its label on the page.
struct Case {
    label: &'static str,
    section: &'static str,
    name: &'static str,
    /// How lanefill's contestants start. The first that does is shown, and the best backend comes first.
    ours: &'static str,
}

const OURS: &str = "lanefill ";

const fn case(label: &'static str, section: &'static str, name: &'static str) -> Case {
    Case { label, section, name, ours: OURS }
}

/// A column of ratios, against the fastest of the other contestants whose names start with `prefix`.
struct Rival {
    heading: &'static str,
    prefix: &'static str,
}

const BASELINE: &[Rival] = &[Rival { heading: "ratio", prefix: "" }];

const LIBRARIES: &[Rival] = &[
    Rival { heading: "`rand_distr`", prefix: "rand_distr" },
    Rival { heading: "NumPy", prefix: "NumPy" },
    Rival { heading: "fastest rival", prefix: "" },
];

const JOBS: &[Case] = &[
    case("Asian option", "jobs", "Asian option, 64 steps"),
    case("Heston's model", "jobs", "Heston's model, 64 steps"),
    case("Merton's jumps", "jobs", "Merton's jumps, 64 steps"),
    case("Insurance claims", "jobs", "a year's claims"),
    case("Metropolis chains", "jobs", "Metropolis chains, 64 steps"),
];

const LAWS: &[Case] = &[
    case("`uniform`", "peers", "uniform"),
    case("`normal`", "peers", "normal"),
    case("`normal` in `f32`", "peers", "normal f32"),
    case("`exponential`", "peers", "exponential"),
    case("`gamma(2.5)`", "peers", "gamma(2.5)"),
    case("`poisson(10)`", "peers", "poisson(10)"),
];

const LOSSES: &[Case] = &[
    case("A fill of `uniform`, against randompack", "peers", "uniform"),
    case("One `draw` of `uniform`", "small", "a draw of uniform"),
    case("One `draw` of `poisson(1e6)`", "small", "a draw of poisson(1e6)"),
    case("Scrambled Sobol uniforms, against SciPy", "sobol-peers", "scrambled uniform"),
    case("A normal by `inverse-cdf`, which is not the default", "methods", "normal(method=inverse-cdf)"),
    case("A normal from your own density, by `RatioOfUniforms`", "general", "RatioOfUniforms of a normal"),
    Case {
        ours: "lanefill portable",
        ..case("A normal by `box-muller`, on the portable backend", "methods", "normal(method=box-muller)")
    },
];

const SET_UP: &[Case] = &[
    case("`Normal::new`", "set-up", "Normal::new"),
    case("`Gamma::new(2.5, 1.0)`", "set-up", "Gamma::new(2.5, 1)"),
    case("`Poisson::new(10.0)`", "set-up", "Poisson::new(10)"),
    case("`Poisson::new(1000.0)`", "set-up", "Poisson::new(1000)"),
    case(
        "No set-up: `Poisson::per_element`, at means of 10 to 1,000",
        "per-element",
        "poisson, mean 10 to 1000",
    ),
    case("The quantile table of `gamma(2.5)`", "table-set-up", "gamma(2.5)"),
    case("`NumericalInversion::new` of a normal", "set-up", "NumericalInversion::new of a normal"),
];

/// The Markdown that belongs between `<!-- name -->` and `<!-- /name -->` on a page.
pub struct Table {
    pub page: &'static str,
    pub name: &'static str,
    pub text: String,
}

struct Processor {
    file: &'static str,
    heading: &'static str,
    figures: Figures,
}

/// Every table.
pub fn tables(project: &Project) -> Result<Vec<Table>> {
    let mut processors = Vec::new();
    for (file, heading) in PROCESSORS {
        processors.push(Processor { file, heading, figures: Figures::load(project, file)? });
    }
    let readme = |name, text| Table { page: "README.md", name, text };
    let performance = |name, text| Table { page: "docs/performance.md", name, text };
    Ok(vec![
        readme("rivals", headline(&processors, LAWS, LIBRARIES)?),
        readme("jobs", headline(&processors, JOBS, BASELINE)?),
        performance("jobs", times(&processors, JOBS, BASELINE)?),
        performance("rivals", times(&processors, LAWS, LIBRARIES)?),
        performance("losses", times(&processors, LOSSES, BASELINE)?),
        performance("set-up", times(&processors, SET_UP, &[])?),
    ])
}

impl Processor {
    fn ours(&self, case: &Case) -> Result<&Row> {
        let rows = self.figures.contest(case.section, case.name);
        let ours = rows.into_iter().find(|row| row.contestant.starts_with(case.ours));
        ours.with_context(|| self.lacks(case, "lanefill"))
    }

    /// The rival's time over lanefill's.
    fn ratio(&self, case: &Case, rival: &Rival) -> Result<String> {
        let rows = self.figures.contest(case.section, case.name);
        let is_rival =
            |row: &&Row| row.contestant.starts_with(rival.prefix) && !row.contestant.starts_with(OURS);
        let fastest = rows.into_iter().filter(is_rival).map(|row| row.value).min_by(f64::total_cmp);
        let theirs = fastest.with_context(|| self.lacks(case, rival.heading))?;
        Ok(rounded(theirs / self.ours(case)?.value) + "×")
    }

    fn lacks(&self, case: &Case, what: &str) -> String {
        format!("docs/figures/{}.tsv has no {what} figure for {:?} in {}", self.file, case.name, case.section)
    }
}

/// A row for each case: on each processor, lanefill's time and its ratio to each rival.
fn times(processors: &[Processor], cases: &[Case], rivals: &[Rival]) -> Result<String> {
    let mut headings = Vec::new();
    for processor in processors {
        headings.push(processor.heading);
        headings.extend(rivals.iter().map(|rival| rival.heading));
    }
    let mut text = top(&headings);
    for case in cases {
        let mut cells = Vec::new();
        for processor in processors {
            cells.push(with_unit(processor.ours(case)?));
            for rival in rivals {
                cells.push(processor.ratio(case, rival)?);
            }
        }
        text += &format!("| {} | {} |\n", case.label, cells.join(" | "));
    }
    Ok(text)
}

/// A column for each case, and a row of ratios for each processor and rival.
fn headline(processors: &[Processor], cases: &[Case], rivals: &[Rival]) -> Result<String> {
    let mut text = top(&cases.iter().map(|case| case.label).collect::<Vec<_>>());
    for processor in processors {
        for rival in rivals {
            let against = if rivals.len() > 1 { format!(": {}", rival.heading) } else { String::new() };
            let cells = cases.iter().map(|case| processor.ratio(case, rival)).collect::<Result<Vec<_>>>()?;
            text += &format!("| {}{against} | {} |\n", processor.heading, cells.join(" | "));
        }
    }
    Ok(text)
}

/// The first two lines of a table that has labels and then these columns of numbers.
fn top(headings: &[&str]) -> String {
    format!("| | {} |\n|---|{}\n", headings.join(" | "), "--:|".repeat(headings.len()))
}

/// A row's figure, with a long time in µs or ms.
fn with_unit(row: &Row) -> String {
    match (row.unit.strip_prefix("ns"), row.value) {
        (Some(per), 1e6..) => format!("{} ms{per}", rounded(row.value / 1e6)),
        (Some(per), 1e3..) => format!("{} µs{per}", rounded(row.value / 1e3)),
        _ => format!("{} {}", rounded(row.value), row.unit),
    }
}

/// A whole number from 10 up, with one decimal from 1, and with two below that.
fn rounded(x: f64) -> String {
    let decimals = match x {
        9.95.. => 0,
        0.995.. => 1,
        _ => 2,
    };
    format!("{x:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pages_show_the_figures_of_the_data_files() {
        let project = Project::open().unwrap();
        for Table { page, name, text } in tables(&project).unwrap() {
            let wanted = format!("<!-- {name} -->\n{text}<!-- /{name} -->");
            let found = project.sh.read_file(page).unwrap();
            assert!(
                found.contains(&wanted),
                "the table `{name}` in {page} is out of date: run `cargo xtask figures`"
            );
        }
    }
}
