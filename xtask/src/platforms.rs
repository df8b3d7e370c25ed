//! The known answers and the backends' comparison on other platforms, under emulators.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use xshell::{Cmd, cmd};

use crate::project::Project;
use crate::{inlining, known_answer};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Platform {
    /// Linux on ARM, under qemu-user
    Aarch64,
    /// Windows on x86-64, under Wine
    Windows,
    /// WASI with SIMD, under Node
    Wasi,
    /// WebAssembly with no system, which is only built
    Wasm,
}

/// A platform whose tools are installed.
struct Cross<'a> {
    project: &'a Project,
    target: &'static str,
    flags: &'static str,
    /// Without rustup's target, Debian's compiler builds the standard library from its source.
    builds_std: bool,
}

const DEBIAN_RUST: (&str, &str) = (
    "/usr/bin/cargo --version && [ -d /usr/lib/rustlib/src/rust/library ]",
    "rustc-web cargo-web rust-web-src",
);

impl<'a> Cross<'a> {
    fn new(project: &'a Project, platform: Platform) -> Result<Self> {
        let (target, flags, tools): (_, _, &[_]) = match platform {
            Platform::Aarch64 => (
                "aarch64-unknown-linux-gnu",
                "-Clinker=aarch64-linux-gnu-gcc",
                &[
                    ("aarch64-linux-gnu-gcc --version", "gcc-aarch64-linux-gnu libc6-dev-arm64-cross"),
                    ("qemu-aarch64 --version", "qemu-user"),
                ],
            ),
            Platform::Windows => (
                "x86_64-pc-windows-gnu",
                "",
                &[
                    ("x86_64-w64-mingw32-gcc --version", "gcc-mingw-w64-x86-64"),
                    ("command -v wine", "wine wine64"),
                ],
            ),
            Platform::Wasi => ("wasm32-wasip1", "-Ctarget-feature=+simd128", &[("node --version", "nodejs")]),
            Platform::Wasm => ("wasm32-unknown-unknown", "-Ctarget-feature=+simd128", &[]),
        };
        project.require(tools)?;
        let builds_std = !project.works(&format!("rustup target add {target}"));
        if builds_std {
            project.require(&[
                DEBIAN_RUST,
                ("wasm-ld --version && [ -d /usr/lib/wasm32-wasi ]", "lld wasi-libc"),
            ])?;
        }
        Ok(Self { project, target, flags, builds_std })
    }

    /// Builds some of the workspace, and returns the folder of the results.
    fn build(&self, what: &[&str]) -> Result<PathBuf> {
        let Self { project: Project { sh, .. }, target, .. } = self;
        let (folder, mut flags) = (self.project.target.join("platforms"), self.flags.to_owned());
        let mut cargo = cmd!(sh, "cargo build");
        if self.builds_std {
            cargo = cmd!(sh, "/usr/bin/cargo build -Zbuild-std=std,panic_abort")
                .env("RUSTC", "/usr/bin/rustc")
                .env("RUSTC_BOOTSTRAP", "1");
            flags += &self.runtime(&folder)?;
        }
        cargo
            .args(["--release", "--locked", "--target", target, "--target-dir"])
            .arg(&folder)
            .args(what)
            .env("RUSTFLAGS", flags)
            .run()?;
        Ok(folder.join(target).join("release"))
    }

    /// The flags for the start-up code that rustup's target would have brought.
    fn runtime(&self, folder: &std::path::Path) -> Result<String> {
        let sh = &self.project.sh;
        Ok(match self.target {
            "wasm32-wasip1" => {
                let libc = "/usr/lib/wasm32-wasi";
                format!(
                    " -Clinker=wasm-ld -Clink-self-contained=no -L{libc} -Clink-arg={libc}/crt1-command.o"
                )
            }
            "x86_64-pc-windows-gnu" => {
                // On x86-64 these two objects do nothing, but the linker is still given their names.
                let objects = sh.create_dir(folder.join("startup"))?;
                for name in ["rsbegin.o", "rsend.o"] {
                    cmd!(sh, "x86_64-w64-mingw32-gcc -c -x c /dev/null -o {objects}/{name}").run()?;
                }
                format!(" -L{}", objects.display())
            }
            _ => String::new(),
        })
    }

