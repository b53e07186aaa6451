"""Small building blocks that every panel uses."""

import html
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Slot
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ifsviewer.gui.widgets.icons import icon
from ifsviewer.gui.widgets.theme import ACCENT

STRETCH = None
Part = QWidget | QLayout | None


def tip(text: str) -> str:
    """A tooltip that shows `text` as it is, wrapped. Qt would read it as HTML."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", "…")) else ".")


def label(text: str = "", tone: str = "", *, wrap: bool = False, hint: str = "") -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("tone", tone)
    widget.setToolTip(tip(hint))
    if wrap:
        widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        widget.setMinimumWidth(40)
    return widget


def heading(text: str) -> QLabel:
    widget = label(text, "strong")
    widget.setContentsMargins(0, 4, 0, 0)
    return widget


def set_tone(widget: QWidget, tone: object, name: str = "tone") -> None:
    if widget.property(name) != tone:
        widget.setProperty(name, tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class OneLine(QLabel):
    """A label that is cut short with dots, and so never changes the layout."""

    def __init__(self, tone: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("tone", tone)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        """A sign that comes from another font would make the line taller."""
        return QSize(0, self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def show_text(self, text: str, hint: str | None = None) -> None:
        self.setText(" ".join(text.splitlines()))
        self.setToolTip(tip(text if hint is None else hint))

    def shortened(self) -> str:
        return self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), self.shortened())


class Caption(OneLine):
    """Takes a second line where `longest` would not fit in one, whatever it says at present."""

    def __init__(self, longest: str) -> None:
        super().__init__()
        self._longest = longest

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.FontChange):
            metrics = self.fontMetrics()
            lines = 1 if metrics.horizontalAdvance(self._longest) <= self.width() else 2
            self.setFixedHeight(lines * metrics.lineSpacing() + 2)
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, wrap = self.fontMetrics(), Qt.TextFlag.TextWordWrap
        words, text = self.text().split(), self.text()
        while words and metrics.boundingRect(self.rect(), wrap, text).height() > self.height():
            words.pop()
            text = " ".join(words) + "…"
        with QPainter(self) as painter:
            painter.drawText(self.rect(), wrap, text)


class ThinProgress(QWidget):
    """Qt's own bar repaints the window at once on every change, which holds up a drag."""

    def __init__(self) -> None:
        super().__init__()
        self.fraction = 0.0
        self.setFixedHeight(3)

    @Slot(float)
    def show_fraction(self, fraction: float) -> None:
        self._show(max(0.02, fraction))

    @Slot(bool)
    def show_busy(self, busy: bool) -> None:
        self._show(0.02 * busy)

    def _show(self, fraction: float) -> None:
        if fraction != self.fraction:
            self.fraction = fraction
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, 0, round(self.fraction * self.width()), 3, QColor(ACCENT))


def tool_button(action: QAction, *, text: bool = False) -> QToolButton:
    widget = QToolButton()
    widget.setDefaultAction(action)
    widget.setIconSize(QSize(16, 16))
    if text:
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


def give_menu(widget: QToolButton) -> QMenu:
    """The pointer leaves while the menu has it, and Qt would keep the button lit."""
    widget.setMenu(menu := QMenu(widget))
    menu.aboutToHide.connect(partial(widget.setAttribute, Qt.WidgetAttribute.WA_UnderMouse, False))
    return menu


class PlayButton(QToolButton):
    def __init__(self, toggled: Callable[[bool], object]) -> None:
        super().__init__()
        self.setCheckable(True)
        self.toggled.connect(self._show_state)
        self.toggled.connect(toggled)
        self._show_state(False)

    @Slot(bool)
    def _show_state(self, playing: bool) -> None:
        name = "Pause" if playing else "Play"
        self.setIcon(icon(name.lower()))
        self.setAccessibleName(name)
        self.setToolTip(name)


def button(text: str, run: Callable[[], object], hint: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setAutoDefault(False)
    widget.setToolTip(tip(hint))
    widget.clicked[()].connect(run)  # type: ignore[index]
    return widget


def choice(options: Iterable[tuple[str, Any]], name: str, hint: str = "") -> QComboBox:
    widget = QComboBox()
    for text, value in options:
        widget.addItem(text, value)
    widget.setAccessibleName(name)
    widget.setToolTip(tip(hint))
    widget.setMaxVisibleItems(20)
    return widget


def tab_stops(parent: QWidget) -> list[QWidget]:
    """The children that Tab visits, in the order in which they were laid out."""
    children = parent.findChildren(QWidget)
    return [
        w
        for w in children
        if w.focusPolicy() & Qt.FocusPolicy.TabFocus and w.window() is parent.window()
    ]


def reveal(widget: QWidget) -> None:
    """Scroll to a widget, once the layout has made room for it."""
    area = widget.parentWidget()
    while area is not None and not isinstance(area, QScrollArea):
        area = area.parentWidget()
    if area is not None:
        QTimer.singleShot(30, area, partial(area.ensureWidgetVisible, widget, 0, 20))


def row(*parts: Part, margin: int = 0, spacing: int = 6, on: QWidget | None = None) -> QBoxLayout:
    return _fill(QHBoxLayout(), parts, margin, spacing, on)


def column(
    *parts: Part, margin: int = 0, spacing: int = 6, on: QWidget | None = None
) -> QBoxLayout:
    return _fill(QVBoxLayout(), parts, margin, spacing, on)


def _fill(
    layout: QBoxLayout, parts: Iterable[Part], margin: int, spacing: int, on: QWidget | None
) -> QBoxLayout:
    if on is not None:
        on.setLayout(layout)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout
