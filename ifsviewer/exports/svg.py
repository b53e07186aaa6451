"""A level of the deterministic algorithm as SVG: one polygon for each piece."""

from html import escape

import numpy as np

from ifsviewer.algorithms.levels.one_level import start_outline
from ifsviewer.engine.formulas.program import apply_map
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import survey
from ifsviewer.model.arrays import Floats
from ifsviewer.model.branching import Branching
from ifsviewer.model.errors import IFSError

MAX_CORNERS = 1_000_000
_USUAL_PIECES = 3000


def level_svg(request: Request, ground: str | None, control: Control) -> str:
    """With no level in the request, the deepest that has a few thousand pieces."""
    system, (width, height) = request.system, request.size
    if system.needs_flame_engine:
        raise IFSError("an SVG of a level needs maps with no variations, opacity or final map")
    found = survey(system, control)
    view, outline = (
        (request.view or found.view).squared(request.size),
        start_outline(request.start, system, found),
    )
    if not system.is_affine and 1 < outline.shape[1] < 9:  # formulas bend the sides
        along = np.linspace(0, 1, 12, endpoint=False)
        outline = (
            outline[..., None] + (np.roll(outline, -1, 1) - outline)[..., None] * along
        ).reshape(2, -1)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" '
        'stroke-linejoin="round" stroke-linecap="round">',
        f"<title>{escape(''.join(filter(str.isprintable, system.name)))}</title>",
        *([f'<rect width="100%" height="100%" fill="{ground}"/>'] if ground else []),
    ]
    for index, pieces in _pieces(request, outline, control).items():
        colour, stroke = system.colours[index], 3 if request.start == "point" else 0.3
        lines.append(f'<g fill="{colour}" stroke="{colour}" stroke-width="{stroke}">')
        with np.errstate(all="ignore"):
            corners = np.stack(view.to_pixels(request.size, *pieces), axis=-1)
        for polygon in corners[(np.abs(corners) < 1e9).all(axis=(1, 2))].tolist():
            points = " ".join(f"{x:.2f},{y:.2f}" for x, y in polygon * (1 + (len(polygon) == 1)))
            lines.append(f'<polygon points="{points}"/>')
        lines.append("</g>")
        control.check()
    return "\n".join([*lines, "</svg>", ""])


def _pieces(request: Request, outline: Floats, control: Control) -> dict[int, Floats]:
    """By outermost map, shape (2, pieces, corners)."""
    system, branching = request.system, Branching.of_set(request.system)
    used = np.flatnonzero(branching.used).tolist()
    states, images = [outline[:, None]] * branching.states, {0: outline[:, None]}
    for level in range(12 if request.level is None else request.level):
        control.check()
        count = sum(states[branching.after[index]].shape[1] for index in used)
        if request.level is None and level and count > _USUAL_PIECES:
            break
        if count * outline.shape[1] > MAX_CORNERS:
            raise IFSError(
                f"level {request.level} has too many pieces for an SVG; {level} is the "
                "deepest that fits"
            )
        sources = {index: states[branching.after[index]] for index in used}
        with np.errstate(all="ignore"):
            images = {
                i: np.reshape(apply_map(system, i, *s.reshape(2, -1)), s.shape)
                for i, s in sources.items()
            }
        states = [np.hstack([images[i] for i in used if row[i]]) for row in branching.shares[:-1]]
    return images
