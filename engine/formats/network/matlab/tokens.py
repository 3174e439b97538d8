"""MATLAB text as statements, each a list of tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.formats.network.matlab.values import Matrix, Unread, check_size

_TOKEN = re.compile(
    r"""(?P<space>(?:[^\S\n]+|\.\.\..*\n?|[%#].*)*)
    (?:(?P<number>(?:[0-9]+(?:\.(?![*/^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?)
      |(?P<name>[A-Za-z_]\w*)
      |(?P<symbol>\.[*/^']|[=~!<>]=|&&|\|\||.|\n|\Z))""",
    re.VERBOSE,
)
_TEXT = re.compile(r"""(?>(?:'[^'\n]*')+|(?:"[^"\n]*")+)""")
_PLAIN_MATRIX = re.compile(r"((?>(?:[-+0-9.eE,;\sInfNa]+|[%#].*)*))\]")
_PLAIN_NAMES = re.compile(r"(?>(?:\s*'[^'\n]*'[ \t]*[;\n])+)\s*\}")
CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STAND_ALONE = {"else", "try", "otherwise", "end"}


class Token(NamedTuple):
    kind: str  # number, name, text, matrix, or the symbol itself
    text: str
    line: int
    matrix: Matrix | None = None


def statements(text: str) -> Iterator[list[Token]]:
    """Inside brackets, the blanks and line ends that separate values become commas and semicolons."""
    text = _without_block_comments(text)
    tokens: list[Token] = []
    opened: list[Token] = []
    position, line = 0, 1
    while (match := _TOKEN.match(text, position)) and (word := match[match.lastgroup or ""]):
        kind = word if match.lastgroup == "symbol" else match.lastgroup or ""
        position, line = match.end(), line + match["space"].count("\n")
        after_value = bool(tokens) and tokens[-1].kind in ("number", "name", "text", "matrix", *")]}'")
        in_list = bool(opened) and opened[-1].kind != "("
        if in_list and after_value and match["space"] and _starts_value(kind, text[position : position + 1]):
            tokens.append(Token(",", ",", line))
        if kind == '"' or (kind == "'" and (match["space"] or not after_value)):
            if not (quoted := _TEXT.match(text, position - 1)):
                raise Unread("a quotation mark is not closed", line)
            tokens.append(Token("text", quoted[0][1:-1].replace(2 * kind, kind), line))
            position = quoted.end()
        elif kind in _QUICK_READERS and (plain := _QUICK_READERS[kind](text, position, line)):
            tokens.append(Token("matrix", "[…]", line, plain[0]))
            position, line = plain[1], line + text.count("\n", position, plain[1])
        elif kind in ("\n", ";", ",") and not opened:
            if tokens:
                yield tokens
            tokens = []
        elif word in _STAND_ALONE and not tokens:
            yield [Token(kind, word, line)]
        else:
            tokens.append(Token(";" if kind == "\n" else kind, word, line))
            _match_brackets(opened, tokens[-1])
        line += kind == "\n"
    if opened:
        raise Unread(f"this {opened[0].kind} is never closed; the file may be cut short", opened[0].line)
    if tokens:
        yield tokens


def _starts_value(kind: str, following: str) -> bool:
    """`[1 -2]` has two values and `[1 - 2]` has one."""
    return kind in ("number", "name", *"'\"([{~!@") or (kind in ("+", "-") and not following.isspace())


def _match_brackets(opened: list[Token], token: Token) -> None:
    if token.kind in CLOSERS:
        opened.append(token)
    elif token.kind in CLOSERS.values() and (not opened or CLOSERS[opened.pop().kind] != token.kind):
        raise Unread(f"this {token.kind} closes nothing", token.line)


def _plain_matrix(text: str, start: int, line: int) -> tuple[Matrix, int] | None:
    """A matrix of bare numbers and where it ends. Nearly all of a file is read here, in one step."""
    if not (match := _PLAIN_MATRIX.match(text, start)) or "..." in (body := re.sub("[%#].*", "", match[1])):
        return None
    if "," in body:
        if "." not in body and (comma := re.search(r"\d[ \t]+-?\d+,\d", body)):
            line += body.count("\n", 0, comma.start())
            raise Unread("numbers here seem to have decimal commas; write them with points", line)
        if re.search(r",[ \t]*,", body):
            return None
    rows, lines = [], []
    for offset, written in enumerate(body.replace(",", " ").split("\n")):
        for row in written.split(";"):
            if row and not row.isspace():
                rows.append(row)
                lines.append(line + offset)
    if not rows:
        return Matrix.at(np.zeros((0, 0)), line), match.end()
    try:
        check_size((len(rows), len(rows[0].split())))
        return Matrix(np.loadtxt(rows, ndmin=2), np.array(lines, np.intp)), match.end()
    except Unread as error:
        raise Unread(error.reason, line) from None
    except ValueError:  # arithmetic, or a fault that reading it token by token will place
        return None


def _plain_names(text: str, start: int, line: int) -> tuple[Matrix, int] | None:
    """A cell array with one name in each row, and where it ends."""
    if not (match := _PLAIN_NAMES.match(text, start)):
        return None
    return Matrix.at(np.array(match[0].split("'")[1::2], object)[:, None], line), match.end()


_QUICK_READERS = {"[": _plain_matrix, "{": _plain_names}


def _without_block_comments(text: str) -> str:
    if "%{" not in text and "#{" not in text:
        return text
    lines, depth = text.split("\n"), 0
    for index, written in enumerate(lines):
        depth += written.strip() in ("%{", "#{")
        if depth:
            lines[index] = ""
            depth -= written.strip() in ("%}", "#}")
    return "\n".join(lines)
