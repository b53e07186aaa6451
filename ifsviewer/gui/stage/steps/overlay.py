"""One pane's step, and the piece that the user points at in its picture or its tree."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, Slot
from PySide6.QtGui import QPainter

from ifsviewer.analysis.steps.sentences import of_piece
from ifsviewer.gui.stage.steps.marks import Marks
from ifsviewer.gui.stage.steps.painting import polygon
from ifsviewer.gui.stage.steps.scene import Jumps, Pieces, Scene
from ifsviewer.gui.stage.view.camera import Camera
from ifsviewer.gui.stage.view.tool import Tool
from ifsviewer.model.view import Size


class Overlay(Tool):
    def __init__(self, camera: Camera, parent: QObject) -> None:
        super().__init__(parent)
        self._camera = camera
        self.scene: Scene | None = None
        self.dark = True
        self._hovered: int | None = None
        self._pinned: int | None = None

    @property
    def chosen(self) -> int | None:
        return self._pinned if self._hovered is None else self._hovered

    @property
    def sentence(self) -> str:
        if isinstance(self.scene, Pieces) and self._hovered is not None:
            return of_piece(self.scene.tree, self._hovered, weighed=self.scene.weighed)
        return self.scene.sentence if self.scene else ""

    def show_scene(self, scene: Scene | None) -> None:
        """A pinned piece stays pinned, so that its children can be followed."""
        old, pinned = self.scene, self._pinned
        self.scene, self._hovered, self._pinned = scene, None, None
        if isinstance(old, Pieces) and isinstance(scene, Pieces) and pinned is not None:
            word = old.tree.words[pinned]
            alike = (old.algorithm, old.colours) == (scene.algorithm, scene.colours)
            if alike and len(word) <= scene.step and word in scene.tree.words:
                self._pinned = scene.tree.words.index(word)
        self.changed.emit()

    def hover(self, node: int | None) -> None:
        if node != self._hovered:
            self._hovered = node
            self.changed.emit()

    def pin(self, node: int | None) -> None:
        self._pinned = None if node == self._pinned else node
        self.changed.emit()

    @Slot(object)
    def point_at(self, point: QPointF | None) -> None:
        self.hover(None if point is None else self._piece_at(point))

    def click(self, point: QPointF) -> bool:
        self.pin(node := self._piece_at(point))
        return node is not None

    def paint(self, painter: QPainter) -> None:
        scene, marks = self.scene, Marks(painter, self._camera.view, self._size, self.dark)
        if scene is not None and scene.on_a_line:
            marks.spare_axes()
        if isinstance(scene, Pieces):
            if scene.on_a_line:
                marks.key("One row for each level")
            if self.chosen is not None:
                marks.chosen(scene, self.chosen)
            marks.pieces(scene)
        elif isinstance(scene, Jumps):
            if scene.on_a_line and scene.followed:
                marks.key("Each jump is drawn a little lower")
            marks.jumps(scene)

    @property
    def _size(self) -> Size:
        width, height = (round(side / self._camera.pixel_ratio) for side in self._camera.size)
        return width, height

    def _piece_at(self, point: QPointF) -> int | None:
        """The smallest, where they overlap."""
        if not isinstance(scene := self.scene, Pieces):
            return None
        nodes = scene.tree.leaves(scene.step)
        shapes = scene.on_screen(nodes, self._camera.view, self._size)
        place = np.array([point.x(), point.y()])
        low, high = shapes.min(axis=1), shapes.max(axis=1)
        near = np.flatnonzero(((low - 3 <= place) & (place <= high + 3)).all(axis=1))
        for index in near[np.argsort(scene.tree.sizes[nodes[near]])][:200]:
            thin = (high[index] - low[index]).min() < 4
            if thin or polygon(shapes[index]).containsPoint(point, Qt.FillRule.OddEvenFill):
                return int(nodes[index])
        return None


class WithOverlay(Sequence[Tool]):
    """The tools that the panes share, whose list may yet grow, and then one pane's own."""

    def __init__(self, shared: Sequence[Tool], own: Tool) -> None:
        self._shared, self._own = shared, own

    def __len__(self) -> int:
        return len(self._shared) + 1

    def __getitem__(self, index: Any) -> Any:
        return [*self._shared, self._own][index]
