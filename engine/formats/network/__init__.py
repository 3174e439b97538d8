"""Reading a network from a MATPOWER or PSS/E file."""

import re
from pathlib import Path

import numpy as np

from engine.errors import InputError, Problem
from engine.formats.files import decode, read_bytes
from engine.formats.network.build import build_network
from engine.formats.network.case import Case
from engine.formats.network.matlab.statements import read_m_file
from engine.formats.network.matpower import matpower_case
from engine.grid.network import Network

_RAW_START = re.compile(r"\s*(@!|[01][ \t,]+[\d.]+[ \t,]+\d\d\b)")


def read_network(path: Path | str) -> Network:
    """The network in a file, or an InputError with everything that is wrong with it."""
    with np.errstate(all="ignore"):  # what is not finite is reported with its line instead
        return build_network(_read_case(path))


def _read_case(path: Path | str) -> Case:
    file, suffix, data = str(path), Path(path).suffix.lower(), read_bytes(path)
    if not data.strip():
        raise InputError(Problem("the file is empty; save or copy it again", file))
    if suffix == ".mat" or data.startswith(b"MATLAB "):
        from engine.formats.network.matlab.mat_file import read_mat_file

        return matpower_case(read_mat_file(data, file), file)
    text, _ = decode(data, file)
    if suffix == ".raw" or _RAW_START.match(text):
        from engine.formats.network.psse.convert import raw_case

        return raw_case(text, file)
    if suffix == ".m" or (suffix != ".py" and re.search(r"\bbaseMVA\s*=", text)):
        return matpower_case(read_m_file(text, file), file)
    message = "this is not a network file; give a MATPOWER case (.m or .mat) or a PSS/E case (.raw)"
    raise InputError(Problem(message, file))
