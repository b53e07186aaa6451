"""Lyapunov exponents: the mean logarithms of the factors by which a step stretches."""

import math
from typing import NamedTuple

import numpy as np

from ifsviewer.analysis.spectrum.collocation import collocated_mean
from ifsviewer.analysis.spectrum.derivatives import Derivatives, log_size
from ifsviewer.engine.orbits.orbits import Orbits
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.algebra import is_conformal
from ifsviewer.model.arrays import Floats
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System

EXACT, COLLOCATION, ORBITS = "closed form", "collocation", "random orbits"
_LANES, _STEPS, _BURN_IN = 128, 1280, 256


class Exponents(NamedTuple):
    values: tuple[float, ...]
    """The larger first. A system on a line has one, and a map that flattens gives -inf."""
    errors: tuple[float, ...]
    """Estimates; 95% for random orbits."""
    method: str
    conformal: bool


def affine_exponents(system: System, control: Control, *, on_a_line: bool = False) -> Exponents:
    """Of the linear parts alone, which need not contract."""
    used, linear = system.probabilities > 0, system.coefficients[:, :4].T
    a, b, c, d = linear[:, used]

    def mean(factors: Floats) -> float:
        return float(system.probabilities[used] @ log_size(factors))

    if on_a_line and not c.any():
        return Exponents((mean(a),), (0.0,), EXACT, True)
    area = mean(a * d - b * c)
    if is_conformal(linear[:, used]):
        return Exponents((area / 2, area / 2), (0.0, 0.0), EXACT, True)
    if not (b.any() and c.any()):
        return Exponents(tuple(sorted((mean(a), mean(d)), reverse=True)), (0.0, 0.0), EXACT, False)

    def on_directions(t: Floats) -> tuple[Floats, Floats]:
        x, y = linear.T.reshape(-1, 2, 2).transpose(1, 0, 2) @ np.array([t, 1 - t])
        return x / (x + y), log_size(x + y)

    positive = (linear[:, used] > 0).all()
    found = collocated_mean(system, on_directions, (0, 1), control) if positive else None
    if found:
        top, error = found
    else:
        chosen = Orbits(system, (0.0, 0.0), 0, 0, _LANES).take(_STEPS)[2]
        top, error = _sampled_mean(_growth(linear[:, chosen], control))
    top = max(top, area / 2)
    second = (area - top, error) if math.isfinite(area) else (-math.inf, 0.0)
    return Exponents((top, second[0]), (error, second[1]), COLLOCATION if found else ORBITS, False)


def formula_exponents(system: System, found: Survey, control: Control) -> Exponents:
    derivatives = Derivatives(system)
    if found.line_y is not None and (line := _on_interval(system, derivatives, found, control)):
        return Exponents(line[:1], line[1:], COLLOCATION, True)
    orbits = Orbits(system, found.start, 0, 0, _LANES)
    orbits.skip(_STEPS)
    xs, ys, chosen = orbits.take(_STEPS + 1)
    steps = np.zeros((4, _STEPS, _LANES))
    for index in np.unique(chosen).tolist():
        control.check()
        if (at := chosen[1:] == index).any():
            steps[:, at] = derivatives.jacobians(index, xs[:-1][at], ys[:-1][at])
    if orbits.lost.any() or not (np.abs(steps) < 1e150).all():
        raise IFSError("there are no exponents, as orbits meet points where a map has no slope")
    curved = np.isnan(system.coefficients[:, 0])[chosen[1:]]
    if (np.abs(steps).max(axis=0)[curved] < 1e-150).any():
        raise IFSError("the exponents cannot be estimated, as orbits meet slopes too near to zero")
    if found.line_y is not None:
        value, error = _sampled_mean(log_size(steps[0]))
        return Exponents((value,), (error,), ORBITS, True)
    areas = log_size(steps[0] * steps[3] - steps[1] * steps[2])
    if is_conformal(steps):
        value, error = _sampled_mean(areas / 2)
        return Exponents((value, value), (error, error), ORBITS, True)
    growth = _growth(steps, control)
    rest = areas - np.where(np.isfinite(growth), growth, 0)
    values, errors = zip(*sorted(map(_sampled_mean, (growth, rest)), reverse=True), strict=True)
    return Exponents(values, errors, ORBITS, False)


def _on_interval(
    system: System, derivatives: Derivatives, found: Survey, control: Control
) -> tuple[float, float] | None:
    """Collocation on the first of a few intervals that the maps keep to."""

    def action(xs: Floats) -> tuple[Floats, Floats]:
        ys, every = np.full_like(xs, found.line_y), range(len(system.maps))
        return (
            np.array([derivatives.images(index, xs, ys)[0] for index in every]),
            log_size(np.array([derivatives.jacobians(index, xs, ys)[0] for index in every])),
        )

    low, high, width = found.box.xmin, found.box.xmax, found.box.width
    if width <= 0:
        return None
    # An end that a map only just attracts to is beyond every orbit, but is often a round number.
    unit = 10.0 ** round(math.log10(width))
    intervals = [
        (low - width / 20, high + width / 20),
        *([(system.domain.xmin, system.domain.xmax)] if system.domain else []),
        (unit * math.floor(low / unit), unit * math.ceil(high / unit)),
    ]
    return next(
        filter(None, (collocated_mean(system, action, e, control) for e in intervals)), None
    )


def _growth(steps: Floats, control: Control) -> Floats:
    """What each step adds to the logarithm of the size of its orbit's product of matrices."""
    product, sizes = np.tile(np.eye(2), (_LANES, 1, 1)), np.empty((_STEPS, _LANES))
    for number, matrices in enumerate(steps.transpose(1, 2, 0).reshape(_STEPS, _LANES, 2, 2)):
        control.check()
        product = matrices @ product
        sizes[number] = np.abs(product).sum(axis=(1, 2))
        product /= np.maximum(sizes[number], 1e-300)[:, None, None]
    return log_size(sizes)


def _sampled_mean(values: Floats) -> tuple[float, float]:
    """The orbits are independent. The bar is widened by any drift along them."""
    if not np.isfinite(values).all():
        return -math.inf, 0.0
    kept = values[_BURN_IN:]
    means = kept.mean(axis=0)
    early, late = (float(half.mean()) for half in np.split(kept, 2))
    return float(means.mean()), float(2 * means.std(ddof=1) / _LANES**0.5 + abs(early - late) / 2)
