"""Pictures whose error cannot be proved: refine until they settle, and check them."""

import math
from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Protocol

from ifsviewer.engine.clouds.stamping import Cut, stamp
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.raster.variation import total_variation
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.trees.checking import Check
from ifsviewer.model.rendering import Rendering

_SETTLED = 0.06
"""At a tolerance of one pixel, the total variation between two passes that ends the work."""
_AGREES = 0.05
_GROWTH = 4


class Estimating(Protocol):
    @property
    def budget(self) -> float:
        """The most points that `estimated` should be asked for."""

    def estimated(self, points: float) -> Cut:
        """With about this much work. Each call asks for more than the one before."""


@dataclass(frozen=True)
class Estimate:
    picture: Rendering
    change: float
    """What the last refinement moved."""
    misfit: float
    """Against the check. NaN when that could not tell."""
    tolerance: float

    @property
    def settled(self) -> bool:
        return self.change <= _SETTLED * self.tolerance

    @property
    def allowed(self) -> float:
        return _AGREES * max(self.tolerance, 1)

    @property
    def astray(self) -> bool:
        """Whether another method might do better."""
        return self.misfit > self.allowed or not self.picture.complete

    @property
    def finished(self) -> bool:
        """Whether more points would not change the verdict."""
        near = self.allowed < self.misfit < 2 * self.allowed and self.change > self.misfit / 4
        return (self.settled and not near) or self.misfit > max(2 * self.allowed, 3 * self.change)

    def concluded(self, *, steered: bool = False) -> Rendering:
        """With `steered`, the check led its points into a view that orbits seldom reach."""
        witnesses = "random points steered into view" if steered else "random orbits"
        picture, moved = self.picture, f"The last refinement moved {self.change:.1%} of the mass."
        if not picture.mass.any():
            return replace(picture, complete=False)
        if self.misfit > self.allowed:
            notice = f"A poor estimate: {witnesses} put {self.misfit:.0%} of the mass elsewhere."
        elif not (self.settled and picture.complete):
            notice = f"An estimate: the work budget ran out before it settled. {moved}"
        elif math.isnan(self.misfit):
            notice = f"An estimate: random orbits are too noisy here to check it. {moved}"
        else:
            notice = f"An estimate, and {witnesses} agree. {moved}"
        complete = self.settled and picture.complete and self.misfit <= self.allowed
        return replace(picture, complete=complete, notices=(*picture.notices, notice))


def refine(
    source: Estimating, plan: Plan, check: Check, control: Control
) -> Generator[Rendering, None, Estimate]:
    """Ask for ever more points. Yields the pictures on the way, if the plan wants them."""
    points = max(4e5, 1.5 * math.prod(plan.size))
    # Passes far too coarse for the tolerance would only be thrown away.
    points = min(
        points / min(max(plan.tolerance, 1e-3), 8) ** 1.5, max(points, source.budget / _GROWTH**2)
    )
    before = stamp(source.estimated(points), plan, control)
    while True:
        if plan.progressive:
            yield replace(before, complete=False)
        control.check()
        # A cut with very many roots overshoots, and might else be compared with itself.
        points = _GROWTH * max(points, min(before.points, source.budget / _GROWTH))
        picture = stamp(source.estimated(points), plan, control)
        change = total_variation(before.mass, picture.mass)
        found = Estimate(picture, change, check.misfit(picture.mass), plan.tolerance)
        if found.finished or points * _GROWTH > source.budget:
            return found
        before = picture
