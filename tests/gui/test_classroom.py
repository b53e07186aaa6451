import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QComboBox, QScrollArea, QWidget

from ifsviewer.gui.panels.registry import PANELS


def cut_controls(window):
    for widget in window.findChildren(QWidget):
        if not isinstance(widget, QAbstractButton | QComboBox | QAbstractSpinBox):
            continue
        if not widget.isVisible() or widget.window() is not window or not widget.width():
            continue
        name = widget.accessibleName() or widget.objectName() or getattr(widget, "text", str)()
        least = widget.minimumWidth() or widget.minimumSizeHint().width()
        if widget.width() < least - 2 or widget.objectName() == "qt_toolbar_ext_button":
            yield name, "squeezed"
        parent, scrolls = widget, False
        while (parent := parent.parentWidget()) is not None:
            scrolls |= isinstance(parent.parentWidget(), QScrollArea)
            box = widget.rect().translated(widget.mapTo(parent, widget.rect().topLeft()))
            if box.right() > parent.width() or (box.bottom() > parent.height() and not scrolls):
                yield name, "outside"


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("size", [(1024, 738), (960, 510)])
def test_every_panel_fits_a_small_screen(app, qtbot, size, large):
    window = app.window
    window.resize(*size)
    qtbot.wait(20)
    window.classroom.set_large(large)
    for panel in PANELS:
        window.docks.show_panel(panel)
        for _ in range(6):  # each layout asks the one round it, a turn later
            qtbot.wait(5)
        least = window.minimumSizeHint()
        assert least.width() <= size[0], panel.title
        assert least.height() <= size[1], panel.title
        assert window.size().toTuple() == size, panel.title
        assert not list(cut_controls(window)), panel.title
    window.docks.tools.hide()
    window.classroom.set_large(False)
    assert window.docks.gallery.isVisible()


def test_full_screen_gives_the_docks_back(app):
    app.window.classroom.set_full_screen(True)
    assert not app.window.docks.code.isVisible()
    app.window.classroom.set_full_screen(False)
    assert app.window.docks.code.isVisible()


def test_one_pane_takes_the_room_of_both(app):
    width = app.camera.size[0]
    app.window.stage.set_single(True)
    app.qtbot.waitUntil(lambda: app.camera.size[0] >= 2 * width)


def test_the_narrower_pane_shows_the_middle_of_the_view(app):
    app.window.stage.divider.setSizes([700, 400])
    app.settle()
    wide, narrow = (pane.canvas for pane in app.panes)
    assert app.camera.size[0] == wide.width()
    centre = app.camera.to_screen(*app.camera.view.centre) - narrow.shift
    assert centre.x() == pytest.approx(narrow.width() / 2, abs=1)


def test_the_gallery_gets_its_width_back_when_the_window_does(app, qtbot):
    gallery, size = app.window.docks.gallery, app.window.size()
    before = gallery.width()
    app.window.resize(app.window.minimumSizeHint())
    qtbot.waitUntil(lambda: gallery.width() < 0.8 * before)
    qtbot.wait(20)
    app.window.resize(size)
    qtbot.waitUntil(lambda: gallery.width() > 0.9 * before)


def test_a_panel_gets_its_width_back_with_the_small_text(app):
    app.panel(PANELS[-1])
    tools, classroom = app.window.docks.tools, app.window.classroom
    width = tools.width()
    classroom.set_large(True)
    # Whether the text alone widens it depends on the fonts.
    app.window.resizeDocks([tools], [width + 60], Qt.Orientation.Horizontal)
    app.until(lambda: tools.width() > width)
    classroom.set_large(False)
    app.until(lambda: tools.width() == width)
