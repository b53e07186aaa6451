"""Both algorithms against flam3's rules, written in plain numpy."""

from dataclasses import replace

import numpy as np
import pytest

import ifsviewer
from ifsviewer.algorithms.registry import ALGORITHMS, draw, renderings, surveyed
from ifsviewer.analysis.comparison.race import RUNNERS, race
from ifsviewer.analysis.dimension.measures import dimensions
from ifsviewer.engine.raster.request import Request, Shading
from ifsviewer.engine.raster.variation import total_variation
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.classification import classify
from ifsviewer.engine.survey.survey import NO_ATTRACTOR
from ifsviewer.model.errors import Cancelled, IFSError
from ifsviewer.model.flames.camera import FlameCamera
from ifsviewer.model.maps import IDENTITY, AffineMap, FlameMap, RealMap, Variation
from ifsviewer.model.system import System
from ifsviewer.model.view import View

BOTH = pytest.mark.parametrize("algorithm", ["random", "power-domain"])
SIZE, VIEW = (12, 12), View(-2.03, 1.97, -2.02, 1.98)
CAMERA = FlameCamera((64, 64), (0.3, 0.2), 16)
RAMP = Shading(bytes(value for k in range(256) for value in (k, 255 - k, 9)), blend=False)
XAOS = ((0, 1, 3), (2, 0.5, 1), (1, 1, 0))
MIXED = System(
    (
        AffineMap(0.5, 0.3, -0.3, 0.5, -0.7, 0.2, weight=3, shade=0.1, pull=0.3),
        FlameMap(IDENTITY, (Variation("blur", 0.8),), weight=1, shade=0.9, opacity=0.7),
        RealMap("sqrt(x + 0.4)", "y - 0.5", weight=2, shade=0.5, pull=0.8),
    ),
    final=RealMap("1.5 * sin(y)", "x", shade=1, pull=0.25, opacity=0.6),
)


def mixed_by_numpy(rows, lanes=20_000):
    generator, lane = np.random.default_rng(0), np.arange(lanes)

    def square():
        return generator.uniform(-1, 1, lanes) + 1j * generator.uniform(-1, 1, lanes)

    z, c, state, failures, plotted = square(), generator.random(lanes), 0 * lane, 0 * lane, []
    totals = np.cumsum(rows, axis=1) / np.sum(rows, axis=1, keepdims=True)
    for _ in range(50):
        pick = (generator.random((lanes, 1)) > totals[state]).sum(axis=1)
        blur = 0.8 * generator.random(lanes) * np.exp(2j * np.pi * generator.random(lanes))
        with np.errstate(invalid="ignore"):
            root = np.sqrt(z.real + 0.4) + 1j * (z.imag - 0.5)
        z = np.choose(pick, [(0.5 - 0.3j) * z - 0.7 + 0.2j, blur, root])
        c = c + np.array([0.3, 0.5, 0.8])[pick] * (np.array([0.1, 0.9, 0.5])[pick] - c)
        bad = np.isnan(z)
        z, failures = np.where(bad, square(), z), (failures + 1) * bad % 5
        state = np.where(failures, state, pick)
        final = generator.random(lanes) < 0.6
        shown = np.where(final, 1.5 * np.sin(z.imag) + 1j * z.real, z)
        weight = np.where(pick == 1, 0.7 ** np.log2(10), 1)
        red = np.floor(256 * np.where(final, 0.75 * c + 0.25, c))
        plotted.append(np.array([-shown.imag, shown.real, weight, red])[:, failures == 0])
    down, across, weight, red = np.hstack(plotted[20:])
    edges = [(-VIEW.ymax, -VIEW.ymin), VIEW[:2]]
    return [
        np.histogram2d(down, across, SIZE, edges, weights=w)[0] / len(w)
        for w in (weight, weight * red)
    ]


def request(system, **options):
    return Request(system, SIZE, VIEW, **{"points": 10**6, "tolerance": 3} | options)


@BOTH
@pytest.mark.parametrize("transitions", [None, XAOS])
def test_chance_bad_values_opacity_colour_and_a_final_map(algorithm, transitions):
    mass, red = mixed_by_numpy(transitions or [(3, 1, 2)] * 3)
    picture = draw(algorithm, request(replace(MIXED, transitions=transitions), shading=RAMP))
    assert picture.complete
    assert picture.error_bound is None
    assert np.abs(picture.mass - mass).sum() < 0.02
    assert np.abs(picture.tint[..., 0] - red).sum() < 0.02 * red.sum()
    np.testing.assert_allclose(picture.tint[..., 2], 9 * picture.mass, rtol=1e-4)


