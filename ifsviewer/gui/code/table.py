"""The view and the cell editor that the code's tables share."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter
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

from ifsviewer.gui.code.model import WRONG_GROUND, CellModel, Index, Role
from ifsviewer.gui.theme import ACCENT


class _Delegate(QStyledItemDelegate):
    """Edits the cell's exact text. Qt's own number editor rounds, and follows the locale."""

    def __init__(self, cells: CellModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._cells = cells

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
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
        selected = option.state & QStyle.StateFlag.State_Selected
        ink, ground = look.ink or option.palette.text().color(), look.ground
        if selected and look.ground != WRONG_GROUND:
            ink, ground = QColor("white"), QColor(ACCENT)
        if ground is not None:
            painter.fillRect(place, ground)
        if look.swatch:
            painter.fillRect(
                place.center().x() - 13, place.center().y() - 5, 28, 12, QColor(look.swatch)
            )
        painter.setPen(ink)
        text = option.fontMetrics.elidedText(
            look.text, Qt.TextElideMode.ElideRight, place.width() - 4
        )
        painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)


class CellTable(QTableView):
    def __init__(self, model: CellModel, name: str) -> None:
        super().__init__()
        self.cells = model
        self.setModel(model)
        self.setAccessibleName(name)
        self.setItemDelegate(_Delegate(model, self))
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        # Tab moves on to the next cell only while typing, so that the keyboard can leave.
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(44)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(16)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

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
        cells = {(index.row(), index.column()): index for index in self.selectedIndexes()}
        rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
        if len(columns) == self.cells.columnCount():
            typed = [
                c
                for c in columns
                if self.cells.flags(cells[rows[0], c]) & Qt.ItemFlag.ItemIsEditable
            ]
            columns = typed or columns
        lines = ("\t".join(cells[r, c].data(Role.EditRole) or "" for c in columns) for r in rows)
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

    def keyPressEvent(self, event: QKeyEvent) -> None:
        idle = self.state() != QTableView.State.EditingState
        editable = self.cells.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable
        if idle and event.key() == Qt.Key.Key_Escape and self.cells.mistakes:
            self.cells.forget_mistakes()
        elif idle and editable and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
