from random import Random

import pytest

from ifsviewer import IFSError, load
from tests import fuzzing


def test_damaged_input_is_read_or_refused(tmp_path):
    generator = Random(0)
    for samples, use in fuzzing.targets(tmp_path).values():
        for _ in range(300):
            fuzzing.fuzz(samples, use, generator)


@pytest.mark.parametrize(
    ("piece", "count"),
    [
        (b" ", 17 * 2**20),
        (b"{}", 10**6),
        (b"1\n", 10**5),
        (b"1,", 10**6),
        (b"format = 1\n", 10**6),
        (b"<flame>", 2 * 10**5),
        (b'<flame><xform/><symmetry kind="5000"/></flame>', 1),
    ],
)
def test_input_past_a_limit_is_refused_by_that_limit(tmp_path, piece, count):
    (tmp_path / "a.txt").write_bytes(piece * count)
    with pytest.raises(IFSError, match=r"limit|at most"):
        load(tmp_path / "a.txt")
