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
from PySide6.QtGui import QColor

from ifsviewer.gui.code.columns import COLOUR, FORMULA_HINT, MATRIX_FORM, RATIO, WEIGHT, Column
from ifsviewer.gui.document import Document
from ifsviewer.gui.theme import WRONG, quiet_ink
from ifsviewer.gui.widgets import tip
from ifsviewer.model import map_text
from ifsviewer.model.errors import IFSError
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.numbers import exact_text, parse_number
from ifsviewer.model.system import System

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
WRONG_GROUND = QColor(WRONG)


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


class Look(NamedTuple):
    text: str
    ink: QColor | None = None
    ground: QColor | None = None
    swatch: str | None = None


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

    def hint(self, row: int, column: int) -> str:
        raise NotImplementedError

    def decorated(self, text: str, row: int, column: int) -> Look:
        raise NotImplementedError

    def look(self, row: int, column: int) -> Look:
        if mistake := self.mistakes.get((row, column)):
            return Look(mistake.marked, QColor("white"), WRONG_GROUND)
        value = self.value(row, column)
        text = f"{value + 0.0:.7g}" if isinstance(value, float | int) else value or ""
        return self.decorated(text, row, column)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or role not in (Role.DisplayRole, Role.EditRole, Role.ToolTipRole):
            return None
        cell = index.row(), index.column()
        mistake = self.mistakes.get(cell)
        if role == Role.ToolTipRole:
            return tip(mistake.reason if mistake else self.hint(*cell))
        if role == Role.DisplayRole:
            return self.look(*cell).text
        value = mistake.text if mistake else self.value(*cell)
        return exact_text(value) if isinstance(value, float | int) else value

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
        before, after, marked = self.system, self.document.system, bool(self.mistakes)
        if not self._typing:
            self.mistakes.clear()
        if self.shape(after) != self.shape(before):
            self.beginResetModel()
            self.system = after
            self.endResetModel()
        self.system = after
        rows = [] if marked else self.rows_changed(before, after)
        if len(rows) == 1:
            # Cell by cell, since Qt repaints the whole table for any larger range.
            for index in (self.index(rows[0], column) for column in range(self.columnCount())):
                self.dataChanged.emit(index, index)
        else:
            self._refresh()

    def rows_changed(self, before: System, after: System) -> list[int]:
        """Empty if that is not known."""
        return []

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

    def rows_changed(self, before: System, after: System) -> list[int]:
        if list(map(type, before.maps)) != list(map(type, after.maps)):
            return []
        changed = zip(before.maps, after.maps, before.weights != after.weights, strict=True)
        return [row for row, (old, new, reweighed) in enumerate(changed) if reweighed or old != new]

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

    def hint(self, row: int, column: int) -> str:
        if self.columns[column] is WEIGHT:
            return f"This map is applied {self.system.probabilities[row]:.4%} of the time."
        return FORMULA_HINT if self.holds_formula(row, column) else self.columns[column].hint

    def decorated(self, text: str, row: int, column: int) -> Look:
        kind, item = self.columns[column], self.system.maps[row]
        if kind is COLOUR:
            return Look(text, swatch=self.system.colours[row])
        if kind is RATIO and getattr(item, "ratio", 0) >= 1 - 1e-9:
            return Look(text, QColor("#d9822b"))
        implied = kind.write is None or (kind is WEIGHT and item.weight is None)
        return Look(text, quiet_ink() if implied else None)
