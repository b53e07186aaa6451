"""Lemmas 14 to 20. Every step of each method is checked alone, on cases that nearly attain it."""

import math
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest

from ifsviewer import integrate
from ifsviewer.analysis.geometry.collage import Target, collage
from ifsviewer.analysis.integrals.integrands import Formula, Region
from ifsviewer.analysis.integrals.integration import prepared
from ifsviewer.analysis.integrals.proved.affine_moments import exact_moments
from ifsviewer.analysis.integrals.proved.formula_sums import box_sums, smooth_sums
from ifsviewer.analysis.integrals.proved.tree_sums import tree_sums
from ifsviewer.analysis.morphing.continuity import continuity
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.invariant_box import invariant_box
from ifsviewer.model.maps import RealMap
from ifsviewer.model.system import System
from ifsviewer.model.view import View
from tests.reference import affine


def on_line(*maps):
    """From (ratio, shift, weight)."""
    return affine(*[(a, 0, 0, 0, e, 0, p) for a, e, p in maps])


def formulas(*texts):
    """A bend too small to move a point keeps them on the path of formulas."""
    return System(tuple(RealMap(f"{text} + 1e-30*x^2") for text in texts), domain=View(0, 1, 0, 0))


def steps(method, system, integrand, count):
    found = prepared(system, Control())
    space = found if method is tree_sums else invariant_box(system, found.box)
    integrand = Formula(integrand, system) if isinstance(integrand, str) else integrand
    sums = islice(method(system, space, integrand, Control()), count)
    return [(float(item.lower[0]), float(item.upper[0])) for item in sums]


def closest_call(intervals, exact):
    """The most of an interval's half width that the error used, having checked each."""
    assert all(low <= exact <= high for low, high in intervals)
    return max(abs(low + high - 2 * exact) / (high - low) for low, high in intervals)


def rational_moments(maps, degree):
    """By the binomial theorem, for maps of equal weight on a line."""
    found = [Fraction(1)]
    for n in range(1, degree + 1):
        lower = sum(
            math.comb(n, k) * Fraction(a) ** k * Fraction(e) ** (n - k) * found[k]
            for a, e in maps
            for k in range(n)
        )
        found.append(lower / (len(maps) - sum(Fraction(a) ** n for a, _ in maps)))
    return found


@pytest.mark.parametrize("seed", range(12))
def test_moments_hold_to_the_last_digit(seed):
    generator = np.random.default_rng(seed)
    maps = np.column_stack([generator.uniform(0.3, 0.99, 2), generator.normal(size=2)]).tolist()
    system = on_line(*[(a, e, 1) for a, e in maps])
    found = exact_moments(system, 8, prepared(system, Control()))
    for n, exact in enumerate(rational_moments(maps, 8)):
        at = found.powers.index((n, 0))
        assert abs(Fraction(found.by_state[-1, at]) - exact) <= found.errors[-1, at]


def test_a_polynomial_that_cancels_keeps_an_honest_interval():
    maps = [(0.3, 700.1), (0.4, 600.3)]
    moments = rational_moments(maps, 4)
    exact = sum(math.comb(4, k) * moments[k] * (-1000) ** (4 - k) for k in range(5))
    found = integrate(on_line(*[(a, e, 1) for a, e in maps]), "(x - 1000)^4", 1e6)
    assert found.method == "exact moments"
    assert found.lower <= exact <= found.upper


@pytest.mark.parametrize(
    ("formula", "exact"),
    [
        ("abs(x - 1/2)", 0.495),
        ("x^2", rational_moments([(0.01, 0), (0.01, 0.99)], 2)[2]),
        ("exp(3*x)", math.prod((1 + math.exp(2.97 * 0.01**k)) / 2 for k in range(12))),
    ],
)
def test_tree_sums_hold_on_two_far_clumps(formula, exact):
    """All the mass is a standard deviation from the mean, so the first order is attained."""
    system = on_line((0.01, 0, 1), (0.01, 0.99, 1))
    for low, high in steps(tree_sums, system, formula, 4):
        assert low <= exact <= high


def test_tree_sums_hold_with_a_light_far_clump():
    """All the variance comes from far out, where the curvature is not that at the mean."""
    system = on_line((0, 0, 999), (0, 1, 1))
    for low, high in steps(tree_sums, system, "sqrt(x^2 + 1e-4)^3", 1):
        assert low <= 0.999 * 1e-6 + 0.001 * 1.0001**1.5 <= high
    for low, high in steps(tree_sums, system, "1 - exp(-30*x)", 1):
        assert low <= 0.001 * (1 - math.exp(-30)) <= high


