"""One algorithm's controls, picture and figures."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QSizePolicy, QWidget

from ifsviewer.algorithms.request import Request
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.stage.camera import Camera
from ifsviewer.gui.stage.canvas import Canvas
from ifsviewer.gui.stage.controls import Controls
from ifsviewer.gui.stage.drawing import Frame, draw_frames
from ifsviewer.gui.stage.readout import Readout
from ifsviewer.gui.stage.tool import Tool
from ifsviewer.gui.widgets import ThinProgress, column, sentence
from ifsviewer.imaging.colouring import Scale, Style

_COMPILING = (
    "Compiling the drawing code for this computer…\nThis happens once, and takes a few seconds."
)


class Pane(QWidget):
    arrived = Signal(object)
    ended = Signal()

    def __init__(self, algorithm: str, camera: Camera, tools: Sequence[Tool]) -> None:
        super().__init__()
        self.frame: Frame | None = None
        self.failure = ""
        self.controls = Controls(algorithm)
        self.canvas = Canvas(camera, tools)
        self.canvas.setAccessibleName("Picture")
        self.readout = Readout()
        self.runner = Runner(self)
        self._painted: tuple[Frame, Scale | None, Style] | None = None
        progress = ThinProgress()
        layout = column(self.controls, self.canvas, progress, self.readout, spacing=0, on=self)
        layout.insertSpacing(1, 4)
        layout.setStretchFactor(self.canvas, 1)
        # Ignoring the contents' width keeps the two panes equal.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.setMinimumWidth(250)
        self.runner.result.connect(self._receive)
        self.runner.finished.connect(self._finish)
        self.runner.failed.connect(self._fail)
        self.runner.compiling.connect(self._show_compiling)
        self.runner.progress.connect(progress.show_fraction)
        self.runner.busy_changed.connect(progress.show_busy)

    def draw(self, request: Request) -> None:
        request = replace(request, **self.controls.settings)
        self.runner.submit(partial(draw_frames, self.controls.algorithm, request), keep_stale=True)

    def stop(self) -> None:
        if self.runner.busy:
            self.runner.stop()
            self.readout.show_frame(self.frame, "stopped")
            self.canvas.say(caption="Stopped before the picture was finished.")

    def paint(self, scale: Scale | None, style: Style) -> None:
        self.canvas.set_ground(style.ground)
        if self.frame is not None and self._painted != (self.frame, scale, style):
            self._painted = self.frame, scale, style
            self.canvas.show_picture(
                self.frame.shades.colour(scale, style), self.frame.rendering.view
            )

    @Slot(object)
    def _receive(self, frame: Frame) -> None:
        self.frame, self.failure = frame, ""
        self.canvas.say(caption=" ".join(frame.rendering.notices))
        self.readout.show_frame(frame, "" if frame.rendering.complete else "refining…")
        self.arrived.emit(frame)

    @Slot()
    def _finish(self) -> None:
        draft = self.frame is not None and self.frame.request.draft
        self.readout.show_frame(self.frame, "draft" if draft else "")
        self.ended.emit()

    @Slot(str)
    def _fail(self, reason: str) -> None:
        """The last good picture stays, dimmed."""
        self.failure = reason
        self.canvas.say(sentence(reason))
        self.readout.show_frame(None)
        self.ended.emit()

    @Slot(bool)
    def _show_compiling(self, compiling: bool) -> None:
        self.canvas.say(_COMPILING if compiling else "")
