"""A pane's choice of algorithm, and the settings that algorithm has."""

import math
from typing import Any

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QComboBox, QWidget

from ifsviewer.algorithms.registry import ALGORITHMS
from ifsviewer.engine.raster.request import DEFAULT_POINTS, START_SHAPES
from ifsviewer.gui.widgets.basics import STRETCH, choice, label, row, tip, tool_button
from ifsviewer.gui.widgets.boxes import NumberBox
from ifsviewer.gui.widgets.command import Action, Command
from ifsviewer.model.numbers import count_text

_TOLERANCES = (16, 8, 4, 2, 1.25, 1, 0.5, 0.25, 0.1)
_COARSE = (256, 128, 64, 32, 16, 8, 4)
_POINTS = (10**3, 10**4, 10**5, 10**6, 3 * 10**6, 10**7, 3 * 10**7, 10**8, 10**9, 10**10)
_TOLERANCE_HINT = (
    "Tolerance: how far, in pixels, any piece may be drawn from its true place. "
    "Smaller is more exact, and slower."
)


class Controls(QWidget):
    changed = Signal()
    switched = Signal()
    """To another algorithm, or into or out of watching. `changed` follows."""
    rearranged = Signal()
    """The room that the fields need may have changed."""

    def __init__(self, algorithm: str) -> None:
        super().__init__()
        self._roomy = True
        self.algorithms = choice(((a.title, a.name) for a in ALGORITHMS.values()), "Algorithm")
        for index, item in enumerate(ALGORITHMS.values()):
            self.algorithms.setItemData(index, tip(item.summary), Qt.ItemDataRole.ToolTipRole)
        self.algorithms.setCurrentIndex(self.algorithms.findData(algorithm))
        self.tolerance = choice(
            ((f"{t:g} px", t) for t in _TOLERANCES), "Tolerance", _TOLERANCE_HINT
        )
        self.points = choice(
            ((count_text(n), float(n)) for n in _POINTS),
            "Points",
            "How many random points to plot.",
        )
        choose_nearest(self.points, float(DEFAULT_POINTS))
        hint = "Tolerance: a piece stops splitting once it is no more than this many pixels across."
        self.coarse = choice(((f"{t} px", t) for t in _COARSE), "Tolerance of the steps", hint)
        choose_nearest(self.coarse, 64)
        shapes = ((shape.title(), shape) for shape in START_SHAPES)
        self.start = choice(shapes, "Start shape", "The start shape.")
        self.seed = NumberBox()
        self.seed.setRange(0, 999_999)
        self.seed.setKeyboardTracking(False)
        self.seed.setAccessibleName("Seed")
        self.seed.setToolTip(tip("Seed: the same seed always gives the same random points."))
        self._fields: dict[str, tuple[QWidget, QWidget]] = {
            "tolerance": (label("Tolerance", "quiet"), self.tolerance),
            "coarse": (label("Tolerance", "quiet"), self.coarse),
            "start": (label("Start", "quiet"), self.start),
            "points": (label("Points", "quiet"), self.points),
            "seed": (label("Seed", "quiet"), self.seed),
        }
        fields = (widget for pair in self._fields.values() for widget in pair)
        hint = "Watch the algorithm work, step by step"
        watch = Command("Watch", self._announce, icon="watch", hint=hint, checked=lambda: False)
        self.watching = Action(watch, self)
        self._rows = (
            row(self.algorithms, tool_button(self.watching), STRETCH, spacing=4),
            row(*fields, spacing=4),
        )
        self._rows[1].setAlignment(Qt.AlignmentFlag.AlignLeft)
        self._box = row(*self._rows, spacing=2, on=self)
        self._box.setStretch(0, 1)
        self.fit(stacked=False)
        self._take_defaults()
        self._show_fields()
        self.algorithms.currentIndexChanged.connect(self._switch)
        for box in (self.tolerance, self.coarse, self.start, self.points):
            box.currentIndexChanged.connect(self.changed)
        self.seed.valueChanged.connect(self.changed)

    @property
    def algorithm(self) -> str:
        return str(self.algorithms.currentData())

    @property
    def settings(self) -> dict[str, Any]:
        """The fields of a request that this algorithm uses."""
        values = {
            "tolerance": self.shown_tolerance.currentData(),
            "points": int(self.points.currentData()),
            "seed": self.seed.value(),
        }
        return {name: values[name] for name in ALGORITHMS[self.algorithm].settings}

    @property
    def row_width(self) -> int:
        return sum(part.sizeHint().width() + 2 for part in self._rows)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.rearranged.emit()
        return super().event(event)

    def fit(self, *, stacked: bool) -> None:
        """In one row or two, and of the same height whichever fields show."""
        directions = QBoxLayout.Direction
        self._box.setDirection(directions.TopToBottom if stacked else directions.LeftToRight)
        self.seed.setFixedWidth(self.fontMetrics().horizontalAdvance("0000") + 26)
        height = max(self._rows[0].sizeHint().height(), self.seed.sizeHint().height())
        self.setFixedHeight(2 * height + 2 if stacked else height)

    @property
    def shown_tolerance(self) -> QComboBox:
        """Steps have a coarser one, so that the pieces can be seen."""
        return self.coarse if self.watching.isChecked() else self.tolerance

    def choose(self, algorithm: str) -> None:
        self.algorithms.setCurrentIndex(self.algorithms.findData(algorithm))

    def set_watching(self, watching: bool) -> None:
        self.watching.setChecked(watching)
        self._announce()

    @Slot()
    def _switch(self) -> None:
        self._take_defaults()
        with QSignalBlocker(self):
            self.watching.setChecked(self.algorithm == "deterministic")
        self._announce()

    @Slot()
    def _announce(self) -> None:
        self._show_fields()
        self.switched.emit()
        self.changed.emit()

    def set_matched(self, matched: bool) -> None:
        """The points are then chosen to match the other pane."""
        self.points.setEnabled(not matched)

    def _take_defaults(self) -> None:
        algorithm = ALGORITHMS[self.algorithm]
        self.algorithms.setToolTip(tip(algorithm.summary))
        self.tolerance.blockSignals(True)
        choose_nearest(self.tolerance, algorithm.tolerance)
        self.tolerance.blockSignals(False)

    def _show_fields(self) -> None:
        names = set(ALGORITHMS[self.algorithm].settings)
        if self.watching.isChecked():
            names = {"coarse"} if "tolerance" in names else names - {"points"} or {"start"}
        for name, (title, field) in self._fields.items():
            title.setVisible(name in names and self._roomy)
            field.setVisible(name in names)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow pane the fields keep their room, and their titles go."""
        fields = [self.algorithms, *self._fields["points"], *self._fields["seed"]]
        if self._box.direction() == QBoxLayout.Direction.TopToBottom:
            fields = fields[1:]  # the algorithm has a row to itself
        self._roomy = self.width() > sum(field.sizeHint().width() for field in fields) + 30
        self._show_fields()


def choose_nearest(box: QComboBox, value: float) -> None:
    gaps = [abs(math.log(box.itemData(index) / value)) for index in range(box.count())]
    box.setCurrentIndex(gaps.index(min(gaps)))
