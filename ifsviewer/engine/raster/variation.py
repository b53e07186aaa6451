"""How far apart two pictures of a measure are."""

import numpy as np

from ifsviewer.model.arrays import Floats

_STRIP = 2**14
"""So many pixels at a time stay in the cache, and need no third picture."""


def total_variation(first: Floats, second: Floats) -> float:
    """The share of the heavier picture's mass that the other lacks. From a blank one it is 1.

    For equal masses it is half the sum of absolute differences.
    """
    masses, difference = np.zeros(2), 0.0
    rows = max(1, _STRIP * len(first) // max(first.size, 1))
    for start in range(0, len(first), rows):
        one, other = first[start : start + rows], second[start : start + rows]
        masses += one.sum(), other.sum()
        gaps = one - other
        difference += float(np.abs(gaps, out=gaps).sum())
    lighter, heavier = sorted(masses.tolist())
    return (difference + heavier - lighter) / (2 * heavier) if heavier else 0.0
