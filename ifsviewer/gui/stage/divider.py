"""The two panes side by side, kept equal and level."""

from collections.abc import Sequence

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QSplitter

from ifsviewer.gui.stage.frame import Frame
from ifsviewer.model.view import Size


class Divider(QSplitter):
    def __init__(self, frames: Sequence[Frame]) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=6)
        self._frames = frames
        for frame in frames:
            self.addWidget(frame)
            frame.pane.controls.rearranged.connect(self.fit_controls)
        self.setSizes([10_000, 10_000])

    def keep_equal(self, width: int) -> None:
        """The handle takes an odd pixel, so that equal panes stay exactly so."""
        left, right = self.sizes()
        self.setHandleWidth(6 + width % 2)
        if abs(left - right) <= 2:
            self.setSizes([10_000, 10_000])

    @Slot()
    def fit_controls(self) -> None:
        """Both panes alike, so that the pictures stay level."""
        shown = [frame.pane for frame in self._frames if frame.pane.isVisible()]
        stacked = any(pane.width() < pane.controls.row_width for pane in shown)
        for pane in shown:
            pane.controls.fit(stacked=stacked)

    def picture_size(self) -> tuple[Size, float]:
        """In the screen's own pixels, for the wider pane; with how many of them make a point."""
        frames = self._frames[: 1 if self._frames[1].isHidden() else 2]
        canvases = [frame.pane.canvas for frame in frames]
        ratio = canvases[0].devicePixelRatioF()
        width = max(canvas.width() for canvas in canvases) * ratio
        height = min(canvas.height() for canvas in canvases) * ratio
        return (max(2, round(width)), max(2, round(height))), ratio
