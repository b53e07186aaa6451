"""A formula map, as it is typed in a cell."""

import pytest

from ifsviewer import load
from ifsviewer.model.editing.map_text import text_of, with_text
from ifsviewer.model.errors import FormulaError

SYSTEM = load("vicsek")


@pytest.mark.parametrize(
    ("typed", "x", "y"),
    [
        ("(x/2+1/2, y/2)", "x/2+1/2", "y/2"),
        (" ( sin(x),(y+1)/2 ) ", "sin(x)", "(y+1)/2"),
        ("(x+1)/2, (y+1)", "(x+1)/2", "(y+1)"),
        ("y' = x/3, x' = min(x, y)/2", "min(x, y)/2", "x/3"),
        ("(x/2,y/3)", "x/2", "y/3"),
        ("(x/2; y/3)", "x/2", "y/3"),
        ("f1(x,y) = (x/2, y/3)", "x/2", "y/3"),
        ("(x, y) -> (x/2, y/3)", "x/2", "y/3"),
    ],
)
def test_a_pair_may_be_written_as_in_books(typed, x, y):
    assert text_of(with_text(SYSTEM, 0, typed).maps[0]) == f"x′ = {x};  y′ = {y}"


def test_the_comma_of_a_function_parts_nothing():
    assert text_of(with_text(SYSTEM, 0, "(max(x, 0.5))").maps[0]) == "x′ = (max(x, 0.5))"


@pytest.mark.parametrize("typed", ["0,5*x", "(0,5*x)", "(x, y, x)", "(x, y", "x, y; x", "", "()"])
def test_any_other_comma_is_a_mistake(typed):
    with pytest.raises(FormulaError):
        with_text(SYSTEM, 0, typed)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("(x+1, y)/2", "one for y"),
        ("(x/2, y/2, 1)", "one for y"),
        ("(x/2, )", "one for y"),
        ("(x/2, y/2", "bracket is missing"),
        ("sin(x, y)", "of sin"),
    ],
)
def test_a_bad_pair_is_told_what_is_wrong(typed, words):
    with pytest.raises(FormulaError, match=words):
        with_text(SYSTEM, 0, typed)


@pytest.mark.parametrize(("typed", "position"), [("(x/2, y $ 2)", 8), ("(x/2, y/2+1", 11)])
def test_a_mistake_in_a_pair_keeps_its_place(typed, position):
    with pytest.raises(FormulaError) as caught:
        with_text(SYSTEM, 0, typed)
    assert caught.value.position == position
