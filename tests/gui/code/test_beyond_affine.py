import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from ifsviewer.model.maps import ComplexMap, RealMap
from ifsviewer.model.view import View


def test_transitions_are_edited_and_follow_their_maps(app, qtmodeltester):
    editor = app.window.editor
    app.open("weighted-square")
    app.menu(editor.commands.set_recurrent)
    qtmodeltester.check(editor.transitions.cells)
    app.type_in(0, 0, "0", table=editor.transitions)
    app.settle()
    assert app.system.transitions[0][0] == 0
    x, y = app.at(0.1, 0.1).toTuple()
    assert not app.lit(0)[y, x]
    assert not app.lit(1)[y, x]
    app.click_cell(0, 1)
    editor.commands.shift(1)
    assert app.system.transitions[1][1] == 0
    editor.commands.delete()
    assert editor.transitions.cells.rowCount() == 3


def test_an_all_zero_row_is_refused_in_its_cell(app):
    app.open("wang-liu-example-1")
    app.type_in(1, 0, "0", table=app.window.editor.transitions)
    assert "state 2" in app.window.editor.message.text()
    assert app.system.transitions[1] == (1, 0)


def test_a_formula_is_typed_and_its_mistake_pointed_out(app):
    app.open("julia-circle")
    app.type_in(0, 1, "sqrt(z - c) + + * 2")
    assert "character 17" in app.window.editor.message.text()
    app.keys("F2")
    assert QApplication.focusWidget().cursorPosition() == 16
    app.keys("Escape")
    app.type_in(0, 1, "k*x; y/2")
    assert app.system.maps[0] == RealMap("k*x", "y/2")
    assert list(app.system.values) == ["c", "k"]
    app.type_in(0, 1, "z/2")
    assert app.system.maps[0] == ComplexMap("z/2")
    assert list(app.system.values) == ["c"]


def test_a_parameter_drag_redraws_and_is_one_undo_step(app):
    app.open("julia-circle")
    before, picture = app.system, app.lit(0)
    slider = app.window.editor.parameters.dials[0].slider
    app.drag(slider.rect().center(), slider.rect().center() - QPoint(20, 0), widget=slider)
    app.settle()
    assert app.system.values["c"].real < -0.2
    moved = app.lit(0)
    assert min(picture.sum(), moved.sum()) > 800
    # Two different curves share only the few pixels where they cross.
    assert (moved & picture).sum() < 0.05 * picture.sum()
    app.undo()
    assert app.system == before


def test_a_caption_lies_under_the_picture_and_not_on_it(app):
    before = app.panes[0].canvas.grab().toImage()
    app.panes[0].canvas.say(caption="Words along the bottom.")
    assert app.window.stage.frames[0].note.text() == "Words along the bottom."
    assert app.panes[0].canvas.grab().toImage() == before


def test_a_long_caption_loses_whole_sentences(app):
    app.panes[0].canvas.say(caption="One. Two. " + "And a long third, " * 20)
    assert app.window.stage.frames[0].note.shortened() == "One. Two. …"


def test_a_blank_picture_has_its_caption_once(app):
    app.camera.look_at(View(100, 101, 100, 101))
    app.settle()
    assert "No part of the attractor" in app.panes[0].canvas.caption
    assert not app.window.stage.frames[0].note.text()


def test_the_last_figures_go_while_kernels_compile(app):
    assert app.panes[0].readout.time.text().endswith("s")
    app.panes[0].runner.compiling.emit(True)
    assert app.panes[0].readout.time.text() == "–"


def test_pieces_are_on_a_slider(app, qtbot):
    app.open("centore-vrscay-polynomial")
    qtbot.keyClick(app.window.editor.parameters.dials[-1].slider, Qt.Key.Key_Home)
    app.settle()
    assert app.system.pieces == 1
    columns = app.panes[0].drawing.rendering.mass.sum(axis=0)
    assert abs(columns[: app.at(1 / 9 + 0.02, 0).x()].sum() - 0.25) < 1e-6


def test_a_line_is_shown_as_bars_and_a_distribution_function(app):
    app.open("julia-segment")
    for pane in (0, 1):
        rows, columns = np.nonzero((app.pixels(pane) == (240, 136, 62)).all(axis=2)[50:])
        assert np.corrcoef(rows, columns)[0, 1] < -0.95
        # The arcsine density is 3.2 times as high at 1.9 as at 0.
        heights = app.lit(pane).sum(axis=0)
        left, middle, right = (heights[app.at(x, 0).x()] for x in (-1.9, 0, 1.9))
        assert min(left, right) > 2 * middle > 20
    app.wheel(QPoint(200, 20), 12)
    app.settle()
    assert app.panes[0].drawing.rendering.mass.any()
