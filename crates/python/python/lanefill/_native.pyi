from collections.abc import Callable, Sequence
from typing import Any, Literal, Self, TypeAlias, final

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray
from typing_extensions import disjoint_base

from ._arguments import Size
from ._results import Results

# A law's method returns a number or an array, by its parameters, `size` and `out`, so its type is `Any`.

_Size: TypeAlias = Size | None
_Type: TypeAlias = DTypeLike | None
_Out: TypeAlias = NDArray[Any] | None
_Cores: TypeAlias = int | None

__all__ = [
    "VERSION",
    "GeneratorBase",
    "LawBase",
    "ModelBase",
    "PerformanceWarning",
    "PointsBase",
    "has_masked",
    "lend_methods",
]

VERSION: str

class PerformanceWarning(UserWarning): ...

def has_masked(object: object, depth: int) -> bool: ...
def lend_methods(borrower: type, core: GeneratorBase, names: Sequence[str]) -> None: ...

@final
class PointsBase:
    def __new__(cls, kind: str, dim: int, count: int, seed: int, stream: int) -> Self: ...
    def require(self, start: int, count: int) -> None: ...
    def rows(
        self,
        laws: LawBase | Sequence[LawBase],
        start: int,
        count: int,
        dtype: DTypeLike | None,
        out: NDArray[Any] | None,
        threads: _Cores,
    ) -> NDArray[Any]: ...

@disjoint_base
class LawBase:
    def __new__(cls, other: LawBase) -> Self: ...
    @staticmethod
    def _is_single(text: str) -> bool: ...
    @staticmethod
    def _named(name: str, parameters: list[tuple[str, Any]], method: str | None) -> LawBase: ...
    @staticmethod
    def _parse(text: str) -> LawBase: ...
    @staticmethod
    def _discrete(weights: ArrayLike, direct: bool, serves_many: bool) -> LawBase: ...
    @staticmethod
    def _invert(
        density: Callable[[NDArray[np.float64]], ArrayLike],
        low: float,
        high: float,
        u_error: float,
        peaks: Sequence[float],
        log: bool,
    ) -> LawBase: ...
    @staticmethod
    def _restore(table: bytes) -> LawBase: ...
    def _table(self) -> bytes | None: ...
    def _text(self) -> str: ...
    def _results(self) -> Results | None: ...
    @property
    def columns(self) -> list[str]: ...
    @property
    def dim(self) -> int: ...
    def quantile(self, p: ArrayLike, upper: bool = False) -> Any: ...
    def cdf(self, x: ArrayLike, upper: bool = False) -> Any: ...
    def mass(self, low: float, high: float) -> float: ...
    @property
    def support(self) -> tuple[float, float]: ...
    @property
    def u_error(self) -> float: ...
    @property
    def shape(self) -> tuple[int, ...]: ...
    @property
    def dtype(self) -> np.dtype[Any]: ...

@final
class ModelBase:
    def __new__(cls, units: Sequence[tuple[Any, int]], function: str | None, max_steps: int) -> Self: ...
    @property
    def name(self) -> str: ...
    def check_names(self, names: Sequence[str]) -> None: ...
    def given(self, name: str, value: Sequence[Any], first_unit: int) -> ModelBase: ...
    def law(self) -> LawBase: ...
    def record(
        self, rng: GeneratorBase, index: int
    ) -> tuple[list[tuple[str, list[int], str]], NDArray[np.uint32], NDArray[np.float64], str | None]: ...

