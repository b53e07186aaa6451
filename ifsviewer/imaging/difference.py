"""A picture of where one rendering has more mass than another."""

import numpy as np

from ifsviewer.imaging.colourmaps import DIVERGING, gradient
from ifsviewer.model.arrays import Bytes, Floats


def difference(first: Floats, second: Floats, *, dark: bool, as_sets: bool = False) -> Bytes:
    """Shape (height, width, 3). Orange where `first` has more, and blue where `second` has.

    Full colour is a difference of half the pixel's mass or more, so faint parts count as much as
    dense ones. Where the two agree, a grey shows the shape.
    """
    if as_sets:
        first, second = np.sign(first), np.sign(second)
    larger = np.maximum(first, second)
    excess = 2 * (first - second) / np.where(larger > 0, larger, 1)
    picture = gradient(DIVERGING[not dark])[((excess.clip(-1, 1) + 1) * 127.5).astype(np.intp)]
    picture[(larger > 0) & (np.abs(excess) < 0.08)] = (44, 47, 55) if dark else (228, 230, 234)
    return np.asarray(picture)
