"""The wind farms."""

import re
from collections.abc import Sequence
from typing import Any

from engine.errors import Problem
from engine.formats.study_file.editing import Key
from engine.formats.study_file.sheet import Row
from gui.inputs.editor import Editor
from gui.inputs.elements import bus_choices
from gui.inputs.grid import Grid
from gui.inputs.grid_model import GridColumn
from gui.inputs.tab import GridTab
from gui.inputs.typed import number_value, value_text

_VALUES: dict[str, Any] = {
    "name": lambda text: text or None,
    "bus": number_value,
    "capacity_mw": number_value,
    "can_trip": lambda text: {"yes": True, "no": False, "": None}.get(text, text),
}
_FIELD = re.compile(rf"wind\.(\d+)\.({'|'.join(_VALUES)})")


class FarmsTab(GridTab):
    title = "Farms"

    def __init__(self, editor: Editor) -> None:
        columns = [
            GridColumn("name", "Name", "text", 160, "Also the name of its column in the forecast."),
            GridColumn(
                "bus",
                "Bus",
                "number",
                70,
                "The bus number. Type part of a bus's name to find it.",
                choices=lambda: bus_choices(editor.checked.outline),
            ),
            GridColumn("label", "Bus name", "note", 140, hint=self._bus_name),
            GridColumn("capacity_mw", "Capacity (MW)", "number", 100),
            GridColumn(
                "can_trip", "Can trip", "flag", 90, "Study the loss of the whole farm.", lambda row: "no"
            ),
        ]
        empty = "No farms. Add one, paste them from a spreadsheet, or drop a forecast that has their columns."
        advice = "Each farm needs a column of the same name in the forecast, or one from a download."
        super().__init__(editor, Grid(columns, empty, key="name"), advice, "Add farm")

    def rows(self) -> Sequence[Row]:
        farms = self.editor.draft.get("wind")
        count = len(farms) if isinstance(farms, list) else 0
        return [
            {name: value_text(self.editor.draft.get("wind", at, name)) for name in _VALUES}
            for at in range(count)
        ]

    def store(self, rows: Sequence[Row]) -> None:
        before = self.rows()
        changes: dict[Key, Any] = {}
        for at, row in enumerate(rows):
            if at >= len(before):
                changes["wind", at] = {}
            for name, parse in _VALUES.items():
                if at >= len(before) or row.get(name, "") != before[at][name]:
                    changes["wind", at, name] = parse(row.get(name, ""))
        self.editor.set(changes)

    def remove(self, positions: list[int]) -> None:
        self.editor.set({("wind", at): None for at in reversed(positions)})

    def owns(self, problem: Problem) -> bool:
        return bool(self.cells_of(problem))

    def cells_of(self, problem: Problem) -> list[tuple[int, str]]:
        found = _FIELD.fullmatch(problem.field or "")
        return [(int(found[1]), found[2])] if found else []

    def _bus_name(self, row: Row) -> str:
        study, bus = self.editor.checked.outline, number_value(row.get("bus", ""))
        if study is None or not isinstance(bus, int) or bus not in study.network.buses.index_of:
            return ""
        return study.network.buses.name[study.network.buses.index_of[bus]]
