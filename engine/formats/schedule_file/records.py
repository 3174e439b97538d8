"""Frozen dataclasses to named arrays and back, guided by their type hints.

A dataclass is a group with an entry for each field. A tuple of dataclasses is a table, with a column for
each field. Where a cell holds a tuple or an array, the cells are joined end to end and `<column>_count`
gives their lengths. In a column, None is "" or NaN; elsewhere it is left out.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from itertools import accumulate, pairwise
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

Datasets = dict[str, np.ndarray]

_DTYPES: dict[Any, Any] = {str: str, int: np.int64, float: float, bool: bool, np.datetime64: "datetime64[s]"}
_STANDS_FOR_NONE = {str: "", float: np.nan}


class Packer:
    """Collects `datasets`, leaving out the fields whose paths are in `elsewhere`."""

    def __init__(self, elsewhere: Collection[str]) -> None:
        self.datasets: Datasets = {}
        self._elsewhere = elsewhere

    def add(self, path: str, value: Any, hint: Any) -> None:
        kind, _ = _unwrap(hint)
        if path in self._elsewhere or value is None:
            return
        if _is_record(kind):
            for name, field_hint in _field_hints(kind).items():
                self.add(_join(path, name), getattr(value, name), field_hint)
        elif get_origin(kind) is tuple:
            self._add_column(path, value, get_args(kind)[0])
        elif kind == Mapping[str, str]:
            self.datasets[path] = np.array(list(value.items()), str).reshape(-1, 2)
        elif get_origin(kind) is Mapping:
            self.datasets.update({_join(path, key): np.asarray(item) for key, item in value.items()})
        else:
            self.datasets[path] = np.asarray(value, _DTYPES.get(kind))

    def _add_column(self, path: str, cells: Sequence[Any], hint: Any) -> None:
        kind, optional = _unwrap(hint)
        if path in self._elsewhere:
            return
        if _is_record(kind):
            for name, field_hint in _field_hints(kind).items():
                self._add_column(_join(path, name), [getattr(cell, name) for cell in cells], field_hint)
        elif kind in _DTYPES:
            filled = [_STANDS_FOR_NONE[kind] if optional and cell is None else cell for cell in cells]
            self.datasets[path] = np.array(filled, _DTYPES[kind])
        else:
            self.datasets[f"{path}_count"] = np.array([len(cell) for cell in cells], np.int64)
            if get_origin(kind) is tuple:
                self._add_column(path, [item for cell in cells for item in cell], get_args(kind)[0])
            else:
                self.datasets[path] = np.concatenate([cell for cell in cells if len(cell)] or [np.zeros(0)])


class Unpacker:
    """The reverse of `Packer`. `elsewhere` gives the values, or columns, that it left out."""

    def __init__(self, datasets: Datasets, elsewhere: Mapping[str, Any]) -> None:
        self._datasets = datasets
        self._elsewhere = elsewhere

    def get(self, path: str, hint: Any) -> Any:
        kind, optional = _unwrap(hint)
        if path in self._elsewhere:
            return self._elsewhere[path]
        if optional and path not in self._datasets and not self._group(path):
            return None
        if _is_record(kind):
            hints = _field_hints(kind).items()
            return kind(**{name: self.get(_join(path, name), field_hint) for name, field_hint in hints})
        if get_origin(kind) is tuple:
            return tuple(self._column(path, get_args(kind)[0]))
        if kind == Mapping[str, str]:
            return dict(self._datasets[path].tolist())
        if get_origin(kind) is Mapping:
            return self._group(path)
        return _scalars(self._datasets[path].reshape(1), kind)[0] if kind in _DTYPES else self._datasets[path]

    def _column(self, path: str, hint: Any) -> Sequence[Any]:
        kind, optional = _unwrap(hint)
        if path in self._elsewhere:
            return self._elsewhere[path]
        if _is_record(kind):
            columns = [self._column(_join(path, name), each) for name, each in _field_hints(kind).items()]
            return [kind(*row) for row in zip(*columns, strict=True)]
        if kind in _DTYPES:
            cells = _scalars(self._datasets[path], kind)
            return [None if cell == "" or cell != cell else cell for cell in cells] if optional else cells
        is_tuple = get_origin(kind) is tuple
        joined = tuple(self._column(path, get_args(kind)[0])) if is_tuple else self._datasets[path]
        ends = accumulate(self._datasets[f"{path}_count"].tolist(), initial=0)
        return [joined[start:end] for start, end in pairwise(ends)]

    def _group(self, path: str) -> Datasets:
        prefix = f"{path}/"
        return {name[len(prefix) :]: each for name, each in self._datasets.items() if name.startswith(prefix)}


def _scalars(values: np.ndarray, kind: Any) -> list[Any]:
    typed = values.astype(_DTYPES[kind])
    return list(typed) if kind is np.datetime64 else typed.tolist()


def _unwrap(hint: Any) -> tuple[Any, bool]:
    """The type that a hint asks for, and whether None may stand in for it."""
    optional = get_origin(hint) in (Union, UnionType)
    if optional:
        (hint,) = (each for each in get_args(hint) if each is not NoneType)
    return (str if get_origin(hint) is Literal else hint), optional


def _is_record(kind: Any) -> bool:
    """Called directly, `is_dataclass` would make mypy narrow `kind` to an instance or a class."""
    return is_dataclass(kind)


@cache
def _field_hints(record: Any) -> dict[str, Any]:
    hints = get_type_hints(record)
    return {field.name: hints[field.name] for field in fields(record)}


def _join(path: str, name: str) -> str:
    return f"{path}/{name}" if path else name
