from dataclasses import replace

import pytest
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from ifsviewer import load
from ifsviewer.model.flames.camera import FlameCamera


def test_exporting_code_asks_before_it_drops_anything(app, answers, tmp_path):
    app.open("recurrent-star")
    answers += [tmp_path / "a.ifs", None]
    app.menu(app.window.exports.export_code)
    app.until(lambda: not answers)
    answers += [tmp_path / "b.ifs", "&Export"]
    app.menu(app.window.exports.export_code)
    app.until((tmp_path / "b.ifs").exists)
    assert not (tmp_path / "a.ifs").exists()


def test_the_picture_is_exported_and_copied_as_on_screen(app, answers, tmp_path):
    app.camera.zoom_by(3)
    app.settle()
    app.menu(app.window.exports.export_picture)
    dialog = app.window.exports.picture
    dialog.sides[0].setValue(app.camera.size[0])
    answers.append(tmp_path / "a.png")
    dialog.task.button.click()
    app.until(dialog.isHidden)
    with Image.open(tmp_path / "a.png") as image:
        assert abs(app.pixels(0).astype(int) - image).mean() < 1
    assert load(tmp_path / "a.png").view == pytest.approx(app.camera.view)
    app.menu(app.window.exports.copy_picture)
    app.until(lambda: QApplication.clipboard().image().width() == app.camera.size[0])
    QApplication.clipboard().clear()


def test_a_picture_is_written_as_previewed_and_owns_up_to_a_step(app, answers, tmp_path):
    app.menu(app.window.exports.export_picture)
    dialog = app.window.exports.picture
    assert dialog.note.isHidden()
    app.window.stage.panes[0].set_up("deterministic", step=2)
    app.settle()
    dialog.sides[0].setValue(120)
    dialog.transparent.setChecked(True)
    app.until(lambda: dialog.preview.images and not dialog.preview.busy)
    assert dialog.note.isVisible()
    answers.append(tmp_path / "a.png")
    dialog.task.button.click()
    app.until(dialog.isHidden)
    assert dialog.preview.images == [QImage(str(tmp_path / "a.png"))]


def test_the_note_says_which_view_is_exported(app):
    app.open(replace(app.system, camera=FlameCamera((400, 300), (0, 5), 25)))
    app.menu(app.window.exports.export_picture)
    dialog = app.window.exports.picture
    assert "own camera" in dialog.about.text()
    dialog.framed.click()
    assert "the view and colours on screen" in dialog.about.text()


def test_an_animation_is_written_as_previewed(app, answers, tmp_path):
    app.menu(app.window.exports.export_animation)
    dialog = app.window.exports.animation
    dialog.kinds.setCurrentText("A parameter")
    app.until(lambda: "has no parameters" in dialog.preview.failure)
    dialog.kinds.setCurrentText("A zoom")
    for box, value in zip((*dialog.sides, dialog.frames), (80, 40, 3), strict=True):
        box.setValue(value)
    app.until(lambda: len(dialog.preview.images) == 3 and not dialog.preview.busy)
    last = dialog.preview.images[-1]
    answers.append(tmp_path / "a.apng")
    dialog.task.button.click()
    app.until(dialog.isHidden)
    with Image.open(tmp_path / "a.apng") as image:
        image.seek(2)
        assert (image.size, image.convert("RGB").tobytes()) == ((80, 40), bytes(last.constBits()))


def test_an_export_does_not_cancel_the_one_before(app, answers, tmp_path):
    paths = [tmp_path / "level.svg", tmp_path / "table.csv"]
    answers += paths
    app.menu(app.window.exports.export_level)
    app.window.exports.write("Export", {".csv": "CSV table"}, lambda path: path.write_text("1"))
    app.until(lambda: all(path.exists() for path in paths))


def test_the_warning_of_a_changed_shape_goes_with_its_cause(app):
    app.menu(app.window.exports.export_picture)
    dialog = app.window.exports.picture
    dialog.sides[1].setValue(dialog.sides[1].maximum())
    assert "shape changes" in dialog.limit.text()
    dialog.sides[1].stepBy(-10_000)
    assert not dialog.limit.text()


@pytest.mark.parametrize("side", [0, 1])
def test_a_step_is_copied_as_it_is_shown(app, side):
    app.panes[side].set_up("power-domain", step=1)
    app.settle()
    app.menu(app.window.exports.copy_picture)
    assert QApplication.clipboard().image() == app.panes[side].canvas.grab().toImage()
    app.panes[1 - side].canvas.setFocus()
    app.menu(app.window.exports.copy_picture)
    app.until(lambda: ("right", "left")[side] in app.window.status.news.text())
    QApplication.clipboard().clear()
