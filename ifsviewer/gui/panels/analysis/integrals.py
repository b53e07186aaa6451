"""Expected values, and the measure of a dragged region."""

import time
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal, Slot
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit

from ifsviewer.analysis.integrals.integral import Average, Integral
from ifsviewer.engine.runtime.control import Control
from ifsviewer.gui.jobs import Work
from ifsviewer.gui.panels.analysis.section import Marks, Section
from ifsviewer.gui.stage.stage import Stage
from ifsviewer.gui.widgets.basics import Part, button, choice, label
from ifsviewer.gui.widgets.plots import Plot
from ifsviewer.model.arrays import Floats
from ifsviewer.model.system import System
from ifsviewer.model.view import View

History = tuple[list[Integral], list[Average]]
_POINTS = 2**22
_REFINING = "Refining…"
_HEADER = ("Method", "Value", "Lower", "Upper", "95% error", "Pieces or points")


def _both(
    system: System, question: str | View, accuracy: float, control: Control, by_state: bool = False
) -> Iterator[History]:
    from ifsviewer.analysis.integrals.integrands import Formula, Region  # these import numba
    from ifsviewer.analysis.integrals.integration import averages, integrals
    from ifsviewer.analysis.integrals.states import with_states

    integrand = Formula(question, system) if isinstance(question, str) else Region(question)
    sums: list[Integral] = []
    shown = time.monotonic()
    for integral in integrals(system, integrand, accuracy, control.within(0, 0.85)):
        sums.append(integral)
        if time.monotonic() - shown > 0.3:
            shown = time.monotonic()
            yield list(sums), []
    if by_state:
        sums[-1] = with_states(sums[-1], system, integrand, accuracy, control.within(0.85, 0.85))
    random = averages(system, integrand, _POINTS, control.within(0.85, 1))
    yield sums, [average.beside(sums[-1]) for average in random]


class _Integrating(Section):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self.task.runner.busy_changed.connect(self._note_busy)

    @Slot(bool)
    def _note_busy(self, busy: bool) -> None:
        if not busy and self.note.text() == _REFINING:
            self.note.setText("Stopped early. This is the answer so far.")

    def show_result(self, result: History) -> None:
        found, random = result[0][-1], result[1][-1:]
        rows = [
            (found.status.capitalize(), found.text),
            ("Method", found.method),
        ]
        rows += [("Random" if a.error is None else "Random (95%)", a.text) for a in random]
        rows += [(f"State {n}", text) for n, text in enumerate(found.state_texts[:12], 1)]
        self.facts.show_rows(rows)
        self.note.setText(" ".join(found.notices + random[0].notices) if random else _REFINING)
        value = found.value if found.finite else found.text
        self.table = [
            _HEADER,
            (found.method, value, found.lower, found.upper, None, found.pieces),
            *(("random iteration", a.value, None, None, a.error, a.points) for a in random),
            *(
                (f"state {n} (estimate)", part, None, None, None, None)
                for n, part in enumerate(found.by_state, 1)
            ),
        ]


