import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF

from ifsviewer.formats.presets import preset_system
from ifsviewer.imaging.colourmaps import channels
from ifsviewer.model.view import View
from tests.gui.driver import choose


def overlap(first, second):
    return (first & second).sum() / (first | second).sum()


def test_opens_on_the_fern_drawn_in_both_panes(app):
    assert app.system.name == "Barnsley fern"
    assert 0.05 < app.lit(0).mean() < 0.4
    assert overlap(app.lit(0), app.lit(1)) > 0.95
    assert app.panes[1].readout.points.text() == "10 M"
    assert "proved" in app.panes[0].readout.exactness.text()


def test_the_screen_shows_the_mass_pixel_for_pixel_in_one_scale(app):
    for index, pane in enumerate(app.panes):
        mass, lit = pane.drawing.rendering.mass, app.lit(index)
        assert mass[lit].all()
        assert mass[lit].sum() > 0.999 * mass.sum()  # the faintest fades into the ground
    both = app.lit(0) & app.lit(1)
    assert np.abs(app.pixels(0)[both].astype(int) - app.pixels(1)[both]).mean() < 8


def test_the_wheel_zooms_both_panes_about_the_pointer(app):
    point = app.at(1.0, 6.0)
    before = app.camera.to_plane(QPointF(point))
    app.wheel(point, 4, pane=1)
    assert app.lit(0).mean() > 0.2, "the old picture is stretched at once"
    app.settle()
    assert app.camera.to_plane(QPointF(point)) == pytest.approx(before, abs=0.05)
    assert app.camera.zoom == pytest.approx(1.4**4)
    assert app.panes[0].drawing.rendering.view == app.panes[1].drawing.rendering.view
    app.keys("Ctrl+0")
    app.settle()
    assert app.camera.zoom == pytest.approx(1)


def test_dragging_pans(app):
    before = app.lit(1)
    app.drag(QPoint(20, 20), QPoint(80, 20))
    app.settle()
    assert overlap(np.roll(before, 60, axis=1), app.lit(1)) > 0.97


def test_resizing_recomputes_at_the_new_size(app):
    app.window.resize(1100, 600)
    app.settle()
    for pane in app.panes:
        assert pane.drawing.rendering.size == pytest.approx(
            (pane.canvas.width(), pane.canvas.height()), abs=1
        )


def test_colouring_by_map_matches_the_table(app):
    app.keys("Ctrl+K")
    app.settle()
    for pane in (0, 1):
        tip = app.at(2.6, 9.95)
        near = app.pixels(pane)[tip.y() - 2 : tip.y() + 3, tip.x() - 2 : tip.x() + 3]
        assert (near == channels(app.system.colours[1])).all(axis=2).any()


def test_stop_keeps_the_picture_and_rerun_starts_again(app):
    pane, old = app.panes[1], app.panes[1].drawing
    choose(pane.controls.points, 1e10)
    app.until(lambda: pane.drawing is not old and app.action(app.stage.stop).isEnabled())
    app.menu(app.stage.stop)
    assert not app.stage.busy
    assert pane.readout.exactness.text() == "stopped"
    assert app.lit(1).mean() > 0.05
    app.menu(app.stage.redraw)
    assert app.stage.busy  # and the window is closed in the middle of it


def test_a_diverging_edit_is_explained_and_can_be_undone(app):
    app.type_in(1, 1, "3")
    app.settle()
    assert all("map 2" in pane.canvas.message for pane in app.panes)
    app.keys("Ctrl+Z")
    app.settle()
    assert not any(pane.canvas.message for pane in app.panes)


def test_a_zoom_holds_on_to_the_attractor_and_an_empty_view_says_so(app):
    app.open("sierpinski-triangle")
    for _ in range(20):
        app.keys("Ctrl+=")
        app.settle()
    assert app.camera.zoom > 1e6
    assert app.panes[0].drawing.rendering.mass.any()
    app.camera.look_at(View(5, 6, 5, 6))
    app.settle()
    assert "No part of the attractor" in app.panes[0].canvas.caption


def test_a_picture_that_is_about_to_go_does_not_take_the_next_systems_look(app):
    app.open(preset_system("fire-curl"))
    before = app.panes[0].canvas.image.copy()
    app.document.open(preset_system("cantor-dust"))
    assert app.panes[0].canvas.image == before
    assert not app.panes[0].shader.busy
    app.settle()
    assert app.panes[0].canvas.image != before


def test_colour_by_map_goes_back_to_the_documents_colouring_and_not_a_previews(app):
    before = app.document.look.colour_by
    app.stage.preview(preset_system("twig"))
    assert app.stage.look.look.colour_by != before
    for by_map in (True, False):
        app.stage.set_by_map(by_map)
    assert app.document.look.colour_by == before
