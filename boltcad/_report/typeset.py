"""A step's formula as HTML, with its symbols or with its numbers.

The style sheet draws fractions, roots and brackets. Unlike MathML they need no maths font, and a long formula wraps.
"""

import ast
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from html import escape

from boltcad._sheet.formula import parsed


class Binding(IntEnum):
    """How tightly an expression holds together, which decides where it needs brackets."""

    CONDITION = 0
    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


@dataclass(frozen=True)
class Box:
    html: str
    binding: Binding = Binding.ATOM
    tall: bool = False  # holds a fraction, so a font's brackets are too small for it


_RELATIONS = {ast.Lt: "&lt;", ast.LtE: "≤", ast.Gt: "&gt;", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠"}
_CONNECTIVES = {ast.BitAnd: "and", ast.And: "and", ast.BitOr: "or", ast.Or: "or"}
_FUNCTIONS = {"log": "ln", "minimum": "min", "maximum": "max"}
_UNBROKEN = 26  # characters in brackets that stay on one line
_TRIGONOMETRY = ("sin", "cos", "tan")


def symbol(name: str) -> Box:
    """
    >>> symbol("sigma_u_eye").html
    '<var>σ<sub>u,eye</sub></var>'
    """
    base, *subscripts = map(_greek, escape(name).split("_"))
    return Box(f"<var>{base}<sub>{','.join(subscripts)}</sub></var>" if subscripts else f"<var>{base}</var>")


def _greek(word: str) -> str:
    try:
        name = word.upper().replace("LAMBDA", "LAMDA")  # as Unicode spells it
        return unicodedata.lookup(f"GREEK {'CAPITAL' if word.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return word


def quantity(text: str) -> Box:
    """A number with its unit, or a list of them, as `show` gives it.

    >>> quantity("-2.5e-06 mm/N").html
    '−2.5×10<sup>−6</sup>\\xa0mm/N'
    """
    html = re.sub(r"(?<=\d)e\+?(-?)0*(\d+)", r"×10<sup>\1\2</sup>", escape(text))
    html = re.sub(r"(?<!,) ", "\xa0", html).replace("-", "−")
    bare = re.fullmatch(r"[\d.\u202f∞]+|\[.*\]", text)
    return Box(html, Binding.SUM if text.startswith("-") else Binding.ATOM if bare else Binding.PRODUCT)


def typeset(formula: str, values: Mapping[str, str] | None = None) -> str:
    """The formula in symbols, or with `values` put in for them."""
    try:
        return _Setter(values).set(parsed(formula)).html
    except (SyntaxError, ValueError):
        return f"<code>{escape(formula)}</code>"


def _bracketed(box: Box) -> Box:
    if box.tall:
        return Box(f'<span class="brackets">{box.html}</span>', tall=True)
    short = len(re.sub(r"<[^>]*>", "", box.html)) <= _UNBROKEN
    return Box(f'<span class="tight">({box.html})</span>' if short else f"({box.html})")


def _within(box: Box, binding: Binding) -> Box:
    return box if box.binding >= binding else _bracketed(box)


def _joined(boxes: Sequence[Box], sign: str, binding: Binding) -> Box:
    return Box(sign.join(box.html for box in boxes), binding, any(box.tall for box in boxes))


def _fraction(top: Box, bottom: Box) -> Box:
    html = f'<span class="top"><span>{top.html}</span></span><span class="bottom">{bottom.html}</span>'
    return Box(f'<span class="fraction">{html}</span>', Binding.PRODUCT, tall=True)


def _power(base: Box, exponent: str) -> Box:
    kind = ' class="high"' if base.tall else ""
    return Box(f"{_within(base, Binding.ATOM).html}<sup{kind}>{exponent}</sup>", Binding.POWER, base.tall)


def _root(box: Box) -> Box:
    return Box(f'<span class="root">{box.html}</span>', Binding.POWER, box.tall)


def _cases(condition: Box, then: Box, otherwise: Box) -> Box:
    rows = f"<span>{then.html}</span><span>if {condition.html}</span><span>{otherwise.html}</span><span>else</span>"
    return Box(f'<span class="cases">{rows}</span>', tall=True)


def _is_call(node: ast.expr, name: str) -> bool:
    return isinstance(node, ast.Call) and ast.unparse(node.func) == name


class _Setter:
    def __init__(self, values: Mapping[str, str] | None) -> None:
        # Python's parser normalises names, so that the micro sign arrives as mu.
        self.values = {unicodedata.normalize("NFKC", name): text for name, text in (values or {}).items()}

    def set(self, node: ast.expr) -> Box:
        match node:
            case ast.Name(name):
                if name in self.values:
                    return quantity(self.values[name])
                return Box({"pi": "π", "inf": "∞"}[name]) if name in ("pi", "inf") else symbol(name)
            case ast.Constant(int() | float() as number):
                return quantity(f"{number:.12g}")
            case ast.UnaryOp(ast.USub(), operand):
                box = _within(self.set(operand), Binding.PRODUCT)
                return Box(f"−{box.html}", Binding.SUM, box.tall)
            case ast.BinOp(left, operator, right) if type(operator) in _CONNECTIVES:
                return self.connected([left, right], _CONNECTIVES[type(operator)])
            case ast.BoolOp(connective, operands):
                return self.connected(operands, _CONNECTIVES[type(connective)])
            case ast.BinOp(left, operator, right):
                return self.arithmetic(self.set(left), operator, right)
            case ast.Compare(left, [relation], [right]) if type(relation) in _RELATIONS:
                return _joined([self.set(left), self.set(right)], f" {_RELATIONS[type(relation)]} ", Binding.CONDITION)
            case ast.IfExp(condition, then, otherwise):
                return _cases(self.set(condition), self.set(then), self.set(otherwise))
            case ast.Call(ast.Name(name), arguments, []):
                return self.call(name, arguments)
        raise ValueError("not a formula")

    def connected(self, operands: Sequence[ast.expr], word: str) -> Box:
        return _joined(
            [_within(self.set(operand), Binding.SUM) for operand in operands], f" {word} ", Binding.CONDITION
        )

    def arithmetic(self, left: Box, operator: ast.operator, operand: ast.expr) -> Box:
        right = self.set(operand)
        match operator:
            case ast.Add() | ast.Sub():
                sign = " +\xa0" if isinstance(operator, ast.Add) else " −\xa0"
                return _joined([_within(left, Binding.SUM), _within(right, Binding.PRODUCT)], sign, Binding.SUM)
            case ast.Mult():
                factors = [_within(left, Binding.PRODUCT), _within(right, Binding.PRODUCT)]
                figures = self.values or factors[1].html[0].isdigit() or factors[1].html.startswith('<span class="fr')
                return _joined(factors, " ×\xa0" if figures else " ", Binding.PRODUCT)
            case ast.Div():
                return _fraction(left, right)
            case ast.Pow():
                return _power(left, self.exponent(operand))
        raise ValueError("not a formula")

    def exponent(self, node: ast.expr) -> str:
        """A fraction in an exponent is set with a slash."""
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            parts = _within(self.set(node.left), Binding.PRODUCT), _within(self.set(node.right), Binding.POWER)
            return _joined(parts, "/", Binding.PRODUCT).html
        return self.set(node).html

    def call(self, name: str, arguments: Sequence[ast.expr]) -> Box:
        # Angles are shown in degrees, so the conversions around a trigonometric function say nothing.
        boxes = [self.set(argument) for argument in arguments]
        if name in _TRIGONOMETRY and isinstance(inner := arguments[0], ast.Call) and _is_call(inner, "radians"):
            angle = inner.args[0]
            boxes = [Box(f"{self.set(angle).html}°") if isinstance(angle, ast.Constant) else self.set(angle)]
        if name == "degrees" and _is_call(arguments[0], "arctan"):
            return boxes[0]
        match name, boxes:
            case "sqrt", [box]:
                return _root(box)
            case "hypot", _:
                return _root(_joined([_power(box, "2") for box in boxes], " +\xa0", Binding.SUM))
            case "abs", [box]:
                return Box(f'<span class="bars">{box.html}</span>', tall=box.tall)
            case "where", [condition, then, otherwise]:
                return _cases(condition, then, otherwise)
        listed = _bracketed(_joined(boxes, ", ", Binding.ATOM))
        html = _FUNCTIONS.get(name, name) + listed.html
        return Box(f'<span class="call">{html}</span>' if listed.tall else html, Binding.POWER, listed.tall)