class ExpectationSection(_Integrating):
    about = "The mean of a formula in x and y, or in z = x + iy, weighted by the measure."

    def build(self) -> tuple[Sequence[Part], Sequence[Part]]:
        self.formula = QLineEdit("x")
        self.formula.setAccessibleName("Formula")
        self.formula.returnPressed.connect(self.task.start)
        self.accuracy = choice(((f"± 1e-{n}", 10.0**-n) for n in range(2, 11)), "Accuracy")
        self.accuracy.setCurrentIndex(4)
        self.accuracy.activated.connect(self.task.start)
        self.by_state = QCheckBox("Split by state (the last map applied)")
        self.by_state.clicked.connect(self.task.start)
        self.plot = Plot("pieces or points", "value", log_y=False)
        self._key = label(
            "Blue: the answer as it was refined. Orange: random iteration, with any error bar.",
            "quiet",
            wrap=True,
        )
        form = QFormLayout()
        form.addRow("Formula", self.formula)
        form.addRow("Accuracy", self.accuracy)
        return [form, self.by_state], [self.plot, self._key]

    def work(self, system: System) -> Work:
        return partial(
            _both,
            system,
            self.formula.text(),
            self.accuracy.currentData(),
            by_state=self.by_state.isChecked(),
        )

    def clear(self) -> None:
        super().clear()
        self.plot.hide()
        self._key.hide()

    def show_result(self, result: History) -> None:
        super().show_result(result)
        sums, random = result
        if not random or not sums[-1].finite:
            return
        self.plot.clear()
        self.plot.setLabel("left", "real part" if isinstance(sums[-1].value, complex) else "value")
        points = [average.points for average in random]
        self.plot.line(points, [a.value.real for a in random], 1, "-o")
        bars = [(a.points, a.value.real, a.error) for a in random if a.error is not None]
        for side in (-1, 1) if bars and random[-1].error is not None else ():
            self.plot.line([n for n, _, _ in bars], [v + side * e for _, v, e in bars], 1, ":")
        pieces = [*(max(s.pieces, 1) for s in sums), max(points[-1], sums[-1].pieces)]
        for name in ("value",) if sums[-1].lower is None else ("lower", "upper"):
            self.plot.line(pieces, [getattr(s, name).real for s in (*sums, sums[-1])], 0, "-")
        middle = sums[-1].value.real
        reach = 1.3 * max((a.error or 0) + abs(a.value.real - middle) for a in random) or 1
        self.plot.setYRange(middle - reach, middle + reach)
        self.plot.show()
        self._key.show()


class _Dragging(Marks):
    dragged = Signal(object)

    def cursor(self, point: QPointF) -> Qt.CursorShape | None:
        return Qt.CursorShape.CrossCursor if self.active else None

    def press(self, point: QPointF) -> bool:
        self._corner = self.plane.to_plane(point)
        return self.active

    def drag(self, point: QPointF) -> None:
        self.mark([_corners(self._rectangle(point))])

    def release(self, point: QPointF) -> None:
        if (rectangle := self._rectangle(point)).width and rectangle.height:
            self.dragged.emit(rectangle)

    def _rectangle(self, point: QPointF) -> View:
        xs, ys = map(sorted, zip(self._corner, self.plane.to_plane(point), strict=True))
        view = self.camera.view
        return View(xs[0], xs[1], *(ys if self.camera.line_y is None else view[2:]))


class RegionSection(_Integrating):
    about = "Drag a rectangle on either picture to find the share of the measure in it."
    marks_kind = _Dragging
    region: View | None = None

    def build(self) -> tuple[Sequence[Part], Sequence[Part]]:
        assert isinstance(self.marks, _Dragging)
        self.marks.dragged.connect(self._choose)
        return [button("Use the whole view", self._use_view)], ()

    def work(self, system: System) -> Work | None:
        if self.region is None:
            return None
        self.marks.mark([_corners(self.region)])
        return partial(_both, system, self.region, 1e-4)

    def show_result(self, result: History) -> None:
        super().show_result(result)
        assert self.region is not None
        found = result[0][-1]
        sides = [
            ("x", "{:.6g} to {:.6g}".format(*self.region[:2])),
            ("y", "{:.6g} to {:.6g}".format(*self.region[2:])),
        ]
        if found.lower is not None and found.upper is not None:
            low, high = (
                np.floor(found.lower.real * 1e6) / 1e6,
                np.ceil(found.upper.real * 1e6) / 1e6,
            )
            self.facts.rows[0] = "Proved", f"{max(low, 0):.6f} to {min(high, 1):.6f}"
        self.facts.show_rows(sides + self.facts.rows)
        self.table = [*self.table, (), ("Region", *self.region)]

    def _use_view(self) -> None:
        view, plane = self.stage.camera.view, self.marks.plane
        xs, ys = zip(*(plane.turned_back(x, y) for x in view[:2] for y in view[2:]), strict=True)
        self._choose(View(min(xs), max(xs), min(ys), max(ys)))

    @Slot(object)
    def _choose(self, region: View) -> None:
        self.region = region
        self.task.start()


def _corners(box: View) -> Floats:
    return np.array(
        [[box.xmin, box.xmax, box.xmax, box.xmin], [box.ymin, box.ymin, box.ymax, box.ymax]]
    )
