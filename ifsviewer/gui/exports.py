"""Exporting what the window shows."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from ifsviewer.gui import dialogs
from ifsviewer.imaging.colouring import on_ground
from ifsviewer.imaging.pictures import write_png
from ifsviewer.model.errors import IFSError

if TYPE_CHECKING:
    from ifsviewer.gui.window import MainWindow


class Exports(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window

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
