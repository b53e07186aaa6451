"""The jobs that a pane runs in the background."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ifsviewer.algorithms.registry import ALGORITHMS, renderings, surveyed
from ifsviewer.analysis.comparison.equal_effort import matched
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.gui.stage.steps.scene import Scene
from ifsviewer.imaging.colouring import Scale, Shades, Style, with_dots
from ifsviewer.imaging.profile import Profile, shades_of
from ifsviewer.model.arrays import Bytes
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.system import System

if TYPE_CHECKING:
    from ifsviewer.engine.survey.survey import Survey

_COURTESY = 0.02
"""After its first picture, a pane leaves its core to the other pane's and to painting."""
_FEW = 3000
"""So few single pixels would be hard to see, and are shown as dots."""


@dataclass(frozen=True, eq=False)
class Drawing:
    """A rendering made ready for the screen, with what was asked for."""

    algorithm: str
    request: Request
    rendering: Rendering
    shades: Shades
    survey: "Survey"
    groundwork: object = None
    """That of the style which the shades were made for."""
    scene: Scene | None = None
    """The step that it shows, in a step view."""
    picture: Bytes | None = None
    """A step's pieces or dots, shown in place of the shades."""
    held: Scale | None = None
    """The one colour scale for all the steps of a run."""

    @property
    def on_a_line(self) -> bool:
        return isinstance(self.shades, Profile)

    @classmethod
    def of(
        cls, algorithm: str, request: Request, rendering: Rendering, style: Style | None = None
    ) -> "Drawing":
        survey, style = surveyed(request.system), style or Style.of(request.system)
        plotted = survey.on_a_line and request.plot_lines
        shown = with_dots(rendering) if rendering.points <= _FEW and not plotted else rendering
        is_set = ALGORITHMS[algorithm].draws_set
        shades = shades_of(shown, is_set, plotted, request.highlight, style=style)
        return cls(algorithm, request, rendering, shades, survey, style.groundwork)


def seen_directly(system: System) -> bool:
    """Whether the picture has each point where the maps, with no chance in them, put it."""
    return not (system.needs_flame_engine or (system.camera and system.camera.rotate % 360))


def reshade(drawing: Drawing, style: Style, control: Control) -> Iterator[Drawing]:
    """The same rendering, made ready for another style."""
    shades = Drawing.of(drawing.algorithm, drawing.request, drawing.rendering, style).shades
    if drawing.scene is not None:
        shades = replace(shades, scale=None)
    yield replace(drawing, shades=shades, groundwork=style.groundwork)


def draw_stepwise(algorithm: str, request: Request, control: Control) -> Iterator[Drawing]:
    system = request.system
    slow = not system.is_affine or (system.look and system.look.tone)
    if slow and not request.draft and min(request.size) > 64:
        # Formulas have a long survey, and flames are toned, so a half resolution comes first.
        small = replace(request, size=(request.size[0] // 2, request.size[1] // 2), draft=True)
        yield Drawing.of(
            algorithm, small, replace(next(renderings(algorithm, small, control)), complete=False)
        )
        time.sleep(_COURTESY)
    for number, rendering in enumerate(renderings(algorithm, request, control)):
        yield Drawing.of(algorithm, request, rendering)
        if not (number or rendering.complete or request.draft):
            time.sleep(_COURTESY)


def draw_matched(
    request: Request, rival: Rendering, mode: str, control: Control
) -> Iterator[Drawing]:
    yield Drawing.of("random", request, matched(request, rival, mode, control))
