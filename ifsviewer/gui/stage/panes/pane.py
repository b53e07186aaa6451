"""One algorithm's controls, picture and figures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from ifsviewer.algorithms.caveats import NOTHING_FOUND
from ifsviewer.engine.raster.request import Request
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.stage.panes.controls import Controls, choose_nearest
from ifsviewer.gui.stage.panes.drawing import Drawing, draw_matched, draw_stepwise, reshade
from ifsviewer.gui.stage.panes.readout import Readout
from ifsviewer.gui.stage.panes.stepping import Stepper
from ifsviewer.gui.stage.panes.watch import WatchBar
from ifsviewer.gui.stage.steps.overlay import Overlay, WithOverlay
from ifsviewer.gui.stage.view.camera import Camera
from ifsviewer.gui.stage.view.canvas import Canvas
from ifsviewer.gui.stage.view.tool import Tool
from ifsviewer.gui.widgets.basics import ThinProgress, column, sentence
from ifsviewer.imaging.colouring import Scale, Style

_EMPTY = "No part of the attractor is in this view. Zoom out, or press Fit."
_NONE_FOUND = f"{NOTHING_FOUND} Zoom out, or press Fit."
_COMPILING = (
    "Compiling the drawing code for this computer…\nThis happens once, and takes a few seconds."
)


def _caption(drawing: Drawing, *, final: bool) -> str:
    """A blank picture gets one explanation, and none while a closer look may yet find something."""
    notices = drawing.rendering.notices
    if drawing.shades.peak or drawing.picture is not None:
        return " ".join(notices)
    if drawing.algorithm == "random":  # which says how many of its points missed the view
        return " ".join(notice for notice in notices if notice != NOTHING_FOUND) or _NONE_FOUND
    if drawing.rendering.error_bound is not None:
        return _EMPTY
    return _NONE_FOUND if final or NOTHING_FOUND not in notices else ""


@dataclass(frozen=True)
class PaneState:
    """All that the user can set in a pane."""

    algorithm: str
    choices: tuple[int, ...]
    seed: int
    step: int | None


class Pane(QWidget):
    arrived = Signal(object)
    ended = Signal()
    reshaded = Signal()
    changed = Signal()
    """Its settings did, so it must be drawn again."""

    def __init__(self, algorithm: str, camera: Camera, tools: Sequence[Tool]) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self.failure = ""
        self.controls = Controls(algorithm)
        self.overlay = Overlay(camera, self)
        self._stepper = Stepper()
        self.canvas = Canvas(camera, WithOverlay(tools, self.overlay))
        self.canvas.setAccessibleName("Picture")
        self.watch = WatchBar(self.overlay, self.controls.start)
        self.readout = Readout()
        self.runner = Runner(self)
        self.shader = Runner(self)
        self.shader.result.connect(self._take_shades)
        self._painted: tuple[Drawing, Scale | None, Style] | None = None
        progress = ThinProgress()
        layout = column(
            self.controls, self.canvas, self.watch, progress, self.readout, spacing=0, on=self
        )
        layout.insertSpacing(1, 4)
        layout.setStretchFactor(self.canvas, 1)
        # Ignoring the contents' width keeps the two panes equal.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.setMinimumWidth(250)
        self.runner.result.connect(self._receive)
        self.runner.finished.connect(self._finish)
        self.runner.failed.connect(self._fail)
        self.runner.compiling.connect(self._show_compiling)
        self.runner.warned.connect(self._show_warning)
        self.controls.switched.connect(self._set_up_watch)
        self.controls.changed.connect(self.changed)
        self.overlay.changed.connect(self.canvas.refresh)
        self.canvas.pointed.connect(self.overlay.point_at)
        self.watch.changed.connect(self.changed)
        self.runner.progress.connect(progress.show_fraction)
        self.runner.busy_changed.connect(progress.show_busy)

    def set_up(
        self,
        algorithm: str,
        *,
        tolerance: float | None = None,
        points: int | None = None,
        step: int | None = None,
    ) -> None:
        """A `step` opens the step view there. Other values go to the nearest on offer."""
        self.controls.choose(algorithm)
        self.controls.set_watching(step is not None)
        if tolerance is not None:
            choose_nearest(self.controls.shown_tolerance, tolerance)
        if points is not None:
            choose_nearest(self.controls.points, points)
        if step is not None:
            self.watch.go_to(step)

    def state(self) -> PaneState:
        choices = tuple(box.currentIndex() for box in self._boxes)
        step = None if self.watch.isHidden() else self.watch.slider.value()
        return PaneState(self.controls.algorithm, choices, self.controls.seed.value(), step)

    def restore(self, state: PaneState) -> None:
        self.set_up(state.algorithm, step=state.step)
        for box, index in zip(self._boxes, state.choices, strict=True):
            box.setCurrentIndex(index)
        self.controls.seed.setValue(state.seed)

    @property
    def _boxes(self) -> tuple[QComboBox, ...]:
        controls = self.controls
        return controls.tolerance, controls.coarse, controls.points, controls.start

    def own_request(self, request: Request) -> Request:
        """The shared request, with this pane's settings."""
        if self.controls.algorithm == "deterministic" or "points" in self.watch.settings:
            request = replace(
                request, colours=request.system.colours, shading=None, highlight=False
            )
        return replace(request, **self.controls.settings | self.watch.settings)

    def draw(self, request: Request) -> None:
        algorithm, request = self.controls.algorithm, self.own_request(request)
        work = partial(draw_stepwise, algorithm, request)
        if self.watch.settings:
            camera = self.canvas.camera
            # A smaller draft would have other pieces, since the tolerance is in pixels.
            request = replace(request, size=camera.size, progressive=False)
            step, ratio = self.watch.step, camera.pixel_ratio
            work = partial(self._stepper.draw, algorithm, request, step, ratio)
        self.runner.submit(work, keep_stale=True)

    def match(self, request: Request, rival: Drawing, mode: str) -> None:
        self.runner.submit(partial(draw_matched, self.own_request(request), rival.rendering, mode))

    def stop(self) -> None:
        if self.runner.busy:
            self.runner.stop()
            self.readout.show_drawing(self.drawing, "stopped")
            self.canvas.say(caption="Stopped before the picture was finished.")

    def paint(self, scale: Scale | None, style: Style) -> None:
        self.canvas.set_ground(style.ground)
        if self.drawing is not None and self._painted != (self.drawing, scale, style):
            self._painted = self.drawing, scale, style
            picture = self.drawing.picture
            if picture is None and self.drawing.groundwork != style.groundwork:
                self.shader.submit(partial(reshade, self.drawing, style), keep_stale=True)
            if picture is None:
                picture = self.drawing.shades.colour(self.drawing.held or scale, style)
            self.overlay.dark = style.dark
            self.watch.diagram.update()
            self.canvas.show_picture(picture, self.drawing.rendering.view)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.watch.make_room(self.width(), self.height())

    @Slot(object)
    def _receive(self, drawing: Drawing) -> None:
        self.drawing, self.failure = drawing, ""
        self.overlay.show_scene(drawing.scene)
        self.canvas.say(caption=_caption(drawing, final=False))
        self.readout.show_drawing(drawing, "" if drawing.rendering.complete else "refining…")
        self.arrived.emit(drawing)

    @Slot(object)
    def _take_shades(self, drawing: Drawing) -> None:
        if self.drawing is not None and self.drawing.rendering is drawing.rendering:
            self.drawing = drawing
            self.reshaded.emit()

    @Slot()
    def _finish(self) -> None:
        draft = self.drawing is not None and self.drawing.request.draft
        blank = self.drawing is not None and NOTHING_FOUND in self.drawing.rendering.notices
        self.readout.show_drawing(self.drawing, "draft" if draft else "estimate" if blank else "")
        if self.drawing is not None and blank:
            self.canvas.say(caption=_caption(self.drawing, final=True))
        if self.drawing is not None and self.watch.isVisible():
            self.watch.follow(self.drawing)
        self.ended.emit()

    @Slot(str)
    def _fail(self, reason: str) -> None:
        """The last good picture stays, dimmed."""
        self.failure = reason
        self.overlay.show_scene(None)
        self.watch.play.setChecked(False)
        self.canvas.say(sentence(reason))
        self.readout.show_drawing(None)
        self.ended.emit()

    @Slot(bool)
    def _show_compiling(self, compiling: bool) -> None:
        self.canvas.say(_COMPILING if compiling else "")
        if compiling:  # the figures are of the picture before
            self.readout.show_drawing(None)

    @Slot(str)
    def _show_warning(self, warning: str) -> None:
        if warning:
            self.canvas.say(caption=warning)

    @Slot()
    def _set_up_watch(self) -> None:
        self.watch.set_up(self.controls.watching.isChecked(), self.controls.algorithm == "random")
