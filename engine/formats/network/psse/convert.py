"""What the records of a RAW file mean for a DC power flow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.formats.network.case import (
    AC_ONLY,
    BRANCH_COLUMNS,
    BUS_COLUMNS,
    DC_LINE_COLUMNS,
    ISOLATED_BUS,
    UNIT_COLUMNS,
    Case,
    Rows,
    counted,
    no_costs,
)
from engine.formats.network.psse.dc_lines import two_terminal, voltage_source
from engine.formats.network.psse.records import Record
from engine.formats.network.psse.sections import RawFile, read_sections
from engine.formats.network.psse.transformers import Transformers, controls_angle

_NO_LIMIT_MW = 9999  # PSS/E's default for PT and, negated, for PB
_UNUSED = ("area", "zone", "owner", "inter-area transfer", "multi-section line", "switched shunt")


@dataclass
class _Table:
    columns: tuple[str, ...]
    values: list[Sequence[float]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)

    def add(self, record: Record, name: str, *values: float) -> None:
        self.values.append(values)
        self.lines.append(record.line)
        self.names.append(name)

    def rows(self) -> Rows:
        by_column = np.array(self.values, float).reshape(-1, len(self.columns)).T.copy()
        columns = dict(zip(self.columns, by_column, strict=True))
        return Rows(columns, np.array(self.lines, np.intp), tuple(self.names))


def raw_case(text: str, file: str) -> Case:
    raw = read_sections(text, file)
    buses, branches = _buses(raw), _Table(BRANCH_COLUMNS)
    for record in raw.first_lines("branch"):
        _add_line(branches, record)
    first_legs = _add_transformers(raw, buses, branches)
    for record in raw.first_lines("switching device"):
        _add_line(branches, record)
    trips_with = np.arange(len(branches.lines))
    for first in first_legs:
        trips_with[first : first + 3] = first
    units = _units(raw)
    return Case(
        file,
        raw.base_mva,
        buses.rows(),
        branches.rows(),
        units,
        _dc_lines(raw),
        trips_with,
        no_costs(len(units)),
        (AC_ONLY, *_left_out(raw), *raw.notes),
    )


def _buses(raw: RawFile) -> _Table:
    demand = {record.number("I"): [0.0, 0.0] for record in raw.first_lines("bus")}
    for record, load_mw, shunt_mw in _demands(raw):
        if (bus := record.number("I")) not in demand:
            raise record.error(f"I is {bus:.12g}; there is no such bus")
        demand[bus][0] += load_mw
        demand[bus][1] += shunt_mw
    table = _Table(BUS_COLUMNS)
    for record in raw.first_lines("bus"):
        number = record.number("I")
        table.add(record, record.text("NAME"), number, record.number("IDE", 1), *demand[number])
    return table


def _demands(raw: RawFile) -> Iterator[tuple[Record, float, float]]:
    """All that draws power at 1 per unit of voltage: its record, load MW and shunt MW."""
    for record in raw.first_lines("load"):
        mw = sum(record.number(part, 0) for part in ("PL", "IP", "YP"))
        mw -= record.number("DGENP", 0) * record.code("DGENF", 0)
        yield record, mw * record.code("STATUS", 1), 0
    for record in raw.first_lines("induction machine"):
        if record.given("PSET"):
            yield record, record.number("PSET") * record.code("STAT", 1), 0
    for record in raw.first_lines("fixed shunt"):
        yield record, 0, record.number("GL", 0) * record.code("STATUS", 1)


def _units(raw: RawFile) -> Rows:
    bus_names = {record.number("I"): record.text("NAME") for record in raw.first_lines("bus")}
    table = _Table(UNIT_COLUMNS)
    for record in raw.first_lines("generator"):
        bus = record.number("I")
        name = f"{bus_names.get(bus) or format(bus, '.12g')} {record.text('ID') or 1}"
        limits = record.number("PT", _NO_LIMIT_MW), record.number("PB", -_NO_LIMIT_MW)
        table.add(record, name, bus, record.number("PG", 0), record.code("STAT", 1), *limits)
    return table.rows()


def _add_line(branches: _Table, record: Record) -> None:
    if record.given("NAME").replace(".", "", 1).isdigit():
        raise record.error("a number stands where NAME should; check the revision in the first line")
    ends = (abs(record.number(end)) for end in "IJ")  # a minus marks the metered end
    # A switching device's status 2 is stuck closed.
    closed = record.code("ST", 1, (0, 1, 2) if "STYPE" in record.layout else (0, 1)) > 0
    branches.add(record, _branch_name(record), *ends, record.number("X"), *_ratings(record), 1, 0, closed)


def _add_transformers(raw: RawFile, buses: _Table, branches: _Table) -> list[int]:
    """Returns the row of each three-winding transformer's first leg."""
    base_kv = {record.number("I"): record.number("BASKV", 0) for record in raw.first_lines("bus")}
    transformers = Transformers(raw, base_kv)
    before_stars = 10.0 ** min(len(f"{max(base_kv, default=0):.0f}"), 16)
    isolated = {number for number, kind, *_ in buses.values if kind == ISOLATED_BUS}
    first_legs = []
    for records in raw.sections["transformer"]:
        head, legs = records[0], transformers.legs(records)
        name, far_end = _branch_name(head), abs(head.number("J"))
        if len(legs) == 3:
            first_legs.append(len(branches.lines))
            far_end = before_stars + len(first_legs)
            ends = (abs(head.number(end)) for end in "IJK")
            live = any(leg.in_service and end not in isolated for end, leg in zip(ends, legs, strict=True))
            buses.add(head, f"{name} star point".strip(), far_end, 1 if live else ISOLATED_BUS, 0, 0)
        for end, leg in zip("IJK", legs, strict=False):
            values = leg.reactance_pu, *_ratings(leg.winding), leg.tap, leg.shift_deg, leg.in_service
            branches.add(head, name, abs(head.number(end)), far_end, *values)
    return first_legs


