"""Opening and saving documents, with a question before unsaved work is lost."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QWidget

from ifsviewer.api.files import prepare_saving, save
from ifsviewer.engine.runtime.control import Control
from ifsviewer.formats.entry import Entry
from ifsviewer.formats.reading import read
from ifsviewer.formats.registry import NATIVE, export_kinds, open_filter
from ifsviewer.gui.code.editor import CodeEditor
from ifsviewer.gui.document import Doubt, Origin, notices_to_show
from ifsviewer.gui.files.chooser import Chooser
from ifsviewer.gui.files.pictures import PICTURE_FILTER, is_bare_picture, is_picture
from ifsviewer.gui.gallery import personal
from ifsviewer.gui.gallery.gallery import Gallery
from ifsviewer.gui.gallery.tiles import Item
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.status.bar import Status
from ifsviewer.gui.widgets import dialogs
from ifsviewer.gui.widgets.banner import Banner
from ifsviewer.model.editing import invention
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System

SAVE, DISCARD = "&Save", dialogs.DISCARD


class Files(QObject):
    blank_opened = Signal()
    picture_opened = Signal(object)
    """Carries the path or the image of a picture to trace."""

    def __init__(
        self,
        parent: QWidget,
        chooser: Chooser,
        editor: CodeEditor,
        gallery: Gallery,
        banner: Banner,
        status: Status,
    ) -> None:
        super().__init__(parent)
        self._parent, self._chooser, self._gallery = parent, chooser, gallery
        self._editor, self._document = editor, editor.document
        self._banner, self._status = banner, status
        self._groups: dict[Path, str] = {}
        gallery.rename_wanted.connect(self._rename_own)
        gallery.delete_wanted.connect(self._delete_own)
        editor.commands.file_pasted.connect(self.open)
        editor.commands.picture_pasted.connect(self.picture_opened)
        self._reader = Runner(self)
        self._reader.result.connect(self._receive)
        self._reader.failed.connect(banner.complain)

    def new(self) -> None:
        if self.may_discard():
            self._document.open(invention.blank())
            self.blank_opened.emit()

    def invent(self) -> None:
        if self.may_discard():
            self._document.open(invention.invented(Random()))

    def mutate(self) -> None:
        self._editor.commit()
        self._document.attempt(partial(invention.mutated, generator=Random()), "mutate")

    def save_to_gallery(self) -> None:
        self._editor.commit()
        name = dialogs.ask_name(self._parent, "Save to my gallery", self._document.system.name)
        if name is None:
            return
        self._document.rename(name)
        try:
            path = personal.add(self._document.system)
        except IFSError as error:
            self._banner.complain(f"Not saved. {error}")
            return
        if self._document.origin.path is None:
            self._document.mark_saved(self._document.system, path)
        self._gallery.set_group(personal.GROUP, personal.items())
        self._status.flash(f"Saved {path}")

    @Slot(object)
    def _rename_own(self, item: Item) -> None:
        system, path = item.entry.system, item.path
        if system and path and (name := dialogs.ask_name(self._parent, "Rename", system.name)):
            try:
                renamed = personal.rename(path, name)
            except IFSError as error:
                self._banner.complain(f"Not renamed. {error}")
                return
            self._document.follow_renaming(path, renamed)
            self._gallery.set_group(personal.GROUP, personal.items(), show=False)

    @Slot(object)
    def _delete_own(self, item: Item) -> None:
        question = f"Delete “{item.entry.name[:80]}” from your gallery?"
        detail = f"Its file moves to {personal.deleted_folder()}."
        if item.path and dialogs.ask(self._parent, question, detail, dialogs.DELETE):
            try:
                personal.remove(item.path)
            except IFSError as error:
                self._banner.complain(f"Not deleted. {error}")
                return
            self._document.forget_file(item.path)
            self._gallery.set_group(personal.GROUP, personal.items(), show=False)

    def ask_to_open(self) -> None:
        filters = open_filter().replace(";;", f";;{PICTURE_FILTER};;")
        if path := dialogs.open_path(self._parent, "Open", self._chooser.folder, filters):
            self.open(path)

    @Slot(object)
    def open(self, path: Path) -> None:
        self._reader.submit(partial(_read, path))

    def show_entries(self, path: Path, entries: list[Entry]) -> None:
        """A collection becomes a gallery group, and its first system opens."""
        path = path.absolute()
        own = path if len(entries) == 1 and path.suffix.lower() == ".toml" else None
        items = [Item(entry, path.name, own) for entry in entries]
        first = next((item for item in items if item.entry.system), items[0])
        self._chooser.remember(path)
        if len(items) > 1:
            taken = path.name in self._gallery.groups
            group = self._groups.setdefault(path, str(path) if taken else path.name)
            self._gallery.set_group(group, items)
        if first.entry.system is None:
            self._banner.complain(f"{path}: {first.entry.error}")
        self.open_item(first)

    @Slot(object)
    def open_item(self, item: Item) -> None:
        system = item.entry.system
        if system is None:
            return
        if self.may_discard():
            self._open_reading(item, system)
            if readings := item.entry.readings:
                self._document.doubted.emit(
                    Doubt(readings, partial(self._open_reading, item), True)
                )
        else:
            self._gallery.mark(self._document.system)

    def _open_reading(self, item: Item, system: System) -> bool:
        notices = notices_to_show(item.entry) if system == item.entry.system else ()
        self._document.open(system, Origin(system, item.path, notices))
        return True

    def offer_back(self, system: System) -> None:
        """For work done in a lesson, which has given way to the user's own."""

        def take() -> None:
            if self.may_discard():
                self._document.open(system, Origin(None))

        self._banner.ask("Your own system is back.", {"Open what I made in the lesson": take})

    def may_close(self) -> bool:
        if self._chooser.writing and not dialogs.may_stop_export(self._parent):
            return False
        return self.may_discard()

    def may_discard(self) -> bool:
        self._editor.commit()
        self._document.take_back()  # the question is about the user's own work
        if not self._document.modified:
            return True
        question = f"Save the changes to “{self._document.system.name[:80]}”?"
        answer = dialogs.ask(self._parent, question, "", SAVE, DISCARD)
        return self.save() if answer == SAVE else answer is not None

    def save(self) -> bool:
        self._editor.commit()
        path = self._document.origin.path
        return self.save_as() if path is None else self.save_to(path)

    def save_as(self) -> bool:
        self._editor.commit()
        suggestion = self._document.origin.path or self._chooser.suggestion(".toml")
        kinds = {".toml": NATIVE.title} | export_kinds(self._document.system)
        path = dialogs.save_path(self._parent, "Save", suggestion, kinds)
        if path is None:
            return False
        return self.save_to(path) if path.suffix.lower() == ".toml" else self._save_copy(path)

    def _save_copy(self, path: Path) -> bool:
        """Other formats keep less, so the document does not move to such a file."""
        try:
            saving = prepare_saving(self._document.system, path)
            detail = "\n".join(saving.harms + saving.notices)
            if detail and not dialogs.ask(self._parent, f"Save {path.name}?", detail, SAVE):
                return False
            saving.write()
        except IFSError as error:
            self._banner.complain(f"Not saved. {error}")
            return False
        self._chooser.remember(path)
        self._status.flash(f"Saved a copy as {path}")
        return True

    def save_to(self, path: Path) -> bool:
        try:
            save(self._document.system, path)
        except IFSError as error:
            self._banner.complain(f"Not saved. {error}")
            return False
        self._document.mark_saved(self._document.system, path)
        self._chooser.remember(path)
        if any(item.path == path for item in self._gallery.groups.get(personal.GROUP, ())):
            self._gallery.set_group(personal.GROUP, personal.items(), show=False)
        self._status.flash(f"Saved {path}")
        return True

    @Slot(object)
    def _receive(self, result: tuple[Path, list[Entry] | None]) -> None:
        path, entries = result
        if entries is None:
            self.picture_opened.emit(path)
            return
        self.show_entries(path, entries)
        if is_picture(path) and self._document.system is entries[0].system:
            notices = ("This picture carries its code.", *self._document.origin.notices)
            trace = partial(self._trace, path)
            self._banner.ask(" ".join(notices), {"Trace the picture instead": trace})

    def _trace(self, path: Path) -> None:
        self._banner.hide()
        self.picture_opened.emit(path)


def _read(path: Path, control: Control) -> Iterator[tuple[Path, list[Entry] | None]]:
    yield path, None if is_bare_picture(path) else read(path)
