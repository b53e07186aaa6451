"""Wang and Liu's test for maps a z^n + b (their Theorems 1 and 2)."""

import math
from dataclasses import dataclass

import numpy as np

from ifsviewer.analysis.integrals.proved import polynomials
from ifsviewer.analysis.scope import refuse_flames
from ifsviewer.model.errors import IFSError
from ifsviewer.model.formulas.map_tapes import Taped
from ifsviewer.model.system import System


@dataclass(frozen=True)
class PowerMap:
    a: complex
    n: int
    b: complex

    @property
    def radius(self) -> float:
        """The map contracts within this distance of the origin."""
        return float((self.n * abs(self.a)) ** (-1 / (self.n - 1)))

    def reach(self, radius: float) -> float:
        """How far from the origin it can send a point of the disc of this radius."""
        return _term(abs(self.a), radius, self.n) + abs(self.b)


@dataclass(frozen=True)
class DiscTest:
    maps: tuple[PowerMap, ...]

    @property
    def radius(self) -> float:
        return min(item.radius for item in self.maps)

    @property
    def reach(self) -> float:
        """Theorem 2 takes the worst a, b, radius and power over all the maps."""
        a, b = (max(abs(getattr(item, name)) for item in self.maps) for name in "ab")
        widest = max(item.radius for item in self.maps)
        return float(max(_term(a, widest, item.n) for item in self.maps) + b)

    @property
    def rows(self) -> list[tuple[str, str]]:
        rows = [
            (
                f"Map {number}: r = {item.radius:.4g}",
                "maps its disc into itself"
                if item.reach(item.radius) <= item.radius
                else f"reaches {item.reach(item.radius):.4g}",
            )
            for number, item in enumerate(self.maps, 1)
        ]
        return [
            *rows,
            ("Common disc", f"r = {self.radius:.4g}"),
            (
                "Theorem 2",
                "met"
                if self.reach <= self.radius
                else f"not met: {self.reach:.4g} > {self.radius:.4g}",
            ),
        ]


def _term(size: float, radius: float, n: int) -> float:
    """size radius^n, a factor at a time, as the power alone may overflow."""
    return math.prod([radius] * n, start=size)


def disc_test(system: System) -> DiscTest:
    refuse_flames(system, "contraction discs")
    return DiscTest(tuple(_power_map(tape, number) for number, tape in enumerate(system.tapes, 1)))


def _power_map(function: Taped, number: int) -> PowerMap:
    real, imaginary = (polynomials.expanded(function.tape, slot) for slot in function[1:])
    if real is not None and imaginary is not None:
        terms = real + 1j * imaginary
        n = polynomials.degree_of(terms)
        a, b = complex(terms[n, 0]), complex(terms[0, 0])
        terms[0, 0] = 0
        for k in range(n + 1):
            terms[n - k, k] -= a * math.comb(n, k) * 1j**k
        if n >= 2 and a and np.abs(terms).max() <= 1e-12 * 2**n * abs(a):
            return PowerMap(a, n, b)
    raise IFSError(
        f"the test is for maps a z^n + b with n of 2 or more, and map {number} is not one"
    )
