"""A table of moments, and what follows from it."""

import math
from dataclasses import dataclass, field

import numpy as np

from ifsviewer.analysis.integrals.estimated.estimates import estimates
from ifsviewer.analysis.integrals.estimated.plotted import OF_THE_PLOT, POINTS, plotted_sample
from ifsviewer.analysis.integrals.integral import INFINITE, NOT_SHOWN_FINITE
from ifsviewer.analysis.integrals.integration import prepared
from ifsviewer.analysis.integrals.proved.affine_moments import exact_moments, powers_to
from ifsviewer.analysis.integrals.proved.finiteness import finite_degree, infinite_mean
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.invariant_box import invariant_box
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.system import System

_ACCURACY = 1e-7
_REFUTED = "Random orbits disagree with some of them."


@dataclass(frozen=True, eq=False)
class Moments:
    powers: list[tuple[int, int]]
    by_map: Floats
    """Shape (maps, powers), over the part whose outermost map, or state, is each one."""
    change: float | None
    """Relative, over the last refinements of an estimate; None when they are exact."""
    on_unit_interval: bool
    lacking: dict[tuple[int, int], str] = field(default_factory=dict)
    """What is shown for each moment that has no number. It is NaN or infinite in `by_map`."""
    notices: tuple[str, ...] = ()
    sampled: bool = False
    """From a flame's random orbits: `by_map` has one row, and `change` is the 95% error."""

    def of(self, i: int, j: int) -> float:
        """The mean of x^i y^j."""
        return float(self.by_map[:, self.powers.index((i, j))].sum())

    @property
    def has_ellipse(self) -> bool:
        return not any(i + j <= 2 for i, j in self.lacking)

    @property
    def ellipse(self) -> Floats:
        """Shape (2, corners): one standard deviation from the centroid, in every direction."""
        x, y = self.of(1, 0), self.of(0, 1)
        covariance = np.array(
            [[self.of(2, 0) - x * x, self.of(1, 1) - x * y], [0, self.of(0, 2) - y * y]]
        )
        variances, axes = np.linalg.eigh(covariance, "U")
        turn = np.linspace(0, 2 * np.pi, 97)
        return np.asarray(
            axes * np.sqrt(variances.clip(0)) @ [np.cos(turn), np.sin(turn)] + [[x], [y]]
        )

    @property
    def least_difference(self) -> float:
        """Hausdorff's inequalities say that it is not negative (Wang and Liu, Theorem 7)."""
        g = np.array([self.of(i, 0) for i, j in self.powers if j == 0])
        return min(float(((-1) ** n * np.diff(g, n)).min()) for n in range(len(g)))

    @property
    def notes(self) -> list[str]:
        notes = [
            "Exact, by recursion."
            if self.change is None
            else f"Estimates from random orbits, with 95% errors up to {self.change:.1e}."
            if self.sampled
            else (
                "Estimates by the transfer operator; the last refinements differ by "
                f"{self.change:.0e}. Under a long tail they may be much further off."
            )
        ]
        if self.lacking:
            notes.append("The measure reaches so far that some moments have no number.")
        elif self.on_unit_interval:
            verdict = "hold" if self.least_difference > -1e-9 else "fail"
            notes.append(
                f"The Hausdorff inequalities {verdict}: the least of them is "
                f"{self.least_difference:.3g}."
            )
        return [*notes, *self.notices]

    def table(self, by_state: bool) -> list[list[object]]:
        by_state = by_state and not self.sampled
        header: list[object] = [
            "Mean of",
            "Total",
            *(f"State {n + 1}" for n in range(len(self.by_map) * by_state)),
        ]
        flat = not any(self.of(*power) for power in self.powers if power[1])
        rows = [header]
        for (i, j), parts in zip(self.powers, self.by_map.T.tolist(), strict=True):
            name = (
                " ".join(f"{v}^{n}".removesuffix("^1") for v, n in (("x", i), ("y", j)) if n) or "1"
            )
            if word := self.lacking.get((i, j)):
                rows.append([name, word, *[NOT_SHOWN_FINITE] * (len(parts) * by_state)])
            elif not (flat and j):
                rows.append([name, self.of(i, j), *parts * by_state])
        return rows


