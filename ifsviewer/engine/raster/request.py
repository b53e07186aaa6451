"""What to draw, checked once for every algorithm."""

import os
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ifsviewer.model import limits
from ifsviewer.model.arrays import Floats
from ifsviewer.model.checks import check_positive, check_system, check_whole
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System
from ifsviewer.model.view import Size, View

DEFAULT_POINTS = 10_000_000
START_SHAPES = ("square", "triangle", "disc", "point")


@dataclass(frozen=True)
class Shading:
    """Colour by address: each point takes the palette's colour at its colour coordinate."""

    palette: bytes
    """256 entries of red, green and blue."""
    blend: bool = True
    span: tuple[float, float] = (0.0, 1.0)
    """The coordinates at the palette's two ends."""
    fitted: bool = False
    """Whether `span` is to be replaced by the coordinates in view, before drawing."""
    window: View | None = None
    """The view to fit it to. Planning sets it, so the strips of one plan all keep it."""


@dataclass(frozen=True)
class Request:
    system: System
    size: Size = (1024, 1024)
    view: View | None = None
    tolerance: float | None = None
    points: int | None = None
    seed: int | None = None
    threads: int | None = None
    colours: tuple[str, ...] | None = None
    """One per map. When given, the rendering has a tint."""
    highlight: bool = False
    """The colours only mark, in white, a part to highlight."""
    plot_lines: bool = True
    """Whether a system on a line is to be shown as a plot."""
    progressive: bool = False
    """Yield rough pictures on the way to the last one."""
    draft: bool = False
    """Stop at the first rough picture."""
    level: int | None = None
    """Stop the tree, or the deterministic algorithm, at this level."""
    start: str = "square"
    shading: Shading | None = None
    """When given without `colours`, the rendering has a tint by address."""
    turned: bool = False
    """Whether the view is of the plane as the flame's camera turns it."""

    def __post_init__(self) -> None:
        check_system(self.system)
        if len(self.size) != 2:
            raise IFSError(f"size must be (width, height), not {self.size!r}")
        check_whole("width", self.size[0], 1, limits.MAX_PICTURE_SIDE)
        check_whole("height", self.size[1], 1, limits.MAX_PICTURE_SIDE)
        for name, value, low, high in (
            ("points", self.points, 1, limits.MAX_POINTS),
            ("seed", self.seed, 0, 2**64 - 1),
            ("threads", self.threads, 1, limits.MAX_THREADS),
            ("level", self.level, 0, limits.MAX_LEVEL),
        ):
            if value is not None:
                check_whole(name, value, low, high)
        if self.tolerance is not None:
            check_positive("tolerance", self.tolerance)
        if self.start not in START_SHAPES:
            raise IFSError(f"the start shape must be one of {', '.join(START_SHAPES)}")

    @property
    def tinted(self) -> bool:
        return bool(self.colours or self.shading)

    @property
    def by_address(self) -> bool:
        return self.shading is not None and not self.colours

    def planned(self, view: View, tolerance: float) -> "Plan":
        """With the defaults for what it leaves open, and square pixels."""
        size = (int(self.size[0]), int(self.size[1]))
        settled: dict[str, Any] = {
            "size": size,
            "view": (self.view or view).squared(size),
            "tolerance": float(self.tolerance or tolerance),
        }
        if self.shading and self.shading.fitted and self.shading.window is None:
            settled["shading"] = replace(self.shading, window=settled["view"])
        return Plan(**vars(self) | settled)


@dataclass(frozen=True, kw_only=True)
class Plan(Request):
    """A request with nothing left open. This is what an algorithm is given."""

    view: View = field()
    tolerance: float = field()

    @property
    def pixel(self) -> float:
        return self.view.pixel(self.size)

    @property
    def to_pixels(self) -> Floats:
        """The affine map a b c d e f from the plane to column and row."""
        across, down = self.size[0] / self.view.width, self.size[1] / self.view.height
        return np.array([across, 0, 0, -down, -self.view.xmin * across, self.view.ymax * down])

    @property
    def grid(self) -> Floats:
        """For kernels: xmin, ymax, pixels a unit across and down, width and height."""
        view, (width, height) = self.view, self.size
        across, down = width / view.width, height / view.height
        return np.array([view.xmin, view.ymax, across, down, width, height])

    @property
    def workers(self) -> int:
        """Each thread has a private picture, so very large pictures get fewer."""
        room = max(1, 2**26 // (self.size[0] * self.size[1] * (4 if self.tinted else 1)))
        return min(int(self.threads or available_cores()), room)

    @property
    def channels(self) -> int:
        return 1 if self.highlight and self.colours else 3

    @property
    def tint_kind(self) -> type:
        """For counted points. A progressive request is for the screen, where singles will do."""
        return np.float32 if self.progressive else np.float64

    @property
    def palette(self) -> Floats:
        """Shape (maps, channels), from 0 to 255; no rows when there is no tint."""
        channels = [list(bytes.fromhex(colour[1:])) for colour in self.colours or ()]
        return np.array(channels, dtype=np.float64).reshape(-1, 3)[:, : self.channels].copy()


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
