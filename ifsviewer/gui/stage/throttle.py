"""Doing something at most once a screen refresh, since a mouse reports far more often."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer, Slot


class Throttle(QTimer):
    def __init__(self, parent: QObject, action: Callable[[], object]) -> None:
        super().__init__(parent, singleShot=True, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._action, self._wanted = action, False
        self.timeout.connect(self.flush)

    def request(self) -> None:
        self._wanted = True
        if not self.isActive():
            self.flush()

    @Slot()
    def flush(self) -> None:
        if self._wanted:
            self._wanted = False
            self.start()
            self._action()
