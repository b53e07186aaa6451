"""Expected values: a proved interval where there can be one, and else an estimate."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifsviewer.analysis.integrals.domains import Undefined
from ifsviewer.analysis.integrals.estimated.averages import samples, settled_orbits
from ifsviewer.analysis.integrals.estimated.plotted import plotted_integrals, plotted_sample
from ifsviewer.analysis.integrals.estimated.unproved import estimated, infinite_value
from ifsviewer.analysis.integrals.integral import Average, Integral, number_of
from ifsviewer.analysis.integrals.integrands import Formula, Integrand
from ifsviewer.analysis.integrals.proved import polynomials
from ifsviewer.analysis.integrals.proved.affine_moments import exact_moments
from ifsviewer.analysis.integrals.proved.formula_sums import box_sums, smooth_sums
from ifsviewer.analysis.integrals.proved.tree_sums import Sums, tree_sums
from ifsviewer.engine.formulas import interpreter_kernels
from ifsviewer.engine.orbits import formula_orbit_kernels, orbit_kernels
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.classification import SHRINKING, classify
from ifsviewer.engine.survey.invariant_box import (
    InvariantBox,
    hyperbolic_box,
    invariant_box,
    ratios_everywhere,
)
from ifsviewer.engine.survey.survey import Survey, survey
from ifsviewer.model.algebra import CONTRACTING
from ifsviewer.model.system import System

_CUT_SHORT = "The work budget ended first, so the interval is wider than was asked."
_ROUNDED = "The room left for rounding errors makes the interval wider than was asked."
_MOMENTS = "exact moments"


def prepared(system: System, control: Control) -> Survey:
    prepare(interpreter_kernels, formula_orbit_kernels, orbit_kernels, control=control)
    return survey(system, control)


def integrals(
    system: System, integrand: Integrand, accuracy: float, control: Control
) -> Iterator[Integral]:
    """Ever better answers; the last is the one to keep."""
    found = prepared(system, control)
    if found.flame:
        yield from plotted_integrals(system, found, integrand, accuracy, control)
        return
    _check_defined(system, found, integrand, control)
    space = _space(system, found)
    for result in _answers(system, found, space, integrand, accuracy, control):
        notices = (*result.notices, *found.notices)
        if result.lower is not None and space and not _is_everything(system, found, space):
            place = found.place_of(space.box)
            notices += (f"The proof is about the measure in the box {place} (sides rounded).",)
        yield replace(result, notices=notices)


def _space(system: System, found: Survey) -> InvariantBox | None:
    """A box in which a formula system is proved to have just one measure."""
    if system.is_affine:
        return None
    space = hyperbolic_box(system, found.box)
    if space is None and classify(system, cover=False).kind in (
        *SHRINKING,
        "contracting on average",
    ):
        return invariant_box(system, found.box)
    return space


def _is_everything(system: System, found: Survey, space: InvariantBox) -> bool:
    """Whether the box is the user's own domain, or no measure can lie outside it."""
    chosen = system.domain is not None and space.box[:3] == system.domain[:3]
    return not found.others and (chosen or ratios_everywhere(system).max() < CONTRACTING)


def _answers(
    system: System,
    found: Survey,
    space: InvariantBox | None,
    integrand: Integrand,
    accuracy: float,
    control: Control,
) -> Iterator[Integral]:
    if (mean := infinite_value(system, found, integrand)) is not None:
        notice = "The maps stretch too much for this power: the mean of its size is infinite."
        yield Integral(mean, None, None, _MOMENTS, 1, True, (notice,), finite=False)
        return
    lower, upper = np.full((2, integrand.parts), [[-math.inf], [math.inf]])
    best = None
    for method, sums in _proofs(system, found, space, integrand, control):
        if best is not None and not ((sums.lower > lower) | (sums.upper < upper)).any():
            continue
        lower, upper = np.fmax(lower, sums.lower), np.fmin(upper, sums.upper)
        if math.isfinite(width := float((upper - lower).max())):
            done = width <= 1.9 * accuracy  # which leaves room to round it up for display
            value = number_of((lower + upper) / 2)
            best = Integral(
                value,
                number_of(lower),
                number_of(upper),
                method,
                sums.pieces,
                done,
                () if done else (_ROUNDED if method == _MOMENTS else _CUT_SHORT,),
            )
            yield best
            if done:
                return
    if best is None:
        yield from estimated(system, found, space, integrand, accuracy, control)


def _check_defined(system: System, found: Survey, integrand: Integrand, control: Control) -> None:
    xs, ys, _ = settled_orbits(system, found, control).take(16)
    if np.isnan(integrand.values(xs[~np.isnan(xs)], ys[~np.isnan(xs)])).mean() > 0.01:
        raise Undefined


def _proofs(
    system: System,
    found: Survey,
    space: InvariantBox | None,
    integrand: Integrand,
    control: Control,
) -> Iterator[tuple[str, Sums]]:
    def named(method: str, sums: Iterator[Sums]) -> Iterator[tuple[str, Sums]]:
        return zip(itertools.repeat(method), sums)

    if system.is_affine:
        if isinstance(integrand, Formula):
            yield from named(_MOMENTS, _from_moments(system, found, integrand))
        if found.hull is not None:
            yield from named("lower and upper sums", tree_sums(system, found, integrand, control))
    elif space is not None:
        if isinstance(integrand, Formula):
            yield from named(
                "transfer operator", smooth_sums(system, space, integrand, control.within(0, 0.6))
            )
        yield from named(
            "lower and upper sums", box_sums(system, space, integrand, control.within(0.6, 1))
        )


def _from_moments(system: System, found: Survey, formula: Formula) -> Iterator[Sums]:
    """A polynomial is a sum of moments (Lemma 14)."""
    with np.errstate(all="ignore"):
        terms = [
            polynomials.expanded(formula.tape, slot, absolute=a)
            for a in (False, True)
            for slot in formula.slots
        ]
        if any(term is None for term in terms):
            return
        stacked = np.array(terms)
        moments = exact_moments(system, polynomials.degree_of(np.abs(stacked).sum(axis=0)), found)
        if moments is None:
            return
        signed, sizes = stacked[(slice(None), *np.array(moments.powers).T)].reshape(
            2, formula.parts, -1
        )
        if sizes[:, ~moments.finite].any():
            return
        relative = rounding.polynomial(len(formula.tape.steps), len(moments.powers))
        value = signed @ moments.by_state[-1]
        error = sizes @ (moments.errors[-1] + relative * np.abs(moments.by_state[-1]))
        sums = Sums(1, value - error, value + error)
    yield sums


def averages(
    system: System, integrand: Integrand, points: int, control: Control, seed: int = 0
) -> Iterator[Average]:
    """Elton's time average, after ever more points."""
    found = prepared(system, control)
    run = system, found, integrand.values, points, control, seed
    for sample in [plotted_sample(*run)] if found.flame else samples(*run):
        # A part that never varies, such as a zero imaginary one, spoils nothing.
        varied = sample.errors >= 1e-9 * sample.errors.max()
        doubt = max(d for d, counts in zip(sample.doubts, varied, strict=True) if counts)
        error = None if doubt else float(sample.errors.max())
        yield Average(number_of(sample.means), error, sample.points, doubt)
