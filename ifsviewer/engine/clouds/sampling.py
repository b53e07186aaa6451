"""Thinning the nodes that reach a view, where there are too many to follow."""

import numpy as np

from ifsviewer.model.arrays import Floats, Integers

SAMPLED = "An unbiased sample of the pieces is drawn, since too many reach this view."


def sample(chances: Floats, count: int, seed: int) -> tuple[Integers, Floats]:
    """Systematic sampling: which to keep, and what to multiply their masses by."""
    kept = chances / chances.sum() * count
    for _ in range(3):  # hand on what the certain nodes cannot use
        kept = np.minimum(kept * (count / np.minimum(kept, 1).sum()), 1e30)
    kept = np.minimum(kept, 1)
    # Tree order repeats with the number of maps, which regular picks could fall in step with.
    generator = np.random.default_rng(len(chances) + seed)
    order = generator.permutation(len(chances))
    marks = np.floor(kept[order].cumsum() + generator.random())
    picks = np.sort(order[np.diff(marks, prepend=0) > 0])
    return picks, 1 / kept[picks]
