import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from ifsviewer import load
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports.svg import level_svg
from ifsviewer.model.errors import IFSError
from ifsviewer.model.maps import IDENTITY, AffineMap, FlameMap, RealMap, Variation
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


HALVES = tuple(AffineMap(0.5, 0, 0, 0.5, e, e) for e in (0, 0.5))
SHIFT = AffineMap(1, 0, 0, 1, 10, 0)
WIDE = View(0, 12, 0, 12)
BLUR = FlameMap(IDENTITY, (Variation("blur"),))


def drawn(system, view=WIDE, level=1):
    """Each piece's opacity, left, bottom, right and top, in hundreds of pixels from below."""
    request = Request(system, (1200, 1200), view, level=level, start="square")
    rows = []
    for group in ElementTree.fromstring(level_svg(request, None, Control())).findall("{*}g"):
        for polygon in group:
            pixels = np.array([pair.split(",") for pair in polygon.get("points").split()], float)
            points = pixels * [0.01, -0.01] + [0, 12]
            rows.append([float(group.get("opacity", 1)), *points.min(axis=0), *points.max(axis=0)])
    return np.array(rows)


@pytest.mark.parametrize(
    ("final", "expected"),
    [
        (SHIFT, [[1, 10, 0, 10.5, 0.5], [1, 10.5, 0.5, 11, 1]]),
        (RealMap("4*x^2", "y"), [[1, 0, 0, 1, 0.5], [1, 1, 0.5, 4, 1]]),
        (replace(SHIFT, opacity=0), [[1, 0, 0, 0.5, 0.5], [1, 0.5, 0.5, 1, 1]]),
    ],
)
def test_a_final_map_is_not_left_out(final, expected):
    np.testing.assert_allclose(drawn(System(HALVES, final=final)), expected, atol=0.03)


def test_a_final_map_that_acts_by_chance_gives_both_pictures():
    rows = drawn(System(HALVES, final=replace(SHIFT, opacity=0.25)))
    expected = [[0.25, 10], [0.25, 10.5], [0.75, 0], [0.75, 0.5]]
    np.testing.assert_allclose(sorted(rows[:, :2].tolist()), expected, atol=0.03)


@pytest.mark.parametrize("final", [SHIFT, AffineMap(1, -1, 1, 1, 10, 0), RealMap("4*x^2", "y")])
def test_the_default_view_fits_what_the_final_map_makes(final):
    corners = drawn(System(HALVES, final=final), None)[:, 1:]
    assert 0 <= corners.min() < 1
    assert 11 < corners.max() <= 12


def test_pieces_have_the_opacity_of_their_outermost_map():
    system = System((replace(HALVES[0], opacity=0), replace(HALVES[1], opacity=0.4)))
    expected = [[0.4, 0.5, 0.5, 0.75, 0.75], [0.4, 0.75, 0.75, 1, 1]]
    np.testing.assert_allclose(drawn(system, level=2), expected, atol=0.03)
    np.testing.assert_allclose(drawn(system, level=0), [[1, 0, 0, 1, 1]], atol=0.03)


def test_variations_bend_the_pieces():
    system = System((FlameMap(IDENTITY, (Variation("sinusoidal"),)),), domain=View(0, 1, 0, 1))
    np.testing.assert_allclose(drawn(system), [[1, 0, 0, np.sin(1), np.sin(1)]], atol=1e-3)


@pytest.mark.parametrize(
    ("system", "place"),
    [(System((*HALVES, BLUR)), "map 3"), (System(HALVES, final=BLUR), "the final map")],
)
def test_a_random_variation_has_no_outline(system, place):
    with pytest.raises(IFSError, match=f"{place} has a variation that draws random"):
        drawn(system)


@pytest.mark.parametrize(
    ("name", "level", "pieces"),
    [("sierpinski-triangle", 7, 3**7), ("sierpinski-carpet", 3, 8**3), ("twin-dragon", 11, 2**11)],
)
def test_with_no_level_it_says_which_it_chose(name, level, pieces):
    text = level_svg(Request(load(name)), None, Control())
    assert f"<desc>Level {level} " in text
    assert text.count("<polygon") == pieces


def test_the_usual_level_counts_only_the_allowed_words():
    """Of four maps that never repeat, there are 4 × 3^(n - 1) words of length n."""
    maps = load("weighted-square").maps
    system = System(maps, transitions=tuple(map(tuple, 1 - np.eye(4))))
    assert level_svg(Request(system), None, Control()).count("<polygon") == 4 * 3**6
