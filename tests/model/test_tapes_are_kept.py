from ifsviewer.model.formulas.map_tapes import taped
from ifsviewer.model.maps import RealMap


def test_writing_on_a_tape_does_not_reach_the_next_caller():
    item = RealMap("k*x*y", "sin(x)")
    first = taped(item, {"k": 2}).tape
    steps = list(first.steps)
    first.number(123.456)
    assert taped(item, {"k": 2}).tape.steps == steps
    assert taped(item, {"k": 3}).tape.steps != steps
