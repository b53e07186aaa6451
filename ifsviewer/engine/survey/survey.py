"""What every algorithm needs to know of a system first: where it lives and if it settles."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ifsviewer.engine.flames import flame_kernels
from ifsviewer.engine.formulas import interpreter_kernels
from ifsviewer.engine.orbits import formula_orbit_kernels, orbit_kernels
from ifsviewer.engine.orbits.orbits import Orbits
from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.once import once
from ifsviewer.engine.survey import extent_kernels, hull_kernels, slope_kernels
from ifsviewer.engine.survey.basins import other_attractors
from ifsviewer.engine.survey.extent import extent
from ifsviewer.engine.survey.flame_pilot import SETTLING, flame_pilot
from ifsviewer.engine.survey.hull import Hull, prove_hull
from ifsviewer.engine.survey.invariant_box import hyperbolic_box
from ifsviewer.engine.survey.pilot_run import PilotRun, Runaway, pilot_run
from ifsviewer.engine.survey.slopes import jacobians
from ifsviewer.model.algebra import ratios
from ifsviewer.model.branching import Branching
from ifsviewer.model.errors import IFSError
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System, formulas_of
from ifsviewer.model.view import View

NOT_UNIQUE = "Orbits do not seem to converge, so the picture may depend on the starting point."
NO_ATTRACTOR = (
    "Orbits do not seem to settle on an attractor. As in flam3, the picture is of orbits that "
    "start afresh every 10,000 points, and whenever they escape."
)
MOST_BURN_IN = 20_000
_MARGIN = 0.03
_NEUTRAL_RATE = -0.004
"""Gives a formula's many orbits a burn-in of about 2,000 steps where they never draw together."""
_LOOSE = 5
_FLAME_RATE = -0.02
"""An affine flame that contracts more slowly than this shows its starts in flam3's picture."""
_SLOW = 0.995
"""Above this ratio the proved hull is too loose to set the view by."""
_SAMPLING = extent_kernels, slope_kernels


class Diverges(IFSError):
    """The system's orbits leave every bounded region."""


@dataclass(frozen=True, eq=False)
class Survey:
    box: View
    """Around the attractor; or around most of the measure, when `left_out` says so."""
    start: tuple[float, float]
    """Where orbits start: within the attractor's extent."""
    rate: float
    """The logarithm of the factor by which a step shrinks distances: a bound, or the average."""
    hull: Hull | None = None
    """Proved to hold the measure of an affine system."""
    set_hull: Hull | None = None
    """The same for the attractor, to which maps of weight zero add."""
    line_y: float | None = None
    """The y of the line that the system lies on, if there is one parallel to the x axis."""
    contracts: bool = True
    """Whether orbits draw together."""
    others: tuple[View, ...] = ()
    """Around each other attractor that was found."""
    left_out: str = ""
    """That part of the attractor is outside `view`, and why; or nothing."""
    exponent: float = -math.inf
    """The Lyapunov exponent, where orbits were sampled."""
    loses: bool = False
    """Whether a sampled orbit escaped, or met an undefined value."""
    too_slow: bool = False
    """Whether orbits need more than the longest burn-in to spread out."""
    flame: bool = False
    """Whether the flame engine draws it. `box` is then around the plotted points."""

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

    @property
    def on_a_line(self) -> bool:
        return self.line_y is not None

    @property
    def notices(self) -> tuple[str, ...]:
        """These hold for everything that is drawn or measured."""
        if self.flame:
            return () if self.contracts and not self.loses else (NO_ATTRACTOR,)
        if not self.others:
            return () if self.contracts else (NOT_UNIQUE,)
        rest = " and in ".join(map(self.place_of, self.others[:2]))
        rest += ", among other places" * (len(self.others) > 2)
        return (
            f"The system has several attractors. This is about the one in "
            f"{self.place_of(self.box)}; orbits from elsewhere settle in {rest}. "
            "A domain chooses between them.",
        )

    def place_of(self, box: View) -> str:
        """Rounded, but to enough digits to tell thin neighbours apart."""
        gaps = [math.dist(self.box.centre, other.centre) for other in self.others]
        size = min([max(box.diagonal, self.view.diagonal / 100), *filter(None, gaps)])
        digits = 1 - math.floor(math.log10(size))
        xmin, xmax, ymin, ymax = (f"{round(side, digits) + 0.0:.15g}" for side in box)
        across = f"[{xmin}, {xmax}]"
        return across if ymin == ymax == "0" else f"{across} × [{ymin}, {ymax}]"

    def burn_in(self, pixel: float) -> int:
        """Heesterbeek's ln q / ln(1/s), for q pixels across the attractor."""
        across = max(self.box.diagonal / (pixel or 1), 2.0)
        return max(1, min(math.ceil(math.log(across) / max(-self.rate, 1e-9)), MOST_BURN_IN))

    def orbits(self, system: System, seed: int, stream: int, lanes: int) -> Orbits:
        """They start a little apart, or a single map would give the same orbit in every lane."""
        jitter = 0.0 if system.is_affine else 1e-6 * self.box.width
        return Orbits(system, self.start, seed, stream, lanes, jitter)

    def settled_orbits(self, system: System, seed: int, pixel: float, control: Control) -> Orbits:
        """As many as run quickly side by side, after their burn-in."""
        orbits = self.orbits(system, seed, 0, 16 if system.is_affine else 256)
        steps = self.burn_in(pixel)
        for done in range(0, steps, 256):
            control.check()
            orbits.skip(min(256, steps - done))
        return orbits


