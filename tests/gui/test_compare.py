import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from ifsviewer.algorithms.registry import ALGORITHMS
from tests.gui.driver import LEFT, pixels_of


@pytest.mark.parametrize("name", ["plotkin", "adaptive-cut", "action-tree"])
def test_either_pane_shows_any_algorithm(app, name):
    app.panes[1].controls.choose(name)
    app.settle()
    assert app.panes[1].frame.algorithm == name
    assert (app.lit(0) & app.lit(1)).sum() > 0.9 * app.lit(0).sum()
    assert ("Biased" in app.panes[1].canvas.caption) == (name == "action-tree")
    assert app.panes[0].controls.algorithms.count() == len(ALGORITHMS) == 6


def test_the_deterministic_levels_play_and_shrink(app):
    app.open("sierpinski-triangle")
    pane = app.panes[0]
    pane.controls.choose("deterministic")
    app.settle()
    first = app.lit(0)[40:].sum()
    assert pane.frame.rendering.tint is not None
    QTest.mouseClick(pane.watch.play, LEFT)
    app.until(lambda: pane.frame.rendering.depth >= 3)
    assert app.lit(0)[40:].sum() < 0.65 * first


def test_random_iteration_can_be_watched_point_by_point(app):
    pane = app.panes[1]
    pane.controls.watching.trigger()
    app.settle()
    before = pane.frame.rendering
    pane.watch.slider.setValue(pane.watch.slider.value() + 1)
    app.settle()
    added = pane.frame.rendering.mass * 11 - before.mass * 10
    assert (before.points, abs(added).sum()) == (10, pytest.approx(1))


def test_the_difference_follows_the_panes(app):
    panel = app.panel("Compare")
    app.until(lambda: panel.facts.rows)
    assert float(panel.facts.rows[0][1]) < 0.1
    app.panes[0].controls.choose("action-tree")
    app.until(lambda: float(panel.facts.rows[0][1]) > 0.3)
    pixels = pixels_of(panel.picture).astype(int)
    assert (pixels[..., 0] - pixels[..., 2] > 60).any()
    assert (pixels[..., 2] - pixels[..., 0] > 60).any()


def test_equal_points(app):
    app.panel("Compare").terms.setCurrentText("Equal points")
    app.settle()
    assert app.panes[0].frame.rendering.points == app.panes[1].frame.rendering.points


def test_a_race_ends_in_a_sentence_and_is_exported(app, answers, tmp_path):
    section = app.panel("Compare").race
    QTest.mouseClick(section.task.button, LEFT)
    app.until(section.export.isEnabled)
    assert "times sooner" in section.verdict.text()
    answers.append(tmp_path / "race.png")
    section.export.click()
    app.until((tmp_path / "race.png").exists)


def test_the_pointer_reads_both_masses(app):
    point = app.at(1.0, 6.0)
    QTest.mouseMove(app.panes[0].canvas.viewport(), point + QPoint(1, 0))
    QTest.mouseMove(app.panes[0].canvas.viewport(), point)
    for pane in app.panes:
        assert (
            f"{pane.frame.rendering.mass[point.y(), point.x()]:.3g}"
            in app.window.status.pointer.text()
        )


def test_zoom_stops_with_a_note_where_float64_ends(app):
    app.open("weighted-square")
    for _ in range(7):
        app.wheel(app.at(0.3, 0.3), 12)
    app.settle()
    assert app.camera.zoom > 1e12
    assert app.panes[0].frame.rendering.mass.all()
    assert "None of" in app.panes[1].canvas.caption
    app.wheel(QPoint(100, 100), 40)
    assert "64-bit" in app.window.status.news.text()
