"""The class of models, and the function that makes one."""

import inspect
import json
import os
import tokenize
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Self, SupportsIndex, overload

from .._arguments import natural
from .._generator import Generator
from .._law import Law
from .._native import LawBase, ModelBase
from .._pickles import check_fields
from .capture import Mentions, capture, plain_function
from .carried import FORMAT, Carried, Given, Unit, from_json, to_json
from .rebuild import function_of_file, rebuild
from .replay import Record, replay

Source = Callable[..., Any] | str | os.PathLike[str]

_MAX_STEPS = 100_000_000


@dataclass(frozen=True)
class _Definition:
    """All that decides a model's values."""

    # A function and what it names, or a whole file as the one unit beside `none`.
    source: Carried
    # The function's name. A file with just one model needs none.
    function: str | None
    max_steps: int
    given: Mapping[str, Carried] = field(default_factory=dict)

    def parsed(self) -> ModelBase:
        """The native model of the source, with the functions among the parameters, but with no parameter set."""
        units: list[tuple[Unit, int]] = []
        for carried in (self.source, *self.given.values()):
            first_unit = len(units)
            units += [(unit, first_unit) for unit in carried.units]
        return ModelBase(units, self.function, self.max_steps)

    def applied_to(self, parsed: ModelBase) -> ModelBase:
        """What `parsed` returned, with the parameters set."""
        first_unit = len(self.source.units)
        for name, carried in self.given.items():
            parsed = parsed.given(name, carried.value, first_unit)
            first_unit += len(carried.units)
        return parsed


@dataclass(frozen=True)
class _Originals:
    """The user's own objects, which a pickle leaves behind."""

    function: Callable[..., Any] | None = None
    given: Mapping[str, Any] = field(default_factory=dict)


class Model(Law):
    """A law whose draw is one path of a plain Python function. `lanefill.model` makes one. It never changes."""

    # Pickles name the class by its public path.
    __module__ = "lanefill"

    _definition: _Definition
    _originals: _Originals
    _mentions: Mentions
    _parsed: ModelBase
    _native: ModelBase

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        raise TypeError("make a model with lanefill.model(function)")

    @classmethod
    def _of(cls, definition: _Definition, originals: _Originals, like: "Model | None" = None) -> Self:
        """The model of a definition. `like` is one with the same units and limit, whose parsed source will do."""
        parsed = like._parsed if like else definition.parsed()
        native = definition.applied_to(parsed)
        self = LawBase.__new__(cls, native.law())
        self._definition = definition
        self._originals = originals
        self._mentions = like._mentions if like else Mentions().with_units(definition.source.units)
        self._parsed = parsed
        self._native = native
        vars(self)["__name__"] = native.name
        if original := plain_function(originals.function):
            vars(self).update(__doc__=original.function.__doc__, __wrapped__=original.function)
        return self

    def given(self, /, **parameters: Any) -> Self:
        """The model with these parameters set, to their values as they are now. Others stay as they were."""
        self._parsed.check_names(list(parameters))
        before = self._definition.given
        captured = {name: capture(value, name, self._mentions) for name, value in parameters.items()}
        definition = replace(self._definition, given=dict(sorted({**before, **captured}.items())))
        originals = replace(self._originals, given={**self._originals.given, **parameters})
        has_functions = any(own.units for own in (*before.values(), *captured.values()))
        return self._of(definition, originals, None if has_functions else self)

    @property
    def function(self) -> Callable[..., Any]:
        """The plain function, without what `given` has set. For a model from a text or a pickle, it is made now."""
        return self._originals.function or self._rebuilt_function

    @cached_property
    def _rebuilt_function(self) -> Callable[..., Any]:
        source = self._definition.source
        if source.value[0] == "none":
            return function_of_file(source.units[0], self._native.name)
        function: Callable[..., Any] = rebuild(source)
        return function

    def _plain(self) -> Given:
        originals = self._originals.given
        others = {name: rebuild(own) for name, own in self._definition.given.items() if name not in originals}
        return Given(self.function, {**others, **originals})

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        """Calls the plain function, with what `given` has set as its defaults. The first argument is any generator."""
        return self._plain()(*arguments, **keywords)

    def replay(self, rng: Generator, index: SupportsIndex) -> Any:
        """Calls the plain function with the draws of path number `index` of `rng.sample(model, n)`.

        `rng` does not move. If the path fails, the function raises at that line, so a debugger can stop there.
        """
        if not isinstance(rng, Generator):
            raise TypeError(f"rng must be a lanefill.Generator, not {type(rng).__name__}")
        record = Record(*self._native.record(rng._core, natural("index", index)))
        function: Callable[..., Any] | None = plain_function(self._originals.function)
        if function is None or not _is_unchanged(function, "", Mentions(), self._definition.source):
            function = self._rebuilt_function
        given = {}
        for name, carried in self._definition.given.items():
            value = self._originals.given.get(name)
            given[name] = value if _is_unchanged(value, name, self._mentions, carried) else rebuild(carried)
        return replay(Given(function, given), record)

    def _carried(self) -> dict[str, Any]:
        return {"format": FORMAT, **vars(self._definition)}

    @staticmethod
    def _from_carried(data: str | dict[str, Any]) -> Law:
        if isinstance(data, str):
            return Law._from_text(data)
        if data["format"] > FORMAT:
            raise ValueError(f"this pickle needs a later release of lanefill: it has format {data['format']}")
        check_fields(data, ["format", "source", "function", "max_steps", "given"])
        source = from_json(data["source"], Model._from_carried)
        given = {name: from_json(own, Model._from_carried) for name, own in data["given"].items()}
        return Model._of(_Definition(source, data["function"], data["max_steps"], given), _Originals())

    # Pickles call this by name.
    @staticmethod
    def _from_json(text: str) -> Law:
        return Model._from_carried(json.loads(text))

    def __reduce__(self) -> tuple[Any, ...]:
        return Model._from_json, (to_json(self._carried()),)

    def __repr__(self) -> str:
        given = ", ".join(f"{name}={_brief(own)}" for name, own in self._definition.given.items())
        return f"<lanefill.Model {self._native.name}({given})>"

    __str__ = __repr__


