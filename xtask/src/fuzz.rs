//! Fuzzing what reads outside input: law text, table files, models and saved states.

use std::path::Path;

use anyhow::{Context, Result};
use xshell::cmd;

use crate::project::Project;

/// Small tables in the layouts that the reader tells apart.
const TABLES: &[&str] = &[
    "0.5\n1.25\n3\n",
    "Weights, draft\n\n1,2,3\n",
    "sep=;\r\nname;weights;values\r\n\"a;b\";0,5;1.234,5\r\nc;25 %;-2\r\n",
    "\u{feff},0,1\n0,1.0,0.5\n1,0.5,2.0\n",
    "# weights values\n1 1e-3\n  2   1_000\n",
    "weights\t1\t2\nvalues\t1,234\t5\nTotal\t3\t4\n",
    "weights\n1,5\n2,25\n",
];

/// Texts of models, with every kind of parameter.
const MODEL_TEXTS: &[&str] = &[
    "model('def f(rng, a, b): return a[0] * b', a=[1, 2.5], b=true, function=f, max_steps=9)",
    "model(\"def f(rng, m, law, s): return m * rng.sample(law)\", m=[[1], [2]], law=gamma(2), s='it''s')",
];

/// Pieces of Python for the fuzzer to splice into models, with bars between them.
const PYTHON: &str = "def |return |if |elif |else:|while |for | in |range(|enumerate(|zip(|break|continue|assert |\
    pass|lambda | and | or |not |True|None|**|//|%|@|+=|:=|[::-1]|[:, 0]|1e308|2**53|-0.0|10**10|rng.|size=|p=|math.|\
    np.|zeros(|full(|array(|where(|interp(|.sum()|.copy()|.shape|dtype=int|int(|round(|len(|min(|choice(|shuffle(";

/// The fields of a saved state before its checksum: `docs/stream.md` gives the format.
fn state_seed() -> Vec<u8> {
    [b"LNFL\x01".as_slice(), &[0; 42]].concat()
}

pub fn run(project: &Project, seconds: u32) -> Result<()> {
    let (sh, work) = (&project.sh, project.target.join("fuzz"));
    let tool = project.target.join("cargo-fuzz");
    if !tool.join("bin/cargo-fuzz").exists() {
        cmd!(sh, "cargo install cargo-fuzz --locked --debug --root {tool}").run()?;
    }

    let laws = sh.read_file("tests/laws.txt")?;
    let laws: Vec<&str> = laws.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let dictionary = work.join("dictionary.txt");
    sh.write_file(&dictionary, tokens(&laws))?;
    let models =
        sh.read_dir("tests/models")?.into_iter().filter(|path| path.extension() == Some("py".as_ref()));
    let models = models.map(|path| sh.read_file(path)).collect::<Result<Vec<_>, _>>()?;
    let python = work.join("python.txt");
    sh.write_file(&python, PYTHON.split('|').map(|word| format!("\"{word}\"\n")).collect::<String>())?;

    let bytes = |texts: &[&str]| texts.iter().map(|text| text.as_bytes().to_vec()).collect();
    let targets: [(&str, Vec<Vec<u8>>, &Path); 4] = [
        ("law_text", bytes(&[&laws, MODEL_TEXTS].concat()), &dictionary),
        ("table_bytes", bytes(TABLES), &dictionary),
        ("model_source", models.into_iter().map(String::into_bytes).collect(), &python),
        ("saved_state", vec![state_seed()], &dictionary),
    ];
    for (target, seeds, dictionary) in targets {
        let corpus = work.join("corpus").join(target);
        for (i, seed) in seeds.iter().enumerate() {
            sh.write_file(corpus.join(format!("seed-{i}")), seed)?;
        }
        fuzz(project, &tool, target, &corpus, dictionary, seconds).with_context(|| {
            format!("{target} failed; any input that broke it is in fuzz/artifacts/{target}")
        })?;
    }
    Ok(())
}

fn fuzz(
    project: &Project,
    tool: &Path,
    target: &str,
    corpus: &Path,
    dictionary: &Path,
    seconds: u32,
) -> Result<()> {
    let (build, seconds) = (project.target.join("fuzz"), seconds.to_string());
    // Sanitizers need a nightly compiler. Overflow checks and debug assertions are on without them.
    let run = cmd!(
        project.sh,
        "{tool}/bin/cargo-fuzz run --sanitizer none --codegen-units 16 --target-dir {build} {target} {corpus}"
    );
    let options = [format!("-dict={}", dictionary.display()), format!("-max_total_time={seconds}")];
    Ok(run
        .arg("--")
        .args(options)
        .args(["-timeout=30", "-verbosity=0", "-print_funcs=0", "-print_final_stats=1"])
        .run()?)
}

/// A libFuzzer dictionary: the names and numbers of the laws, and some that they lack.
fn tokens(laws: &[&str]) -> String {
    let extra =
        ["inf", "nan", "1e300", "1e-300", "5e-324", "2^63", "method=", "@", "weights", "values", "index"];
    let words = laws.iter().flat_map(|law| law.split(['(', ')', '[', ']', ',', '=', ' ']));
    let words: std::collections::BTreeSet<&str> =
        words.chain(extra).filter(|word| !word.is_empty()).collect();
    words.into_iter().map(|word| format!("{word:?}\n")).collect()
}
