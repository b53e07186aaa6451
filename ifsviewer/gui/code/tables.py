"""The maps and the transition matrix side by side: they scroll as one, and share the width."""

from PySide6.QtCore import QEvent, Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QSplitter

from ifsviewer.gui.code.columns import (
    COLOUR,
    FIXED_POINT,
    GEOMETRIC_FORM,
    RATIO,
    VARIATIONS,
    WEIGHT,
)
from ifsviewer.gui.code.model import CodeModel
from ifsviewer.gui.code.table import CellTable
from ifsviewer.model.maps import FlameMap

Bar = Qt.ScrollBarPolicy
_ROTATION = 3
"""The column with the longest title."""


class Tables(QSplitter):
    def __init__(self, model: CodeModel, maps: CellTable, matrix: CellTable) -> None:
        super().__init__(childrenCollapsible=False)
        self._model, self._maps, self._matrix = model, maps, matrix
        self._dragged = False
        for table, other in ((maps, matrix), (matrix, maps)):
            self.addWidget(table)
            table.verticalScrollBar().valueChanged.connect(other.verticalScrollBar().setValue)
            table.horizontalScrollBar().rangeChanged.connect(
                self._match_bars, Qt.ConnectionType.QueuedConnection
            )
        for kind in (COLOUR, FIXED_POINT, VARIATIONS):
            maps.horizontalHeader().setSectionResizeMode(
                model.columns.index(kind), QHeaderView.ResizeMode.Fixed
            )
        # Shown after the six numbers, but last in the model, so that pasted rows fit as ever.
        maps.horizontalHeader().moveSection(*map(model.columns.index, (VARIATIONS, WEIGHT)))
        self.splitterMoved.connect(self._keep_division)
        maps.horizontalHeader().sectionResized.connect(self._fit_titles)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self.fit()

    def fit(self) -> None:
        """Where room is short, the columns that are only worked out give way to the typed ones."""
        system, maps, matrix = self._model.system, self._maps, self._matrix
        advance = self.fontMetrics().horizontalAdvance
        cell, count, chain = advance("-0.00") + 6, len(system.maps), system.is_recurrent
        flame = any(isinstance(item, FlameMap) or item.opacity != 1 for item in system.maps)
        matrix.setVisible(chain)
        maps.setVerticalScrollBarPolicy(Bar.ScrollBarAlwaysOff if chain else Bar.ScrollBarAsNeeded)
        if chain and not self._dragged:
            share = min((count + 1) / (count + 8 + 5 * flame), 0.55)
            self.setSizes([round(self.width() * part) for part in (1 - share, share)])
        room = (self.sizes()[0] if chain else self.width()) / cell
        columns = self._model.columns
        for table in (maps, matrix):
            table.horizontalHeader().setMinimumSectionSize(cell)
            table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        for kind, shown in (
            (COLOUR, room > 8),
            (WEIGHT, not chain),
            (VARIATIONS, flame),
            (RATIO, room > 11 and not flame),
            (FIXED_POINT, room > 16 and not (system.has_formulas or chain or flame)),
        ):
            maps.setColumnHidden(columns.index(kind), not shown)
        maps.setColumnWidth(columns.index(COLOUR), advance("Colour") + 16)
        maps.setColumnWidth(columns.index(FIXED_POINT), advance("-0.0000, -0.0000") + 12)
        wide = max(min(0.38 * room, room - 10.5) * cell, advance(VARIATIONS.title) + 16)
        maps.setColumnWidth(columns.index(VARIATIONS), round(wide))
        spare = self.sizes()[1] / cell - count
        matrix.verticalHeader().setVisible(spare > 2.2)
        for place in range(matrix.cells.columnCount()):
            matrix.setColumnHidden(place, place == count and spare < 3.5)
        self._match_bars()

    @Slot(int, int, int)
    def _fit_titles(self, column: int, _before: int, width: int) -> None:
        if column == _ROTATION:
            title = GEOMETRIC_FORM[column].title
            self._model.set_narrow(width < self.fontMetrics().horizontalAdvance(title) + 6)

    @Slot()
    def _keep_division(self) -> None:
        self._dragged = True
        self.fit()

    @Slot()
    def _match_bars(self) -> None:
        """A bar under one table alone would put their last rows out of line."""
        tables = self._maps, self._matrix
        needed = self._model.system.is_recurrent and any(
            t.horizontalScrollBar().maximum() for t in tables
        )
        for table in tables:
            table.setHorizontalScrollBarPolicy(
                Bar.ScrollBarAlwaysOn if needed else Bar.ScrollBarAsNeeded
            )
