"""The ways to paint a rendering: by density, by a flame's tone, or on a line as a plot."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ifsviewer.imaging.colouring import Scale, Shades, Style
from ifsviewer.imaging.strokes import reach_of, widened
from ifsviewer.model.arrays import Bytes, Floats
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.view import Size

TOP, BASE = 0.1, 0.9
"""Where the plot's top and its axis lie, as shares of the picture's height."""


@dataclass(frozen=True, eq=False)
class Profile(Shades):
    """Bars of density under the distribution function. Its codes are one row."""

    columns: Floats
    bars: Floats
    """The columns, with thin bars widened to the line weight."""
    height: int

    def colour(self, scale: Scale | None, style: Style) -> Bytes:
        return self.band(scale, style, 0, self.height)

    def band(self, scale: Scale | None, style: Style, top: int, bottom: int) -> Bytes:
        scale = scale or self.scale
        base, room = int(BASE * self.height), (BASE - TOP) * self.height
        bars = np.full(len(self.columns), 0.25)
        if scale is not None and not self.is_set:
            bars = np.minimum(self.bars / scale.high, 1)
        rows = np.arange(top, bottom, dtype=np.int16)[:, None]
        tops = (base - np.maximum(bars * room, 2)).astype(np.int16)
        words = super().colour(scale, style).view(np.uint32)[..., 0] * (
            (rows >= tops) & (rows < base)
        )
        if self.peak > 0 and not self.is_set:
            shares = np.concatenate([[0], self.columns.cumsum()]) / self.columns.sum()
            curve, half = (base - shares * room).astype(np.int16), max(1, self.height // 500)
            ink = np.array([240, 136, 62, 255], dtype=np.uint8).view(np.uint32)[0]
            words[(rows >= curve[1:] - half) & (rows < curve[:-1] + half)] = ink
        return np.asarray(words.view(np.uint8).reshape(*words.shape, 4))


@dataclass(frozen=True, eq=False)
class Toned(Shades):
    """A flame's picture, which no colour scale changes."""

    rgba: Bytes

    def colour(self, scale: Scale | None, style: Style) -> Bytes:
        return self.rgba


def shades_of(
    rendering: Rendering,
    is_set: bool,
    on_a_line: bool,
    highlight: bool = False,
    *,
    style: Style | None = None,
    whole: Size | None = None,
    draft: bool = False,
) -> Shades:
    """The costly half of `painted`, to be made again when `style.groundwork` changes."""
    style, whole = style or Style(), whole or rendering.size
    if (tone := style.look.tone) and not (on_a_line or is_set or highlight):
        from ifsviewer.imaging.flame_tone import toned  # it needs numba

        # The strips of one picture must blur alike, whatever each of them took.
        points = rendering.points if whole == rendering.size else tone.quality * math.prod(whole)
        rgba = toned(rendering, tone, style.ground, max(points, 1), draft=draft)
        return Toned(np.zeros((0, 0)), float(rendering.mass.max()), None, None, False, (), (), rgba)
    if not on_a_line:
        return Shades.of(rendering, is_set, highlight, reach_of(style.look.line_weight, whole))
    columns = rendering.mass.sum(axis=0)
    shown = widened(columns, style.look.line_weight)
    tint = None if rendering.tint is None else rendering.tint.sum(axis=0)[None, shown]
    row = Shades.of(replace(rendering, mass=columns[None, shown], tint=tint), is_set, highlight)
    return Profile(**vars(row), columns=columns, bars=columns[shown], height=rendering.size[1])


def painted(
    rendering: Rendering,
    style: Style,
    scale: Scale | None = None,
    *,
    is_set: bool = False,
    on_a_line: bool = False,
    whole: Size | None = None,
) -> Bytes:
    """Shape (height, width, 4): RGBA. Every picture that is shown or written is made so.

    For a strip, `whole` is the size of the whole picture, and `style.margin(whole)` rows at
    either end are to be cut off afterwards.
    """
    return shades_of(rendering, is_set, on_a_line, style=style, whole=whole).colour(scale, style)
