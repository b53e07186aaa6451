"""The open system, its undo history and the selected map."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from weakref import WeakSet

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoGroup, QUndoStack

from ifsviewer.formats.entry import Entry, Reading
from ifsviewer.model.errors import IFSError
from ifsviewer.model.look import Look
from ifsviewer.model.system import System


@dataclass(eq=False)
class Origin:
    """Where a system came from. Saving updates it, for every undo step that shares it."""

    saved: System | None
    path: Path | None = None
    notices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Doubt:
    """The readings of what was just pasted or opened. The first is in use."""

    readings: tuple[Reading, ...]
    adopt: Callable[[System], bool]
    """Puts a reading to use, and says whether that made an undo step."""
    stepped: bool
    """Whether the first made one."""


def notices_to_show(entry: Entry) -> tuple[str, ...]:
    """The window shows a doubt as pictures, so it leaves out the advice meant for commands."""
    return tuple(text for text in entry.notices if not (entry.readings and "--columns" in text))


def same_but_for_look(one: System, other: System) -> bool:
    names = (item.name for item in fields(System) if item.compare and item.name != "look")
    return one is other or all(getattr(one, name) == getattr(other, name) for name in names)


class _Change(QUndoCommand):
    def __init__(
        self, document: "Document", before: System, after: System, origin: Origin, text: str
    ) -> None:
        super().__init__(text)
        self._document = document
        self._before = before, document.origin
        self._after = after, origin

    def redo(self) -> None:
        self._document.step_to(*self._after)

    def revise(self, system: System) -> None:
        self._after = system, self._after[1]
        self.redo()

    def undo(self) -> None:
        self._document.step_to(*self._before)


@dataclass(frozen=True)
class _Aside:
    system: System
    origin: Origin
    history: QUndoStack
    selected: int | None
    stepped_to: System
    """Where its history stands. `system` differs if its file was renamed in the meantime."""


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Sent before `changed` when another system is opened in place of this one."""
    saved = Signal()
    refused = Signal(str)
    doubted = Signal(object)
    """Carries a `Doubt`."""
    selection_changed = Signal()
    gesture_changed = Signal()
    setting_aside = Signal()
    """Sent before a scratch system takes the place of the user's own."""
    taken_back = Signal()

    def __init__(self, system: System, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.system = system
        self.origin = Origin(system)
        self._origins = WeakSet([self.origin])
        """Also those that are set aside, or that Undo can bring back."""
        self.default_look = Look()
        """The user's, for a system that has none."""
        self.selected: int | None = None
        self.histories = QUndoGroup(self)
        """Undo and Redo go through this, to whichever history is in use."""
        self.history = self._new_history()
        self._aside: _Aside | None = None
        self._before_gesture: System | None = None

    @property
    def modified(self) -> bool:
        return self._differs(self.system, self.origin.saved)

    @property
    def unsaved(self) -> System | None:
        """The user's own system if it has unsaved changes, also while it is set aside."""
        own = self._aside or self
        return own.system if self._differs(own.system, own.origin.saved) else None

    @property
    def set_aside(self) -> tuple[System, Origin] | None:
        """The user's own system, while a scratch one is shown."""
        return None if self._aside is None else (self._aside.system, self._aside.origin)

    def _differs(self, system: System, saved: System | None) -> bool:
        """Colouring by map is switched on and off to see how a system works, so it is not work."""
        if saved is None or not same_but_for_look(system, saved):
            return True
        now, then = system.look or self.default_look, saved.look or self.default_look
        if "map" in (now.colour_by, then.colour_by):
            now = replace(now, colour_by=then.colour_by)
        return now != then

    @property
    def look(self) -> Look:
        return self.system.look or self.default_look

    def set_look(self, look: Look, text: str) -> None:
        if look != self.look:
            self.edit(replace(self.system, look=look), text)

    def open_scratch(self, system: System) -> None:
        """Show a system with no file and its own history, until `take_back`."""
        self.cancel_gesture()
        if self._aside is None:
            self.setting_aside.emit()
            self._aside = _Aside(self.system, self.origin, self.history, self.selected, self.system)
            self.history = self._new_history()
        self.history.clear()
        self._restore(system, Origin(system))

    def take_back(self) -> None:
        """Drop the scratch system, if there is one, for what was set aside."""
        self.cancel_gesture()
        aside, self._aside = self._aside, None
        if aside is not None:
            scratch, self.history = self.history, aside.history
            self.history.setActive()
            scratch.deleteLater()
            self._restore(aside.stepped_to, aside.origin)
            self.edit(aside.system, "rename")
            self.select(aside.selected)
            self.taken_back.emit()

    def _new_history(self) -> QUndoStack:
        history = QUndoStack(self.histories)
        history.setUndoLimit(1000)
        self.histories.setActiveStack(history)
        return history

    @property
    def in_gesture(self) -> bool:
        return self._before_gesture is not None

    def open(self, system: System, origin: Origin | None = None) -> None:
        self.cancel_gesture()
        text = f"open {system.name}".replace("&", "&&")
        self.history.push(_Change(self, self.system, system, origin or Origin(system), text))

    def edit(self, system: System, text: str) -> None:
        """One undo step; or, within a gesture, a passing state that leaves no step."""
        if system == self.system:
            return
        if self.in_gesture:
            self._restore(system, self.origin)
        else:
            self.history.push(_Change(self, self.system, system, self.origin, text))

    def revise(self, system: System) -> None:
        """Give the latest undo step another outcome."""
        step = self.history.command(self.history.index() - 1)
        if isinstance(step, _Change):
            step.revise(system)

    def attempt(self, change: Callable[[System], System], text: str) -> bool:
        """Like `edit`, for a change that the model may refuse."""
        try:
            system = change(self.system)
        except IFSError as error:
            self.refused.emit(f"Cannot {text}: {error}.")
            return False
        self.edit(system, text)
        return True

    def begin_gesture(self) -> None:
        if not self.in_gesture:
            self._before_gesture = self.system
            self.gesture_changed.emit()

    def end_gesture(self, text: str) -> None:
        before, self._before_gesture = self._before_gesture, None
        if before is None:
            return
        if before != self.system:
            self.history.push(_Change(self, before, self.system, self.origin, text))
        self.gesture_changed.emit()

    def cancel_gesture(self) -> None:
        if self._before_gesture is not None:
            self._restore(self._before_gesture, self.origin)
            self.end_gesture("")

    def rename(self, name: str) -> None:
        if name.strip():
            self.edit(replace(self.system, name=name.strip()), "rename")

    def mark_saved(self, system: System, path: Path, origin: Origin | None = None) -> None:
        """`origin` is that of the system shown, unless given."""
        origin = origin or self.origin
        origin.saved, origin.path = system, path
        if self._aside is not None and self._aside.origin.path == path:
            self._aside.origin.saved = system  # its file no longer holds it
        self.saved.emit()

    def follow_renaming(self, path: Path, renamed: System) -> None:
        """The system in that file was given another name."""
        if self.origin.path == path:
            self.rename(renamed.name)
        if (aside := self._aside) is not None and aside.origin.path == path:
            self._aside = replace(aside, system=replace(aside.system, name=renamed.name))
        for origin in self._origins:
            if origin.path == path:
                origin.saved = renamed
        self.saved.emit()

    def forget_file(self, path: Path) -> None:
        """It was deleted, and Save must not bring it back unasked."""
        for origin in self._origins:
            if origin.path == path:
                origin.path = None
        self.saved.emit()

    def select(self, index: int | None) -> None:
        if index != self.selected:
            self.selected = index
            self.selection_changed.emit()

    def step_to(self, system: System, origin: Origin) -> None:
        """For the history. A step taken in the middle of a drag drops that drag."""
        self.cancel_gesture()
        self._restore(system, origin)

    def _restore(self, system: System, origin: Origin) -> None:
        """Show a state, without a step in the history."""
        other = origin is not self.origin
        if system is self.system and not other:
            return
        self.system, self.origin = system, origin
        self._origins.add(origin)
        if other or (self.selected or 0) >= len(system.maps):
            self.select(None)
        if other:
            self.replaced.emit()
        self.changed.emit()
