"""Changing coordinates.

Fitting works in the *upright plane*: x = column and y = -row, in cells of the grid.
"""

from typing import NamedTuple

import numpy as np

from ifsviewer.model.arrays import Floats


def linear(maps: Floats) -> Floats:
    return maps[:, :4].reshape(-1, 2, 2)


def images_of(maps: Floats, points: Floats) -> Floats:
    """Shape (maps, points, 2)."""
    return points @ linear(maps).transpose(0, 2, 1) + maps[:, None, 4:]


def flipped(maps: Floats) -> Floats:
    """The same maps with y negated, which goes between the upright plane and rows."""
    return np.asarray(maps * [1, -1, -1, 1, 1, -1])


def fixed_points(maps: Floats) -> Floats:
    return np.asarray(np.linalg.solve(np.eye(2) - linear(maps), maps[:, 4:, None])[..., 0], float)


class Frame(NamedTuple):
    """Where a system's origin lies in the upright plane, and how long its unit is there."""

    origin: Floats
    unit: float

    def own(self, upright: Floats) -> Floats:
        moved = upright[:, 4:] + linear(upright) @ self.origin - self.origin
        return np.hstack([upright[:, :4], moved / self.unit])

    def upright(self, own: Floats) -> Floats:
        moved = own[:, 4:] * self.unit + self.origin - linear(own) @ self.origin
        return np.hstack([own[:, :4], moved])
