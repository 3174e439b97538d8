"""Following a .m file from its first statement to its last."""

from dataclasses import dataclass

from engine.errors import InputError, Problem
from engine.formats.network.matlab.assignment import apply_statement, refusal, understood
from engine.formats.network.matlab.expressions import Expression
from engine.formats.network.matlab.tokens import Token, statements
from engine.formats.network.matlab.values import Matrix, Struct, Unread, numbers, scalar

_OPENERS = {"if", "for", "parfor", "while", "switch", "try"}
_ENDS = {"end", "endfunction", "end_try_catch", *(f"end{word}" for word in _OPENERS)}
_WITHIN_BLOCKS = {"case", "otherwise", "catch", "break", "continue"}


@dataclass
class _Block:
    opener: Token
    skipped: bool = False
    settled: bool = False  # no later arm of this `if` is taken
    doubt: str | None = None  # why it is not known whether, or how often, the block is reached


def read_m_file(text: str, file: str) -> Struct:
    """The variables that the file leaves; a function's only result is called mpc."""
    try:
        return _follow(text)
    except Unread as error:
        raise InputError(Problem(error.reason, file, error.line)) from None


def _follow(text: str) -> Struct:
    variables: Struct = {}
    results: list[str] = []
    blocks: list[_Block] = []
    for index, tokens in enumerate(statements(text)):
        first = tokens[0]
        word = first.text if first.kind == "name" else ""
        skipped = any(block.skipped for block in blocks)
        doubt = next((block.doubt for block in blocks if block.doubt), None)
        if word == "function":
            if index:  # local functions follow, and a call of one has been refused already
                break
            results = _result_names(tokens)
            variables["nargout"] = Matrix.at(scalar(float(len(results))), first.line)
        elif word in _OPENERS:
            blocks.append(_Block(first, skipped, settled=skipped))
            _enter(blocks[-1], tokens, variables)
        elif word in ("elseif", "else") and blocks:
            _enter(blocks[-1], tokens, variables)
        elif word in _ENDS:
            if not blocks:
                break
            blocks.pop()
        elif skipped or (word in _WITHIN_BLOCKS and doubt and len(tokens) < 3):
            continue
        elif word == "return":
            if doubt:
                raise refusal(doubt, first.line)
            blocks.clear()
            break
        else:
            apply_statement(tokens, variables, doubt)
    if blocks:
        opener = blocks[-1].opener
        raise Unread(f"this {opener.text} has no end; the file may be cut short", opener.line)
    if len(results) == 1 and results[0] in variables:
        return {"mpc": variables[results[0]]}
    return {name: variables[name] for name in results if name in variables} or variables


def _result_names(header: list[Token]) -> list[str]:
    kinds = [token.kind for token in header]
    before = header[1 : kinds.index("=")] if "=" in kinds else []
    return [token.text for token in before if token.kind == "name"]


def _enter(block: _Block, tokens: list[Token], variables: Struct) -> None:
    """Start a block, or the next arm of an `if`."""
    word, line = tokens[0].text, tokens[0].line
    block.skipped = block.settled
    if block.skipped:
        return
    is_loop = word in ("for", "parfor")
    if sum(token.kind == "=" for token in tokens) > is_loop:
        raise refusal(f"an assignment follows {word} with no comma before it", line)
    if word not in ("if", "elseif", "else"):
        block.doubt = f"it stands in the {word} block of line {line}"
        if is_loop:
            counter = next((token.text for token in tokens[1:] if token.kind == "name"), "")
            variables[counter] = refusal("loops are not followed", line)
    elif not block.doubt:
        try:
            block.settled = word == "else" or _is_true(tokens[1:], variables, line)
            block.skipped = not block.settled
        except Unread:
            block.doubt = f"it depends on the condition in line {line}, which cannot be worked out"


def _is_true(condition: list[Token], variables: Struct, line: int) -> bool:
    with understood(line):
        value = Expression(condition, variables).value()
        truth = numbers(value.cells if isinstance(value, Matrix) else value)
    return bool(truth.size and truth.all())
