import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPoint

from ifsviewer import load, render
from ifsviewer.gui.panels.registry import COLLAGE
from ifsviewer.gui.widgets.plots import image_of
from ifsviewer.model.algebra import ratios
from tests.gui.driver import choose


def test_a_collage_follows_the_drag(blank, answers, tmp_path):
    picture = Image.new("RGB", (120, 120), "white")
    picture.paste("black", (10, 10, 110, 110))
    picture.save(tmp_path / "square.png")
    panel = blank.panel(COLLAGE)
    answers.append(tmp_path / "square.png")
    panel.source.load.click()
    blank.until(lambda: panel.gauge.facts.rows)
    assert float(panel.gauge.facts.rows[0][1].split()[0]) == pytest.approx(0.707, abs=0.02)
    pixels, (x, y) = blank.pixels(0), blank.at(0.8, 0.8).toTuple()
    assert (pixels[y, x] != pixels[3, 3]).any(), "the picture to trace lies behind"
    blank.drag(blank.at(0.25, 0.25), blank.at(0.5, 0.5))
    blank.until(lambda: abs(float(panel.gauge.facts.rows[0][1].split()[0]) - 0.354) < 0.02)
    target = panel.backdrop.target
    blank.window.tutor.give(3)
    assert panel.backdrop.target is None
    blank.window.tutor.leave.click()
    assert panel.backdrop.target.place == target.place


def gasket():
    rows, columns = np.mgrid[:128, :128]
    return Image.fromarray(~np.pad(rows & columns == columns, 8))


def test_an_opened_picture_gives_its_code_in_one_undo_step(app, tmp_path):
    gasket().save(tmp_path / "gasket.png")
    before, steps = app.system, app.document.history.count()
    app.window.files.open(tmp_path / "gasket.png")
    app.until(lambda: app.window.docks.panels.is_showing(COLLAGE))
    panel = app.panel(COLLAGE)
    app.until(panel.controls.go.isEnabled)
    choose(panel.controls.maps, 3)
    panel.controls.go.click()
    assert panel.controls.go.text() == "Stop"
    app.until(lambda: not panel.finder.runner.busy)
    assert ratios(app.system.coefficients) == pytest.approx([0.5] * 3, abs=0.02)
    assert (app.system.name, app.document.modified) == ("gasket", True)
    assert float(panel.answers.facts.rows[0][1].split()[0]) < 3
    panel.finder.choose(len(panel.finder.answers) - 1)
    assert app.document.history.count() == steps + 1
    app.settle()
    left, right = app.pixels(0), app.pixels(1)
    panel.opacity.setValue(100)
    assert (app.pixels(0) != left).any()
    assert (app.pixels(1) == right).all()
    app.undo()
    assert app.system is before
    assert not panel.answers.verdict.isVisible()


def test_a_picture_goes_behind_another_fractal_only_when_asked(app):
    panel = app.panel(COLLAGE)
    before = app.pixels(0)
    panel.source.take(gasket().convert("RGBA"))
    app.until(panel.controls.go.isEnabled)
    app.settle()
    assert (app.pixels(0) == before).all()
    assert panel.advice.isVisible()
    panel.behind.click()
    assert panel.backdrop.target is not None
    assert not panel.advice.isVisible()


def test_a_pasted_picture_is_cropped_by_dragging(app):
    data = QMimeData()
    data.setImageData(image_of(np.asarray(gasket().convert("RGB"))))
    app.window.editor.commands.take(data)
    source = app.panel(COLLAGE).source
    app.until(lambda: source.subject)
    whole, middle = source.subject.shape.mask.sum(), source.easel.rect().center()
    assert whole == 3**7
    app.drag(QPoint(1, 1), QPoint(source.easel.width() - 1, middle.y()), widget=source.easel)
    app.until(lambda: not source.runner.busy)
    assert source.subject.shape.mask.sum() == pytest.approx(whole / 3, rel=0.1)


def test_an_edit_ends_the_search_for_a_sketch(app):
    panel = app.panel(COLLAGE)
    app.drag(QPoint(60, 40), QPoint(200, 120), widget=panel.source.easel)
    app.until(panel.controls.go.isEnabled)
    panel.controls.go.click()
    app.document.rename("Mine")
    assert not panel.finder.runner.busy
    assert panel.controls.go.text() == "Find the code"


def test_a_picture_that_carries_a_code_opens_as_it_and_can_be_traced(app, tmp_path):
    system = load("sierpinski-triangle")
    render(system, size=(128, 128)).save(tmp_path / "export.png")
    app.window.files.open(tmp_path / "export.png")
    app.until(lambda: app.window.banner.answers)
    assert app.system.maps == system.maps
    app.settle()
    app.window.banner.answers[0].click()
    panel = app.panel(COLLAGE)
    app.until(panel.controls.go.isEnabled)
    panel.controls.keep.setChecked(True)
    panel.controls.go.click()
    app.until(lambda: panel.finder.answers or not panel.finder.runner.busy)
    assert panel.finder.current, panel.message.text()
    assert app.system.name == system.name
    assert app.system.coefficients == pytest.approx(system.coefficients, abs=0.03)


def test_a_found_code_is_not_saved_over_an_edited_systems_file(app, tmp_path):
    app.window.files.save_to(tmp_path / "mine.toml")
    app.document.rename("Edited")
    panel = app.panel(COLLAGE)
    panel.source.take(gasket().convert("RGBA"))
    app.until(panel.controls.go.isEnabled)
    panel.controls.go.click()
    app.until(lambda: panel.finder.answers)
    assert app.document.origin.path is None
    app.undo()
    assert (app.system.name, app.document.origin.path) == ("Edited", tmp_path / "mine.toml")


def test_a_lesson_gives_back_the_threshold_and_the_crop(app):
    source = app.panel(COLLAGE).source
    source.take(gasket().convert("RGBA"))
    app.until(lambda: source.subject)
    source.threshold.setValue(40)
    app.drag(QPoint(1, 1), source.easel.rect().center(), widget=source.easel)
    app.until(lambda: not source.runner.busy)
    subject, crop = source.subject, source.easel.crop
    assert crop
    app.window.tutor.give(0)
    app.window.tutor.leave.click()
    assert (source.subject, source.threshold.value(), source.easel.crop) == (subject, 40, crop)


@pytest.mark.parametrize("read", [True, False])
def test_a_sketch_goes_on_after_a_lesson(app, read):
    source = app.panel(COLLAGE).source
    app.drag(QPoint(60, 40), QPoint(200, 40), widget=source.easel)
    app.until(lambda: source.subject)
    stroke = source.subject.shape.mask.sum()
    if not read:
        sheet = source.easel.sheet
        source.clear()
        source.easel.show_sheet(sheet)
        source.easel.sketched.emit(sheet)
    app.window.tutor.give(0)
    app.window.tutor.leave.click()
    app.settle()
    app.until(lambda: source.subject)
    app.drag(QPoint(60, 120), QPoint(200, 120), widget=source.easel)
    app.until(lambda: not source.runner.busy)
    assert source.subject.shape.mask.sum() == pytest.approx(2 * stroke, rel=0.2)
    assert not source.threshold.isVisible()
