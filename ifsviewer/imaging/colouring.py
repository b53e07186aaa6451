"""From mass to colour.

The costly part, `Shades`, does not depend on the colour scale. Changing the scale or the style
then takes one table look-up a pixel, which is quick enough for the window's thread.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ifsviewer.engine.raster.request import Request, Shading
from ifsviewer.imaging.colourmaps import channels, gradient
from ifsviewer.imaging.strokes import reach_of, rim_of, thickened
from ifsviewer.model.arrays import Array, Bytes, Floats, strips
from ifsviewer.model.look import Look
from ifsviewer.model.named_palettes import COLOUR_MAPS
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.system import System
from ifsviewer.model.view import Size

DARK, LIGHT = "#111318", "#ffffff"
_CODES = 2**14
# A code is the top 16 bits of a float32 from 0 to 1: a logarithm for free, in steps under 1%.
_VALUES = (np.arange(_CODES, dtype=np.uint32) << 16).view(np.float32).astype(np.float64)
_LOGS = np.log(np.maximum(_VALUES, 1e-45))
_LEVELS = np.linspace(-1, 1, 1025)
"""Places on the colour scale, which runs from 0 to 1."""
_COVERS = (255, 175, 100, 110)
"""The opacity of a whole pixel, of two kinds of edge, and outside a highlighted part."""
_FAINT = 0.16
"""The opacity at the foot of the scale."""
_STOP = 0.2
"""How far up the scale a doubling of brightness moves every pixel."""
_THIN = 0.08
"""The share of a picture's pixels that is kept on the scale, however light they are."""
_LIGHTEST = 1e-30
"""Of the peak. Singles would lose lighter parts, which a set must show."""
_LUMA = np.array([0.299, 0.587, 0.114])
_CLEAR = 70, 225
_DIMMEST = 0.16
"""Where on the colour map the lightest mass starts, so that it shows against the ground."""


