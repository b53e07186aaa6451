"""Ways in which programs spell one small system."""

import warnings

import numpy as np
import pytest

import ifsviewer

MAPS = [[0.5, 0.1, 0, 0.4, 1, 2], [0.3, 0, 0.2, 0.6, 3, 4], [0.7, 0, 0, 0.2, 0, 0]]
MATRICES = "M1 = [.5 .1; 0 .4];\nM2 = [.3 0; .2 .6];\nM3 = [.7 0; 0 .2];\n"


def read(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ifsviewer.ReadingWarning)
        return ifsviewer.parse(text)


@pytest.mark.parametrize(
    "text",
    [
        MATRICES + "t3 = [0; 0];\nt1 = [1; 2];\nt2 = [3; 4];",
        "x1 = [9; 9];\n" + MATRICES + "t1 = [1; 2];\nt2 = [3; 4];\nt3 = [0; 0];",
        MATRICES + "t0 = [1; 2];\nt1 = [3; 4];\nt2 = [0; 0];",
        "u = lambda q: move(q, .5, .1, 0, .4, 1, 2)\nv = lambda q: move(q, .3, 0, .2, .6, 3, 4)\n"
        "w = lambda q: move(q, .7, 0, 0, .2, 0, 0)",
        "q = vec3(.5*s->x + .1*s->y + 1, .4*s->y + 2, 0);\n"
        "q = vec3(.3*s->x + 3, .2*s->x + .6*s->y + 4, 0);\nq = vec3(.7*s->x, .2*s->y, 0);",
    ],
)
def test_spellings(text):
    np.testing.assert_allclose(read(text).coefficients, MAPS)


def test_a_starting_point_does_not_fill_in_for_a_missing_offset():
    system = read("start = [9; 9];\n" + MATRICES + "t1 = [1; 2];\nt2 = [3; 4];")
    np.testing.assert_allclose(system.coefficients, MAPS)
    assert any("No offset was found for 'M3'" in notice for notice in system.notices)


def test_pairs_in_strings_keep_their_weights():
    system = read(
        '[[50, ".5*x + .1*y + 1, .4*y + 2"],\n[30, ".3*x + 3, .2*x + .6*y + 4"],\n'
        '[20, ".7*x, .2*y"]]'
    )
    np.testing.assert_allclose(system.coefficients, MAPS)
    np.testing.assert_allclose(system.probabilities, [0.5, 0.3, 0.2])


def test_branches_that_only_set_coefficients():
    system = read(
        "if r < 0.5:\n  a, b, c, d, e, f = .5, .1, 1, 0, .4, 2\n"
        "elif r < 0.8:\n  a, b, c, d, e, f = .3, 0, 3, .2, .6, 4\n"
        "else:\n  a, b, c, d, e, f = .7, 0, 0, 0, .2, 0\n"
        "nx = a*x + b*y + c\nny = d*x + e*y + f\n"
    )
    np.testing.assert_allclose(system.coefficients, MAPS)
    np.testing.assert_allclose(system.probabilities, [0.5, 0.3, 0.2])


def test_padding_for_indices_from_one_is_left_out():
    system = read(str([[0] * 7, *([0, *row] for row in MAPS)]))
    np.testing.assert_allclose(system.coefficients, MAPS)
    assert any("only zeros" in notice for notice in system.notices)


def test_a_computed_colour_is_no_coefficient():
    text = "\n".join(f"add(Map({str(row)[1:-1]}, pickColour(seed)));" for row in MAPS)
    np.testing.assert_allclose(read(text).coefficients, MAPS)


PAIRS = "A1=[.5 .1; 0 .4]; b1=[1;2];\nA2=[.3 0; .2 .6]; b2=[3;4];\nA3=[.7 0; 0 .2]; b3=[0;0];\n"


def test_numbered_chances_may_be_a_running_total():
    system = read(PAIRS + "p1=0.5; p2=0.8; p3=1;")
    np.testing.assert_allclose(system.probabilities, [0.5, 0.3, 0.2])


def test_a_matrix_that_is_left_over_is_named():
    system = read(f"default = [[0.1, 0], [0, 0.25]]\nmaps = {[list(row) for row in MAPS]}")
    assert "line 1 is not used: is a map missing?" in " ".join(system.notices)


def test_every_data_statement_of_a_line_is_a_map():
    text = (
        "10 DATA .5,0,0,.5,0,0,.3: DATA .5,0,0,.5,1,0,.3\n"
        "20 CLS: DATA .5,0,0,.5,2,0,.2\n"
        "30 REM old: DATA .5,0,0,.5,9,0,.2\n"
        "40 DATA .5,0,0,.5,3,0,.2"
    )
    assert ifsviewer.parse(text).coefficients[:, 4].tolist() == [0, 1, 2, 3]
