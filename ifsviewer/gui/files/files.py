"""Opening and saving documents, with a question before unsaved work is lost."""

from collections.abc import Callable, Iterator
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
        self.changed_lessons: Callable[[], list[str]] = list
        """Gives the titles of the lessons that hold unsaved changes, besides the one shown."""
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
        return self.may_discard(closing=True)

    def may_discard(self, *, closing: bool = False) -> bool:
        """A lesson ends only once every question is answered, so that Cancel loses nothing."""
        self._editor.commit()
        document = self._document
        if document.modified and not self._offer_saving(document.system, document.origin):
            return False
        titles = self.changed_lessons() if closing or document.set_aside else []
        if titles and not dialogs.ask(
            self._parent,
            f"Discard your changes in {'other' if document.set_aside else 'the'} lessons?",
            f"To keep them, cancel, and save in each of these: {'; '.join(titles)}.",
            DISCARD,
        ):
            return False
        if (own := document.set_aside) and document.unsaved and not self._offer_saving(*own):
            return False
        document.take_back()
        return True

    def _offer_saving(self, system: System, origin: Origin) -> bool:
        question, detail = f"Save the changes to “{system.name[:80]}”?", ""
        if self._document.set_aside:
            shown = origin is self._document.origin
            detail = (
                "You made them in this lesson." if shown else "They are from before the lesson."
            )
        answer = dialogs.ask(self._parent, question, detail, SAVE, DISCARD)
        return self._save(system, origin) if answer == SAVE else answer is not None

    def save(self) -> bool:
        self._editor.commit()
        return self._save(self._document.system, self._document.origin)

    def save_as(self) -> bool:
        self._editor.commit()
        return self._save_as(self._document.system, self._document.origin)

    def save_to(self, path: Path) -> bool:
        return self._save_to(self._document.system, self._document.origin, path)

    def _save(self, system: System, origin: Origin) -> bool:
        if origin.path is None:
            return self._save_as(system, origin)
        return self._save_to(system, origin, origin.path)

    def _save_as(self, system: System, origin: Origin) -> bool:
        suggestion = origin.path or self._chooser.suggestion(".toml", system)
        kinds = {".toml": NATIVE.title} | export_kinds(system)
        path = dialogs.save_path(self._parent, "Save", suggestion, kinds)
        if path is None:
            return False
        if path.suffix.lower() == ".toml":
            return self._save_to(system, origin, path)
        return self._save_copy(system, path)

    def _save_copy(self, system: System, path: Path) -> bool:
        """Other formats keep less, so the document does not move to such a file."""
        try:
            saving = prepare_saving(system, path)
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

    def _save_to(self, system: System, origin: Origin, path: Path) -> bool:
        try:
            save(system, path)
        except IFSError as error:
            self._banner.complain(f"Not saved. {error}")
            return False
        self._document.mark_saved(system, path, origin)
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
