import re

import numpy as np
import pytest

from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports.svg import level_svg
from ifsviewer.model.errors import IFSError
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System
from ifsviewer.model.view import View


def test_pieces_lie_where_the_maps_put_them():
    """The attractor fills [0, 4] x [0, 1]; y runs down the page."""
    corners = [(x, y) for y in (0, 0.5) for x in (0, 2)]
    system = System(tuple(AffineMap(0.5, 0, 0, 0.5, x, y) for x, y in corners))
    request = Request(system, (500, 300), View(0, 5, 0, 3), level=1, start="square")
    boxes = []
    for points in re.findall(r'points="([^"]*)"', level_svg(request, None, Control())):
        polygon = np.array([pair.split(",") for pair in points.split()], float)
        boxes.append([*polygon.min(axis=0), *polygon.max(axis=0)])
    expected = [[100 * x, 250 - 100 * y, 100 * x + 200, 300 - 100 * y] for x, y in corners]
    np.testing.assert_allclose(boxes, expected, atol=3)


def test_a_final_map_is_not_left_out():
    halves = tuple(AffineMap(0.5, 0, 0, 0.5, e, e) for e in (0, 0.5))
    system = System(halves, final=AffineMap(1, 0, 0, 1, 10, 0))
    with pytest.raises(IFSError, match="final map"):
        level_svg(Request(system, (64, 64), level=1), None, Control())
