"""A format is one record: everything else follows from the list."""

import re
from dataclasses import replace

import pytest

from ifsviewer import IFSError, load, parse, render, save
from ifsviewer.formats import registry
from ifsviewer.formats.entry import Entry
from ifsviewer.formats.record import EVERYTHING, Format
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System


def _read_slashed(text, name):
    rows = [map(float, line.split("/")) for line in text.splitlines()[1:]]
    return [Entry(name, System(tuple(AffineMap(*row) for row in rows), name=name))]


def _write_slashed(system):
    rows = ("/".join(map(repr, item.coefficients)) for item in system.maps)
    return "\n".join(["SLASHED", *rows])


@pytest.fixture
def slashed():
    registry.FORMATS.append(
        Format(
            title="Slashed",
            opens=(".slash",),
            mark=re.compile("^SLASHED"),
            read=_read_slashed,
            saves=(".slash",),
            write=_write_slashed,
        )
    )
    yield
    registry.FORMATS.pop()


def test_a_new_record_is_saved_read_offered_and_named(slashed, tmp_path):
    fern = load("barnsley-fern")
    (notice,) = save(fern, tmp_path / "a.slash")
    assert notice.startswith("Not kept in .slash: name")
    again = load((tmp_path / "a.slash").rename(tmp_path / "a.txt"))
    assert [m.coefficients for m in again.maps] == [m.coefficients for m in fern.maps]
    assert "*.slash" in registry.open_filter()
    assert registry.export_kinds(fern)[".slash"] == "Slashed"
    with pytest.raises(IFSError, match=r"\.tex, \.slash or \.toml"):
        save(fern, tmp_path / "a.unknown")


def test_every_record_is_whole():
    saved = [suffix for kind in registry.FORMATS for suffix in kind.saves]
    assert len(saved) == len(set(saved))
    for kind in registry.FORMATS:
        assert bool(kind.saves) == bool(kind.write), kind.title
        assert not kind.opens or kind.read or kind.unwrap, kind.title
        assert kind.keeps <= EVERYTHING, kind.title


def test_what_dialogs_and_messages_say():
    assert registry.open_filter() == (
        "IFS files (*.toml *.ifs *.IFS *.par *.flame *.flam3 *.aifs *.xlsx *.ods "
        "*.csv *.tsv *.txt *.md *.png);;"
        "All files (*)"
    )
    kinds = registry.export_kinds(load("barnsley-fern"))
    assert list(kinds) == [".ifs", ".csv", ".flame", ".flam3", ".tex", ".toml"]
    assert registry.usual_suffixes() == ".toml, .ifs, .csv, .flame or .tex"
    assert registry.usual_suffixes("transitions") == ".toml or .flame"
    assert registry.usual_suffixes("formulas") == ".toml"


def test_a_flame_looks_at_the_attractor_of_a_system_without_a_view(tmp_path):
    fern = replace(load("barnsley-fern"), view=None)
    assert "view" not in "".join(save(fern, tmp_path / "a.flame"))
    x, y = re.search(r'center="(\S+) (\S+)"', (tmp_path / "a.flame").read_text()).groups()
    left, right, bottom, top = render(fern, size=(8, 8)).view
    assert (float(x), -float(y)) == pytest.approx(((left + right) / 2, (bottom + top) / 2))


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffformat = 1\n[[maps]]\naffine = [0.5, 0, 0, 0.5, 1, 2]",
        "format = 1\r[[maps]]\raffine = [0.5, 0, 0, 0.5, 1, 2]",
        "a,b,c,d,e,f\r0.5,0,0,0.5,1,2",
    ],
)
def test_pasted_text_may_have_the_mark_and_line_ends_of_a_file(text):
    assert parse(text).coefficients.tolist() == [[0.5, 0, 0, 0.5, 1, 2]]
