from dataclasses import replace

import pytest
from PySide6.QtWidgets import QAbstractButton

from ifsviewer import load
from ifsviewer.gui.files.files import DISCARD, SAVE
from ifsviewer.gui.lessons.course import LESSONS
from ifsviewer.gui.lessons.scene import compare_panel
from ifsviewer.gui.panels.registry import COMPARE, MORPH
from tests.gui.driver import choose


@pytest.fixture
def working(app, tmp_path):
    """With a saved file, an unsaved change, and a step that could be redone."""
    app.open("twig")
    app.window.files.save_to(tmp_path / "mine.toml")
    app.document.rename("Mine")
    app.document.rename("Undone")
    app.undo()
    return app


def all_of(app):
    document, docks = app.document, app.window.docks
    return (
        (app.system, document.modified, document.origin.path, document.history.index()),
        (app.camera.aim(), [pane.state() for pane in app.panes], app.stage.look),
        (app.stage.fairness, app.stage.editing, app.window.windowTitle()),
        (docks.panels.showing, docks.gallery.isVisible(), docks.code.isVisible()),
    )


def test_leaving_gives_everything_back(working):
    app, tutor = working, working.window.tutor
    choose(app.panel(COMPARE).terms, "points")
    app.panes[0].set_up("adaptive-cut", tolerance=4)
    app.window.outlines.set_shown(True)
    app.camera.zoom_by(3)
    app.settle()
    before = all_of(app)
    app.menu(tutor.set_teaching)
    for lesson in LESSONS:
        assert (app.system, tutor.text.text()) == (lesson.system, lesson.text)
        app.undo()
        assert app.system == lesson.system, "undo must not reach the user's history"
        app.document.rename("Scribble")
        tutor.onward.click()
    tutor.leave.click()
    app.settle()
    assert all_of(app) == before
    assert not app.action(tutor.set_teaching).isChecked()
    app.menu(app.document.histories.redo)
    assert app.system.name == "Undone"


def test_a_lesson_touches_neither_the_file_nor_the_recovery_copy(working, answers, tmp_path):
    app, copy = working, working.window.recovery.path
    app.window.tutor.give(3)
    app.document.rename("Scribble")
    app.until(copy.exists)
    answers.append(tmp_path / "lesson.toml")
    app.window.files.save()
    app.qtbot.wait(100)
    names = [load(path).name for path in (copy, tmp_path / "mine.toml", tmp_path / "lesson.toml")]
    assert names == ["Mine", load("twig").name, "Scribble"]
    app.window.tutor.leave.click()


def test_closing_or_opening_in_a_lesson_asks_about_the_users_work(working, answers, tmp_path):
    app, window = working, working.window
    window.tutor.give(0)
    answers.append(None)
    assert not window.close()
    assert (app.document.unsaved.name, window.tutor.isVisible()) == ("Mine", True)
    window.tutor.give(1)
    answers.append(SAVE)
    window.files.new()
    assert load(tmp_path / "mine.toml").name == "Mine"
    app.document.edit(replace(app.system, name="Other"), "rename")
    window.tutor.give(2)
    answers.append(DISCARD)
    window.files.open(tmp_path / "mine.toml")
    app.until(lambda: app.system.name == "Mine")
    assert not window.tutor.teaching


@pytest.mark.parametrize("pages", [0, 1])
@pytest.mark.parametrize("replies", [[None], [DISCARD, None], [DISCARD, SAVE, None]])
def test_cancelling_at_any_question_keeps_the_lessons_edits(app, answers, pages, replies):
    window = app.window
    app.document.rename("Mine")
    window.tutor.give(0)
    app.document.rename("Scribble")
    window.tutor.give(pages)
    for leave in (window.close, window.files.new):
        answers += replies
        leave()
        assert not answers
        assert window.tutor.isVisible()
    window.tutor.give(0)
    assert (app.system.name, app.document.unsaved.name) == ("Scribble", "Mine")
    window.tutor.leave.click()


def test_a_lessons_edits_and_the_users_own_are_each_saved(working, answers, tmp_path):
    working.window.tutor.give(0)
    working.document.rename("Scribble")
    answers += [SAVE, tmp_path / "lesson.toml", SAVE]
    working.window.files.new()
    names = [load(tmp_path / name).name for name in ("lesson.toml", "mine.toml")]
    assert (names, working.window.tutor.teaching) == (["Scribble", "Mine"], False)
    working.undo()
    assert (working.system.name, working.document.modified) == ("Mine", False)


