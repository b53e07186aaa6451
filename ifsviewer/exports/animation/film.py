"""Drawing the frames of an animation in a steady tone, and writing them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ifsviewer.algorithms.registry import draw, find, surveyed
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports.animation.kinds import Kind
from ifsviewer.exports.animation.script import Script, Shots
from ifsviewer.exports.flame_picture import flame_strips
from ifsviewer.imaging.animations import ANIMATION_KINDS, write_animation
from ifsviewer.imaging.colouring import Scale, Shades, Style, on_ground, with_dots
from ifsviewer.imaging.profile import shades_of
from ifsviewer.model.arrays import Bytes
from ifsviewer.model.checks import check_whole
from ifsviewer.model.errors import IFSError
from ifsviewer.model.files import with_known_suffix
from ifsviewer.model.limits import MAX_ANIMATION_SIDE, MAX_FRAMES
from ifsviewer.model.system import System

_KEY_FRAMES = 8
"""Every so many frames one sets the colour scale, which glides from each to the next."""
_FEW = 3000
"""So few single pixels would be hard to see, and are shown as dots."""


@dataclass(frozen=True)
class _Frame:
    picture: Shades | Bytes
    """A flame comes as RGBA: flam3's tone has no scale to fit, so it is steady of itself."""
    style: Style

    @property
    def scale(self) -> Scale | None:
        return self.picture.scale if isinstance(self.picture, Shades) else None

    def coloured(self, scale: Scale | None = None) -> Bytes:
        picture = self.picture
        rgba = picture.colour(scale, self.style) if isinstance(picture, Shades) else picture
        return on_ground(rgba, self.style)


@dataclass(frozen=True)
class Film:
    kind: Kind
    algorithm: str
    request: Request
    style: Style
    count: int
    script: Script = field(default_factory=Script)

    def write(self, path: Path, control: Control) -> None:
        with_known_suffix(path, ANIMATION_KINDS)
        frames = self.frames(control)
        write_animation(path, frames, self.count, self.request.size, self.kind.milliseconds)

    def frames(self, control: Control, numbers: Sequence[int] | None = None) -> Iterator[Bytes]:
        """As RGB: all, or those with the given numbers. Bad settings are refused at once."""
        check_whole("frames", self.count, 2, MAX_FRAMES)
        request, system = self.request, self.request.system
        check_whole("an animation's longer side", max(request.size), 1, MAX_ANIMATION_SIDE)
        if request.view is None:
            request = replace(request, turned=True)
            if system.camera and self.script.target is None:
                request = replace(request, view=system.view or system.camera.view(request.size))
        planning = control.within(0, 0)
        shots = self.kind.shots(request, self.script, self.count, planning)
        return self._frames(shots, numbers or range(self.count), control)

    def _frames(self, shots: Shots, numbers: Sequence[int], control: Control) -> Iterator[Bytes]:
        on_a_line = self.request.plot_lines and all(
            surveyed(shots(t).system, control).on_a_line for t in (0, 0.4, 1)
        )
        done, last = 0, len(numbers) - 1

        def frame(place: int) -> _Frame:
            nonlocal done
            part = control.within(done / len(numbers), (done + 1) / len(numbers))
            part.progress(0)
            done += 1
            try:
                return self._drawn(shots(numbers[place] / (self.count - 1)), on_a_line, part)
            except IFSError as error:
                raise IFSError(f"frame {numbers[place] + 1} of {self.count}: {error}") from None

        if self.kind.builds_up:
            final = frame(last)
            yield from (frame(place).coloured(final.scale) for place in range(last))
            yield final.coloured()
            return
        key = frame(0)
        yield key.coloured()
        for start in range(0, last, _KEY_FRAMES):
            end = min(start + _KEY_FRAMES, last)
            before, key = key.scale, frame(end)
            for place in range(start + 1, end):
                share = (place - start) / (end - start)
                yield frame(place).coloured(_between(before, key.scale, share))
            yield key.coloured()

    def _drawn(self, shot: Request, on_a_line: bool, control: Control) -> _Frame:
        system, algorithm = shot.system, find(self.algorithm)
        style = self._style_of(system)
        view = shot.view or (system.camera.view(shot.size) if system.camera else None)
        request = replace(style.dress(shot), view=view, turned=shot.turned)
        if style.look.tone and not algorithm.draws_set:
            plan = request.planned(view or surveyed(system, control).view, algorithm.tolerance)
            strips = flame_strips(algorithm.name, plan, style.look.tone, style.ground, control)
            return _Frame(np.vstack([rgba for rgba, _ in strips]), style)
        if algorithm.name == "deterministic" and request.shading is None:
            request = replace(request, colours=system.colours)
        rendering = draw(algorithm.name, request, control)
        if algorithm.name == "random" and rendering.points <= _FEW and not on_a_line:
            rendering = with_dots(rendering)
        return _Frame(shades_of(rendering, algorithm.draws_set, on_a_line, style=style), style)

    def _style_of(self, system: System) -> Style:
        """A film in its system's own look follows that look as it morphs."""
        first = self.request.system
        own = self.style == (Style.of(first, self.style) if first.look else Style())
        return Style.of(system, self.style) if own else self.style


def _between(start: Scale | None, end: Scale | None, t: float) -> Scale | None:
    """Geometric, as a pixel's mass is in a zoom."""
    if start is None or end is None:
        return start or end
    return Scale(*(a * (b / a) ** t for a, b in zip(start, end, strict=True)))
