import numpy as np
import pytest


def test_the_line_says_how_far_the_pictures_differ(app, qtbot):
    line = app.window.stage.headline
    qtbot.waitUntil(lambda: line.isEnabled() and bool(line.text()))
    left, right = (pane.drawing.rendering.mass for pane in app.panes)
    assert f"differ in {np.abs(left - right).sum() / 2:.1%} of" in line.text()
    assert "with a guarantee; random iteration" in line.text()


def test_the_loupe_recomputes_one_spot_in_both_panes(app, qtbot):
    loupe, picture = app.window.loupe, app.panes[0].drawing.rendering
    row, column = np.argwhere(picture.mass)[5000]
    spot = picture.view.to_plane(picture.size, column, row)
    app.panes[0].canvas.pointed.emit(app.camera.to_screen(*spot))
    qtbot.waitUntil(lambda: bool(loupe.drawings), timeout=20000)
    left, right = (drawing.rendering for drawing in loupe.drawings)
    assert left.view == right.view
    assert left.view.pixel(left.size) == pytest.approx(app.camera.pixel / 30)
    assert right.points == app.panes[1].drawing.rendering.points
    loupe.set_on(False)
    assert not any(lens.isVisible() for lens in loupe.lenses)


def test_the_difference_fills_a_pane_with_a_key(app, qtbot):
    before = app.panes[1].canvas.grab().toImage()
    app.window.finding.set_difference_shown(True)
    qtbot.waitUntil(lambda: bool(app.window.stage.frames[1].note.key))
    assert app.panes[1].canvas.grab().toImage() != before


def test_the_line_is_about_the_stopped_picture(app, qtbot):
    line, pane = app.window.stage.headline, app.panes[1]
    old = pane.drawing
    pane.set_up("random", points=10**10)
    app.until(lambda: pane.drawing is not old)
    app.stage.stop()
    qtbot.waitUntil(lambda: line.isEnabled() and "incomplete" in line.text())