def survey(system: System, control: Control | None = None) -> Survey:
    """Raises Diverges, naming the map at fault; but never for a flame."""
    if not system.needs_flame_engine:
        if system.camera is None:
            return _of_maps(system, control)
        if system.is_affine and (found := _of_affine_flame(system, control)):
            return found
    prepare(flame_kernels, control=control)
    return _of_flame(system)


def _of_affine_flame(system: System, control: Control | None) -> Survey | None:
    """None unless it has an attractor, on which its orbits soon settle."""
    prepare(hull_kernels, control=control)
    if (found := _proved(system)) is not None:
        return found
    prepare(orbit_kernels, *_SAMPLING, control=control)
    return _settling(system)


@once
def _settling(system: System) -> Survey | None:
    try:
        found = _sampled(system)
    except Diverges:
        return None
    return found if found.contracts and found.exponent < _FLAME_RATE else None


@once
def _of_flame(system: System) -> Survey:
    pilot = flame_pilot(system)
    return Survey(
        pilot.box,
        pilot.start,
        -math.log(1000) / SETTLING,
        contracts=pilot.settles,
        left_out="" if pilot.whole else "The picture reaches beyond this view.",
        loses=pilot.failures > 0.02,
        flame=True,
    )


def _of_maps(system: System, control: Control | None) -> Survey:
    """Proofs come first, and samples second."""
    if not system.is_affine:
        prepare(interpreter_kernels, formula_orbit_kernels, *_SAMPLING, control=control)
        return _sampled(system)
    prepare(hull_kernels, control=control)
    if (found := _proved(system)) is not None:
        return found
    prepare(orbit_kernels, *_SAMPLING, control=control)
    return _sampled(system)


@once
def _hulls(system: System) -> tuple[Hull | None, Hull | None]:
    measure, whole = Branching.of_measure(system), Branching.of_set(system)
    hull = prove_hull(system.coefficients, measure)
    if hull is None or np.array_equal(measure.used, whole.used):
        return hull, hull
    return hull, prove_hull(system.coefficients, whole)


def _rate(hull: Hull) -> float:
    return math.log(max(hull.ratio, 1e-9)) / hull.length


@once
def _proved(system: System) -> Survey | None:
    hull, set_hull = _hulls(system)
    if hull is None or hull.ratio > _SLOW:
        return None
    widest = set_hull if set_hull is not None and set_hull.ratio <= _SLOW else hull
    return Survey(
        widest.box, hull.box.centre, _rate(hull), hull, set_hull, _line_y(system, widest.box)
    )


