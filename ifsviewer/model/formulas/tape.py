"""A tape: a straight list of real operations on x and y.

One tape serves numbers, enclosures and derivatives. Each step is a slot that later steps name.
"""

import copy
from collections.abc import Callable, Iterable
from enum import IntEnum, auto
from typing import Any, NamedTuple

import numpy as np


class Op(IntEnum):
    NUMBER = auto()
    X = auto()
    Y = auto()
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    NEGATE = auto()
    SQUARE = auto()
    SQRT = auto()
    EXP = auto()
    LOG = auto()
    SIN = auto()
    COS = auto()
    TAN = auto()
    ASIN = auto()
    ACOS = auto()
    ATAN = auto()
    SINH = auto()
    COSH = auto()
    TANH = auto()
    ABS = auto()
    FLOOR = auto()
    MIN = auto()
    MAX = auto()
    POWER = auto()
    MODULUS = auto()
    """This and the next three are functions of the complex number first + i second."""
    ARGUMENT = auto()
    ROOT_REAL = auto()
    ROOT_IMAGINARY = auto()
    GATE = auto()
    """second where first is positive, and else 0, even if second is undefined."""
    RANDOM = auto()
    """Uniform on [0, 1), anew for each point. It has no operands; `number` tells draws apart."""
    STEP = auto()
    """0 below zero and 1 above. This and the rest occur only in derivatives."""
    COSINE = auto()
    """first / modulus, which stays within [-1, 1] at the origin too."""
    JUMP = auto()
    """0, but unbounded on an interval that holds zero."""
    CUT = auto()
    """0, but unbounded on a box that crosses the negative real axis."""


def _root(x: Any, y: Any) -> Any:
    return np.sqrt(x + 1j * (y + 0.0))


AT_POINTS: dict[Op, Callable[..., Any]] = {
    Op.ADD: np.add,
    Op.SUBTRACT: np.subtract,
    Op.MULTIPLY: np.multiply,
    Op.DIVIDE: np.divide,
    Op.NEGATE: np.negative,
    Op.SQUARE: np.square,
    Op.SQRT: np.sqrt,
    Op.EXP: np.exp,
    Op.LOG: np.log,
    Op.SIN: np.sin,
    Op.COS: np.cos,
    Op.TAN: np.tan,
    Op.ASIN: np.arcsin,
    Op.ACOS: np.arccos,
    Op.ATAN: np.arctan,
    Op.SINH: np.sinh,
    Op.COSH: np.cosh,
    Op.TANH: np.tanh,
    Op.ABS: np.abs,
    Op.FLOOR: np.floor,
    Op.MIN: np.minimum,
    Op.MAX: np.maximum,
    Op.POWER: np.power,
    Op.MODULUS: np.hypot,
    Op.ARGUMENT: lambda x, y: np.arctan2(y + 0.0, x),
    Op.ROOT_REAL: lambda x, y: _root(x, y).real,
    Op.ROOT_IMAGINARY: lambda x, y: _root(x, y).imag,
    Op.GATE: lambda x, y: np.where(x > 0, y, 0.0),
    Op.STEP: lambda x: np.heaviside(x, 0.5),
    Op.COSINE: lambda x, y: np.cos(np.arctan2(y, x)),
    Op.JUMP: lambda x: 0 * x,
    Op.CUT: lambda x, y: 0 * x,
}
_NEVER_NEGATIVE = (Op.SQUARE, Op.SQRT, Op.EXP, Op.COSH, Op.ABS, Op.MODULUS, Op.POWER, Op.ROOT_REAL)


class Step(NamedTuple):
    op: Op
    operands: tuple[int, ...] = ()
    number: float = 0.0


class Tape:
    """Constants are folded and equal steps are shared as the tape is written."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._slots: dict[Step, int] = {}
        self._never_negative: set[int] = set()
        self.x, self.y = self._record(Step(Op.X)), self._record(Step(Op.Y))
        self.zero, self.one = self.number(0), self.number(1)

    def copy(self) -> "Tape":
        other = copy.copy(self)
        other.steps, other._slots = self.steps.copy(), self._slots.copy()
        other._never_negative = self._never_negative.copy()
        return other

    def number(self, value: float) -> int:
        return self._record(Step(Op.NUMBER, (), float(value) + 0.0))

    def random(self) -> int:
        return self._record(Step(Op.RANDOM, (), len(self.steps)))

    def constant(self, slot: int) -> float | None:
        step = self.steps[slot]
        return step.number if step.op == Op.NUMBER else None

    def never_negative(self, slot: int) -> bool:
        return slot in self._never_negative

    def apply(self, op: Op, *operands: int) -> int:
        values = [self.constant(slot) for slot in operands]
        if None not in values:
            with np.errstate(all="ignore"):
                return self.number(AT_POINTS[op](*map(np.float64, values)))
        return self._record(Step(op, operands))

    def add(self, a: int, b: int) -> int:
        if self.zero in (a, b):
            return a if b == self.zero else b
        return self.apply(Op.ADD, *sorted((a, b)))

    def subtract(self, a: int, b: int) -> int:
        if a == b:
            return self.zero
        if self.zero in (a, b):
            return a if b == self.zero else self.negate(b)
        return self.apply(Op.SUBTRACT, a, b)

    def negate(self, a: int) -> int:
        step = self.steps[a]
        return step.operands[0] if step.op == Op.NEGATE else self.apply(Op.NEGATE, a)

    def multiply(self, a: int, b: int) -> int:
        if self.zero in (a, b):
            return self.zero
        if self.one in (a, b):
            return a if b == self.one else b
        return self.apply(Op.SQUARE, a) if a == b else self.apply(Op.MULTIPLY, *sorted((a, b)))

    def times(self, factor: float, a: int) -> int:
        return self.multiply(self.number(factor), a)

    def divide(self, a: int, b: int) -> int:
        if (divisor := self.constant(b)) and abs(np.frexp(divisor)[0]) == 0.5:
            return self.times(1 / divisor, a)  # exact, and quicker
        return a if a == self.zero != b else self.apply(Op.DIVIDE, a, b)

    def needed(self, outputs: Iterable[int]) -> list[int]:
        """The slots that `outputs` depend on, in order."""
        wanted = set(outputs)
        for slot in range(max(wanted), -1, -1):
            if slot in wanted:
                wanted.update(self.steps[slot].operands)
        return sorted(wanted)

    def _record(self, step: Step) -> int:
        if step not in self._slots:
            slot = self._slots[step] = len(self.steps)
            self.steps.append(step)
            keeps_sign = step.op in (Op.NUMBER, Op.ADD, Op.MULTIPLY, Op.DIVIDE, Op.MIN, Op.MAX)
            signs_known = step.number >= 0 and self._never_negative.issuperset(step.operands)
            if step.op in _NEVER_NEGATIVE or (keeps_sign and signs_known):
                self._never_negative.add(slot)
        return self._slots[step]
