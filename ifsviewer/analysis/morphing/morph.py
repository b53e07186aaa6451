"""The systems on the way from one to another (Centore and Vrscay)."""

import contextlib
import math
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce

import numpy as np

from ifsviewer.algorithms.registry import surveyed
from ifsviewer.analysis.morphing import flames
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.arrays import Floats
from ifsviewer.model.editing import edits, parts
from ifsviewer.model.editing.map_text import as_formulas
from ifsviewer.model.errors import IFSError
from ifsviewer.model.geometry import Geometry
from ifsviewer.model.maps import IDENTITY, AffineMap, ComplexMap, FlameMap, Map, RealMap
from ifsviewer.model.system import Parameter, System, formulas_of
from ifsviewer.model.view import View

MODES = ("rotation", "coefficients")


@dataclass(frozen=True)
class Morph:
    """Maps are paired in order."""

    first: System
    second: System
    mode: str = MODES[0]

    @cached_property
    def ends(self) -> tuple[System, System]:
        """The two systems with equally many maps; their attractors and measures are unchanged."""
        return _padded(self.first, self.second), _padded(self.second, self.first)

    def at(self, t: float) -> System:
        if t <= 0 or t >= 1 or self.first == self.second:
            return self.second if t >= 1 else self.first
        a, b = self.ends
        weights = _between(a.probabilities, b.probabilities, t)
        maps = (
            replace(
                self._shaded(*pair, shades, t),
                weight=weight,
                colour=flames.colour_between(*colours, t),
            )
            for pair, weight, colours, shades in zip(
                map(partial(_pair, a, b), range(len(a.maps))),
                weights.tolist(),
                zip(a.colours, b.colours, strict=True),
                zip(a.shades.tolist(), b.shades.tolist(), strict=True),
                strict=True,
            )
        )
        rows = (
            _between(a.chain.forward, b.chain.forward, t).tolist()
            if a.is_recurrent or b.is_recurrent
            else None
        )
        near, both = a if t < 0.5 else b, a.domain and b.domain and a.domain.union(b.domain)
        return System(
            tuple(maps),
            name=f"{a.name[:40]} to {b.name[:40]}, {t:.0%}",
            transitions=None if rows is None else tuple(map(tuple, rows)),
            # Pieces are laid out on the domain, so another would change the maps.
            domain=near.domain if near.pieces else both,
            parameters=_parameters(a, b, t),
            pieces=near.pieces,
            final=self._final(t),
            look=flames.look_between(a.look, b.look, t),
            camera=flames.camera_between(a.camera, b.camera, t),
        )

    def steady_view(self, control: Control) -> View:
        """Around both ends, and the way between unless that swings far out."""
        ends = _view(self.first, control).union(_view(self.second, control))
        views = [ends]
        for step in range(1, 12):
            control.check()
            with contextlib.suppress(IFSError):
                views.append(_view(self.at(step / 12), control))
        return reduce(View.union, (v for v in views if v.union(ends).diagonal < 3 * ends.diagonal))

    def _final(self, t: float) -> Map | None:
        """A missing one is the identity, which leaves the colour alone."""
        first, second = self.first.final, self.second.final
        if (either := first or second) is None:
            return None
        still = replace(IDENTITY, shade=either.shade, pull=0)
        a, b = first or still, second or still
        return self._shaded(a, b, (a.shade or 0, b.shade or 0), t)

    def _shaded(self, a: Map, b: Map, shades: tuple[float, float], t: float) -> Map:
        return replace(
            self._map(a, b, t),
            shade=None if a.shade is None and b.shade is None else flames.between(*shades, t),
            pull=flames.between(a.pull, b.pull, t),
            opacity=flames.between(a.opacity, b.opacity, t),
        )

    def _map(self, a: Map, b: Map, t: float) -> Map:
        if isinstance(a, AffineMap) and isinstance(b, AffineMap):
            return self._affine(a, b, t)
        if not (isinstance(a, FlameMap) or isinstance(b, FlameMap)):
            return a if formulas_of(a) == formulas_of(b) else _blended(a, b, t)
        if formulas_of(a) or formulas_of(b):
            raise IFSError("a map with variations cannot morph into a formula")
        start, end = parts.as_flame(a), parts.as_flame(b)
        return replace(
            start,
            before=self._affine(start.before, end.before, t),
            variations=flames.variations_between(start.variations, end.variations, t),
            after=self._affine(start.after, end.after, t),
        )

    def _affine(self, a: AffineMap, b: AffineMap, t: float) -> AffineMap:
        if self.mode == "coefficients" or a.coefficients[:4] == b.coefficients[:4]:
            return a.with_coefficients(
                *_between(np.array(a.coefficients), np.array(b.coefficients), t)
            )
        start, end = _nearest_forms(a, b)
        return Geometry(*_between(np.array(start), np.array(end), t).tolist()).applied_to(a)


