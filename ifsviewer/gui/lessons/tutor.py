"""The bar above the pictures that gives the lessons."""

from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QFrame

from ifsviewer.gui.code.editor import CodeEditor
from ifsviewer.gui.docks import Docks
from ifsviewer.gui.lessons.course import LESSONS
from ifsviewer.gui.lessons.lesson import Lesson
from ifsviewer.gui.lessons.scene import Scene
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.widgets.basics import STRETCH, button, choice, column, label, row
from ifsviewer.gui.widgets.command import with_native_keys
from ifsviewer.model.system import System

_LOOK = "QFrame#lesson { background: rgba(47, 127, 224, 36); border-radius: 5px; }"
_LEAVE = "Go back to your own system, as you left it."


class Tutor(QFrame):
    switched = Signal()
    left_behind = Signal(object)
    """The last system that the user had changed, in any of the lessons that they left."""

    def __init__(self, workspace: Workspace, editor: CodeEditor, docks: Docks) -> None:
        super().__init__()
        self._workspace, self._editor, self._docks = workspace, editor, docks
        self._own: Scene | None = None
        self._to_start: Lesson | None = None
        self._number = 0
        self._work: dict[int, System] = {}
        """What the user changed in each lesson, the latest last."""
        self.setObjectName("lesson")
        self.setStyleSheet(_LOOK)
        titles = (f"{n} of {len(LESSONS)}: {item.title}" for n, item in enumerate(LESSONS, 1))
        self.titles = choice(((title, None) for title in titles), "Lesson")
        self.titles.setMinimumWidth(120)
        self.text = label(wrap=True)
        self.back = button("Previous", partial(self._turn, -1))
        self.onward = button("Next", partial(self._turn, 1))
        self.leave = button("Leave", partial(self.set_teaching, False), _LEAVE)
        # At the left, the buttons stay under the pointer when a lesson opens a panel.
        top = row(self.back, self.onward, self.titles, STRETCH, self.leave)
        column(top, self.text, spacing=3, on=self).setContentsMargins(8, 4, 8, 5)
        self.hide()
        self.titles.activated.connect(self.give)
        workspace.stage.settled.connect(self._start)
        workspace.document.taken_back.connect(self._end)
        workspace.document.changed.connect(self._hand_over)

    @property
    def teaching(self) -> bool:
        return self._own is not None

    def changed_lessons(self) -> list[str]:
        """The titles of those that hold unsaved changes, besides the one shown."""
        return [LESSONS[number].title for number in sorted(self._work)]

    @Slot(bool)
    def set_teaching(self, teaching: bool) -> None:
        """It goes on from the lesson that was left."""
        if teaching and not self.teaching:
            self.give(self.titles.currentIndex())
        elif self.teaching and not teaching:
            self._note_work()
            work = self._work
            self._workspace.document.take_back()
            self._work = work  # for coming back, since the offer soon goes
            if work:
                self.left_behind.emit(next(reversed(work.values())))

    @Slot(int)
    def give(self, number: int) -> None:
        self._note_work()
        self._own = self._own or Scene.put_away(self._workspace, self._docks)
        self._to_start = lesson = LESSONS[number]
        self.titles.setCurrentIndex(number)
        self.text.setText(with_native_keys(lesson.text))
        self.back.setEnabled(number > 0)
        self.onward.setEnabled(number + 1 < len(LESSONS))
        self.show()
        lesson.set_scene(self._workspace, self._docks)
        self._number = number
        if (changed := self._work.pop(number, None)) is not None:
            self._workspace.document.edit(changed, "change the lesson's system")
        (self.onward if self.onward.isEnabled() else self.leave).setFocus()
        self.switched.emit()

    def _note_work(self) -> None:
        self._editor.commit()
        if self.teaching and self._workspace.document.modified:
            self._work[self._number] = self._workspace.document.system

    @Slot()
    def _hand_over(self) -> None:
        """Work that is opened as the user's own is no longer a lesson's to keep."""
        if not self.teaching:
            system = self._workspace.document.system
            self._work = {number: own for number, own in self._work.items() if own is not system}

    def _turn(self, pages: int) -> None:
        self.give(self.titles.currentIndex() + pages)

    @Slot()
    def _start(self) -> None:
        lesson, self._to_start = self._to_start, None
        if lesson and lesson.start and lesson.panel in (None, self._docks.panels.showing):
            lesson.start(self._workspace, self._docks)

    @Slot()
    def _end(self) -> None:
        own, self._own, self._to_start = self._own, None, None
        if own is not None:
            self._work = {}
            self._workspace.stage.focus_picture()
            self.hide()
            own.restore(self._workspace, self._docks)
            self.switched.emit()
