from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.spatial import KDTree

from ifsviewer import IFSError, load, render
from ifsviewer.analysis.geometry.collage import Target, collage
from ifsviewer.analysis.morphing.continuity import continuity
from ifsviewer.analysis.morphing.morph import MODES, Morph
from ifsviewer.engine.formulas.program import apply_map
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.geometry import Geometry
from ifsviewer.model.maps import AffineMap, RealMap
from ifsviewer.model.system import System
from ifsviewer.model.view import View
from tests import reference
from tests.reference import affine, tv
from tests.strategies import systems


def turned(degrees):
    return System((Geometry(0.5, 0.5, degrees, 0, 0, 0).applied_to(AffineMap(*[0.0] * 6)),))


def test_rotation_takes_the_short_way_round():
    middle = Morph(turned(179), turned(-179)).at(0.5).maps[0]
    assert middle.coefficients[:4] == pytest.approx((-0.5, 0, 0, -0.5))
    assert Morph(turned(0), turned(180)).at(0.5).maps[0].ratio == pytest.approx(0.5)
    assert Morph(turned(0), turned(180), "coefficients").at(0.5).maps[0].ratio == 0


def test_a_reflection_folds_without_spinning():
    morph = Morph(affine((0.5, 0, 0, 0.5, 0, 0)), affine((-0.5, 0, 0, 0.5, 0, 0)))
    assert morph.at(0.5).maps[0].coefficients[:4] == pytest.approx((0, 0, 0, 0.5))


@given(systems(), systems(), st.sampled_from(MODES))
def test_a_morph_is_continuous_at_its_ends(first, second, mode):
    morph = Morph(first, second, mode)
    for t, end in zip((1e-9, 1 - 1e-9), morph.ends, strict=True):
        assert morph.at(t).coefficients == pytest.approx(end.coefficients, abs=1e-6)
        assert morph.at(t).probabilities == pytest.approx(end.probabilities, abs=1e-6)


@pytest.mark.parametrize(
    "names",
    [
        ("barnsley-fern", "sierpinski-carpet"),
        ("wang-liu-1a", "sierpinski-triangle"),
        ("julia-circle", "julia-spirals"),
        ("recurrent-pinwheel", "recurrent-star"),
    ],
)
def test_pictures_near_the_ends_are_the_ends(names):
    morph = Morph(*map(load, names))
    for t, name in zip((1e-7, 1 - 1e-7), names, strict=True):
        end = render(load(name), size=(64, 64))
        assert tv(render(morph.at(t), size=(64, 64), view=end.view).mass, end.mass) < 0.03


def test_parameters_are_interpolated_in_the_same_formula():
    middle = Morph(load("julia-circle"), load("julia-spirals")).at(0.5)
    assert (middle.maps[0].z, middle.values) == ("sqrt(z - c)", {"c": -0.25 + 0.25j})


@given(systems(), systems())
def test_the_continuity_bounds_hold(first, second):
    first, second = (replace(system, transitions=None) for system in (first, second))
    bounds = continuity(*Morph(first, second).ends, Control())
    a, b = (reference.orbit_points(s, 1, 40, 3000).reshape(2, -1).T for s in (first, second))
    assert max(KDTree(a).query(b)[0].max(), KDTree(b).query(a)[0].max()) <= bounds.hausdorff + 0.1
    assert np.hypot(*(a.mean(axis=0) - b.mean(axis=0))) <= bounds.hutchinson + 0.1


def test_the_bound_is_attained_by_a_shift():
    pair = affine((0.5, 0, 0, 0.5, 0, 0)), affine((0.5, 0, 0, 0.5, 1, 0))
    assert continuity(*pair, Control()).hausdorff == pytest.approx(2)


def test_the_distance_to_an_interpolation_is_the_papers():
    exact = load("centore-vrscay-polynomial")
    found = continuity(exact, replace(exact, pieces=2), Control()).map_distance
    assert 1 / 48 <= found < 1 / 48 + 1e-3


def test_no_bound_is_given_without_contraction():
    with pytest.raises(IFSError, match="contract"):
        continuity(load("julia-circle"), load("julia-spirals"), Control())


SQUARE = Target(np.ones((100, 100), dtype=bool), View(0, 1, 0, 1))


def test_the_collage_of_the_carpet_misses_its_middle():
    found = collage(load("sierpinski-carpet"), SQUARE, Control())
    assert (found.distance, found.actual) == pytest.approx((1 / 6, 1 / 6), abs=0.01)
    assert found.bound == pytest.approx(0.25, abs=0.02)


@given(systems())
def test_the_collage_bound_holds(system):
    found = collage(system, SQUARE, Control())
    assume(found.actual is not None)
    assert found.actual <= found.bound + 3 * found.view.width / 320


@pytest.mark.parametrize("domain", [None, View(0, 6, 0, 0)])
def test_a_morph_does_not_jump_as_it_leaves_a_system_in_pieces(domain):
    smooth = System((RealMap("x^2/8", "0"), RealMap("x/2 + 2", "0")), domain=domain)
    chords = replace(smooth, domain=View(0, 4, 0, 0), pieces=2)
    for system in (Morph(chords, smooth).at(1e-9), Morph(smooth, chords).at(1 - 1e-9)):
        # Half way along the chord from (0, 0) to (2, 1/2).
        assert apply_map(system, 0, np.ones(1), np.zeros(1))[0] == pytest.approx(0.25)
