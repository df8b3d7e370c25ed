"""Finding the text that a function was compiled from.

A file may have changed since it was imported. So a text counts only if it compiles to the function's own code.
"""

import __future__

import ast
import inspect
import linecache
import re
import tokenize
import warnings
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import NamedTuple

from .bytecode import is_rewritten, meaning, operands

# The compiler's flag that leaves annotations unevaluated.
LAZY_ANNOTATIONS = __future__.annotations.compiler_flag

_ADVICE = "pass the text of the model and of its helpers, as in lanefill.model(text)"


class NoSource(ValueError):
    """A function's text cannot be had."""


class Excerpt(NamedTuple):
    """A `def` without its decorators, or a `lambda`."""

    text: str
    lines_before: int


def statements_of(text: str, lines_before: int = 0) -> list[ast.stmt]:
    """The statements of a text that may be indented as a whole, with the line numbers of its file."""
    is_indented = re.match(r"(?:[ \t\f]*(?:#.*)?\r?\n)*[ \t]+[^\s#]", text) is not None
    tree = ast.parse("if True:\n" + text if is_indented else text)
    ast.increment_lineno(tree, lines_before - is_indented)
    first = tree.body[0]
    return first.body + tree.body[1:] if is_indented and isinstance(first, ast.If) else tree.body


def excerpt_of(function: FunctionType) -> Excerpt:
    """The text of a function."""
    code = function.__code__
    has_file = False
    for lines in _versions_of_file(function):
        has_file = has_file or bool(lines)
        with suppress(SyntaxError, tokenize.TokenError), warnings.catch_warnings():
            # The import has already given the compiler's warnings.
            warnings.simplefilter("ignore")
            if found := _at_own_line(function, lines) or _anywhere(function, lines):
                return found
    if has_file:
        problem = f"{code.co_filename} has changed since {code.co_name} was defined"
        raise NoSource(f"{problem}: import it again, or {_ADVICE}")
    raise NoSource(f"Python has kept no source of {code.co_name}, from {code.co_filename}: {_ADVICE}")


def _versions_of_file(function: FunctionType) -> Iterator[list[str]]:
    """The lines of a function's file or notebook cell: as Python last read them, and then as they are now."""
    name = function.__code__.co_filename
    yield linecache.getlines(name, function.__globals__)
    linecache.checkcache(name)
    yield linecache.getlines(name, function.__globals__)
    # This also knows the inputs of the interactive prompt, from Python 3.13 on.
    with suppress(OSError, IndexError):
        yield inspect.findsource(function.__code__)[0]


def _at_own_line(function: FunctionType, lines: list[str]) -> Excerpt | None:
    """The `def` at the line that the function records. This is quick, since it reads no more of the file."""
    code = function.__code__
    if code.co_name == "<lambda>":
        return None
    # The recorded line is that of the first decorator.
    starts = (i for i in range(code.co_firstlineno - 1, len(lines)) if re.match(r"\s*def\s", lines[i]))
    start = next(starts, None)
    if start is None:
        return None
    modules = [name for name in code.co_names if isinstance(function.__globals__.get(name), ModuleType)]
    with suppress(SyntaxError, tokenize.TokenError):
        excerpt = Excerpt("".join(inspect.getblock(lines[start:])), start)
        if any(_compiles_to(code, excerpt, imported) for imported in (modules, ())):
            return excerpt
    return None


def _anywhere(function: FunctionType, lines: list[str]) -> Excerpt | None:
    """The nearest function in a file that compiles to the same code."""
    code = function.__code__
    excerpts, imported = _contents(tuple(lines))
    named = [excerpt for name, excerpt in excerpts if name == code.co_name]
    for excerpt in sorted(named, key=lambda own: abs(own.lines_before + 1 - code.co_firstlineno)):
        if any(_compiles_to(code, excerpt, names) for names in (imported, ())):
            return excerpt
    return None


@lru_cache(4)
def _contents(lines: tuple[str, ...]) -> tuple[list[tuple[str, Excerpt]], set[str]]:
    """Every function of a file with its name, and the names that its top level imports."""
    tree = ast.parse("".join(lines))
    excerpts = []
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            text = "".join(lines[node.lineno - 1 : node.end_lineno])
            excerpts.append((node.name, Excerpt(text, node.lineno - 1)))
        elif isinstance(node, ast.Lambda):
            excerpts.append(("<lambda>", Excerpt(_lambda_text(node, lines), node.lineno - 1)))
    return excerpts, set(_imported_names(tree))


def _imported_names(node: ast.AST) -> Iterator[str]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.alias) and child.name != "*":
            yield child.asname or child.name.partition(".")[0]
        elif not isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.expr):
            yield from _imported_names(child)


def _lambda_text(node: ast.Lambda, lines: tuple[str, ...]) -> str:
    # Columns count bytes.
    own = [line.encode() for line in lines[node.lineno - 1 : node.end_lineno]]
    own[-1] = own[-1][: node.end_col_offset]
    text = b"".join(own)[node.col_offset :].decode()
    return text if len(own) == 1 else f"({text})"


def _compiles_to(code: CodeType, excerpt: Excerpt, imported: Collection[str]) -> bool:
    """Whether an excerpt gives some code in a file that imports these names. Imports change how calls compile."""
    definition = statements_of(*excerpt)[0]
    imports = "".join(f"import {name}\n" for name in imported)
    is_global = code.co_name.isidentifier() and code.co_name not in code.co_freevars
    declaration = f"global {code.co_name}" if is_global else "pass"
    tree = ast.parse(f"{imports}def outer({', '.join(code.co_freevars)}): {declaration}")
    outer = tree.body[-1]
    assert isinstance(outer, ast.FunctionDef)
    outer.body.append(definition)
    compiled = compile(tree, code.co_filename, "exec", code.co_flags & LAZY_ANNOTATIONS, dont_inherit=True)
    fresh = _last_function(_last_function(compiled))
    if not is_rewritten(code):
        return fresh.co_name == code.co_name and meaning(fresh) == meaning(code)
    asserts = [node for node in ast.walk(definition) if isinstance(node, ast.Assert)]
    skipped = {line for node in asserts for line in range(node.lineno, (node.end_lineno or 0) + 1)}
    # The first line has the set-up of closures, which the live function may count as that of a decorator.
    skipped |= {code.co_firstlineno, fresh.co_firstlineno}
    return operands(fresh, skipped) == operands(code, skipped)


def _last_function(code: CodeType) -> CodeType:
    """The code of the last function that some code defines. Lambdas among its defaults come before it."""
    return [constant for constant in code.co_consts if isinstance(constant, CodeType)][-1]
