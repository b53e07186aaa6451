"""HTML, wikitext and LaTeX tables, and BASIC's DATA lines, as plain rows of cells."""

import html
import re

from ifsviewer.formats.text import without_mixed_numbers

_DATA = re.compile(r"(?im)^[ \t]*(?:\d+[ \t]*)?DATA[ \t]+(?=[-+.\d])([^:'\n]*)")
_TAG = re.compile(r"</?[A-Za-z!][^<>]*>")
_RAISED = re.compile(r"(?i)(?<=\d)<sup\b[^<>]*>(?=[\d<])")
_BREAK = re.compile(r"(?i)(?<=\d)(?:<(?:br|sub)\b[^<>]*>|</(?:p|div)>)")
_UNSEEN = re.compile(
    r"(?is)<!--.*?(?:-->|\Z)|<(ref|s|del)(?:\s[^<>]{0,200})?(?<!/)>(?:(?!<\1\b).){0,400}?</\1>"
)
"""Comments, footnotes and what is struck out."""
_TEMPLATE = re.compile(r"\{\{([^{}|]*)\|([^{}]*)\}\}")
_WRAPPERS = ("val", "math", "nowrap", "nobr", "center")
_FRACTION = re.compile(r"(\d ?)?\\[dt]?frac(?:\{([^{}]*)\}\{([^{}]*)\}|(\d)(\d))")
_BINDS = re.compile(r" ?(?:\.?\d|\^)")
_RULE = re.compile(
    r"\\(?:begin|end)\{\w+\*?\}(?:\[\w\])?(?:\{(?:[^{}]|\{[^{}]{0,20}\}){0,80}\})?"
    r"|\\(?:hline|toprule|midrule|bottomrule|cline\{[\d-]+\})"
)
_STYLE = re.compile(r"\\(?:text\w*|math\w+|bf|rm|it|phantom\{.\})|\\[,;! ()]|~")


def without_markup(text: str) -> str:
    if re.search(r"(?i)<t[dh][\s>]", text):
        return _html(_UNSEEN.sub("", text))
    if re.search(r"(?m)^[ \t]*\{\|", text):
        return _wikitext(_UNSEEN.sub("", text))
    if "&" in text and "\\\\" in text:
        return _latex(text)
    if _DATA.search(text):
        return "\n".join(map(_data, text.split("\n")))
    return text


def _data(line: str) -> str:
    """A row for each DATA statement of a line of BASIC."""
    statements = re.split(r"(?i)'|(?<![a-z])REM\b", line)[0].split(":")
    return "\n".join(data[1] for data in map(_DATA.match, statements) if data) or f"# {line}"


def _words(markup: str) -> str:
    """Digits that only a tag keeps apart must not run together as one number."""
    markup = _BREAK.sub(" ", _RAISED.sub("^", markup))
    return " ".join(html.unescape(_TAG.sub("", markup)).replace("−", "-").split())


def _html(text: str) -> str:
    lines = []
    for row in re.split(r"(?i)<tr\b[^<>]*>|(?=</table)", text):
        before, *cells = re.split(r"(?i)<t[dh]\b[^<>]*>", row)
        lines.append("\t".join(map(_words, cells)) if cells else _words(before)[:299])
    return "\n".join(lines)


def _wikitext(text: str) -> str:
    rows: list[list[str]] = [[]]
    for line in map(str.strip, text.split("\n")):
        if line.startswith(("|-", "{|", "|}", "|+")):
            rows.append([])
        elif line.startswith(("|", "!")):
            for cell in re.split(r"\|\||!!", _without_templates(line[1:])):
                rows[-1].append(_words(cell.rpartition("|")[2]).replace("''", "").strip("{}\\"))
        else:
            rows += [[_words(line)], []]
    return "\n".join("\t".join(row) for row in rows if row)


def _without_templates(line: str) -> str:
    """Their bars would pass for the one that ends a cell's attributes."""
    for _ in range(3):  # the innermost first
        line = _TEMPLATE.sub(_expanded, line)
    return line


def _expanded(template: re.Match[str]) -> str:
    """An unknown template with digits keeps its name, and so is no number."""
    name, parts = template[1].strip().lower(), [part.strip() for part in template[2].split("|")]
    if template.string[template.start() - 1 : template.start()].isdigit():
        return f"({name})"  # its digits would run on from those before it
    match name, parts:
        case "frac" | "sfrac", [below]:
            return _over("1", below)
        case "frac" | "sfrac", [above, below]:
            return _over(above, below)
        case "sqrt" | "radic", [square]:
            return f"sqrt({square})"
        case _, [content] if name in _WRAPPERS or not re.search(r"^\W*\d", content):
            return content
    return f"({name} {' '.join(parts)})"


def _over(*parts: str) -> str:
    return "/".join(f"({part})" if re.search(r"[^eE][-+−*/]", part) else part for part in parts)


def _latex(text: str) -> str:
    text = _RULE.sub("", re.sub(r"(?<!\\)%.*", "", text))
    text = re.sub(r"&\s*\n", "&", text)
    text = re.sub(r"\\multicolumn\{(\d)\}\{[^{}]*\}", lambda m: "…&" * (int(m[1]) - 1), text)
    text = re.sub(r"\\times ?10\^\{?(-?\d+)\}?", r"e\1", text)
    text = re.sub(r"\^\{?\\circ", "°", text)
    text = re.sub(r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)", _STYLE.sub("", text))
    text = _FRACTION.sub(_quotient, without_mixed_numbers(text))
    text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text)
    text = re.sub(r"\\\\(?:\[\w+\])?[ \t]*\n?", "\n", text)
    return re.sub(r"[${}\\ \t]", "", text).replace("&", "\t")


def _quotient(match: re.Match[str]) -> str:
    """The bar of a fraction also brackets what is above it, what is below it, and the whole."""
    quotient = _over(*(part.strip() for part in match.groups()[1:] if part is not None))
    before = match.string[max(match.start() - 9, 0) : match.start()]
    if before.rstrip().endswith(("/", "^")) or _BINDS.match(match.string, match.end()):
        quotient = f"({quotient})"
    return f"{match[1]}*{quotient}" if match[1] else quotient
