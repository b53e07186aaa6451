"""The Collage panel: it joins the picture, the search and the left pane."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QCheckBox, QSlider, QWidget

from ifsviewer.gui.panels.collage import work
from ifsviewer.gui.panels.collage.answers import Answers
from ifsviewer.gui.panels.collage.backdrop import Backdrop
from ifsviewer.gui.panels.collage.controls import Controls
from ifsviewer.gui.panels.collage.finder import Finder
from ifsviewer.gui.panels.collage.gauge import Gauge
from ifsviewer.gui.panels.collage.source import PictureSource, SourceState
from ifsviewer.gui.panels.workspace import Workspace
from ifsviewer.gui.widgets.basics import STRETCH, column, label, row, sentence, set_tone, tip
from ifsviewer.model.arrays import Mask
from ifsviewer.model.view import View

if TYPE_CHECKING:
    from ifsviewer.analysis.fitting.fit import Fit

_ABOUT = (
    "Find the code searches for maps whose small copies of the shape cover it. You can also drag "
    "the maps over the picture yourself."
)
_APART = (
    "The panes show another system, not this picture. Find the code replaces it. To trace the "
    "picture by hand, tick “Behind the maps”."
)
_NOT_KEPT = "The picture is not saved with the code."


class CollagePanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._place: View | None = None
        """Where the whole picture lies in the plane, while it is behind the maps."""
        self._aside: tuple[SourceState, View | None] = SourceState(), None
        self.backdrop = Backdrop(workspace.stage)
        workspace.stage.add_tool(self.backdrop)
        self.source, self.finder = (
            PictureSource(workspace.chooser),
            Finder(workspace.document, self),
        )
        self.controls = Controls(self.finder.runner, self._find)
        self.message, self.answers, self.gauge = label(wrap=True), Answers(), Gauge(self.backdrop)
        self.advice = label(_APART, wrap=True)
        self.behind, self._showing = QCheckBox("Behind the maps"), QWidget()
        self.opacity = QSlider(Qt.Orientation.Horizontal)
        self.opacity.setMaximum(100)
        self.opacity.setValue(round(100 * self.backdrop.opacity))
        self.opacity.setAccessibleName("Opacity")
        self.opacity.setToolTip(tip("The opacity of the picture on the left pane."))
        column(row(self.behind, self.opacity), label(_NOT_KEPT, "quiet"), on=self._showing)
        parts = self.source, self.controls, self.message, self.advice, self.answers, self.gauge
        column(*parts, STRETCH, self._showing, margin=8, on=self)
        self._connect()
        self._follow_source(False)

    def _connect(self) -> None:
        document = self._workspace.document
        self.source.changed.connect(self._follow_source)
        self.source.failed.connect(self._complain)
        self.finder.runner.failed.connect(self._complain)
        self.finder.runner.busy_changed.connect(self._describe)
        self.finder.offered.connect(self._offer)
        self.answers.group.idClicked.connect(self.finder.choose)
        self.answers.errors.toggled.connect(self._judge)
        self.behind.clicked.connect(self._set_behind)
        self.opacity.valueChanged.connect(self.backdrop.set_opacity)
        self._workspace.stage.shown_changed.connect(self._judge)
        document.replaced.connect(self._lift)
        document.setting_aside.connect(self._set_aside)
        document.taken_back.connect(self._take_back)

    @property
    def _mask(self) -> Mask | None:
        subject = self.source.subject
        return subject.shape.mask if subject and subject.shape else None

    def _say(self, text: str, tone: str = "quiet") -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))
        set_tone(self.message, tone)

    @Slot(str)
    def _complain(self, reason: str) -> None:
        self._say(sentence(reason), "wrong")

    @Slot(bool)
    def _follow_source(self, new: bool) -> None:
        subject = self.source.subject
        self.finder.forget()
        self.controls.go.setEnabled(self._mask is not None)
        self._showing.setVisible(self._mask is not None)
        if subject is None or subject.shape is None:
            self._complain(subject.refusal) if subject else self._say(_ABOUT)
        else:
            self._say(" ".join(subject.shape.notices))
        if new:  # under another fractal it would pass for a part of it, but one map draws a dot
            self._set_behind(len(self._workspace.document.system.maps) == 1)
        else:
            self._lay(self._place)

    @Slot(bool)
    def _set_behind(self, behind: bool) -> None:
        workspace, mask, fit = self._workspace, self._mask, self.finder.current
        if not behind or mask is None:
            self._lay(None)
            return
        room = workspace.outlines.base or workspace.stage.camera.fitted
        self._lay(fit.view if fit else work.place_within(mask, room))
        self._look()

    def _look(self) -> None:
        if (target := self.backdrop.target) is not None:
            place = target.place
            self._workspace.outlines.set_shown(True)
            self._workspace.stage.camera.look_at(
                View.around(*place.centre, 1.3 * place.width, 1.3 * place.height)
            )

    def _lay(self, place: View | None) -> None:
        self._place, mask = place, self._mask
        target = None if place is None or mask is None else work.target_of(mask, place)
        self.backdrop.set_target(target)
        self._workspace.outlines.target = target.place if target else None
        self.behind.setChecked(target is not None)
        self.opacity.setEnabled(target is not None)
        self.gauge.measure(None)
        self._judge()

    @Slot()
    def _lift(self) -> None:
        """Another system was opened. The picture stays in the panel."""
        self._lay(None)

    def _find(self) -> None:
        subject, system = self.source.subject, self._workspace.document.system
        if subject is None or subject.shape is None:
            return
        controls, kept = self.controls, None
        if controls.keep.isChecked():
            if self._place is None:
                self._set_behind(True)
            kept = self._place and (system, self._place)
        wish = work.Wish(controls.maps.currentData(), controls.similarities.isChecked(), kept)
        self._say("")
        self.finder.start(subject.shape, system.name if kept else subject.name, wish)

    @Slot()
    def _offer(self) -> None:
        self.answers.offer(self.finder.answers)
        if (fit := self.finder.current) is not None and fit.view != self._place:
            self._lay(fit.view)
            self._look()
        self._judge()

    @property
    def _shown_fit(self) -> "Fit | None":
        stage = self._workspace.stage
        return self.finder.current if stage.shown is stage.document.system else None

    @Slot()
    def _describe(self) -> None:
        finder = self.finder
        self.answers.describe(self._shown_fit, finder.answers, searching=finder.runner.busy)

    @Slot()
    def _judge(self) -> None:
        """An answer comes with its own figures; any other system is measured."""
        fit = self._shown_fit
        self._describe()
        self.advice.setVisible(self._mask is not None and self._place is None and fit is None)
        self.backdrop.show_errors(fit if self.answers.errors.isChecked() else None)
        self.gauge.measure(None if fit else self._workspace.stage.shown)

    @Slot()
    def _set_aside(self) -> None:
        self._aside = self.source.state(), self._place
        self.source.clear()

    @Slot()
    def _take_back(self) -> None:
        (state, self._place), self._aside = self._aside, (SourceState(), None)
        self.source.restore(state)
        self._follow_source(False)
