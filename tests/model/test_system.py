import math
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given

from ifsviewer import IFSError, System, load
from ifsviewer.model.editing import edits
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.view import View
from tests.reference import affine
from tests.strategies import contraction, systems

HALF = (0.5, 0, 0, 0.5, 0, 0)


@given(contraction())
def test_ratio_is_the_largest_singular_value(row):
    expected = np.linalg.svd(np.reshape(row[:4], (2, 2)), compute_uv=False)[0]
    assert affine(row).maps[0].ratio == pytest.approx(expected)


def test_without_weights_a_flat_map_keeps_some_mass():
    stem, large, small = affine(
        (0, 0, 0, 0.16, 0, 0), (0.8, 0, 0, 0.8, 0, 1), (0.4, 0, 0, 0.4, 1, 0)
    ).probabilities
    assert 0.005 < stem < 0.02
    assert large / small == pytest.approx(4)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(*HALF, 1), (*HALF, -1)], "map 2: the weight"),
        ([(*HALF, 0)], "every weight is zero"),
        ([(0.5, math.nan, 0, 0.5, 0, 0)], "map 1: b"),
        ([], "needs 1 to"),
    ],
)
def test_a_bad_system_is_refused_by_place(rows, message):
    with pytest.raises(IFSError, match=message):
        affine(*rows)


@given(systems())
def test_the_stationary_vector_is_stationary_both_ways(system):
    chain = system.chain
    assert chain.stationary.sum() == pytest.approx(1)
    assert chain.stationary @ chain.forward == pytest.approx(chain.stationary)
    assert chain.stationary @ chain.backward == pytest.approx(chain.stationary)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (((1, 1, 0), (0, 0, 0), (1, 1, 1)), "state 2; the row is all zero"),
        (((1, 1, 0), (1, 1, 0), (0, 0, 1)), "states 1, 2 or from state 3"),
        (((1, 1, 1), (1, 1), (1, 1, 1)), "row 2 needs 3"),
    ],
)
def test_a_bad_chain_names_its_states(rows, message):
    with pytest.raises(IFSError, match=message):
        affine(HALF, HALF, HALF, transitions=rows)


def test_a_transient_state_is_only_a_notice():
    system = affine(HALF, HALF, transitions=((1, 1), (0, 1)))
    assert list(system.probabilities) == [0, 1]
    assert "state 1" in system.notices[0]


def test_transitions_and_colours_follow_their_maps():
    system = affine(HALF, HALF, HALF, transitions=((1, 2, 3), (4, 5, 6), (7, 8, 9)))
    moved = edits.moved(system, 0, 2)
    assert moved.transitions == ((5, 6, 4), (8, 9, 7), (2, 3, 1))
    assert moved.colours[2] == system.colours[0]
    assert edits.without(system, [1]).transitions == ((1, 3), (7, 9))
    assert edits.duplicated(system, 2).transitions[3] == (7, 8, 9, 9)
    assert np.shape(edits.appended(system, system.maps[0]).transitions) == (4, 4)


def test_a_view_is_widened_about_its_centre():
    assert View(0, 1, 0, 1).squared((200, 100)) == (-0.5, 1.5, 0, 1)


def test_a_system_from_another_process_hashes_like_its_equal():
    code = (
        "import ifsviewer, pickle; system = ifsviewer.load('julia-circle'); hash(system); "
        "print(pickle.dumps(system).hex())"
    )
    environment = os.environ | {"PYTHONHASHSEED": "random"}
    sent = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert pickle.loads(bytes.fromhex(sent)) in {load("julia-circle")}


def test_lists_are_taken_as_they_were_when_given():
    maps, rows = [AffineMap(0.5, 0, 0, 0.5, k, 0) for k in range(2)], [[1, 2], [3, 0]]
    system = System(maps, transitions=rows, parameters=[])
    expected = System(tuple(maps), transitions=((1, 2), (3, 0)))
    maps.pop()
    rows[0][0] = 9
    assert {system} == {expected}
