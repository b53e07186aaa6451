"""The rows of a poster, drawn in strips so that memory stays bounded.

Each way of drawing yields bands of RGBA from the top down, one array for each side, and adds the
figures of each side's strips to `drawn`.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from ifsviewer.algorithms.registry import ALGORITHMS, draw, surveyed
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports.flame_picture import flame_strips
from ifsviewer.imaging.colouring import Scale, Style
from ifsviewer.imaging.profile import Profile, shades_of
from ifsviewer.model.arrays import Bytes
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.view import View

Planned = tuple[str, Plan]
STRIP_PIXELS = 2**25
_BAND = 128
_FORECAST_PIXELS = 1300**2
"""Enough for lines of the usual weight to be wider than a pixel."""


def pictures(
    sides: list[Planned], style: Style, drawn: list[list[Rendering]], control: Control
) -> Iterator[list[Bytes]]:
    """All strips and sides have one colour scale. Strips overlap, so that lines join."""
    (width, height), plan = sides[0][1].size, sides[0][1]
    tinted = any(asked.colours or asked.shading for _, asked in sides)
    rows = max(1, STRIP_PIXELS // (width * len(sides) * (3 if tinted else 1)))
    scale = _forecast_scale(sides, style, control.within(0, 0)) if rows < height else None
    margin = style.margin(plan.size)
    for top in range(0, height, rows):
        bottom = min(top + rows, height)
        first, last = max(top - margin, 0), min(bottom + margin, height)
        heights = (plan.view.ymax - row * plan.pixel for row in (last, first))
        view = View(*plan.view[:2], *heights) if rows < height else plan.view
        part, share = control.within(top / height, bottom / height), 0.7 / len(sides)
        coloured = []
        for n, ((name, asked), record) in enumerate(zip(sides, drawn, strict=True)):
            strip = replace(asked, size=(width, last - first), view=view)
            picture = draw(name, strip, part.within(n * share, (n + 1) * share))
            own = slice(top - first, bottom - first)
            record.append(replace(picture, mass=picture.mass[own].sum(keepdims=True), tint=None))
            is_set = ALGORITHMS[name].draws_set
            shades = shades_of(picture, is_set, False, style=style, whole=plan.size)
            del picture  # colouring needs the memory
            scale = scale or shades.scale
            coloured.append(shades.colour(scale, style)[own])
            del shades
        for start in range(0, bottom - top, _BAND):
            part.progress(0.7 + 0.3 * start / (bottom - top))
            # A view would keep this strip while the next is drawn.
            yield [pixels[start : start + _BAND].copy() for pixels in coloured]


def flames(
    sides: list[Planned], style: Style, drawn: list[list[Rendering]], control: Control
) -> Iterator[list[Bytes]]:
    """Sides of one size are cut into the same strips."""
    assert style.look.tone is not None
    parts = [control, *(control.within(0, 0) for _ in sides[1:])]
    each = (
        flame_strips(name, plan, style.look.tone, style.ground, part)
        for (name, plan), part in zip(sides, parts, strict=True)
    )
    for strips in zip(*each, strict=True):
        for record, (_, figures) in zip(drawn, strips, strict=True):
            record.append(figures)
        for start in range(0, len(strips[0][0]), _BAND):
            yield [pixels[start : start + _BAND] for pixels, _ in strips]


def plots(
    sides: list[Planned], style: Style, drawn: list[list[Rendering]], control: Control
) -> Iterator[list[Bytes]]:
    """A system on a line needs only a few rows of mass."""
    (width, height), profiles = sides[0][1].size, []
    for (name, request), record in zip(sides, drawn, strict=True):
        whole, line_y = request.view, surveyed(request.system).line_y or 0
        thin = View(*whole[:2], line_y - 1.5 * request.pixel, line_y + 1.5 * request.pixel)
        record.append(draw(name, replace(request, size=(width, 3), view=thin), control))
        profile = shades_of(record[0], ALGORITHMS[name].draws_set, True, style=style)
        assert isinstance(profile, Profile)
        profiles.append(replace(profile, height=height))
    scale = next(filter(None, (profile.scale for profile in profiles)), None)
    for top in range(0, height, _BAND):
        yield [profile.band(scale, style, top, min(top + _BAND, height)) for profile in profiles]


def _forecast_scale(sides: list[Planned], style: Style, control: Control) -> Scale | None:
    """Strips are coloured before the last is drawn, so a smaller picture foretells the scale.

    Lines grow with the picture, so the mass of a pixel goes as its area.
    """
    name, request = next((side for side in sides if not ALGORITHMS[side[0]].draws_set), sides[0])
    share = min(_FORECAST_PIXELS / math.prod(request.size), 1)
    width, height = (max(1, round(side * math.sqrt(share))) for side in request.size)
    points = request.points and min(request.points, max(10**7, round(request.points * share)))
    small = replace(request, size=(width, height), colours=None, shading=None, points=points)
    picture = draw(name, small, control)
    scale = shades_of(picture, ALGORITHMS[name].draws_set, False, style=style).scale
    return scale and scale.times(share)