def test_tree_sums_count_the_covariance():
    diagonal = affine((0.5, 0, 0, 0.5, 0, 0), (0.5, 0, 0, 0.5, 0.5, 0.5))
    for low, high in steps(tree_sums, diagonal, "x*y", 3):
        assert low <= Fraction(1, 3) <= high < low + 1e-9


@pytest.mark.parametrize("method", [tree_sums, box_sums])
def test_the_whole_mass_is_one_to_the_last_digit(method):
    for weights in np.random.default_rng(0).uniform(0.1, 1, (8, 3)).tolist():
        system = on_line(*[(0.3, 0.35 * k, p) for k, p in enumerate(weights)])
        if method is box_sums:
            maps = (RealMap(f"0.3*x + {m.e} + 1e-30*x^2", weight=m.weight) for m in system.maps)
            system = System(tuple(maps), domain=View(0, 1, 0, 0))
        # The middle map's part has a closed form, and the region's edges lie in gaps.
        exact = Fraction(weights[1]) / sum(map(Fraction, weights))
        intervals = steps(method, system, Region(View(0.32, 0.68, -1, 1)), 4)
        assert all(low <= exact <= high for low, high in intervals)
        assert intervals[-1][1] - intervals[-1][0] < 1e-9


def test_transfer_sums_attain_their_curvature_term():
    """Under affine maps, each merge lowers the mean of x^2 by exactly that term."""
    intervals = steps(smooth_sums, formulas("x/2", "x/2 + 1/2"), "x^2", 40)
    assert closest_call(intervals, Fraction(1, 3)) > 0.6


def test_transfer_sums_count_the_curvature_of_the_maps():
    """x has no curvature of its own. The answer is the mean over all words of length 20."""
    xs = np.array([0.3])
    for _ in range(20):
        xs = np.concatenate(
            [
                xs * xs / 8,
                xs * xs / 8 + 0.5,
            ]
        )
    system = formulas("x^2/8", "x^2/8 + 1/2")
    assert closest_call(steps(smooth_sums, system, "x", 14), xs.mean()) > 0.1


def test_transfer_sums_remember_the_start():
    assert closest_call(steps(smooth_sums, formulas("0.9*x"), "x", 20), 0) > 0.49


def test_box_sums_hold_when_boxes_are_joined():
    """The fixed points nearly agree, so the boxes soon do."""
    system = formulas("x/50", "x/70", "x/60 + 1e-10")
    exact = Fraction(1e-10) / (3 - Fraction(1, 50) - Fraction(1, 70) - Fraction(1, 60))
    assert all(low <= exact <= high for low, high in steps(box_sums, system, "x", 12))


@pytest.mark.parametrize("ratio", [0.1, 0.5, 0.9])
def test_the_collage_bound_is_attained_by_a_point(ratio):
    """One map sends a lone point straight towards its fixed point."""
    system = affine((ratio, 0, 0, ratio, 0, 0))
    for x, y in np.random.default_rng(0).uniform(0.5, 2, (6, 2)).tolist():
        target = Target(np.ones((1, 1), dtype=bool), View.around(x, y, 0.01, 0.01))
        assert 1 <= collage(system, target, Control()).bound / math.hypot(x, y) < 1.2


def test_weights_alone_move_the_measure():
    """The means are 0.1 and 0.9, and x is a test function of slope 1."""
    first, second = (on_line((0.1, 0, p), (0.1, 0.9, 1 - p)) for p in (0.9, 0.1))
    found = continuity(first, second, Control())
    assert found.hausdorff == 0
    assert 0.8 <= found.hutchinson < 2


def test_continuity_is_attained_to_the_last_digit():
    """The ratio is a, but is computed from a + d and a - d, and 1 - a magnifies their rounding."""
    for a, e, other in np.random.default_rng(0).uniform(0.9, 0.99, (30, 3)).tolist():
        first, second = (affine((a, 0, 0, e / 3, shift, 0)) for shift in (e, other))
        found = continuity(first, second, Control())
        exact = abs(Fraction(e) - Fraction(other)) / (1 - Fraction(a))
        assert exact <= found.hausdorff < exact * (1 + 1e-9)
        assert exact <= found.hutchinson