def moments(system: System, control: Control) -> Moments:
    """To degree 4; on a line, to degree 10 in x."""
    found = prepared(system, control)
    if found.flame:
        return _of_flame(system, found, control)
    degree = 10 if found.on_a_line else 4
    unit = found.line_y == 0 and found.box.xmin > -1e-4 and found.box.xmax < 1 + 1e-4
    with np.errstate(all="ignore"):
        exact = exact_moments(system, degree, found) if system.is_affine else None
    if exact is None:
        return _estimated(system, found, degree, unit, control)
    by_map, lacking = _marked(system, exact.powers, exact.by_map, exact.finite)
    return Moments(exact.powers, by_map, None, unit, lacking, found.notices)


def _of_flame(system: System, found: Survey, control: Control) -> Moments:
    powers = powers_to(4)

    def monomials(xs: Floats, ys: Floats) -> Floats:
        across, up = (np.vander(v, 5, increasing=True).T for v in (xs, ys))
        return np.array([across[i] * up[j] for i, j in powers])

    sample = plotted_sample(system, found, monomials, POINTS // 2, control, 0)
    finite = np.array([not (found.left_out and any(power)) for power in powers])
    lacking = {
        power: NOT_SHOWN_FINITE for power, kept in zip(powers, finite, strict=True) if not kept
    }
    means, error = np.where(finite, sample.means, math.nan), float(sample.errors[finite].max())
    # A moment that never varies, such as the mean of 1, spoils nothing.
    varied = finite & (sample.errors > 1e-13 * np.abs(sample.means))
    doubt = max((sample.doubts[index] for index in np.flatnonzero(varied)), default="")
    warning = [f"The errors may be larger, as for some moments {doubt}."] * bool(doubt)
    notices = (*warning, OF_THE_PLOT, *found.notices)
    return Moments(powers, means[None], error, False, lacking, notices, True)


def _marked(
    system: System, powers: list[tuple[int, int]], by_map: Floats, finite: Mask
) -> tuple[Floats, dict[tuple[int, int], str]]:
    by_map, lacking = by_map.copy(), {}
    for index in np.flatnonzero(~finite).tolist():
        mean = infinite_mean(system, *powers[index])
        by_map[:, index] = math.nan if mean is None else mean
        lacking[powers[index]] = NOT_SHOWN_FINITE if mean is None else INFINITE
    return by_map, lacking


def _estimated(system: System, found: Survey, degree: int, unit: bool, control: Control) -> Moments:
    powers = [(i, j) for i, j in powers_to(degree) if not (found.on_a_line and j and i + j > 2)]
    reach, totals = max(map(abs, found.view)), np.sum(powers, axis=1)
    bounded = (
        not found.left_out
        or found.hull
        or (not system.is_affine and invariant_box(system, found.box))
    )
    finite = totals <= (degree if bounded else finite_degree(system, degree))
    finite |= np.array([j > 0 and found.line_y == 0 for _, j in powers])
    wanted = [power for power, kept in zip(powers, finite, strict=True) if kept]

    def monomials(xs: Floats, ys: Floats) -> Floats:
        across, up = (
            np.vander(v / reach, degree + 1, increasing=True).T
            for v in (xs, ys * (found.line_y != 0))
        )
        return np.array([across[i] * up[j] for i, j in wanted])

    by_map, change = np.full((len(system.maps), len(powers)), math.nan), math.inf
    notices = found.notices
    for estimate in estimates(system, found, monomials, control):
        by_map[:, finite], change = estimate.sums, float(estimate.changes.max())
        notices = (*[_REFUTED] * bool(estimate.refuted.any()), *found.notices)
        if change < _ACCURACY or (estimate.points > 100_000 and math.isfinite(change)):
            break
    if found.too_slow:
        notices += ("The maps contract so slowly that the estimates may be far out.",)
    with np.errstate(all="ignore"):
        by_map *= reach**totals
    by_map, lacking = _marked(system, powers, by_map, np.isfinite(by_map).all(axis=0))
    return Moments(powers, by_map, change, unit, lacking, notices)
