from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from ifsviewer import load
from ifsviewer.gui.panels.registry import APPEARANCE
from ifsviewer.gui.widgets import dialogs
from ifsviewer.model.flames.camera import FlameCamera
from ifsviewer.model.look import Look


def pick(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def renderings(app):
    app.settle()
    return [pane.drawing.rendering for pane in app.panes]


def same(these, those):
    return all(one is other for one, other in zip(these, those, strict=True))


@pytest.mark.parametrize("mode", ["Density", "Address"])
def test_any_ground_is_an_undo_step_that_computes_nothing(app, monkeypatch, mode):
    panel = app.panel(APPEARANCE)
    pick(panel.mode, mode)
    before = renderings(app)
    monkeypatch.setattr(dialogs, "ask_colour", lambda *_: "#fff0e0")
    pick(panel.ground, "Other…")
    assert same(before, renderings(app))
    assert list(app.pixels(1)[3, 3]) == [255, 240, 224]
    assert app.document.modified
    app.undo()
    assert list(app.pixels(1)[3, 3]) == [0x11, 0x13, 0x18]


@pytest.mark.parametrize("key", ["brightness", "gamma", "line_weight"])
def test_a_drag_of_tone_is_one_step_that_computes_nothing(app, key):
    slider = app.panel(APPEARANCE).tone[key].slider
    before, pixels = renderings(app), app.pixels()
    start = QPoint(8 + (slider.width() - 16) * slider.value() // 100, slider.height() // 2)
    app.drag(start, QPoint(slider.width() - 2, start.y()), widget=slider)
    assert getattr(app.system.look, key) >= 4
    app.until(lambda: not np.array_equal(app.pixels(), pixels))
    assert same(before, renderings(app))
    assert app.document.history.count() == 1
    app.undo()
    assert app.system.look is None


def test_colouring_by_map_is_not_unsaved_work(app):
    app.open(replace(load("sierpinski-triangle"), look=Look("address", "Fire")))
    app.keys("Ctrl+K")
    assert app.system.look.colour_by == "map"
    assert not app.document.modified
    assert app.document.unsaved is None
    app.keys("Ctrl+K")
    assert app.system.look == Look("address", "Fire")


def test_palettes_are_loaded_and_edited(app, monkeypatch, tmp_path):
    editor, path = app.panel(APPEARANCE).palettes, tmp_path / "two.map"
    monkeypatch.setattr(dialogs, "open_path", lambda *_: path)
    monkeypatch.setattr(dialogs, "ask_colour", lambda *_: "#00ff00")
    editor.load.click()
    app.until(lambda: "cannot read" in editor.complaint.text())
    path.write_text("200 0 0\n0 0 100\n")
    editor.load.click()
    app.until(lambda: editor.list.currentText() == "two")
    editor.more.click()
    editor.stops[0].click()
    editor.reverse.click()
    assert app.system.look.palette == ("#000064", "#640032", "#00ff00")
    assert editor.list.currentText() == "Custom"


def test_a_maps_place_on_the_palette_is_its_own(app):
    panel = app.panel(APPEARANCE)
    panel.map.setValue(2)
    panel.of_map["shade"].slider.setValue(90)
    assert [item.shade for item in app.system.maps] == [None, 0.9, None, None]


def test_a_flame_opens_in_its_camera_and_fit_returns_there(app):
    camera = FlameCamera((400, 200), (0.25, 0.25), 800, rotate=30)
    app.open(replace(load("sierpinski-triangle"), camera=camera))
    home = app.camera.view
    assert home == pytest.approx(camera.view().squared(app.camera.size))
    app.wheel(app.at(0.25, 0.25), 3)
    app.settle()
    assert app.camera.view.width < 0.9 * home.width
    app.camera.fit()
    assert [r.view for r in renderings(app)] == [pytest.approx(home)] * 2
    app.panes[0].set_up("power-domain", step=1)
    app.until(lambda: "steps cannot be shown" in app.panes[0].failure)


def test_a_flame_by_density_has_the_palette_on_either_ground_and_keeps_its_tone(app):
    app.open("fire-curl")
    panel, tone = app.panel(APPEARANCE), app.system.look.flame
    pick(panel.mode, "Density")
    pick(panel.palettes.list, "Viridis")
    for ground in ("Black", "Light"):
        pick(panel.ground, ground)
        app.settle()
        colours = app.pixels(0)[app.lit(0)].astype(int)
        assert (np.ptp(colours, axis=1) > 40).sum() > 2000
    assert panel.tone["line_weight"].isVisible()
    pick(panel.mode, "Address")
    assert app.stage.look.look.tone == tone


def test_a_flames_own_palette_can_be_chosen_again(app):
    own = ("#102030", "#ff8000", "#ffffff")
    app.open(replace(load("vicsek"), look=Look("address", own)))
    palettes = app.panel(APPEARANCE).palettes.list
    pick(palettes, "Viridis")
    assert not palettes.view().isRowHidden(palettes.count() - 1)
    pick(palettes, "Custom")
    assert app.system.look.palette == own
    app.open("barnsley-fern")
    app.until(lambda: palettes.view().isRowHidden(palettes.count() - 1))


def test_the_dials_are_of_the_selected_map(app):
    panel = app.panel(APPEARANCE)
    app.document.select(2)
    assert panel.map.value() == 3
