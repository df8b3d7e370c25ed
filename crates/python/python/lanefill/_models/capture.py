"""Putting a function or a value, with all that it names, into the form that a model carries."""

import dataclasses
import re
import sys
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from functools import partial
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from .._law import Law
from .bytecode import global_names
from .carried import Carried, Given, Unit, Value
from .text import excerpt_of

# Their functions go by name. Those of other modules are the user's own, and go by their source.
_LIBRARIES = {*sys.stdlib_module_names, "lanefill", "numba", "numpy", "scipy"}
# Where to look for a function or a class that does not know its public module.
_HOMES = ("math", "builtins", "numpy", "numpy.random", "random", "scipy.special", "numba")

_MOST_DEPTH = 16
# A property may make a new object each time, without end.
_MOST_OBJECT_DEPTH = 4
_MOST_VALUES = 1 << 21
_MOST_FUNCTIONS = 1000


class Mentions(NamedTuple):
    """How some texts use names. A mention in a comment counts too, and does no harm."""

    # The names after a dot. Only these attributes of an object are captured.
    attributes: frozenset[str] = frozenset()
    # The names that are given to `sample`. A model under one of them serves as a law, and not as a function.
    sampled: frozenset[str] = frozenset()

    def with_units(self, units: Iterable[Unit]) -> "Mentions":
        text = unicodedata.normalize("NFKC", "\n".join(unit["text"] for unit in units))
        return Mentions(
            self.attributes.union(re.findall(r"\.([^\W\d]\w*)", text)),
            self.sampled.union(re.findall(r"\.sample\(\s*(?:law\s*=\s*)?(?:\w+\.)*(\w+)", text)),
        )


def capture(value: object, name: str, mentions: Mentions) -> Carried:
    """A value as it is now. `name` and `mentions` tell how a model's source uses it."""
    while True:
        attempt = _Capture(mentions)
        carried = Carried(attempt.whole(value, name), attempt.units)
        # A helper that was met late may use more of an object that was met early.
        more = mentions.with_units(attempt.units) if attempt.used_mentions else mentions
        if more == mentions:
            return carried
        mentions = more


def plain_function(value: object) -> Given | None:
    """The Python function that a call of a value runs, if there is one."""
    if isinstance(value, FunctionType):
        return Given(value, {})
    if isinstance(value, Given):
        inner = plain_function(value.function)
        return inner and Given(inner, value.parameters)
    if isinstance(value, partial) and not value.args:
        return plain_function(Given(value.func, value.keywords))
    if isinstance(value, Law):
        return plain_function(value._plain())
    if type(value).__module__.startswith("numba."):
        return plain_function(getattr(value, "py_func", None))
    return None


