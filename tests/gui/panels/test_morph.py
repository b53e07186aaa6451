from PySide6.QtTest import QTest

from ifsviewer.engine.runtime.control import Control
from ifsviewer.gui.panels.registry import MORPH
from tests.gui.driver import LEFT, choose


def test_a_morph_is_scrubbed_kept_and_exported(app, answers, tmp_path):
    fern, panel = app.system, app.panel(MORPH)
    choose(panel.framing, True)
    app.until(lambda: panel.facts.rows)
    panel.slider.setValue(300)
    app.settle()
    view = app.camera.view
    panel.slider.setValue(600)
    app.settle()
    assert (app.system, app.camera.view) == (fern, view)
    assert all("60%" in pane.drawing.request.system.name for pane in app.panes)
    panel.frames.setValue(3)
    answers.append(tmp_path / "morph.gif")
    panel.export.button.click()
    app.until((tmp_path / "morph.gif").exists)
    panel.keep.click()
    assert "60%" in app.system.name
    assert panel.slider.value() == 0
    app.undo()
    assert app.system == fern


def test_the_target_is_a_thumbnail_and_the_shape_stays_large(app):
    panel = app.panel(MORPH)
    picker = panel.second
    QTest.keyClicks(picker.search, "sierpinski gasket")
    row = [item.entry.name for item in picker.model.items].index("Sierpinski gasket")
    tile = picker.view.visualRect(picker.model.index(row))
    QTest.mouseClick(picker.view.viewport(), LEFT, pos=tile.center())
    picker.search.setText("no such system")
    assert panel.morph.second.name == "Sierpinski gasket"
    app.until(lambda: panel.facts.rows)
    for place in (500, 1000):
        panel.slider.setValue(place)
        app.settle()
        assert max(app.lit().any(axis=axis).mean() for axis in (0, 1)) > 0.7


def test_enter_in_the_search_takes_the_best_match(app):
    panel = app.panel(MORPH)
    QTest.keyClicks(panel.second.search, "dragon\r")
    assert "dragon" in panel.morph.second.name.lower()


def test_a_change_of_look_keeps_the_frame(app):
    panel = app.panel(MORPH)
    panel.slider.setValue(600)
    for by_map in (True, False, True):
        app.stage.set_by_map(by_map)
        app.settle()
        assert panel.slider.value() == 600
        assert (app.stage.look.look.colour_by == "map") == by_map
        assert all("60%" in pane.drawing.request.system.name for pane in app.panes)
    app.document.rename("Other")
    assert (panel.slider.value(), app.stage.shown) == (0, app.system)


def test_the_film_is_the_same_wherever_the_slider_stands(app, answers, tmp_path):
    app.open("sierpinski-carpet")
    panel, paths = app.panel(MORPH), [tmp_path / "start.gif", tmp_path / "end.gif"]
    panel.frames.setValue(3)
    panel.side.setValue(64)
    choose(panel.framing, False)
    for place, path in zip((0, 0.95), paths, strict=True):
        panel.slider.setValue(round(place * panel.slider.maximum()))
        app.settle()
        answers.append(path)
        list(panel._export_work()(Control()))
    assert app.stage.look != app.stage.own_look
    assert paths[0].read_bytes() == paths[1].read_bytes()
