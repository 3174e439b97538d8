"""Tables and time series, from CSV and Excel files as people and portals save them."""

from engine.formats.tables.names import plain_name
from engine.formats.tables.series import Series, SeriesFile, read_series
from engine.formats.tables.table import AmbiguousDates, Table, read_table

__all__ = ["AmbiguousDates", "Series", "SeriesFile", "Table", "plain_name", "read_series", "read_table"]
