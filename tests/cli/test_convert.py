from pathlib import Path

from ifsviewer import load


def test_a_chain_of_conversions_keeps_the_code(command):
    for source, out in (
        ("barnsley-fern", "a.flame"),
        ("a.flame", "a.csv"),
        ("a.csv", "a.ifs"),
        ("a.ifs", "a.toml"),
    ):
        assert command(f"convert {source} {out}")[0] == 0
    assert load("a.toml").maps == load("barnsley-fern").maps


def test_dropping_transitions_needs_force(command):
    status, _, errors = command("convert recurrent-star a.csv")
    assert (status, "transitions" in errors, Path("a.csv").exists()) == (2, True, False)
    status, _, errors = command("convert recurrent-star a.csv --force")
    assert (status, "transitions" in errors, Path("a.csv").exists()) == (0, True, True)
