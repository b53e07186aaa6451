"""The figures under a picture."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QBoxLayout, QSizePolicy, QWidget

from ifsviewer.algorithms.forecast import picture_forecast
from ifsviewer.algorithms.registry import ALGORITHMS
from ifsviewer.gui.stage.panes.drawing import Drawing
from ifsviewer.gui.stage.steps.scene import Jumps, Pieces, Scene
from ifsviewer.gui.widgets.basics import OneLine, label, row, tip
from ifsviewer.model.numbers import bound_text, count_text, duration_text
from ifsviewer.model.rendering import Rendering

_LONG_READOUT = "Depth 000     Points 000,000     Time 000 ms     proved ≤ 0.00 px"
_DEPTH_HINTS = {
    "Depth": (
        "Depth: the most maps composed to place a point, the levels inside the clouds included."
    ),
    "Level": "Level: how many times the maps were applied to the start shape.",
    "Burn-in": "Burn-in: the unplotted steps that an orbit takes to reach the attractor.",
}
_BOUND_HINT = (
    "Proved: a guarantee, worked out from the maps, that nothing is drawn further than this from "
    "its true place. Rounding to whole pixels adds 0.71 to the tolerance. For a measure it also "
    "bounds the Hutchinson distance; for a set, the Hausdorff."
)
_ESTIMATE_HINT = (
    "Estimate: nothing guarantees how close this picture is to the true one. "
    "The chaos game never has a guarantee, because its points fall by chance."
)


def _aside(scene: Scene, rendering: Rendering) -> str:
    """What the view leaves out of a step."""
    if isinstance(scene, Pieces):
        dropped = len(scene.tree.leaves(scene.step)) - rendering.points
        return f"{dropped:,} dropped" if dropped else ""
    seen = round(rendering.mass.sum() * rendering.points)
    return f"{seen:,} in view" if seen < rendering.points else ""


def _prediction(drawing: Drawing) -> str:
    """Only beside a proved picture, whose box is known by now, so that the window never waits."""
    rendering, request = drawing.rendering, drawing.request
    if rendering.error_bound is None or drawing.scene or request.level is not None:
        return ""
    pixel = rendering.view.pixel(rendering.size)
    found = picture_forecast(drawing.algorithm, request.system, drawing.survey, pixel)
    measured = f"This run: depth {rendering.depth}, {count_text(rendering.points)} points"
    return f"\n{found.text}.\n{measured}." if found else ""


class Readout(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._depth_name = label("Depth", "quiet")
        self._points_name = label("Points", "quiet")
        self._time_name = label("Time", "quiet")
        self.deepest = label("–", "strong")
        self.points = label("–", "strong")
        self.time = label("–", "strong", hint="Computing only: no compiling, colouring or waiting.")
        self.exactness = OneLine("quiet")
        first = row(self._depth_name, self.deepest, self._points_name, self.points, spacing=4)
        first.insertSpacing(2, 8)
        first.addStretch()
        second = row(self._time_name, self.time, spacing=4)
        self.time.setContentsMargins(0, 0, 8, 0)
        self.points.setContentsMargins(0, 0, 12, 0)
        second.addWidget(self.exactness, 1)
        # It is in no layout, or each new figure would have the whole window laid out again.
        self._figures = QWidget(self)
        self._halves = row(first, second, spacing=0, on=self._figures)
        self._halves.setStretch(1, 1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return self._figures.sizeHint()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.FontChange):
            self._fit()
        elif event.type() == QEvent.Type.LayoutRequest:
            self._figures.resize(self.size())
            if self.sizeHint().height() != self.height():
                self.updateGeometry()
        return super().event(event)

    def _fit(self) -> None:
        """Two lines in a narrow pane. The figures have no say: a new height would redraw them."""
        narrow = self.width() < self.fontMetrics().horizontalAdvance(_LONG_READOUT)
        way = QBoxLayout.Direction
        self._halves.setDirection(way.TopToBottom if narrow else way.LeftToRight)
        self._figures.resize(self.size())

    def show_drawing(self, drawing: Drawing | None, state: str = "") -> None:
        """`state` takes the place of the error while the picture is not final."""
        if drawing is None:
            for value in (self.deepest, self.points, self.time):
                value.setText("–")
            self.exactness.show_text(state)
            return
        rendering, name = drawing.rendering, ALGORITHMS[drawing.algorithm].depth_label
        scene = drawing.scene
        name = "Level" if scene and not isinstance(scene, Jumps) else name
        self._depth_name.setText(name)
        self._points_name.setText("Pieces" if isinstance(scene, Pieces) else "Points")
        self.points.setToolTip(tip(f"How many {self._points_name.text().lower()} were placed."))
        for widget in (self._time_name, self.time):
            widget.setVisible(scene is None)
        hint = tip(_DEPTH_HINTS[name] + _prediction(drawing))
        for widget in (self._depth_name, self.deepest):
            widget.setToolTip(hint)
        self.deepest.setText(str(rendering.depth))
        self.points.setText(count_text(rendering.points))
        self.time.setText(duration_text(rendering.seconds))
        if scene is not None and drawing.picture is not None:
            self.exactness.show_text(_aside(scene, rendering))
            return
        proved = rendering.error_bound is not None
        hint = _BOUND_HINT if proved else _ESTIMATE_HINT
        state = state or ("" if rendering.complete else "incomplete")
        self.exactness.show_text(
            state or bound_text(rendering.error_bound), f"Method: {rendering.method}.\n{hint}"
        )
