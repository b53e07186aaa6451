"""The status bar."""

from PySide6.QtCore import QTimer, Slot
from PySide6.QtWidgets import QStatusBar

from ifsviewer.gui.stage.stage import Stage
from ifsviewer.gui.widgets import OneLine, label


class Status(QStatusBar):
    def __init__(self, stage: Stage) -> None:
        super().__init__()
        self._stage = stage
        self.news = OneLine("quiet")
        self.zoom = label(hint="Scroll over a picture to zoom, and drag to pan.")
        self.setSizeGripEnabled(False)
        self.setContentsMargins(6, 0, 8, 0)
        self.addWidget(self.news, 1)
        self.addPermanentWidget(self.zoom)
        self._fading = QTimer(self, singleShot=True, interval=6000)
        self._fading.timeout.connect(self.news.clear)
        stage.camera.moved.connect(self._show_zoom)
        self._show_zoom()

    @Slot(str)
    def flash(self, text: str) -> None:
        self.news.show_text(text)
        self._fading.start()

    @Slot()
    def _show_zoom(self) -> None:
        camera = self._stage.camera
        factor = f"{camera.zoom:.3g}" if camera.zoom < 999 else f"{camera.zoom:,.0f}"
        self.zoom.setText(f"Zoom ×{factor if camera.zoom < 1e7 else f'{camera.zoom:.1e}'}")
        if camera.at_limit:
            self.flash("No further zoom: a pixel is now as small as 64-bit numbers can tell apart.")
