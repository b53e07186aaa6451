"""The jobs that a pane runs in the background."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.registry import ALGORITHMS, frames, surveyed
from ifsviewer.algorithms.request import Request
from ifsviewer.analysis.fairness import matched
from ifsviewer.imaging.colouring import Shades, with_dots
from ifsviewer.imaging.profile import shades_of
from ifsviewer.model.rendering import Rendering

if TYPE_CHECKING:
    from ifsviewer.algorithms.survey import Survey

_FEW = 3000
"""So few single pixels would be hard to see, and are shown as dots."""


@dataclass(frozen=True, eq=False)
class Frame:
    """A rendering made ready for the screen, with what was asked for."""

    algorithm: str
    request: Request
    rendering: Rendering
    shades: Shades
    survey: "Survey"

    @classmethod
    def of(cls, algorithm: str, request: Request, rendering: Rendering) -> "Frame":
        survey = surveyed(request.system)
        shown = (
            with_dots(rendering) if rendering.points <= _FEW and not survey.on_a_line else rendering
        )
        shades = shades_of(shown, ALGORITHMS[algorithm].draws_set, survey.on_a_line)
        return cls(algorithm, request, rendering, shades, survey)


def draw_frames(algorithm: str, request: Request, control: Control) -> Iterator[Frame]:
    for rendering in frames(algorithm, request, control):
        yield Frame.of(algorithm, request, rendering)


def draw_matched(
    request: Request, rival: Rendering, mode: str, control: Control
) -> Iterator[Frame]:
    yield Frame.of("random", request, matched(request, rival, mode, control))
