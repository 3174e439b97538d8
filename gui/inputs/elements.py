"""The study's buses and elements by name, for the cells that refer to them."""

from functools import lru_cache

from engine.errors import InputError
from engine.study.elements import bus_label, element_label
from engine.study.study import Study
from gui.inputs.editor import Editor
from gui.inputs.grid_model import GridColumn


def element_columns(editor: Editor) -> list[GridColumn]:
    """An element, and what it is."""
    tip = "branch:10 or unit:2 (row in the file), load:21 (bus) or wind:NAME. Type any part to find it."
    return [
        GridColumn("element", "Element", "text", 110, tip, choices=lambda: _elements(editor.checked.outline)),
        GridColumn(
            "label",
            "Which is",
            "note",
            220,
            hint=lambda row: _label(editor.checked.outline, row.get("element", "")),
        ),
    ]


@lru_cache(maxsize=1)
def bus_choices(study: Study | None) -> dict[str, str]:
    if study is None:
        return {}
    return {bus_label(study, at): str(number) for at, number in enumerate(study.network.buses.number)}


def _label(study: Study | None, name: str) -> str:
    try:
        return element_label(study, name) if study and ":" in name else ""
    except (InputError, KeyError):  # no such element, or a farm's bus is not in the network yet
        return ""


@lru_cache(maxsize=1)
def _elements(study: Study | None) -> dict[str, str]:
    if study is None:
        return {}
    network = study.network
    names = [
        *(f"wind:{farm.name}" for farm in study.farms if farm.name),
        *(f"unit:{row + 1}" for row in range(len(network.units))),
        *(f"branch:{row + 1}" for row in range(len(network.branches))),
        *(f"load:{number}" for number in network.buses.number[network.buses.load_mw != 0]),
    ]
    return {f"{name}  {_label(study, name)}": name for name in names}
