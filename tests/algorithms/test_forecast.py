"""Edalat's formulas for depth and work, against counts made by hand."""

import pytest

from ifsviewer import load
from ifsviewer.algorithms.forecast import forecast, picture_forecast
from ifsviewer.algorithms.registry import surveyed
from ifsviewer.analysis.integrals.integrands import Formula
from ifsviewer.analysis.integrals.proved.forecast import integral_forecast
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System

CANTOR = System(tuple(AffineMap(1 / 3, 0, 0, 0, shift, 0) for shift in (0, 2 / 3)))


@pytest.mark.parametrize("maps", [1, 2, 3, 7])
@pytest.mark.parametrize(("size", "depth"), [(1 / 512, 9), (1 / 513, 10), (2, 1)])
def test_the_count_is_that_of_section_2_3(maps, size, depth):
    found = forecast(maps, 0.5, 1, size, 9)
    assert found.depth == depth
    assert 10**found.log10_operations == pytest.approx(
        9 * sum(maps**k for k in range(1, depth + 1))
    )


def test_only_a_hyperbolic_tree_has_a_prediction():
    found = picture_forecast("power-domain", CANTOR, surveyed(CANTOR), 1e-3)
    assert found.text.endswith("depth 7, 2,540 operations")
    assert picture_forecast("random", CANTOR, surveyed(CANTOR), 1e-3) is None
    weak = load("edalat-tanh")
    assert picture_forecast("plotkin", weak, surveyed(weak), 1e-3) is None


def test_the_depth_of_section_5():
    found = integral_forecast(CANTOR, Formula("x^2", CANTOR), 1e-3)  # 3^-7 < 1e-3 / 2 < 3^-6
    assert (found.depth, round(10**found.log10_operations)) == (7, 128)
