"""Applying one map of a system to many points."""

from ifsviewer.model.arrays import Floats
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System


def apply_map(system: System, index: int, xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
    item = system.maps[index]
    assert isinstance(item, AffineMap)
    return item(xs, ys)
