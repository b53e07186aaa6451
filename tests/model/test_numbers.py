import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifsviewer.model.errors import FormulaError
from ifsviewer.model.numbers import bound_text, exact_text, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.5", 0.5),
        ("0,5", 0.5),
        ("1/3", 1 / 3),
        ("sqrt(3)/2", math.sqrt(3) / 2),
        ("−.04", -0.04),
        ("85%", 0.85),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("1-2-3", -4),
        ("min(1,2)", 1),
        ("cos(pi)", -1),
    ],
)
def test_reads_numbers_as_people_type_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "reason", "position"),
    [
        ("", "needed", 0),
        ("1/0", "zero", 1),
        ("2 + abc", "abc", 4),
        ("sqrt(-1)", "real", 0),
        ("1e999", "large", 0),
        ("9^9^9", "large", 1),
        ("(1", "bracket", 2),
        ("2pi", "operator", 1),
        ("__import__(1)", "unknown function", 0),
        ("(" * 60 + "1", "nest", 50),
        ("1+" * 1001, "at most", 2000),
    ],
)
def test_points_at_the_mistake(text, reason, position):
    with pytest.raises(FormulaError, match=reason) as caught:
        parse_number(text)
    assert caught.value.position == position


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_exact_text_keeps_every_digit(value):
    assert parse_number(exact_text(value)) == value


def test_a_bound_is_rounded_up():
    assert bound_text(1.231) == "proved ≤ 1.24 px"
