"""A race: each algorithm's error against its time, measured against a much finer picture."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifsviewer.algorithms.registry import ALGORITHMS, draw
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.raster.variation import total_variation
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.arrays import Floats
from ifsviewer.model.errors import IFSError
from ifsviewer.model.numbers import count_text
from ifsviewer.model.view import Size, View

RUNNERS = tuple(name for name, algorithm in ALGORITHMS.items() if not algorithm.draws_set)
_EVEN = (
    "Why: random points clump and fall anywhere on the attractor, so halving their error takes "
    "four times as many. The tree gives each piece in view its exact share, and needs far fewer."
)
_UNEVEN = "Why: here the tree's points are no more even than random ones."
_BIAS = "The action tree's error stays high: it is biased when the ratios differ."
_TRUSTED = 2
"""An error below this many times the reference's own is not used to name a winner."""
_USELESS = 0.9
"""A picture with this error shows next to nothing. A blank one has error 1."""
_WORST_REFERENCE = 0.25


@dataclass(frozen=True)
class Lap:
    algorithm: str
    setting: float
    """The tolerance in pixels, or the number of random points."""
    points: int
    seconds: float
    error: float


@dataclass(frozen=True)
class Race:
    reference: str
    reference_error: float
    """An estimate, in total variation."""
    laps: tuple[Lap, ...] = ()
    notices: tuple[str, ...] = ()
    biased: bool = False
    """Whether the action tree draws the wrong measure for this system."""

    @property
    def curves(self) -> dict[str, tuple[list[float], list[float]]]:
        """Times and errors, by algorithm, without laps that another beat on both."""
        curves: dict[str, tuple[list[float], list[float]]] = {}
        for lap in self.laps:
            curves.setdefault(lap.algorithm, ([], []))
        for lap in sorted(self.laps, key=lambda lap: lap.seconds):
            times, errors = curves[lap.algorithm]
            if not errors or max(lap.error, 1e-9) < errors[-1]:
                times.append(lap.seconds)
                errors.append(max(lap.error, 1e-9))
        return curves

    @property
    def judged(self) -> bool:
        """Whether the reference is good enough to measure against."""
        return self.reference_error <= _WORST_REFERENCE

    @property
    def reference_text(self) -> str:
        if not self.judged:
            return f"No usable reference: {self.reference}."
        return f"Reference: {self.reference}; its own error is about {self.reference_error:.2g}."

    @property
    def table(self) -> list[list[object]]:
        header = ["algorithm", "setting", "points", "seconds", "error", "reference_error"]
        rows = ([*vars(lap).values(), self.reference_error] for lap in self.laps)
        return [[*header], *rows]

    def time_to(self, algorithm: str, error: float) -> float:
        """When a curve first came down to `error`, between two laps on log axes."""
        times, errors = self.curves[algorithm]
        for index in (index for index, found in enumerate(errors) if found <= error):
            if index == 0:
                return times[0]
            pair = (
                np.log([errors[index], errors[index - 1]]),
                np.log([times[index], times[index - 1]]),
            )
            return min(math.exp(np.interp(math.log(error), *pair)), *times[index:])
        return math.inf

    @property
    def reason(self) -> str:
        """Why. It goes by how much accuracy each algorithm got from a point."""
        if not self.judged:
            return ""
        best = {
            name: min(
                (lap for lap in self.laps if lap.algorithm == name), key=lambda lap: lap.error
            )
            for name in self.curves
        }
        random, tree = best.get("random"), best.get("power-domain")
        stalled = "action-tree" in best and 0.1 < best["action-tree"].error < 1
        notes = [_BIAS] * (stalled and self.biased)
        if random and tree and tree.error < _USELESS:
            evener = tree.error**2 * tree.points < random.error**2 * random.points / 2
            notes.insert(0, _EVEN if evener else _UNEVEN)
        return " ".join(notes)

    @property
    def verdict(self) -> str:
        """Compares at the best accuracy that two algorithms reached."""
        best = {name: min(errors) for name, (_, errors) in self.curves.items()}
        if not self.judged:
            return "No verdict: there is no picture of this view good enough to measure against."
        if len(best) < 2:
            return "A race needs two algorithms that can draw this system."
        usable = [name for name, error in best.items() if error <= _USELESS]
        if not usable:
            return "No algorithm drew a usable picture of this view."
        if len(usable) == 1:
            return f"Only {_title(usable[0]).lower()} drew a usable picture of this view."
        goal = max(sorted(best.values())[1], _TRUSTED * self.reference_error)
        times = {name: self.time_to(name, goal) for name in best}
        winner, *others = sorted(times, key=times.__getitem__)
        gains = [
            f"{_factor(times[name] / times[winner])} times sooner than {_title(name).lower()}"
            for name in others
            if math.isfinite(times[name])
        ]
        missed = (
            f" {_title(name)} came no closer than {best[name]:.2g}."
            for name in others
            if math.isinf(times[name])
        )
        won = f"{_title(winner)} reached this accuracy (error {goal:.2g}) {', and '.join(gains)}"
        return f"{won.strip()}.{''.join(missed)}"


