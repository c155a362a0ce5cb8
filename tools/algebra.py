"""Evaluates the catalogue's relations to 28 digits, with their logarithmic derivatives."""

import ast
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from .catalogue import BuildError


@dataclass(frozen=True)
class Value:
    """A number in coherent SI units, and d ln(number) / d ln(x) for each adjusted constant x."""

    number: Decimal
    exponents: dict[str, Decimal] = field(default_factory=dict)

    def __mul__(self, other: "Value") -> "Value":
        return _combine(self.number * other.number, (self, 1), (other, 1))

    def __truediv__(self, other: "Value") -> "Value":
        return _combine(self.number / other.number, (self, 1), (other, -1))

    def __pow__(self, other: "Value") -> "Value":
        return _combine(self.number**other.number, (self, other.number))

    def __add__(self, other: "Value") -> "Value":
        total = self.number + other.number
        return _combine(total, (self, self.number / total), (other, other.number / total))

    def __neg__(self) -> "Value":
        return Value(-self.number, self.exponents)

    def log(self) -> "Value":
        return _combine(self.number.ln(), (self, 1 / self.number.ln()))


def _combine(number: Decimal, *parts: tuple[Value, Decimal | int]) -> Value:
    exponents: dict[str, Decimal] = {}
    for value, weight in parts:
        for name, exponent in value.exponents.items():
            exponents[name] = exponents.get(name, Decimal(0)) + weight * exponent
    return Value(number, {name: e for name, e in exponents.items() if abs(e) > 1e-20})


@cache
def _tree(text: str) -> ast.expr:
    try:
        return ast.parse(text or "1", mode="eval").body
    except SyntaxError:
        raise BuildError(f"cannot read the expression {text!r}") from None


def names_in(text: str) -> set[str]:
    return {node.id for node in ast.walk(_tree(text)) if isinstance(node, ast.Name)} - {"log"}


def is_power_law(text: str) -> bool:
    """Whether a Pint definition can say this: a product of powers, with no sum or function."""
    return not any(isinstance(n, ast.Add | ast.Sub | ast.Call) for n in ast.walk(_tree(text)))


def evaluate(text: str, look_up: Callable[[str], Value]) -> Value:
    def value_of(node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=int() | float() as number):
                return Value(Decimal(repr(number)))
            case ast.Name(id=name):
                return look_up(name)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -value_of(operand)
            case ast.Call(func=ast.Name(id="log"), args=[argument]):
                return value_of(argument).log()
            case ast.BinOp(left, ast.Mult(), right):
                return value_of(left) * value_of(right)
            case ast.BinOp(left, ast.Div(), right):
                return value_of(left) / value_of(right)
            case ast.BinOp(left, ast.Pow(), right):
                return value_of(left) ** value_of(right)
            case ast.BinOp(left, ast.Add(), right):
                return value_of(left) + value_of(right)
            case ast.BinOp(left, ast.Sub(), right):
                return value_of(left) + -value_of(right)
        raise BuildError(f"{ast.unparse(node)!r} in {text!r} is not arithmetic")

    return value_of(_tree(text))
