"""One picture, with the mouse and keys that move the shared view."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal, Slot
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSinglePointEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from ifsviewer.gui.stage.throttle import Throttle
from ifsviewer.gui.stage.view.camera import Camera
from ifsviewer.gui.stage.view.tool import Tool
from ifsviewer.gui.widgets.theme import ACCENT
from ifsviewer.model.arrays import Bytes
from ifsviewer.model.view import View

ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_ZOOM_KEYS: dict[int, float] = {Qt.Key.Key_Plus: 2, Qt.Key.Key_Equal: 2, Qt.Key.Key_Minus: 0.5}
_WHEEL_STEP = 1.4


def picture_of(pixels: Bytes, wanted: QImage.Format | None = None) -> QImage:
    """A copy of RGB or RGBA pixels."""
    height, width, depth = pixels.shape
    kind = QImage.Format.Format_RGB888 if depth == 3 else QImage.Format.Format_RGBA8888
    image = QImage(np.ascontiguousarray(pixels).data, width, height, width * depth, kind)
    return image.copy() if wanted in (None, kind) else image.convertToFormat(wanted)


def _enlarged(rgba: Bytes) -> Bytes:
    """Each lit pixel also fills the empty ones round it."""
    words = np.array(rgba).view(np.uint32)[..., 0]
    for lines in (words, words.T):
        before = lines.copy()
        np.copyto(lines[1:], before[:-1], where=lines[1:] == 0)
        np.copyto(lines[:-1], before[1:], where=lines[:-1] == 0)
    return words.view(np.uint8).reshape(rgba.shape)


class Canvas(QWidget):
    """It paints itself: importing pyqtgraph for one image would take a sixth of the start."""

    resized = Signal()
    captioned = Signal(str)
    pointed = Signal(object)
    """The pointer's place, or None when it leaves."""

    def __init__(self, camera: Camera, tools: Sequence[Tool]) -> None:
        super().__init__()
        self.camera = camera
        self.image = QImage()
        self.image_place = QRectF()
        self.message = ""
        """Shown across the middle, over a dimmed picture."""
        self.caption = ""
        """Shown under the picture, or on it while it is blank."""
        self._blank = False
        self.large_points = False
        self._cover: tuple[QImage, View] | None = None
        self._tools = tools
        self._shown: View | None = None
        self._ground = QColor("black")
        self._holder: Tool | None = None
        self._pressed: QPointF | None = None
        self._panned = False
        self._keyboard_focus = False
        self._dragged_to = QPointF()
        self._drag = Throttle(self, self._pass_drag)
        self._repaint = Throttle(self, self.update)
        self.setMinimumSize(160, 80)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        camera.moved.connect(self._place)
        self.resized.connect(self._place)

    @property
    def _own_tools(self) -> list[Tool]:
        return [tool for tool in self._tools if tool.shows_on(self)]

    @property
    def shift(self) -> QPointF:
        """The narrower of two panes shows the middle of the view."""
        return QPointF(max(0, self.camera.size[0] / self.camera.pixel_ratio - self.width()) // 2, 0)

    def cover(self, picture: tuple[Bytes, View] | None) -> None:
        """Lay another picture over this one; None takes it away."""
        if picture or self._cover:
            self._cover = picture and (picture_of(picture[0]), picture[1])
            self.refresh()

    def show_picture(self, rgba: Bytes, view: View) -> None:
        rgba = _enlarged(rgba) if self.large_points else rgba
        # Qt would convert any other format again at every paint.
        self.image = picture_of(rgba, QImage.Format.Format_ARGB32_Premultiplied)
        self._shown = view
        self._place()
        self._repaint.flush()

    def picture(self) -> QImage:
        """All that it shows, but for the frame of the keyboard's focus."""
        focus, self._keyboard_focus = self._keyboard_focus, False
        image, self._keyboard_focus = self.grab().toImage(), focus
        return image

    def set_ground(self, colour: str) -> None:
        if self._ground != QColor(colour):
            self._ground = QColor(colour)
            self.refresh()

    def say(self, message: str = "", caption: str = "") -> None:
        if (message, caption) != (self.message, self.caption):
            self.message, self.caption = message, caption
            self.setAccessibleDescription(message or caption)
            self.captioned.emit("" if self._blank else caption)
            self.refresh()

    def set_blank(self, blank: bool) -> None:
        if blank != self._blank:
            self._blank = blank
            self.captioned.emit("" if blank else self.caption)
            self.refresh()

    @Slot()
    def refresh(self) -> None:
        self._repaint.request()

    def _pass_drag(self) -> None:
        if self._holder is not None:
            self._holder.drag(self._dragged_to)

    @Slot()
    def _place(self) -> None:
        """Stretch the last picture over where its view now lies, until a new one comes."""
        if self._shown is not None:
            view = self._shown
            place = QRectF(
                self.camera.to_screen(view.xmin, view.ymax),
                self.camera.to_screen(view.xmax, view.ymin),
            )
            ratio = self.camera.pixel_ratio
            exact = QRectF(0, 0, self.camera.size[0] / ratio, self.camera.size[1] / ratio)
            corners = (place.topLeft() - exact.topLeft(), place.bottomRight() - exact.bottomRight())
            offset = max(corner.manhattanLength() for corner in corners)
            if offset < 1:
                self.image_place = exact.translated(-self.shift)
            elif offset < 1e7:  # beyond this Qt draws nothing
                self.image_place = place.translated(-self.shift)
        self.refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._paint_behind(painter)
            if not self.image.isNull():
                painter.drawImage(self.image_place, self.image)
            self._paint_over(painter)

    def _paint_behind(self, painter: QPainter) -> None:
        painter.fillRect(self.rect(), self._ground)
        for tool in self._own_tools:
            painter.save()
            painter.translate(-self.shift)
            tool.paint_behind(painter)
            painter.restore()

    def _paint_over(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        area = QRectF(self.rect())
        veil = QColor(self._ground)
        veil.setAlpha(190)
        if self._cover is not None:
            image, view = self._cover
            corner = self.camera.to_screen(view.xmin, view.ymax) - self.shift
            size = image.size().toSizeF() / self.camera.pixel_ratio
            painter.drawImage(QRectF(corner.toPoint().toPointF(), size), image)
        if self.message:
            painter.fillRect(area, veil)
        for tool in self._own_tools:
            painter.save()
            painter.translate(-self.shift)
            tool.paint(painter)
            painter.restore()
        painter.setPen(QColor("#dfe3ea" if self._ground.lightness() < 128 else "#2a2f38"))
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        if self.message:  # backed, since outlines may run through it
            room = area.adjusted(30, 10, -30, -10)
            words = painter.boundingRect(room, flags, self.message)
            painter.fillRect(words.adjusted(-6, -4, 6, 4), self._ground)
            painter.drawText(room, flags, self.message)
        if self.caption and self._blank:
            flags = Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
            inner = area.adjusted(8, 4, -8, -4)
            top = painter.boundingRect(inner, flags, self.caption).top() - 4
            painter.fillRect(QRectF(0, top, area.width(), area.height()), veil)
            painter.drawText(inner, flags, self.caption)
        if self._keyboard_focus and self.hasFocus():
            painter.setPen(QColor(ACCENT))
            painter.drawRect(area.adjusted(1, 1, -1, -1))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self.resized.emit()
        elif event.type() in (QEvent.Type.FocusIn, QEvent.Type.FocusOut):
            self._keyboard_focus = not self.underMouse()
            self.refresh()
        return self._pinch(event) or super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def _at(self, event: QSinglePointEvent) -> QPointF:
        return event.position() + self.shift

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A trackpad sends empty events as a touch begins and ends, and may send only pixels."""
        turn = event.angleDelta() if not event.angleDelta().isNull() else event.pixelDelta() * 2
        if self._holder is None and abs(turn.y()) > abs(turn.x()):
            self.camera.zoom_by(_WHEEL_STEP ** (turn.y() / 120), self._at(event))

    def _pinch(self, event: QEvent) -> bool:
        if not isinstance(event, QNativeGestureEvent):
            return False
        pinches = event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        if pinches and event.value() and self._holder is None:
            self.camera.zoom_by(max(1 + event.value(), 0.1), self._at(event))
        event.setAccepted(pinches)
        return pinches

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._holder is not None:
            return
        self.pointed.emit(None)
        if event.button() == Qt.MouseButton.LeftButton:
            self._holder = next(
                (tool for tool in reversed(self._own_tools) if tool.press(self._at(event))), None
            )
        if self._holder is None and event.button() != Qt.MouseButton.RightButton:
            self._pressed, self._panned = self._at(event), False

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._at(event)
        shape: Qt.CursorShape | None = Qt.CursorShape.ClosedHandCursor
        if self._holder is not None:
            self._dragged_to = point
            self._drag.request()
        elif self._pressed is None:
            shape = next(
                filter(None, (tool.cursor(point) for tool in reversed(self._own_tools))), None
            )
        elif self._panned or (point - self._pressed).manhattanLength() > 3:
            self.camera.pan(point - self._pressed)
            self._pressed, self._panned = point, True
        self.setCursor(shape or Qt.CursorShape.CrossCursor)
        if self._holder is None:
            self.pointed.emit(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._holder is not None and event.button() == Qt.MouseButton.LeftButton:
            self._drag.flush()
            holder, self._holder = self._holder, None
            holder.release(self._at(event))
        elif self._pressed is not None and not self._panned:
            any(tool.click(self._at(event)) for tool in reversed(self._own_tools))
        self._pressed = None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if any(tool.key(event) for tool in reversed(self._own_tools)):
            return
        if event.key() in ARROWS:
            right, up = ARROWS[event.key()]
            self.camera.pan(QPointF(-right, up) * 40)
        elif event.key() in _ZOOM_KEYS:
            self.camera.zoom_by(_ZOOM_KEYS[event.key()])
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_0):
            self.camera.fit()
        else:
            event.ignore()
