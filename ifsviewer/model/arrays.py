"""Names for the array types used throughout, and the strips that pictures are worked on in."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Integers = NDArray[np.int64]
Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Array = NDArray[Any]


def strips(picture: Array) -> list[slice]:
    """Runs of rows, each small enough that work on it stays in the cache."""
    rows = max(2**15 * len(picture) // max(picture.size, 1), 1)
    return [slice(top, top + rows) for top in range(0, len(picture), rows)]
