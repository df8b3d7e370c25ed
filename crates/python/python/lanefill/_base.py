"""NumPy's `Generator`, with the native core's methods in place of its own."""

import numpy as np

from ._native import GeneratorBase, lend_methods


class Base(np.random.Generator):
    __slots__ = ("__weakref__", "_core")
    _core: GeneratorBase

    @property
    def seed(self) -> int:
        """The seed, also if it came from the operating system."""
        return self._core.seed

    @property
    def stream(self) -> int:
        """The stream's number."""
        return self._core.stream

    @property
    def edition(self) -> int:
        """The edition, which decides the default methods."""
        return self._core.edition

    @property
    def backend(self) -> str:
        """The name of the instruction set in use. It changes speed, and no value."""
        return self._core.backend


_KEPT = {"child", "connect", "jump", "replace", "restored", "save", "with_edition", *vars(Base)}
lend_methods(
    Base, GeneratorBase(0, 0), sorted(name for name in vars(GeneratorBase).keys() - _KEPT if name[:2] != "__")
)
