"""Elementary functions of packs, by range reduction and Taylor series, to about 11 digits."""

import math

from ifsviewer.engine.flames import primitives
from ifsviewer.engine.flames.primitives import polynomial, two_to
from ifsviewer.engine.runtime.compiler import light_helper
from ifsviewer.engine.runtime.packs import Pack, every, floor, sqrt, where

_SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in reversed(range(10)))
_EXPONENTIAL = tuple(1 / math.factorial(k) for k in reversed(range(12)))
_LOGARITHM = tuple(2 / (2 * k + 1) for k in reversed(range(8)))
_ARCTANGENT = tuple((-1) ** k / (2 * k + 1) for k in reversed(range(13)))
_PI_HEAD = math.floor(math.pi * 2**22) / 2**22
_PI_MIDDLE = math.pi - _PI_HEAD
_PI_TAIL = math.sin(math.pi)
_REDUCIBLE = 1e7
"""Up to here, multiples of pi's first two parts are exact enough."""
_LN2 = math.log(2)


@light_helper
def _sine_from(x: Pack, half_turns: Pack, parity: Pack) -> Pack:
    """sin(x - pi half_turns), negated where `parity` is odd."""
    rest = x - half_turns * _PI_HEAD - half_turns * _PI_MIDDLE - half_turns * _PI_TAIL
    sign = 1.0 - 2.0 * parity + 4.0 * floor(0.5 * parity)
    return sign * rest * polynomial(rest * rest, _SINE)


@light_helper
def sin(x: Pack) -> Pack:
    if not every(abs(x) < _REDUCIBLE):
        return primitives.slow_sin(x)
    k = floor(x * (1 / math.pi) + 0.5)
    return _sine_from(x, k, k)


@light_helper
def cos(x: Pack) -> Pack:
    if not every(abs(x) < _REDUCIBLE):
        return primitives.slow_cos(x)
    k = floor(x * (1 / math.pi))
    return _sine_from(x, k + 0.5, k + 1.0)


@light_helper
def exp(x: Pack) -> Pack:
    x = where(x > 710.0, 710.0, where(x < -750.0, -750.0, x))
    k = floor(x * (1 / _LN2) + 0.5)
    half = floor(0.5 * k)  # 2^k alone may be out of range
    return polynomial(x - k * _LN2, _EXPONENTIAL) * two_to(half) * two_to(k - half)


@light_helper
def log(x: Pack) -> Pack:
    tiny = x < 1e-300
    normal = x * where(tiny, 2.0**60, 1.0)
    m, k = primitives.mantissa(normal), primitives.exponent(normal) - where(tiny, 60.0, 0.0)
    high = m > math.sqrt(2)
    m, k = where(high, 0.5 * m, m), where(high, k + 1.0, k)
    s = (m - 1.0) / (m + 1.0)
    value = k * _LN2 + s * polynomial(s * s, _LOGARITHM)
    return where(x > 0.0, where(x < math.inf, value, x), where(x == 0.0, -math.inf, math.nan))


@light_helper
def power(x: Pack, y: Pack) -> Pack:
    size = where((y == 0.0) | (abs(x) == 1.0), 1.0, exp(y * log(abs(x))))
    signed = where(floor(0.5 * y) == 0.5 * y, size, where(floor(y) == y, -size, math.nan))
    return where(x < 0.0, signed, size)


@light_helper
def argument(x: Pack, y: Pack) -> Pack:
    steep = abs(y) > abs(x)
    low, high = where(steep, abs(x), abs(y)), where(steep, abs(y), abs(x))
    wide = low > (math.sqrt(2) - 1) * high
    t = where(wide, low - high, low) / where(wide, low + high, high)
    t = where(low == high, 0.0, t)
    angle = t * polynomial(t * t, _ARCTANGENT) + where(wide, math.pi / 4, 0.0)
    angle = where(steep, math.pi / 2 - angle, angle)
    angle = where(x < 0.0, math.pi - angle, angle)
    return where(y < 0.0, -angle, angle)


@light_helper
def sinh(x: Pack) -> Pack:
    grown = exp(x)
    return where(abs(x) < 1e-3, x + x * x * x * (1 / 6), 0.5 * grown - 0.5 / grown)


@light_helper
def tanh(x: Pack) -> Pack:
    return where(abs(x) < 1e-3, x - x * x * x * (1 / 3), 1.0 - 2.0 / (exp(2.0 * x) + 1.0))


@light_helper
def root_part(x: Pack, y: Pack, real: bool) -> Pack:
    large = sqrt(0.5 * (sqrt(x * x + y * y) + abs(x)))
    small = where(large == 0.0, 0.0, abs(y) / (2.0 * large))
    if real:
        return where(x < 0.0, small, large)
    return where(x < 0.0, large, small) * where(y < 0.0, -1.0, 1.0)
