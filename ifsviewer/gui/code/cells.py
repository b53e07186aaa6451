"""What the code's tables share: typed cells that keep and explain their mistakes."""

from itertools import product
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

from ifsviewer.gui.document import Document
from ifsviewer.gui.widgets.basics import tip
from ifsviewer.gui.widgets.theme import WRONG
from ifsviewer.model.errors import IFSError
from ifsviewer.model.numbers import exact_text
from ifsviewer.model.system import System

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
TEXT_ROLES = Role.DisplayRole, Role.ToolTipRole
"""Qt asks a heading for a dozen others at every paint."""
WRONG_GROUND = QColor(WRONG)
_FIXED = Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemNeverHasChildren
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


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
        self._announced: list[str] = []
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
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return _EDITABLE if self.is_editable(index.row(), index.column()) else _FIXED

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
        rows = [] if marked else self.rows_changed(before, after)
        cells = list(product(rows if len(rows) == 1 else (), range(self.columnCount())))
        old = [(self.value(*cell), self.look(*cell)) for cell in cells]
        self.system = after
        # Cell by cell, since Qt repaints the whole table for any larger range.
        for cell, was in zip(cells, old, strict=True):
            if was != (self.value(*cell), self.look(*cell)):
                self.dataChanged.emit(index := self.index(*cell), index)
        if not cells:
            self._refresh()

    def rows_changed(self, before: System, after: System) -> list[int]:
        """Empty if that is not known."""
        return []

    def _refresh(self) -> None:
        if self.rowCount():
            self.dataChanged.emit(
                self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1)
            )
        self._announce_titles()
        self.mistakes_changed.emit()

    def _announce_titles(self) -> None:
        """Only new ones, since Qt then lays the columns out and paints the table once more."""
        across = Qt.Orientation.Horizontal
        titles = [self.headerData(column, across) for column in range(self.columnCount())]
        if titles != self._announced and self.rowCount():
            self._announced = titles
            self.headerDataChanged.emit(across, 0, len(titles) - 1)
