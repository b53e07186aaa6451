"""Running a flame's maps over blocks of points, a pack at a time.

`registers` holds rows of BLOCK numbers end to end, of which the first two are x and y. After them
come the constants, one pack of each.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ifsviewer.engine.flames import elementary
from ifsviewer.engine.flames.primitives import fractions
from ifsviewer.engine.runtime.compiler import light_helper
from ifsviewer.engine.runtime.packs import WIDTH, floor, load, sqrt, store, where
from ifsviewer.engine.runtime.signatures import IntegerRow, IntegerTable, Row, Table, Unsigned64Row
from ifsviewer.model.formulas.tape import Op

BLOCK = 128
ROW = BLOCK + WIDTH
"""Rows that were a power of two apart would compete for the same lines of the cache."""
LINEAR, PRODUCT = -1, -2
"""Fused steps, with a line's numbers p, q and s: p a + q b + s, and p a b + s."""
GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_STEPS = np.array(
    [
        math.isqrt(prime << 128) % 2**64 | 1
        for prime in (2, 3, 7, 11, 13, 19, 23, 29, 31, 41, 43, 47, 53, 59, 61, 71)
    ],
    dtype=np.uint64,
)
"""Square roots, modulo 1: each one's multiples are evenly spread, and no two keep in step."""


class Code(NamedTuple):
    """The instructions of all the maps; those of map i start at line `starts[i]`."""

    lines: IntegerTable
    """An operation, and where its result and two operands start in the registers."""
    numbers: Table
    starts: IntegerRow
    outputs: IntegerTable
    """Where each map leaves x and y."""
    constants: int
    """Where they start."""
    registers: Row
    counter: Unsigned64Row
    """The state of the random numbers."""
    stratified: bool
    """Whether neighbouring points get evenly spread numbers, in place of independent ones."""


@light_helper
def draw(counter: Any) -> Any:
    """SplitMix's next 64 bits."""
    counter[0] += GOLDEN
    bits = (counter[0] ^ (counter[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@light_helper
def uniform(counter: Any) -> float:
    return float(draw(counter) >> np.uint64(11)) * 2.0**-53


@light_helper
def fill_random(code: Code, row: Row, to: int, count: int, dimension: int) -> None:
    first = draw(code.counter)
    step = _STEPS[dimension % len(_STEPS)] if code.stratified else GOLDEN
    for j in range(0, count, WIDTH):
        store(row, to + j, fractions(first + step * np.uint64(j), step, not code.stratified))


@light_helper
def _run_rare(op: int, r: Row, to: int, a: int, b: int, ka: int, kb: int, count: int) -> None:
    for j in range(0, count, WIDTH):
        u, v = load(r, a + (j & ka)), load(r, b + (j & kb))
        if op == Op.POWER.value:
            u = elementary.power(u, v)
        elif op == Op.EXP.value:
            u = elementary.exp(u)
        elif op == Op.LOG.value:
            u = elementary.log(u)
        elif op == Op.GATE.value:
            u = where(u > 0.0, v, 0.0)
        elif op == Op.FLOOR.value:
            u = floor(u)
        elif op == Op.ABS.value:
            u = abs(u)
        elif op == Op.MIN.value:
            u = where((u < v) | (u != u), u, v)
        elif op == Op.MAX.value:
            u = where((u > v) | (u != u), u, v)
        elif op == Op.SINH.value:
            u = elementary.sinh(u)
        elif op == Op.TANH.value:
            u = elementary.tanh(u)
        else:
            u = elementary.root_part(u, v, op == Op.ROOT_REAL.value)
        store(r, to + j, u)


@light_helper
def run_map(code: Code, index: int, count: int, dimension: int) -> None:
    """On the first `count` points of the registers. Its draws are numbered from `dimension`."""
    lines, numbers, r = code.lines, code.numbers, code.registers
    for line in range(code.starts[index], code.starts[index + 1]):
        op, to, a, b = lines[line, 0], lines[line, 1], lines[line, 2], lines[line, 3]
        p, q, s = numbers[line, 0], numbers[line, 1], numbers[line, 2]
        # These masks hold a constant's place still.
        ka, kb = -int(a < code.constants), -int(b < code.constants)
        if op == LINEAR:
            for j in range(0, count, WIDTH):
                store(r, to + j, p * load(r, a + (j & ka)) + (q * load(r, b + (j & kb)) + s))
        elif op == PRODUCT:
            for j in range(0, count, WIDTH):
                store(r, to + j, p * load(r, a + (j & ka)) * load(r, b + (j & kb)) + s)
        elif op == Op.DIVIDE.value:
            for j in range(0, count, WIDTH):
                store(r, to + j, load(r, a + (j & ka)) / load(r, b + (j & kb)))
        elif op == Op.SIN.value:
            for j in range(0, count, WIDTH):
                store(r, to + j, elementary.sin(load(r, a + (j & ka))))
        elif op == Op.COS.value:
            for j in range(0, count, WIDTH):
                store(r, to + j, elementary.cos(load(r, a + (j & ka))))
        elif op == Op.SQRT.value:
            for j in range(0, count, WIDTH):
                store(r, to + j, sqrt(load(r, a + (j & ka))))
        elif op == Op.MODULUS.value:
            for j in range(0, count, WIDTH):
                u, v = load(r, a + (j & ka)), load(r, b + (j & kb))
                store(r, to + j, sqrt(u * u + v * v))
        elif op == Op.ARGUMENT.value:
            for j in range(0, count, WIDTH):
                store(r, to + j, elementary.argument(load(r, a + (j & ka)), load(r, b + (j & kb))))
        elif op == Op.RANDOM.value:
            fill_random(code, r, to, count, dimension)
            dimension += 1
        else:
            _run_rare(op, r, to, a, b, ka, kb, count)