@pytest.mark.parametrize("size", [(1024, 738), (960, 540)])
def test_every_lesson_fits_a_small_screen(app, size):
    window, text = app.window, app.window.tutor.text
    app.panel(MORPH)
    window.resize(*size)
    app.qtbot.wait(20)
    window.resize(*size)
    for number, lesson in enumerate(LESSONS):
        window.tutor.give(number)
        app.settle()
        assert window.size().toTuple() == size
        assert text.height() >= text.heightForWidth(text.width())
        assert all(app.lit(side).any() for side in (0, 1))
        if lesson.panel is COMPARE:
            assert compare_panel(window.docks).race.task.runner.busy
            compare_panel(window.docks).race.task.runner.stop()
    window.tutor.leave.click()
    app.settle()
    assert (window.size().toTuple(), window.docks.panels.showing) == (size, MORPH)


def test_next_stays_under_the_pointer_when_a_lesson_opens_a_panel(app):
    tutor = app.window.tutor
    with_panel = next(n for n, lesson in enumerate(LESSONS) if lesson.panel)
    places = []
    for number in (with_panel - 1, with_panel):
        tutor.give(number)
        app.settle()
        places.append(tutor.onward.mapTo(app.window, tutor.onward.rect().center()))
    assert places[0] == places[1]


@pytest.mark.parametrize("pages", [0, 2])
def test_work_done_in_a_lesson_is_offered_back(app, pages):
    own = app.system
    app.window.tutor.give(0)
    app.document.rename("Scribble")
    for _ in range(pages):
        app.window.tutor.onward.click()
    app.window.tutor.leave.click()
    app.settle()
    assert app.system == own
    buttons = app.window.banner.findChildren(QAbstractButton)
    next(b for b in buttons if "lesson" in b.text() and b.isVisible()).click()
    assert (app.system.name, app.document.modified) == ("Scribble", True)
    assert not app.window.tutor.changed_lessons()


def test_a_lesson_keeps_its_changes_for_a_return(app, answers):
    tutor = app.window.tutor
    tutor.give(0)
    app.document.rename("Scribble")
    tutor.leave.click()
    assert app.window.files.may_discard()  # with no question, which would fail the test
    answers.append(None)
    assert not app.window.files.may_close()
    app.document.open(load("vicsek"))
    tutor.set_teaching(True)
    assert app.system.name == "Scribble"
    app.undo()
    assert not app.document.modified


def test_a_lesson_is_as_it_was_left_and_its_panes_stay_level(app):
    tutor = app.window.tutor
    tutor.give(0)
    app.document.rename("Scribble")
    for button in (tutor.onward, tutor.onward, tutor.back, tutor.back):
        button.click()
        app.settle()
    assert app.system.name == "Scribble"
    assert app.panes[0].canvas.height() == app.panes[1].canvas.height()
    app.undo()
    assert app.system.name != "Scribble"


def test_leaving_does_not_fade_a_system_that_was_whole(app):
    app.type_in(1, 1, "0.7")
    app.settle()
    app.window.tutor.give(0)
    app.settle()
    app.window.tutor.leave.click()
    app.settle()
    assert app.document.selected == 1
    assert not app.panes[0].drawing.request.highlight


def test_the_table_leaves_the_first_lesson_its_pictures(app):
    app.window.tutor.give(0)
    app.settle()
    assert app.panes[0].canvas.height() > 0.4 * app.window.height()
    app.window.resize(1366, 1000)
    app.window.tutor.give(0)
    assert app.window.docks.code.isVisible()


def test_leaving_scrolls_the_gallery_back(app):
    bar = app.window.gallery.view.verticalScrollBar()
    bar.setValue(900)
    app.window.tutor.give(0)
    app.settle()
    app.window.tutor.leave.click()
    app.settle()
    assert bar.value() == 900


def test_the_menu_follows_a_lesson_that_shows_both_panes(app):
    single = app.action(app.stage.set_single)
    single.trigger()
    app.window.tutor.give(0)
    assert not single.isChecked()
    app.window.tutor.leave.click()
    assert single.isChecked()
