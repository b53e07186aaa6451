"""The race: error against time for the chosen algorithms."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from ifsviewer.algorithms.registry import ALGORITHMS
from ifsviewer.analysis.comparison.race import RUNNERS, Race, race
from ifsviewer.exports.race_files import RACE_KINDS, write_race
from ifsviewer.gui.jobs import Work
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.widgets.basics import button, column, heading, label
from ifsviewer.gui.widgets.plots import Plot, series_icon
from ifsviewer.gui.widgets.results import Task

_ABOUT = "A race measures each algorithm's error against its time, in this view."


class RaceSection(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.result: Race | None = None
        self.runners = {name: QCheckBox(ALGORITHMS[name].title) for name in RUNNERS}
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        for number, box in enumerate(self.runners.values()):
            box.setChecked(number < 2)
            box.setIcon(series_icon(number))
            grid.addWidget(box, *divmod(number, 2))
        self.export = button("Export…", self._export, "Save the race as a table or a picture.")
        self.task = Task("Race", self._work, self.export)
        self.verdict = label(tone="strong", wrap=True)
        self.reason = label(wrap=True)
        self._place: object = None
        self.plot = Plot("time (s)", "error")
        self.reference = label(tone="quiet", wrap=True)
        # The boxes are the plot's key, so they stay beside it.
        parts = (self.task, grid, self.plot, self.verdict, self.reason, self.reference)
        column(heading("Which is better here?"), *parts, spacing=4, on=self)
        self.task.result.connect(self._show)
        self.task.runner.finished.connect(self._finish)
        self.task.runner.busy_changed.connect(self._note_busy)
        workspace.stage.shown_changed.connect(self._clear)
        workspace.stage.camera.aimed.connect(self._check_place)
        self._clear()

    def start(self, algorithms: Collection[str]) -> None:
        for name, box in self.runners.items():
            box.setChecked(name in algorithms)
        self.task.start()

    def _work(self) -> Work | None:
        names = [name for name, box in self.runners.items() if box.isChecked()]
        if len(names) < 2:
            self.task.complain("tick at least two algorithms")
            return None
        self._clear()
        self._place = self._looking_at()
        self._workspace.stage.stop()  # they would take the runners' time
        self.reference.setText("Drawing a much finer picture to measure against…")
        return partial(race, self._workspace.stage.request(), names)

    def _looking_at(self) -> object:
        """Unlike the view and the zoom, the aim does not change with the window's size."""
        aim = self._workspace.stage.camera.aim()
        return aim.following or (aim.centre, aim.extent)

    @Slot()
    def _check_place(self) -> None:
        if self._place != self._looking_at():
            self._clear()

    @Slot()
    def _clear(self) -> None:
        self.task.runner.stop()
        self.result = None
        self.export.setEnabled(False)
        self.verdict.hide()
        self.reason.hide()
        self.plot.hide()
        self.reference.setText(_ABOUT)

    @Slot(bool)
    def _note_busy(self, busy: bool) -> None:
        if not busy and self.result is None:  # it was cancelled, or has failed
            self.reference.setText(_ABOUT)

    @Slot(object)
    def _show(self, result: Race) -> None:
        """The plot waits for the end, since painting it would take the runners' time."""
        self.result = result
        self.reference.setText(" ".join((result.reference_text, *result.notices)))

    @Slot()
    def _finish(self) -> None:
        if self.result is not None:
            self.plot.clear()
            for name, curve in self.result.curves.items():
                self.plot.line(*curve, RUNNERS.index(name))
            self.plot.show()
            self.verdict.setText(self.result.verdict)
            self.reason.setText(self.result.reason)
            self.verdict.show()
            self.reason.show()
            self.export.setEnabled(True)

    def _export(self) -> None:
        if (result := self.result) is not None:
            self._workspace.exports.write(
                "Export the race", RACE_KINDS, lambda path: write_race(path, result)
            )
