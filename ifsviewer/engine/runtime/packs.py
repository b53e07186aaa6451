"""Packs of eight doubles or singles, which kernels compute with as if each were one number.

Loops that the compiler vectorises spend much of a short run on their leftovers, and pass through
memory between steps. So the vectors are spelt out. A float beside a pack takes its precision.
"""

import operator
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import types

from ifsviewer.engine.runtime import emitting
from ifsviewer.engine.runtime.emitting import (
    MASK,
    Vector,
    arithmetic,
    declare,
    emitted,
    intrinsic,
)
from ifsviewer.model.arrays import Array

Pack = Any
WIDTH = emitting.WIDTH
_STEPS = {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}
_SIGNS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}


def _compare(sign: str, builder: Any, a: Any, b: Any) -> Any:
    return (builder.fcmp_unordered if sign == "!=" else builder.fcmp_ordered)(sign, a, b)


def _declare_operators() -> None:
    pairs = (Vector, Vector), (Vector, types.Float), (types.Float, Vector)
    for name, step in _STEPS.items():
        declare(getattr(operator, name), partial(arithmetic, step), None, *pairs)
    for name, sign in _SIGNS.items():
        declare(getattr(operator, name), partial(_compare, sign), MASK, *pairs)
    declare(operator.and_, ir.IRBuilder.and_, MASK, pairs[0])
    declare(operator.or_, ir.IRBuilder.or_, MASK, pairs[0])
    declare(operator.neg, ir.IRBuilder.fneg, None, (Vector,))
    declare(abs, partial(intrinsic, "fabs"), None, (Vector,))


_declare_operators()


@emitted(lambda _, place: place.read())
def load(row: Array, start: Any) -> Pack:
    return row[start : start + WIDTH].copy()


@emitted(lambda _, place, values: place.write(values), types.none)
def store(row: Array, start: Any, values: Pack) -> None:
    row[start : start + WIDTH] = values


@emitted(ir.IRBuilder.select)
def where(mask: Pack, chosen: Pack, other: Pack) -> Pack:
    return np.where(mask, chosen, other)


def _either(sign: str, builder: Any, x: Any, limit: Any) -> Any:
    return builder.select(builder.fcmp_ordered(sign, x, limit), x, limit)


@emitted(partial(_either, "<"))
def at_most(x: Pack, limit: Pack) -> Pack:
    """The limit also takes the place of a NaN, as in `at_least`."""
    return np.where(x < limit, x, limit)


@emitted(partial(_either, ">"))
def at_least(x: Pack, limit: Pack) -> Pack:
    return np.where(x > limit, x, limit)


def _every(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(WIDTH)
    return builder.icmp_signed("==", builder.bitcast(mask, bits), bits(-1))


@emitted(_every, types.boolean)
def every(mask: Pack) -> bool:
    return bool(mask.all())


@emitted(partial(intrinsic, "floor"))
def floor(x: Pack) -> Pack:
    return np.floor(x)


@emitted(partial(intrinsic, "sqrt"))
def sqrt(x: Pack) -> Pack:
    return np.sqrt(x)
