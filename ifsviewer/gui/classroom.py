"""The window on a projector or a small screen: large text, full screen, and what gives way."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal, Slot
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow

from ifsviewer.gui.docks import PANEL_WIDTH, Docks
from ifsviewer.gui.stage.stage import Stage

_LARGE = 1.3
_GALLERY = 240
_SLACK = 80
"""A panel may turn out wider than the last one."""
_PANE_LINES = 20
"""The width that a pane needs for its figures, in heights of a line of text."""


class Classroom(QObject):
    switched = Signal()

    def __init__(self, window: QMainWindow, stage: Stage, docks: Docks) -> None:
        super().__init__(window)
        self._window, self._stage, self._docks = window, stage, docks
        self.large = False
        self._panel_width = PANEL_WIDTH
        self._put_away: list[QDockWidget] = []
        self._gave_way = False
        self._cramped = self._narrow = False
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._make_room)
        docks.panels.switched.connect(self._make_room)
        docks.panels.opening.connect(self._make_room_for_panel)
        window.installEventFilter(self)

    @Slot(bool)
    def set_large(self, large: bool) -> None:
        if large != self.large:
            self.large, tools = large, self._docks.tools
            if large:
                self._panel_width = tools.width() if tools.isVisible() else PANEL_WIDTH
            else:  # once the panel has shrunk with its text
                QTimer.singleShot(50, self, self._narrow_panel)
            size = QApplication.font().pointSizeF() * _LARGE
            self._window.setStyleSheet(f"QWidget {{ font-size: {size:.1f}pt; }}" if large else "")
            self._stage.set_large_points(large)
            self._make_room()
            self.switched.emit()

    @Slot(bool)
    def set_full_screen(self, full: bool) -> None:
        """The pictures get the whole screen; the gallery and the table return afterwards."""
        if full == self._window.isFullScreen():
            return
        if full:
            self._put_away = [d for d in (self._docks.gallery, self._docks.code) if d.isVisible()]
            for dock in self._put_away:
                dock.hide()
        state = self._window.windowState()
        self._window.setWindowState(state ^ type(state).WindowFullScreen)

    def restore(self) -> None:
        """Bring back what was hidden for room, so that it is not saved as the user's choice."""
        self.set_full_screen(False)
        if self._gave_way:
            self._docks.gallery.show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._soon.start()
        elif event.type() == QEvent.Type.WindowStateChange:
            while self._put_away and not self._window.isFullScreen():
                self._put_away.pop().show()
            self.switched.emit()
        return False

    @Slot()
    def _narrow_panel(self) -> None:
        tools = self._docks.tools
        self._window.resizeDocks([tools], [self._panel_width], Qt.Orientation.Horizontal)

    @Slot()
    def _make_room(self) -> None:
        self._arrange(with_panel=self._docks.panels.isVisible())

    @Slot()
    def _make_room_for_panel(self) -> None:
        self._arrange(with_panel=True)

    def _arrange(self, *, with_panel: bool) -> None:
        """The gallery gives way once, so the user can still call it back."""
        window, docks = self._window, self._docks
        panes = 2 * _PANE_LINES * window.fontMetrics().height()
        needed = max(panes, docks.code.minimumSizeHint().width()) + _GALLERY
        panel = docks.panels.minimumWidth() if with_panel else 0
        cramped = (with_panel or self.large) and window.width() < needed + panel
        # The table runs on under the panel when it has no room beside it.
        areas, beside = Qt.DockWidgetArea, window.width() - panel
        under = beside < docks.code.minimumSizeHint().width() + _SLACK
        window.setCorner(
            Qt.Corner.BottomRightCorner,
            areas.BottomDockWidgetArea if under else areas.RightDockWidgetArea,
        )
        widened, self._narrow = self._narrow and window.width() >= needed, window.width() < needed
        if cramped != self._cramped:
            self._cramped = cramped
            if cramped and docks.gallery.isVisible():
                self._gave_way = True
                docks.gallery.hide()
            elif not cramped and self._gave_way and window.isVisible():
                self._gave_way, widened = False, True
                docks.gallery.show()
        if widened and docks.gallery.isVisible():  # the narrow window may have squeezed it
            width = max(docks.gallery.width(), _GALLERY)
            window.resizeDocks([docks.gallery], [width], Qt.Orientation.Horizontal)
