"""What was measured of two pictures, in plain words."""

import numpy as np

from ifsviewer.algorithms.registry import ALGORITHMS
from ifsviewer.engine.raster.variation import total_variation
from ifsviewer.model.numbers import duration_text
from ifsviewer.model.rendering import Rendering

Side = tuple[str, Rendering]
"""An algorithm's name and its picture."""


def finding(left: Side, right: Side) -> str:
    """Figures only: which picture is nearer the truth is not measured here."""
    one, other = left[1].mass > 0, right[1].mass > 0
    if not (one.any() or other.any()):
        return "Neither picture has anything in this view."
    if one.any() and other.any() and not any(ALGORITHMS[s[0]].draws_set for s in (left, right)):
        share = total_variation(left[1].mass, right[1].mass)
        gap = f"They differ in {'under 0.1%' if 0 < share < 0.001 else f'{share:.1%}'} of the ink."
    else:
        gap = f"They differ in {np.count_nonzero(one ^ other):,} pixels."
    efforts = f"{_effort(*left)}; {_effort(*right).lower()}"
    return f"{efforts}. {gap}"


def _effort(algorithm: str, picture: Rendering) -> str:
    proof = "with no guarantee" if picture.error_bound is None else "with a guarantee"
    took = f"{ALGORITHMS[algorithm].title} took {duration_text(picture.seconds)}"
    if not (picture.complete or picture.mass.any()):
        return f"{took}, and found nothing here"
    return f"{took}, {proof if picture.complete else 'and is incomplete'}"