def _title(algorithm: str) -> str:
    return ALGORITHMS[algorithm].title


def _factor(ratio: float) -> str:
    return f"{ratio:.1f}" if ratio < 9.95 else f"{ratio:,.0f}"


def race(
    request: Request, algorithms: Sequence[str], control: Control, seconds: float = 0.4
) -> Iterator[Race]:
    """The race so far, after each lap. An algorithm stops once a lap takes about `seconds`."""
    view = request.view and _off_the_edges(request.view, request.size)
    request = Request(request.system, request.size, view, threads=request.threads)
    control.progress(0)
    quiet = control.within(0, 0)
    truth, result = _reference(request, 5 * seconds, control.within(0, 0.5))
    if not result.judged:
        yield result
        return
    from ifsviewer.algorithms.published.action_tree import is_biased  # it imports numba

    result = replace(result, biased=request.system.is_affine and is_biased(request.system))
    for number, name in enumerate(algorithms):
        control.progress(0.5 + 0.5 * number / len(algorithms))
        try:
            for lap in _laps(name, request, truth, seconds, quiet):
                result = replace(result, laps=(*result.laps, lap))
                yield result
                if lap.error < _TRUSTED * result.reference_error:
                    break
        except IFSError as error:
            result = replace(result, notices=(*result.notices, f"{_title(name)}: {error}."))
            yield result


def _off_the_edges(view: View, size: Size) -> View:
    """In a round view much mass may lie on pixels' edges, where rounding would decide the race."""
    across, up = (share * view.pixel(size) for share in (0.381, 0.293))
    return View(view.xmin - across, view.xmax - across, view.ymin - up, view.ymax - up)


def _laps(
    name: str, request: Request, truth: Floats, seconds: float, control: Control
) -> Iterator[Lap]:
    before = 0
    for step in range(16):
        if name == "random":
            trial = replace(request, points=10**5 * 2**step, seed=1)
        else:
            trial = replace(request, tolerance=32 / 1.5**step)
        picture = draw(name, trial, control)
        # The best of a few, since a short time is easily disturbed.
        again = (draw(name, trial, control).seconds for _ in range(2 * (picture.seconds < 0.05)))
        time = min(itertools.chain([picture.seconds], again))
        error = total_variation(picture.mass, truth) if picture.mass.any() else 1.0
        yield Lap(name, trial.points or trial.tolerance or 0, picture.points, time, error)
        # An estimate may be incomplete only for want of a check; a finer one can do better.
        stalled = picture.points <= before and (trial.tolerance or 0) < 2
        if time > seconds * 0.6 or (not picture.complete and (picture.error_bound or stalled)):
            return
        before = picture.points


def _reference(request: Request, seconds: float, control: Control) -> tuple[Floats, Race]:
    """A long random run, which owes nothing to the tree; or a fine tree, if that is better.

    The error of each is estimated from how far a second run lies from it.
    """
    request = replace(request, threads=None)
    trial = draw("random", replace(request, points=4 * 10**6), control.within(0, 0))
    points = max(10**6, int(trial.points * seconds / 2 / trial.seconds))
    first, second = (
        draw(
            "random",
            replace(request, points=points, seed=n + 2),
            control.within(n * 0.4, n * 0.4 + 0.4),
        )
        for n in range(2)
    )
    sound = first.complete and second.complete and first.mass.any() and second.mass.any()
    noise = total_variation(first.mass, second.mass) / 2 if sound else 1.0
    lit = bool(first.mass.any() or second.mass.any())
    if noise > 0.01:
        coarse, fine = (
            draw("power-domain", replace(request, tolerance=tolerance), control.within(0.8, 1))
            for tolerance in (0.3, 0.1)
        )
        lit, change = lit or bool(fine.mass.any()), total_variation(coarse.mass, fine.mass)
        checked = fine.error_bound is not None or fine.complete or coarse.complete
        better = change < min(noise, _WORST_REFERENCE) and (change or noise > _WORST_REFERENCE)
        if checked and better and fine.mass.any():
            return fine.mass, Race("power domain at 0.1 px", change)
    name = f"{count_text(2 * points)} random points"
    if noise > _WORST_REFERENCE:
        name = "neither algorithm settled here" if lit else "nothing was found in this view"
    return (first.mass + second.mass) / 2, Race(name, noise)
