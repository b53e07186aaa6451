"""From the lines of a table to its cells, and from a cell to its number."""

import csv
import re
from dataclasses import dataclass
from functools import cached_property

from ifsviewer.formats.text import NUMBER, quoted
from ifsviewer.model.errors import FormulaError, IFSError
from ifsviewer.model.numbers import parse_number

_SEPARATORS = ("|", "\t", ";", ",", " ")
_DECIMAL = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"
# Dates and sums are not numbers here: a spreadsheet turns 1/3 into 1/3/2026.
_ARITHMETIC = re.compile(rf"[-+]?{_DECIMAL}(?: ?/ ?{_DECIMAL})? ?%?|.*(?:sqrt|sin|cos)\(.*")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# A spreadsheet's #DIV/0! or ### in the first column is a spoilt row, not a comment.
_COMMENT = re.compile(r"\s*(#(?![A-Z/0]+[!?]|N/A|#+[,;\t])|//|%|sep=.\s*$)")
_REMARK = re.compile(r"(?<=[0-9.,]) {1,40}(?:#(?![A-Z/0]+[!?]|N/A|#)|//|[;%] *[^\W\d]{2}).*")
_LEAD = re.compile(r"\s*([^\W\d][\w .]{0,20}?\s?[:=]|[0-9]+[:)])\s*(?=[-+.0-9])")
_UNIT = re.compile(r"(?<=[^\W\d]) (?=\([^\W\d]+\)|\([°%]\))")
_ROOT = re.compile(r"√ ?([0-9.]+|\([^()]*\))")
_ANGLE = re.compile(r"(sin|cos)\((-?[0-9.]+)°\)")
_SUM = re.compile(r"(?:[-+*/^().0-9e]|pi|sqrt|sin|cos)+")


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]
    values: tuple[float | None, ...]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def numbers(self) -> list[float]:
        return [value for value in self.values if value is not None]


def rows_of(text: str) -> list[Row]:
    """One row for each line, split at whichever separator brings out the most numbers."""
    lines = [
        (number, _REMARK.sub("", line))
        for number, line in enumerate(text.split("\n"), 1)
        if not _COMMENT.match(line) or re.match(r"\s*#\s*[,;\t|]", line)
    ]
    sample = [line for _, line in lines if re.search("[0-9]", line)][:200]

    def yield_of(separator: str) -> int:
        cells = (cell for line in sample for cell in _split(line, separator))
        return sum(number_in(cell) is not None for cell in cells)

    separator = max(_SEPARATORS, key=yield_of)
    split = [(number, _split(line, separator)) for number, line in lines]
    return [Row(number, cells, tuple(map(number_in, cells))) for number, cells in split]


def _split(line: str, separator: str, labelled: bool = False) -> tuple[str, ...]:
    if not labelled and (lead := _LEAD.match(line)):
        return (lead[1], *_split(line[lead.end() :], separator, labelled=True))
    if separator == " ":
        cells = _UNIT.sub("", line).split()
    elif separator == "|" or '"' not in line:
        cells = line.split(separator)
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return tuple(cell.strip().strip("*`$\"'").strip() for cell in cells)


def number_in(cell: str, sums: bool = False) -> float | None:
    """`sums` allows any arithmetic, as source code has it."""
    if NUMBER.fullmatch(cell):
        return float(cell)
    if len(cell) > 80:
        return None
    cell = _ANGLE.sub(r"\1(\2*pi/180)", _ROOT.sub(r"sqrt(\1)", cell)).removesuffix("°")
    if not (_ARITHMETIC.fullmatch(cell) or (sums and _SUM.fullmatch(cell))):
        return None
    try:
        return parse_number(cell)
    except FormulaError:
        return None


def check_decimal_marks(cells: list[tuple[int, str]]) -> None:
    """In a table that uses both marks, 1,234 or 1.234 may well be a thousand."""
    both = all(any(mark in cell for _, cell in cells) for mark in ".,")
    for line, cell in cells:
        if both and _GROUPED.fullmatch(cell):
            raise IFSError(
                f"line {line}: {quoted(cell)} is ambiguous, as the table has both decimal points "
                "and decimal commas; use one kind, with no thousands separator"
            )
