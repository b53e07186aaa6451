"""Polynomials in x and y, as arrays whose entry [i, j] multiplies x^i y^j."""

import numpy as np

from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.formulas.tape import Op, Tape

MAX_DEGREE = 24


def degree_of(polynomial: Array) -> int:
    return int(np.add(*np.nonzero(polynomial)).max(initial=0))


def product(first: Array, second: Array) -> Array:
    """Of two square arrays of one size; terms that do not fit are dropped."""
    size, result = len(first), np.zeros_like(first + second)
    for i, j in zip(*np.nonzero(second), strict=True):
        result[i:, j:] += first[: size - i, : size - j] * second[i, j]
    return np.asarray(result)


def expanded(tape: Tape, output: int, *, absolute: bool = False) -> Floats | None:
    """None unless it is a polynomial whose coefficients do not overflow.

    With `absolute`, nothing cancels, which bounds rounding.
    """
    with np.errstate(all="ignore"):
        terms = _expanded(tape, output, absolute)
    return terms if terms is not None and np.isfinite(terms).all() else None


def _expanded(tape: Tape, output: int, absolute: bool) -> Floats | None:
    found: dict[int, Floats] = {}
    for slot in tape.needed([output]):
        op, operands, number = tape.steps[slot]
        a, b = (
            (found[operands[0]], found[operands[-1]])
            if operands
            else (np.zeros((MAX_DEGREE + 1,) * 2),) * 2
        )
        sign = 1 if absolute else -1
        if not operands:
            a[int(op == Op.X), int(op == Op.Y)] = (
                1 if op != Op.NUMBER else abs(number) if absolute else number
            )
            found[slot] = a
        elif op in (Op.ADD, Op.SUBTRACT, Op.NEGATE):
            found[slot] = a + b if op == Op.ADD else a + sign * b if op == Op.SUBTRACT else sign * a
        elif op in (Op.MULTIPLY, Op.SQUARE) and degree_of(a) + degree_of(b) <= MAX_DEGREE:
            found[slot] = product(a, b)
        elif op == Op.DIVIDE and tape.constant(operands[1]):
            found[slot] = a / b[0, 0]
        else:
            return None
    return found[output]
