"""The dialog that exports the pictures at any size."""

import io
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Slot
from PySide6.QtGui import QImage, QShowEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from ifsviewer.algorithms.registry import draw
from ifsviewer.engine.runtime.control import Control
from ifsviewer.exports.poster import Poster
from ifsviewer.gui.files.chooser import Chooser
from ifsviewer.gui.files.preview import Preview
from ifsviewer.gui.jobs import Work
from ifsviewer.gui.stage.stage import Stage
from ifsviewer.gui.status.bar import Status
from ifsviewer.gui.widgets import dialogs
from ifsviewer.gui.widgets.basics import choice, column, label, row
from ifsviewer.gui.widgets.boxes import NumberBox
from ifsviewer.gui.widgets.results import Task
from ifsviewer.imaging.pictures import write_mass
from ifsviewer.model.files import replacing
from ifsviewer.model.flames.camera import FlameCamera
from ifsviewer.model.limits import MAX_PICTURE_SIDE
from ifsviewer.model.view import Size, View

_KINDS = {".png": "PNG picture", ".npy": "Mass of the first picture, for NumPy"}
_MOST_POINTS = 5 * 10**8
_ABOUT = (
    "The picture is drawn again at this size, with {}. It carries its system, so it can be opened "
    "again as a document."
)
_AS_SEEN = "the view and colours on screen"
_AS_FRAMED = "the flame's own camera and the colours on screen"
_RESHAPED = f"The most is {MAX_PICTURE_SIDE} px a side, so the shape changes."
_FLAME = (
    "A large flame has finer strands than this preview, and so looks darker from afar, as in "
    "flam3. Brightness in Appearance makes up for it."
)
_STEPPING = (
    "A pane is showing a step. The export has that step's level or number of points, as in the "
    "preview, but not its pieces, arrows and labels. For those, use File > Copy picture."
)


def poster_of(
    stage: Stage, panes: tuple[int, ...], size: Size, view: View | None = None, **options: bool
) -> Poster:
    """A larger picture gets more random points, so that it is about as dense."""
    growth = max(
        1.0, size[0] * size[1] / len(panes) / (stage.camera.size[0] * stage.camera.size[1])
    )
    sides = []
    for pane in (stage.panes[index] for index in panes):
        request = pane.own_request(replace(stage.plain_request(), view=view or stage.camera.view))
        if request.points and not pane.watch.settings:
            request = replace(
                request,
                points=max(request.points, min(round(request.points * growth), _MOST_POINTS)),
            )
        sides.append((pane.controls.algorithm, request))
    return Poster(sides, size, stage.look, **options)


def image_job(poster: Poster, control: Control) -> Iterator[QImage]:
    data = io.BytesIO()
    poster.write(data, control)
    yield QImage.fromData(data.getvalue())


