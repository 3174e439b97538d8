"""Tables and time series, from CSV and Excel files as people and portals save them."""

from engine.formats.tables.dates import AmbiguousDates
from engine.formats.tables.names import plain_name
from engine.formats.tables.series import Series
from engine.formats.tables.series_file import SeriesFile, read_series
from engine.formats.tables.table import Table, parse_table, read_table

__all__ = [
    "AmbiguousDates",
    "Series",
    "SeriesFile",
    "Table",
    "parse_table",
    "plain_name",
    "read_series",
    "read_table",
]
