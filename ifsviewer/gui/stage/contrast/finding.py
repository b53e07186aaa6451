"""Measures the two finished pictures, for the line below them and the difference picture."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal, Slot

from ifsviewer.engine.runtime.control import Control
from ifsviewer.gui.document import same_but_for_look
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.stage.contrast.wording import finding
from ifsviewer.gui.stage.panes.drawing import Drawing
from ifsviewer.gui.stage.stage import Stage
from ifsviewer.imaging.difference import difference, difference_key
from ifsviewer.model.arrays import Bytes
from ifsviewer.model.view import View

_HINT = (
    "Measured on these two pictures: the share of the mass that would have to move to make them "
    "equal. The guarantee is the proved bound on how far anything is drawn from its true place. "
    "Rest the pointer on a picture to see the difference magnified."
)
_Result = tuple[str, tuple[Bytes, View] | None]


class Finding(QObject):
    switched = Signal()

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._stage = stage
        self.difference_shown = False
        self.runner = Runner(self)
        self.runner.result.connect(self._show)
        # While edits follow each other, measuring would hold up the next pictures.
        self._pause = QTimer(self, singleShot=True, interval=80)
        self._pause.timeout.connect(self._measure)
        stage.restyled.connect(self._measure)
        stage.busy_changed.connect(self._outdate)

    @Slot(bool)
    def set_difference_shown(self, shown: bool) -> None:
        if shown != self.difference_shown:
            self.difference_shown = shown
            self._cover(None)
            self._measure()
            self.switched.emit()

    @Slot(bool)
    def _outdate(self, busy: bool) -> None:
        if busy:
            self.runner.stop()
            self._stage.headline.setEnabled(False)
            self._cover(None)
        else:  # also after Stop
            self._pause.start()

    @Slot()
    def _measure(self) -> None:
        stage = self._stage
        if stage.busy or stage.drafting:
            return
        left, right = (None if pane.failure else pane.drawing for pane in stage.panes)
        if left and right and not stage.stepping and _alike(left, right):
            work = partial(_measured, left, right, self.difference_shown, stage.look.dark)
            self.runner.submit(work)
        else:
            self.runner.stop()
            wanting = "The difference needs a finished picture in both panes."
            self._show((wanting if self.difference_shown else "", None))

    @Slot(object)
    def _show(self, result: _Result) -> None:
        text, picture = result
        self._stage.headline.show_text(text, text and f"{text}\n\n{_HINT}")
        self._stage.headline.setEnabled(True)
        self._cover(picture if self.difference_shown else None)

    def _cover(self, picture: tuple[Bytes, View] | None) -> None:
        frames = self._stage.frames
        last = frames[0 if self._stage.single else 1]
        for frame in frames:
            shown = picture if frame is last else None
            frame.pane.canvas.cover(shown)
            frame.note.show_key(difference_key(dark=self._stage.look.dark) if shown else ())


def _alike(left: Drawing, right: Drawing) -> bool:
    one, other = left.rendering, right.rendering
    same_system = same_but_for_look(left.request.system, right.request.system)
    return same_system and (one.view, one.size) == (other.view, other.size)


def _measured(
    left: Drawing, right: Drawing, pictured: bool, dark: bool, control: Control
) -> Iterator[_Result]:
    text = finding((left.algorithm, left.rendering), (right.algorithm, right.rendering))
    if not pictured:
        yield text, None
        return
    masses = [left.rendering.mass, right.rendering.mass]
    if left.on_a_line:
        masses = [np.tile(mass.sum(axis=0), (len(mass), 1)) for mass in masses]
    pixels = difference(*masses, dark=dark, as_sets=left.shades.is_set or right.shades.is_set)
    yield text, (pixels, left.rendering.view)
