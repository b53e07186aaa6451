import math

import numpy as np
import pytest
from scipy.special import xlogy

from ifsviewer.analysis.spectrum.exponents import COLLOCATION, ORBITS, affine_exponents
from ifsviewer.analysis.spectrum.measure import measure_figures
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.maps import AffineMap, ComplexMap, RealMap
from ifsviewer.model.system import System

POLLICOTT = 1.14331103510294924584
MATRICES = np.array([[[2, 1], [1, 1]], [[3, 1], [2, 1]]])


def affine(matrices, weights=(1, 1), **more):
    pairs = enumerate(zip(matrices, weights, strict=True))
    maps = (AffineMap(*np.ravel(m).tolist(), k, k * k, weight=w) for k, (m, w) in pairs)
    return System(tuple(maps), **more)


def figures(*maps):
    return measure_figures(System(maps), Control())


def test_the_dimension_of_minkowskis_measure():
    found = figures(RealMap("x/(1+x)"), RealMap("1/(1+x)"))
    assert found.dimension[0] == pytest.approx(0.874716305108211, abs=1e-12)


@pytest.mark.parametrize("scale", [1, 0.2])
@pytest.mark.parametrize("transitions", [None, ((1, 1), (1, 1))])
def test_pollicotts_exponent(scale, transitions):
    found = affine_exponents(affine(MATRICES * scale, transitions=transitions), Control())
    assert found.method == COLLOCATION
    assert np.array(found.values) - math.log(scale) == pytest.approx(
        [POLLICOTT, -POLLICOTT], abs=1e-13
    )


def test_orbits_agree_with_collocation_in_other_coordinates():
    turn, rows = np.array([[0, -1], [1, 0]]), ((1, 4), (2, 1))
    plain, turned = (
        affine_exponents(affine(m / 5, transitions=rows), Control())
        for m in (MATRICES, turn @ MATRICES @ turn.T)
    )
    assert turned.method == ORBITS
    assert abs(turned.values[0] - plain.values[0]) < 2 * turned.errors[0] < 2e-3


def test_the_spectrum_of_similarities():
    p, r = np.array([0.3, 0.7]), np.array([0.2, 0.45])
    found = measure_figures(affine([np.eye(2) * size for size in r], p), Control())
    assert len(found.spectrum) > 50
    for q, tau, alpha, f in found.spectrum:
        shares = np.exp(q * np.log(p) + tau * np.log(r))
        assert shares.sum() == pytest.approx(1, abs=1e-11)
        assert np.array([alpha, f]) * (shares @ np.log(r)) == pytest.approx(
            [np.log(p) @ shares, xlogy(shares, shares).sum()], abs=1e-9
        )


def test_a_recurrent_system_has_the_golden_means_dimension():
    found = measure_figures(affine([np.eye(2) / 3] * 2, transitions=((1, 1), (1, 0))), Control())
    assert found.entropy == pytest.approx(2 / 3 * math.log(2))
    assert max(p.f for p in found.spectrum) == pytest.approx(math.log((1 + 5**0.5) / 2, 3))


def test_triangular_matrices_and_the_ceiling():
    found = measure_figures(affine([(0.25, 1, 0, 0.6), (0.25, 0, 0, 0.6)]), Control())
    assert found.exponents.values == pytest.approx(np.log([0.6, 0.25]))
    assert found.dimension[0] == pytest.approx(1 + math.log(1.2, 4))
    crowded = figures(AffineMap(0.9, 0, 0, 0.9, 0, 0), AffineMap(0.9, 0, 0, 0.9, 1, 0))
    assert (crowded.dimension, crowded.spectrum) == ((1, 0), ())


def test_a_julia_set():
    found = figures(ComplexMap("sqrt(z+5)"), ComplexMap("-sqrt(z+5)"))
    assert max(p.f for p in found.spectrum) == pytest.approx(0.48479829443816, abs=1e-5)
    connected = figures(ComplexMap("sqrt(z-0.3*i)"), ComplexMap("-sqrt(z-0.3*i)"))
    assert abs(connected.dimension[0] - 1) < 2 * connected.dimension[1] < 0.01


def test_too_many_maps_for_a_spectrum_are_not_said_to_be_the_wrong_kind():
    system = System(tuple(RealMap(f"1/({n} + x)", "0") for n in range(2, 27)))
    found = measure_figures(system, Control())
    assert not found.spectrum
    assert "too many maps" in found.notes[-1]
