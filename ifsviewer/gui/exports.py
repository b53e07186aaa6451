"""Asking where a file goes, and writing it in the background."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from ifsviewer.algorithms.control import Control
from ifsviewer.gui import dialogs
from ifsviewer.gui.jobs import Runner, Work
from ifsviewer.imaging.colouring import on_ground
from ifsviewer.imaging.pictures import write_png

if TYPE_CHECKING:
    from ifsviewer.gui.window import MainWindow

Writer = Callable[[Path, Control], object]


class Exports(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._writer = Runner(self)
        self._writer.result.connect(window.status.flash)
        self._writer.failed.connect(window.banner.complain)

    def job(self, title: str, kinds: dict[str, str], writer: Writer) -> Work | None:
        """Ask for a file's name. The job's result is a line that says where it went."""
        files = self._window.files
        path = dialogs.save_path(self._window, title, files.suggestion(next(iter(kinds))), kinds)
        if path is None:
            return None
        self._window.preferences.folder = str(path.parent)
        return partial(_write, writer, path)

    def write(self, title: str, kinds: dict[str, str], writer: Callable[[Path], None]) -> None:
        """For a small file, which needs no progress bar."""
        if work := self.job(title, kinds, lambda path, _: writer(path)):
            self._writer.submit(work)

    def export_picture(self) -> None:
        stage = self._window.stage
        if frame := stage.panes[0].frame:
            pixels = on_ground(frame.shades.colour(stage.scale, stage.look), stage.look)
            self.write("Export", {".png": "PNG"}, lambda path: write_png(path, pixels))


def _write(writer: Writer, path: Path, control: Control) -> Iterator[str]:
    writer(path, control)
    yield f"Exported {path}"