def _view(system: System, control: Control) -> View:
    return system.camera.view() if system.camera else surveyed(system, control).view


def _pair(a: System, b: System, index: int) -> tuple[Map, Map]:
    """A formula that both ends share stays, for the parameters to drive."""
    first, second = a.maps[index], b.maps[index]
    if formulas_of(first) == formulas_of(second):
        return first, second
    return a.resolved[index], b.resolved[index]


def _between(start: Floats, end: Floats, t: float) -> Floats:
    return start + (end - start) * t


def _nearest_forms(a: AffineMap, b: AffineMap) -> tuple[Geometry, Geometry]:
    """Forms with the least turn between them."""
    start, end = Geometry.of(a), Geometry.of(b)
    if not a.ratio:
        start = start._replace(rotation=end.rotation)
    turn = math.remainder(end.rotation - start.rotation, 360) if b.ratio else 0
    # A flip has to pass through a flat map anyway, and may then flip either axis.
    if a.determinant * b.determinant < 0 and abs(turn) > 90:
        end, turn = (
            Geometry(-end[0], -end[1], 0, -end[3], *end[4:]),
            math.remainder(turn + 180, 360),
        )
    return start, end._replace(rotation=start.rotation + turn)


def _padded(system: System, other: System) -> System:
    """A missing map starts as a copy of the most similar one, with no weight."""
    count = len(system.maps)
    if count >= len(other.maps):
        return system
    gaps = np.abs(other.coefficients[count:, None] - system.coefficients).sum(axis=2)
    sources = np.nan_to_num(gaps, nan=np.inf).argmin(axis=1).tolist()
    system = replace(system, maps=edits.shaded_maps(system))
    weighted = edits.with_weights(system, system.weights.tolist())
    extras = (
        replace(system.maps[i], weight=0.0, colour=other.colours[count + n])
        for n, i in enumerate(sources)
    )
    rows = system.transitions
    if rows is not None:
        rows = tuple((*rows[i], *[0.0] * len(sources)) for i in (*range(count), *sources))
    return replace(system, maps=(*weighted.maps, *extras), transitions=rows)


def _blended(a: Map, b: Map, t: float) -> Map:
    first, second = (formulas_of(as_formulas(m) if isinstance(m, AffineMap) else m) for m in (a, b))
    if "z" in first | second:
        first, second = ({"z": f.get("z") or f"({f['x']}) + i*({f['y']})"} for f in (first, second))
    texts = {
        name: text if text == second[name] else f"{1 - t:.12g}*({text}) + {t:.12g}*({second[name]})"
        for name, text in first.items()
    }
    return ComplexMap(texts["z"]) if "z" in texts else RealMap(texts["x"], texts["y"])


def _parameters(a: System, b: System, t: float) -> tuple[Parameter, ...]:
    found = {parameter.name: parameter for parameter in b.parameters}
    for start in a.parameters:
        end = found.get(start.name, start)
        value = start.value + (end.value - start.value) * t
        found[start.name] = Parameter(
            start.name, value, min(start.low, end.low), max(start.high, end.high)
        )
    return tuple(found.values())
