"""The list of algorithms, and the one way to run them.

An algorithm is a module with `kernels(request)`, the kernel modules it needs, and
`run(request, survey, control)`, a generator of ever better renderings.
"""

import importlib
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.request import Request
from ifsviewer.model.errors import IFSError
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.system import System
from ifsviewer.model.view import View


@dataclass(frozen=True)
class Algorithm:
    name: str
    title: str
    module: str
    summary: str
    depth_label: str = "Depth"
    settings: tuple[str, ...] = ("tolerance",)
    """The fields of a request that it uses."""
    tolerance: float = 1.0
    """The default, in pixels."""
    draws_set: bool = False
    """Only zero or non-zero matters in its pictures."""


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm(
            "power-domain",
            "Power domain",
            "power_domain",
            "Splits the measure along the tree of maps until every piece is within the tolerance.",
        ),
        Algorithm(
            "random",
            "Random iteration",
            "random_iteration",
            "Applies maps at random and counts where the point lands.",
            depth_label="Burn-in",
            settings=("points", "seed"),
        ),
    )
}


def find(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise IFSError(f"unknown algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")
    return ALGORITHMS[name]


def fit(system: System, control: Control | None = None) -> View:
    """The view that shows the whole attractor, the same for every algorithm."""
    from ifsviewer.algorithms.survey import survey

    return survey(system, control).view


def frames(name: str, request: Request, control: Control | None = None) -> Iterator[Rendering]:
    """Run an algorithm. All are timed here, by one clock that stops between frames."""
    # numba is slow to import, and the window and most commands start without it.
    from ifsviewer.algorithms.compiler import prepare
    from ifsviewer.algorithms.survey import survey

    control = control or Control()
    module = importlib.import_module(f"ifsviewer.algorithms.{find(name).module}")
    prepare(*module.kernels(request), control=control)
    surveyed = survey(request.system, control)
    size = (int(request.size[0]), int(request.size[1]))
    view = (request.view or surveyed.view).squared(size)
    tolerance = float(request.tolerance or find(name).tolerance)
    request = replace(request, size=size, view=view, tolerance=tolerance)
    general = request.system.notices + surveyed.notices
    seconds, started = 0.0, time.perf_counter()
    for frame in module.run(request, surveyed, control):
        seconds += time.perf_counter() - started
        yield replace(frame, seconds=seconds, notices=frame.notices + general)
        if request.draft:
            return
        started = time.perf_counter()


def draw(name: str, request: Request, control: Control | None = None) -> Rendering:
    """The last and best frame."""
    return deque(frames(name, request, control), maxlen=1)[0]
