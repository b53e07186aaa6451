"""A level of the deterministic algorithm as SVG: one polygon for each piece."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape

import numpy as np

from ifsviewer.algorithms.levels.one_level import start_outline
from ifsviewer.engine.formulas.program import apply_map
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import Diverges, Survey, survey
from ifsviewer.model.arrays import Floats
from ifsviewer.model.branching import Branching
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System
from ifsviewer.model.view import View

MAX_CORNERS = 1_000_000
_USUAL_PIECES, _USUAL_LEVELS = 3000, 12


def level_of(request: Request) -> int:
    """With none in the request, the deepest that has a few thousand pieces."""
    if request.level is not None:
        return request.level
    branching = Branching.of_set(request.system)
    children = (branching.shares > 0) @ np.eye(branching.states)[branching.after]
    pieces = np.ones(branching.states)
    for level in range(1, _USUAL_LEVELS):
        pieces = children[:-1] @ pieces
        if children[-1] @ pieces > _USUAL_PIECES:
            return level
    return _USUAL_LEVELS


def level_svg(request: Request, ground: str | None, control: Control) -> str:
    request = replace(request, level=level_of(request))
    system, (width, height) = request.system, request.size
    found, final = survey(system, control), _final_alone(system)
    outline = start_outline(request.start, system, _unplotted(system, control) or found)
    straight = system.is_affine and (final is None or final.is_affine)
    if not straight and 1 < outline.shape[1] < 9:  # formulas bend the sides
        along = np.linspace(0, 1, 12, endpoint=False)
        outline = (
            outline[..., None] + (np.roll(outline, -1, 1) - outline)[..., None] * along
        ).reshape(2, -1)
    groups = list(_groups(request, outline, final, control))
    if request.view is None and final is not None and final.is_affine:
        # It may turn the pieces out of the attractor's box. Other maps may send them to infinity.
        found = replace(found, box=_widened(found.box, [pieces for *_, pieces in groups]))
    view = (request.view or found.view).squared(request.size)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" '
        'stroke-linejoin="round" stroke-linecap="round">',
        f"<title>{escape(''.join(filter(str.isprintable, system.name)))}</title>",
        f"<desc>Level {request.level} of the deterministic algorithm</desc>",
        *([f'<rect width="{width}" height="{height}" fill="{ground}"/>'] if ground else []),
    ]
    for index, opacity, pieces in groups:
        colour, stroke = system.colours[index], 3 if request.start == "point" else 0.3
        faded = f' opacity="{opacity:g}"' if opacity < 1 else ""
        lines.append(f'<g fill="{colour}" stroke="{colour}" stroke-width="{stroke}"{faded}>')
        with np.errstate(all="ignore"):
            corners = np.stack(view.to_pixels(request.size, *pieces), axis=-1)
        for polygon in corners[(np.abs(corners) < 1e9).all(axis=(1, 2))].tolist():
            points = " ".join(f"{x:.2f},{y:.2f}" for x, y in polygon * (1 + (len(polygon) == 1)))
            lines.append(f'<polygon points="{points}"/>')
        lines.append("</g>")
        control.check()
    return "\n".join([*lines, "</svg>", ""])


def _final_alone(system: System) -> System | None:
    """The final map as a system of its own, if it ever acts."""
    if system.final is None or not system.final.opacity:
        return None
    return System((replace(system.final, weight=None),), parameters=system.parameters)


def _unplotted(system: System, control: Control) -> Survey | None:
    """Where the maps themselves act, which a final map or an opacity hides from a survey."""
    maps = tuple(replace(item, opacity=1.0) for item in system.maps)
    try:
        return survey(replace(system, maps=maps, final=None), control)
    except Diverges:
        return None


def _widened(box: View, groups: list[Floats]) -> View:
    for pieces in groups:
        xs, ys = pieces[:, (np.abs(pieces) < 1e100).all(axis=0)].tolist()
        if xs:
            box = box.union(View(min(xs), max(xs), min(ys), max(ys)))
    return box


def _groups(
    request: Request, outline: Floats, final: System | None, control: Control
) -> Iterator[tuple[int, float, Floats]]:
    """The outermost map, the opacity and the pieces, of all that is seen."""
    # As in flam3, the final map's opacity is the chance that it acts.
    chance = 0.0 if final is None else min(final.maps[0].opacity, 1.0)
    copies = 2 if 0 < chance < 1 else 1
    for index, pieces in _pieces(request, outline, copies, control).items():
        opacity = 1.0 if request.level == 0 else min(request.system.maps[index].opacity, 1.0)
        if opacity and final is not None:
            yield index, opacity * chance, _mapped(final, 0, pieces, "the final map")
        if opacity and chance < 1:
            yield index, opacity * (1 - chance), pieces


def _mapped(system: System, index: int, pieces: Floats, place: str) -> Floats:
    if system.tapes[index].uses_chance:
        raise IFSError(
            f"{place} has a variation that draws random numbers, so its pieces have no outline "
            "for an SVG"
        )
    with np.errstate(all="ignore"):
        return np.reshape(apply_map(system, index, *pieces.reshape(2, -1)), pieces.shape)


def _pieces(request: Request, outline: Floats, copies: int, control: Control) -> dict[int, Floats]:
    """By outermost map, shape (2, pieces, corners)."""
    system, branching = request.system, Branching.of_set(request.system)
    used = np.flatnonzero(branching.used).tolist()
    states, images = [outline[:, None]] * branching.states, {0: outline[:, None]}
    for level in range(level_of(request)):
        control.check()
        count = sum(states[branching.after[index]].shape[1] for index in used)
        if copies * count * outline.shape[1] > MAX_CORNERS:
            raise IFSError(
                f"level {request.level} has too many pieces for an SVG; {level} is the "
                "deepest that fits"
            )
        sources = {index: states[branching.after[index]] for index in used}
        images = {i: _mapped(system, i, s, f"map {i + 1}") for i, s in sources.items()}
        states = [np.hstack([images[i] for i in used if row[i]]) for row in branching.shares[:-1]]
    return images
