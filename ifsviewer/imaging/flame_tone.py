"""flam3's way from mass to colour (Draves and Reckase, The Fractal Flame Algorithm).

Brightness follows the density for each unit of the plane's area, so it depends neither on the
brightest pixel, nor on the picture's size, nor on the number of points.
"""

from dataclasses import replace

import numpy as np

from ifsviewer.engine.raster.request import available_cores
from ifsviewer.engine.runtime.control import Control
from ifsviewer.imaging.flame_filters import filtered, hues_of
from ifsviewer.model.arrays import Bytes, Singles
from ifsviewer.model.look import FlameTone
from ifsviewer.model.rendering import Rendering

_GAIN = 268 / 256
_BLOCK = 2**14
"""Pixels coloured at once, so that the temporary arrays stay in the processor's cache."""


def toned(
    rendering: Rendering, tone: FlameTone, ground: str, points: float, *, draft: bool = False
) -> Bytes:
    """Shape (height, width, 4): RGBA, which on `ground` gives flam3's picture.

    The mass stands for `points` points, and fewer are blurred more. With no tint it is white.
    There is no supersampling. A draft is not blurred or filtered either, and needs no kernel.
    """
    tone = replace(tone, supersample=1)
    if not draft:
        return developed(log_density(rendering, tone, points), tone, ground)
    mass = rendering.mass
    levels = np.empty((*mass.shape, 4), dtype=np.float32)
    levels[...] = np.log1p(mass * _per_area(rendering))[..., None]
    if rendering.tint is not None:
        levels[..., :3] *= hues_of(rendering.tint, mass) / 255
    return developed(levels, tone, ground)


def log_density(
    cells: Rendering,
    tone: FlameTone,
    points: float,
    threads: int | None = None,
    control: Control | None = None,
) -> Singles:
    """Blurred, filtered, and reduced from `tone.supersample` cells a side to pixels."""
    tint = np.repeat(255 * cells.mass[..., None], 3, axis=2) if cells.tint is None else cells.tint
    workers = threads or available_cores()
    return filtered(cells.mass, tint, _per_area(cells), points, tone, workers, control or Control())


def developed(levels: Singles, tone: FlameTone, ground: str) -> Bytes:
    """RGBA from log densities, by brightness, gamma, vibrancy and highlights."""
    behind = np.array(list(bytes.fromhex(ground[1:])), dtype=np.float32)[:, None]
    rgba = np.zeros(levels.shape, dtype=np.uint8)
    rows = max(1, _BLOCK // levels.shape[1])
    for top in range(0, len(levels), rows):
        block = levels[top : top + rows].reshape(-1, 4)
        if len(lit := np.flatnonzero(block[:, 3] > 0)):
            with np.errstate(all="ignore"):  # extreme settings overflow, to black or white
                colour, alpha = _exposed(block.take(lit, axis=0).T.copy(), tone)
                shown = np.floor(colour + (1 - alpha) * behind * (256 / 255))
                shown = np.fmin(np.fmax(shown, 0), 255)
            words = _lifted(shown, alpha, behind).view(np.uint32)[:, 0]
            rgba[top : top + rows].view(np.uint32).reshape(-1)[lit] = words
    return rgba


def _per_area(rendering: Rendering) -> float:
    return float(rendering.view.pixel(rendering.size) ** -2)


def _exposed(levels: Singles, tone: FlameTone) -> tuple[Singles, Singles]:
    """From shape (4, n): the light that is added, and how much of the ground it hides."""
    levels *= _GAIN * tone.brightness
    colour, level = levels[:3], levels[3]
    power, threshold = 1 / tone.gamma, np.float32(tone.gamma_threshold)
    alpha = level**power
    if threshold > 0:
        share = np.minimum(level / threshold, 1)
        alpha = (1 - share) * level * threshold ** (power - 1) + share * alpha
    light = colour * (256 * tone.vibrancy * alpha / level)
    if tone.highlight_power > -1:
        most = light.max(axis=0)
        fit = 255 / np.maximum(most, 255)
        if tone.highlight_power >= 0:
            light = 255 - (255 - fit * light) * fit**tone.highlight_power
        else:
            light *= (1 + tone.highlight_power) * fit - tone.highlight_power
    if tone.vibrancy != 1:
        light += 256 * (1 - tone.vibrancy) * colour**power
    return light, np.fmin(np.fmax(alpha, 0), 1)


def _lifted(shown: Singles, alpha: Singles, behind: Singles) -> Bytes:
    """Shape (n, 4): colours off their ground, made more opaque where they could not add up."""
    change = shown - behind
    needed = np.maximum(change / np.maximum(255 - behind, 1), -change / np.maximum(behind, 1))
    opacity = np.ceil(255 * np.maximum(alpha, needed.max(axis=0))).clip(1, 255)
    rgba = np.empty((len(alpha), 4), dtype=np.uint8)
    rgba[:, :3] = (behind + 0.5 + change * (255 / opacity)).clip(0, 255).T
    rgba[:, 3] = opacity
    return rgba
