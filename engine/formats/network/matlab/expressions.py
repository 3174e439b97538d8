"""Working out the value of an expression."""

import numpy as np

from engine.formats.network.matlab import arrays, library
from engine.formats.network.matlab.tokens import CLOSERS, Token
from engine.formats.network.matlab.values import (
    Matrix,
    Operand,
    Struct,
    Unread,
    array,
    numbers,
    scalar,
)


class Expression:
    """Reads a list of tokens from the left, against the variables so far."""

    def __init__(self, tokens: list[Token], variables: Struct) -> None:
        self._tokens = [*tokens, Token("", "", tokens[-1].line if tokens else 0)]
        self._at = 0
        self._variables = variables
        self._ends: list[int] = []  # what `end` means in each open subscript
        self._latest: Matrix | None = None  # the last matrix met whose rows have lines

    def value(self) -> Matrix | Struct:
        result = self._operand()
        self.expect("")
        return result if isinstance(result, dict) else self._with_lines(result, self._tokens[0].line)

    def subscripts(self, cells: np.ndarray) -> list[arrays.Subscript]:
        closer = CLOSERS[self.expect("(", "{").kind]
        found: list[arrays.Subscript] = []
        while not self._accept(closer):
            if found:
                self.expect(",")
            self._ends.append(cells.shape[-1] if found else len(cells) if self._has_comma() else cells.size)
            found.append(None if self._accept(":") else self._operand())
            self._ends.pop()
        return found

    def expect(self, *kinds: str) -> Token:
        token = self._tokens[self._at]
        if not self._accept(*kinds):
            raise self._unexpected()
        return token

    def _operand(self, least: int = 0) -> Operand:
        """Operators that bind at least as tightly as `least`."""
        left = self._signed(least)
        while True:
            symbol = self._next
            if symbol == ":" and least <= library.RANGE_PRECEDENCE:
                left = self._range(left)
            elif symbol in ("'", ".'") and least <= library.POWER_PRECEDENCE:
                self._at += 1
                left = array(left).T
            elif symbol in library.OPERATORS and least <= (precedence := library.OPERATORS[symbol][0]):
                self._at += 1
                left = library.operate(symbol, left, self._operand(precedence + 1))
            else:
                return left

    def _signed(self, least: int) -> Operand:
        sign = self._next
        if not self._accept("-", "+", "~", "!"):
            return self._primary()
        value = numbers(self._operand(max(least, library.POWER_PRECEDENCE)))
        return -value if sign == "-" else value if sign == "+" else value == 0

    def _range(self, first: Operand) -> Operand:
        bounds = [first]
        while len(bounds) < 3 and self._accept(":"):
            bounds.append(self._operand(library.RANGE_PRECEDENCE + 1))
        start, *step, last = (numbers(bound).item() for bound in bounds)
        return library.number_range(start, step[0] if step else 1, last)

    def _primary(self) -> Operand:
        token = self.expect("number", "text", "matrix", "name", *CLOSERS)
        if token.kind == "number":
            return scalar(float(token.text.lower().replace("d", "e")))
        if token.kind == "text":
            return scalar(token.text)
        if token.kind == "name":
            return self._named(token)
        if token.kind == "(":
            inner = self._operand()
            self.expect(")")
            return inner
        self._latest = token.matrix or self._list(CLOSERS[token.kind])
        return self._latest.cells

    def _list(self, closer: str) -> Matrix:
        rows = []
        while not self._accept(closer):
            line, parts = self._tokens[self._at].line, []
            while self._next not in (";", closer):
                parts.append(array(self._operand()))
                if self._next not in (";", closer):
                    self.expect(",")
            self._accept(";")
            if parts:
                rows.append(self._with_lines(arrays.join(parts, as_cells=closer == "}"), line))
        return arrays.stack(rows)

    def _named(self, token: Token) -> Operand:
        name = token.text
        if name == "end" and self._ends:
            return scalar(float(self._ends[-1]))
        if name in self._variables:
            return self._variable(self._variables[name])
        if name in library.CONSTANTS:
            return scalar(library.CONSTANTS[name])
        if name not in library.FUNCTIONS:
            raise Unread(f"{name} is not a number, a variable or a known function", token.line)
        arguments: list[Operand] = []
        if self._accept("("):
            while not self._accept(")"):
                if arguments:
                    self.expect(",")
                arguments.append(self._operand())
        return library.call(name, arguments)

    def _variable(self, value: Matrix | Struct | Unread) -> Operand:
        while isinstance(value, dict) and self._accept("."):
            field = self.expect("name").text
            value = value.get(field, Unread(f"there is no field {field} yet"))
        if isinstance(value, Unread):
            raise value.with_traceback(None)
        if isinstance(value, dict):
            return value
        if self._next == "(":
            return arrays.select(value.cells, self.subscripts(value.cells))
        self._latest = value
        return value.cells

    def _with_lines(self, cells: np.ndarray, line: int) -> Matrix:
        return self._latest if self._latest and self._latest.cells is cells else Matrix.at(cells, line)

    def _has_comma(self) -> bool:
        """Whether another subscript follows the one that starts here."""
        depth = 0
        for index in range(self._at, len(self._tokens)):
            kind = self._tokens[index].kind
            depth += (kind in CLOSERS) - (kind in CLOSERS.values())
            if depth < 0 or (depth == 0 and kind == ","):
                break
        return depth == 0

    @property
    def _next(self) -> str:
        return self._tokens[self._at].kind

    def _accept(self, *kinds: str) -> bool:
        found = self._next in kinds
        self._at += found
        return found

    def _unexpected(self) -> Unread:
        token = self._tokens[self._at]
        return Unread(
            f"{token.text[:40]!r} is out of place" if token.kind else "it ends too soon", token.line
        )
