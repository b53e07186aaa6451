"""The document's maps as a Qt table."""

import math
from typing import Any

from PySide6.QtCore import (
    Qt,
)
from PySide6.QtGui import QColor

from ifsviewer.gui.code.cells import ROOT, TEXT_ROLES, CellModel, Index, Look, Role
from ifsviewer.gui.code.columns import (
    COLOUR,
    FORMULA_HINT,
    MATRIX_FORM,
    RATIO,
    VARIATIONS,
    WEIGHT,
    Column,
)
from ifsviewer.gui.widgets.basics import tip
from ifsviewer.gui.widgets.theme import quiet_ink
from ifsviewer.model.editing import edits, map_text
from ifsviewer.model.editing.parts import affine_part
from ifsviewer.model.numbers import parse_number
from ifsviewer.model.system import System


class CodeModel(CellModel):
    columns: tuple[Column, ...] = MATRIX_FORM
    _narrow = False

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.system.maps)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role not in TEXT_ROLES:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == Role.DisplayRole else None
        if section >= len(self.columns):
            return None
        kind = self.columns[section]
        title, hint = kind.short if self._narrow and kind.short else kind.title, kind.hint
        if 1 <= section <= 6 and not any(map(affine_part, self.system.maps)):
            title, hint = "Map" if section == 3 else "", FORMULA_HINT
        return title if role == Role.DisplayRole else tip(hint)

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
        return [
            row
            for row, (old, new, reweighed) in enumerate(changed)
            if reweighed or old != new or before.resolved[row] != after.resolved[row]
        ]

    def set_form(self, columns: tuple[Column, ...]) -> None:
        self.columns = columns
        self.forget_mistakes()

    def set_narrow(self, narrow: bool) -> None:
        if narrow != self._narrow:
            self._narrow = narrow
            self._announce_titles()

    def scrub_step(self, row: int, column: int) -> float:
        step = self.columns[column].step
        if step is not None and self.columns[column] is not WEIGHT:
            return step
        parts = filter(None, edits.affine_parts(self.system))
        shifts = [abs(value) for item in parts for value in (item.e, item.f)]
        reach = max(shifts) if step is None else self.system.weights.sum()
        return 0.002 * 10.0 ** round(math.log10(reach or 1))

    def holds_formula(self, row: int, column: int) -> bool:
        """A formula spans the six cells of an affine map's numbers."""
        return column == 1 and affine_part(self.system.maps[row]) is None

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
        if self.columns[column] is VARIATIONS and (text := self.value(row, column)):
            return f"{text}\n\n{VARIATIONS.hint}"
        return FORMULA_HINT if self.holds_formula(row, column) else self.columns[column].hint

    def decorated(self, text: str, row: int, column: int) -> Look:
        kind, item = self.columns[column], self.system.resolved[row]
        value = self.value(row, column) if 1 <= column <= 6 else None
        if isinstance(value, float) and (part := affine_part(self.system.maps[row])):
            size = max(map(abs, part.coefficients[: 6 if column > 4 else 4]))
            text = "0" if abs(value) < 1e-15 * size else text  # rounding, as in cos 90°
        if kind is COLOUR:
            return Look(text, swatch=self.system.colours[row])
        if kind is VARIATIONS:
            return Look(text, quiet_ink() if text == "linear" else None)
        if kind is RATIO and getattr(item, "ratio", 0) >= 1 - 1e-9:
            return Look(text, QColor("#d9822b"))
        implied = kind.write is None or (kind is WEIGHT and item.weight is None)
        return Look(text, quiet_ink() if implied else None)
