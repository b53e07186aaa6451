"""The main window: it lays the parts out and connects them."""

from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, Slot
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QImage
from PySide6.QtWidgets import QBoxLayout, QMainWindow, QWidget

from ifsviewer.formats.presets import DEFAULT_PRESET, presets
from ifsviewer.gui.classroom import Classroom
from ifsviewer.gui.code.editor import CodeEditor
from ifsviewer.gui.docks import PANEL_WIDTH, Docks
from ifsviewer.gui.document import Document
from ifsviewer.gui.files.chooser import Chooser
from ifsviewer.gui.files.exports import Exports
from ifsviewer.gui.files.files import Files
from ifsviewer.gui.files.readings import Readings
from ifsviewer.gui.files.recovery import Recovery
from ifsviewer.gui.gallery.gallery import Gallery
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.lessons.tutor import Tutor
from ifsviewer.gui.menus.menus import Menus
from ifsviewer.gui.panels.dock import SidePanels
from ifsviewer.gui.panels.registry import PANELS
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.preferences import Preferences
from ifsviewer.gui.stage.contrast.finding import Finding
from ifsviewer.gui.stage.contrast.loupe import Loupe
from ifsviewer.gui.stage.outlines import Outlines
from ifsviewer.gui.stage.stage import Stage
from ifsviewer.gui.status.bar import Status
from ifsviewer.gui.widgets.banner import Banner
from ifsviewer.gui.widgets.basics import column
from ifsviewer.gui.widgets.theme import apply_theme
from ifsviewer.model.formulas.map_tapes import UNIT_SQUARE

Area = Qt.DockWidgetArea


class MainWindow(QMainWindow):
    def __init__(self, preset: str = DEFAULT_PRESET) -> None:
        super().__init__()
        self.preferences = Preferences.load()
        apply_theme(self.preferences.theme)
        self.document = Document(presets()[preset].system)
        self.banner, self.offer = Banner(), Banner()
        self.readings = Readings(self.document)
        self.stage = Stage(self.document)
        self.outlines = Outlines(self.stage)
        self.stage.add_tool(self.outlines)
        self.finding = Finding(self.stage)
        self.loupe = Loupe(self.stage, self.preferences.loupe)
        self.editor = CodeEditor(self.document)
        self.gallery = Gallery()
        self.status = Status(self.stage)
        chooser = Chooser(self, self.document, self.preferences)
        self.files = Files(self, chooser, self.editor, self.gallery, self.banner, self.status)
        self.exports = Exports(
            self, chooser, self.editor, self.stage, self.gallery, self.banner, self.status
        )
        workspace = Workspace(
            self.document,
            self.preferences,
            self.stage,
            self.outlines,
            self.gallery,
            self.status,
            chooser,
            self.exports,
            self.finding,
            self.loupe,
        )
        centre = self._fill_centre()  # before the docks, since Tab visits the parts in this order
        self.docks = Docks(self, self.gallery, self.editor, SidePanels(PANELS, workspace))
        self.tutor = Tutor(workspace, self.editor, self.docks)
        centre.insertWidget(0, self.tutor)
        self._set_sizes()
        self._restore()
        self.classroom = Classroom(self, self.stage, self.docks)
        self.menus = Menus(
            self, workspace, self.editor, self.files, self.docks, self.classroom, self.tutor
        )
        self._connect()
        self._show_origin()
        self._show_title()
        self.recovery = Recovery(self.document, self.files, self.offer)
        # Children go in the order they came. The history signals as it goes, so its actions must
        # have gone before it.
        self.document.setParent(self)
        self.setAcceptDrops(True)
        self.gallery.view.setFocus()

    def _fill_centre(self) -> QBoxLayout:
        centre = QWidget()
        layout = column(self.offer, self.banner, self.readings, self.stage, spacing=4, on=centre)
        layout.setContentsMargins(4, 2, 4, 0)
        layout.setStretchFactor(self.stage, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        return layout

    def _set_sizes(self) -> None:
        room = self.screen().availableGeometry().size()
        self.resize(min(room.width(), 1500), min(room.height() - 30, 920))
        self.resizeDocks(
            [self.docks.gallery, self.docks.tools], [234, PANEL_WIDTH], Qt.Orientation.Horizontal
        )
        self.resizeDocks([self.docks.code], [172], Qt.Orientation.Vertical)

    def _connect(self) -> None:
        self.document.replaced.connect(self._show_origin)
        self.document.changed.connect(self._show_title)
        self.document.saved.connect(self._show_title)
        self.document.changed.connect(self.banner.outdate)
        self.document.saved.connect(self.banner.outdate)
        self.document.refused.connect(self.banner.complain)
        self.tutor.left_behind.connect(self.files.offer_back)
        self.files.changed_lessons = self.tutor.changed_lessons
        self.editor.noticed.connect(self.banner.notify)
        self.gallery.chosen.connect(self.files.open_item)
        self.stage.busy_changed.connect(self.gallery.thumbnails.pause)
        self.stage.busy_changed.connect(self.readings.thumbnails.pause)
        self.gallery.thumbnails.pause(True)
        self.files.picture_opened.connect(self._trace)
        self.files.blank_opened.connect(self._start_designing)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_desktop)

    def _restore(self) -> None:
        saved = self.preferences
        # Qt checks both, and moves a window that would be off every screen back onto one.
        self.restoreGeometry(QByteArray.fromBase64(saved.geometry.encode(errors="replace")))
        self.restoreState(QByteArray.fromBase64(saved.docks.encode(errors="replace")))
        self.docks.tools.hide()  # each start is calm
        self.stage.set_default_look(saved.look)
        self.gallery.thumbnails.set_default_look(saved.look)

    def _remember(self) -> None:
        saved = self.preferences
        self.classroom.restore()
        saved.loupe = self.loupe.on
        saved.geometry = self.saveGeometry().toBase64().toStdString()
        saved.docks = self.saveState().toBase64().toStdString()
        saved.save()

    @Slot()
    def _start_designing(self) -> None:
        self.outlines.start_in(UNIT_SQUARE)
        self.docks.focus_table()
        self.outlines.set_shown(True)
        self.outlines.set_snap(True)

    @Slot(object)
    def _trace(self, picture: Path | QImage) -> None:
        self.docks.show_collage().source.take(picture)

    @Slot()
    def _follow_desktop(self) -> None:
        apply_theme(self.preferences.theme)

    @Slot()
    def _show_origin(self) -> None:
        self.banner.notify(" ".join(self.document.origin.notices))

    @Slot()
    def _show_title(self) -> None:
        document = self.document
        path = document.origin.path
        name = document.system.name[:80] + (f" ({path.name})" if path else "")
        title = f"{name.replace('[*]', '')}[*] – ifsviewer"
        if title != self.windowTitle():
            self.setWindowTitle(title)
        if document.modified != self.isWindowModified():
            self.setWindowModified(document.modified)
        self.gallery.mark(document.system)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if data.hasUrls() or data.hasText() or data.hasHtml() or data.hasImage():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        self.dragEnterEvent(event)  # type: ignore[arg-type]
        self.editor.commands.take(event.mimeData(), whole=True)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close():
            event.ignore()
            return
        self._remember()
        runners = self.findChildren(Runner)
        for runner in runners:
            runner.close()
        for runner in runners:
            runner.join()
        self.recovery.close()
        event.accept()
