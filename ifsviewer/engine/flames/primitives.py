"""The steps on packs of doubles that elementary functions and random numbers are made of."""

from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils

from ifsviewer.engine.runtime.emitting import WIDTH, arithmetic, emitted, intrinsic, repeated
from ifsviewer.engine.runtime.packs import Pack

_REALS, _WORDS = (ir.VectorType(kind, WIDTH) for kind in (ir.DoubleType(), ir.IntType(64)))
_ONE, _FRACTION = 1023 << 52, 2**52 - 1
_MIXERS = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))


@emitted(partial(intrinsic, "sin"))
def slow_sin(x: Pack) -> Pack:
    return np.sin(x)


@emitted(partial(intrinsic, "cos"))
def slow_cos(x: Pack) -> Pack:
    return np.cos(x)


def _horner(builder: Any, x: Any, coefficients: Any) -> Any:
    total, *rest = (
        repeated(builder, value) for value in cgutils.unpack_tuple(builder, coefficients)
    )
    for value in rest:
        total = arithmetic("fadd", builder, arithmetic("fmul", builder, total, x), value)
    return total


@emitted(_horner)
def polynomial(x: Pack, coefficients: tuple[float, ...]) -> Pack:
    """The highest power comes first."""
    return np.polyval(coefficients, x)


def _two_to(builder: Any, k: Any) -> Any:
    bits = builder.bitcast(builder.fadd(k, _REALS(2.0**52 + 1023)), _WORDS)
    return builder.bitcast(builder.shl(bits, _WORDS(52)), _REALS)


@emitted(_two_to)
def two_to(k: Pack) -> Pack:
    """For whole numbers from -1022 to 1023."""
    return np.exp2(k)


def _exponent(builder: Any, x: Any) -> Any:
    bits = builder.or_(builder.lshr(builder.bitcast(x, _WORDS), _WORDS(52)), _WORDS(1075 << 52))
    return builder.fsub(builder.bitcast(bits, _REALS), _REALS(2.0**52 + 1023))


@emitted(_exponent)
def exponent(x: Pack) -> Pack:
    """Of a positive normal number, as is `mantissa`."""
    return np.frexp(x)[1] - 1.0


def _mantissa(builder: Any, x: Any) -> Any:
    bits = builder.and_(builder.bitcast(x, _WORDS), _WORDS(_FRACTION))
    return builder.bitcast(builder.or_(bits, _WORDS(_ONE)), _REALS)


@emitted(_mantissa)
def mantissa(x: Pack) -> Pack:
    """From 1 to 2."""
    return 2 * np.frexp(x)[0]


def _fractions(builder: Any, first: Any, step: Any, scrambled: Any) -> Any:
    steps = builder.mul(repeated(builder, step), _WORDS(list(range(WIDTH))))
    plain = mixed = builder.add(repeated(builder, first), steps)
    for shift, factor in _MIXERS:
        mixed = builder.mul(builder.xor(mixed, builder.lshr(mixed, _WORDS(shift))), _WORDS(factor))
    bits = builder.lshr(builder.select(scrambled, mixed, plain), _WORDS(12))
    return builder.fsub(builder.bitcast(builder.or_(bits, _WORDS(_ONE)), _REALS), _REALS(1.0))


@emitted(_fractions)
def fractions(first: Any, step: Any, scrambled: bool) -> Pack:
    """(first + k step) / 2^64, modulo 1: a lattice, or when scrambled SplitMix's random numbers."""
    bits = first + step * np.arange(WIDTH, dtype=np.uint64)
    for shift, factor in _MIXERS if scrambled else ():
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return (bits >> np.uint64(12)) / 2.0**52
