import zipfile
from pathlib import Path

import pytest

from ifsviewer import IFSError, load, parse, read
from ifsviewer.formats.reading import read_text

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.mark.parametrize("name", ["tiles.aifs", "spreadsheet.xlsx"])
def test_samples(name):
    assert [item.coefficients for item in load(SAMPLES / name).maps] == [
        (0.6, 0.1, -0.1, 0.55, 0.2, 0.9),
        (0.35, -0.3, 0.3, 0.35, -0.4, 0.1),
        (-0.3, 0.25, 0.2, 0.4, 0.7, -0.2),
    ]


@pytest.mark.parametrize(
    ("name", "program"),
    [("glito.xml", "Glito"), ("chaotica.chaos", "Chaotica"), ("gimp-ifs-fractal.txt", "GIMP")],
)
def test_known_formats_are_refused_by_name(name, program):
    with pytest.raises(IFSError, match=f"file of {program}"):
        load(SAMPLES / name)


def test_ifsrenderer_is_refused_by_name():
    with pytest.raises(IFSError, match="IFSRenderer"):
        read_text('{"Iterators": [{"BaseWeight": 1.0, "RealParams": {}}]}', "")


def test_ifstile_composes_from_the_right():
    (entry,) = read_text("@\n$dim=2\nr=[0,-1,1,0]\nA=2^-1*(A|r*[1,0]*A)", "")
    assert entry.system.maps[1].coefficients == (0, -0.5, 0.5, 0, 0, 0.5)


@pytest.mark.parametrize("body", ["$dim=3", "$dim=2\nA=0.5*B", "$dim=2\ns=$companion([1,0])"])
def test_more_of_ifstile_is_refused(body):
    assert "plain affine IFStile" in read_text(f"@\n{body}", "")[0].error


def ods(path, sheets, repeats=1):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    row = f'<table:table-row table:number-rows-repeated="{repeats}">{{}}</table:table-row>'
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(row.format("".join(map(cell.format, values))) for values in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
    return path


def test_each_sheet_is_an_entry(tmp_path):
    maps = [[0.5, 0, 0, 0.5, shift, 0] for shift in (0, 0.5, 0.25)]
    entries = read(ods(tmp_path / "a.ods", {"two": maps[:2], "three": maps}))
    assert [(entry.name, len(entry.system.maps)) for entry in entries] == [("two", 2), ("three", 3)]


def test_a_workbook_is_limited_by_extent_and_unpacked_size(tmp_path):
    with pytest.raises(IFSError, match="span at most"):
        read(ods(tmp_path / "a.ods", {"a": [[1, 2]]}, repeats=10**6))
    with pytest.raises(IFSError, match="when unpacked"):
        read(ods(tmp_path / "a.ods", {"a" * 17 * 2**20: []}))


def test_an_ifstile_power_binds_before_a_division():
    system = parse("@tile\n$dim=2\nf=3/4^2\ng=[1,0]*(3/4)^2\nA=(f|g)*A")
    assert system.coefficients[:, 0].tolist() == [3 / 16, 9 / 16]