@dataclass(frozen=True)
class Style:
    """A look, with all that follows from it."""

    look: Look = field(default_factory=Look)

    def __post_init__(self) -> None:
        if isinstance(name := self.look.palette, str) and name not in COLOUR_MAPS:
            object.__setattr__(self, "look", replace(self.look, palette=Look.palette))

    @classmethod
    def of(cls, system: System, default: "Style | None" = None) -> "Style":
        """The system's own look. `default` supplies the look or ground that it leaves open."""
        default = default or cls()
        if system.look is None:
            return default
        return cls(replace(system.look, ground=system.look.ground or default.look.ground))

    @classmethod
    def plain(cls, palette: str = "Viridis", dark: bool = True, by_map: bool = False) -> "Style":
        return cls(Look("map" if by_map else "density", palette, ground=None if dark else LIGHT))

    def but(self, **changes: Any) -> "Style":
        """With some fields of the look changed."""
        return Style(replace(self.look, **changes))

    def dress(self, request: Request) -> Request:
        """The request, asking for the tint that this style shows, in the turned plane."""
        look, shading = self.look, None
        if look.colour_by == "address":
            colours = self.palette if look.tone else self._legible
            shading = Shading(colours.tobytes(), look.blend, fitted=look.tone is None)
        by_map = request.system.colours if self.by_map else None
        return replace(request, colours=by_map, shading=shading, turned=True)

    @property
    def groundwork(self) -> object:
        """What `Shades` depend on. Other changes of style need only `Shades.colour` again."""
        return self.look if self.look.tone else self.look.line_weight

    def margin(self, whole: Size) -> int:
        """The rows that a strip of a picture needs beyond each end, for its lines' weight."""
        if tone := self.look.tone:
            return (
                math.ceil(max(tone.estimator_radius, tone.estimator_minimum) + 2 * tone.filter) + 3
            )
        return math.ceil(reach_of(self.look.line_weight, whole)) + 1

    @property
    def by_map(self) -> bool:
        return self.look.colour_by == "map"

    @property
    def ground(self) -> str:
        return self.look.ground or DARK

    @property
    def dark(self) -> bool:
        return bool(_LUMA @ channels(self.ground) < 128)

    @cached_property
    def palette(self) -> Bytes:
        """Shape (256, 3). A name that this version does not know gives the default."""
        palette = self.look.palette
        return gradient(COLOUR_MAPS[palette] if isinstance(palette, str) else " ".join(palette))

    @cached_property
    def ramp(self) -> Bytes:
        """Shape (256, 3), from the least mass to the most."""
        colours = self.palette if self.dark else self.palette[::-1]
        return np.asarray(colours[np.linspace(_DIMMEST * 255, 255, 256).astype(int)])

    @cached_property
    def _legible(self) -> Bytes:
        """The palette without the ends that would hide in a dark or a light ground.

        It is the same for every ground, so that changing that needs no new picture.
        """
        luma = self.palette @ _LUMA
        middle = np.sort(luma)[len(luma) // 2]
        clear = np.flatnonzero((luma >= min(_CLEAR[0], middle)) & (luma <= max(_CLEAR[1], middle)))
        return np.asarray(self.palette[np.linspace(clear[0], clear[-1], 256).round().astype(int)])


class Scale(NamedTuple):
    """The mass of a pixel at either end of the logarithmic colour scale."""

    low: float
    high: float

    def is_near(self, other: "Scale", factor: float) -> bool:
        return all(1 / factor < a / b < factor for a, b in zip(self, other, strict=True))

    def times(self, factor: float) -> "Scale":
        return Scale(self.low * factor, self.high * factor)


@dataclass(frozen=True, eq=False)
class Shades:
    codes: Array
    """Each is offset by the number of codes times the index of its pixel's cover."""
    peak: float
    scale: Scale | None
    """The scale that suits this picture alone; None when it is empty or a set."""
    hues: Array | None
    """RGBA as one word a pixel, with no alpha yet."""
    is_set: bool
    shape: tuple[int, ...]
    """Of the picture. Codes and hues are only of its part `box`, around all that is lit."""
    box: tuple[slice, ...]

    @classmethod
    def of(
        cls, rendering: Rendering, is_set: bool = False, highlight: bool = False, reach: float = 0
    ) -> "Shades":
        """With `highlight`, the tint is white for the part to show and black for the rest.

        Lines grow by `reach` pixels on either side.
        """
        shape, (box, peak) = rendering.mass.shape, _lit_part(rendering.mass, math.ceil(reach) + 1)
        mass, tint = rendering.mass[box], None if rendering.tint is None else rendering.tint[box]
        unit = max(peak, 1e-300)
        if reach:
            if tint is not None and is_set:
                tint = tint * np.maximum(unit * _LIGHTEST / np.maximum(mass, 1e-300), 1)[..., None]
            mass, tint = (
                thickened(mass, reach, unit, _LIGHTEST),
                tint if tint is None else thickened(tint, reach, unit),
            )
        shares = mass if reach else thickened(mass, 0, unit)
        codes = np.right_shift(
            shares.view(np.uint32), 16, out=np.empty(mass.shape, dtype=np.uint16)
        )
        np.maximum(codes, mass > 0, out=codes)
        scale = _suited(codes, peak, math.prod(shape)) if peak and not is_set else None
        hues = None
        covers = rim_of(codes, is_set) if len(codes) > 1 else np.zeros_like(codes)
        if tint is not None and highlight:
            covers[tint[..., 0] < 64 * mass] = len(_COVERS) - 1
        elif tint is not None:
            hues = _hues(tint, mass)
        codes += covers * np.uint16(_CODES)
        return cls(codes, peak, scale, hues, is_set, shape, box)

    def colour(self, scale: Scale | None, style: Style) -> Bytes:
        """Shape (height, width, 4): RGBA, clear where there is no mass."""
        scale, look, tinted = scale or self.scale, style.look, self.hues is not None
        levels = np.full(_CODES, 1.0 if tinted else 0.75)
        if scale is not None and self.peak > 0 and not self.is_set:
            levels = (_LOGS + np.log(self.peak / scale.low)) / np.log(scale.high / scale.low)
        levels += _STOP * math.log2(look.brightness)
        steps = ((levels.clip(-1, 1) + 1) * (len(_LEVELS) // 2)).astype(np.intp)
        table = _inks(style, tinted).take(steps, axis=1)
        table[:, 0] = 0
        words = np.zeros(self.shape, dtype=np.uint32)
        for rows in strips(self.codes):
            found = table.take(self.codes[rows], mode="clip")
            words[self.box][rows] = found if self.hues is None else found | self.hues[rows]
        return np.asarray(words.view(np.uint8).reshape(*words.shape, 4))


@lru_cache(maxsize=8)
def _inks(style: Style, tinted: bool) -> Array:
    """RGBA words, for each cover and level. Below the scale, mass fades into the ground."""
    tones = _LEVELS.clip(0) ** (1 / style.look.gamma)
    rise = np.minimum(tones / (0.6 if tinted else 0.35), 1)
    alphas = _FAINT * np.exp(6 * _LEVELS.clip(None, 0)) + (1 - _FAINT) * rise
    inks = np.zeros((len(_COVERS), len(_LEVELS), 4), dtype=np.uint8)
    inks[..., 3] = np.outer(_COVERS, alphas).round()
    if not tinted:
        inks[..., :3] = style.ramp[(tones * 255).astype(np.intp)]
    return inks.view(np.uint32)[..., 0]


def _lit_part(mass: Floats, margin: int) -> tuple[tuple[slice, ...], float]:
    """With the most mass in a pixel."""
    rows = mass.max(axis=1)
    if not len(lit := np.flatnonzero(rows > 0)):
        return (slice(0, 1), slice(0, 1)), 0.0
    spans = lit, np.flatnonzero(mass[lit[0] : lit[-1] + 1].max(axis=0) > 0)
    return tuple(slice(max(s[0] - margin, 0), s[-1] + 1 + margin) for s in spans), float(rows.max())


def _suited(codes: Array, peak: float, area: int) -> Scale:
    """From the lightest 0.3% of the mass to the heaviest 0.3% of the pixels.

    A thin set cannot flood the picture, so its scale reaches down past nearly all its pixels.
    """
    steps = codes[codes > 0]
    pixels = np.bincount(steps, minlength=_CODES)
    mass, counts = (pixels * _VALUES).cumsum(), pixels.cumsum()
    high = _VALUES[np.searchsorted(counts, 0.997 * len(steps))]
    low = _VALUES[np.searchsorted(mass, 0.003 * mass[-1])]
    spare = max(0.03 * len(steps), len(steps) - _THIN * area)
    thinness = max(1 - len(steps) / (2 * _THIN * area), 0)
    low = min(low, _VALUES[np.searchsorted(counts, spare)])
    low *= (low / high) ** (0.5 * thinness) if high > 0 else 1
    # A narrow range would blow rounding up into a pattern.
    return Scale(
        float(min(max(low, high / 1e8), high / 30)) * peak, min(float(high) * 1.2 * peak, 1)
    )


def _hues(tint: Array, mass: Floats) -> Array:
    words = np.zeros(mass.shape, dtype="<u4")
    for rows in strips(mass):
        shares = 1 / np.maximum(mass[rows], np.finfo(tint.dtype).tiny, dtype=tint.dtype)
        for channel in range(3):
            values = np.minimum(tint[rows, :, channel] * shares + 0.5, 255).astype(np.int32)
            words[rows] |= values.view(np.uint32) << np.uint32(8 * channel)
    return words.view(np.uint32) * (mass > 0)


def with_dots(rendering: Rendering) -> Rendering:
    """Each lit pixel spread over its neighbours, for the eye only."""

    def spread(picture: Floats) -> Floats:
        wide = np.pad(picture, [(1, 1), (1, 1), *[(0, 0)] * (picture.ndim - 2)])
        wide = wide[:-2] + wide[1:-1] + wide[2:]
        return wide[:, :-2] + wide[:, 1:-1] + wide[:, 2:]

    tint = None if rendering.tint is None else spread(rendering.tint)
    return replace(rendering, mass=spread(rendering.mass), tint=tint)


def on_ground(rgba: Bytes, style: Style) -> Bytes:
    """The same picture as RGB."""
    from PIL import Image  # not needed until a picture is written

    ground = Image.new("RGBA", rgba.shape[1::-1], (*channels(style.ground), 255))
    return np.asarray(Image.alpha_composite(ground, Image.fromarray(rgba)).convert("RGB"))
