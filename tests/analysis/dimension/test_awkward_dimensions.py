from math import log

import pytest

from ifsviewer import dimension, load
from ifsviewer.analysis.dimension.measures import dimensions
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.maps import ComplexMap, RealMap
from ifsviewer.model.system import System
from tests.reference import affine


@pytest.mark.parametrize("thin", [0.05, 1e-6])
def test_thin_maps_keep_their_area(thin):
    a, b = (0.75 + thin) / 2, (0.75 - thin) / 2
    found = dimensions(affine((a, b, b, a, 0, 0), (a, b, b, a, 1, 0)), Control())
    assert found.affinity == pytest.approx(1 - log(1.5) / log(thin), abs=1e-6)
    assert found.similarity == 2


@pytest.mark.parametrize(
    ("shifts", "most"),
    [([(0, 0), (1, 0), (0, 1)], 2), ([(0, 0), (1, 0), (3, 0)], 1), ([(0, 1), (1, 3), (2, 5)], 1)],
)
def test_no_dimension_exceeds_that_of_the_space(shifts, most):
    found = dimensions(affine(*[(0.8, 0, 0, 0.8, *shift) for shift in shifts]), Control())
    assert found.similarity == found.affinity == most >= found.slope
    assert found.rows[0][1].startswith("≤")


def test_box_counting_is_a_slope_after_the_exact_value():
    rows = dimensions(load("heighway-dragon"), Control()).rows
    assert rows[0][1] == "2.000000"
    assert "±" not in str(rows)


def test_the_apollonian_gasket():
    inner = "(3/(1+sqrt(3)-z)-(1+sqrt(3))/(2+sqrt(3)))"
    texts = inner, f"(-1+sqrt(3)*i)/2/{inner}", f"(-1-sqrt(3)*i)/2/{inner}"
    found = dimensions(System(tuple(map(ComplexMap, texts))), Control())
    assert found.slope == pytest.approx(1.30569, abs=0.07)


def test_a_weightless_formula_may_take_the_attractor_off_the_line():
    """McMullen's formula gives 0.80 for this carpet; the ratios along x alone would give 1."""
    cells = ("x/3 + 1e-9*x^2", "y/9", 1), ("x/3 + 2/3", "y/9", 1), ("x/3", "y/9 + 8/9", 0)
    found = dimension(System(tuple(RealMap(x, y, weight=p) for x, y, p in cells)))
    assert found.kind == "slope"
    assert found.value == pytest.approx(log(2**0.5 + 1) / log(3), abs=0.1)


def test_a_weightless_formula_that_keeps_to_the_line_counts_in_its_dimension():
    maps = RealMap("x/3 + 1e-9*x^2", "0", weight=1), RealMap("x/3 + 2/3", "0", weight=1)
    found = dimension(System((*maps, RealMap("x/9 + 4/9", "0", weight=0))))
    assert found.value == pytest.approx(log(2**0.5 + 1) / log(3), abs=1e-6)
