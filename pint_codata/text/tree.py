"""The parts of an expression. Each knows the stretch of text that it was read from."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Node:
    start: int
    end: int

    @property
    def children(self) -> tuple["Node", ...]:
        return ()

    def words(self) -> Iterator["Word"]:
        for child in self.children:
            yield from child.words()


@dataclass(frozen=True)
class Literal(Node):
    value: float
    std_dev: float = 0.0


@dataclass(frozen=True)
class Word(Node):
    name: str

    def words(self) -> Iterator["Word"]:
        yield self


@dataclass(frozen=True)
class Operation(Node):
    operands: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.operands


@dataclass(frozen=True)
class Sum(Operation):
    """Also a lone negated term."""

    signs: tuple[int, ...]


@dataclass(frozen=True)
class Product(Operation):
    #: 1 for a factor and -1 for a divisor.
    signs: tuple[int, ...]


@dataclass(frozen=True)
class Power(Operation):
    """The operands are the base and the exponent."""


@dataclass(frozen=True)
class Call(Operation):
    function: str
