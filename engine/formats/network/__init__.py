"""Reading a network from a MATPOWER or PSS/E file."""

from pathlib import Path

from engine.formats.files import read_text
from engine.formats.network.case import build_network
from engine.formats.network.m_file import read_m_file
from engine.formats.network.matpower import matpower_case
from engine.grid.network import Network


def read_network(path: Path | str) -> Network:
    """The network in a file, or an InputError with everything that is wrong with it."""
    file = str(path)
    return build_network(matpower_case(read_m_file(read_text(path), file), file))