@BOTH
def test_colours_go_by_the_last_map(algorithm):
    system = replace(ifsviewer.load("barnsley-fern"), final=RealMap("sin(x)", "sin(y)"))
    picture = draw(algorithm, request(system, colours=("#ff0000", "#00ff00", "#0000ff", "#000000")))
    np.testing.assert_allclose(picture.tint.sum(axis=(0, 1)) / 255, [0.01, 0.85, 0.07], atol=2e-3)


@BOTH
def test_threads_and_rough_pictures_change_nothing(algorithm):
    one = request(MIXED, shading=RAMP, points=6 * 10**6, tolerance=1.3, threads=1)
    *rough, last = renderings(algorithm, replace(one, threads=3, progressive=True))
    alone = draw(algorithm, one)
    assert rough
    assert not any(picture.complete for picture in rough)
    assert np.array_equal(alone.mass, last.mass)
    assert np.array_equal(alone.tint.astype(np.float32), last.tint)


def test_threads_change_nothing_where_the_final_map_fails():
    rows = [
        [0.5, 0, 0, 0.5, *rest] for rest in ((-0.5, -0.5, 0.7), (0.5, -0.5, 0.3), (0, 0.5, 0.2))
    ]
    system = replace(ifsviewer.affine(rows), final=RealMap("sqrt(x)", "y"))
    one, three = (draw("power-domain", Request(system, SIZE, VIEW, threads=n)) for n in (1, 3))
    assert np.array_equal(one.mass, three.mass)


@BOTH
def test_a_drifting_flame_shows_every_age_of_its_orbits(algorithm):
    system = System((AffineMap(1, 0, 0, 1, 0.01, 0),), camera=CAMERA)
    picture = draw(algorithm, Request(system, (8, 1), View(0, 160, -10, 10), 3, 10**6))
    np.testing.assert_allclose(picture.mass[0], [0.2] * 5 + [0] * 3, atol=0.01)
    assert NO_ATTRACTOR in picture.notices
    assert classify(system).kind == "not established"
    with pytest.raises(IFSError, match="not available"):
        dimensions(system, Control())


def test_the_tree_gives_way_when_its_check_finds_a_slow_leak():
    """The first map is left for good after 2,000 steps on average, so it has (1 - e^-5) / 5."""
    maps = AffineMap(0, 0, 0, 0, -1, 0, weight=1), AffineMap(0, 0, 0, 0, 1, 0, weight=0)
    system = System(maps, transitions=((1999, 1), (0, 1)), final=IDENTITY)
    picture = draw("power-domain", request(system, tolerance=1))
    assert picture.mass[:, :6].sum() == pytest.approx(0.1987, abs=0.03)


@BOTH
def test_a_flame_that_only_escapes_is_drawn(algorithm):
    system = System((RealMap("sqrt(-1 - x^2)", "y"),), camera=CAMERA)
    picture = draw(algorithm, request(system, points=10**5, tolerance=9))
    assert picture.mass.sum() == pytest.approx(1)
    assert NO_ATTRACTOR in picture.notices


@BOTH
@pytest.mark.parametrize("final", [None, IDENTITY])
def test_the_camera_turns_the_picture_clockwise(algorithm, final):
    maps = [AffineMap(0.4, 0.1, 0, 0.5, e, f) for e, f in ((0.5, 0.1), (-0.6, 0.3), (0.1, -0.7))]
    system = System(tuple(maps), final=final, camera=replace(CAMERA, rotate=90))
    plain = Request(system, (32, 32), CAMERA.view(), 0.1 if final is None else 3, 10**6)
    turned = draw(algorithm, replace(plain, turned=True))
    assert total_variation(turned.mass, np.rot90(draw(algorithm, plain).mass, -1)) < 0.04
    assert (turned.error_bound is not None) == (final is None and algorithm == "power-domain")


def test_the_fitted_view_holds_the_bulk_and_says_what_is_left_out():
    system = System((FlameMap(IDENTITY, (Variation("blur"),)),), final=RealMap("x / y", "y"))
    picture = draw("random", Request(system, SIZE, points=10**5))
    assert surveyed(system).view.width < 40
    assert 0.9 < picture.mass.sum() < 1
    assert f"{1 - picture.mass.sum():.1%} of the mass is left out" in picture.notices[0]


@BOTH
def test_long_work_can_be_stopped(algorithm):
    control = Control()
    control.on_progress = lambda _: control.cancel()
    with pytest.raises(Cancelled):
        draw(algorithm, request(MIXED, points=10**11, tolerance=0.01), control)


@pytest.mark.parametrize("name", [name for name, a in ALGORITHMS.items() if not a.draws_flames])
def test_other_algorithms_say_why_they_do_not_apply(name):
    with pytest.raises(IFSError, match="needs maps that shrink"):
        draw(name, request(MIXED))


def test_a_flame_can_be_raced():
    *_, result = race(request(MIXED), RUNNERS, Control(), seconds=0.02)
    assert set(result.curves) == {"random", "power-domain"}
    assert len(result.notices) == 2
