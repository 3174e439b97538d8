"""The variables of a MAT-file, of any version."""

import io
import math
import threading
import warnings
from contextlib import suppress
from typing import Any

import numpy as np

from engine.errors import InputError, Problem, RunError
from engine.formats.network.matlab.values import MAX_CELLS, Matrix, Struct, Unread
from engine.workers import Worker

_HDF5_MARK = b"\x89HDF\r\n\x1a\n"
_PATIENCE_S = 120
_DEEPEST = 2  # a variable, then its fields


def read_mat_file(data: bytes, file: str) -> Struct:
    """Read in a process of its own, because some damaged files crash or hang SciPy's reader."""
    if data.startswith(b"# Created by Octave"):
        raise InputError(Problem("this is Octave's text format; save the case with `save -v7`", file))
    with Worker() as worker:
        watchdog = threading.Timer(_PATIENCE_S, worker.stop)
        watchdog.daemon = True
        watchdog.start()
        try:
            variables = worker.call(_read_in_worker, data)
        except RunError:
            variables = None
        finally:
            watchdog.cancel()
    if variables is None:
        raise InputError(Problem("this is not a MAT-file, or it is damaged; save the case again", file))
    return variables


def _read_in_worker(data: bytes) -> Struct | None:
    with suppress(ImportError, ValueError, OSError):  # not every system can limit memory
        import resource

        most_bytes = 2**31 + 20 * len(data)  # a damaged size can ask for all that there is
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    try:
        with warnings.catch_warnings(action="ignore"):
            return _read_hdf5(data) if data[512:520] == _HDF5_MARK else _read_classic(data)
    except Exception:  # the libraries report damage with nearly every type there is
        return None


def _read_classic(data: bytes) -> Struct:
    from scipy.io import loadmat

    variables = loadmat(io.BytesIO(data))
    return {name: _classic(name, value, 1) for name, value in variables.items() if name[:2] != "__"}


def _classic(name: str, value: Any, depth: int) -> Matrix | Struct | Unread:
    if not isinstance(value, np.ndarray):
        return (
            _matrix(name, value.toarray()) if hasattr(value, "toarray") and _is_small(value) else _other(name)
        )
    if value.dtype.names:
        if value.size != 1 or depth >= _DEEPEST:
            return _other(name)
        return {field: _classic(field, value[field].item(), depth + 1) for field in value.dtype.names}
    if value.dtype.kind == "O":
        return _cell_array(name, value.shape, list(value.flat))
    return _matrix(name, value[:, None] if value.dtype.kind == "U" else value)


def _read_hdf5(data: bytes) -> Struct:
    import h5py

    def members(group: h5py.Group, depth: int) -> Struct:
        return {name: member(group, name, depth) for name in group if not name.startswith("#")}

    def member(group: h5py.Group, name: str, depth: int) -> Matrix | Struct | Unread:
        if not isinstance(group.get(name, getlink=True), h5py.HardLink):  # it would read another file
            return _other(name)
        item = group[name]
        if isinstance(item, h5py.Group):
            is_struct = item.attrs.get("MATLAB_class") in (b"struct", "struct")
            return members(item, depth + 1) if is_struct and depth < _DEEPEST else _other(name)
        cells = contents(item)
        if cells is None:
            return _other(name)
        if cells.dtype.kind == "O":
            return _cell_array(name, cells.shape, [contents(root[link]) for link in cells.flat])
        return _matrix(name, cells)

    def contents(item: Any) -> np.ndarray | None:
        if not isinstance(item, h5py.Dataset) or item.external or item.is_virtual or not _is_small(item):
            return None
        if item.attrs.get("MATLAB_empty"):
            return np.zeros((0, 0))
        cells = np.atleast_2d(item[()]).T
        if item.attrs.get("MATLAB_class") in (b"char", "char"):
            return np.array([[row.astype("<u2").tobytes().decode("utf-16-le", "replace")] for row in cells])
        return cells["real"] if cells.dtype.names else cells

    with h5py.File(io.BytesIO(data), "r") as root:
        return members(root, 1)


def _cell_array(name: str, shape: tuple[int, ...], items: list[Any]) -> Matrix | Unread:
    if not all(
        isinstance(item, np.ndarray) and item.size < 2 and item.dtype.kind in "Ufiu" for item in items
    ):
        return _other(name)
    cells = np.array([item.item() if item.size else "" for item in items], object).reshape(shape)
    return Matrix.at(cells, 0) if cells.ndim == 2 else _other(name)


def _matrix(name: str, cells: np.ndarray) -> Matrix | Unread:
    if cells.ndim != 2 or cells.dtype.kind not in "Ufiubc" or not _is_small(cells):
        return _other(name)
    return Matrix.at(cells if cells.dtype.kind == "U" else cells.real.astype(float), 0)


def _is_small(value: Any) -> bool:
    return math.prod(value.shape) <= MAX_CELLS


def _other(name: str) -> Unread:
    return Unread(f"{name} is not a plain matrix within the size limit; save the case with savecase")
