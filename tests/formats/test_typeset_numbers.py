"""A number that is typeset has the value that a reader sees, or is refused."""

import numpy as np
import pytest

from ifsviewer import IFSError, parse

LATEX = "a & b & c & d & e & f \\\\\n.5 & 0 & 0 & .5 & @ & 0 \\\\\n.5 & 0 & 0 & .5 & 0 & 1 \\\\"
HTML = (
    "<table><tr><th>a<th>b<th>c<th>d<th>e<th>f"
    "<tr><td>.5<td>0<td>0<td>.5<td>@<td>0<tr><td>.5<td>0<td>0<td>.5<td>0<td>1</table>"
)
WIKI = (
    "{|\n! {{mvar|a}} !! b !! c !! d !! e !! f\n|-\n| .5 || 0 || 0 || .5 || @ || 0\n"
    "|-\n| .5 || 0 || 0 || .5 || 0 || 1\n|}"
)
EQUATIONS = "f_1(x, y) = (0.5x + @, 0.5y)\nf_2(x, y) = (0.5x, 0.5y + 1)"


@pytest.mark.parametrize(
    ("text", "number", "value"),
    [
        (LATEX, r"\frac{3-\sqrt{5}}{2}", 0.381966),
        (LATEX, r"-\frac{1}{1 + \sqrt{2}}", -0.414214),
        (LATEX, r"\frac{-1}{4}", -0.25),
        (LATEX, r"-1\tfrac14", -1.25),
        (LATEX, r"2\frac{\sqrt{3}}{4}", 0.866025),
        (HTML, "<sup>1</sup>/<sub>4</sub>", 0.25),
        (HTML, "0.2<b>5</b><br>", 0.25),
        (EQUATIONS, "1½", 1.5),
        (EQUATIONS, "-2 ¾", -2.75),
        (EQUATIONS, r"1\frac{1}{4}", 1.25),
        (EQUATIONS, r"0.5\frac{1}{4}", 0.125),
        (EQUATIONS, r"2\frac{5}{4}", 2.5),
        (EQUATIONS, r"\sqrt 3\frac{1}{2}", 0.866025),
        (LATEX, r"\cos(60^\circ)", 0.5),
        (LATEX, r"-\sin(30^{\circ})/2", -0.25),
        (LATEX, r"\sqrt{2}^{1+3}", 4),
        (LATEX, r"\sqrt{2}/\frac{1}{2}", 2.828427),
        (HTML, "cos(60&deg;)", 0.5),
        (WIKI, "{{frac|1|2}}", 0.5),
        (WIKI, "align=right | {{frac|4}}", 0.25),
        (WIKI, "{{sfrac|3−{{sqrt|5}}|2}}", 0.381966),
        (WIKI, "{{val|0.5}}", 0.5),
        (WIKI, "0.5<ref>3</ref>", 0.5),
        (HTML, "<s>1</s>2", 2),
        (EQUATIONS, "2²³", 2**23),
        (EQUATIONS, "5×10⁻¹", 0.5),
        (EQUATIONS, "cos(2π/3)", -0.5),
        (LATEX, r"\frac{1}{2}.", 0.5),
    ],
)
def test_it_has_its_value(text, number, value):
    assert parse(text.replace("@", number)).maps[0].e == pytest.approx(value, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        (LATEX, r"2\frac{5}{4}"),
        (HTML, "0.5<sup>2</sup>"),
        (HTML, "0.5<sup><a>2</a></sup>"),
        (HTML, "1<br>2"),
        (HTML, "<p>1</p><p>2</p>"),
        (LATEX, r"\frac{1}{2}5"),
        (HTML, "0.5<sub>1</sub>"),
        (WIKI, "0.{{overline|3}}"),
        (WIKI, "0.5{{efn|7}}"),
        (WIKI, "1{{frac|1|2}}"),
    ],
)
def test_digits_do_not_run_together(text, number):
    with pytest.raises(IFSError):
        parse(text.replace("@", number))


def test_a_percentage_beside_a_matrix_may_be_a_fraction():
    text = "| [.5 0; 0 .5] | [0 0] | 25/2% |\n| [.5 0; 0 .5] | [1 0] | 87.5% |"
    np.testing.assert_allclose(parse(text).weights, [0.125, 0.875])


@pytest.mark.parametrize(
    "text",
    [
        HTML.replace("</table>", "<!-- <tr><td>.5<td>0<td>0<td>.5<td>9<td>9 --></table>"),
        WIKI.replace("|}", "<!--\n|-\n| .5 || 0 || 0 || .5 || 9 || 9\n-->\n|}"),
    ],
)
def test_a_row_that_is_commented_out_is_no_map(text):
    assert parse(text.replace("@", "0")).coefficients[:, 5].tolist() == [0, 1]


def test_an_angle_in_pi_is_not_cut_short():
    with pytest.raises(IFSError, match=r"line 1: .* the angle after cos needs brackets"):
        parse(EQUATIONS.replace("@", "cos 2π/3"))
