"""How far apart two pictures of a measure are."""

import numpy as np

from ifsviewer.model.arrays import Floats, strips


def total_variation(first: Floats, second: Floats) -> float:
    """The share of the heavier picture's mass that the other lacks. From a blank one it is 1.

    For equal masses it is half the sum of absolute differences.
    """
    masses, difference = np.zeros(2), 0.0
    for rows in strips(first):
        one, other = first[rows], second[rows]
        masses += one.sum(), other.sum()
        gaps = one - other
        difference += float(np.abs(gaps, out=gaps).sum())
    lighter, heavier = sorted(masses.tolist())
    return (difference + heavier - lighter) / (2 * heavier) if heavier else 0.0
