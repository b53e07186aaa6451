"""A lesson as a record, and setting its scene."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace

from ifsviewer.algorithms.registry import ALGORITHMS
from ifsviewer.engine.raster.request import DEFAULT_POINTS
from ifsviewer.formats.presets import preset_system
from ifsviewer.gui.docks import Docks
from ifsviewer.gui.panels.registry import Panel
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.model.look import Look
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_TABLE_FROM = 62
"""In lines of text. In a lower window, the table would leave the pictures a mere strip."""


@dataclass(frozen=True)
class Side:
    """What one pane shows."""

    algorithm: str
    _: KW_ONLY
    tolerance: float | None = None
    points: int = DEFAULT_POINTS
    step: int | None = None
    """Opens the step view there."""


@dataclass(frozen=True)
class Lesson:
    title: str
    text: str
    """Two or three plain sentences: what to look at, and what to try."""
    preset: str
    sides: tuple[Side, Side] = (Side("power-domain"), Side("random"))
    _: KW_ONLY
    change: Callable[[System], System] | None = None
    """Made to the preset."""
    view: View | None = None
    by_map: bool = False
    table: bool = False
    """Shown if there is room."""
    panel: Panel | None = None
    start: Callable[[Workspace, Docks], None] | None = None
    """Called once, when both pictures have been drawn."""

    @property
    def system(self) -> System:
        # The text speaks of colours, so neither the preset's look nor the user's will do.
        look = Look("map" if self.by_map else "density")
        system = replace(preset_system(self.preset), look=look)
        return self.change(system) if self.change else system

    def set_scene(self, workspace: Workspace, docks: Docks) -> None:
        """Only what the text speaks of is shown, which leaves room on a small screen."""
        stage = workspace.stage
        docks.tools.hide()
        docks.gallery.hide()
        lines = stage.window().height() / stage.fontMetrics().height()
        docks.code.setVisible(self.table and lines >= _TABLE_FROM)
        workspace.document.open_scratch(self.system)
        stage.set_single(False)
        workspace.finding.set_difference_shown(False)
        workspace.outlines.set_shown(False)
        for pane, side in zip(stage.panes, self.sides, strict=True):
            tolerance = side.tolerance or ALGORITHMS[side.algorithm].tolerance
            pane.set_up(side.algorithm, tolerance=tolerance, points=side.points, step=side.step)
            pane.controls.start.setCurrentIndex(0)
        if self.view is not None:
            stage.camera.look_at(self.view)
        if self.panel is not None:
            docks.show_panel(self.panel)
