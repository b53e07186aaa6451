import pytest
from PySide6.QtWidgets import QWidget

from ifsviewer.gui.stage.panes.readout import Readout
from ifsviewer.gui.widgets.basics import STRETCH, column


@pytest.mark.parametrize("heights", [18, 24, 30, 40])
def test_every_figure_is_whole_at_any_width(qtbot, heights):
    pane, readout = QWidget(), Readout()
    column(readout, STRETCH, on=pane)
    qtbot.addWidget(pane)
    figures = {
        readout.deepest: "69",
        readout.points: "940,303",
        readout.time: "39 ms",
        readout.exactness: "proved ≤ 0.81 px",
    }
    for widget, text in figures.items():
        widget.setText(text)
    pane.setFixedWidth(heights * readout.fontMetrics().height())
    pane.show()
    qtbot.waitUntil(lambda: readout.height() == readout.sizeHint().height())
    for widget, text in figures.items():
        assert widget.isVisible()
        assert readout.rect().contains(widget.geometry())
        assert widget.width() >= widget.fontMetrics().horizontalAdvance(text)
