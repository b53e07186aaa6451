"""Estimates are right, or say that they may not be."""

import math

import numpy as np
import pytest

from ifsviewer import load, render
from ifsviewer.engine.clouds.members import Points, thinned
from ifsviewer.engine.raster.variation import total_variation
from ifsviewer.engine.trees import driver
from ifsviewer.engine.trees.formula import member_ladders
from ifsviewer.model.maps import ComplexMap
from ifsviewer.model.system import System
from ifsviewer.model.view import View
from tests import reference
from tests.reference import affine, real, tv

_F = "(3/(1+sqrt(3)-z)-(1+sqrt(3))/(2+sqrt(3)))"
APOLLONIAN = System(
    tuple(map(ComplexMap, (_F, f"(-1+sqrt(3)*i)/2/{_F}", f"(-1-sqrt(3)*i)/2/{_F}")))
)
INVERSIONS = System(
    tuple(ComplexMap(f"{c} + 0.7/conj(z - {c})") for c in ("1", "exp(2*pi*i/3)", "exp(-2*pi*i/3)"))
)


@pytest.mark.parametrize("system", [APOLLONIAN, INVERSIONS])
def test_limit_sets_have_no_fog(system):
    result = render(system, size=(256, 256))
    truth = reference.picture(system, result, steps=150, start=(0.1, 0.07))
    assert result.complete
    assert tv(result.mass, truth) < 0.04
    assert result.mass[truth == 0].sum() < 0.002


@pytest.mark.parametrize("zoom", [1e3, 1e8, 1e11])
def test_the_julia_circle_is_an_arc_of_the_right_mass_at_any_zoom(zoom):
    side = 2 / zoom
    result = render(
        load("julia-circle"),
        size=(128, 128),
        view=View.around(math.cos(1), math.sin(1), side, side),
    )
    radii = np.hypot(*reference.centres(result))[result.mass > 0]
    assert result.complete
    assert result.mass.sum() == pytest.approx(side / math.sin(1) / (2 * math.pi), rel=0.01)
    assert np.abs(radii - 1).max() < side / 128


@pytest.mark.parametrize("second", ["0.99*x + 2", "0.99*x + 2 + 1e-9*sin(x)"])
def test_a_slow_system_is_a_narrow_bump(second):
    result = render(real("0.99*x + 1", second), size=(256, 256))
    x = reference.centres(result)[0]
    assert result.mass.sum() == pytest.approx(1, abs=1e-3)
    assert (x * result.mass).sum() == pytest.approx(150, abs=0.3)
    assert ((x - 150) ** 2 * result.mass).sum() == pytest.approx(0.25 / (1 - 0.99**2), rel=0.1)


def test_one_chaotic_map_gets_its_arcsine_law():
    result = render(real("4*x*(1 - x)"), size=(100, 100), view=(0, 1, -0.505, 0.495))
    expected = 2 / np.pi * np.arcsin(np.sqrt(np.linspace(0, 1, 101)[1:]))
    assert result.mass.sum(axis=0).cumsum() == pytest.approx(expected, abs=0.01)


@pytest.fixture
def biased_clouds(monkeypatch):
    """Every pass shares this fault, so they agree with each other."""

    def lopsided(parts, *rest):
        return thinned([(part, share * 9**n) for n, (part, share) in enumerate(parts)], *rest)

    monkeypatch.setattr(member_ladders, "thinned", lopsided)
    monkeypatch.setattr(member_ladders.MemberLadder, "leaves_wanted", 1)
    monkeypatch.setattr(member_ladders.MemberLadder, "worth", 0.01)


@pytest.mark.usefixtures("biased_clouds")
def test_a_biased_estimate_is_caught_and_made_another_way():
    system = load("julia-spirals")
    result = render(system, size=(64, 64))
    assert "random orbits" in result.method
    assert tv(result.mass, reference.picture(system, result, steps=30, start=(0.1, 0.07))) < 0.03


@pytest.mark.usefixtures("biased_clouds")
def test_an_estimate_that_stays_wrong_says_so(monkeypatch):
    from ifsviewer.engine.trees.formula.estimator import over_members

    monkeypatch.setattr(
        driver,
        "over_orbits",
        lambda *given, seed, weighted: over_members(*given, weighted=weighted),
    )
    result = render(load("julia-spirals"), size=(64, 64))
    assert not result.complete
    assert "A poor estimate" in result.notices[0]


@pytest.mark.parametrize("algorithm", ["power-domain", "random"])
def test_a_blank_picture_is_complete_only_when_proved_empty(algorithm):
    unproved = render(load("julia-circle"), algorithm, (32, 32), (-0.01, 0.01, -0.01, 0.01))
    hole = render(load("sierpinski-carpet"), algorithm, (32, 32), (0.49, 0.51, 0.49, 0.51))
    assert not unproved.mass.any()
    assert not unproved.complete
    assert hole.complete == (algorithm == "power-domain")


def test_orbits_that_cannot_spread_in_time_are_not_complete():
    result = render(
        affine((0.999999, 0, 0, 0, 1, 0), (0.999999, 0, 0, 0, 2, 0)), "random", (64, 64)
    )
    assert not result.complete
    assert "slowly" in result.notices[0]


def test_missing_mass_counts_in_full():
    picture = np.array([[0.25, 0.75]])
    assert total_variation(picture, 0 * picture) == total_variation(0 * picture, picture) == 1
    assert total_variation(picture, picture[:, ::-1]) == 0.5


def test_thinning_keeps_members_and_moves_nothing_on_average():
    generator = np.random.default_rng(0)
    cloud = Points(*generator.random((3, 200_000)))
    cloud.weights[:] *= cloud.xs * 40 % 1
    kept = thinned([(cloud, 1.0)], np.array([0.5, 0.5, 0.71]), 16, cloud.weights.sum() / 4000)
    assert len(kept.xs) < 6000
    assert np.isin(kept.xs, cloud.xs).all()
    assert kept.weights.sum() == pytest.approx(cloud.weights.sum())
    assert np.average(kept.xs * 40 % 1, weights=kept.weights) == pytest.approx(2 / 3, abs=0.015)


@pytest.mark.parametrize("side", [81, 729])
def test_depth_counts_the_levels_inside_the_clouds(side):
    """A hole of level n is 3^-n wide, and no picture shows more levels than it composed."""
    depth = render(load("sierpinski-carpet"), size=(side, side), view=(0, 1, 0, 1)).depth
    assert math.log(side, 3) <= depth <= math.log(side, 3) + 4


def test_a_zoom_into_heavy_overlap_is_not_settled_by_drawing_one_cut_twice():
    """The measure is smooth, and all but level in so small a part of its middle."""
    view = (0.475, 0.525, 0.475, 0.525)
    found = render(load("overlapping-squares"), size=(200, 200), view=view)
    assert found.mass.std() < 0.1 * found.mass.mean()
