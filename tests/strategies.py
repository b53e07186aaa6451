"""Systems for property tests."""

import math

from hypothesis import strategies as st

from tests.reference import affine


def _between(low, high):
    return st.integers(round(low * 1000), round(high * 1000)).map(lambda n: n / 1000)


@st.composite
def contraction(draw, largest=0.65):
    """a b c d e f p, with both singular values at most `largest`."""
    s, t = draw(_between(0.1, largest)), draw(_between(-largest, largest))
    u, v = draw(_between(0, 6.283)), draw(_between(0, 6.283))
    cu, su, cv, sv = math.cos(u), math.sin(u), math.cos(v), math.sin(v)
    linear = (s * cu * cv - t * su * sv, -s * cu * sv - t * su * cv)
    linear += (s * su * cv + t * cu * sv, -s * su * sv + t * cu * cv)
    return (*linear, draw(_between(-1, 1)), draw(_between(-1, 1)), draw(_between(0.2, 1)))


@st.composite
def systems(draw, largest=0.65):
    """Two to four contractions, half of the time with an irreducible transition matrix."""
    rows = draw(st.lists(contraction(largest), min_size=2, max_size=4, unique_by=lambda r: r[4:6]))
    count, transitions = len(rows), None
    if draw(st.booleans()):
        transitions = tuple(
            tuple(float(draw(st.integers(j == (i + 1) % count, 3))) for j in range(count))
            for i in range(count)
        )
    return affine(*rows, transitions=transitions)
