"""What is written and pointed at over a step's picture."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from ifsviewer.analysis.steps.sentences import percent
from ifsviewer.analysis.steps.shapes import clipped
from ifsviewer.analysis.steps.tree import Fate
from ifsviewer.gui.stage.steps.painting import REACH, faded, pen, polygon
from ifsviewer.gui.stage.steps.scene import Jumps, Pieces
from ifsviewer.imaging.colouring import DARK, LIGHT
from ifsviewer.imaging.profile import BASE, TOP
from ifsviewer.model.arrays import Floats, Integers
from ifsviewer.model.view import Size, View

_MOST_LABELS, _ARROWS, _LAST_ARROW = 90, 5, 2000
_CENTRE = Qt.AlignmentFlag.AlignCenter
_DIAMOND = (7, 0), (0, 7), (-7, 0), (0, -7)
_MARKER = QRectF(-8, -8, 16, 16)


class Marks:
    """For one repaint. Labels give way to the markers, the axes and the labels before them."""

    def __init__(self, painter: QPainter, view: View, size: Size, dark: bool) -> None:
        self._painter, self._view, self._size = painter, view, size
        self._ground, self._ink = (DARK, LIGHT) if dark else (LIGHT, DARK)
        self._area = QRectF(0, 0, *size)
        self._taken: list[QRectF] = []

    def spare_axes(self) -> None:
        """A line's plot has its key above it, and its scale below."""
        width, height = self._size
        self._taken += [QRectF(0, 0, width, TOP * height), QRectF(0, BASE * height, width, height)]

    def key(self, text: str) -> None:
        """In place of the key to a line's plot."""
        band = QRectF(0, 0, self._size[0], TOP * self._size[1] - 2)
        self._painter.fillRect(band, QColor(self._ground))
        self._painter.setPen(faded(self._ink, 0.65))
        self._painter.drawText(band, _CENTRE | Qt.TextFlag.TextWordWrap, text)

    def pieces(self, scene: Pieces) -> None:
        tree = scene.tree
        nodes = tree.kept(scene.step)
        few = scene.step == 1 and len(nodes) <= 6  # then even a thin piece is named
        nodes = nodes[np.argsort(-tree.sizes[nodes], kind="stable")[:_MOST_LABELS]]
        for node, corners in zip(nodes, self._placed(scene, nodes), strict=True):
            outline = polygon(corners).intersected(QPolygonF(self._area))
            address = tree.address(node) or "whole"
            texts = [f"{address}\n{percent(tree.masses[node])}"] * scene.weighed + [address]
            for text in texts if outline.size() else ():
                box = self._box(text, _middle(outline))
                inner = box.adjusted(4, 4, -4, -4)
                ends = inner.topLeft(), inner.topRight(), inner.bottomLeft(), inner.bottomRight()
                fits = all(outline.containsPoint(end, Qt.FillRule.OddEvenFill) for end in ends)
                if (fits or few) and self._write(text, box, plate=not fits):
                    break
            else:
                # Its place is taken, or it has no area, as a fern's stem.
                if few and self._area.contains(middle := QPointF(*corners.mean(axis=0))):
                    self._beside(texts[0], middle, self._ink)

    def chosen(self, scene: Pieces, node: int) -> None:
        painter, tree = self._painter, scene.tree
        under = tree.under(node, scene.step)[:300]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(self._ink, 0.3))
        for corners in self._placed(scene, under[tree.fates[under] != Fate.DROPPED]):
            painter.drawPolygon(polygon(corners))
        painter.setPen(pen(self._ink, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolygon(polygon(self._placed(scene, np.array([node]))[0]))

    def jumps(self, scene: Jumps) -> None:
        painter, step = self._painter, scene.step
        names: list[tuple[str, QPointF, str]] = []
        if step <= _LAST_ARROW:
            jumps = np.arange(max(0, step - _ARROWS), step + 1)
            places = scene.on_screen(jumps, self._view, self._size)
            for jump, start, end in zip(jumps[1:], places, places[1:], strict=False):
                age = int(step - jump)
                self._arrow(start, end, faded(scene.colour(jump), 1 - 0.18 * age), 2.6 - 0.35 * age)
            if self._area.contains(here := QPointF(*places[-1])):
                painter.setPen(pen(self._ink, 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(here, 7, 7)
                name = f"map {scene.orbit.chosen[step - 1] + 1}" if step else "start"
                names.append((name, here, self._ink))
        for index, point in scene.orbit.fixed_points.items():
            x, y = self._view.to_pixels(self._size, *point)
            y = BASE * self._size[1] if scene.on_a_line else y
            if self._area.contains(x, y):
                painter.setPen(pen(self._ground, 1.5))
                painter.setBrush(QColor(scene.colours[index]))
                painter.drawPolygon(polygon(np.add(_DIAMOND, (x, y))))
                if step <= _LAST_ARROW:
                    names.append((f"fixed point {index + 1}", QPointF(x, y), scene.colours[index]))
        self._taken += [_MARKER.translated(place) for _, place, _ in names]
        for name, place, colour in names:
            self._beside(name, place, colour)

    def _placed(self, scene: Pieces, nodes: Integers) -> Floats:
        return scene.on_screen(nodes, self._view, self._size)

    def _arrow(self, start: Floats, end: Floats, colour: QColor, width: float) -> None:
        length = math.dist(start, end)
        if length < 12:
            return
        along = (end - start) / length
        tip, across = end - 6 * along, np.array([-along[1], along[0]])
        neck = tip - min(4.5 * width, length - 8) * along
        self._painter.setPen(pen(colour, width))
        self._painter.drawPolyline(polygon(clipped(np.array([start, neck]), REACH)[:3]))
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)
        barb = 2 * width * across
        self._painter.drawPolygon(polygon(np.array([tip, neck + barb, neck - barb])))

    def _box(self, text: str, centre: QPointF) -> QRectF:
        box = self._painter.boundingRect(self._area, _CENTRE, text).adjusted(-3, 0, 3, 0)
        box.moveCenter(centre)
        return box

    def _beside(self, text: str, point: QPointF, colour: str) -> None:
        box = self._box(text, point)
        x, y = box.width() / 2 + 10, box.height() / 2 + 9
        for shift in ((x, 0), (-x, 0), (0, -y), (0, y), (x, -y), (-x, -y), (x, y), (-x, y)):
            if self._write(text, box.translated(*shift), colour, plate=True):
                return

    def _write(self, text: str, box: QRectF, colour: str = "", *, plate: bool) -> bool:
        if not self._area.contains(box) or any(box.intersects(other) for other in self._taken):
            return False
        self._taken.append(box)
        if plate:
            self._painter.setPen(Qt.PenStyle.NoPen)
            self._painter.setBrush(faded(self._ground, 0.75))
            self._painter.drawRoundedRect(box, 4, 4)
        self._painter.setPen(QColor(colour or self._ink))
        self._painter.drawText(box, _CENTRE, text)
        return True


def _middle(outline: QPolygonF) -> QPointF:
    """The centre of area, or of the bounds where there is no area."""
    xs, ys = np.array([(point.x(), point.y()) for point in outline.toList()]).T
    us, vs = np.roll(xs, -1), np.roll(ys, -1)
    cross = xs * vs - us * ys
    if abs(cross.sum()) < 1:
        return outline.boundingRect().center()
    return QPointF((xs + us) @ cross, (ys + vs) @ cross) / float(3 * cross.sum())
