"""What one statement does to the variables."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from engine.formats.network.matlab import arrays
from engine.formats.network.matlab.expressions import Expression
from engine.formats.network.matlab.library import COLUMN_NUMBERS, column_variables
from engine.formats.network.matlab.tokens import Token
from engine.formats.network.matlab.values import Matrix, Struct, Unread

ADVICE = "A case file is never run: write the numbers out, or save the case from MATPOWER with savecase"

# These cannot change a variable.
_HARMLESS = {"disp", "display", "fprintf", "printf", "warning", "clc", "close", "format", "tic", "toc"}
_HARMLESS |= {"assert", "addpath", "fclose", "figure", "plot", "save", "savecase"}
_RUN_TEXT = {"eval", "evalc", "evalin", "assignin"}


def apply_statement(tokens: list[Token], variables: Struct, doubt: str | None) -> None:
    """With a `doubt` whether the statement is reached, all that it could change becomes unknown."""
    line, kinds = tokens[0].line, [token.kind for token in tokens]
    if any(token.kind == "name" and token.text in _RUN_TEXT for token in tokens):
        raise refusal("it runs text as a program", line)
    if "=" not in kinds:
        _command(tokens, variables, doubt)
        return
    target, source = tokens[: kinds.index("=")], tokens[kinds.index("=") + 1 :]
    if kinds[0] not in ("name", "["):
        raise refusal("it assigns to no variable", line)
    try:
        with understood(line):
            if doubt:
                raise Unread(doubt)
            if kinds[0] == "[":
                _assign_column_numbers(target, source, variables)
            else:
                _assign(target, source, variables)
    except Unread as unread:
        for start, kind in enumerate(kinds[: len(target)]):
            if kind == "name" and (start == 0 or (kinds[0] == "[" and kinds[start - 1] in "[,")):
                _store(variables, _path(target[start:]), unread)


def refusal(reason: str, line: int) -> Unread:
    return Unread(f"this statement is not understood: {reason}. {ADVICE}", line)


@contextmanager
def understood(line: int) -> Iterator[None]:
    """Turns whatever stops a value from being worked out into an `Unread` with its line."""
    try:
        yield
    except Unread as error:
        if isinstance(error, arrays.UnevenRows) or error.reason.endswith(ADVICE):
            raise
        raise refusal(error.reason, error.line or line) from None
    except IndexError:
        raise refusal("a subscript lies outside its matrix", line) from None
    except ValueError:
        raise refusal("its sizes do not agree", line) from None
    except RecursionError:
        raise refusal("it is nested too deeply", line) from None


def _command(tokens: list[Token], variables: Struct, doubt: str | None) -> None:
    name, *words = (token.text for token in tokens)
    if name == "define_constants":
        for columns in COLUMN_NUMBERS.values():
            variables.update(column_variables(columns))
    elif name in ("clear", "clearvars") and not doubt and all(word.isidentifier() for word in words):
        for word in list(variables) if words in ([], ["all"], ["variables"]) else words:
            variables.pop(word, None)
    elif name not in _HARMLESS and not (name in variables and 2 * len(_path(tokens)) > len(tokens)):
        raise refusal(f"{name[:40]!r} could change the data", tokens[0].line)


def _assign_column_numbers(target: list[Token], source: list[Token], variables: Struct) -> None:
    names = [token for token in target[1:-1] if token.kind != ","]
    function = "".join(token.text for token in source).removesuffix("()")
    columns = COLUMN_NUMBERS.get(function, {})
    if len(names) > len(columns) or any(token.kind not in ("name", "~") for token in names):
        raise Unread("it assigns several values at once")
    pairs = zip(names, columns.values(), strict=False)
    variables.update(
        column_variables({token.text: number for token, number in pairs if token.kind == "name"})
    )


def _assign(target: list[Token], source: list[Token], variables: Struct) -> None:
    path = _path(target)
    try:
        value = Expression(source, variables).value()
    except arrays.UnevenRows as uneven:
        if path[-1] != "gencost":  # each of its rows states its own length
            raise
        value = uneven.padded()
    if rest := target[2 * len(path) - 1 :]:
        whole = _load(variables, path)
        if isinstance(whole, dict) or isinstance(value, dict):
            raise Unread("arrays of structs are not supported")
        reader = Expression(rest, variables)
        subscripts = reader.subscripts(whole.cells)
        reader.expect("")
        if len(source) == 1 and source[0].kind == "matrix" and not value.cells.size and rest[0].kind == "(":
            value = arrays.delete(whole, subscripts)
        else:
            value = arrays.change(whole, subscripts, value.cells, target[0].line)
    _store(variables, path, value)


def _path(tokens: list[Token]) -> list[str]:
    """The names in the `mpc.reserves.cost` that the tokens start with."""
    path = [tokens[0].text]
    for dot, name in zip(tokens[1::2], tokens[2::2], strict=False):
        if (dot.kind, name.kind) != (".", "name"):
            break
        path.append(name.text)
    return path


def _load(struct: Struct, path: list[str]) -> Matrix | Struct:
    value = struct.get(path[0], Matrix.at(np.zeros((0, 0)), 0))
    if isinstance(value, Unread):
        raise value.with_traceback(None)
    return _load(value, path[1:]) if isinstance(value, dict) and path[1:] else value


def _store(struct: Struct, path: list[str], value: Matrix | Struct | Unread) -> None:
    for name in path[:-1]:
        inner = struct.get(name)
        if isinstance(inner, Unread):  # its other fields are still unknown
            return
        struct[name] = copy = dict(inner) if isinstance(inner, dict) else {}  # others may share the old one
        struct = copy
    struct[path[-1]] = value
