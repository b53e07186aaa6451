"""Multiplying out the slopes along an orbit."""

import math

from ifsviewer.engine.runtime.compiler import helper, kernel
from ifsviewer.engine.runtime.signatures import Row, Table

_MERGING = 0.3
"""Stands for the ratio of a product that vanishes."""


@helper
def _sum(first: float, second: float) -> float:
    """A fused multiply-add would leave a speck where two products cancel."""
    return 0.0 if first == -second else first + second


@kernel
def multiply_out(words: Table, logs: Row) -> bool:
    """Multiply rows of a b c d in pairs, up to a single one, and say whether any product vanished.

    Each is scaled to a ratio of 1. `logs` gets the logarithms of the ratios that were taken out:
    first those of the rows, whose number is a power of two, and then those of the products.
    """
    count, done, vanished = len(words), 0, False
    while count:
        for j in range(count):
            a, b, c, d = words[j, 0], words[j, 1], words[j, 2], words[j, 3]
            size = (math.hypot(a + d, c - b) + math.hypot(a - d, c + b)) / 2
            if size == 0:
                a, d, size, vanished = _MERGING, _MERGING, _MERGING, True
            a, b, c, d = a / size, b / size, c / size, d / size
            logs[done + j], to = math.log(size), j // 2
            if j % 2:
                g, h, i, k = words[to, 0], words[to, 1], words[to, 2], words[to, 3]
                a, b = _sum(a * g, b * i), _sum(a * h, b * k)
                c, d = _sum(c * g, d * i), _sum(c * h, d * k)
            words[to, 0], words[to, 1], words[to, 2], words[to, 3] = a, b, c, d
        count, done = count // 2, done + count
    return vanished
