"""Thumbnails: drawn in the background when first seen, and kept on disk."""

import contextlib
import hashlib
from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtGui import QImage

from ifsviewer import __version__
from ifsviewer.algorithms.registry import draw, surveyed
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.formats import native
from ifsviewer.gui.jobs import Runner
from ifsviewer.imaging.colouring import Style
from ifsviewer.imaging.profile import painted
from ifsviewer.model.errors import IFSError
from ifsviewer.model.folders import cache_folder
from ifsviewer.model.look import Look
from ifsviewer.model.system import System

_KEPT = 500
_WANTED = 60
"""Requests older than this many have scrolled out of sight, and are dropped."""


class Thumbnails(QObject):
    arrived = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._images: OrderedDict[tuple[System, int], QImage] = OrderedDict()
        self._wanted: OrderedDict[tuple[System, int], None] = OrderedDict()
        self._making: tuple[System, int] | None = None
        self._paused = False
        self._default = Style.plain(by_map=True)
        self._runner = Runner(self)
        self._runner.result.connect(self._receive)
        self._runner.finished.connect(self._next)
        self._runner.failed.connect(self._give_up)

    def set_default_look(self, look: Look) -> None:
        self._default = Style(look)
        self._runner.stop()
        self._images.clear()
        self.arrived.emit()

    def style_of(self, system: System | None) -> Style:
        return Style.of(system, self._default) if system else self._default

    def get(self, system: System, side: int) -> QImage | None:
        """None while it is on its way; a null image if the system cannot be drawn."""
        key = system, side
        if key in self._images:
            self._images.move_to_end(key)
            return self._images[key]
        self._wanted[key] = None
        while len(self._wanted) > _WANTED:
            self._wanted.popitem(last=False)
        self._next()
        return None

    @Slot(bool)
    def pause(self, paused: bool) -> None:
        """The panes come first, and their times must not include this work."""
        self._paused = paused
        self._runner.stop() if paused else self._next()

    @Slot()
    def _next(self) -> None:
        if self._wanted and not self._paused and not self._runner.busy:
            system, side = self._making = next(iter(self._wanted))
            self._runner.submit(partial(_make, system, side, self.style_of(system)))

    @Slot()
    def _give_up(self) -> None:
        """Left among the wanted, it would be tried first again and again."""
        if self._making is not None:
            self._receive((self._making, QImage()))
        self._next()

    @Slot(object)
    def _receive(self, result: tuple[tuple[System, int], QImage]) -> None:
        key, image = result
        self._wanted.pop(key, None)
        self._images[key] = image
        while len(self._images) > _KEPT:
            self._images.popitem(last=False)
        self.arrived.emit()


def _make(
    system: System, side: int, style: Style, control: Control
) -> Iterator[tuple[tuple[System, int], QImage]]:
    code = native.write(replace(system, name="", description="", source=""))
    name = hashlib.sha256(f"{__version__} {side} {style} {code}".encode()).hexdigest()[:24]
    path = cache_folder() / "thumbnails" / f"{name}.png"
    image = QImage(str(path))
    if image.isNull():
        with contextlib.suppress(IFSError, OSError):
            image = _drawn(system, side, style, control)
            path.parent.mkdir(parents=True, exist_ok=True)
            image.save(str(path))
    yield (system, side), image


def _drawn(system: System, side: int, style: Style, control: Control) -> QImage:
    view = system.camera.view() if system.camera else None
    request = Request(system, (side, side), view, threads=1, progressive=True, draft=True)
    rendering = draw("power-domain", style.dress(request), control)
    rgba = painted(rendering, style, on_a_line=not view and surveyed(system).on_a_line)
    return QImage(rgba.data, side, side, QImage.Format.Format_RGBA8888).copy()
