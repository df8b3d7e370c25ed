"""Reading and comparing compiled functions."""

import dis
from collections.abc import Collection, Iterator
from types import CodeType
from typing import Any

_OPERATORS = {"BINARY_OP", "COMPARE_OP"}
_WITH_NAME = {*dis.hasname, *dis.haslocal, *dis.hasfree}


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """The instructions of a function, and of the functions and comprehensions inside it."""
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def global_names(code: CodeType) -> list[str]:
    """The global and built-in names that some code reads, in alphabetical order."""
    loads = (own for own in _instructions(code) if own.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    return sorted({load.argval for load in loads})


def meaning(code: CodeType) -> tuple[Any, ...]:
    """All that decides what a function does, without its place in a file."""
    signature = (code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount)
    names = (code.co_names, code.co_varnames, code.co_freevars)
    return signature, names, code.co_code, tuple(map(_constant_meaning, code.co_consts))


def _constant_meaning(constant: object) -> object:
    if isinstance(constant, CodeType):
        return meaning(constant)
    # The text tells 1 from 1.0, and 0.0 from -0.0. That of a set has no fixed order.
    return constant if isinstance(constant, frozenset) else repr(constant)


def is_rewritten(code: CodeType) -> bool:
    """Whether pytest has replaced the `assert` statements of a function with code of its own."""
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return "@pytest_ar" in code.co_names or any(map(is_rewritten, inner))


def operands(code: CodeType, skipped_lines: Collection[int]) -> set[tuple[int, str]]:
    """The names, numbers and operators of a function, each with its line's number."""
    found = set()
    for own in _instructions(code):
        line = own.positions.lineno if own.positions else None
        is_number = own.opcode in dis.hasconst and isinstance(own.argval, int | float)
        is_operand = is_number or own.opname in _OPERATORS or own.opcode in _WITH_NAME
        if is_operand and line is not None and line not in skipped_lines:
            found.add((line, repr(own.argval)))
    return found
