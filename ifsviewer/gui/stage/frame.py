"""A pane, with a line under it for what would otherwise cover its picture."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ifsviewer.gui.stage.panes.pane import Pane
from ifsviewer.gui.widgets.basics import OneLine, column


class Note(OneLine):
    """The picture's caption, or the key of a picture laid over it."""

    def __init__(self) -> None:
        super().__init__()
        self.key: Sequence[tuple[str, str]] = ()

    def show_key(self, key: Sequence[tuple[str, str]]) -> None:
        if key != self.key:
            self.key = key
            self.update()

    def shortened(self) -> str:
        """By whole sentences where it can be. The tooltip has them all."""
        sentences = self.text().split(". ")
        for count in range(len(sentences), 0, -1):
            text = ". ".join(sentences[:count]) + ". …" * (count < len(sentences))
            if self.fontMetrics().horizontalAdvance(text) <= self.width():
                return text
        return super().shortened()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.key:
            super().paintEvent(event)
            return
        left, middle = 0, Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            for text, colour in self.key:
                painter.fillRect(QRectF(left, self.height() / 2 - 5, 10, 10), QColor(colour))
                painter.drawText(QRectF(left + 14, 0, self.width(), self.height()), middle, text)
                left += self.fontMetrics().horizontalAdvance(text) + 24


class Frame(QWidget):
    def __init__(self, pane: Pane) -> None:
        super().__init__()
        self.pane, self.note = pane, Note()
        column(pane, self.note, spacing=0, on=self)
        pane.canvas.captioned.connect(self.note.show_text)