class _Capture:
    """One pass over a value and all that it names."""

    def __init__(self, mentions: Mentions) -> None:
        self.units: list[Unit] = []
        self.used_mentions = False
        self._mentions = mentions
        # The function of each unit. Functions wait here for their turn, so a long chain of them needs no deep stack.
        self._functions: list[Given] = []
        # Each unit's index by the identity of what was called, which is kept alive beside it.
        self._indices: dict[int, tuple[int, object]] = {}
        self._containers: list[int] = []
        self._object_depth = 0
        self._count = 0

    def whole(self, value: object, name: str) -> Value:
        captured = self._value(value, name)
        while len(self.units) < len(self._functions):
            self.units.append(self._unit(self._functions[len(self.units)]))
        return captured

    def _unit(self, given: Given) -> Unit:
        function = given.function
        assert isinstance(function, FunctionType)
        code = function.__code__
        excerpt = excerpt_of(function)
        names = [name for name in global_names(code) if name in function.__globals__ and name.isidentifier()]
        outside = {name: function.__globals__[name] for name in names}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            # A variable that is not yet set has an empty cell.
            with suppress(ValueError):
                outside[name] = cell.cell_contents
        positional = reversed(code.co_varnames[: code.co_argcount])
        defaults = dict(zip(positional, reversed(function.__defaults__ or ()), strict=False))
        defaults |= {**(function.__kwdefaults__ or {}), **given.parameters}
        return Unit(
            file=code.co_filename,
            text=excerpt.text,
            lines_before=excerpt.lines_before,
            outside=self._named(outside),
            defaults=self._named(defaults),
        )

    def _named(self, items: Mapping[str, object]) -> dict[str, Value]:
        return {name: self._value(item, name) for name, item in items.items()}

    def _value(self, value: Any, name: str) -> Value:
        self._count += 1
        if self._count > _MOST_VALUES:
            raise ValueError(f"a model may name at most {_MOST_VALUES} values: make {name} a NumPy array")
        if simple := _simple(value):
            return simple
        if isinstance(value, Law):
            self.used_mentions |= callable(value)
            if not callable(value) or name in self._mentions.sampled:
                return _law(value)
        if library_name := _library_name(value):
            return "import", library_name
        if function := plain_function(value):
            return "function", self._index(value, function)
        if id(value) in self._containers or len(self._containers) == _MOST_DEPTH:
            return "other", f"{type(value).__name__} that holds itself, or lies more than {_MOST_DEPTH} deep"
        self._containers.append(id(value))
        captured = self._container(value, name)
        self._containers.pop()
        return captured

    def _index(self, called: object, function: Given) -> int:
        if id(called) not in self._indices:
            if len(self._functions) == _MOST_FUNCTIONS:
                raise ValueError(f"a model may name at most {_MOST_FUNCTIONS} functions")
            self._indices[id(called)] = len(self._functions), called
            self._functions.append(function)
        return self._indices[id(called)][0]

    def _container(self, value: Any, name: str) -> Value:
        if isinstance(value, tuple) and hasattr(value, "_fields"):
            return "named tuple", self._named(dict(zip(value._fields, value, strict=True)))
        if isinstance(value, list | tuple | range):
            return "list" if isinstance(value, list) else "tuple", [self._value(item, name) for item in value]
        if isinstance(value, Mapping):
            if not all(isinstance(key, str) for key in value):
                return "other", "dict whose keys are not strings"
            return "dict", self._named(value)
        attributes = self._attributes(value) if _may_hold_settings(value) else {}
        return ("object", attributes) if attributes else ("other", type(value).__name__)

    def _attributes(self, value: Any) -> dict[str, Value]:
        if self._object_depth == _MOST_OBJECT_DEPTH:
            return {}
        self.used_mentions = True
        names: Collection[str] = self._mentions.attributes
        if dataclasses.is_dataclass(value):
            names = {*names, *(field.name for field in dataclasses.fields(value))}
        found = {}
        for name in sorted(names):
            # The name may be meant for another object, so a property that fails is no fault of the model.
            with suppress(Exception):
                found[name] = getattr(value, name)
        self._object_depth += 1
        attributes = self._named(found)
        self._object_depth -= 1
        return attributes


def _may_hold_settings(value: object) -> bool:
    """Whether an object's attributes may be read as constants. Those of a generator or a table of data may not."""
    is_container = any(hasattr(type(value), method) for method in ("__len__", "__iter__", "__getitem__"))
    home = str(type(value).__module__).partition(".")[0]
    return isinstance(value, ModuleType | type) or not (
        is_container or home in ("builtins", "lanefill", "numpy", "random", "scipy")
    )


def _simple(value: object) -> Value | None:
    """The form of a value that holds no others."""
    if value is None:
        return ("none",)
    if isinstance(value, str):
        return "text", str.__str__(value)
    if isinstance(value, np.ndarray | np.generic):
        return _array(value)
    if isinstance(value, bool):
        return "bool", value
    if isinstance(value, float):
        return "float", float(value)
    if isinstance(value, int):
        is_exact = abs(value) < 2**1023 and float(value) == value
        return ("int", int(value)) if is_exact else ("other", "int that no float64 holds exactly")
    return None


def _array(value: np.ndarray[Any, Any] | np.generic) -> Value:
    if isinstance(value, np.ma.MaskedArray | np.matrix):
        return "other", type(value).__name__
    # Other types round or wrap in ways that a model's `float64` would not.
    kinds = {"b1": "bool", "i4": "int", "i8": "int", "f8": "float"}
    kind = kinds.get(f"{value.dtype.kind}{value.dtype.itemsize}")
    if kind is None:
        return "other", f"NumPy value of {value.dtype} (convert it with astype(float) or astype(int))"
    elements = np.asarray(value, "<f8")
    if kind == "int" and elements.size and np.abs(elements).max() >= 2**53:
        return "other", "NumPy value with integers of 2**53 or more"
    return "array", kind, value.shape, elements.tobytes()


def _law(law: Law) -> Value:
    if isinstance(law._results(), dict | list):
        return "other", "model that returns a tuple or a dict (call it, as in model(rng))"
    return "law", law


def _library_name(value: Any) -> str | None:
    """The full name of a library's module, or of a function or a class in one."""
    if isinstance(value, ModuleType):
        return value.__name__ if _is_library(value.__name__) else None
    name = getattr(value, "__name__", None) if callable(value) else None
    if not isinstance(name, str):
        return None
    for home in (*_HOMES, str(getattr(value, "__module__", None))):
        if _is_library(home) and getattr(sys.modules.get(home), "__dict__", {}).get(name) is value:
            return f"{home}.{name}"
    return None


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
