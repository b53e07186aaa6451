"""Packs of eight numbers, which kernels compute with as if each were one.

A flame gives each map only a few dozen points at a time, and loops that the compiler vectorises
spend most of such a run on their leftovers. So the vectors are spelt out. Each function's body
says in numpy what its LLVM code does, and is what runs when numba is switched off.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.types.misc import VarArg
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from ifsviewer.engine.runtime.compiler import Function
from ifsviewer.model.arrays import Floats

Pack = Any
WIDTH = 8
_REALS, _WORDS, _BITS = (
    ir.VectorType(kind, WIDTH) for kind in (ir.DoubleType(), ir.IntType(64), ir.IntType(1))
)
_ONE, _FRACTION = 1023 << 52, 2**52 - 1
_MIXERS = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))


class _Vector(types.Type):
    pass


_PACK, _MASK = _Vector("pack"), _Vector("mask")
register_model(_Vector)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, _REALS if kind == _PACK else _BITS)
)


def _all(builder: Any, value: Any, vector: Any = _REALS) -> Any:
    first = builder.insert_element(vector(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _declare(function: Any, result: Any, emit: Callable[..., Any], *forms: tuple[Any, ...]) -> None:
    """`emit(builder, *values)` is given a pack for each float, and an address for a place."""

    class Template(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, kinds: tuple[Any, ...], _: object) -> Any:
            return result(*kinds) if not forms or {_PACK, _MASK} & set(kinds) else None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [
            _all(builder, value) if kind == types.float64 else value
            for kind, value in zip(signature.args, arguments, strict=True)
        ]
        if isinstance(signature.args[0], types.Array):
            array = context.make_array(signature.args[0])(context, builder, values[0])
            if context.enable_boundscheck:
                last = builder.add(values[1], values[1].type(WIDTH - 1))
                cgutils.do_boundscheck(context, builder, last, array.nitems)
            place = builder.gep(array.data, [values[1]])
            values[:2] = [builder.bitcast(place, _REALS.as_pointer())]
        value = emit(builder, *values)
        return context.get_dummy_value() if result == types.none else value

    infer_global(function, types.Function(Template))
    for form in forms or [(VarArg(types.Any),)]:
        lower_builtin(function, *form)(lower)


def _emitted(emit: Callable[..., Any], result: Any = _PACK) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        _declare(function, result, emit)
        return function

    return decorate


def _arithmetic(name: str, builder: Any, a: Any, b: Any) -> Any:
    return getattr(builder, name)(a, b, flags=("contract",))


def _compare(sign: str, builder: Any, a: Any, b: Any) -> Any:
    return (builder.fcmp_unordered if sign == "!=" else builder.fcmp_ordered)(sign, a, b)


def _call(name: str, builder: Any, a: Any) -> Any:
    kind = ir.FunctionType(_REALS, [_REALS])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64")
    return builder.call(function, [a])


def _declare_operators() -> None:
    pairs = (_Vector, _Vector), (_Vector, types.Float), (types.Float, _Vector)
    for name, step in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
        _declare(getattr(operator, name), _PACK, partial(_arithmetic, step), *pairs)
    for name, sign in {
        "lt": "<",
        "le": "<=",
        "gt": ">",
        "ge": ">=",
        "eq": "==",
        "ne": "!=",
    }.items():
        _declare(getattr(operator, name), _MASK, partial(_compare, sign), *pairs)
    _declare(operator.and_, _MASK, ir.IRBuilder.and_, pairs[0])
    _declare(operator.or_, _MASK, ir.IRBuilder.or_, pairs[0])
    _declare(operator.neg, _PACK, ir.IRBuilder.fneg, (_Vector,))
    _declare(abs, _PACK, partial(_call, "fabs"), (_Vector,))


_declare_operators()


@_emitted(lambda builder, place: builder.load(place, align=8))
def load(row: Floats, start: int) -> Pack:
    return row[start : start + WIDTH].copy()


@_emitted(lambda builder, place, values: builder.store(values, place, align=8), types.none)
def store(row: Floats, start: int, values: Pack) -> None:
    row[start : start + WIDTH] = values


@_emitted(ir.IRBuilder.select)
def where(mask: Pack, chosen: Pack, other: Pack) -> Pack:
    return np.where(mask, chosen, other)


def _every(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(WIDTH)
    return builder.icmp_signed("==", builder.bitcast(mask, bits), bits(-1))


@_emitted(_every, types.boolean)
def every(mask: Pack) -> bool:
    return bool(mask.all())


@_emitted(partial(_call, "floor"))
def floor(x: Pack) -> Pack:
    return np.floor(x)


@_emitted(partial(_call, "sqrt"))
def sqrt(x: Pack) -> Pack:
    return np.sqrt(x)


@_emitted(partial(_call, "sin"))
def slow_sin(x: Pack) -> Pack:
    return np.sin(x)


@_emitted(partial(_call, "cos"))
def slow_cos(x: Pack) -> Pack:
    return np.cos(x)


def _horner(builder: Any, x: Any, coefficients: Any) -> Any:
    total, *rest = (_all(builder, value) for value in cgutils.unpack_tuple(builder, coefficients))
    for value in rest:
        total = _arithmetic("fadd", builder, _arithmetic("fmul", builder, total, x), value)
    return total


@_emitted(_horner)
def polynomial(x: Pack, coefficients: tuple[float, ...]) -> Pack:
    """The highest power comes first."""
    return np.polyval(coefficients, x)


def _two_to(builder: Any, k: Any) -> Any:
    bits = builder.bitcast(builder.fadd(k, _REALS(2.0**52 + 1023)), _WORDS)
    return builder.bitcast(builder.shl(bits, _WORDS(52)), _REALS)


@_emitted(_two_to)
def two_to(k: Pack) -> Pack:
    """For whole numbers from -1022 to 1023."""
    return np.exp2(k)


def _exponent(builder: Any, x: Any) -> Any:
    bits = builder.or_(builder.lshr(builder.bitcast(x, _WORDS), _WORDS(52)), _WORDS(1075 << 52))
    return builder.fsub(builder.bitcast(bits, _REALS), _REALS(2.0**52 + 1023))


@_emitted(_exponent)
def exponent(x: Pack) -> Pack:
    """Of a positive normal number, as is `mantissa`."""
    return np.frexp(x)[1] - 1.0


def _mantissa(builder: Any, x: Any) -> Any:
    bits = builder.and_(builder.bitcast(x, _WORDS), _WORDS(_FRACTION))
    return builder.bitcast(builder.or_(bits, _WORDS(_ONE)), _REALS)


@_emitted(_mantissa)
def mantissa(x: Pack) -> Pack:
    """From 1 to 2."""
    return 2 * np.frexp(x)[0]


def _fractions(builder: Any, first: Any, step: Any, scrambled: Any) -> Any:
    steps = builder.mul(_all(builder, step, _WORDS), _WORDS(list(range(WIDTH))))
    plain = mixed = builder.add(_all(builder, first, _WORDS), steps)
    for shift, factor in _MIXERS:
        mixed = builder.mul(builder.xor(mixed, builder.lshr(mixed, _WORDS(shift))), _WORDS(factor))
    bits = builder.lshr(builder.select(scrambled, mixed, plain), _WORDS(12))
    return builder.fsub(builder.bitcast(builder.or_(bits, _WORDS(_ONE)), _REALS), _REALS(1.0))


@_emitted(_fractions)
def fractions(first: Any, step: Any, scrambled: bool) -> Pack:
    """(first + k step) / 2^64, modulo 1: a lattice, or when scrambled SplitMix's random numbers."""
    bits = first + step * np.arange(WIDTH, dtype=np.uint64)
    for shift, factor in _MIXERS if scrambled else ():
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return (bits >> np.uint64(12)) / 2.0**52
