"""What every algorithm needs to know of a system first: where it lives and if it settles."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ifsviewer.algorithms import hull_kernels, orbit_kernels
from ifsviewer.algorithms.branching import Branching
from ifsviewer.algorithms.compiler import prepare
from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.hull import Hull, prove_hull
from ifsviewer.algorithms.sampling import sample_affine
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_MARGIN = 0.03
_SLOW = 0.995
"""Above this ratio the proved hull is too loose to frame the picture."""


@dataclass(frozen=True, eq=False)
class Survey:
    box: View
    """Tight around the attractor; around most of the measure when only a sample is known."""
    start: tuple[float, float]
    """Where orbits start."""
    rate: float
    """The logarithm of the factor by which a step shrinks distances: a bound, or the average."""
    hull: Hull | None = None
    """Proved to hold the measure of an affine system."""
    set_hull: Hull | None = None
    """The same for the attractor, to which maps of weight zero add."""
    notices: tuple[str, ...] = ()

    @property
    def view(self) -> View:
        """The box with a margin, a little off centre so that an axis is not a pixel's edge."""
        x, y = self.box.centre
        extent = max(self.box.width, self.box.height)
        if extent <= 1e-9 * max(abs(x), abs(y), 1e-80):
            extent = max(1.0, abs(x), abs(y))
            return View.around(x + extent / 1409, y + extent / 1741, extent, extent)
        margin = 2 * _MARGIN * extent
        return View.around(
            x + extent / 1409, y + extent / 1741, self.box.width + margin, self.box.height + margin
        )

    def burn_in(self, pixel: float) -> int:
        """Heesterbeek's ln q / ln(1/s), for q pixels across the attractor."""
        across = max(self.box.diagonal / pixel, 2.0)
        return max(1, min(math.ceil(math.log(across) / max(-self.rate, 1e-9)), 20_000))


def survey(system: System, control: Control | None = None) -> Survey:
    """Raises IFSError, naming the map at fault, when the system diverges."""
    prepare(hull_kernels, control=control)
    if (found := _proved(system)) is not None:
        return found
    prepare(orbit_kernels, control=control)
    return _sampled(system)


@lru_cache(maxsize=64)
def _hulls(system: System) -> tuple[Hull | None, Hull | None]:
    measure, whole = Branching.of_measure(system), Branching.of_set(system)
    hull = prove_hull(system.coefficients, measure)
    if hull is None or np.array_equal(measure.used, whole.used):
        return hull, hull
    return hull, prove_hull(system.coefficients, whole)


def _proved(system: System) -> Survey | None:
    hull, set_hull = _hulls(system)
    if hull is None or hull.ratio > _SLOW:
        return None
    widest = set_hull if set_hull is not None and set_hull.ratio <= _SLOW else hull
    rate = math.log(max(hull.ratio, 1e-9)) / hull.length
    return Survey(widest.box, hull.box.centre, rate, hull, set_hull)


@lru_cache(maxsize=64)
def _sampled(system: System) -> Survey:
    sample = sample_affine(system)
    # Half the average rate, since some orbits shrink more slowly than others.
    return Survey(sample.box, sample.start, sample.exponent / 2, *_hulls(system), sample.notices)


def forget() -> None:
    """Drop what is remembered, so that a benchmark pays for the survey each time."""
    _hulls.cache_clear()
    _sampled.cache_clear()