Model._from_json.__module__ = "lanefill"


def _is_unchanged(value: object, name: str, mentions: Mentions, carried: Carried) -> bool:
    """Whether a value, and all that it names, are as they were captured."""
    with suppress(ValueError):
        return capture(value, name, mentions) == carried
    return False


def _brief(carried: Carried) -> str:
    tag, *rest = carried.value
    if tag in ("bool", "int", "float", "text"):
        return repr(rest[0])
    return "None" if tag == "none" else f"<{tag}>"


@overload
def model(source: Source, /, *, function: str | None = None, max_steps: float | None = None) -> Model: ...
@overload
def model(*, function: str | None = None, max_steps: float | None = None) -> Callable[[Source], Model]: ...
def model(
    source: Source | None = None, /, *, function: str | None = None, max_steps: float | None = None
) -> Model | Callable[[Source], Model]:
    """The model of a function whose first parameter is a generator. It also serves as a decorator.

    The function is one path of a simulation, and `rng.sample(model, n)` runs `n` of them in vectors. All that the
    function names from outside is taken as it is now. What a model cannot do is a `ValueError` that quotes the line.

    `source` may also be the text of a Python file, or its `Path`. `function` then names the model's function, if
    several take `rng` first. A path fails after `max_steps` turns of its loops, by default 100,000,000.
    """
    if source is None:
        return partial(model, function=function, max_steps=max_steps)
    limit = _MAX_STEPS if max_steps is None else _whole_steps(max_steps)
    if isinstance(source, str | os.PathLike):
        return Model._of(
            _Definition(Carried(("none",), [_unit_of_file(source)]), function, limit), _Originals()
        )
    if function is not None:
        raise TypeError("function= picks a function from a text; with a function itself, leave it out")
    if isinstance(source, Model):
        definition = source._definition if max_steps is None else replace(source._definition, max_steps=limit)
        return Model._of(definition, source._originals)
    plain = plain_function(source)
    if plain is None:
        is_method = inspect.ismethod(source)
        advice = ": write a function that takes the object as a parameter" if is_method else ""
        raise TypeError(f"expected a Python function or its text, got {type(source).__name__}{advice}")
    definition = _Definition(capture(plain, "", Mentions()), plain.function.__code__.co_name, limit)
    return Model._of(definition, _Originals(source))


def _whole_steps(max_steps: Any) -> int:
    is_whole = isinstance(max_steps, float) and max_steps.is_integer()
    return natural("max_steps", int(max_steps) if is_whole else max_steps)


def _unit_of_file(source: str | os.PathLike[str]) -> Unit:
    if isinstance(source, str):
        if "\n" not in source and source.endswith(".py") and "(" not in source:
            raise ValueError(f"a string is a model's text: for a file, give pathlib.Path({source!r})")
        return Unit(
            file="<text>", text=source.removeprefix("\ufeff"), lines_before=0, outside={}, defaults={}
        )
    try:
        with tokenize.open(os.fspath(source)) as file:
            return Unit(file=os.fspath(source), text=file.read(), lines_before=0, outside={}, defaults={})
    except SyntaxError as error:
        raise ValueError(f"{os.fspath(source)} is not a text in UTF-8: {error}") from None
