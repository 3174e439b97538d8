"""What the page learns of a draft. All of this reads files, so it runs away from the window's thread."""

import pickle
from collections.abc import Mapping
from dataclasses import dataclass, field
from hashlib import sha256

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError, Problem
from engine.formats.study_file.draft import Draft, review_draft
from engine.formats.study_file.load import Review
from engine.formats.study_file.sheet import Row, Sheet, read_sheet
from engine.formats.study_file.sources import Sources
from engine.study.conditions import day_conditions
from engine.study.study import Study


@dataclass(frozen=True, eq=False)
class Checked:
    problems: tuple[Problem, ...] = ()
    review: Review | None = None  # None if the study file could not be read as TOML
    sources: Sources | None = None
    sheets: Mapping[str, Sheet] = field(default_factory=dict)
    rows_by_line: Mapping[tuple[str, int | None], Row] = field(default_factory=dict)
    wind_cap_mw: Floats | None = None  # periods × farms, infinite where there is none
    band_inputs: bytes = b""  # a digest of everything that the band depends on

    @property
    def outline(self) -> Study | None:
        return self.review.outline if self.review else None

    def cell_of(self, problem: Problem) -> tuple[Row | None, str]:
        """The row and the column of the units or availability table that a problem is about."""
        key, _, column = (problem.field or "").partition(".")
        table = self.review.tables.get(key) if self.review else None
        in_table = table is not None and table.file == problem.file
        return self.rows_by_line.get((key, problem.line)) if in_table else None, column.partition(".")[0]


def check(draft: Draft, earlier: Sources | None) -> Checked:
    sources = Sources(draft.folder, earlier)
    try:
        review = review_draft(draft, sources)
    except InputError as error:
        return Checked(error.problems, sources=earlier)
    sheets: dict[str, Sheet] = {}
    rows_by_line: dict[tuple[str, int | None], Row] = {}
    for key, table in review.tables.items():
        if table is not None:
            sheet = sheets[key] = draft.sheets.get(key) or read_sheet(key, table, review.settings)
            edited = enumerate(sheet.filled_rows(), table.header_line + 1)
            lines = edited if key in draft.sheets else zip(table.lines.tolist(), sheet.rows, strict=True)
            rows_by_line |= {(key, line): row for line, row in lines}
    study = review.study
    capped = study and any(each.element.startswith("wind:") for each in study.availability)
    cap_mw = np.array([each.wind_max_mw for each in day_conditions(study)]) if study and capped else None
    band_inputs = sha256(pickle.dumps((review.risk, review.settings.farms, review.forecast, review.history)))
    return Checked(review.problems, review, sources, sheets, rows_by_line, cap_mw, band_inputs.digest())
