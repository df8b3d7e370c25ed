//! The C library's tests, all through a real installation.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::cmd;

use super::header::header;
use super::mpi;
use super::trial::Trial;
use crate::project::Project;

const TOOLS: [(&str, &str); 6] = [
    ("c++ --version", "g++"),
    ("cmake --version", "cmake"),
    ("gfortran --version", "gfortran"),
    ("make --version", "make"),
    ("mpicc.mpich -show", "mpich libmpich-dev"),
    ("pkg-config --version", "pkg-config"),
];
const C99: &[&str] = &["cc", "-std=c99"];
const CXX11: &[&str] = &["c++", "-std=c++11", "-x", "c++"];
const PER_ELEMENT_TEST: &str = "tests/per_element.c";
const ROWS_TEST: &str = "tests/rows.c";
const MODELS_TEST: &str = "tests/models.c";
const FORTRAN_TEST: &str = "tests/module.f90";

/// Tests the library that was last built.
pub fn test(project: &Project) -> Result<()> {
    project.require(&TOOLS)?;
    header(project, true)?;
    let trial = Trial::new(project)?;
    licences(project, &trial)?;
    through_pkg_config(&project.root, &trial)?;
    in_c_and_cxx(&trial, PER_ELEMENT_TEST)?;
    in_c_and_cxx(&trial, ROWS_TEST)?;
    in_c_and_cxx(&trial, MODELS_TEST)?;
    through_cmake(&trial)?;
    let by_pkg_config = trial.sh.current_dir().join("build/by-pkg-config");
    cmd!(trial.sh, "{by_pkg_config}").run()?;
    fortran(&project.root, &trial)?;
    first_block(project, &trial, "docs/fortran.md", ("fortran", "block.f90"), &fortran_compiler(&trial))?;
    mpi::test(project, &trial)?;
    ["docs/c.md", "README.md"]
        .into_iter()
        .try_for_each(|page| first_block(project, &trial, page, ("c", "block.c"), C99))
}

/// Runs the tests and the known answers of the checkout at `release` against today's installation.
pub fn test_release(project: &Project, release: &Path) -> Result<()> {
    project.require(&TOOLS)?;
    super::build(project)?;
    let mut trial = Trial::new(project)?;
    trial.sources = release.join("crates/capi");
    through_pkg_config(release, &trial)?;
    through_cmake(&trial)?;
    // The first release has none of these.
    for test in [PER_ELEMENT_TEST, ROWS_TEST, MODELS_TEST] {
        if trial.sources.join(test).exists() {
            in_c_and_cxx(&trial, test)?;
        }
    }
    if trial.sources.join(FORTRAN_TEST).exists() {
        fortran(release, &trial)?;
    }
    Ok(())
}

/// The installation holds lanefill's licences, and the notices of all that the library links.
fn licences(project: &Project, trial: &Trial) -> Result<()> {
    let (sh, folder) = (&project.sh, trial.prefix.join("share/licenses/lanefill"));
    let own = ["LICENSE-APACHE", "LICENSE-MIT", "LICENSE-SOBOL"];
    for file in own.into_iter().chain(["notices/c-library.txt", "notices/rust-standard-library.txt"]) {
        ensure!(sh.read_file(folder.join(file))? == sh.read_file(file)?, "the installed {file} differs");
    }
    Ok(())
}

/// `root` is the checkout whose known answers to use.
fn through_pkg_config(root: &Path, trial: &Trial) -> Result<()> {
    let (sh, interface) = (&trial.sh, trial.sources.join("tests/interface.c"));
    for (compiler, package, name) in [
        (C99, "lanefill", "c-shared"),
        (C99, "lanefill-static", "c-static"),
        (CXX11, "lanefill", "cxx-shared"),
    ] {
        let program = trial.build(compiler, &interface, package, name)?;
        cmd!(sh, "{program}").run()?;
    }
    let program =
        trial.build(C99, &trial.sources.join("tests/known_answers.c"), "lanefill", "known-answers")?;
    let answers = root.join("tests/known-answers.txt");
    cmd!(sh, "{program} {answers}").run()?;

    let refusal =
        cmd!(sh, "{program} {answers}").env("LANEFILL_BACKEND", "abacus").ignore_status().read_stderr()?;
    ensure!(
        refusal.contains("last error: LANEFILL_BACKEND"),
        "an unknown backend was not an error: {refusal}"
    );
    Ok(())
}

fn in_c_and_cxx(trial: &Trial, test: &str) -> Result<()> {
    let sh = &trial.sh;
    let source = trial.sources.join(test);
    for (compiler, name) in [(C99, "test-c"), (CXX11, "test-cxx")] {
        let program = trial.build(compiler, &source, "lanefill", name)?;
        cmd!(sh, "{program}").run()?;
    }
    Ok(())
}

/// `root` is the checkout whose known answers to use.
fn fortran(root: &Path, trial: &Trial) -> Result<()> {
    let (source, answers) = (trial.sources.join(FORTRAN_TEST), root.join("tests/known-answers.txt"));
    let program = trial.build(&fortran_compiler(trial), &source, "lanefill", "fortran")?;
    Ok(cmd!(trial.sh, "{program} {answers}").run()?)
}

/// The command that compiles a program together with the installed module.
fn fortran_compiler(trial: &Trial) -> [&str; 3] {
    ["gfortran", "-std=f2018", &trial.fortran_module]
}

fn through_cmake(trial: &Trial) -> Result<()> {
    let (sh, prefix, sources) = (&trial.sh, &trial.prefix, &trial.sources);
    cmd!(sh, "cmake -S {sources}/tests/cmake -B build -DCMAKE_PREFIX_PATH={prefix}").ignore_stdout().run()?;
    cmd!(sh, "cmake --build build").ignore_stdout().run()?;
    let build = sh.current_dir().join("build");
    cmd!(sh, "{build}/shared").run()?;
    Ok(cmd!(sh, "{build}/static").run()?)
}

/// Compiles and runs a page's first block in a language.
fn first_block(
    project: &Project,
    trial: &Trial,
    page: &str,
    (language, file): (&str, &str),
    compiler: &[&str],
) -> Result<()> {
    let (sh, text) = (&trial.sh, project.sh.read_file(page)?);
    let block = text.split_once(&format!("```{language}\n")).and_then(|(_, rest)| rest.split_once("```"));
    sh.write_file(file, block.with_context(|| format!("{page} has no block of {language}"))?.0)?;
    let program = trial.build(compiler, file.as_ref(), "lanefill", "block")?;
    let printed = cmd!(sh, "{program}").read().with_context(|| format!("the program in {page} failed"))?;
    ensure!(!printed.is_empty(), "the program in {page} printed nothing");
    eprintln!("The program in {page} prints {printed}");
    Ok(())
}