class PictureExport(QDialog):
    def __init__(self, parent: QWidget, chooser: Chooser, stage: Stage, status: Status) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export picture")
        self._chooser, self._stage, self._status = chooser, stage, status
        self.panes = choice(
            (("The left picture", 0), ("The right picture", 1), ("Both", 2)), "Pictures"
        )
        self.sides = [
            NumberBox(minimum=16, maximum=MAX_PICTURE_SIDE, suffix=" px") for _ in range(2)
        ]
        self.limit = label(tone="wrong", wrap=True)
        for box, name in zip(self.sides, ("Width", "Height"), strict=True):
            box.setAccessibleName(name)
            box.limited.connect(self.limit.setText)
            box.valueChanged.connect(self._keep_shape)
        self.linked = QCheckBox("Keep the &shape of the view")
        self.linked.setChecked(True)
        self.transparent, self.readouts = (
            QCheckBox("&Transparent ground"),
            QCheckBox("With the &readouts"),
        )
        self.framed = QCheckBox("The &flame's own camera")
        self.note = label(_STEPPING, wrap=True)
        self.preview = Preview(self._rehearse)
        self.task = Task("Export…", self._work, close=self.reject)
        self.task.button.setDefault(True)
        self._form = form = QFormLayout()
        form.addRow("Pictures", self.panes)
        form.addRow("Size", row(self.sides[0], label("×"), self.sides[1], None))
        for option in (self.framed, self.linked, self.transparent, self.readouts):
            form.addRow("", option)
            option.toggled.connect(self.preview.refresh)
        self.about = label(tone="quiet", wrap=True)
        self.about.setFixedWidth(300)
        options = column(form, self.about, self.note, self.limit, None, self.task, spacing=10)
        row(self.preview, options, margin=12, spacing=16, on=self)
        self.sides[0].setValue(3000)
        self.panes.currentIndexChanged.connect(self._choose_panes)
        self.linked.toggled.connect(self._keep_shape)
        self.framed.toggled.connect(self._keep_shape)
        stage.settled.connect(self._follow_stage)
        stage.restyled.connect(self.preview.refresh)
        self.task.result.connect(self._finish)
        self.rejected.connect(self.task.runner.stop)

    def reject(self) -> None:
        if not self.task.runner.busy or dialogs.may_stop_export(self):
            super().reject()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.framed.setChecked(_shows_own_camera(self._stage))
        self._follow_stage()

    @Slot()
    def _follow_stage(self) -> None:
        if self.isVisible():
            self._form.setRowVisible(self.framed, self._stage.shown.camera is not None)
            self._keep_shape()

    @property
    def _camera(self) -> FlameCamera | None:
        return self._stage.shown.camera if self.framed.isChecked() else None

    @property
    def _chosen(self) -> tuple[int, ...]:
        return ((0,), (1,), (0, 1))[self.panes.currentIndex()]

    @Slot()
    def _choose_panes(self) -> None:
        self.readouts.setChecked(len(self._chosen) > 1)
        self._keep_shape()

    def _explain(self) -> None:
        self.about.setText(_ABOUT.format(_AS_FRAMED if self._camera else _AS_SEEN))
        stepping = any(self._stage.panes[n].watch.settings for n in self._chosen)
        large_flame = self._stage.look.look.tone is not None and max(self._size) > 1000
        self.note.setText(_STEPPING if stepping else _FLAME)
        self.note.setVisible(stepping or large_flame)

    @Slot()
    def _keep_shape(self) -> None:
        self.preview.refresh()
        if self.limit.text() == _RESHAPED:
            self.limit.clear()
        if self.linked.isChecked():
            width, height = (self._camera or self._stage.camera).size
            shape = width * len(self._chosen), height
            lead = int(self.sender() is self.sides[1])
            other = round(self.sides[lead].value() * shape[1 - lead] / shape[lead])
            with QSignalBlocker(self.sides[1 - lead]):
                self.sides[1 - lead].setValue(other)
            if other > MAX_PICTURE_SIDE:
                self.limit.setText(_RESHAPED)
        self._explain()

    @property
    def _size(self) -> Size:
        return self.sides[0].value(), self.sides[1].value()

    def _poster(self, size: Size) -> Poster:
        each = max(1, size[0] // len(self._chosen)), size[1]
        return poster_of(
            self._stage,
            self._chosen,
            size,
            self._camera.view(each) if self._camera else None,
            transparent=self.transparent.isChecked(),
            readouts=self.readouts.isChecked(),
        )

    def _rehearse(self) -> Work:
        return partial(image_job, self._poster(self.preview.fitted(self._size)))

    def _work(self) -> Work | None:
        write = partial(_write, self._poster(self._size))
        return self._chooser.export_job("Export picture", _KINDS, write)

    @Slot(object)
    def _finish(self, news: str) -> None:
        self._status.flash(news)
        self.accept()


def _shows_own_camera(stage: Stage) -> bool:
    """Whether a flame is still framed as its author framed it, but for the pane's shape."""
    if stage.shown.camera is None:
        return False
    own, seen = stage.shown.camera.view(), stage.camera.view
    moved = math.dist(own.centre, seen.centre)
    zoomed = min(abs(own.width - seen.width), abs(own.height - seen.height))
    return max(moved, zoomed) < 0.01 * own.width


def _write(poster: Poster, path: Path, control: Control) -> None:
    if path.suffix.lower() == ".npy":
        name, request = poster.sides[0]
        size = poster.size[0] // len(poster.sides), poster.size[1]
        write_mass(
            path, draw(name, replace(request, size=size, colours=None, shading=None), control).mass
        )
        return
    with replacing(path) as file:
        poster.write(file, control)
