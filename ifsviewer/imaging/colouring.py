"""From mass to colour.

The costly part, `Shades`, does not depend on the colour scale. Changing the scale or the style
then takes one table look-up a pixel, which is quick enough for the window's thread.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ifsviewer.imaging.colourmaps import COLOUR_MAPS, channels, gradient
from ifsviewer.model.arrays import Array, Bytes, Floats
from ifsviewer.model.rendering import Rendering

DARK, LIGHT = "#111318", "#ffffff"
_CODES = 2**14
# A code is the top 16 bits of a float32 from 0 to 1: a logarithm for free, in steps under 1%.
_VALUES = (np.arange(_CODES, dtype=np.uint32) << 16).view(np.float32).astype(np.float64)
_LOGS = np.log(np.maximum(_VALUES, 1e-45))
_OPAQUE, _FADED = np.array([[255] * 4, [255, 255, 255, 110]], dtype=np.uint8).view(np.uint32)[:, 0]
_DIMMEST = 0.16
"""Where on the colour map the lightest mass starts, so that it shows against the ground."""


@dataclass(frozen=True)
class Style:
    colour_map: str = "Viridis"
    dark: bool = True
    by_map: bool = False

    @property
    def ground(self) -> str:
        return DARK if self.dark else LIGHT

    @property
    def ramp(self) -> Bytes:
        """Shape (256, 3), from the least mass to the most."""
        colours = gradient(COLOUR_MAPS[self.colour_map])
        colours = colours if self.dark else colours[::-1]
        return np.asarray(colours[np.linspace(_DIMMEST * 255, 255, 256).astype(int)])


class Scale(NamedTuple):
    """The mass of a pixel at either end of the logarithmic colour scale."""

    low: float
    high: float

    def times(self, factor: float) -> "Scale":
        return Scale(self.low * factor, self.high * factor)


@dataclass(frozen=True, eq=False)
class Shades:
    codes: Array
    peak: float
    scale: Scale | None
    """The scale that suits this picture alone; None when it is empty or a set."""
    hues: Array | None
    """RGBA as one word a pixel, with no alpha yet."""
    veil: Array | None
    """Likewise, and only alpha: a mask that fades all but a highlighted part."""
    is_set: bool

    @classmethod
    def of(cls, rendering: Rendering, is_set: bool = False, highlight: bool = False) -> "Shades":
        """With `highlight`, the tint is white for the part to show and black for the rest."""
        mass = rendering.mass
        peak = float(mass.max())
        lit = np.flatnonzero(mass.ravel() > 0)
        values = mass.ravel()[lit]
        steps = np.maximum((values / (peak or 1)).astype(np.float32).view(np.uint32) >> 16, 1)
        codes = np.zeros(mass.size, dtype=np.uint16)
        codes[lit] = steps
        scale = _suited(steps).times(peak) if len(lit) and not is_set else None
        hues = veil = None
        if rendering.tint is not None and highlight:
            veil = np.where(rendering.tint[..., 0] > 64 * mass, _OPAQUE, _FADED)
        elif rendering.tint is not None:
            hues = _hues(rendering.tint, lit, values)
        return cls(codes.reshape(mass.shape), peak, scale, hues, veil, is_set)

    def colour(self, scale: Scale | None, style: Style) -> Bytes:
        """Shape (height, width, 4): RGBA, clear where there is no mass."""
        scale = scale or self.scale
        levels = np.full(_CODES, 1.0 if self.hues is not None else 0.75)
        if scale is not None and self.peak > 0 and not self.is_set:
            levels = (_LOGS + np.log(self.peak / scale.low)) / np.log(scale.high / scale.low)
            levels = levels.clip(0, 1)
        table = np.zeros((_CODES, 4), dtype=np.uint8)
        if self.hues is None:
            table[1:, :3], table[1:, 3] = style.ramp[(levels[1:] * 255).astype(int)], 255
        else:
            table[1:, 3] = np.minimum(70 + 230 * levels[1:], 255)
        words = table.view(np.uint32).ravel().take(self.codes)
        if self.hues is not None:
            words |= self.hues
        if self.veil is not None:
            words &= self.veil
        return words.view(np.uint8).reshape(*words.shape, 4)


def _suited(steps: Array) -> Scale:
    """From the lightest 0.3% of the mass to the heaviest 0.3% of the pixels."""
    pixels = np.bincount(steps, minlength=_CODES)
    mass = (pixels * _VALUES).cumsum()
    high = _VALUES[np.searchsorted(pixels.cumsum(), 0.997 * len(steps))]
    low = _VALUES[np.searchsorted(mass, 0.003 * mass[-1])]
    # A narrow range would blow rounding up into a pattern.
    return Scale(float(min(max(low, high / 1e6), high / 30)), float(high) * 1.2)


def _hues(tint: Floats, lit: Array, mass: Floats) -> Array:
    hues = np.zeros((tint.shape[0] * tint.shape[1], 4), dtype=np.uint8)
    hues[lit, :3] = np.minimum(tint.reshape(-1, 3)[lit] / mass[:, None] + 0.5, 255)
    return hues.view(np.uint32).reshape(tint.shape[:2])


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
