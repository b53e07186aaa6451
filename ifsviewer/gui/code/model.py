"""The document's maps as a Qt table."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
    Slot,
)
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from ifsviewer.gui.code.columns import COLOUR, FORMULA_HINT, MATRIX_FORM, RATIO, WEIGHT, Column
from ifsviewer.gui.document import Document
from ifsviewer.gui.theme import WRONG
from ifsviewer.gui.widgets import tip
from ifsviewer.model import map_text
from ifsviewer.model.errors import IFSError
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.numbers import exact_text, parse_number
from ifsviewer.model.system import System

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()


class Mistake(NamedTuple):
    text: str
    reason: str
    position: int | None

    @property
    def marked(self) -> str:
        """A long text shows where it goes wrong."""
        if self.position is None or len(self.text) < 9:
            return self.text
        return f"{self.text[: self.position]} ▶{self.text[self.position :]}"


class CellModel(QAbstractTableModel):
    """A table of typed cells. Bad text stays in its cell, marked, and changes nothing."""

    mistakes_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.system = document.system
        self.mistakes: dict[tuple[int, int], Mistake] = {}
        """By row and column."""
        self._typing = False
        document.changed.connect(self._follow)

    def shape(self, system: System) -> object:
        """While this stays the same, a change keeps the selection and any open editor."""
        return len(system.maps)

    def value(self, row: int, column: int) -> float | str | None:
        raise NotImplementedError

    def written(self, system: System, row: int, column: int, text: str) -> System:
        raise NotImplementedError

    def place(self, row: int, column: int) -> str:
        raise NotImplementedError

    def is_editable(self, row: int, column: int) -> bool:
        raise NotImplementedError

    def scrub_step(self, row: int, column: int) -> float:
        """How much a number changes for each pixel of a drag."""
        return 0.01

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if index.isValid() and self.is_editable(index.row(), index.column()):
            flags |= Qt.ItemFlag.ItemIsEditable
        return flags

    def decoration(self, row: int, column: int, role: int) -> Any:
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        cell = index.row(), index.column()
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if cell in self.mistakes:
            text, reason, _ = self.mistakes[cell]
            marked: dict[int, Any] = {
                Role.DisplayRole: self.mistakes[cell].marked,
                Role.EditRole: text,
                Role.ToolTipRole: tip(reason),
            }
            marked |= {Role.BackgroundRole: QColor(WRONG), Role.ForegroundRole: QColor("white")}
            return marked.get(role)
        if role not in (Role.DisplayRole, Role.EditRole):
            return self.decoration(*cell, role)
        value = self.value(*cell)
        if not isinstance(value, float | int):
            return value
        return exact_text(value) if role == Role.EditRole else f"{value + 0.0:.7g}"

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or not self.flags(index) & Qt.ItemFlag.ItemIsEditable:
            return False
        cell, text = (index.row(), index.column()), str(value)
        self.mistakes.pop(cell, None)
        if text != self.data(index, Role.EditRole):
            try:
                system = self.written(self.system, *cell, text)
            except IFSError as error:
                reason = self.explain(cell, error)
                self.mistakes[cell] = Mistake(text, reason, getattr(error, "position", None))
            else:
                self._typing = True
                self.document.edit(system, f"edit {self.place(*cell)}")
                self._typing = False
        self.dataChanged.emit(index, index)
        self.mistakes_changed.emit()
        return True

    def explain(self, cell: tuple[int, int], error: IFSError) -> str:
        place, reason = self.place(*cell), str(error)
        return reason if reason.startswith(place.partition(",")[0]) else f"{place}: {reason}"

    def forget_mistakes(self) -> None:
        self.mistakes.clear()
        self._refresh()

    @Slot()
    def _follow(self) -> None:
        if not self._typing:
            self.mistakes.clear()
        if self.shape(self.document.system) == self.shape(self.system):
            self.system = self.document.system
        else:
            self.beginResetModel()
            self.system = self.document.system
            self.endResetModel()
        self._refresh()

    def _refresh(self) -> None:
        if self.rowCount():
            self.dataChanged.emit(
                self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1)
            )
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
        self.mistakes_changed.emit()


class CodeModel(CellModel):
    columns: tuple[Column, ...] = MATRIX_FORM

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.system.maps)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == Role.DisplayRole else None
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if 1 <= section <= 6 and not self.system.affine_maps:
            column = replace(column, title="Map" if section == 3 else "", hint=FORMULA_HINT)
        texts: dict[int, str] = {Role.DisplayRole: column.title, Role.ToolTipRole: tip(column.hint)}
        return texts.get(role)

    def is_editable(self, row: int, column: int) -> bool:
        if self.columns[column] is WEIGHT:
            return not self.system.is_recurrent
        return self.columns[column].write is not None and self.value(row, column) is not None

    def value(self, row: int, column: int) -> float | str | None:
        if self.holds_formula(row, column):
            return map_text.text_of(self.system.maps[row])
        return self.columns[column].read(self.system, row)

    def set_form(self, columns: tuple[Column, ...]) -> None:
        self.columns = columns
        self.forget_mistakes()

    def scrub_step(self, row: int, column: int) -> float:
        step = self.columns[column].step
        if step is not None and self.columns[column] is not WEIGHT:
            return step
        shifts = [abs(value) for item in self.system.affine_maps for value in (item.e, item.f)]
        reach = max(shifts) if step is None else self.system.weights.sum()
        return 0.002 * 10.0 ** round(math.log10(reach or 1))

    def holds_formula(self, row: int, column: int) -> bool:
        """A formula spans the six cells of an affine map's numbers."""
        return column == 1 and not isinstance(self.system.maps[row], AffineMap)

    def written(self, system: System, row: int, column: int, text: str) -> System:
        if self.holds_formula(row, column):
            return map_text.with_text(system, row, text)
        write = self.columns[column].write
        assert write is not None
        return write(system, row, parse_number(text))

    def place(self, row: int, column: int) -> str:
        title = "formula" if self.holds_formula(row, column) else self.columns[column].title
        return f"map {row + 1}, {title}"

    def decoration(self, row: int, column: int, role: int) -> Any:
        kind, item = self.columns[column], self.system.maps[row]
        if role == Role.UserRole and kind is COLOUR:
            return self.system.colours[row]
        if role == Role.ToolTipRole and kind is WEIGHT:
            return tip(f"This map is applied {self.system.probabilities[row]:.4%} of the time.")
        if role == Role.ToolTipRole:
            return tip(FORMULA_HINT if self.holds_formula(row, column) else kind.hint)
        if role != Role.ForegroundRole:
            return None
        if kind is RATIO and getattr(item, "ratio", 0) >= 1 - 1e-9:
            return QColor("#d9822b")
        if not self.is_editable(row, column) or (kind is WEIGHT and item.weight is None):
            return QApplication.palette().color(QPalette.ColorRole.PlaceholderText)
        return None
