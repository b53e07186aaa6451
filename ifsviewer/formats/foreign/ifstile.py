"""IFStile's .aifs files, as far as they hold one plane set made of affine copies of itself."""

import re
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ifsviewer.formats.entry import Entry
from ifsviewer.formats.text import NUMBER, check_size, quoted
from ifsviewer.model.errors import IFSError
from ifsviewer.model.limits import MAX_FORMULA_LENGTH, MAX_FORMULA_NESTING, MAX_MAPS
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.numbers import parse_number
from ifsviewer.model.system import System

MARK = re.compile(r"(?m)^@[^\n]{0,200}\n(?:[^@\n][^\n]{0,200}\n|\n){0,20}?\$dim ?=")
_TOKEN = re.compile(r"\[[^][]*\]|[0-9.]+(?:[eE][-+]?[0-9]+)?|\$?\w+|\S")
_MAX_PRODUCTS = 200_000
_Union = list[tuple[NDArray[np.float64], bool]]
"""Maps as 3 x 3 matrices, each with whether it has been applied to the set."""


def read(text: str, name: str) -> list[Entry]:
    check_size(text, "an IFStile file")
    blocks: list[list[tuple[int, str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.startswith("@"):
            blocks.append([])
        if blocks and (code := line.partition("#")[0].strip()):
            blocks[-1].append((number, code))
    entries, parser = [], _Parser()
    for block in blocks:
        titles = (code[3:].strip() for _, code in block if code.startswith("$n="))
        title = next(titles, "") or block[0][1].strip("@") or name
        entries.append(Entry.attempt(title, partial(_system, block, title, parser)))
    return entries


def _system(
    block: list[tuple[int, str]], name: str, parser: "_Parser", notices: list[str]
) -> System:
    parser.names, found, unused = {}, None, []
    for number, code in block:
        key, _, value = (part.strip() for part in code.partition("="))
        try:
            if key.startswith("@") and ":" in key:
                raise IFSError("a block that builds on another")
            if key == "$dim" and value != "2":
                raise IFSError(f"dimension {quoted(value)}")
            if key == "$subspace":
                raise IFSError("a subspace")
            if key.startswith(("$", "@")):
                unused += [key] * (key[0] == "$" and key not in ("$dim", "$n"))
                continue
            union = parser.define(key, value)
            if any(applied for _, applied in union):
                if found or not all(applied for _, applied in union):
                    raise IFSError("more than one set")
                found = union
        except IFSError as error:
            raise IFSError(
                f"line {number}: only plain affine IFStile files are read, and this has {error}"
            ) from None
    if found is None:
        raise IFSError(f"line {block[0][0]}: this IFStile block defines no set, as A=(f|g)*A does")
    if unused:
        notices.append(f"IFStile's settings are left out: {quoted(' '.join(unused))}.")
    rows = ([*matrix[:2, :2].ravel().tolist(), *matrix[:2, 2].tolist()] for matrix, _ in found)
    return System(tuple(AffineMap(*row) for row in rows), name=name)


class _Parser:
    def __init__(self) -> None:
        self.names: dict[str, _Union] = {}
        self._tokens: list[str] = []
        self._key, self._products = "", 0

    def define(self, key: str, text: str) -> _Union:
        if len(text) > 50 * MAX_FORMULA_LENGTH:
            raise IFSError("a line past the limit of length")
        self._key, self._tokens = key, ["", "", *reversed(_TOKEN.findall(text))]
        with np.errstate(all="ignore"):  # a map refuses numbers that are not finite
            union = self._union(0)
        if self._tokens[-1]:
            raise IFSError(quoted(self._tokens[-1]))
        if not any(applied for _, applied in union):
            self.names[key] = union
        return union

    def _takes(self, sign: str) -> bool:
        return self._tokens[-1] == sign and bool(self._tokens.pop())

    def _union(self, depth: int) -> _Union:
        union = list(self._product(depth))
        while self._takes("|"):
            union += self._product(depth)
            self._spend(len(union), 1)
        return union

    def _spend(self, maps: int, products: int) -> None:
        self._products += products
        if maps > MAX_MAPS or self._products > _MAX_PRODUCTS:
            raise IFSError(f"more maps than the limit of {MAX_MAPS}")

    def _product(self, depth: int) -> _Union:
        left = self._power(depth)
        while self._takes("*"):
            right = self._power(depth)
            self._spend(len(left) * len(right), len(left) * len(right))
            if any(applied for _, applied in left):
                raise IFSError("a set used as a map")
            left = [(one @ other, applied) for one, _ in left for other, applied in right]
        return left

    def _power(self, depth: int) -> _Union:
        base = self._atom(depth)
        if not self._takes("^"):
            return base
        if len(base) > 1 or base[0][1]:
            raise IFSError("a power that is not a whole power of one map")
        try:
            return [(np.linalg.matrix_power(base[0][0], self._exponent()), False)]
        except np.linalg.LinAlgError:
            raise IFSError("the inverse of a singular map") from None

    def _exponent(self) -> int:
        sign, power = -1 if self._takes("-") else 1, self._tokens.pop()
        if not re.fullmatch("[0-9]{1,4}", power):
            raise IFSError("a power that is not a whole power of one map")
        return sign * int(power)

    def _divisor(self) -> np.float64:
        """A power binds more tightly than the division before it."""
        value = np.float64(parse_number(self._tokens.pop()))
        return value ** self._exponent() if self._takes("^") else value

    def _atom(self, depth: int) -> _Union:
        token, matrix = "-" * self._takes("-") + self._tokens.pop(), np.eye(3)
        if token == "(" and depth < MAX_FORMULA_NESTING:
            union = self._union(depth + 1)
            if not self._takes(")"):
                raise IFSError(quoted(self._tokens[-1] or "("))
            return union
        if token in self.names:
            return self.names[token]
        if NUMBER.fullmatch(token):
            divisor = self._divisor() if self._takes("/") else 1.0
            matrix[0, 0] = matrix[1, 1] = np.float64(token) / divisor
        elif token.startswith("[") and token.count(",") == 1:
            matrix[:2, 2] = [parse_number(cell) for cell in token[1:-1].split(",")]
        elif token.startswith("[") and token.count(",") == 3:
            matrix[:2, :2].flat[:] = [parse_number(cell) for cell in token[1:-1].split(",")]
        elif token != self._key or not token:
            raise IFSError(f"{quoted(token)}, which is no map defined above")
        return [(matrix, token == self._key)]
