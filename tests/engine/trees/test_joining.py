import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifsviewer import affine, render
from ifsviewer.engine.clouds.leaves import MASS, STATE, root
from ifsviewer.engine.trees.affine.joining import joined
from ifsviewer.engine.trees.affine.refining import Refiner
from tests.reference import tv


@given(st.integers(0, 999))
def test_no_point_of_the_disc_moves_further_than_is_said(seed):
    generator, bounds = np.random.default_rng(seed), np.array([5.0, -3.0, 2.0])
    nodes = root().repeat(60, axis=0)
    nodes[:, :6] = generator.integers(2, size=(60, 1)) + generator.uniform(-1e-3, 1e-3, (60, 6))
    nodes[:, STATE] = generator.integers(2, size=60)
    fewer, moved = joined(nodes, bounds, 0.1, len(nodes), by_map=True, dyed=False)
    assert (len(fewer), fewer[:, MASS].sum()) == (4, 60)
    angles = np.linspace(0, 2 * np.pi, 50)
    rim = bounds[:2, None] + bounds[2] * np.array([np.cos(angles), np.sin(angles)])
    before, after = (n[:, :4].reshape(-1, 2, 2) @ rim + n[:, 4:6, None] for n in (nodes, fewer))
    gaps = np.linalg.norm(before[:, None] - after, axis=2).max(axis=2)
    gaps[nodes[:, STATE, None] != fewer[:, STATE]] = np.inf
    assert gaps.min(axis=1).max() <= moved < 0.03


def test_a_lattice_is_joined_and_the_bound_pays_for_it(monkeypatch):
    """Nine half-size maps on a half-step lattice, set slightly off it."""
    rows = [[0.5, 0, 0, 0.5, i / 2 + 2e-5 * i * j, j / 2] for i in range(3) for j in range(3)]
    system, refined, moves = affine(rows), Refiner.refined, []

    def watched(*arguments):
        moves.append((found := refined(*arguments))[1])
        return found

    monkeypatch.setattr(Refiner, "refined", watched)
    found = render(system, size=(500, 500))
    assert moves[0] > 0
    assert found.error_bound <= 1.71
    assert tv(found.mass, render(system, "random", (500, 500), points=10**8).mass) < 0.03
    monkeypatch.setattr(Refiner, "refined", lambda *arguments: (refined(*arguments)[0], 0.0))
    assert np.isclose(render(system, size=(500, 500)).error_bound + moves[0], found.error_bound)


def test_the_heaviest_of_the_nodes_stays_where_it_is():
    nodes = root().repeat(9, axis=0)
    nodes[:, 4], nodes[:, MASS] = np.linspace(-0.04, 0.04, 9), [1, 1, 1, 1, 1, 1, 5, 1, 1]
    (only,), moved = joined(nodes, np.array([0, 0, 1.0]), 0.1, 1, by_map=False, dyed=False)
    assert (only[4], only[MASS], moved) == pytest.approx((0.02, 13, 0.06))
