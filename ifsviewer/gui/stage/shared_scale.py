"""One colour scale for both pictures."""

from collections.abc import Sequence

from ifsviewer.gui.document import same_but_for_look
from ifsviewer.gui.stage.colour_bar import ColourBar
from ifsviewer.gui.stage.panes.drawing import Drawing
from ifsviewer.gui.stage.panes.pane import Pane
from ifsviewer.imaging.colouring import Scale, Style
from ifsviewer.model.system import System


class SharedScale:
    def __init__(self, panes: Sequence[Pane]) -> None:
        self._panes = panes
        self._scale: Scale | None = None
        self.bar = ColourBar()

    def paint(
        self, style: Style, *, drafting: bool, newest: Drawing | None, only: System | None
    ) -> None:
        """With `only`, pictures of another system are left as they are: they are about to go."""
        drawings = self._by_rank(newest)
        scale = next((drawing.shades.scale for drawing in drawings if drawing.shades.scale), None)
        # A change too small to see is not worth colouring the other picture again for.
        if not (scale and self._scale and scale.is_near(self._scale, 1.3 if drafting else 1.04)):
            self._scale = scale
        for pane in self._panes:
            drawing = pane.drawing
            pane.canvas.set_blank(not (drawing and drawing.shades.peak))
            if (
                only is None
                or drawing is None
                or drawing is newest
                or pane.failure
                or same_but_for_look(drawing.request.system, only)
            ):
                pane.paint(self._scale, style)
        self.bar.show_key(self._scale, style, drawings[0].request if drawings else None)

    def _by_rank(self, newest: Drawing | None) -> list[Drawing]:
        """The left pane sets the scale, unless it is empty, older, or a step on the way."""
        drawings = [pane.drawing for pane in self._panes if pane.drawing and not pane.failure]
        if newest is not None and not self._panes[0].runner.busy:
            drawings = [
                drawing for drawing in drawings if drawing.rendering.view == newest.rendering.view
            ]
        drawings.sort(
            key=lambda drawing: drawing.request.level is not None or drawing.rendering.points < 1e4
        )
        return drawings
