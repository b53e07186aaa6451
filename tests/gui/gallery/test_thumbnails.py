from PySide6.QtCore import QObject
from PySide6.QtGui import QImage

from ifsviewer import load
from ifsviewer.gui.gallery import thumbnails
from ifsviewer.gui.jobs import Runner


def test_a_fault_in_one_thumbnail_does_not_hold_up_the_rest(qtbot, monkeypatch, caplog):
    bad, good, tried = load("twig"), load("barnsley-fern"), []

    def make(system, side, style, control):
        tried.append(system)
        if system is bad:
            raise ValueError("unforeseen")
        yield (system, side), QImage(side, side, QImage.Format.Format_RGBA8888)

    monkeypatch.setattr(thumbnails, "_make", make)
    owner = QObject()
    pictures = thumbnails.Thumbnails(owner)
    try:
        pictures.get(bad, 8)
        qtbot.waitUntil(lambda: pictures.get(good, 8) is not None)
        assert pictures.get(bad, 8).isNull()
        assert tried == [bad, good]
        assert "unforeseen" in caplog.text
    finally:
        runner = pictures.findChild(Runner)
        runner.close()
        runner.join()
