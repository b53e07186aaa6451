"""Changing a number by dragging across its cell."""

import math
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QMouseEvent

from ifsviewer.gui.code.table import CellTable
from ifsviewer.model.errors import IFSError
from ifsviewer.model.numbers import exact_text

_THRESHOLD = 6


class Scrubber(QObject):
    """A sideways drag scrubs, and Shift makes it finer. A drag up or down still selects."""

    def __init__(self, table: CellTable) -> None:
        super().__init__(table)
        self._table, self._cells, self._document = table, table.cells, table.cells.document
        self._pressed: QPoint | None = None
        self._cell, self._start, self._step = (0, 0), 0.0, 0.0
        self._system = self._document.system
        self._active = False
        table.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        if event.type() == QEvent.Type.MouseButtonPress:
            self._press(event)
        elif event.type() == QEvent.Type.MouseMove and self._pressed is not None:
            return self._move(event, event.position().toPoint() - self._pressed)
        elif event.type() == QEvent.Type.MouseButtonRelease:
            self._pressed = None
            if self._active:
                self._active = False
                self._table.viewport().unsetCursor()
                self._document.end_gesture("change a number")
        return False

    def _press(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        index = self._table.indexAt(point)
        cell = index.row(), index.column()
        if (
            event.button() == Qt.MouseButton.LeftButton
            and index.isValid()
            and self._cells.is_editable(*cell)
        ):
            value = self._cells.value(*cell)
            if isinstance(value, float | int):
                self._pressed, self._cell, self._start = point, cell, value
                self._system = self._document.system

    def _move(self, event: QMouseEvent, shift: QPoint) -> bool:
        if not self._active and self._document.system is not self._system:
            return False  # the cell that was pressed may be gone
        if not self._active:
            if abs(shift.y()) > max(_THRESHOLD, abs(shift.x())):
                self._pressed = None
                return False
            if abs(shift.x()) < _THRESHOLD:
                return True
            fine = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._step = self._cells.scrub_step(*self._cell) / (10 if fine else 1)
            self._active = True
            self._table.viewport().setCursor(Qt.CursorShape.SizeHorCursor)
            self._document.begin_gesture()
        value = round(self._start + shift.x() * self._step, -math.floor(math.log10(self._step)))
        if self._document.in_gesture:
            self._write(value)
        return True

    def _write(self, value: float) -> None:
        """Past the end of its range, as below zero for a weight, a number stops at zero."""
        write = partial(self._cells.written, self._system, *self._cell)
        for text in (exact_text(value), "0"):
            try:
                self._document.edit(write(text), "")
            except IFSError:
                continue
            return
