"""The open system, its undo history and the selected map."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System


@dataclass(eq=False)
class Origin:
    """Where a system came from. Saving updates it, for every undo step that shares it."""

    saved: System | None
    path: Path | None = None
    notices: tuple[str, ...] = ()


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

    def undo(self) -> None:
        self._document.step_to(*self._before)


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Sent before `changed` when another system is opened in place of this one."""
    saved = Signal()
    refused = Signal(str)
    selection_changed = Signal()
    gesture_changed = Signal()

    def __init__(self, system: System, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.system = system
        self.origin = Origin(system)
        self.selected: int | None = None
        self.history = QUndoStack(self)
        self.history.setUndoLimit(1000)
        self._before_gesture: System | None = None

    @property
    def modified(self) -> bool:
        return self.system != self.origin.saved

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

    def mark_saved(self, system: System, path: Path) -> None:
        self.origin.saved, self.origin.path = system, path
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
        if other or (self.selected or 0) >= len(system.maps):
            self.select(None)
        if other:
            self.replaced.emit()
        self.changed.emit()
