"""Exporting what the window shows."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from ifsviewer.algorithms.control import Control
from ifsviewer.gui import dialogs
from ifsviewer.gui.jobs import Runner
from ifsviewer.imaging.colouring import on_ground
from ifsviewer.imaging.pictures import write_png
from ifsviewer.model.errors import IFSError

if TYPE_CHECKING:
    from ifsviewer.gui.window import MainWindow


class Exports(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._writer = Runner(self)
        self._writer.result.connect(window.status.flash)
        self._writer.failed.connect(window.banner.complain)

    def write(self, title: str, kinds: dict[str, str], writer: Callable[[Path], None]) -> None:
        """Ask for a file's name, and write it in the background."""
        suggestion = self._window.files.suggestion(next(iter(kinds)))
        if path := dialogs.save_path(self._window, title, suggestion, kinds):
            self._writer.submit(partial(_write, writer, path))

    def export_picture(self) -> None:
        window, stage = self._window, self._window.stage
        frame = stage.panes[0].frame
        path = frame and dialogs.save_path(
            window, "Export", window.files.suggestion(".png"), {".png": "PNG"}
        )
        if frame and path:
            try:
                write_png(path, on_ground(frame.shades.colour(stage.scale, stage.look), stage.look))
            except IFSError as error:
                window.banner.complain(str(error))
            else:
                window.status.flash(f"Exported {path}")


def _write(writer: Callable[[Path], None], path: Path, control: Control) -> Iterator[str]:
    writer(path)
    yield f"Exported {path}"
