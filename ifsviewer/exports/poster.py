"""Pictures of any size, written as they are drawn."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import BinaryIO

import numpy as np

from ifsviewer.algorithms.registry import ALGORITHMS, surveyed
from ifsviewer.engine.raster.request import DEFAULT_POINTS, Plan, Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports import strips
from ifsviewer.formats.carried import chunk_for
from ifsviewer.imaging import png
from ifsviewer.imaging.captions import captions
from ifsviewer.imaging.colouring import Style, on_ground
from ifsviewer.model.arrays import Bytes
from ifsviewer.model.errors import IFSError
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.view import Size, View

Side = tuple[str, Request]
"""An algorithm, and what it is asked. The poster sets the size."""
_POINTS_A_PIXEL, _MOST_POINTS = 4, 10**8
_NEGLIGIBLE = 1e-3
"""The share of a poster's mass that may lie in doubtful strips."""


@dataclass(frozen=True)
class Poster:
    sides: Sequence[Side]
    size: Size
    """Of the whole picture, readouts included."""
    style: Style
    transparent: bool = False
    readouts: bool = False

    def write(self, file: BinaryIO, control: Control) -> list[Rendering]:
        """As a PNG that carries its system. Gives each side's figures, with no mass."""
        footer = (
            max(min(16, self.size[1] // 12), self.size[0] // (36 * len(self.sides))) * self.readouts
        )
        size = self.size[0] // len(self.sides), self.size[1] - footer
        if min(size) < 1:
            raise IFSError(f"{self.size[0]} × {self.size[1]} pixels leave no room for the picture")
        first = self.sides[0][1]
        found = surveyed(first.system, control)
        camera = first.system.camera
        view = (first.view or (camera.view(size) if camera else found.view)).squared(size)
        sides = [(name, self._planned(name, request, size, view)) for name, request in self.sides]
        look = None if first.system.look is None and self.style == Style() else self.style.look
        file.write(
            png.header(self.size, 4 if self.transparent else 3)
            + png.chunk(*chunk_for(replace(first.system, view=view, look=look)))
        )
        packer = zlib.compressobj(3 if math.prod(size) > 2**22 else 6)
        drawn: list[list[Rendering]] = [[] for _ in sides]

        def put(parts: list[Bytes]) -> None:
            control.check()
            pixels = np.hstack(parts)
            pixels = np.pad(pixels, [(0, 0), (0, self.size[0] - pixels.shape[1]), (0, 0)])
            if data := packer.compress(
                png.scanlines(pixels if self.transparent else on_ground(pixels, self.style))
            ):
                file.write(png.chunk(b"IDAT", data))

        bands = strips.plots if found.on_a_line and first.plot_lines else strips.pictures
        if self.style.look.tone and not any(ALGORITHMS[name].draws_set for name, _ in sides):
            bands = strips.flames
        for parts in bands(sides, self.style, drawn, control):
            put(parts)
        totals = [
            _total(name, request, parts)
            for (name, request), parts in zip(sides, drawn, strict=True)
        ]
        if footer:
            lines = [
                f"{ALGORITHMS[name].title}: {total.summary(ALGORITHMS[name].depth_label)}"
                for (name, _), total in zip(sides, totals, strict=True)
            ]
            put(captions(lines, (size[0], footer), self.style.dark))
        file.write(png.chunk(b"IDAT", packer.flush()) + png.chunk(b"IEND"))
        return totals

    def _planned(self, name: str, request: Request, size: Size, view: View) -> Plan:
        """In the poster's style. Unless told how many, a large one gets more random points."""
        dressed, points = self.style.dress(request), request.points
        if name == "random" and points is None and self.style.look.tone is None:
            points = min(max(DEFAULT_POINTS, _POINTS_A_PIXEL * math.prod(size)), _MOST_POINTS)
        colours = request.colours or dressed.colours
        asked = replace(dressed, size=size, view=view, points=points, colours=colours)
        if request.view is not None:  # it is in whichever plane the caller meant
            asked = replace(asked, turned=request.turned)
        return asked.planned(view, ALGORITHMS[name].tolerance)


def _total(name: str, request: Plan, parts: list[Rendering]) -> Rendering:
    bounds = [strip.error_bound for strip in parts]
    doubtful = [strip for strip in parts if not strip.complete]
    # A strip that the attractor misses or only grazes can be neither proved nor checked.
    whole = sum(strip.mass.sum() for strip in parts)
    if sum(strip.mass.sum() for strip in doubtful) < _NEGLIGIBLE * whole:
        doubtful = []
    fullest = max(doubtful or parts, key=lambda strip: strip.mass.sum())
    return Rendering(
        np.broadcast_to(0.0, request.size[::-1]),
        request.view,
        max(strip.depth for strip in parts),
        (sum if name in ("power-domain", "plotkin") else max)(strip.points for strip in parts),
        sum(strip.seconds for strip in parts),
        None if None in bounds else max(filter(None, bounds)),
        not doubtful,
        tuple(n for n in fullest.notices if doubtful or all(n in s.notices for s in parts)),
        fullest.method,
    )
