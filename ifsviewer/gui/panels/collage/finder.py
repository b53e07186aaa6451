"""Runs the search, and keeps its best answer in the document as one undo step."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal, Slot

from ifsviewer.gui.document import Document, Origin, same_but_for_look
from ifsviewer.gui.jobs import Runner
from ifsviewer.gui.panels.collage import work
from ifsviewer.model.system import System

if TYPE_CHECKING:
    from ifsviewer.analysis.fitting.fit import Fit
    from ifsviewer.imaging.silhouette import Shape


class Finder(QObject):
    offered = Signal()
    """There are other `answers`."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.answers: tuple[Fit, ...] = ()
        self.adopting = False
        """Whether the change that the document is announcing is the finder's own."""
        self._adopted: System | None = None
        self._keeping = False
        self.runner = Runner(self)
        self.runner.result.connect(self._receive)
        document.changed.connect(self._give_way)
        document.gesture_changed.connect(self._give_way)

    @property
    def current(self) -> "Fit | None":
        """The answer that the document holds, if it does."""
        system = self._document.system
        return next((fit for fit in self.answers if same_but_for_look(fit.system, system)), None)

    def start(self, shape: "Shape", name: str, wish: work.Wish) -> None:
        self._adopted, self._keeping = None, wish.kept is not None
        self.runner.submit(partial(work.find, shape, name, wish))

    def forget(self) -> None:
        self.runner.stop()
        self.answers, self._adopted = (), None
        self.offered.emit()

    @Slot(int)
    def choose(self, index: int) -> None:
        self.runner.stop()
        self._adopt(self.answers[index])

    @Slot(object)
    def _receive(self, answers: tuple["Fit", ...]) -> None:
        self.answers = answers
        self._adopt(answers[0])

    def _adopt(self, fit: "Fit") -> None:
        document = self._document
        system = replace(fit.system, look=document.system.look) if self._keeping else fit.system
        self.adopting = True
        if document.system is self._adopted and not document.history.canRedo():
            document.revise(system)
        elif self._keeping:
            document.edit(system, "find the code")
        else:  # with no file, so that Save cannot overwrite the system that it replaces
            document.open(system, Origin(None))
        self.adopting = False
        self._adopted = system
        self.offered.emit()

    @Slot()
    def _give_way(self) -> None:
        """The user's own change ends the search, which would otherwise overwrite it."""
        if not self.adopting:
            self.runner.stop()
