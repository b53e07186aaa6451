"""The key to the colours of both pictures."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from ifsviewer.engine.raster.request import Request
from ifsviewer.gui.widgets.basics import tip
from ifsviewer.imaging.colouring import Scale, Shades, Style
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.view import View

_TEXT = Qt.AlignmentFlag.AlignVCenter


class ColourBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._scale: Scale | None = None
        self._style = Style()
        self._colours: tuple[str, ...] = ()
        self._addresses = b""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setToolTip(
            tip(
                "Both pictures share these colours. Think of the fractal as one unit of ink: a "
                "pixel's mass is its share of the ink, and the chance that a random point lands "
                "there. It is shown on a logarithmic scale that follows what is in view."
            )
        )

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 2)

    def show_key(self, scale: Scale | None, style: Style, request: Request | None) -> None:
        """`request` is that of the picture which leads."""
        colours: tuple[str, ...] = ()
        addresses = b""
        if request and request.colours and not request.highlight:
            colours = (
                request.system.colours if style.look.colour_by != "density" or not scale else ()
            )
        elif request and request.shading:
            addresses = request.shading.palette
        key = scale, style, colours, addresses
        if key != (self._scale, self._style, self._colours, self._addresses):
            self._scale, self._style, self._colours, self._addresses = key
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
            if self._colours:
                self._paint_maps(painter)
            elif self._addresses:
                self._paint_addresses(painter)
            elif self._scale is not None and self._style.look.tone is None:
                self._paint_ramp(painter, self._scale)

    def _write(self, painter: QPainter, left: float, text: str) -> float:
        painter.drawText(QRectF(left, 0, self.width(), self.height()), _TEXT, text)
        return left + self.fontMetrics().horizontalAdvance(text) + 8

    def _paint_ramp(self, painter: QPainter, scale: Scale) -> None:
        metrics, words = self.fontMetrics(), "Mass (a pixel's share of all the ink)"
        ends = metrics.horizontalAdvance(f"{scale.high:.1e}") + 10
        if metrics.horizontalAdvance(words) + 2 * ends + 60 > self.width():
            words = "Mass"
        left = self._write(painter, self._write(painter, 0, words), f"{scale.low:.1e}")
        # Coloured as a picture is, so that it follows brightness, gamma and ground.
        masses = Rendering(np.geomspace(*scale, 256)[None], View(0, 1, 0, 1), 0, 0, 0)
        ramp = Shades.of(masses).colour(scale, self._style)
        bar = QRectF(left, self.height() / 2 - 4, min(240, self.width() - left - ends), 8)
        painter.fillRect(bar, QColor(self._style.ground))
        painter.drawImage(bar, QImage(ramp.data, 256, 1, QImage.Format.Format_RGBA8888))
        self._write(painter, bar.right() + 8, f"{scale.high:.1e}")

    def _paint_addresses(self, painter: QPainter) -> None:
        left = self._write(painter, 0, "Address")
        bar = QRectF(left, self.height() / 2 - 4, 160, 8)
        painter.drawImage(bar, QImage(self._addresses, 256, 1, QImage.Format.Format_RGB888))
        self._write(painter, bar.right() + 8, "More mass, stronger colour")

    def _paint_maps(self, painter: QPainter) -> None:
        left = self._write(painter, 0, "Last map applied")
        for number, colour in enumerate(self._colours[:24], 1):
            painter.fillRect(QRectF(left, self.height() / 2 - 5, 10, 10), QColor(colour))
            left = self._write(painter, left + 13, str(number))
        if len(self._colours) > 24:
            self._write(painter, left, f"… {len(self._colours)}")
