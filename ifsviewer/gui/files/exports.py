"""Asking where a file goes, and writing it in the background."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from ifsviewer.api.files import prepare_saving
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.formats.registry import export_kinds
from ifsviewer.formats.writing import Saving
from ifsviewer.gui.code.editor import CodeEditor
from ifsviewer.gui.files.animation_export import AnimationExport
from ifsviewer.gui.files.chooser import Chooser, export
from ifsviewer.gui.files.picture_export import PictureExport, image_job, poster_of
from ifsviewer.gui.gallery.gallery import Gallery
from ifsviewer.gui.jobs import Runner, Work
from ifsviewer.gui.stage.stage import Stage
from ifsviewer.gui.status.bar import Status
from ifsviewer.gui.widgets import dialogs
from ifsviewer.gui.widgets.banner import Banner
from ifsviewer.model.files import write_text
from ifsviewer.model.system import System


class Exports(QObject):
    def __init__(
        self,
        parent: QWidget,
        chooser: Chooser,
        editor: CodeEditor,
        stage: Stage,
        gallery: Gallery,
        banner: Banner,
        status: Status,
    ) -> None:
        super().__init__(parent)
        self._parent, self._chooser, self._editor = parent, chooser, editor
        self._stage, self._gallery, self._status = stage, gallery, status
        self.animation: AnimationExport | None = None
        self.picture: PictureExport | None = None
        self._banner = banner
        self._writers: list[Runner] = []
        self._planner, self._copier = runners = [Runner(self) for _ in range(2)]
        self._planner.result.connect(self._confirm)
        self._copied = ""
        self._copier.result.connect(self._copy)
        for runner in runners:
            runner.failed.connect(banner.complain)

    def write(self, title: str, kinds: dict[str, str], writer: Callable[[Path], None]) -> None:
        """For a small file, which needs no progress bar."""
        if work := self._chooser.export_job(title, kinds, lambda path, _: writer(path)):
            self._start_writing(work)

    def export_picture(self) -> None:
        self._editor.commit()
        self.picture = self.picture or PictureExport(
            self._parent, self._chooser, self._stage, self._status
        )
        self.picture.show()
        self.picture.activateWindow()

    def export_animation(self) -> None:
        self._editor.commit()
        self.animation = self.animation or AnimationExport(
            self._parent, self._chooser, self._stage, self._gallery, self._status
        )
        self.animation.show()
        self.animation.activateWindow()

    def copy_picture(self) -> None:
        """A step is copied as it is on screen, with its pieces, arrows and labels."""
        stage = self._stage
        ranks = [(pane.canvas.hasFocus(), bool(pane.watch.settings)) for pane in stage.panes]
        pane = int(ranks[1] > ranks[0] and not stage.single)
        self._copied = "the picture" if stage.single else f"the {('left', 'right')[pane]} picture"
        if stage.panes[pane].watch.settings:
            self._copier.stop()
            self._copy(stage.panes[pane].canvas.picture())
            return
        self._copier.submit(partial(image_job, poster_of(stage, (pane,), stage.camera.size)))

    def export_level(self) -> None:
        """The level that a pane shows, if one does."""
        from ifsviewer.exports.svg import level_of  # imports numba

        stage = self._stage
        settings = next((p.watch.settings for p in stage.panes if "level" in p.watch.settings), {})
        request = replace(stage.plain_request(), **settings)
        writer = partial(_write_level, request, stage.look.ground)
        title = f"Export level {level_of(request)} of the deterministic algorithm"
        if work := self._chooser.export_job(title, {".svg": "SVG drawing"}, writer):
            self._start_writing(work)

    def export_code(self) -> None:
        self._editor.commit()
        system = self._editor.document.system
        suggestion = self._chooser.suggestion(".ifs" if system.is_affine else ".tex")
        kinds = export_kinds(system)
        if path := dialogs.save_path(self._parent, "Export the code", suggestion, kinds):
            self._planner.submit(partial(_prepare, system, path))

    def _start_writing(self, work: Work) -> None:
        """On an idle runner, since a busy one would drop the file that it is writing."""
        runner = next((runner for runner in self._writers if not runner.busy), None)
        if runner is None:
            self._writers.append(runner := Runner(self))
            runner.result.connect(self._status.flash)
            runner.failed.connect(self._banner.complain)
        runner.submit(work)

    @Slot(object)
    def _confirm(self, saving: Saving) -> None:
        detail = "\n".join(saving.harms + saving.notices)
        if not detail or dialogs.ask(
            self._parent, f"Export {saving.path.name}?", detail, "&Export"
        ):
            self._start_writing(partial(export, lambda *_: saving.write(), saving.path))

    @Slot(object)
    def _copy(self, image: QImage) -> None:
        QApplication.clipboard().setImage(image)
        self._status.flash(f"Copied {self._copied}.")


def _prepare(system: System, path: Path, control: Control) -> Iterator[Saving]:
    yield prepare_saving(system, path)


def _write_level(request: Request, ground: str, path: Path, control: Control) -> None:
    from ifsviewer.exports.svg import level_svg  # imports numba

    write_text(path, level_svg(request, ground, control))
