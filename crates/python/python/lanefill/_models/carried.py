"""The form in which a model carries its source and the values that it names. The native module reads it too.

A *value* is a tag and what that needs:

| Tag | Then |
|---|---|
| `none` | |
| `bool`, `int`, `float`, `text` | The value itself |
| `array` | The tag of its elements, its shape, and its elements as little-endian `float64`. With no axes, a scalar |
| `list`, `tuple` | A list of values |
| `dict`, `named tuple`, `object` | Values by their names |
| `import` | The full name of a module, or of something in one |
| `function` | The index of its unit |
| `law` | A `Law` |
| `other` | What it is. A model that uses it is refused |

Pickles hold this form as JSON, so a change of it needs a new `FORMAT`.
"""

import base64
import inspect
import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

from .._law import Law

FORMAT = 1

Value = Sequence[Any]


class Unit(TypedDict):
    """The text of one function, or of a whole file."""

    file: str
    text: str
    lines_before: int
    # The globals and the closure's variables that the text reads.
    outside: dict[str, Value]
    defaults: dict[str, Value]


class Carried(NamedTuple):
    """A value, and the units of the functions in it."""

    value: Value
    units: list[Unit]


class Given:
    """A function with other defaults for some parameters."""

    def __init__(self, function: Callable[..., Any], parameters: Mapping[str, Any]) -> None:
        if isinstance(function, Given):
            parameters = {**function.parameters, **parameters}
            function = function.function
        self.function: Callable[..., Any] = function
        self.parameters: Mapping[str, Any] = parameters

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        if not self.parameters:
            return self.function(*arguments, **keywords)
        bound = inspect.signature(self.function).bind_partial(*arguments, **keywords)
        for name, value in self.parameters.items():
            bound.arguments.setdefault(name, value)
        bound.apply_defaults()
        return self.function(*bound.args, **bound.kwargs)


def to_json(data: object) -> str:
    """Carried data as a text that depends on nothing else, so that it can also name them."""
    return json.dumps(data, default=_encoded, separators=(",", ":"))


def _encoded(item: object) -> object:
    if isinstance(item, bytes):
        return base64.b64encode(item).decode()
    assert isinstance(item, Law)
    return item._carried()


def from_json(data: Any, law_of: Callable[[Any], Law]) -> Carried:
    """A value and its units, from their parsed JSON. `law_of` undoes `Law._carried`."""

    def named(items: dict[str, Any]) -> dict[str, Value]:
        return {name: decoded(item) for name, item in items.items()}

    def decoded(value: list[Any]) -> Value:
        match value:
            case ["array", kind, shape, elements]:
                return "array", kind, shape, base64.b64decode(elements)
            case ["list" | "tuple" as tag, items]:
                return tag, list(map(decoded, items))
            case ["dict" | "named tuple" | "object" as tag, items]:
                return tag, named(items)
            case ["law", law]:
                return "law", law_of(law)
        return value

    value, units = data
    for unit in units:
        unit.update(outside=named(unit["outside"]), defaults=named(unit["defaults"]))
    return Carried(decoded(value), units)
