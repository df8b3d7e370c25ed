"""Writes what CPython and NumPy make of each expression in expressions.txt after it. Run it after adding one."""

from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).parent


def numbers(value: Any) -> list[float]:
    if isinstance(value, tuple | list):
        return [number for item in value for number in numbers(item)]
    return [float(number) for number in np.ravel(value).tolist()]


def outcome(expression: str) -> str:
    names: dict[str, Any] = {}
    exec((HERE / "operands.py").read_text().replace("EXPRESSION", expression), names)  # noqa: S102
    try:
        with np.errstate(all="ignore"):
            return " ".join(map(repr, numbers(names["value"](None))))
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return "raises"


table = HERE / "expressions.txt"
expressions = [line.split(" => ")[0] for line in table.read_text().splitlines()]
table.write_text("".join(f"{expression} => {outcome(expression)}\n" for expression in expressions))
