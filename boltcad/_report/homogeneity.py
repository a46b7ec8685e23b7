"""Whether a formula holds in any units, or has a constant that is meant for mm and N, like the 150 in 150/d + 45."""

import ast
import unicodedata
from math import isclose

from boltcad._base.units import Dimension, to_display
from boltcad._sheet.formula import parsed
from boltcad._sheet.records import Step

_KEEP_SCALE = ("abs", "minimum", "maximum", "hypot")


def holds_in_inches(step: Step) -> bool:
    """Follow how each term's figure changes with the units: the terms of a sum must all change alike."""
    scales = {unicodedata.normalize("NFKC", each.symbol): _unit_scale(each.dimension) for each in step.inputs}
    try:
        _common([_scale(parsed(step.formula or "0"), scales), _unit_scale(step.dimension)])
    except (SyntaxError, ValueError, OverflowError):
        return False
    return True


def _unit_scale(dimension: Dimension) -> float:
    coherent = Dimension.MOMENT if dimension is Dimension.TORQUE else dimension
    return float(to_display(1.0, coherent, "inch") - to_display(0.0, coherent, "inch"))


def _common(scales: list[float]) -> float:
    """Zero stands for the constant 0, which suits any unit."""
    known = [scale for scale in scales if scale]
    if not all(isclose(scale, known[0]) for scale in known):
        raise ValueError("the terms differ in their units")
    return known[0] if known else 0.0


def _scale(node: ast.expr, scales: dict[str, float]) -> float:
    def of(*nodes: ast.expr) -> list[float]:
        return [_scale(each, scales) for each in nodes]

    match node:
        case ast.Name(name):
            return scales.get(name, 1.0)
        case ast.Constant(value):
            return float(value != 0)
        case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right):
            first, second = of(left, right)
            return first * second if isinstance(operator, ast.Mult) else first / (second or 1)
        case ast.BinOp(base, ast.Pow(), ast.Constant(int() | float() as exponent)):
            return float(_scale(base, scales) ** exponent)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return _common(of(left, right))
        case ast.Compare(left, _, others):
            _common(of(left, *others))
            return 1.0
        case ast.UnaryOp(_, operand):
            return _scale(operand, scales)
        case ast.Call(ast.Name("sqrt"), [argument]):
            return float(_scale(argument, scales) ** 0.5)
        case ast.Call(ast.Name("where"), [condition, *branches]):
            return _common(of(condition, *(each for each in branches if not isinstance(each, ast.Constant)))[1:]) or 1.0
        case ast.Call(ast.Name(name), arguments) if name in _KEEP_SCALE:
            return _common(of(*arguments))
    # All else, such as a logarithm, takes plain numbers.
    return _common([1.0, *of(*(child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)))])
