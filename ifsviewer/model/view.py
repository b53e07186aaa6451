"""A rectangle of the plane, and how it falls on a grid of pixels."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ifsviewer.model.errors import IFSError
from ifsviewer.model.maps import Coordinate

Size = tuple[int, int]
"""Width and height in pixels."""


class View(NamedTuple):
    xmin: float
    xmax: float
    ymin: float
    ymax: float

    @classmethod
    def checked(cls, values: Iterable[float], what: str = "view", *, flat: bool = False) -> "View":
        """A view from outside input. With `flat`, it may have no height."""
        try:
            view = cls(*map(float, values))
        except (TypeError, ValueError, OverflowError):
            raise IFSError(f"{what} must be four numbers: xmin, xmax, ymin, ymax") from None
        if not all(abs(value) < 1e150 for value in view):
            raise IFSError(f"{what} must be finite and below 1e150, not {tuple(view)}")
        if view.width < 1e-150 or view.height < (0 if flat else 1e-150):
            raise IFSError(f"{what} needs xmin < xmax and ymin < ymax, not {tuple(view)}")
        return view

    @classmethod
    def around(cls, x: float, y: float, width: float, height: float) -> "View":
        return cls(x - width / 2, x + width / 2, y - height / 2, y + height / 2)

    @property
    def width(self) -> float:
        return self.xmax - self.xmin

    @property
    def height(self) -> float:
        return self.ymax - self.ymin

    @property
    def centre(self) -> tuple[float, float]:
        return (self.xmin + self.xmax) / 2, (self.ymin + self.ymax) / 2

    @property
    def diagonal(self) -> float:
        return math.hypot(self.width, self.height)

    def union(self, other: "View") -> "View":
        return View(
            min(self.xmin, other.xmin),
            max(self.xmax, other.xmax),
            min(self.ymin, other.ymin),
            max(self.ymax, other.ymax),
        )

    def pixel(self, size: Size) -> float:
        """The side of the square pixels with which `size` just covers this view."""
        return max(self.width / size[0], self.height / size[1])

    def squared(self, size: Size) -> "View":
        """This view, widened about its centre until the pixels are square."""
        pixel = self.pixel(size)
        x = self._widened(self.xmin, self.xmax, pixel * size[0])
        return View(*x, *self._widened(self.ymin, self.ymax, pixel * size[1]))

    @staticmethod
    def _widened(low: float, high: float, length: float) -> tuple[float, float]:
        extra = (length - (high - low)) / 2
        # A side that is right but for rounding stays as given.
        if extra <= 2 * math.ulp(max(abs(low), abs(high))):
            return low, high
        return low - extra, high + extra

    def to_pixels(self, size: Size, x: Coordinate, y: Coordinate) -> tuple[Coordinate, Coordinate]:
        """Column and row of a point, with row 0 at the top; the floor gives the pixel."""
        return (x - self.xmin) * (size[0] / self.width), (self.ymax - y) * (size[1] / self.height)

    def to_plane(
        self, size: Size, column: Coordinate, row: Coordinate
    ) -> tuple[Coordinate, Coordinate]:
        return self.xmin + column * (self.width / size[0]), self.ymax - row * (
            self.height / size[1]
        )
