"""The status bar."""

import math
from functools import partial

from PySide6.QtCore import QPointF, QTimer, Slot
from PySide6.QtWidgets import QStatusBar

from ifsviewer.gui.stage.panes.drawing import Drawing
from ifsviewer.gui.stage.stage import Stage
from ifsviewer.gui.status.verdict import VerdictLabel
from ifsviewer.gui.widgets.basics import OneLine, label


class Status(QStatusBar):
    def __init__(self, stage: Stage) -> None:
        super().__init__()
        self._stage = stage
        self.news = OneLine("quiet")
        self.pointer = label(tone="quiet")
        self.pointer.setContentsMargins(8, 0, 8, 0)
        self.pointer.setMinimumWidth(1)  # or a long text would widen the window
        self.zoom = label(hint="Scroll over a picture to zoom, and drag to pan.")
        self.setSizeGripEnabled(False)
        self.setContentsMargins(6, 0, 8, 0)
        self.verdict = VerdictLabel(stage)
        self.addWidget(self.verdict)
        self.addWidget(self.news, 1)
        self.addPermanentWidget(self.pointer)
        self.addPermanentWidget(self.zoom)
        for pane in stage.panes:
            pane.canvas.pointed.connect(self._show_pointer)
        self._fading = QTimer(self, singleShot=True, interval=6000)
        self._fading.timeout.connect(partial(self.news.show_text, ""))
        stage.camera.moved.connect(self._show_zoom)
        self._show_zoom()

    @Slot(str)
    def flash(self, text: str) -> None:
        self.news.show_text(text)
        self._fading.start()

    @Slot()
    def _show_zoom(self) -> None:
        camera = self._stage.camera
        self.pointer.setText("")  # `clear` would lay the window out even when it is empty
        factor = f"{camera.zoom:.3g}" if camera.zoom < 999 else f"{camera.zoom:,.0f}"
        self.zoom.setText(f"Zoom ×{factor if camera.zoom < 1e7 else f'{camera.zoom:.1e}'}")
        if camera.at_limit:
            self.flash("No further zoom: a pixel is now as small as 64-bit numbers can tell apart.")

    @Slot(object)
    def _show_pointer(self, point: QPointF | None) -> None:
        hint = point is not None and next(
            filter(None, (t.hint(point) for t in self._stage.tools)), ""
        )
        if point is None or hint:
            self.pointer.setText(hint or "")
            return
        camera = self._stage.camera
        x, y = camera.to_plane(point + QPointF(0.5, 0.5) / camera.pixel_ratio)
        digits = max(0, min(math.ceil(-math.log10(camera.pixel)), 20))
        left, right = (_mass_text(pane.drawing, x, y) for pane in self._stage.panes)
        self.pointer.setText(
            f"x {x:.{digits}f}   y {y:.{digits}f}     Mass: left {left}, right {right}"
        )


def _mass_text(drawing: Drawing | None, x: float, y: float) -> str:
    if drawing is None:
        return "–"
    picture = drawing.rendering
    column, row = picture.view.to_pixels(picture.size, x, y)
    if not (0 <= column < picture.size[0] and 0 <= row < picture.size[1]):
        return "–"
    mass = picture.mass[slice(None) if drawing.on_a_line else int(row), int(column)].sum()
    return ("lit" if mass else "dark") if drawing.shades.is_set else f"{mass:.3g}"
