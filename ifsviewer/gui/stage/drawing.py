"""The job that a pane runs in the background."""

from collections.abc import Iterator
from dataclasses import dataclass

from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.registry import ALGORITHMS, fit, frames
from ifsviewer.algorithms.request import Request
from ifsviewer.imaging.colouring import Shades
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.view import View


@dataclass(frozen=True, eq=False)
class Frame:
    """A rendering made ready for the screen, with what was asked for."""

    algorithm: str
    request: Request
    rendering: Rendering
    shades: Shades
    fitted: View


def draw_frames(algorithm: str, request: Request, control: Control) -> Iterator[Frame]:
    for rendering in frames(algorithm, request, control):
        shades = Shades.of(rendering, ALGORITHMS[algorithm].draws_set)
        yield Frame(algorithm, request, rendering, shades, fit(request.system))
