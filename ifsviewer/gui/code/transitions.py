"""The transition matrix, shaded by value, with the stationary vector beside it."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from ifsviewer.gui.code.cells import ROOT, TEXT_ROLES, CellModel, Index, Look, Role
from ifsviewer.gui.widgets.basics import tip
from ifsviewer.gui.widgets.theme import ACCENT, quiet_ink
from ifsviewer.model.editing import edits
from ifsviewer.model.numbers import parse_number
from ifsviewer.model.system import System

_MATRIX_HINT = (
    "Each row weighs which map comes next. 0 forbids the step. Rows need not add up to 1."
)
_SHARE_HINT = "The stationary vector: how often each map is applied in the long run."


class TransitionModel(CellModel):
    def shape(self, system: System) -> object:
        return len(system.transitions or ())

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.system.transitions or ())

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.rowCount() + 1

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role not in TEXT_ROLES:
            return None
        share = section == self.rowCount()
        if role == Role.ToolTipRole:
            return tip(_SHARE_HINT if share else _MATRIX_HINT)
        if orientation == Qt.Orientation.Vertical:
            return f"after {section + 1}"
        return "Share" if share else f"→ {section + 1}"

    def is_editable(self, row: int, column: int) -> bool:
        return column < self.rowCount()

    def value(self, row: int, column: int) -> float | str:
        rows = self.system.transitions or ()
        return rows[row][column] if column < len(rows) else f"{self.system.probabilities[row]:.3f}"

    def written(self, system: System, row: int, column: int, text: str) -> System:
        return edits.with_transition(system, row, column, parse_number(text))

    def place(self, row: int, column: int) -> str:
        return f"transitions, row {row + 1}, column {column + 1}"

    def hint(self, row: int, column: int) -> str:
        if not self.is_editable(row, column):
            return _SHARE_HINT
        return (
            f"Map {column + 1} follows map {row + 1} "
            f"{self.system.chain.forward[row, column]:.1%} of the time."
        )

    def decorated(self, text: str, row: int, column: int) -> Look:
        if not self.is_editable(row, column):
            return Look(text, quiet_ink())
        shade = QColor(ACCENT)
        shade.setAlphaF(0.6 * float(self.system.chain.forward[row, column]) ** 0.6)
        return Look(text, ground=shade)
