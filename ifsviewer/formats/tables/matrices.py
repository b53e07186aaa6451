"""Tables with a whole matrix in one cell and its offset in another."""

import re

from ifsviewer.formats.tables.columns import USUAL
from ifsviewer.formats.tables.grid import Grid, is_count
from ifsviewer.formats.tables.layout.markup import without_markup
from ifsviewer.model.numbers import parse_number

_LATEX = re.compile(r"\\begin\{([bpB]?matrix|smallmatrix)\}((?:(?!\\begin).){0,200}?)\\end\{\1\}")
_NUMBER = r"[-+]?(?:\d{1,9}(?:\.\d{0,20})?|\.\d{1,20})(?:/[1-9]\d{0,8})?%?"
_WRAPPING = re.compile(r"</?math>|<br ?/?>|\\[()]|[][(){}$`,;]")


def grids_of_matrices(text: str) -> list[Grid]:
    text = _LATEX.sub(lambda match: "[" + re.sub(r"&|\\\\", ",", match[2]) + "]", text)
    lines = enumerate(without_markup(text).split("\n"), 1)
    table = [(n, re.split(r"[|\t]", line)) for n, line in lines if re.search(r"[|\t]", line)]
    found = [(n, cells, [*map(_numbers, cells)]) for n, cells in table]
    found = [row for row in found if any(len(cell) > 1 for cell in row[2])]
    rows = [[cell for cell in cells if cell] for _, _, cells in found]
    if len(rows) < 2 or not any(sorted(map(len, row))[-2:] == [2, 4] for row in rows):
        return []
    if is_count([row[0][0] if len(row[0]) == 1 else None for row in rows]):
        rows = [row[1:] for row in rows]
    grid = Grid(found[0][0])
    for (line, _, _), row in zip(found, rows, strict=True):
        shape = sorted(map(len, row))
        if shape not in ([2, 4], [1, 2, 4]) or len(row) != len(rows[0]):
            return [Grid(line, error=f"line {line}: a row needs one 2 by 2 matrix and one offset")]
        grid.rows.append([value for cell in sorted(row, key=len, reverse=True) for value in cell])
    grid.order = (*USUAL, "p")[: len(grid.rows[0])]
    taken = {row[0] for row in found}
    unread = [n for n, _ in table if n > grid.line and n not in taken]
    if unread:
        grid.notices.append(f"Line {unread[0]} holds no matrix of plain numbers and is left out.")
    return [grid]


def _numbers(cell: str) -> list[float]:
    words = _WRAPPING.sub(" ", cell).split()
    if not all(re.fullmatch(_NUMBER, word, re.ASCII) for word in words):
        return []
    return [parse_number(word) for word in words]
