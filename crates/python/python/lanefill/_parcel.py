"""Carrying a value with a costly set-up, such as a law, to the processes that run Dask's tasks."""

import pickle
import threading
from functools import lru_cache
from typing import Any

# Dask requires it. Unlike `pickle`, it carries a subclass that was defined in a script or a notebook.
import cloudpickle  # type: ignore[import-untyped]

# The scheduler "processes" sends a new copy of a parcel with every task, so each process keeps its latest values.
_unpickled = lru_cache(16)(pickle.loads)


class Parcel:
    """A value that never changes. It travels as its pickle, and only a process that opens it sets it up."""

    def __init__(self, value: object) -> None:
        self.__setstate__(cloudpickle.dumps(value))
        self._value: Any = value

    def __getstate__(self) -> bytes:
        return self.pickled

    def __setstate__(self, pickled: bytes) -> None:
        self.pickled = pickled
        self._value = None
        self._opening = threading.Lock()

    def open(self) -> Any:
        """The value. If one thread is setting it up, the others wait for that."""
        if self._value is None:
            with self._opening:
                self._value = _unpickled(self.pickled)
        return self._value
