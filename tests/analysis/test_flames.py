"""Every analysis of a flame is an honest estimate or a plain refusal."""

from dataclasses import replace

import numpy as np
import pytest

from ifsviewer import integrate
from ifsviewer.analysis.dimension.measures import dimensions
from ifsviewer.analysis.geometry.addresses import Addresses
from ifsviewer.analysis.geometry.collage import Target, collage
from ifsviewer.analysis.geometry.discs import disc_test
from ifsviewer.analysis.integrals.integrands import Formula, Region
from ifsviewer.analysis.integrals.integration import averages, integrals
from ifsviewer.analysis.moments.table import moments
from ifsviewer.analysis.morphing.continuity import continuity
from ifsviewer.analysis.steps.growth import grow
from ifsviewer.analysis.steps.play import play
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import survey
from ifsviewer.model.errors import IFSError
from ifsviewer.model.maps import IDENTITY, AffineMap, FlameMap, Variation
from ifsviewer.model.system import System
from ifsviewer.model.view import View
from tests.flame_systems import FLAME

LEFT, RIGHT = AffineMap(0.5, 0, 0, 0.5, 0, 0), AffineMap(0.5, 0, 0, 0.5, 0.5, 0.5)
DIAGONAL, UNIT = System((LEFT, RIGHT)), View(0, 1, 0, 1)
KINDS = {
    "chance": System((FlameMap(IDENTITY, (Variation("square"),)),)),
    "final": replace(DIAGONAL, final=AffineMap(2, 0, 0, 2, 1, 0)),
    "opacity": System((LEFT, replace(RIGHT, opacity=0.5))),
    "everything": FLAME,
    "turning": System((AffineMap(0.6, -0.8, 0.8, 0.6, 0, 0),), camera=FLAME.camera),
}


def _stepping(system):
    return Request(system, (32, 32)).planned(UNIT, 1), survey(system), Control()


REFUSING = {
    "addresses": lambda s: Addresses(s, Control()),
    "dimension": lambda s: dimensions(s, Control()),
    "discs": disc_test,
    "collage": lambda s: collage(s, Target(np.ones((4, 4), bool), UNIT), Control()),
    "continuity": lambda s: continuity(DIAGONAL, s, Control()),
    "tree": lambda s: grow("power-domain", *_stepping(s)),
    "orbit": lambda s: play(*_stepping(s)),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", REFUSING)
def test_what_does_not_hold_is_refused(name, kind):
    with pytest.raises(IFSError, match=r"are not available for|is for maps a z"):
        REFUSING[name](KINDS[kind])


@pytest.mark.parametrize(
    ("kind", "mean", "square", "left"),
    [
        ("chance", 0, 1 / 12, 1),
        ("final", 2, 13 / 3, 0),
        # Opacity 1/2 counts as a tenth.
        ("opacity", (1 / 4 + 3 / 40) / 1.1, (1 / 12 + 7 / 120) / 1.1, 1 / 1.1),
    ],
)
def test_means_are_of_the_plotted_measure(kind, mean, square, left):
    system = KINDS[kind]
    found = integrate(system, "x")
    assert (found.status, found.value) == ("estimate", pytest.approx(mean, abs=3e-3))
    table = moments(system, Control())
    assert table.of(2, 0) == pytest.approx(square, abs=0.015)
    assert "random orbits" in table.notes[0]
    *_, region = integrals(system, Region(View(-1, 0.5, -1, 2)), 1e-3, Control())
    assert region.value == pytest.approx(left, abs=2e-3)
    *_, average = averages(system, Formula("x", system), 10**5, Control())
    assert abs(average.value - mean) < 2 * average.error < 0.02


def test_a_heavy_tail_gets_no_number():
    system = replace(KINDS["chance"], final=FlameMap(IDENTITY, (Variation("spherical"),)))
    assert integrate(system, "x^2").text == "not shown finite"
    assert (2, 0) in moments(system, Control()).lacking


def test_a_flame_with_no_measure_has_no_means():
    with pytest.raises(IFSError, match="do not seem to settle"):
        integrate(KINDS["turning"], "x")
    with pytest.raises(IFSError, match="plots nothing"):
        integrate(System((replace(LEFT, opacity=0), replace(RIGHT, opacity=0))), "x")


@pytest.mark.parametrize(("weight", "warned"), [(1e-5, True), (1, False)])
def test_moments_say_when_rare_points_spoil_their_errors(weight, warned):
    places = (0, 1), (0.01, 1), (1, weight)
    maps = tuple(AffineMap(0.2, 0, 0, 0.2, e, e, weight=p) for e, p in places)
    found = moments(System(maps, final=AffineMap(1, 0, 0, 2, 0, 0)), Control())
    assert any("rare, large values" in note for note in found.notes) == warned
