"""Sorting a RAW file's records into their sections."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from engine.formats.network.case import check_bus_count
from engine.formats.network.psse.layouts import HEADER, REVISIONS, layouts
from engine.formats.network.psse.records import Layout, Lines, Record

_SECTIONS = (
    *("bus", "load", "fixed shunt", "generator", "branch", "switching device", "transformer", "area"),
    *("two-terminal DC", "VSC DC", "impedance correction", "multi-terminal DC", "multi-section line", "zone"),
    *("inter-area transfer", "owner", "FACTS device", "switched shunt", "GNE device", "induction machine"),
)
_POINTS_PER_LINE = 6


@dataclass(frozen=True)
class RawFile:
    base_mva: float
    revision: int
    sections: dict[str, list[list[Record]]]  # each element is a list of its lines
    notes: list[str]

    def first_lines(self, section: str) -> list[Record]:
        return [element[0] for element in self.sections[section]]


def read_sections(text: str, file: str) -> RawFile:
    lines = Lines(text, file)
    base_mva, revision = _header(lines)
    layout = defaultdict(dict, layouts(revision))
    raw = RawFile(base_mva, revision, {name: [] for name in _SECTIONS}, [])
    for index, name in enumerate(_SECTIONS):
        # Some programs write revision 34 without this section, and say so in the comment before it.
        if name == "switching device" and (revision < 34 or "BEGIN TRANSFORMER" in lines.latest.upper()):
            continue
        if not lines.peek() and index > _SECTIONS.index("transformer"):
            if index <= _SECTIONS.index("switched shunt"):
                raw.notes.append(f"Any data from the {name} section on: the file ends there, without a Q.")
            break
        for first in lines.section(layout[name], name):
            raw.sections[name].append([first, *_further_lines(name, first, lines, layout, revision)])
            check_bus_count(len(raw.sections["bus"]), file)
    if lines.peek() and not lines.at_quit() and not lines.at_section_end():
        raw.notes.append("Substations, with their nodes and switches: each bus is taken whole.")
    return raw


def _header(lines: Lines) -> tuple[float, int]:
    header = lines.take(HEADER, "header")
    if header.given("IC") == "1":
        raise header.error("IC is 1, so the file holds changes to another case; save the whole case as RAW")
    if header.given("IC") not in ("0", ""):
        raise header.error("this is not a PSS/E RAW file, whose first line starts with 0, the MVA base")
    if header.number("REV", 0) not in REVISIONS:
        raise header.error(
            f"the revision, third in this line, is {header.given('REV') or 'not given'}; "
            f"save the case as RAW revision {REVISIONS[0]} to {REVISIONS[-1]}"
        )
    base_mva, revision = header.number("SBASE", 100), int(header.number("REV"))
    if base_mva <= 0:
        raise header.error(f"SBASE is {base_mva:g}; give a positive MVA base")
    lines.skip_titles()
    if revision >= 34:  # solver settings, which some programs leave out
        while re.match(r"[A-Za-z]{2}", lines.peek()):
            lines.take({}, "system-wide")
        if lines.at_section_end():
            lines.take({}, "system-wide")
    return base_mva, revision


def _further_lines(
    section: str, first: Record, lines: Lines, layout: dict[str, Layout], revision: int
) -> Iterator[Record]:
    if section == "transformer":
        yield lines.take(layout["impedances"], section)
        for _ in range(3 if first.number("K", 0) else 2):
            yield lines.take(layout["winding"], section)
    elif section in ("two-terminal DC", "VSC DC"):
        for _ in range(2):
            yield lines.take(layout["converter"], section)
    elif section == "multi-terminal DC":
        for _ in range(sum(int(first.number(count)) for count in ("NCONV", "NDCBS", "NDCLN"))):
            yield lines.take({}, section)
    elif section == "impedance correction" and revision >= 34:
        # Points are triples, and a table runs on until a short line or a point of zeros.
        record, points = first, first.fields[1:]
        while len(points) >= 3 * _POINTS_PER_LINE and not lines.at_section_end():
            if not any(record.parse("F", factor) for factor in points[-2:]):
                return
            yield (record := lines.take({}, section))
            points = record.fields
