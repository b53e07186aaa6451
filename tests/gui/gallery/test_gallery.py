from PySide6.QtCore import Qt

from ifsviewer.gui.gallery import personal
from tests.gui.driver import pixels_of


def test_the_gallery_is_searched_and_browsed_by_keyboard(app):
    gallery = app.window.gallery
    app.keys("Ctrl+F")
    app.qtbot.keyClicks(gallery.search, "koch")
    app.keys("Return")
    app.until(lambda: app.system.name != "Barnsley fern")
    first = app.system
    app.keys("Right")
    app.until(lambda: app.system is not first)
    assert "Koch" in app.system.description + app.system.name
    assert gallery.description.text() == app.system.description
    app.keys("Ctrl+Z")
    assert app.system is first


def test_thumbnails_are_real_pictures(app):
    view = app.window.gallery.view

    def green():
        tile = view.visualRect(view.model().index(1))
        pixels = pixels_of(view.viewport())[
            tile.top() : tile.top() + tile.width(), : tile.right()
        ].astype(int)
        return (pixels[..., 1] > pixels[..., 2] + 25).sum()

    app.until(green)
    assert 300 < green() < 3000


def test_the_personal_gallery_keeps_systems(app, answers):
    answers += ["One", "Two"]
    app.menu(app.window.files.invent)
    app.menu(app.window.files.save_to_gallery)
    app.menu(app.window.files.mutate)
    app.menu(app.window.files.save_to_gallery)
    first, second = (item.entry.system for item in personal.items())
    assert first != second
    assert app.system in (first, second)
    assert len(app.window.gallery.model.items) == 2


def test_ones_own_systems_are_renamed_and_deleted(app, answers):
    gallery = app.window.gallery
    answers += ["Mine", "Better", None, "&Delete"]
    app.menu(app.window.files.save_to_gallery)
    gallery.rename.click()
    gallery.delete.click()
    assert [item.entry.name for item in personal.items()] == ["Better"] == [app.system.name]
    gallery.delete.click()
    assert not personal.items()
    assert len(list(personal.deleted_folder().iterdir())) == 1


def test_the_search_crosses_groups_under_headings(app):
    gallery = app.window.gallery
    gallery.group.setCurrentIndex(gallery.group.count() - 1)
    gallery.search.setText("barnsley fern")
    heading, first, *_ = gallery.model.items
    assert (heading.entry.name, first.entry.name) == (first.group, "Barnsley fern")


def test_a_search_puts_names_before_descriptions(app):
    app.window.gallery.search.setText("dragon")
    names = [item.entry.name for item in app.window.gallery.model.items if item.entry.system]
    assert "dragon" in names[0].lower()
    assert "Double spiral" in names


def test_every_description_is_whole_in_large_text(app):
    gallery = app.window.gallery
    app.window.classroom.set_large(True)
    app.settle()
    for item in gallery.model.items:
        gallery.describe(item.description, item.source)
        app.qtbot.wait(1)
        for text in (gallery.description, gallery.source):
            needed = text.fontMetrics().boundingRect(text.rect(), Qt.TextWordWrap, text.text())
            assert needed.height() <= text.height(), item.entry.name


def test_a_cancelled_choice_describes_the_open_system_again(app, answers):
    gallery = app.window.gallery
    app.document.rename("Mine")
    answers.append(None)
    gallery.view.setCurrentIndex(gallery.model.index(2))
    app.until(lambda: not answers)
    assert gallery.description.text() == app.system.description


def test_renaming_reaches_the_system_that_a_lesson_set_aside(app, answers):
    answers += ["Mine", "Better"]
    app.menu(app.window.files.save_to_gallery)
    app.window.tutor.give(0)
    lesson = app.system
    app.window.gallery.rename_wanted.emit(personal.items()[0])
    assert (app.system, app.document.unsaved) == (lesson, None)
    app.window.tutor.leave.click()
    assert (app.system.name, app.document.modified) == ("Better", False)
    app.undo()
    assert (app.system.name, app.document.modified) == ("Mine", True)


def test_deleting_reaches_the_system_that_a_lesson_set_aside(app, answers):
    answers += ["Mine", "&Delete"]
    app.menu(app.window.files.save_to_gallery)
    app.window.tutor.give(0)
    app.window.gallery.delete_wanted.emit(personal.items()[0])
    app.window.tutor.leave.click()
    assert (app.system.name, app.document.origin.path) == ("Mine", None)


def test_undo_does_not_lead_back_to_a_deleted_file(app, answers):
    answers += ["Mine", "&Delete"]
    app.menu(app.window.files.save_to_gallery)
    app.open("twig")
    app.window.gallery.delete_wanted.emit(personal.items()[0])
    app.undo()
    assert (app.system.name, app.document.origin.path) == ("Mine", None)
