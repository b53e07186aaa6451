"""Affine maps as rows of a b c d e f, many at once."""

import numpy as np

from ifsviewer.model.arrays import Floats, Mask

CONTRACTING = 1 - 1e-9
"""Ratios above this count as 1: rounding puts a rotation's either side of it (Lemma 13)."""


def ratios(matrices: Floats) -> Floats:
    """The largest singular value of each row a b c d ..."""
    a, b, c, d = (matrices[..., column] for column in range(4))
    return np.asarray((np.hypot(a + d, c - b) + np.hypot(a - d, c + b)) / 2)


def is_conformal(jacobians: Floats) -> bool:
    """Whether each is a rotation or a reflection, scaled, to the digits that people type.

    The first axis is that of a, b, c and d.
    """
    a, b, c, d = jacobians
    turning, mirroring = np.hypot(a + d, c - b), np.hypot(a - d, c + b)
    alike: Mask = np.minimum(turning, mirroring) <= 1e-9 * np.maximum(turning, mirroring)
    return bool(alike.all())


def compose(outer: Floats, inner: Floats) -> Floats:
    """Row by row, the map `outer` applied after `inner`."""
    a, b, c, d, e, f = (outer[..., column] for column in range(6))
    g, h, i, j, k, m = (inner[..., column] for column in range(6))
    linear = [a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j]
    return np.stack([*linear, a * k + b * m + e, c * k + d * m + f], axis=-1)
