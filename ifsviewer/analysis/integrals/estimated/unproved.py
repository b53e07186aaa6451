"""Integrals that get no interval: infinite, not shown finite, or estimated."""

import math
from collections.abc import Iterator

import numpy as np

from ifsviewer.analysis.integrals.domains import Undefined
from ifsviewer.analysis.integrals.estimated.estimates import Estimate, cover, estimates
from ifsviewer.analysis.integrals.integral import Integral, number_of, number_text
from ifsviewer.analysis.integrals.integrands import Formula, Integrand
from ifsviewer.analysis.integrals.proved import polynomials
from ifsviewer.analysis.integrals.proved.affine_moments import exact_moments
from ifsviewer.analysis.integrals.proved.finiteness import finite_degree, infinite_mean
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.invariant_box import InvariantBox
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.arrays import Floats
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System

_HEAVY = 1.25
"""A mean is infinite below a tail index of 1, and the index is itself estimated."""


def _terms(integrand: Integrand) -> list[Floats] | None:
    """Of each part, if they are polynomials."""
    if not isinstance(integrand, Formula):
        return None
    parts = [polynomials.expanded(integrand.tape, slot) for slot in integrand.slots]
    return None if any(part is None for part in parts) else [p for p in parts if p is not None]


def infinite_value(system: System, found: Survey, integrand: Integrand) -> float | None:
    """The mean of a real polynomial that is shown infinite: no other term can cancel that one."""
    terms = _terms(integrand) if system.is_affine and found.hull is None else None
    if terms is None or len(terms) > 1:
        return None
    with np.errstate(all="ignore"):
        moments = exact_moments(system, polynomials.degree_of(terms[0]), found)
    if moments is None:
        return None
    means = [
        (infinite_mean(system, *power) or 0) * float(np.sign(terms[0][power]))
        for power, finite in zip(moments.powers, moments.finite, strict=True)
        if terms[0][power] and not finite
    ]
    return means[0] if means and means[0] and all(m == means[0] for m in means[1:]) else None


def _seems_finite(
    system: System,
    found: Survey,
    space: InvariantBox | None,
    integrand: Integrand,
    control: Control,
) -> bool:
    """Whether the integrand is bounded wherever the attractor is found, or is a tame polynomial."""

    def bounded(boxes: Floats) -> bool:
        return bool((np.abs(integrand.bounds(boxes)) < 1e140).all())

    if not found.left_out or space or found.hull:
        return bounded(cover(system, found, control))
    if terms := _terms(integrand):
        degree = max(map(polynomials.degree_of, terms))
        return finite_degree(system, degree) == degree
    largest = np.finfo(np.float64).max / 1e8
    return bounded(np.array([[-largest], [largest]] * 2))


def estimated(
    system: System,
    found: Survey,
    space: InvariantBox | None,
    integrand: Integrand,
    accuracy: float,
    control: Control,
) -> Iterator[Integral]:
    finite, estimate = _seems_finite(system, found, space, integrand, control), None
    for estimate in estimates(system, found, integrand.values, control):
        totals = estimate.sums.sum(axis=0)
        if np.isnan(totals).any():
            raise Undefined
        settled = bool(estimate.changes.max() <= accuracy)
        doubt = _doubt(found, estimate) if finite else _unbounded(estimate)
        notice = "An estimate: no bound is proved here."
        if math.isfinite(change := estimate.changes.max()):
            notice += f" The last refinements changed it by {change:.1e}."
        notices = (f"{notice} {doubt or 'Random orbits agree.'}",)
        shown = (finite and bool(np.isfinite(totals).all())) or None
        done = settled and not doubt
        yield Integral(
            number_of(totals),
            None,
            None,
            "transfer operator",
            estimate.points,
            done,
            notices,
            shown,
        )
        if settled and not estimate.refuted.any():
            return
    if estimate is None:
        raise IFSError("the mean is not finite, or is undefined on part of the attractor")


def _doubt(found: Survey, estimate: Estimate) -> str:
    check = estimate.check
    if estimate.refuted.any():
        return f"Random orbits disagree: they give about {number_of(check.means):.4g}."
    # Orbits that all give the estimate's own value do confirm it.
    doubts = [
        d
        for d, e in zip(check.doubts, check.errors, strict=True)
        if d and e > 1e-13 * np.abs(check.means).max()
    ]
    if found.too_slow or not found.contracts:
        doubts = check.doubts
    return f"Random orbits cannot check it: {doubts[0]}." if doubts else ""


def _unbounded(estimate: Estimate) -> str:
    reason = "The mean is not shown finite, as no bound was found for the formula on the attractor."
    total = number_of(estimate.sums.sum(axis=0))
    unsettled = not estimate.changes.max() <= max(abs(total), 1) < math.inf
    if estimate.check.indices.min() < _HEAVY or unsettled:
        return f"{reason} Random orbits meet values so large that it may well be infinite."
    return f"{reason} If it is finite, it is about {number_text(total, 1e-4 * abs(total) or 1)}."
