"""The picture in the panel, with its shape marked. Dragging crops it, or sketches on it."""

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from ifsviewer.gui.panels.collage.backdrop import tinted
from ifsviewer.gui.panels.collage.work import Subject
from ifsviewer.gui.widgets.basics import tip
from ifsviewer.gui.widgets.plots import image_of
from ifsviewer.gui.widgets.theme import ACCENT

_SHEET = 256
_PEN = 7
_JOINS = 30
"""A stroke that ends this near its start is an outline, and is filled."""
_EMPTY = "Drop or paste a picture,\nor draw a shape here"
_CROPPING = "The shape that was read is blue. Drag a box to crop the picture; click to undo that."
_SKETCHING = "Draw with the mouse. An outline that you close is filled."


class Easel(QWidget):
    sketched = Signal(object)
    """Carries the sheet, after each stroke."""
    cropped = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.crop: tuple[int, int, int, int] | None = None
        self._image, self._mark = QImage(), QImage()
        self._sketching = True
        self._stroke: list[QPointF] = []
        self.setFixedHeight(176)
        self.setAccessibleName("The picture")
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.clear()

    def clear(self) -> None:
        """Back to an empty sheet."""
        self._image = QImage(_SHEET * 3 // 2, _SHEET, QImage.Format.Format_ARGB32_Premultiplied)
        self._image.fill(Qt.GlobalColor.transparent)
        self._mark, self._sketching, self.crop, self._empty = QImage(), True, None, True
        self.setToolTip(tip(_SKETCHING))
        self.update()

    @property
    def sheet(self) -> QImage | None:
        """The sketch, if there is one."""
        return self._image.copy() if self._sketching and not self._empty else None

    def show_sheet(self, sheet: QImage) -> None:
        """To be drawn on further."""
        self.clear()
        self._image, self._empty = sheet.copy(), False

    def show_subject(self, subject: Subject) -> None:
        self._image, self._sketching = image_of(np.asarray(subject.image)), False
        self._mark = tinted(subject.shape.mask, ACCENT) if subject.shape else QImage()
        self._empty = False
        self.setToolTip(tip(_CROPPING))
        self.update()

    @property
    def _scale(self) -> float:
        return min(self.width() / self._image.width(), self.height() / self._image.height())

    @property
    def _corner(self) -> QPointF:
        spare = QSizeF(self.size()) - QSizeF(self._image.size()) * self._scale
        return QPointF(spare.width(), spare.height()) / 2

    def _box(self) -> QRect:
        box = QRectF(self._stroke[0], self._stroke[-1]).normalized().toRect()
        return box.intersected(self._image.rect())

    def _draw_stroke(self, painter: QPainter, *, filled: bool) -> None:
        round_ends = Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
        painter.setPen(QPen(QColor(ACCENT), _PEN, Qt.PenStyle.SolidLine, *round_ends))
        painter.setBrush(QColor(ACCENT))
        painter.drawPoint(self._stroke[0])
        if filled:
            painter.drawPolygon(QPolygonF(self._stroke), Qt.FillRule.WindingFill)
        else:
            painter.drawPolyline(QPolygonF(self._stroke))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            hints = QPainter.RenderHint
            painter.setRenderHints(hints.Antialiasing | hints.SmoothPixmapTransform)
            painter.setPen(QPen(QColor(138, 147, 163, 150), 1, Qt.PenStyle.DashLine))
            painter.setBrush(QColor(138, 147, 163, 24))
            if self._sketching:
                sheet = QRectF(self._corner, QSizeF(self._image.size()) * self._scale)
                painter.drawRoundedRect(sheet.adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            if self._empty:
                painter.setPen(self.palette().text().color())
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, _EMPTY)
            painter.translate(self._corner)
            painter.scale(self._scale, self._scale)
            painter.drawImage(0, 0, self._image)
            painter.setOpacity(1 if self._sketching else 0.6)
            painter.drawImage(0, 0, self._mark)
            painter.setOpacity(1)
            painter.setPen(QPen(QColor("#f0a030"), 1.5 / self._scale))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if self._stroke and self._sketching:
                self._draw_stroke(painter, filled=False)
            elif self._stroke:
                painter.drawRect(self._box())
            elif self.crop:
                left, top, right, bottom = self.crop
                painter.drawRect(left, top, right - left, bottom - top)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._stroke, self._empty = [(event.position() - self._corner) / self._scale], False
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._stroke:
            self._stroke.append((event.position() - self._corner) / self._scale)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._stroke:
            return
        if self._sketching:
            gap = (self._stroke[-1] - self._stroke[0]).manhattanLength()
            with QPainter(self._image) as painter:
                self._draw_stroke(painter, filled=gap < _JOINS)
            self.sketched.emit(self._image.copy())
        else:
            box = self._box()
            large = min(box.width(), box.height()) * self._scale > 6
            self.crop = (box.x(), box.y(), box.right() + 1, box.bottom() + 1) if large else None
            self.cropped.emit()
        self._stroke = []
        self.update()
