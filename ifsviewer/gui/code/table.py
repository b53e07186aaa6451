"""The view and the cell editor that the code's tables share."""

import contextlib
from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QFontMetrics, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from ifsviewer.gui.code.cells import WRONG_GROUND, CellModel, Index, Role
from ifsviewer.gui.widgets.boxes import TextBox
from ifsviewer.gui.widgets.theme import ACCENT

# Looking these up takes longer than using them.
_SELECTED, _CENTRED = QStyle.StateFlag.State_Selected, Qt.AlignmentFlag.AlignCenter.value
_GRID = 1
"""The pixel of a column that is not its cell's."""


class _Delegate(QStyledItemDelegate):
    """Edits the cell's exact text. Qt's own number editor rounds, and follows the locale."""

    def __init__(self, cells: CellModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._cells = cells
        self.narrowest = 0

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = TextBox(parent)
        editor.setAlignment(Qt.AlignmentFlag.AlignCenter)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        if not editor.isModified():
            editor.setText(index.data(Role.EditRole))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        model.setData(index, editor.text())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """Qt's own painting would call Python for every role, and wait for the GIL each time."""
        look, place = self._cells.look(index.row(), index.column()), option.rect
        selected = _SELECTED in option.state
        ink, ground = look.ink or option.palette.text().color(), look.ground
        if selected and look.ground != WRONG_GROUND:
            ink, ground = QColor("white"), QColor(ACCENT)
        if ground is not None:
            painter.fillRect(place, ground)
        if look.swatch:
            painter.fillRect(
                place.center().x() - 13, place.center().y() - 5, 28, 12, QColor(look.swatch)
            )
        if not look.text:
            return
        painter.setPen(ink)
        # Stretched columns differ by a pixel, which must not give equal numbers unequal digits.
        usual = self.narrowest - _GRID
        room = usual if place.width() == usual + 1 else place.width()
        painter.drawText(place, _CENTRED, _fitted(look.text, option.fontMetrics, room - 4))


def _fitted(text: str, metrics: QFontMetrics, width: int) -> str:
    """A number loses digits before it is cut short."""
    if metrics.horizontalAdvance(text) <= width:
        return text
    with contextlib.suppress(ValueError):
        value = float(text)
        forms = [f"{value:.{digits}g}" for digits in (6, 5, 4, 3, 2)]
        if abs(value) < 0.1:
            forms += [f"{value:.1g}", f"{value:.0e}".replace("e-0", "e-")]
        for form in forms:
            if metrics.horizontalAdvance(form) <= width:
                return form
    return metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)


class CellTable(QTableView):
    ran_out = Signal(bool)
    """Tab has left the last cell; or, with False, the cursor has moved on."""
    row_wanted = Signal()
    """Typing went on after that."""
    dismissed = Signal()

    def __init__(self, model: CellModel, name: str) -> None:
        super().__init__()
        self.cells = model
        self._past_end = False
        self._delegate = _Delegate(model, self)
        self.setModel(model)
        self.setAccessibleName(name)
        self.setItemDelegate(self._delegate)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        # Tab moves on to the next cell only while typing, so that the keyboard can leave.
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(16)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        header, stretch = self.horizontalHeader(), QHeaderView.ResizeMode.Stretch
        stretched = (k for k in range(header.count()) if header.sectionResizeMode(k) == stretch)
        self._delegate.narrowest = min(filter(None, map(header.sectionSize, stretched)), default=0)
        super().paintEvent(event)

    def edit(self, index: Index, *arguments: Any) -> bool:  # type: ignore[override]
        """A cell with a mistake opens with the cursor on it."""
        trigger, event = arguments or (QTableView.EditTrigger.AllEditTriggers, None)
        opened = super().edit(index, trigger, event)
        editor, mistake = (
            self.indexWidget(index),
            self.cells.mistakes.get((index.row(), index.column())),
        )
        placed = isinstance(editor, QLineEdit) and not editor.isModified()
        if opened and placed and mistake and mistake.marked != mistake.text:
            assert isinstance(editor, QLineEdit)
            editor.setCursorPosition(mistake.position or 0)
        return opened

    def commit(self) -> None:
        """Take in a half-typed cell."""
        editor = self.indexWidget(self.currentIndex())
        if editor is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def copy(self) -> None:
        chosen = self.selectedIndexes()
        rows, columns = sorted({i.row() for i in chosen}), sorted({i.column() for i in chosen})
        if rows and columns[0] == 0:  # whole rows: only what can be pasted back
            columns = [c for c in columns if self.cells.is_editable(rows[0], c)] or columns
        lines = (
            "\t".join(self.cells.index(r, c).data(Role.EditRole) or "" for c in columns)
            for r in rows
        )
        QApplication.clipboard().setText("\n".join(lines))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints = QAbstractItemDelegate.EndEditHint
        if hint not in (hints.EditNextItem, hints.EditPreviousItem):
            super().closeEditor(editor, hint)
            return
        super().closeEditor(editor, hints.NoHint)
        step, columns = 1 if hint == hints.EditNextItem else -1, self.cells.columnCount()
        place = self.currentIndex().row() * columns + self.currentIndex().column() + step
        while 0 <= place < self.cells.rowCount() * columns:
            index = self.cells.index(*divmod(place, columns))
            if self.cells.flags(index) & Qt.ItemFlag.ItemIsEditable:
                self.setCurrentIndex(index)
                self.edit(index)
                return
            place += step
        self._set_past_end(step > 0)

    def _set_past_end(self, past: bool) -> None:
        if past != self._past_end:
            self._past_end = past
            self.ran_out.emit(past)

    def currentChanged(self, current: Index, previous: Index) -> None:
        self._set_past_end(False)
        super().currentChanged(current, previous)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        by_keyboard = event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        )
        if by_keyboard and not self.selectedIndexes():
            self.enter(max(self.currentIndex().row(), 0))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._set_past_end(False)
        super().focusOutEvent(event)

    def enter(self, row: int) -> None:
        """Put the cursor on the row's first cell that can be typed in."""
        self.setCurrentIndex(self.cells.index(row, int(not self.cells.is_editable(row, 0))))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        idle = self.state() != QTableView.State.EditingState
        if self._past_end and event.text().strip() and event.text().isprintable():
            self.row_wanted.emit()
            if self._past_end:  # no row came, and the last cell must not be typed over
                return
        elif event.key() != Qt.Key.Key_Shift:
            self._set_past_end(False)
        editable = self.cells.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable
        if idle and event.key() == Qt.Key.Key_Escape and self.cells.mistakes:
            self.cells.forget_mistakes()
        elif idle and event.key() == Qt.Key.Key_Escape:
            self.dismissed.emit()
        elif idle and editable and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
