import json
import logging
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from ifsviewer import load, save
from ifsviewer.gui.faults import Faults
from ifsviewer.gui.window import MainWindow
from ifsviewer.model.folders import user_folder
from tests.gui.driver import LEFT, PLAIN

ROOT = Path(__file__).parents[2]
EDIT = """
import os, sys
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from ifsviewer.gui.window import MainWindow
application = QApplication([])
window = MainWindow()
model = window.editor.model
model.setData(model.index(0, 1), "0,125")
while not window.recovery.path.exists():
    QTest.qWait(50)
print(QLocale().decimalPoint(), model.data(model.index(0, 1)), flush=True)
os._exit(0)
"""


def killed_while_editing(**environment):
    run = subprocess.run(
        [sys.executable, "-c", EDIT],
        cwd=ROOT,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
        check=True,
    )
    return run.stdout.split()


def test_unsaved_work_is_offered_back_after_a_kill(app):
    killed_while_editing()
    app.window.recovery.offer()
    assert "Barnsley fern" in app.window.offer.text.text()
    app.window.offer.answers[0].click()
    assert (app.system.maps[0].a, app.document.modified) == (0.125, True)
    assert not app.window.offer.isVisible()


def test_another_windows_work_is_not_offered(app):
    app.type_in(0, 1, "0.1")
    app.until(app.window.recovery.path.exists)
    other = MainWindow()
    assert other.offer.isHidden()
    other.close()
    other.deleteLater()
    app.menu("Undo")
    app.until(lambda: not app.window.recovery.path.exists())


@pytest.mark.skipif(
    not (shutil.which("localedef") and Path("/usr/share/i18n").exists()), reason="no locales"
)
def test_a_german_locale_changes_no_number(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    assert killed_while_editing(LOCPATH=str(tmp_path), LC_ALL="de_DE") == [",", "0.125"]
    assert load(next((user_folder() / "unsaved").glob("*.toml"))).maps[0].a == 0.125


@pytest.mark.parametrize(
    "settings",
    [
        "{",
        "[]",
        json.dumps(
            {"geometry": "AAAA", "docks": "é", "theme": 3, "recent": [1], "colour_map": "?"}
        ),
        None,
    ],
)
def test_bad_settings_do_not_stop_the_window(qtbot, settings):
    if settings is None:
        far = MainWindow()
        far.move(20_000, 20_000)
        far.close()
        far.deleteLater()
    else:
        user_folder().mkdir()
        (user_folder() / "settings.json").write_text(settings)
    window = MainWindow()
    qtbot.addWidget(window)
    window.show()
    assert window.screen().geometry().intersects(window.geometry())


def test_an_unexpected_exception_is_logged_and_shown(app, answers, monkeypatch, tmp_path, caplog):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(logging.getLogger("ifsviewer"), "handlers", [])
    Faults(app.window.banner)
    sys.excepthook(KeyError, KeyError("oops"), None)
    app.until(lambda: "oops" in app.window.banner.text.text())
    assert "oops" in (user_folder() / "ifsviewer.log").read_text()
    logging.getLogger("ifsviewer").handlers[0].close()
    caplog.clear()
    answers.append(tmp_path / "a.toml")
    assert app.window.files.save()


def test_a_dropped_file_or_table_opens(app, tmp_path):
    def drop(data):
        app.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, PLAIN))

    save(load("twig"), tmp_path / "a.flame")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "a.flame"))])
    drop(data)
    app.until(lambda: app.system.name == "Twig")
    data = QMimeData()
    data.setText("w\ta\tb\tc\td\te\tf\tp\nƒ1\t0.5\t0\t0\t−0.5\t0\t0\t1")
    drop(data)
    assert app.system.maps[0].d == -0.5


def test_exporting_code_asks_before_it_drops_anything(app, answers, tmp_path):
    app.open("recurrent-star")
    answers += [tmp_path / "a.ifs", None]
    app.menu("Export code")
    app.until(lambda: not answers)
    answers += [tmp_path / "b.ifs", "&Export"]
    app.menu("Export code")
    app.until((tmp_path / "b.ifs").exists)
    assert not (tmp_path / "a.ifs").exists()


def test_the_picture_is_exported_and_copied_as_on_screen(app, answers, tmp_path):
    app.camera.zoom_by(3)
    app.settle()
    app.menu("Export picture")
    dialog = app.window.exports.picture
    dialog.sides[0].setValue(app.camera.size[0])
    answers.append(tmp_path / "a.png")
    dialog.task.button.click()
    app.until(dialog.isHidden)
    with Image.open(tmp_path / "a.png") as image:
        assert abs(app.pixels(0).astype(int) - image).mean() < 1
    assert load(tmp_path / "a.png").view == pytest.approx(app.camera.view)
    app.menu("Copy picture")
    app.until(lambda: QApplication.clipboard().image().width() == app.camera.size[0])
    QApplication.clipboard().clear()
