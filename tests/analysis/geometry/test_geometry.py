"""Dimension, addresses and the contraction disc."""

from math import log, sqrt

import numpy as np
import pytest

from ifsviewer import IFSError, load
from ifsviewer.analysis.dimension.measures import dimensions
from ifsviewer.analysis.geometry.addresses import Addresses
from ifsviewer.analysis.geometry.discs import disc_test
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.maps import AffineMap, ComplexMap
from ifsviewer.model.system import System
from tests.reference import affine

HALVES = [(0.5, 0, 0, 0.5, 0, 0), (0.5, 0, 0, 0.5, 0.5, 0)]
TRIANGLE = affine(*HALVES, (0.5, 0, 0, 0.5, 0, 0.5))
GOLDEN = affine(*HALVES, transitions=((1, 1), (1, 0)))


@pytest.mark.parametrize(
    ("system", "known"),
    [
        (load("sierpinski-triangle"), log(3) / log(2)),
        (load("sierpinski-carpet"), log(8) / log(3)),
        (load("koch-curve"), log(4) / log(3)),
        (load("recurrent-no-repeats"), log(3) / log(2)),
        (GOLDEN, log((1 + sqrt(5)) / 2) / log(2)),
    ],
)
def test_known_dimensions(system, known):
    found = dimensions(system, Control())
    assert (found.similarity, found.affinity) == pytest.approx((known, known), abs=1e-6)
    assert abs(found.slope - known) < 0.06
    assert found.similar


def test_affinity_dimension_of_a_self_affine_set_is_called_a_bound():
    found = dimensions(affine(*[(0.5, 0, 0, 0.25, x, x * x) for x in (0, 0.25, 0.5)]), Control())
    assert found.affinity == pytest.approx(1 + log(1.5) / log(4))
    assert found.rows[1][1].startswith("≤")


def test_a_code_gives_its_point_and_mass():
    addresses = Addresses(TRIANGLE, Control())
    assert addresses.of_code("(21)").point == pytest.approx((2 / 3, 0))
    assert addresses.of_code("3 (2)").point == pytest.approx((0.5, 0.5))
    assert addresses.of_code("3(2)").mass == 0
    assert addresses.of_code("312").mass == pytest.approx(1 / 27)
    assert Addresses(GOLDEN, Control()).of_code("21").mass == pytest.approx(1 / 3)


@pytest.mark.parametrize("name", ["barnsley-fern", "sierpinski-carpet", "wang-liu-1c"])
def test_a_point_gives_a_code_that_leads_back_to_it(name):
    addresses = Addresses(load(name), Control())
    x, y = addresses.of_code("32(4)").point
    assert addresses.of_point(x, y, 1e-6).point == pytest.approx((x, y), abs=1e-4)


def test_the_code_of_a_point_is_its_binary_digits():
    x = int("0110100111", 2) / 1024 + 1 / 3000
    assert Addresses(TRIANGLE, Control()).of_point(x, 0, 1e-5).code.startswith("1221211222")


@pytest.mark.parametrize(
    ("code", "reason"), [("13", "from 1 to 2"), ("1(2)", "may not follow"), ("1(", "brackets")]
)
def test_bad_codes_are_refused(code, reason):
    with pytest.raises(IFSError, match=reason):
        Addresses(GOLDEN, Control()).of_code(code)


def test_the_contraction_disc():
    published = disc_test(load("wang-liu-2a"))
    assert [item.radius for item in published.maps] == pytest.approx([5 / 6, 5 / 6, 1, 1])
    assert published.rows[-1][1].startswith("not met")
    small = disc_test(System((ComplexMap("z^3 + 0.1"), ComplexMap("i*z^3 - 0.2*i"))))
    assert (small.radius, small.rows[-1][1]) == (pytest.approx(1 / sqrt(3)), "met")
    with pytest.raises(IFSError, match="map 1"):
        disc_test(System((ComplexMap("z^2 + z"),)))


def test_a_point_of_a_long_forced_cycle_has_its_share_of_the_mass():
    count = 41
    maps = tuple(AffineMap(0.5, 0, 0, 0.5, n, 0) for n in range(count))
    rows = tuple(map(tuple, np.roll(np.eye(count), 1, axis=1).tolist()))
    code = " ".join(map(str, range(count, 0, -1)))
    found = Addresses(System(maps, transitions=rows), Control()).of_code(f"({code})")
    assert found.mass == pytest.approx(1 / count)


def test_the_disc_test_takes_a_disc_whose_powers_overflow():
    wide = disc_test(System((ComplexMap("1e-200*z^2"),)))
    assert wide.reach == pytest.approx(wide.radius / 2)
    mixed = disc_test(System((ComplexMap("1e-20*z^2"), ComplexMap("z^20 + 0.1"))))
    assert mixed.rows[-1][1].startswith("not met")
