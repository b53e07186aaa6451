"""Keeps both panes drawing the document, with one view and one colour scale."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal, Slot
from PySide6.QtWidgets import QWidget

from ifsviewer.engine.raster.request import Request, available_cores
from ifsviewer.gui.document import Document, same_but_for_look
from ifsviewer.gui.stage.divider import Divider
from ifsviewer.gui.stage.frame import Frame
from ifsviewer.gui.stage.magnet import Magnet
from ifsviewer.gui.stage.panes.drawing import Drawing
from ifsviewer.gui.stage.panes.pane import Pane
from ifsviewer.gui.stage.shared_scale import SharedScale
from ifsviewer.gui.stage.view.camera import Camera
from ifsviewer.gui.stage.view.line_axes import LineAxes
from ifsviewer.gui.stage.view.tool import Tool
from ifsviewer.gui.widgets.basics import Caption, column
from ifsviewer.imaging.colouring import Style
from ifsviewer.model.look import Look
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_UNSELECTED = "#c3c8d1", "#59606d"
"""On a light ground and on a dark one."""


class Stage(QWidget):
    busy_changed = Signal(bool)
    lasting_changed = Signal()
    """Work has gone on long enough to be worth stopping, or has ended."""
    settled = Signal()
    """Both panes have ended their work."""
    restyled = Signal()
    shown_changed = Signal()
    _scheduled = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.camera = Camera(self)
        self.look = Style.of(document.system)
        self._followed = document.system
        self._reshaped = False
        """Whether the gesture under way has needed new pictures."""
        self._before_map: str | None = None
        self._fairness: str | None = None
        self._preview: System | None = None
        self._scrubbing = self.highlighting = False
        self.editing = False
        """While outlines show, a system that passes through a line must stay in the plane."""
        self.tools: list[Tool] = [LineAxes(self.camera)]
        self.panes = tuple(
            Pane(name, self.camera, self.tools) for name in ("power-domain", "random")
        )
        self._scale = SharedScale(self.panes)
        self.headline = Caption(
            "Power domain took 000 ms, with a guarantee; random iteration took 000 ms, with no "
            "guarantee. They differ in under 0.1% of the ink."
        )
        self.frames = [Frame(pane) for pane in self.panes]
        self.divider = Divider(self.frames)
        layout = column(self.divider, self.headline, self._scale.bar, spacing=2, on=self)
        layout.setStretchFactor(self.divider, 1)
        # Changes that come in one turn of the event loop make one request.
        self._due: set[Pane] = set()
        self._scheduled.connect(self._submit, Qt.ConnectionType.QueuedConnection)
        for pane in self.panes:
            pane.arrived.connect(self._receive)
            pane.reshaded.connect(self._repaint)
            pane.ended.connect(self._note_end)
            pane.changed.connect(self._redraw_sender)
            pane.runner.busy_changed.connect(self._note_busy)
            pane.canvas.resized.connect(self._measure)
        self._lasting = QTimer(self, singleShot=True, interval=150)
        self._lasting.timeout.connect(self.lasting_changed)
        self._magnet = Magnet(self.panes, self.camera)
        self.camera.magnet = self._pull
        self.camera.aimed.connect(self.redraw)
        self.shown_changed.connect(self.redraw)
        document.changed.connect(self._follow_document)
        document.gesture_changed.connect(self._follow_gesture)
        document.selection_changed.connect(self._follow_selection)
        document.replaced.connect(self._reset_view)
        self._reset_view()
        self._paint()

    @property
    def busy(self) -> bool:
        return bool(self._due) or any(pane.runner.busy for pane in self.panes)

    @property
    def shown(self) -> System:
        """The document's system, unless another is previewed in its place."""
        return self._preview or self.document.system

    @property
    def own_look(self) -> Style:
        """That of the document's system, whatever is previewed."""
        return Style.of(self.document.system, Style(self.document.default_look))

    @property
    def drafting(self) -> bool:
        """While something is dragged, keeping up matters more than quality."""
        return (self.document.in_gesture and self._reshaped) or self._scrubbing

    def preview(self, system: System | None, *, draft: bool = False) -> None:
        """Show a system without changing the document; None goes back to the document."""
        if system is not self._preview or draft != self._scrubbing:
            self._preview, self._scrubbing = system, draft
            self._restyle()
            self.shown_changed.emit()

    @property
    def threads(self) -> int:
        """The panes run at the same time, so each gets half of the cores."""
        return max(1, available_cores() // 2)

    @property
    def follower(self) -> Pane | None:
        """On equal terms, the random pane waits for the other's time or points."""
        random = [pane for pane in self.panes if pane.controls.algorithm == "random"]
        free = len(random) == 1 and not any(pane.watch.settings for pane in self.panes)
        return random[0] if self._fairness and free and not self.drafting else None

    @property
    def stepping(self) -> bool:
        return any(pane.controls.watching.isChecked() for pane in self.panes)

    @property
    def single(self) -> bool:
        return self.frames[1].isHidden()

    @Slot(bool)
    def set_single(self, single: bool) -> None:
        self.frames[1].setHidden(single)
        self.redraw()

    def set_large_points(self, large: bool) -> None:
        for pane in self.panes:
            pane.canvas.large_points = large
        self.redraw()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.divider.keep_equal(self.width())
        return super().event(event)

    @property
    def fairness(self) -> str | None:
        return self._fairness

    def set_fairness(self, mode: str | None) -> None:
        self._fairness = mode
        self.redraw()

    def add_tool(self, tool: Tool) -> None:
        self.tools.append(tool)
        for pane in self.panes:
            tool.changed.connect(pane.canvas.refresh)

    def set_default_look(self, look: Look) -> None:
        self.document.default_look = look
        if self._restyle():
            self.redraw()

    @Slot(bool)
    def set_by_map(self, by_map: bool) -> None:
        """Switching it off goes back to the colouring that it replaced."""
        look = self.document.look
        if by_map != (look.colour_by == "map"):
            mode = "map" if by_map else self._before_map or ("address" if look.flame else "density")
            self.document.set_look(replace(look, colour_by=mode), "change the colouring")

    def _restyle(self) -> bool:
        """Take up the look of what is shown, and say whether that needs new pictures."""
        own = self.own_look
        before, self.look = self.look, Style.of(self.shown, own)
        if not own.by_map:
            self._before_map = own.look.colour_by
        if self.look == before:
            return False
        self._paint(outdated=False)
        self.restyled.emit()
        return self.look.dress(Request(self.shown)) != before.dress(Request(self.shown))

    def focus_picture(self) -> None:
        self.panes[0].canvas.setFocus()

    def plain_request(self) -> Request:
        """The system, view and colours on screen, for one final picture."""
        system, home = self.shown, self._home
        view = home if self.camera.fitting else self.camera.view
        plot = not (home or (self.editing and system.affine_maps))
        return self.look.dress(Request(system, self.camera.size, view, plot_lines=plot))

    @property
    def _home(self) -> View | None:
        """What Fit shows of a flame: all that its author's camera saw."""
        return self.shown.camera.view() if self.shown.camera else None

    def request(self) -> Request:
        """What both panes are asked for, before each adds its own settings."""
        request = replace(
            self.plain_request(), threads=self.threads, progressive=True, draft=self.drafting
        )
        if self.drafting:
            request = replace(request, size=(request.size[0] // 2, request.size[1] // 2))
        selected = self.document.selected
        if selected is None or self._preview is not None or not self.highlighting:
            return request
        tinted = bool(request.colours or request.shading)
        marks = self.shown.colours if tinted else ("#ffffff",) * len(self.shown.maps)
        rest = _UNSELECTED[self.look.dark] if tinted else "#000000"
        colours = tuple(colour if n == selected else rest for n, colour in enumerate(marks))
        return replace(request, colours=colours, shading=None, highlight=not tinted)

    @Slot()
    def redraw(self) -> None:
        self._schedule(*self.panes)

    @Slot()
    def stop(self) -> None:
        self._due.clear()
        for pane in self.panes:
            pane.stop()

    def _pull(self, anchor: QPointF | None) -> QPointF | None:
        return self._magnet.pull(self.shown, anchor, editing=self.editing)

    @Slot()
    def _redraw_sender(self) -> None:
        for pane in self.panes:
            pane.watch.keep_room(any(other.watch.settings for other in self.panes))
        self._schedule(*(p for p in self.panes if p is self.sender() or self._fairness))

    def _schedule(self, *panes: Pane) -> None:
        self._due.update(panes)
        self._scheduled.emit()

    @Slot()
    def _submit(self) -> None:
        due, self._due = self._due, set()
        if due and self.camera.size != (1, 1):
            request = self.request()
            for pane in self.panes:
                pane.controls.set_matched(pane is self.follower)
                if pane in due:
                    pane.runner.stop() if pane is self.follower else pane.draw(request)

    @Slot()
    def _follow_selection(self) -> None:
        self.highlighting = True
        self.redraw()

    @Slot()
    def _follow_document(self) -> None:
        before, self._followed = self._followed, self.document.system
        previewed, self._preview, self._scrubbing = self._preview is not None, None, False
        restyled = before.look != self._followed.look and same_but_for_look(before, self._followed)
        retinted = self._restyle()
        if restyled and not previewed:
            # A highlighted part would hide the look that is being chosen.
            if retinted or (self.highlighting and self.document.selected is not None):
                self.highlighting, self._reshaped = False, self.document.in_gesture
                self.redraw()
            return
        self._reshaped = self.document.in_gesture
        # Whoever has typed a number wants to see the whole result.
        self.highlighting = self.drafting and self.look.look.colour_by != "address"
        self.shown_changed.emit()

    @Slot()
    def _follow_gesture(self) -> None:
        self.camera.held = self.document.in_gesture
        if self._reshaped and not self.document.in_gesture:
            self._reshaped = False
            self.redraw()

    @Slot()
    def _reset_view(self) -> None:
        self.camera.line_y = self._before_map = None
        self._new_system = True
        system = self.document.system
        if system.camera:
            self.camera.learn_fit(system.camera.view(), None)
        self.camera.fit() if system.view is None else self.camera.look_at(system.view)

    @Slot()
    def _measure(self) -> None:
        self.divider.fit_controls()
        self.camera.resize(*self.divider.picture_size())

    @Slot(object)
    def _receive(self, drawing: Drawing) -> None:
        camera, system = self.camera, drawing.request.system
        current = same_but_for_look(system, self.shown) and not self.drafting
        fitted = system.camera.view() if system.camera else drawing.survey.view
        if camera.provisional and current and camera.view.union(drawing.survey.box) != camera.view:
            camera.fit()
        if current and self._new_system:
            camera.unit, self._new_system = fitted, False
            camera.moved.emit()
        camera.learn_fit(fitted, drawing.survey.line_y if drawing.on_a_line else None)
        self._paint(drawing, outdated=False)

    @Slot()
    def _repaint(self) -> None:
        self._paint()

    def _paint(self, newest: Drawing | None = None, *, outdated: bool = True) -> None:
        only = None if outdated else self.shown
        self._scale.paint(self.look, drafting=self.drafting, newest=newest, only=only)

    @Slot()
    def _note_busy(self) -> None:
        self.busy_changed.emit(self.busy)
        if not self.busy:
            self._lasting.stop()
            self.lasting_changed.emit()
        elif not self._lasting.isActive():
            self._lasting.start()

    @Slot()
    def _note_end(self) -> None:
        follower, leader = self.follower, self.sender()
        if follower and self._fairness and isinstance(leader, Pane) and leader is not follower:
            if leader.drawing is None or leader.failure:
                follower.draw(self.request())
            else:
                follower.match(self.request(), leader.drawing, self._fairness)
        self._paint()
        if not self.busy:
            self.settled.emit()
