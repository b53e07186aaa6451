"""Integrals and moments where a plausible answer would be false."""

import json
import math
from collections import deque

import numpy as np
import pytest
from click.testing import CliRunner

from ifsviewer import IFSError, integrate, load
from ifsviewer.analysis.integrals.integral import Average
from ifsviewer.analysis.integrals.integrands import Formula
from ifsviewer.analysis.integrals.integration import averages
from ifsviewer.analysis.moments.table import moments
from ifsviewer.cli import integrate as integrate_command
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.maps import ComplexMap, RealMap
from ifsviewer.model.system import System
from tests.reference import affine

HEAVY = affine((0.5, 0, 0, 0.5, 1, 0, 1), (1.2, 0, 0, 1.2, 0, 1, 1))
BENT = System((RealMap("x^2/4 + x/4", "0"), RealMap("x/2 + 1/2", "0")))


def uniform(low):
    return affine((0.5, 0, 0, 0, low / 2, 0), (0.5, 0, 0, 0, (low + 1) / 2, 0))


def average(system, formula):
    return deque(averages(system, Formula(formula, system), 10**6, Control()), maxlen=1)[0]


@pytest.mark.parametrize(
    ("low", "formula", "exact"),
    [
        (0, "cos(pi*x)^2000", math.comb(2000, 1000) / 4**1000),
        (-1, "x^1026", 1 / 1027),
        (-1, "x^1027", -1 / 1028),
        (-2, "x^-1025", -1 / 1024),
        (-2, "x^-1026", 1 / 1025),
        (0, "sqrt(x)", 2 / 3),
        (0, "sqrt(x - x^2) + asin(x)", math.pi / 8 + math.pi / 2 - 1),
    ],
)
def test_large_powers_and_domains_that_just_fit(low, formula, exact):
    found = integrate(uniform(low), formula, 1e-5)
    assert found.lower <= exact <= found.upper <= found.lower + 2e-5


@pytest.mark.parametrize("system", [uniform(0), BENT])
@pytest.mark.parametrize("formula", ["sqrt(x - 0.0001)", "(x - 1e-9)^1.5", "asin(x + 1e-7)"])
def test_a_formula_undefined_on_a_little_mass_has_no_proof(system, formula):
    try:
        assert integrate(system, formula, 0.1).lower is None
    except IFSError as error:
        assert "no finite value" in str(error)


def test_a_root_keeps_its_proof_under_formula_maps():
    found = integrate(BENT, "sqrt(x)", 1e-2)
    assert found.lower <= average(BENT, "sqrt(x)").value <= found.upper


def test_complex_sums_hold_their_rounding():
    assert integrate(uniform(-2), "log(z)", 1e-9).upper.imag >= math.pi
    square = affine(*[(0.5, 0, 0, 0.5, x, y) for x in (-0.5, 0.5) for y in (-0.5, 0.5)])
    found = integrate(square, "abs(x-y) + 0.1*i", 1e-9)
    assert found.lower.imag <= 0.1 <= found.upper.imag


def test_each_result_names_its_attractor(tmp_path):
    path = tmp_path / "wells.toml"
    path.write_text('format = 1\n[[maps]]\nx = "tanh(2*x+0.1)"\n[[maps]]\nx = "tanh(2*x-0.1)"\n')
    result = CliRunner().invoke(integrate_command.command, [str(path), "x", "x^2", "--json"])
    assert result.stderr.count("several attractors") == 1
    for row in json.loads(result.stdout):
        assert "several attractors" in row["notices"][0]
        assert "The proof is about the measure in the box [" in row["notices"][1]


def test_the_apollonian_gasket_has_no_fog():
    inner = "(3/(1+sqrt(3)-z)-(1+sqrt(3))/(2+sqrt(3)))"
    texts = inner, f"(-1+sqrt(3)*i)/2/{inner}", f"(-1-sqrt(3)*i)/2/{inner}"
    found = integrate(System(tuple(map(ComplexMap, texts))), "x^4", 1e-2)
    z, random, root = np.ones(200_000, dtype=complex), np.random.default_rng(0), math.sqrt(3)
    turns = np.array([1, (-1 + root * 1j) / 2, (-1 - root * 1j) / 2])
    for _ in range(40):
        z, chosen = 3 / (1 + root - z) - (1 + root) / (2 + root), random.integers(3, size=len(z))
        z = np.where(chosen, turns[chosen] / z, z)
    assert found.complete
    assert found.value == pytest.approx((z.real**4).mean(), abs=0.4)


def test_an_infinite_moment_spoils_no_other():
    table = dict(moments(HEAVY, Control()).table(False))
    assert (table["y^3"], table["y^4"]) == (pytest.approx(941.628, abs=1e-3), "infinite")
    assert integrate(HEAVY, "x - y^4").value == -math.inf
    assert integrate(HEAVY, "x^4 - y^4").finite is None


def test_each_moment_is_judged_apart():
    system = affine((0.5, 0, 0, -0.2, 0, 1, 1), (0.5, 0, 0, 1.5, 0.5, 0, 1))
    table = dict(moments(system, Control()).table(False))
    assert (table["x^4"], table["y^2"]) == (pytest.approx(0.2), "infinite")


def test_heavy_tails_under_formula_maps():
    system = System((RealMap("x/2 + 1 + sin(x)/100", "y/2"), RealMap("1.2*x", "1.2*y + 1")))
    table = dict(moments(system, Control()).table(False))
    assert (table["y^3"], table["y^4"]) == (pytest.approx(941.628, rel=1e-3), "not shown finite")
    found = integrate(system, "y^4", 1e9)
    assert (found.text, found.complete) == ("not shown finite", False)


def test_a_pole_is_not_shown_finite():
    found = integrate(uniform(0), "x + 1e-12/x", 1e-2)
    assert (found.finite, found.complete) == (None, False)


@pytest.mark.parametrize(
    ("system", "formula"),
    [
        (HEAVY, "y^3"),
        (affine((0.99999, 0, 0, 0, 0, 0), (0.99999, 0, 0, 0, 1e-5, 0)), "(x - 0.5)^2"),
        (affine((0.5, 0, 0, 0, 0, 0, 1), (0.5, 0, 0, 0, 1, 0, 1e-7)), "x"),
    ],
)
def test_no_error_bar_for_heavy_tails_slow_mixing_or_rare_maps(system, formula):
    found = average(system, formula)
    assert found.error is None
    assert "±" not in found.text


def test_an_error_bar_stays_unless_a_proof_discredits_it():
    fern = load("barnsley-fern")
    proved = integrate(fern, "y")
    assert 0 < average(fern, "y").beside(proved).error < 0.02
    assert Average(6.0, 0.01, 10**6).beside(proved).error is None


def test_a_polynomial_whose_coefficients_overflow_gets_no_interval():
    with pytest.raises(IFSError, match="not finite"):
        integrate(uniform(1), "(1 + x)*(1e200*x)^2")


def test_an_interval_that_only_rounding_widens_does_not_blame_the_budget():
    found = integrate(uniform(0), "1e15*x")
    assert found.lower < 5e14 < found.upper
    assert (found.method, found.complete) == ("exact moments", False)
    assert "rounding" in found.notices[0]
