"""What an algorithm returns."""

from dataclasses import dataclass, field

from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.numbers import bound_text, count_text, duration_text
from ifsviewer.model.view import Size, View


@dataclass(frozen=True, eq=False)
class Rendering:
    """A picture of a system's invariant measure or attractor, and how it was made."""

    mass: Floats = field(repr=False)
    """Shape (height, width), row 0 at the top. It sums to the share of the measure in view."""
    view: View
    depth: int
    """The most maps composed to place a point, or the burn-in of random iteration."""
    points: int
    seconds: float
    """Computing only: no compiling, colouring or waiting."""
    error_bound: float | None = None
    """In pixels, the pixel grid included. None when nothing is proved."""
    complete: bool = True
    """False when the work was cut short, or the picture is in doubt. A notice says why."""
    notices: tuple[str, ...] = ()
    method: str = ""
    """How the picture was computed, in a few words."""
    tint: Array | None = field(default=None, repr=False)
    """Shape (height, width, 3): mass times the colour of its outermost map, when asked for."""

    def summary(self, depth_label: str) -> str:
        figures = (
            f"{count_text(self.points)} points, {duration_text(self.seconds)}, "
            f"{bound_text(self.error_bound)}"
        )
        return f"{depth_label.lower()} {self.depth}, {figures}" + (
            "" if self.complete else ", incomplete"
        )

    @property
    def size(self) -> Size:
        return self.mass.shape[1], self.mass.shape[0]
