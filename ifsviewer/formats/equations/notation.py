"""From LaTeX, wiki markup and typeset text to one plain notation, with every line in its place."""

import html
import re
from collections.abc import Callable

from ifsviewer.formats.text import plain_signs, without_mixed_numbers

_SIGNS = str.maketrans(
    {"·": "*", "⋅": "*", "×": "*", "∗": "*", "′": "'", "’": "'", "≤": "<=", "≥": ">=", "ƒ": "f"}
    | {"↦": "->", "→": "->", "←": "=", "π": " pi ", "√": " sqrt ", "²": "^2", "³": "^3", "⁄": "/"}
    | {"½": "(1/2)", "⅓": "(1/3)", "⅔": "(2/3)", "¼": "(1/4)", "¾": "(3/4)", "\xa0": " "}
)
_MIXED = re.compile(r"(?<![\w.^√])([0-9]+) ?([½⅓⅔¼¾])")
_POWER = re.compile(r"(?<=[0-9])⁻?[⁰¹²³⁴-⁹]+")
_HIGH = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_LOW = str.maketrans("₀₁₂₃₄₅₆₇₈₉₊₋ₙₖᵢ", "0123456789+-nki")
_GROUP = r"\s?(\{(?:[^{}]|\{[^{}]{0,40}\}){0,80}\}|\w)"
_MATRIX = re.compile(
    r"\\begin\{(?:[bpB]?matrix|smallmatrix|array\}\s?\{(?:[lcr| ]{1,9}|\*\{\d+\}\{\w\}))\}"
    r"((?:(?!\\begin|\\end)[^=]){0,600})\\end\{\w+\}"
)
_SPACED = re.compile(r"\[([-+\d./ \t,]{1,200});([-+\d./\s,]{1,200})\]")
_QUOTED_PAIR = re.compile(
    r'(?:\[ ?"?([\d.]{1,12})"?, {0,9})?'
    r'"(?=[^"\n]{0,160}[xy])([-+*/\d. xy]{1,80},[-+*/\d. xy]{1,80})"'
)
_COMMENT = re.compile(
    r"/\*(?:(?!/\*|\*/)[\s\S])*\*/|#.*|(?<!\S)--\s.*|^[ \t]*(?:%|'\s|!|(?i:rem)\b).*"
    # Between an operand and a lone number, // divides.
    r"|(?:(?<![\w)\]])(?<![\w)\]] )//|//(?! ?\d+ *(?:[-+,)]|$))).*",
    re.MULTILINE,
)


def _matrix(match: re.Match[str]) -> str:
    rows = [row for row in re.split(r"\\\\(?:\[\w+\])?", match[1]) if row.strip()]
    return " [" + ",".join(f"[{row.replace('&', ',')}]" for row in rows) + "]"


def _spaced(match: re.Match[str]) -> str:
    """MATLAB parts numbers with spaces, and a sign with a space after it is an operator."""
    rows = (re.sub(r"(?<=[\d.])\s+(?=[-+]?[\d.])", ",", row) for row in match.groups())
    return "[" + ",".join(f"[{row}]" for row in rows) + "]"


def _unquoted(match: re.Match[str]) -> str:
    """Both coordinates in one string, as data files keep them, perhaps after a weight."""
    return (f"[weight {match[1]}" if match[1] else "") + f" -> ({match[2]})"


_Replacement = str | Callable[[re.Match[str]], str]
_MARKUP: list[tuple[str | re.Pattern[str], _Replacement]] = [
    (r"(?m)^>{1,3}(?= )", ""),  # a console's prompt, or a quotation
    (r"[₀-₉₊₋ₙₖᵢ]+", lambda match: "_{" + match[0].translate(_LOW) + "}"),
    (r"<sub>([^<]{0,30})</sub>", r"_{\1}"),
    (r"</?(?:math|var|i|b|em|span|code|pre|p|li|dd)\b[^<>]{0,80}>|<br ?/?>", " "),
    (r"'{2,3}", ""),
    (r"\b([xy]) ?([nki]) ?\+ ?1(?= ?=)", r"\1_{\2+1}"),
    (r"\b([xy]) ([nk])\b", r"\1_\2"),
    (r"(?<=\d)\s?\*\*\s?(?=[\d(])", "^"),
    (_SPACED, _spaced),
    (r"\b(?![xy]-)([^\W\d]\w{0,40})->(?=[xy]\b|[^\W\d]\w{1,40}\b(?!\())", r"\1."),  # C's p->x
    (_QUOTED_PAIR, _unquoted),
]
_LATEX: list[tuple[str | re.Pattern[str], _Replacement]] = [
    (r"\\(?:left|right)(?![a-z])\.?|\\[bB]igg?[lr]?|\\displaystyle|(?<!\\)\\[ ,;:!]|~", " "),
    (r"\\(?:math[a-z]{2,4}|bf|vec|boldsymbol|bm|text[a-z]{0,2}|mbox)\s?\{([^{}]{0,80})\}", r" \1 "),
    (r"\^\{?\\prime\}?", "'"),
    (r"\^\{?\\circ\}?", "°"),
    (r"\\[dt]?frac" + _GROUP + _GROUP, r"((\1)/(\2))"),
    (r"\\binom" + _GROUP + _GROUP, r"[\1,\2]"),
    (_MATRIX, _matrix),
    (r"\\(?:begin|end)\{\w+\*?\}|\\\\|\\q?quad|(?<!\\)\\[][()]|\$", ";"),
    (r"\\(?:cdot|times)", "*"),
    (r"\\(?:mapsto|to|rightarrow)\b", "->"),
    (r"&|\\(?:bf|vec)\b|\\(?=%|sqrt|sin|cos|pi)", " "),
]


def plain(text: str) -> str:
    text = re.sub(r"&#?\w{2,8};", lambda match: html.unescape(match[0]).strip("\n"), text)
    text = _POWER.sub(lambda match: "^" + match[0].translate(_HIGH), text)
    text = without_mixed_numbers(_MIXED.sub(r"(\1+\2)", plain_signs(text))).translate(_SIGNS)
    is_latex = re.search(
        r"\\(?:begin|[dt]?frac|left|cdot|mapsto|sqrt|q?quad|binom|\()|\$[\w\\]+[_(']", text
    )
    for pattern, replacement in _MARKUP + _LATEX * bool(is_latex):
        text = _replaced(text, pattern, replacement)
    return text


def _replaced(text: str, pattern: str | re.Pattern[str], replacement: _Replacement) -> str:
    def on_as_many_lines(match: re.Match[str]) -> str:
        new = match.expand(replacement) if isinstance(replacement, str) else replacement(match)
        return new + "\n" * (match[0].count("\n") - new.count("\n"))

    return re.sub(pattern, on_as_many_lines, text)


def without_comments(text: str) -> str:
    """Of the same length, so that places in the two texts agree."""
    return _COMMENT.sub(lambda match: re.sub(".", " ", match[0]), text)
