import logging
import threading

import pytest

from ifsviewer.gui.files.files import DISCARD
from ifsviewer.gui.widgets import dialogs
from ifsviewer.gui.window import MainWindow
from tests.gui.driver import Driver


@pytest.fixture
def answers(monkeypatch):
    """What the next dialogs answer. A dialog with no answer waiting fails the test."""
    waiting = []

    def answer(*arguments):
        assert waiting, f"an unexpected dialog: {arguments[1:]}"
        return waiting.pop(0)

    for name in ("ask", "ask_name", "open_path", "save_path"):
        monkeypatch.setattr(dialogs, name, answer)
    yield waiting
    assert not waiting, "an expected dialog never came"


@pytest.fixture
def app(qtbot, answers, caplog):
    window = MainWindow()
    window.resize(1366, 738)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    driver = Driver(window, qtbot)
    driver.settle()
    yield driver
    window.editor.commit()
    window.document.origin.saved = window.document.system
    answers += [DISCARD] * bool(window.tutor.changed_lessons())
    assert window.close()
    window.deleteLater()
    qtbot.wait(1)
    assert not [t for t in threading.enumerate() if t.name.startswith("ifsviewer")]
    assert not [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR]


@pytest.fixture
def blank(app):
    app.menu(app.window.files.new)
    app.settle()
    return app
