"""All that a lesson sets in the window besides the system, so that it can be put back."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from ifsviewer.gui.docks import Docks
from ifsviewer.gui.panels.registry import COMPARE, Panel
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.stage.panes.pane import PaneState
from ifsviewer.gui.stage.view.camera import Aim

if TYPE_CHECKING:
    from ifsviewer.gui.panels.compare import ComparePanel  # imports pyqtgraph


def compare_panel(docks: Docks) -> "ComparePanel":
    return cast("ComparePanel", docks.panels.widget_of(COMPARE))


@dataclass(frozen=True)
class Scene:
    aim: Aim
    panes: tuple[PaneState, ...]
    outlines: bool
    highlighting: bool
    single: bool
    difference: bool
    gallery: bool
    scroll: int
    """The gallery's, which would otherwise jump to the tile of the system that comes back."""
    table: bool
    panel: Panel | None
    terms: str | None
    """Compare's fair terms, which it drops when it is closed."""

    @classmethod
    def put_away(cls, workspace: Workspace, docks: Docks) -> "Scene":
        """This closes the panel, so that a gallery which only gave way to it counts as shown."""
        stage, panel, terms = workspace.stage, docks.panels.showing, workspace.stage.fairness
        docks.tools.hide()
        return cls(
            aim=stage.camera.aim(),
            panes=tuple(pane.state() for pane in stage.panes),
            outlines=stage.editing,
            highlighting=stage.highlighting,
            single=stage.single,
            difference=workspace.finding.difference_shown,
            gallery=not docks.gallery.isHidden(),
            scroll=workspace.gallery.view.verticalScrollBar().value(),
            table=not docks.code.isHidden(),
            panel=panel,
            terms=terms,
        )

    def restore(self, workspace: Workspace, docks: Docks) -> None:
        stage, selected = workspace.stage, workspace.document.selected
        docks.tools.hide()
        # Before the table: a step view and the table together outgrow a low screen.
        for pane, state in zip(stage.panes, self.panes, strict=True):
            pane.restore(state)
        docks.gallery.setVisible(self.gallery)
        workspace.gallery.view.verticalScrollBar().setValue(self.scroll)
        docks.code.setVisible(self.table)
        if self.panel is not None:
            docks.panels.turn_to(self.panel)  # first, so that room is made for this one
            docks.show_panel(self.panel)
        if self.terms is not None:
            terms = compare_panel(docks).terms
            terms.setCurrentIndex(terms.findData(self.terms))
        stage.set_single(self.single)
        workspace.outlines.set_shown(self.outlines)
        workspace.finding.set_difference_shown(self.difference)
        workspace.document.select(selected)
        stage.highlighting = self.highlighting
        stage.camera.restore(self.aim)
