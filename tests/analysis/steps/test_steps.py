import numpy as np
import pytest

from ifsviewer.algorithms.registry import surveyed
from ifsviewer.analysis.geometry.addresses import Addresses
from ifsviewer.analysis.steps import sentences
from ifsviewer.analysis.steps.growth import grow
from ifsviewer.analysis.steps.play import play
from ifsviewer.analysis.steps.shapes import clipped
from ifsviewer.analysis.steps.tree import Fate
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.maps import AffineMap, RealMap
from ifsviewer.model.system import System
from ifsviewer.model.view import View

MAPS = AffineMap(0.5, 0, 0, 0.5, 0, 0, weight=1), AffineMap(0.25, 0, 0, 0.25, 0.75, 0, weight=1)
UNEVEN = System(MAPS)
RECURRENT = System(MAPS, transitions=((0.5, 0.5), (1, 0)))
UNIT = View(0, 1, -0.5, 0.5)


def planned(system, view=UNIT):
    return Request(system, (100, 100), view).planned(view, 30), surveyed(system), Control()


def pieces(tree):
    return {tree.address(node): tree.masses[node] for node in tree.kept(tree.depth)}


@pytest.mark.parametrize("name", ["power-domain", "adaptive-cut"])
def test_only_large_pieces_split(name):
    tree = grow(name, *planned(UNEVEN))
    assert pieces(tree) == {"2": 0.5, "11": 0.25, "12": 0.25}
    xs = tree.outlines[tree.words.index((0, 1)), :, 0]
    assert (xs.min(), xs.max()) == pytest.approx((3 / 8, 1 / 2))
    assert [tree.address(node) for node in tree.under(1, 2)] == ["11", "12"]
    assert "1 small enough to stop, 1 still" in sentences.of_level(name, tree, 1, np.ones(2) / 2)


def test_the_action_tree_moves_mass_to_the_map_that_shrinks_most():
    tree = grow("action-tree", *planned(UNEVEN))
    assert pieces(tree) == {"2": 0.5, "11": 0.25, "21": 0.25}
    assert "holds 25% of the mass, not 50%" in sentences.of_level(
        "action-tree", tree, 2, UNEVEN.probabilities
    )


@pytest.mark.parametrize(("name", "dropped"), [("power-domain", 0.5), ("adaptive-cut", 0)])
def test_what_is_out_of_view_is_dropped(name, dropped):
    tree = grow(name, *planned(UNEVEN, View(0, 0.6, -0.3, 0.3)))
    assert tree.masses[tree.fates == Fate.DROPPED].sum() == dropped
    assert tree.masses[tree.leaves(tree.depth)].sum() == 1


def test_recurrent_masses_are_the_chances_of_the_paths():
    tree = grow("power-domain", *planned(RECURRENT))
    assert pieces(tree) == pytest.approx({"2": 1 / 3, "11": 1 / 3, "12": 1 / 3})


def test_formula_pieces_lie_where_their_words_send_them():
    tree = grow("power-domain", *planned(System((RealMap("1/(1+x)"), RealMap("1/(2+x)")))))
    xs = tree.outlines[:, :, 0]
    assert (xs[1].max(), xs[2].min()) == pytest.approx((3**0.5 - 1, (3**0.5 - 1) / 2), abs=1e-3)


def test_each_jump_applies_the_map_that_is_named():
    orbit = play(*planned(RECURRENT))
    for jump in range(2, 50):
        index = orbit.chosen[jump - 1]
        assert MAPS[index](*orbit.points[jump - 1]) == pytest.approx(orbit.points[jump])
        chance = "100% after map 2" if orbit.chosen[jump - 2] else "50% after map 1"
        assert f"Map {index + 1} was picked (chance {chance})" in sentences.of_jump(orbit, jump)
    assert orbit.fixed_points == {0: (0, 0), 1: (1, 0)}


def test_a_huge_shape_keeps_its_edge_when_clipped():
    corners = clipped(np.array([[-1e9, -1e9], [1e9, 1e9], [1e9, -1e9]]), 10)
    assert set(map(tuple, corners.round(3))) == {(-10, -10), (10, 10), (10, -10)}


@pytest.mark.parametrize("count", [9, 10, 12])
def test_an_address_can_be_typed_back_in(count):
    system = System(tuple(AffineMap(1 / count, 0, 0, 0.01, k / count, 0) for k in range(count)))
    tree = grow("power-domain", *planned(system, View(0.9, 1, -0.05, 0.05)))
    text = tree.address(tree.words.index((count - 1, count - 1)))
    address = Addresses(system, Control()).of_code(text)
    assert (address.code, address.mass) == (text, pytest.approx(count**-2))
    assert address.point[0] == pytest.approx(1 - 0.5 / count**2, abs=0.2 / count**2)
