"""Results as CSV, safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable

from ifsviewer.formats.text import NUMBER


def csv_text(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: object) -> str:
    """Text that starts like a formula gets the apostrophe that keeps it text."""
    if isinstance(value, complex):
        value = f"{value.real!r}{value.imag:+}i"
    text = "" if value is None else str(value)
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and not NUMBER.fullmatch(text)
    return f"'{text}" if risky else text
