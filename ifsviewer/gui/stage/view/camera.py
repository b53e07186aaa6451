"""The one view that both panes share: a centre and an extent, kept outside Qt's transforms."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject, QPointF, Signal

from ifsviewer.model.view import Size, View

_WIDEST = 1e-3


@dataclass(frozen=True)
class Aim:
    """Where a camera looks, whatever the size of its pictures."""

    centre: tuple[float, float]
    extent: tuple[float, float]
    following: bool
    provisional: bool


class Camera(QObject):
    moved = Signal()
    """The view changed, so pictures must be placed again."""
    aimed = Signal()
    """The user changed it, so pictures must be computed again too."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.size: Size = (1, 1)
        """In device pixels."""
        self.pixel_ratio = 1.0
        self.fitted = View(0, 1, 0, 1)
        self.unit = self.fitted
        """The view that counts as a zoom of 1. It holds still while the view does."""
        self.following = True
        """Whether the view keeps fitting the attractor as that changes."""
        self.held = False
        """Following is suspended, as during a drag."""
        self.provisional = False
        """Following starts as soon as the attractor no longer fits the view."""
        self.magnet: Callable[[QPointF | None], QPointF | None] = lambda anchor: anchor
        """Moves the point that a zoom closes in on."""
        self.line_y: float | None = None
        """For a system on a line, the y that the view stays on."""
        self.at_limit = False
        self._centre = 0.5, 0.5
        self._extent = 1.0, 1.0

    @property
    def pixel(self) -> float:
        return max(self._extent[0] / self.size[0], self._extent[1] / self.size[1])

    @property
    def view(self) -> View:
        return View.around(*self._centre, self.pixel * self.size[0], self.pixel * self.size[1])

    @property
    def zoom(self) -> float:
        return self.unit.pixel(self.size) / self.pixel

    @property
    def step(self) -> float:
        """The plane's length for one logical pixel."""
        return self.pixel * self.pixel_ratio

    def to_screen(self, x: float, y: float) -> QPointF:
        across = (x - self._centre[0]) / self.pixel + self.size[0] / 2
        down = (self._centre[1] - y) / self.pixel + self.size[1] / 2
        return QPointF(across, down) / self.pixel_ratio

    def to_plane(self, point: QPointF) -> tuple[float, float]:
        across, down = self._offset(point)
        return self._centre[0] + across * self.pixel, self._centre[1] - down * self.pixel

    def _offset(self, point: QPointF) -> tuple[float, float]:
        ratio = self.pixel_ratio
        return point.x() * ratio - self.size[0] / 2, point.y() * ratio - self.size[1] / 2

    def resize(self, size: Size, pixel_ratio: float) -> None:
        if (size, pixel_ratio) != (self.size, self.pixel_ratio):
            self.size, self.pixel_ratio = size, pixel_ratio
            self._announce()

    @property
    def fitting(self) -> bool:
        return self.following and not self.held

    def learn_fit(self, fitted: View, line_y: float | None) -> None:
        aimed = self.unit, self._centre, self._extent
        astray = self.fitting and aimed != (fitted, fitted.centre, (fitted.width, fitted.height))
        if (fitted, line_y) != (self.fitted, self.line_y) or astray:
            self.fitted, self.line_y = fitted, line_y
            if self.fitting:
                self.unit = fitted
                self._centre, self._extent = fitted.centre, (fitted.width, fitted.height)
            self.moved.emit()

    def fit(self) -> None:
        self.following, self.provisional, self.at_limit = True, False, False
        self.learn_fit(self.fitted, self.line_y)
        self._announce()

    def look_at(self, view: View) -> None:
        self._aim(view.centre, (view.width, view.height))

    def aim(self) -> Aim:
        return Aim(self._centre, self._extent, self.following, self.provisional)

    def restore(self, aim: Aim) -> None:
        self._centre, self._extent = aim.centre, aim.extent
        self.following, self.provisional = aim.following, aim.provisional
        self._announce()

    def pan(self, shift: QPointF) -> None:
        x, y = self._centre
        self._aim((x - shift.x() * self.step, y + shift.y() * self.step), self._extent)

    def zoom_by(self, factor: float, anchor: QPointF | None = None) -> None:
        """Keep the point under `anchor` where it is."""
        finest = math.ulp(max(map(abs, (*self.fitted, *self._centre))))
        most = max(self.pixel / finest, 1.0)
        self.at_limit = factor > most
        factor = max(min(factor, most), min(_WIDEST / self.zoom, 1.0))
        anchor = self.magnet(anchor) if factor > 1 else anchor
        across, down = (0.0, 0.0) if anchor is None else self._offset(anchor)
        shift = self.pixel * (1 - 1 / factor)
        centre = self._centre[0] + across * shift, self._centre[1] - down * shift
        self._aim(centre, (self._extent[0] / factor, self._extent[1] / factor))

    def _aim(self, centre: tuple[float, float], extent: tuple[float, float]) -> None:
        self.following = self.provisional = False
        self._centre = centre if self.line_y is None else (centre[0], self.line_y)
        self._extent = extent
        self._announce()

    def _announce(self) -> None:
        self.moved.emit()
        self.aimed.emit()
