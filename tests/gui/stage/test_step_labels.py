import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from ifsviewer.imaging.profile import BASE, TOP
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System


class Recorder(QPainter):
    """Keeps the boxes of the labels, which have plates, and of the markers."""

    def __init__(self, image):
        super().__init__(image)
        self.labels, self.markers, self.texts = [], [], []

    def drawText(self, box, flags, text):
        self.texts.append(text)

    def drawRoundedRect(self, box, *radii):
        self.labels.append(box)

    def drawPolygon(self, outline):
        if outline.size() == 4:
            self.markers.append(outline.boundingRect())

    def drawEllipse(self, centre, *radii):
        self.markers.append(QRectF(-7, -7, 14, 14).translated(centre))


def painted(app, step, algorithm="random"):
    app.panes[0].set_up(algorithm, step=step)
    app.settle()
    image = QImage(*app.camera.size, QImage.Format.Format_RGB32)
    recorder = Recorder(image)
    app.panes[0].overlay.paint(recorder)
    recorder.end()
    assert recorder.labels
    return recorder


@pytest.mark.parametrize("name", ["barnsley-fern", "sierpinski-carpet"])
def test_labels_keep_off_the_markers(app, name):
    app.open(name)
    app.camera.zoom_by(0.4)
    for step in range(1, 12):
        seen = painted(app, step)
        assert not any(label.intersects(marker) for label in seen.labels for marker in seen.markers)


def test_labels_keep_off_the_axes_of_a_line(app):
    app.open(System((AffineMap(1 / 3, 0, 0, 0, 0, 0), AffineMap(1 / 3, 0, 0, 0, 2 / 3, 0))))
    labels = painted(app, 3).labels
    height = app.camera.size[1]
    assert all(TOP * height <= box.top() and box.bottom() <= BASE * height for box in labels)


@pytest.mark.parametrize("zoom", [1, 0.6])
def test_every_first_piece_is_named_however_thin(app, zoom):
    app.camera.zoom_by(zoom)
    texts = painted(app, 1, "power-domain").texts
    assert sorted(text[0] for text in texts) == list("1234")
