//! Which backend runs.

use std::fmt;
use std::io::Write;
use std::str::FromStr;

use lanefill_core_scalar::base::kept::Kept;
use lanefill_core_scalar::{Error, ErrorKind};

const VARIABLE: &str = "LANEFILL_BACKEND";

/// An implementation of the engine. All give the same bits; they differ only in speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The reference: each method as its textbook loop.
    Scalar,
    /// The vectors that the build's target always has: SSE2, NEON or WebAssembly's.
    Portable,
    /// x86-64 with AVX2 and FMA.
    Avx2,
    /// x86-64 with AVX-512 F, DQ, BW and VL.
    Avx512,
}

impl Backend {
    /// Every backend, slowest first, whether or not this processor can run it.
    pub const ALL: &[Self] = &[Self::Scalar, Self::Portable, Self::Avx2, Self::Avx512];

    /// The name that [`FromStr`] and `LANEFILL_BACKEND` take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// Whether this processor can run it.
    pub fn is_available(self) -> bool {
        Cpu::detect(self).is_some()
    }

    /// The fastest backend that this processor can run.
    pub fn best() -> Self {
        Cpu::best().backend()
    }

    /// The backend of new generators: the one that `LANEFILL_BACKEND` names, or else [`Self::best`].
    /// The variable is read once.
    ///
    /// # Errors
    /// If it names no backend, or one that this processor lacks. Constructors of generators cannot
    /// fail, so they then print this error once and take the best backend, which gives the same values.
    pub fn from_env() -> Result<Self, Error> {
        Cpu::from_env().clone().map(Cpu::backend)
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    /// Takes a name in any letter case, with or without `-` or `_`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let plain = text.trim().replace(['-', '_'], "");
        Self::ALL.iter().copied().find(|backend| plain.eq_ignore_ascii_case(backend.name())).ok_or_else(
            || {
                let names: Vec<&str> = Self::ALL.iter().map(|backend| backend.name()).collect();
                Error::new(
                    ErrorKind::Backend,
                    format!("unknown backend {text:?}; choose from {}", names.join(", ")),
                )
            },
        )
    }
}

/// A backend that this processor is known to run.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Cpu {
    Scalar,
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(super::avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(super::avx512::Avx512),
}

impl Cpu {
    fn detect(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Scalar => Some(Self::Scalar),
            Backend::Portable => Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => super::avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => super::avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(not(target_arch = "x86_64"))]
            Backend::Avx2 | Backend::Avx512 => None,
        }
    }

    fn best() -> Self {
        Backend::ALL.iter().rev().find_map(|&backend| Self::detect(backend)).unwrap_or(Self::Scalar)
    }

    /// That of a backend, if this processor has it.
    pub fn new(backend: Backend) -> Result<Self, Error> {
        Self::detect(backend).ok_or_else(|| {
            let message =
                format!("this processor cannot run the {backend} backend; its best is {}", Backend::best());
            Error::new(ErrorKind::Backend, message)
        })
    }

    fn from_env() -> &'static Result<Self, Error> {
        static CHOICE: Kept<Result<Cpu, Error>> = Kept::new();
        CHOICE.get_or_make(|| match std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
            None => Ok(Self::best()),
            Some(name) => (name.to_string_lossy().parse().and_then(Self::new))
                .map_err(|error| Error::new(ErrorKind::Backend, format!("{VARIABLE}: {error}"))),
        })
    }

    /// That of new generators.
    pub fn chosen() -> Self {
        static CHOSEN: Kept<Cpu> = Kept::new();
        *CHOSEN.get_or_make(|| {
            Self::from_env().clone().unwrap_or_else(|error| {
                // With standard error closed there is nobody to tell.
                let _ = writeln!(std::io::stderr(), "lanefill: {error}; using {}", Backend::best());
                Self::best()
            })
        })
    }

    /// Its public name.
    pub fn backend(self) -> Backend {
        match self {
            Self::Scalar => Backend::Scalar,
            Self::Portable => Backend::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Backend::Avx512,
        }
    }

    /// Runs a closure compiled for this instruction set, so that its loops vectorise and its
    /// `mul_add`s are single instructions. It must be `#[inline(always)]`.
    #[inline(always)]
    pub fn accelerate<R>(self, job: impl FnOnce() -> R) -> R {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => token.run(job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => token.run(job),
            _ => job(),
        }
    }
}