    fn run(&self, platform: Platform) -> Result<()> {
        const AGREE: [&str; 4] = ["--package", "lanefill-tests", "--bin", "agree"];
        let sh = &self.project.sh;
        match platform {
            Platform::Aarch64 => {
                let program = self.build(&AGREE)?.join("agree");
                inlining::check(self.project, "aarch64-linux-gnu-nm", &program)?;
                Ok(cmd!(sh, "qemu-aarch64 -L /usr/aarch64-linux-gnu {program}").run()?)
            }
            Platform::Windows => {
                let rest =
                    ["--package", "lanefill-cli", "--bin", "lanefill", "--package", "lanefill-capi", "--lib"];
                self.windows(self.build(&[&AGREE[..], &rest].concat())?)
            }
            Platform::Wasi => {
                let program = self.build(&AGREE)?.join("agree.wasm");
                Ok(cmd!(sh, "node --no-warnings --no-liftoff xtask/scripts/wasi.mjs {program}").run()?)
            }
            Platform::Wasm => self.build(&["--package", "lanefill"]).map(drop),
        }
    }

    /// The library, the DLL and the command line.
    fn windows(&self, built: PathBuf) -> Result<()> {
        let (sh, prefix) = (&self.project.sh, self.project.target.join("platforms/wine"));
        let wine = |program: &str| -> Cmd<'_> {
            cmd!(sh, "wine {built}/{program}")
                .env("WINEPREFIX", &prefix)
                .env("WINEDEBUG", "-all")
                .env("WINEDLLOVERRIDES", "mscoree,mshtml=")
        };
        // Rust needs this one function, which Wine before 8.15 lacks.
        cmd!(sh, "x86_64-w64-mingw32-gcc -shared xtask/scripts/process_prng.c -ladvapi32 -o {built}/bcryptprimitives.dll").run()?;
        wine("agree.exe").run()?;
        cmd!(sh, "x86_64-w64-mingw32-gcc -O2 -std=c99 -Icrates/capi/include crates/capi/tests/known_answers.c {built}/lanefill_capi.dll -o {built}/from-c.exe").run()?;
        wine("from-c.exe").arg("tests/known-answers.txt").run()?;
        let (seed, draws) = (known_answer::SEED.to_string(), known_answer::DRAWS.to_string());
        let raw = wine("lanefill.exe")
            .args(["sample", "normal", "--format", "raw", "--seed", &seed, "-n", &draws])
            .output()?
            .stdout;
        let printed: String =
            raw.as_chunks().0.iter().map(|&bytes| format!("{:?} ", f64::from_le_bytes(bytes))).collect();
        known_answer::check(self.project, "normal", &printed).context("binary output on a pipe")
    }
}

/// Runs those chosen, or all. One whose tools cannot be had is skipped.
pub fn run(project: &Project, chosen: &[Platform]) -> Result<()> {
    let (mut report, mut failed) = (String::new(), false);
    for &platform in if chosen.is_empty() { Platform::value_variants() } else { chosen } {
        let outcome = Cross::new(project, platform).map(|cross| cross.run(platform));
        failed |= matches!(outcome, Ok(Err(_)));
        report += &match outcome {
            Ok(Ok(())) => format!("{platform:?}: passed\n"),
            Ok(Err(cause)) => format!("{platform:?}: FAILED: {cause:#}\n"),
            Err(cause) => format!("{platform:?}: skipped: {cause:#}\n"),
        };
    }
    eprint!("{report}");
    ensure!(!failed, "a platform failed");
    Ok(())
}
