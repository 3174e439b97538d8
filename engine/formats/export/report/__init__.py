"""The day report: a PDF to keep on paper for when the computer is down."""

from functools import partial
from pathlib import Path

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Frame, PageTemplate

from engine.formats.export.lookup_table import period_lookups
from engine.formats.export.overview import day_label, planned_label
from engine.formats.export.report.day_pages import dispatch_pages, front_page, periods_page
from engine.formats.export.report.lookup_pages import cut_off_pages, instructions, offset_pages, period_pages
from engine.formats.export.report.text import GREY, MARGIN, NOTE, PAGE, REGULAR, WIDTH, paragraph, shortened
from engine.schedule.schedule import Schedule


def write(schedule: Schedule, path: Path) -> None:
    lookups = list(period_lookups(schedule))
    story = [
        *front_page(schedule),
        *periods_page(schedule),
        *dispatch_pages(schedule),
        *instructions(schedule, lookups),
        *cut_off_pages(schedule, lookups),
        *offset_pages(schedule, lookups),
        *(part for lookup in lookups for part in period_pages(schedule, lookup)),
    ]
    frame = Frame(MARGIN, MARGIN + 6, WIDTH, PAGE[1] - 2 * MARGIN, 0, 0, 0, 0)
    pages = PageTemplate(frames=[frame], onPage=partial(_draw_footer, schedule))
    title = f"{schedule.study.name}, {day_label(schedule)}".encode(errors="replace").decode()
    about = {"title": title, "author": "", "subject": "Day report", "creator": "Reserve Desk"}
    with path.open("wb") as file:
        BaseDocTemplate(file, pagesize=PAGE, pageTemplates=[pages], initialFontName=REGULAR, **about).build(
            story
        )


def _draw_footer(schedule: Schedule, canvas: Canvas, document: BaseDocTemplate) -> None:
    """Loose sheets must each say which plan they belong to."""
    study = schedule.study
    parts = (
        shortened(study.name, 50),
        day_label(schedule),
        study.timezone,
        f"planned {planned_label(schedule)}",
    )
    line = paragraph("  ·  ".join(parts), NOTE)
    line.wrapOn(canvas, WIDTH - 60, MARGIN)
    line.drawOn(canvas, MARGIN, MARGIN - 15)
    canvas.saveState()
    canvas.setFont(REGULAR, NOTE.fontSize)
    canvas.setFillColor(GREY)
    canvas.drawRightString(MARGIN + WIDTH, MARGIN - 12, f"Page {document.page}")
    canvas.restoreState()
