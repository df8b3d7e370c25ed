"""Making plain functions and values from what a model carries. Only this module runs a model's text."""

import ast
import builtins
import hashlib
import importlib
import io
import linecache
import pkgutil
from collections import namedtuple
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from .bytecode import global_names
from .carried import Carried, Given, Unit, Value
from .text import LAZY_ANNOTATIONS, statements_of

DTYPES = {"bool": np.bool_, "int": np.int64, "float": np.float64}


def rebuild(carried: Carried) -> Any:
    """A value like the one that was captured."""
    scopes: list[dict[str, Any]] = [{"__name__": "<model>"} for _ in carried.units]
    functions = [_function(unit, scope) for unit, scope in zip(carried.units, scopes, strict=True)]
    for unit, scope, function in zip(carried.units, scopes, functions, strict=True):
        scope.update(_named(unit["outside"], functions))
        function.parameters = _named(unit["defaults"], functions)
    return _value(carried.value, functions)


def function_of_file(unit: Unit, name: str) -> Callable[..., Any]:
    """A function of a whole file. Of the file's top level, only what the function needs is run."""
    file = _registered(unit)
    statements = statements_of(unit["text"])
    for statement in statements:
        if isinstance(statement, ast.FunctionDef):
            statement.decorator_list = []
    if name == "lambda":
        # A text with no `def` has its first lambda as the model.
        first = next(node for own in statements for node in ast.walk(own) if isinstance(node, ast.Lambda))
        assignment = ast.copy_location(ast.Assign([ast.Name(name, ast.Store())], first), first)
        statements.append(ast.fix_missing_locations(assignment))
    scope: dict[str, Any] = {"__name__": "<model>"}
    _run(_needed(statements, name, file), file, scope)
    function: Callable[..., Any] = scope[name]
    return function


def _registered(unit: Unit) -> str:
    """A file name under which tracebacks and debuggers find a unit's text. The real file may differ by now."""
    text = "\n" * unit["lines_before"] + unit["text"]
    name = f"<model {hashlib.sha256(text.encode()).hexdigest()[:8]} from {unit['file'].strip('<>')}>"
    linecache.cache[name] = (len(text), None, io.StringIO(text, newline=None).readlines(), name)
    return name


def _compiled(statements: list[ast.stmt], file: str) -> Any:
    return compile(ast.Module(statements, []), file, "exec", LAZY_ANNOTATIONS, dont_inherit=True)


def _run(statements: list[ast.stmt], file: str, scope: dict[str, Any]) -> None:
    for statement in statements:
        exec(_compiled([statement], file), scope)  # noqa: S102


def _function(unit: Unit, scope: dict[str, Any]) -> Given:
    """The function of a unit, as yet without its defaults. `scope` becomes its globals."""
    file = _registered(unit)
    statement = statements_of(unit["text"], unit["lines_before"])[0]
    definition = statement.value if isinstance(statement, ast.Expr) else statement
    assert isinstance(definition, ast.FunctionDef | ast.Lambda)
    # Their text may name things that the model does not carry.
    definition.args.defaults = []
    definition.args.kw_defaults = [None for _ in definition.args.kwonlyargs]
    if isinstance(definition, ast.Lambda):
        return Given(eval(compile(ast.Expression(definition), file, "eval"), scope), {})
    _run([definition], file, scope)
    return Given(scope.pop(definition.name), {})


def _named(items: dict[str, Value], functions: list[Given]) -> dict[str, Any]:
    return {name: _value(item, functions) for name, item in items.items()}


def _value(value: Value, functions: list[Given]) -> Any:
    match value:
        case ["bool" | "int" | "float" | "text" | "law", plain]:
            return plain
        case ["array", kind, shape, elements]:
            return np.frombuffer(elements, "<f8").astype(DTYPES[kind]).reshape(shape)[()]
        case ["list" | "tuple" as tag, items]:
            return getattr(builtins, tag)(_value(item, functions) for item in items)
        case ["dict", items]:
            return _named(items, functions)
        case ["named tuple", items]:
            return namedtuple("Fields", items, rename=True)(*_named(items, functions).values())
        case ["object", items]:
            return SimpleNamespace(**_named(items, functions))
        case ["import", name]:
            return _imported(name)
        case ["function", index]:
            return functions[index]
    return None


def _imported(name: str) -> Any:
    """What a full name stands for. A module that is missing here gives `None`, since a model may never use it."""
    try:
        importlib.import_module(name.partition(".")[0])
    except ImportError:
        return None
    return pkgutil.resolve_name(name)


def _needed(statements: list[ast.stmt], name: str, file: str) -> list[ast.stmt]:
    """The imports, functions and assignments that a name depends on, in order."""
    parts = [part for statement in statements for part in _single_imports(statement)]
    bound = [_bound_names(part) for part in parts]
    wanted = {name, "*"}
    kept: set[int] = set()
    while new := [i for i, names in enumerate(bound) if i not in kept and names & wanted]:
        kept.update(new)
        wanted.update(global_names(_compiled([parts[i] for i in new], file)))
    return [parts[i] for i in sorted(kept)]


def _single_imports(statement: ast.stmt) -> list[ast.stmt]:
    """An `import` of several modules as one statement for each, and any other statement as it is."""
    if isinstance(statement, ast.Import):
        return [ast.copy_location(ast.Import([alias]), statement) for alias in statement.names]
    return [statement]


def _bound_names(statement: ast.stmt) -> set[str]:
    """The names that an import, a function or an assignment sets or changes."""
    match statement:
        case ast.FunctionDef(name=name):
            return {name}
        case ast.ImportFrom(module=module, names=[ast.alias(name="*")]):
            return {"*"} if module in ("math", "numpy") else set()
        case ast.Import(names=aliases) | ast.ImportFrom(names=aliases):
            return {alias.asname or alias.name.partition(".")[0] for alias in aliases}
        case ast.Assign(targets=targets):
            return {name for target in targets for name in _target_names(target)}
        case ast.AnnAssign(target=target) | ast.AugAssign(target=target):
            return _target_names(target)
    return set()


def _target_names(target: ast.expr) -> set[str]:
    match target:
        case ast.Name(id=name):
            return {name}
        case ast.Tuple(elts=items) | ast.List(elts=items):
            return {name for item in items for name in _target_names(item)}
        case ast.Subscript(value=inner) | ast.Starred(value=inner):
            return _target_names(inner)
    return set()
