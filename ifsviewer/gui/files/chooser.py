"""Asking for a file's name, starting from the folder that was used last."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ifsviewer.engine.runtime.control import Control
from ifsviewer.gui.document import Document
from ifsviewer.gui.jobs import Work
from ifsviewer.gui.preferences import Preferences
from ifsviewer.gui.widgets import dialogs
from ifsviewer.model.files import stem_for
from ifsviewer.model.system import System

Writer = Callable[[Path, Control], object]

_RECENT = 10


class Chooser:
    def __init__(self, parent: QWidget, document: Document, preferences: Preferences) -> None:
        self._parent, self._document, self._preferences = parent, document, preferences
        self.writing: list[Path] = []
        """The exports that are under way."""

    @property
    def folder(self) -> Path:
        return Path(self._preferences.folder or Path.home())

    def suggestion(self, suffix: str, system: System | None = None) -> Path:
        return self.folder / f"{stem_for((system or self._document.system).name)}{suffix}"

    def remember(self, path: Path) -> None:
        """A file that was opened or saved."""
        preferences = self._preferences
        preferences.folder = str(path.parent)
        preferences.recent = list(dict.fromkeys([str(path), *preferences.recent]))[:_RECENT]

    def export_job(self, title: str, kinds: dict[str, str], writer: Writer) -> Work | None:
        """Ask for a file's name. The job's result is a line that says where it went."""
        path = dialogs.save_path(self._parent, title, self.suggestion(next(iter(kinds))), kinds)
        if path is None:
            return None
        self._preferences.folder = str(path.parent)
        return partial(self._export, writer, path)

    def _export(self, writer: Writer, path: Path, control: Control) -> Iterator[str]:
        self.writing.append(path)
        try:
            news = list(export(writer, path, control))
        finally:
            self.writing.remove(path)
        yield from news


def export(writer: Writer, path: Path, control: Control) -> Iterator[str]:
    writer(path, control)
    yield f"Exported {path}"
