import pytest

from ifsviewer import affine, load
from ifsviewer.gui.code import table as table_module
from ifsviewer.gui.code.editor import CodeEditor
from ifsviewer.gui.document import Document
from ifsviewer.model.editing import edits
from ifsviewer.model.numbers import parse_number, ratio_text


@pytest.mark.parametrize("chain", [False, True])
def test_the_editor_fits_a_narrow_place(qtbot, chain):
    editor = CodeEditor(Document(edits.with_transitions(load("barnsley-fern"), chain)))
    qtbot.addWidget(editor)
    editor.resize(460, 200)
    editor.show()
    qtbot.wait(30)
    assert editor.width() == 460
    assert editor.more.isVisible()
    assert "a x + b y + e" in editor.meaning.text()
    for table in (editor.table, editor.transitions)[: 1 + chain]:
        assert table.horizontalHeader().length() <= table.viewport().width()


def test_the_matrix_scrolls_with_the_maps(app):
    app.window.editor.commands.set_recurrent(True)
    for _ in range(8):
        app.window.editor.commands.add_map()
    app.settle()
    app.table.verticalScrollBar().setValue(3)
    assert app.window.editor.transitions.rowAt(2) == app.table.rowAt(2) == 3


def test_undo_passes_through_an_untouched_cell(app):
    before = app.system
    app.keys("Ctrl+M")
    app.keys("F2")
    app.keys("Ctrl+Z")
    assert app.system == before


def test_copies_do_not_hide(app):
    for _ in range(2):
        app.document.select(1)
        app.window.editor.commands.duplicate()
    assert len({item.coefficients for item in app.system.maps}) == 6


def test_figures_are_plain_and_true():
    assert parse_number("cos(pi/2)") == parse_number("sin(pi)") == 0
    assert parse_number("sin(1e-20)") == 1e-20
    assert ratio_text(1 / 3) == ("=", "1/3")
    assert ratio_text(0.33331) == ("≤", "0.3334")


def test_headings_fit_and_equal_numbers_look_equal_at_any_width(qtbot, monkeypatch):
    editor = CodeEditor(Document(affine([[1 / 3, 0, 0, 1 / 3, 1 / 3, 1 / 3]])))
    qtbot.addWidget(editor)
    editor.form.setCurrentIndex(1)
    editor.show()
    shown, titles, fitted = set(), set(), table_module._fitted

    def note(text, *room):
        shown.add((text, result := fitted(text, *room)))
        return result

    monkeypatch.setattr(table_module, "_fitted", note)
    header = editor.table.horizontalHeader()
    for width in range(420, 900, 7):
        editor.resize(width, 200)
        qtbot.wait(1)
        shown.clear()
        editor.table.grab()
        assert len([1 for text, _ in shown if text == "0.3333333"]) == 1
        for column in range(1, 7):
            titles.add(title := editor.model.headerData(column, header.orientation()))
            assert header.fontMetrics().horizontalAdvance(title) <= header.sectionSize(column)
    assert {"Turn", "Rotation"} <= titles