@disjoint_base
class GeneratorBase:
    def __new__(cls, seed: int, stream: int) -> Self: ...
    @staticmethod
    def restored(state: bytes, gaps: NDArray[np.uint64] | None = None) -> GeneratorBase: ...
    def with_edition(self, edition: int) -> GeneratorBase: ...
    @property
    def edition(self) -> int: ...
    def replace(self, state: bytes, expected: bytes | None = None) -> bool: ...
    def jump(self, rows: int, words: int) -> None: ...
    def connect(self, capsule: Any, lock: Any) -> None: ...
    @property
    def seed(self) -> int: ...
    @property
    def stream(self) -> int: ...
    @property
    def backend(self) -> str: ...
    def save(self) -> bytes: ...
    def child(self) -> GeneratorBase: ...
    def _shuffle_plain(self, x: Any, each_line: bool) -> bool: ...
    def _shuffle_columns(self, x: Any, axis: int) -> bool: ...
    def _choose_few(self, weights: NDArray[np.float64], size: Size) -> NDArray[np.int64]: ...
    def _skip(self, law: LawBase, count: int, single: bool) -> None: ...
    def _choose(self, n: int, k: int, size: Size | None) -> NDArray[np.int64]: ...
    def _choose_weighted(self, weights: NDArray[np.float64], k: int) -> NDArray[np.int64]: ...
    def _sample_named(
        self,
        name: str,
        parameters: dict[str, ArrayLike],
        size: _Size,
        dtype: _Type,
        out: _Out,
        threads: _Cores,
    ) -> Any: ...
    def _sample(self, law: LawBase, size: Size | None, dtype: _Type, out: _Out, threads: _Cores) -> Any: ...
    def random(
        self, size: _Size = None, dtype: _Type = None, out: _Out = None, *, threads: _Cores = 1
    ) -> Any: ...
    def standard_normal(
        self,
        size: _Size = None,
        dtype: _Type = None,
        out: _Out = None,
        *,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def standard_exponential(
        self,
        size: _Size = None,
        dtype: _Type = None,
        method: str | None = None,
        out: _Out = None,
        *,
        threads: _Cores = 1,
    ) -> Any: ...
    def standard_gamma(
        self,
        shape: ArrayLike,
        size: _Size = None,
        dtype: _Type = None,
        out: _Out = None,
        *,
        threads: _Cores = 1,
    ) -> Any: ...
    def uniform(
        self,
        low: ArrayLike = 0.0,
        high: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def normal(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def truncated_normal(
        self,
        loc: ArrayLike,
        scale: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def lognormal(
        self,
        mean: ArrayLike = 0.0,
        sigma: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def exponential(
        self,
        scale: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def gamma(
        self,
        shape: ArrayLike,
        scale: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def chisquare(
        self, df: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def noncentral_chisquare(
        self,
        df: ArrayLike,
        nonc: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def beta(
        self,
        a: ArrayLike,
        b: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def standard_t(
        self, df: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def f(
        self,
        dfnum: ArrayLike,
        dfden: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def standard_cauchy(
        self, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def laplace(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def logistic(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def gumbel(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def rayleigh(
        self,
        scale: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def weibull(
        self, a: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def pareto(
        self, a: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def triangular(
        self,
        left: ArrayLike,
        mode: ArrayLike,
        right: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def wald(
        self,
        mean: ArrayLike,
        scale: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def integers(
        self,
        low: ArrayLike,
        high: ArrayLike | None = None,
        size: _Size = None,
        dtype: _Type = None,
        endpoint: bool = False,
        *,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def bernoulli(
        self, p: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def binomial(
        self,
        n: ArrayLike,
        p: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def poisson(
        self,
        lam: ArrayLike = 1.0,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def geometric(
        self, p: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def negative_binomial(
        self,
        n: ArrayLike,
        p: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def hypergeometric(
        self,
        ngood: ArrayLike,
        nbad: ArrayLike,
        nsample: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
        method: str | None = None,
    ) -> Any: ...
    def categorical(
        self,
        p: ArrayLike,
        size: _Size = None,
        *,
        log: bool = False,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def resample(
        self, weights: ArrayLike, n: int | None = None, method: str = "systematic", *, log: bool = False
    ) -> NDArray[np.int64]: ...
    def dirichlet(
        self,
        alpha: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def multinomial(
        self,
        n: ArrayLike,
        pvals: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def multivariate_normal(
        self,
        mean: ArrayLike,
        cov: ArrayLike,
        size: _Size = None,
        check_valid: Literal["warn", "raise", "ignore"] = "raise",
        tol: float | None = None,
        *,
        method: Literal["svd", "eigh", "cholesky"] = "svd",
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def noncentral_f(
        self,
        dfnum: ArrayLike,
        dfden: ArrayLike,
        nonc: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def power(
        self, a: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def vonmises(
        self,
        mu: ArrayLike,
        kappa: ArrayLike,
        size: _Size = None,
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
    def logseries(
        self, p: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def zipf(
        self, a: ArrayLike, size: _Size = None, *, dtype: _Type = None, out: _Out = None, threads: _Cores = 1
    ) -> Any: ...
    def multivariate_hypergeometric(
        self,
        colors: ArrayLike,
        nsample: ArrayLike,
        size: _Size = None,
        method: Literal["marginals", "count"] = "marginals",
        *,
        dtype: _Type = None,
        out: _Out = None,
        threads: _Cores = 1,
    ) -> Any: ...
