from PySide6.QtTest import QTest

from ifsviewer.gui.panels.registry import COMPARE
from ifsviewer.model.view import View
from tests.gui.driver import LEFT, choose, pixels_of


def test_the_difference_follows_the_panes(app):
    panel = app.panel(COMPARE)
    app.until(lambda: panel.facts.rows)
    assert float(panel.facts.rows[0][1]) < 0.1
    app.panes[0].controls.choose("action-tree")
    app.until(lambda: float(panel.facts.rows[0][1]) > 0.3)
    pixels = pixels_of(panel.picture).astype(int)
    assert (pixels[..., 0] - pixels[..., 2] > 60).any()
    assert (pixels[..., 2] - pixels[..., 0] > 60).any()


def test_equal_points(app):
    choose(app.panel(COMPARE).terms, "points")
    app.settle()
    assert app.panes[0].drawing.rendering.points == app.panes[1].drawing.rendering.points


def test_a_race_ends_in_a_sentence_and_is_exported(app, answers, tmp_path):
    section = app.panel(COMPARE).race
    QTest.mouseClick(section.task.button, LEFT)
    app.until(section.export.isEnabled)
    assert "times sooner" in section.verdict.text()
    answers.append(tmp_path / "race.png")
    section.export.click()
    app.until((tmp_path / "race.png").exists)


def test_a_race_outlasts_a_resize_but_not_a_zoom(app):
    section = app.panel(COMPARE).race
    app.camera.look_at(View.around(0.1, 5.3, 9, 3))
    app.settle()
    section.task.start()
    app.until(section.export.isEnabled)
    app.window.resize(1200, 600)
    app.settle()
    assert section.verdict.isVisible()
    app.camera.zoom_by(2)
    assert not section.verdict.isVisible()


def test_a_cancelled_race_no_longer_says_that_it_is_drawing(app):
    section = app.panel(COMPARE).race
    before = section.reference.text()
    section.task.button.click()
    section.task.button.click()
    assert section.reference.text() == before
