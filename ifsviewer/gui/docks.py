"""The three docks round the pictures, and moving the focus into them."""

from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from ifsviewer.gui.code.editor import CodeEditor
from ifsviewer.gui.gallery.gallery import Gallery
from ifsviewer.gui.panels.dock import SidePanels
from ifsviewer.gui.panels.registry import COLLAGE, Panel
from ifsviewer.gui.widgets.basics import label, row, tab_stops, tool_button
from ifsviewer.gui.widgets.command import Action, Command

if TYPE_CHECKING:
    from ifsviewer.gui.panels.collage.panel import CollagePanel

Area = Qt.DockWidgetArea
PANEL_WIDTH = 320


class Docks:
    def __init__(
        self, window: QMainWindow, gallery: Gallery, editor: CodeEditor, panels: SidePanels
    ) -> None:
        self._gallery, self._editor, self.panels = gallery, editor, panels
        self.gallery = _dock(window, "Gallery", gallery, Area.LeftDockWidgetArea)
        self.code = _dock(window, "IFS code", editor, Area.BottomDockWidgetArea)
        self.tools = _dock(window, "Tools", panels, Area.RightDockWidgetArea)
        self.code.setTitleBarWidget(QWidget())  # the height is worth more to the pictures

    def show_panel(self, panel: Panel) -> QWidget:
        self.panels.turn_to(panel)
        self.tools.show()
        widget = self.panels.widget_of(panel)
        self.tools.setWindowTitle(panel.title)
        self._editor.document.select(None)
        if stops := tab_stops(widget):
            stops[0].setFocus(Qt.FocusReason.TabFocusReason)
        return widget

    def show_collage(self) -> "CollagePanel":
        return cast("CollagePanel", self.show_panel(COLLAGE))

    def set_panel_shown(self, panel: Panel, shown: bool) -> None:
        if shown != self.panels.is_showing(panel):
            self.show_panel(panel) if shown else self.tools.hide()

    def focus_gallery(self) -> None:
        self.gallery.show()
        self._gallery.search.setFocus()
        self._gallery.search.selectAll()

    def focus_table(self) -> None:
        self.code.show()
        self._editor.table.setFocus()
        self._editor.table.enter(self._editor.document.selected or 0)


def _dock(window: QMainWindow, title: str, widget: QWidget, area: Area) -> QDockWidget:
    dock = QDockWidget(title, window)
    dock.setObjectName(title)  # saved layouts know the dock by this, so it must not change
    features = QDockWidget.DockWidgetFeature
    dock.setFeatures(features.DockWidgetClosable | features.DockWidgetMovable)
    dock.setWidget(widget)
    # Qt's own close button is all but invisible on a dark ground.
    bar, name = QWidget(), label(title, "strong")
    close = tool_button(Action(Command("Close", dock.close, icon="close"), bar))
    close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    row(name, None, close, on=bar).setContentsMargins(8, 0, 0, 0)
    dock.windowTitleChanged.connect(name.setText)
    dock.setTitleBarWidget(bar)
    window.addDockWidget(area, dock)
    return dock
