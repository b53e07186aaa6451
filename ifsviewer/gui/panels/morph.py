"""The Morph panel: scrub or play from the document to a second system."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFormLayout, QSlider, QWidget

from ifsviewer.analysis.morphing.morph import MODES, Morph
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports.animation.film import Film
from ifsviewer.exports.animation.kinds import KINDS
from ifsviewer.exports.animation.script import Script
from ifsviewer.gui.document import same_but_for_look
from ifsviewer.gui.jobs import Runner, Work
from ifsviewer.gui.panels.system_picker import SystemPicker
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.widgets.basics import (
    STRETCH,
    PlayButton,
    button,
    choice,
    column,
    heading,
    label,
    row,
    sentence,
)
from ifsviewer.gui.widgets.boxes import NumberBox
from ifsviewer.gui.widgets.results import Facts, Task
from ifsviewer.imaging.animations import ANIMATION_KINDS
from ifsviewer.model.errors import IFSError
from ifsviewer.model.limits import MAX_ANIMATION_SIDE, MAX_FRAMES
from ifsviewer.model.view import View

_STOPS = 1000
_SECONDS = 4
_TABLE = "The table stays on the first system until you keep a frame."
_HINTS = {
    "Maps differ by": "The furthest that two paired maps send one point apart.",
    "Hausdorff distance": "Between the two attractors, by Centore and Vrscay's theorem.",
    "Hutchinson distance": "Between the two measures: how far the mass must move, on average.",
}


class MorphPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._stage = workspace, workspace.stage
        self._view: View | None = None
        self._began = 0.0
        self._first = workspace.document.system
        self.second = SystemPicker(workspace.gallery, "Morph into", "Slender fern")
        self.mode = choice(
            zip(("Rotation and scale", "Coefficients"), MODES, strict=True), "Interpolate"
        )
        self.framing = choice((("Follows the shape", False), ("Steady", True)), "View")
        self.play = PlayButton(self._toggle)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Place between the systems")
        self.slider.setRange(0, _STOPS)
        self.slider.setSingleStep(10)
        self.slider.setPageStep(100)
        self.place = label("0%")
        self.place.setMinimumWidth(self.fontMetrics().horizontalAdvance("100%"))
        self.keep = button("Keep this frame", self._keep, "Make the system shown the document.")
        self.facts, self.note = Facts(_HINTS), label(tone="quiet", wrap=True)
        self.frames = NumberBox(minimum=2, maximum=MAX_FRAMES, value=72, suffix=" frames")
        self.frames.setAccessibleName("Frames")
        self.side = NumberBox(
            minimum=32, maximum=MAX_ANIMATION_SIDE, value=600, suffix=" px square"
        )
        self.side.setAccessibleName("Size")
        self.export = Task("Export…", self._export_work)
        self._lay_out()
        self._runner = Runner(self)
        self._ticker = QTimer(self, interval=25)
        self._connect()

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow("Interpolate", self.mode)
        form.addRow("View", self.framing)
        column(
            self.second,
            form,
            row(self.play, self.slider, self.place),
            self.keep,
            label(_TABLE, "quiet", wrap=True),
            heading("Animation"),
            row(self.frames, self.side),
            self.export,
            heading("Between the two ends"),
            self.facts,
            self.note,
            STRETCH,
            margin=8,
            on=self,
        )

    def _connect(self) -> None:
        self._runner.result.connect(self._receive)
        self._runner.failed.connect(self._explain)
        self._ticker.timeout.connect(self._advance)
        self.export.result.connect(self.export.say)
        self.second.chosen.connect(self._prepare)
        for box in (self.mode, self.framing):
            box.currentIndexChanged.connect(self._prepare)
        self.slider.valueChanged.connect(self._preview)
        self.slider.sliderPressed.connect(partial(self.play.setChecked, False))
        self.slider.sliderReleased.connect(self._preview)
        self._workspace.document.changed.connect(self._follow_document)
        self._workspace.document.replaced.connect(self._rewind)

    @property
    def morph(self) -> Morph:
        document, second = self._workspace.document, self.second.system
        if document.look.colour_by == "map" and second.look is not None:
            # Past half way the colouring is the second system's, which would undo the switch.
            second = replace(second, look=replace(second.look, colour_by="map"))
        return Morph(document.system, second, self.mode.currentData())

    def showEvent(self, event: QShowEvent) -> None:
        self._prepare()

    def hideEvent(self, event: QHideEvent) -> None:
        self.play.setChecked(False)
        self.slider.setValue(0)

    @Slot()
    def _follow_document(self) -> None:
        before, self._first = self._first, self._workspace.document.system
        if not same_but_for_look(before, self._first):
            self._rewind()
            self._prepare()
        elif self.isVisible():
            self._preview()  # the stage drops its preview at every change

    @Slot()
    def _rewind(self) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(0)
        self.play.setChecked(False)

    @Slot()
    def _prepare(self) -> None:
        self._view = None
        if self.isVisible():
            self.facts.show_rows([])
            self.note.clear()
            self._runner.submit(partial(_survey, self.morph))
            self._preview()

    @Slot(object)
    def _receive(self, result: View | list[tuple[str, str]]) -> None:
        if isinstance(result, View):
            self._view = result
            self._preview()
        else:
            self.facts.show_rows(result)

    @Slot(str)
    def _explain(self, reason: str) -> None:
        self.note.setText(sentence(reason))

    @Slot()
    def _preview(self) -> None:
        t = self.slider.value() / _STOPS
        self.place.setText(f"{t:.0%}")
        self.keep.setEnabled(t > 0)
        if t and self._view is not None:
            camera = self._stage.camera
            camera.look_at(self._view) if self.framing.currentData() else camera.fit()
            self._view = None
        try:
            system = self.morph.at(t) if t else None
        except IFSError as error:
            self._explain(str(error))
            return
        self._stage.preview(system, draft=self.slider.isSliderDown() or self.play.isChecked())

    @Slot(bool)
    def _toggle(self, playing: bool) -> None:
        self._began = time.monotonic() - _SECONDS * self.slider.value() / _STOPS
        self._ticker.start() if playing else self._ticker.stop()
        self._preview()

    @Slot()
    def _advance(self) -> None:
        """There and back, for ever."""
        phase = (time.monotonic() - self._began) / _SECONDS % 2
        self.slider.setValue(round(_STOPS * min(phase, 2 - phase)))

    def _keep(self) -> None:
        self._workspace.document.edit(self._stage.shown, "keep the frame")

    def _export_work(self) -> Work | None:
        self.play.setChecked(False)
        stage, pane = self._stage, self._stage.panes[0]
        request = replace(
            stage.plain_request(), size=(self.side.value(),) * 2, **pane.controls.settings
        )
        steady = self.framing.currentData()
        if self._view is not None or self._runner.busy or not steady:
            request = replace(request, view=None)
        morph, algorithm = self.morph, pane.controls.algorithm
        script = Script(target=morph.second, mode=morph.mode, steady=steady)
        request = replace(request, system=morph.first)
        write = Film(
            KINDS["morph"], algorithm, request, stage.own_look, self.frames.value(), script
        ).write
        return self._workspace.chooser.export_job("Export the animation", ANIMATION_KINDS, write)


def _survey(morph: Morph, control: Control) -> Iterator[View | list[tuple[str, str]]]:
    from ifsviewer.analysis.morphing.continuity import continuity  # imports numba

    yield morph.steady_view(control)
    yield continuity(*morph.ends, control).rows
