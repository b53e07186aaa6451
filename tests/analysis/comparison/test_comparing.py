from dataclasses import replace

import numpy as np
import pytest

from ifsviewer import load, render
from ifsviewer.analysis.comparison import equal_effort, pictures
from ifsviewer.analysis.comparison.race import Lap, Race, race
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.formats.spreadsheet import csv_text
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.view import View


def picture(points, *cells):
    mass = np.zeros((10, 10))
    for row, column, share in cells:
        mass[row, column] = share
    return Rendering(mass, View(0, 1, 0, 1), 1, points, 0.0)


def test_distances_of_a_worked_example():
    tree = picture(2, (0, 0, 0.5), (1, 1, 0.5))
    random = picture(10, (0, 0, 0.7), (4, 5, 0.2), (1, 2, 0.1))
    found = pictures.compare(("power-domain", tree), ("random", random))
    assert found == pictures.Comparison(pytest.approx(0.5), 5.0, 1, 2, pytest.approx(0.7))
    assert pictures.compare(("plotkin", tree), ("random", random)).tv is None


def test_equal_points():
    fern = load("barnsley-fern")
    tree = render(fern, size=(64, 64))
    assert (
        equal_effort.matched(Request(fern, (64, 64)), tree, "points", Control()).points
        == tree.points
    )


@pytest.mark.parametrize(
    ("slowdown", "words"),
    [
        (
            1,
            "Power domain reached this accuracy (error 0.01) 100 times sooner "
            "than random iteration.",
        ),
        (
            1200,
            "Random iteration reached this accuracy (error 0.01) 12 times sooner "
            "than power domain.",
        ),
    ],
)
def test_the_verdict_follows_the_measurements(slowdown, words):
    laps = [Lap("power-domain", 1, 1, t * slowdown, e) for t, e in ((1e-3, 0.1), (0.1, 1e-3))]
    laps += [Lap("random", 1, 1, t, e) for t, e in ((0.01, 0.1), (1, 0.01))]
    assert Race("", 1e-4, tuple(laps)).verdict == words


def test_a_race_shows_the_action_tree_stalling():
    request = Request(load("barnsley-fern"), (48, 48))
    *_, result = race(request, ["power-domain", "random", "action-tree"], Control(), 0.05)
    best = {name: min(errors) for name, (_, errors) in result.curves.items()}
    assert max(best["power-domain"], best["random"]) < 0.05 < 0.2 < best["action-tree"]
    assert "Action tree came no closer" in result.verdict


def test_text_never_becomes_a_spreadsheet_formula():
    assert csv_text([["=1+1", "-x", -0.5, "@a", None]]) == "'=1+1,'-x,-0.5,'@a,\n"


def test_a_blank_picture_never_wins():
    request = Request(load("sierpinski-triangle"), (48, 48), View(0, 1e-6, 0, 1e-6))
    *_, result = race(request, ["power-domain", "random"], Control(), 0.05)
    assert {lap.error for lap in result.laps if lap.algorithm == "random"} == {1}
    assert result.verdict.startswith("Only power domain")


def test_a_blank_reference_gives_no_verdict():
    request = Request(load("sierpinski-triangle"), (48, 48), View(5, 6, 5, 6))
    *_, result = race(request, ["power-domain", "random"], Control(), 0.05)
    assert result.verdict.startswith("No verdict")
    assert not result.laps


def test_two_useless_pictures_have_no_winner():
    laps = Lap("random", 1, 1, 0.1, 1.0), Lap("power-domain", 1, 1, 1, 0.95)
    assert Race("", 0.01, laps).verdict.startswith("No algorithm")


@pytest.mark.parametrize(
    ("name", "blamed"), [("barnsley-fern", True), ("sierpinski-triangle", False)]
)
def test_bias_is_blamed_only_where_the_ratios_differ(name, blamed):
    result = next(race(Request(load(name), (48, 48)), ["action-tree"], Control(), 0.01))
    rough = replace(result, laps=(Lap("action-tree", 1, 1, 0.1, 0.5),))
    assert ("biased" in rough.reason) == blamed