def _branch_name(record: Record) -> str:
    circuit = record.text("CKT")
    return record.text("NAME") or ("" if circuit in ("", "1") else f"circuit {circuit}")


def _ratings(record: Record) -> tuple[float, float]:
    return record.number("RATE1", 0), record.number("RATE2", 0)


def _dc_lines(raw: RawFile) -> Rows:
    table = _Table(DC_LINE_COLUMNS)
    for section, transfer_of in (("two-terminal DC", two_terminal), ("VSC DC", voltage_source)):
        for records in raw.sections[section]:
            if transfer := transfer_of(*records):
                table.add(records[0], records[0].text("NAME"), *transfer)
    return table.rows()


def _left_out(raw: RawFile) -> Iterator[str]:
    windings = [winding for records in raw.sections["transformer"] for winding in records[2:]]
    if any(record.number("RATE3", 0) for record in (*raw.first_lines("branch"), *windings)):
        yield "Ratings after the first two of each branch: outages use the second."
    if count := sum(any(line.number(end, 0) for end in ("GI", "GJ")) for line in raw.first_lines("branch")):
        yield f"The conductance to earth at the ends of {counted(count, 'line')}."
    if count := sum(record.number("MAG1", 0) != 0 for record in raw.first_lines("transformer")):
        yield f"The no-load losses of {counted(count, 'transformer')}."
    if count := sum(map(controls_angle, windings)):
        yield f"The flow control of {counted(count, 'phase shifter')}: the angle stays as in the file."
    if raw.sections["two-terminal DC"] or raw.sections["VSC DC"]:
        yield "The controls and limits of DC lines: each is a fixed transfer."
    if count := len(raw.sections["multi-terminal DC"]):
        yield f"{counted(count, 'multi-terminal DC line')}: the transfer is missing from the flows."
    if devices := raw.first_lines("FACTS device"):
        series = sum(record.given("J") not in ("", "0") for record in devices)
        warning = f", {series} in series: that path is missing from the flows" if series else ""
        yield f"{counted(len(devices), 'FACTS device')}{warning}."
    if raw.sections["GNE device"]:
        yield "GNE devices: any power that they carry is missing from the flows."
    if unused := [counted(len(raw.sections[name]), name) for name in _UNUSED if raw.sections[name]]:
        yield f"Other records: {', '.join(unused)}."
