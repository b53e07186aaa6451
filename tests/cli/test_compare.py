import json
from pathlib import Path

from PIL import Image


def test_compare_prints_the_distances_and_writes_the_difference(command):
    status, out, _ = command("compare barnsley-fern --size 64x48 --json -o d.png")
    found = json.loads(out)
    assert status == 0
    assert 0 < found["tv"] < 0.05
    assert found["repeats"] > 0.99
    with Image.open("d.png") as picture:
        assert picture.size == (64, 48)


def test_equal_points(command):
    out = command("compare vicsek --size 64x64 --equal points -a adaptive-cut --json")[1]
    first, second = json.loads(out)["renderings"]
    assert first["points"] == second["points"]


def test_a_race_is_exported(command, tmp_path):
    status, out, _ = command("compare vicsek --size 32x32 --race -o race.csv")
    assert status == 0
    assert "times sooner" in out
    assert (tmp_path / "race.csv").read_text().startswith("algorithm,setting,points,seconds,error")


def test_the_papers_experiment_states_its_disagreements(command):
    found = json.loads(command("compare --paper --json -o chart.png")[1])
    trials, tuned = found["trials"], found["equal_time"][::2]
    assert [t["algorithm"] for t in tuned] == ["power-domain"] * 7
    assert max(t["error"] for t in tuned) < min(t["error"] for t in trials)
    assert "less accurate than the adaptive cut on 6" in found["conclusion"]
    assert Path("chart.png").stat().st_size > 5000
    agreeing = [t["system"] for t in trials[::3] if t["agreement"] == "agrees"]
    assert len(trials) == 21
    assert len(agreeing) == 2
    assert (trials[6]["points"], trials[6]["paper_points"], trials[6]["depth"]) == (6787, 3464, 45)


def test_a_set_cannot_race(command):
    status, _, errors = command("compare vicsek --race -a plotkin")
    assert status == 2
    assert "draws a set" in errors


def test_options_that_are_not_used_get_a_note(command, monkeypatch):
    for long_run in ("_race", "_paper"):
        monkeypatch.setattr(f"ifsviewer.cli.compare.{long_run}", lambda *_: None)
    assert "--equal is not used" in command("compare vicsek --race --equal time")[2]
    assert "its own systems" in command("compare vicsek --paper")[2]
    assert "and settings" in command("compare --paper --size 512x512")[2]
    assert command("compare --paper") == (0, "", "")
