"""Formulas: pure functions whose one expression is both evaluated and printed.

The printed formula is read from the function's own source, so a report cannot disagree with the arithmetic.
"""

import ast
import inspect
import pickle
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from threading import Lock
from typing import Any, TypeVar

import numpy as np

from boltcad._base.arrays import Array
from boltcad._base.units import Dimension

Number = float | Array
Function = TypeVar("Function", bound=Callable[..., Any])
_PARSING = Lock()  # Python 3.11's parser fails if two threads are in it at once


@dataclass(frozen=True)
class Description:
    symbol: str
    dimension: Dimension
    source: str
    title: str


DESCRIPTIONS: dict[Callable[..., Any], Description] = {}


def formula(symbol: str, dimension: Dimension, source: str, title: str | None = None) -> Callable[[Function], Function]:
    """Mark a module-level function, whose body is one `return`, as a formula that a Sheet can record.

    The expression may use its parameters, numbers, arithmetic, comparisons, `float`, `ratio`,
    `sum(... for x in varargs)`, and numpy's pi, sqrt, log, exp, sin, cos, tan, arctan, radians, degrees, hypot,
    abs, minimum, maximum and where.
    A symbol is an identifier, with its subscript after the underscore. The title defaults to the function's name.
    """

    def register(function: Function) -> Function:
        words = function.__name__.replace("_", " ").capitalize()
        DESCRIPTIONS[function] = Description(symbol, dimension, source, title or words)
        return function

    return register


def ratio(capacity: Number, demand: Number) -> Number:
    """A factor of safety, which is unbounded where nothing is demanded. It prints as a plain fraction."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        quotient: Array = np.where(demand <= 0, np.inf, np.divide(capacity, demand))
    return quotient[()]


def expression(function: Callable[..., Any], symbols: Sequence[str]) -> str:
    """The function's expression, as Python text, with `symbols` in place of its parameters."""
    definition = _definitions(function.__module__)[function.__name__]
    returned = definition.body[-1]
    assert isinstance(returned, ast.Return) and returned.value, "a formula ends in one return"
    names = [argument.arg for argument in definition.args.args]
    printer = _Printer(dict(zip(names, symbols, strict=False)), symbols[len(names) :])
    return ast.unparse(printer.visit(_copied(returned.value)))


def parsed(text: str) -> ast.expr:
    with _PARSING:
        return ast.parse(text, mode="eval").body


def _copied(tree: ast.expr) -> ast.expr:
    """Several times as fast as `copy.deepcopy`."""
    copy: ast.expr = pickle.loads(pickle.dumps(tree))
    return copy


@cache
def _definitions(module: str) -> dict[str, ast.FunctionDef]:
    with _PARSING:
        tree = ast.parse(inspect.getsource(sys.modules[module]))
    return {node.name: node for node in tree.body if isinstance(node, ast.FunctionDef)}


class _Printer(ast.NodeTransformer):
    def __init__(self, symbols: dict[str, str], varargs: Sequence[str]) -> None:
        self.symbols, self.varargs = symbols, varargs

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return ast.Name(self.symbols.get(node.id, node.id))

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        return ast.Name(node.attr)  # np.sqrt prints as sqrt

    def visit_Call(self, node: ast.Call) -> ast.AST:
        called, first = ast.unparse(node.func), node.args[0]
        if called == "float":
            inner: ast.AST = self.visit(first)
            return inner
        if called == "ratio":
            return ast.BinOp(self.visit(first), ast.Div(), self.visit(node.args[1]))
        if called == "np.maximum":
            left, right = map(self.visit, node.args)
            same = ast.unparse(left) == ast.unparse(right)  # a range of one value, or one need of a possible two
            greater: ast.AST = left if same else ast.Call(ast.Name("maximum"), [left, right], [])
            return greater
        if called == "sum" and isinstance(first, ast.GeneratorExp):
            item = ast.unparse(first.generators[0].target)
            printers = (_Printer(self.symbols | {item: symbol}, ()) for symbol in self.varargs)
            terms: list[ast.expr] = [printer.visit(_copied(first.elt)) for printer in printers]
            return reduce(lambda left, right: ast.BinOp(left, ast.Add(), right), terms)
        return self.generic_visit(node)
