"""The top of the panel: getting a picture, and reading the shape in it."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QSlider, QWidget

from ifsviewer.gui.files.chooser import Chooser
from ifsviewer.gui.files.pictures import PICTURE_FILTER
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.panels.collage import work
from ifsviewer.gui.panels.collage.easel import Easel
from ifsviewer.gui.widgets import dialogs
from ifsviewer.gui.widgets.basics import button, column, label, row, tip

_THRESHOLD = "How far a pixel must stand out from the ground. At the far left it is automatic."


@dataclass(frozen=True)
class SourceState:
    """What the user has set up, so that it can be put back. By default, an empty sheet."""

    subject: work.Subject | None = None
    threshold: int = 0
    crop: tuple[int, int, int, int] | None = None
    sheet: QImage | None = None
    unread: bool = False
    """Whether the subject had yet to follow the rest."""


class PictureSource(QWidget):
    changed = Signal(bool)
    """There is another `subject`; True if it is a new picture."""
    failed = Signal(str)

    def __init__(self, chooser: Chooser) -> None:
        super().__init__()
        self._chooser = chooser
        self.subject: work.Subject | None = None
        self._new = self._sketch = False
        self.load = button("Open a picture…", self._ask)
        self.remove = button("Clear", self.clear, "Take the picture away, for an empty sheet.")
        self.easel = Easel()
        self.threshold = QSlider(Qt.Orientation.Horizontal)
        self.threshold.setMaximum(95)
        self.threshold.setAccessibleName("Threshold")
        self.threshold.setToolTip(tip(_THRESHOLD))
        self._level, self._tuning = label("auto", "quiet"), QWidget()
        self._level.setMinimumWidth(self.fontMetrics().horizontalAdvance("auto "))
        row(label("Threshold"), self.threshold, self._level, on=self._tuning)
        column(row(self.load, self.remove), self.easel, self._tuning, on=self)
        self.runner = Runner(self)
        self.runner.result.connect(self._receive)
        self.runner.failed.connect(self.failed)
        self.threshold.valueChanged.connect(self._reread)
        self.easel.cropped.connect(self._reread)
        self.easel.sketched.connect(self._read_sketch)
        self.restore(SourceState())

    def take(self, source: work.Source, name: str = "") -> None:
        name = name or (source.stem if isinstance(source, Path) else "Pasted picture")
        self._new, self._sketch = True, False
        self.runner.submit(partial(work.read, source, name, None, None))

    def clear(self) -> None:
        self.restore(SourceState())
        self.changed.emit(True)

    def state(self) -> SourceState:
        easel = self.easel
        return SourceState(
            self.subject, self.threshold.value(), easel.crop, easel.sheet, self.runner.busy
        )

    def restore(self, state: SourceState) -> None:
        self.runner.stop()
        self._sketch, self._new = state.sheet is not None, False
        self._reset()
        self.threshold.setValue(state.threshold)
        self.easel.crop = state.crop
        if state.sheet is not None:
            self.easel.show_sheet(state.sheet)
        self._show(state.subject)
        if state.unread:
            self._reread() if state.sheet is None else self._read_sketch(state.sheet)

    def _reset(self) -> None:
        self.subject = None  # so that the slider's change reads nothing
        self.threshold.setValue(0)
        self.easel.clear()

    def _show(self, subject: work.Subject | None) -> None:
        self.subject = subject
        self.remove.setEnabled(subject is not None)
        self._tuning.setVisible(subject is not None and not self._sketch)
        if subject is not None and not self._sketch:
            self.easel.show_subject(subject)

    def _ask(self) -> None:
        filters = f"{PICTURE_FILTER};;All files (*)"
        if path := dialogs.open_path(self, "Open a picture", self._chooser.folder, filters):
            self.take(path)

    @Slot(object)
    def _read_sketch(self, sheet: QImage) -> None:
        self._new, self._sketch = self.subject is None, True
        self.runner.submit(partial(work.read, sheet, "Sketch", None, None))

    @Slot()
    def _reread(self) -> None:
        percent = self.threshold.value()
        self._level.setText(f"{percent}%" if percent else "auto")
        if (subject := self.subject) is not None:
            self._new, settings = False, (percent / 100 or None, self.easel.crop)
            self.runner.submit(partial(work.read, subject.image, subject.name, *settings))

    @Slot(object)
    def _receive(self, subject: work.Subject) -> None:
        if self._new and not self._sketch:
            self._reset()
        self._show(subject)
        self.changed.emit(self._new)
