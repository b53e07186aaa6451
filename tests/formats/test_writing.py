import errno
import os
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifsviewer import IFSError, load, read, save
from ifsviewer.model.maps import IDENTITY, FlameMap, Variation
from tests.strategies import systems

FERN = load("barnsley-fern")
COLLECTION = (
    b"; caf\xe9\r\none {\r\n .5 0 0 .5 0 0 1\r\n} ; kept\r\ncube (3D) {\r\n 1\r\n}\r\ntwo "
    b"{ ; old\r\n .5 0 0 .5 1 0 1 }\r\n\x1apadding"
)


@given(systems(), st.sampled_from([".toml", ".ifs", ".csv", ".flame"]), st.text(max_size=30))
def test_round_trips(tmp_path_factory, system, suffix, name):
    path = tmp_path_factory.mktemp("trip") / f"a{suffix}"
    system = replace(
        system, name=name, transitions=system.transitions if suffix in (".toml", ".flame") else None
    )
    save(system, path)
    back = load(path)
    assert np.array_equal(back.coefficients, system.coefficients)
    assert back.chain.forward == pytest.approx(system.chain.forward, abs=1e-12)


@pytest.mark.parametrize(
    ("name", "reason"), [("recurrent-star", "transitions"), ("julia-circle", "map 1 is a formula")]
)
def test_a_format_that_would_change_the_picture_is_refused(tmp_path, name, reason):
    with pytest.raises(IFSError, match=reason):
        save(load(name), tmp_path / "a.ifs")
    assert not list(tmp_path.iterdir())


def test_what_is_dropped_is_said(tmp_path):
    assert "description, source" in save(FERN, tmp_path / "a.csv")[0]


def test_latex_keeps_text_as_text(tmp_path):
    save(replace(load("wang-liu-example-1"), name="a\n\\input{x}"), tmp_path / "a.tex")
    lines = (tmp_path / "a.tex").read_text().splitlines()
    assert lines[0] == "% a\\input{x}"
    assert r"x\textasciicircum{}2/2" in lines[4]
    assert r"$w_{2}$ & $1$ & $0$ \\" in lines


def test_saving_into_a_collection_keeps_every_other_byte(tmp_path):
    path = tmp_path / "all.ifs"
    path.write_bytes(COLLECTION)
    save(FERN, path)
    assert path.read_bytes().startswith(COLLECTION.partition(b"\x1a")[0])
    save(replace(FERN, name="one"), path)
    assert [(e.name, e.system and len(e.system.maps)) for e in read(path)] == [
        ("one", 4),
        ("cube", None),
        ("two", 1),
        ("Barnsley_fern", 4),
    ]
    assert b"; caf\xe9\r\none {\r\n" in path.read_bytes()
    assert b"} ; kept\r\n" in path.read_bytes()
    assert path.read_bytes().endswith(b"\x1apadding")


def test_saving_into_a_flame_collection(tmp_path):
    path, other = tmp_path / "all.flame", '<flame name="b"><xform weight="1" hexes="1"/></flame>'
    path.write_text(f'<flames><flame name="a"/>{other}</flames>', "utf-16")
    save(replace(FERN, name="a"), path)
    save(FERN, path)
    assert [(e.name, bool(e.system)) for e in read(path)] == [
        ("a", True),
        ("b", False),
        (FERN.name, True),
    ]
    assert other in path.read_text("utf-16")


def test_a_collection_that_cannot_be_joined_is_not_replaced(tmp_path):
    (tmp_path / "all.csv").write_bytes(COLLECTION)
    with pytest.raises(IFSError, match="3 systems"):
        save(FERN, tmp_path / "all.csv")
    assert (tmp_path / "all.csv").read_bytes() == COLLECTION


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    save(FERN, tmp_path / "a.ifs")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(IFSError, match="No space"):
        save(load("twig"), tmp_path / "a.ifs")
    assert [path.name for path in tmp_path.iterdir()] == ["a.ifs"]
    assert load(tmp_path / "a.ifs").maps == FERN.maps


def test_a_refusal_does_not_advise_the_format_refused(tmp_path):
    twice = FlameMap(IDENTITY, (Variation("swirl"), Variation("swirl")))
    with pytest.raises(IFSError, match=r"Use \.toml, which"):
        save(replace(FERN, maps=(twice,)), tmp_path / "twice.flame")


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("all.ifs", b"\0\0\0" + COLLECTION),
        ("all.flame", b'<!DOCTYPE a [<!ENTITY b "c">]><flames><flame/><flame/></flames>'),
    ],
)
def test_a_collection_that_cannot_be_read_is_not_replaced(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(IFSError, match="would destroy"):
        save(FERN, tmp_path / name)
    assert (tmp_path / name).read_bytes() == data


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.ifs", ""), ("a.ifs", "a note"), ("a.flame", '<flames name="x">\n</flames>')],
)
def test_a_file_with_nothing_to_lose_is_replaced(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    save(FERN, tmp_path / name)
    assert np.array_equal(load(tmp_path / name).coefficients, FERN.coefficients)
