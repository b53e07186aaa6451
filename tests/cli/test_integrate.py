import csv
import json
from pathlib import Path

import pytest


def test_json_has_the_interval_and_the_random_average(command):
    first, second = json.loads(command("integrate barnsley-fern -y z --json")[1])
    assert first["lower"] <= -6.1675792 + 1e-8
    assert first["value"] == pytest.approx(-6.1675792)
    assert first["random_value"] == pytest.approx(-6.1675792, abs=3 * first["random_error"])
    assert second["value"] == pytest.approx([0.79683322, 6.1675792])


def test_the_documented_command_gives_table_1(command):
    status, out, _ = command(
        "integrate centore-vrscay-polynomial x x^2 --pieces 2,exact --accuracy 1e-8 -o t.csv"
    )
    rows = list(csv.DictReader(Path("t.csv").read_text().splitlines()))
    assert (status, out.count("proved")) == (0, 4)
    assert [float(row["value"]) for row in rows] == pytest.approx(
        [0.4583333, 0.3337814, 0.4380112, 0.3140337], abs=1e-7
    )


def test_info_gives_moments_and_dimension(command):
    out = command("info koch-curve --moments --dimension")[1]
    assert "1.261860" in out
    assert "Exact" in out


@pytest.mark.parametrize("rest", ["x+", "x --pieces two", "x --accuracy -1", "x --wrong"])
def test_bad_input_gets_one_line(command, rest):
    status, _, errors = command(f"integrate twig {rest}")
    assert (status, errors.count("\n")) == (2, 1)
