"""Expressions as mathematics and most languages write them. They are parsed, never executed."""

import math
import re
from collections import Counter
from typing import NamedTuple

from ifsviewer.formats.equations import algebra
from ifsviewer.formats.equations.algebra import POINT, Affine, Value
from ifsviewer.formats.text import quoted
from ifsviewer.model.errors import IFSError

_MAX_TOKENS, _MAX_DEPTH = 300, 16
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?:_?f(?:32|64)?\b|d0\b)?"
    r"|(?P<name>\$?[^\W\d]\w*(?:\.[^\W\d]\w*)*(?:(?<=_)\{[^{}\n]{0,20}\})?'?"
    r"(?:\[[^][\n]{0,20}\]|\((?:[a-w]|end|[12])(?: ?[-+] ?1)?\)){0,2}(?:\.[xyXY]\b)?)"
    r"|(?P<sign>\.\.[.=<]?|[-+*/:=!<>]=|[-=]>|<-|//|\S|\n)"
)
_AFFIX = r"(?:next|new|old|prev|previous|last|cur|curr|current|te?mp|pos|point|pt|val|coord|[a-w])"
_COORDINATE = re.compile(rf"{_AFFIX}?_?([xy])_?(?:{_AFFIX}|[xy]|\d+|n_?\d|\{{.*\}})?'?(?:[\[(].*)?")
_FUNCTIONS = {"sqrt": math.sqrt, "sin": math.sin, "cos": math.cos, "radians": math.radians}
_WRAPPER = re.compile(r"(?i)array|matrix|float|double|c|list|tuple|\w*(?:point|vec|pair)\w*|pt")
CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int
    line: int


def tokens_of(text: str) -> list[Token]:
    tokens, line = [], 1
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        tokens.append(Token(kind, match[kind], match.start(), match.end(), line))
        line += match[0] == "\n"
    return tokens + [Token("sign", "", len(text), len(text), line)] * 3


def _set_once_to_numbers(tokens: list[Token]) -> set[str]:
    signs = [n for n, token in enumerate(tokens) if token.text in ("=", ":=")]
    counts = Counter(tokens[n - 1].text for n in signs)
    values = ((tokens[n - 1].text, n + 1 + (tokens[n + 1].text == "-")) for n in signs)
    return {
        name
        for name, at in values
        if counts[name] == 1 and tokens[at].kind == "number" and tokens[at + 1].text in "\n;"
    }


class Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.constants: dict[str, Value] = {}
        self.copies: dict[str, tuple[int, str]] = {}
        """Variables that hold a coordinate: its axis, and the name that they took it from."""
        self.used: set[tuple[int, str]] = set()
        """The coordinates met in the last expression, as in `copies`."""
        self.at = self._start = self._depth = 0
        self._names = {token.text for token in tokens if token.kind == "name"}
        self._temporaries: dict[str, int] = {}
        fixed = _set_once_to_numbers(tokens)
        for to, sign, source, end in zip(tokens, tokens[1:], tokens[2:], tokens[3:], strict=False):
            is_copy = sign.text in ("=", ":=") and source.kind == "name" and end.text in "\n;"
            # A name that is copied into x is an x too, unless it is a constant.
            if is_copy and source.text not in fixed and (axis := self.axis(to.text)) is not None:
                self._temporaries[source.text] = axis

    def axis(self, name: str) -> int | None:
        """0 for the likes of x_n, nextX, this.x and p[0]; 1 for those of y."""
        if match := _COORDINATE.fullmatch(name.lower().lstrip("$").rpartition(".")[2]):
            axis = "xy".index(match[1])
        else:
            axis = None
        if match := re.fullmatch(r"(.+[\[(,] ?)([012])([\])])", name):
            has = [f"{match[1]}{index}{match[3]}" in self._names for index in range(4)]
            if axis is None and has in ([True, True, False, False], [False, True, True, False]):
                return int(match[2]) - has.index(True)
        return self._temporaries.get(name) if axis is None else axis

    def parse(self, start: int) -> Value:
        """The expression at `start`; `at` is left just after it."""
        self.at, self._start, self._depth, self.used = start, start, 0, set()
        return self._sum()

    @property
    def _next(self) -> str:
        while self._depth and self.tokens[self.at].text == "\n":
            self._take()
        return self.tokens[self.at].text

    def _take(self) -> Token:
        token = self.tokens[self.at]
        if self.at - self._start > _MAX_TOKENS or self._depth > _MAX_DEPTH:
            raise IFSError("it is past the limit of length or nesting")
        if not token.text:
            raise IFSError("it is cut short")
        self.at += 1
        return token

    def _sum(self) -> Value:
        value = self._product()
        while self._next in ("+", "-") or self._runs_on():
            value = algebra.add(value, self._product())
        return value

    def _runs_on(self) -> bool:
        """Whether the next line starts with a sign and is no new equation, as a bullet's is."""
        after = [token.text for token in self.tokens[self.at : self.at + 40]]
        after = after[1:] if after[0] == "\\" else after
        line = " ".join(after[1:]).lstrip("\n ").partition("\n")[0]
        return after[0] == "\n" and bool(re.match(r"[-+] (?![^=]*[=%]|[a-zA-Z]{3,} \w|- )", line))

    def _product(self) -> Value:
        value = self._factor()
        while True:
            if (sign := self._next) in ("*", "/", "@"):
                self._take()
            elif not self._is_juxtaposed(value):
                return value
            if sign == "/":
                value = algebra.divide(value, self._factor())
            else:
                value = algebra.multiply(value, self._factor(algebra.is_matrix(value)))

    def _is_juxtaposed(self, left: Value) -> bool:
        token, after = self.tokens[self.at : self.at + 2]
        if token.text == "\n" and algebra.is_matrix(left):
            return after.text == "["
        if token.text in CLOSERS:
            return algebra.is_constant(left) and not self.is_remark(self.at)
        if token.kind != "name" or after.text in ("=", ":=", "<-"):
            return False
        known = token.text in ("pi", *_FUNCTIONS) or self.axis(token.text) is not None
        return token.text != "by" and (known or len(token.text) == 1)

    def is_remark(self, at: int) -> bool:
        """Brackets round prose, a chance or an equation's number, and so no factor."""
        words = " ".join(token.text for token in self.tokens[at + 1 : at + 12]).partition(")")[0]
        remark = re.search(r"^\d+ $|^[^(]*[%=]|^[a-zA-Z]{4,} (?![-+*/(])|^\n", words)
        apart = self.tokens[at - 1].end < self.tokens[at].start
        return apart and bool(remark) and not words.startswith(("sqrt", "\n [", "\n \n ["))

    def _factor(self, is_point: bool = False) -> Value:
        sign = 1.0
        while self._next in ("+", "-", "\n", "\\"):
            sign *= -1 if self._take().text == "-" else 1
        value = self._atom(is_point)
        if self._next == "°":
            self._take()
            value = Affine(constant=math.radians(algebra.number(value)))
        if self._next == "^":
            self._take()
            value = self._call("pow", value, self._nested())
        return algebra.multiply(Affine(constant=sign), value)

    def _nested(self) -> Value:
        self._depth += 1
        value = self._factor()
        self._depth -= 1
        return value

    def _atom(self, is_point: bool) -> Value:
        token = self._take()
        if token.kind == "number":
            return Affine(constant=float(token.text))
        if token.text in CLOSERS:
            return self._bracketed(CLOSERS[token.text], is_point)
        if token.kind != "name":
            raise IFSError(f"{quoted(token.text)} is out of place")
        if token.text == "new":
            token = self._take()
        word = token.text.rpartition(".")[2].lower()
        if word in _FUNCTIONS:
            return self._call(
                word, self._atom(False) if self._next in CLOSERS else self._bare(word)
            )
        if match := re.fullmatch(r"sqrt[(\[]?([0-9]{1,9})[)\]]?", word):
            return Affine(constant=math.sqrt(int(match[1])))
        if self._next == "(" and _WRAPPER.fullmatch(word):
            return self._atom(is_point)
        if is_point:
            return POINT
        return Affine(constant=math.pi) if word == "pi" else self._variable(token.text)

    def _bare(self, function: str) -> Value:
        """The argument in `sqrt 3` or `cos 60°`."""
        if (token := self._take()).kind != "number":
            raise IFSError(f"{quoted(token.text)} is not a number")
        if function != "sqrt" and self._next == "pi":
            raise IFSError(f"the angle after {function} needs brackets")
        degrees = self._next == "°" and self._take()
        return Affine(constant=math.radians(float(token.text)) if degrees else float(token.text))

    def _variable(self, name: str) -> Value:
        if name in self.constants:
            return self.constants[name]
        axis, origin = self.copies.get(name, (self.axis(name), name))
        if axis is None:
            raise IFSError(f"{quoted(name)} is neither x, y nor a known number")
        self.used.add((axis, origin))
        return POINT[axis]

    def _bracketed(self, closer: str, is_point: bool) -> Value:
        self._depth += 1
        items = [self._sum()]
        while self._next in (",", ";"):
            self._take()
            if self._next != closer:
                items.append(self._sum())
        if (token := self._take()).text != closer:
            raise IFSError(f"{quoted(token.text)} stands where {closer!r} should")
        self._depth -= 1
        if is_point and items == [algebra.X]:
            return POINT
        return items[0] if len(items) == 1 else tuple(items)

    @staticmethod
    def _call(name: str, *arguments: Value) -> Value:
        numbers = [algebra.number(argument) for argument in arguments]
        try:
            return Affine(
                constant=math.pow(*numbers) if name == "pow" else _FUNCTIONS[name](*numbers)
            )
        except (ValueError, OverflowError):
            raise IFSError("a root, power or angle in it has no value") from None