@once
def _sampled(system: System) -> Survey:
    hulls = _hulls(system) if system.is_affine else (None, None)
    ordered, order = _in_standard_order(system)
    try:
        pilot = pilot_run(ordered, math.inf if hulls[0] is None else _rate(hulls[0]))
    except Runaway as fault:
        raise Diverges(
            f"the system diverges: {fault.cause.format(order[fault.index] + 1)}"
        ) from None
    reach = extent(ordered, pilot)
    box = _with_domain(
        system,
        reach.box if reach.whole and reach.box.diagonal >= pilot.box.diagonal / 2 else pilot.box,
        pilot,
    )
    # A rotation written to six digits may contract by a hair, and then has a hull of no use.
    hull, whole = (
        h if h and (h.radius <= _LOOSE * box.diagonal or not box.diagonal) else None for h in hulls
    )
    # Some orbits shrink more slowly than the average.
    rate = pilot.exponent / (2 if system.is_affine else 3)
    found = Survey(
        box,
        pilot.start,
        rate,
        hull,
        whole,
        _line_y(system, box),
        pilot.contracts,
        exponent=pilot.exponent,
        loses=pilot.loses,
    )
    if not system.is_affine:
        creeps = not pilot.contracts or box.diagonal > 10 * reach.box.diagonal
        found = replace(
            found,
            rate=min(rate, _NEUTRAL_RATE) if creeps else rate,
            contracts=pilot.contracts or (box.diagonal > 10 * reach.box.diagonal),
            others=tuple(other_attractors(ordered, pilot)) if pilot.settles else (),
        )
    if pilot.contracts and -pilot.exponent * MOST_BURN_IN < 1.9:
        found = replace(found, too_slow=reach.box.diagonal > 1e-3 * found.view.diagonal)
    fits = found.view.union(reach.box) == found.view and (
        reach.whole or box.diagonal > 10 * reach.box.diagonal
    )
    if fits:
        return found
    causes = islice(_stretches(system, pilot), 3)
    return replace(found, left_out=" ".join([*causes, "The attractor reaches beyond this view."]))


def _in_standard_order(system: System) -> tuple[System, list[int]]:
    """So that chance falls the same way however the maps are listed."""

    def key(index: int) -> tuple[object, ...]:
        item = system.resolved[index]
        numbers = item.coefficients if isinstance(item, AffineMap) else ()
        return numbers, tuple(formulas_of(item).items()), system.probabilities[index]

    order = sorted(range(len(system.maps)), key=key)
    if order == sorted(order):
        return system, order
    rows = system.transitions
    rows = rows and tuple(tuple(rows[i][j] for j in order) for i in order)
    return replace(system, maps=tuple(system.maps[i] for i in order), transitions=rows), order


def _with_domain(system: System, box: View, pilot: PilotRun) -> View:
    """An attractor that is a speck is shown in its domain."""
    domain = system.domain
    if (
        system.is_affine
        or domain is None
        or box.diagonal >= domain.diagonal / (200 if pilot.contracts else 10)
    ):
        return box
    return box.union(domain if box.height else domain._replace(ymin=box.ymin, ymax=box.ymax))


def _stretches(system: System, pilot: PilotRun) -> Iterator[str]:
    """A formula is judged where the orbits go furthest."""
    far = np.argsort(np.hypot(pilot.xs - pilot.start[0], pilot.ys - pilot.start[1]))[-256:]
    xs, ys = pilot.xs[far], pilot.ys[far]
    for index in np.flatnonzero(system.probabilities).tolist():
        item = system.resolved[index]
        if isinstance(item, AffineMap):
            ratio, size = item.ratio, f"up to {item.ratio:.4g}"
        else:
            slopes = jacobians(system, index, xs, ys, 1e-7 * np.hypot(xs, ys) + 1e-100)
            ratio = float(np.median(np.nan_to_num(ratios(slopes))))
            size = f"about {ratio:.3g} out there"
        if ratio > 1 + 1e-5:
            yield f"Map {index + 1} stretches distances by {size}."


def _line_y(system: System, box: View) -> float | None:
    y = box.centre[1]
    if not system.is_affine:
        return y * (abs(y) > box.height) if box.height < 1e-6 * box.width else None
    c, d, f = system.coefficients[:, [2, 3, 5]].T
    stays = not c.any() and np.abs(d * y + f - y).max() <= 1e-12 * (abs(y) + box.width)
    return y if stays and box.height < 1e-2 * box.width else None


def forget() -> None:
    """Drop what is remembered, so that a benchmark pays for the survey each time."""
    _hulls.cache_clear()
    _proved.cache_clear()
    hyperbolic_box.cache_clear()
    _sampled.cache_clear()
    _settling.cache_clear()
    _of_flame.cache_clear()
