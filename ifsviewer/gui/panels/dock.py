"""The side dock. Each panel is built when first shown, which keeps the start quick."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedWidget, QWidget


class SidePanels(QStackedWidget):
    switched = Signal()

    def __init__(self, makers: dict[str, Callable[[], QWidget]]) -> None:
        super().__init__()
        self._makers = makers
        self._pages = {name: QScrollArea(widgetResizable=True) for name in makers}
        self.setMinimumWidth(310)
        for page in self._pages.values():
            page.setFrameShape(QFrame.Shape.NoFrame)
            page.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            page.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.addWidget(page)
        self.currentChanged.connect(self._fill)

    @property
    def names(self) -> list[str]:
        return list(self._makers)

    @property
    def showing(self) -> str | None:
        return self.names[self.currentIndex()] if self.isVisible() else None

    def panel(self, name: str) -> QWidget:
        page = self._pages[name]
        if (panel := page.widget()) is None:
            panel = self._makers[name]()
            page.setWidget(panel)
        return panel

    def reveal(self, widget: QWidget) -> None:
        """Scroll to a part of a panel, once the layout has made room for it."""
        for page in self._pages.values():
            if page.isAncestorOf(widget):
                QTimer.singleShot(30, page, partial(page.ensureWidgetVisible, widget, 0, 20))

    def showEvent(self, event: QShowEvent) -> None:
        self._fill()

    def hideEvent(self, event: QHideEvent) -> None:
        self.switched.emit()

    @Slot()
    def _fill(self) -> None:
        if self.showing is not None:
            self.panel(self.showing)
        self.switched.emit()
