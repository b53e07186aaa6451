"""The order of a cloud's points. Adding to one pixel twice in a row stalls the processor."""

import math

from ifsviewer.engine.runtime.compiler import light_helper

HAND, BLOB_HAND = 8192, 2048
"""Points are dealt apart within runs of this many, whose pixels stay in the cache."""


@light_helper
def stride_for(count: int) -> int:
    """Steps of this size visit each of `count` places, and keep far from the last few."""
    stride = int(0.382 * count) + 1
    while math.gcd(stride, count) > 1:
        stride += 1
    return stride
